//! The generalised eigenvalues of two ordinary graphs `G` and `H`.
//!
//! The pencil solved is that of `H` against `G + H`. Its eigenvalue, the share `r / (1 + r)` of a
//! ratio `r`, stays finite whatever the components. The coordinates are the scaled drops along a
//! heaviest spanning forest: in them the condition number does not depend on the weights, and each
//! matrix entry is a sum of terms of one sign.

use std::ops::Range;

use hypergraph_core::connectivity::DisjointSets;
use hypergraph_core::{Edge, Error, Hypergraph, Result};
use nalgebra::{DMatrix, DVector};

use super::pencil::{self, component_left_by};
use crate::ratio_range::RatioRange;
use crate::witness::{Extremes, Witness};

/// The most vertices that [`graph_spectrum`] takes.
pub const GRAPH_SPECTRUM_LIMIT: usize = 500;

const METHOD: &str = "the eigenvalue certificate";
/// The largest doubt about a ratio, relative to 1 plus the ratio.
const SPECTRUM_ACCURACY: f64 = 1e-6;

/// The vectors with the least and the greatest ratio of two ordinary undirected
/// graphs' energies. By an estimate of the rounding, each ratio `r` is right to `1e-6 (1 + r)`.
/// [`measure`](crate::measure) proves that before it reports the two as a range.
///
/// For `n` vertices it takes time `n^3` and memory `n^2`, plus a sort of the edges.
///
/// # Errors
/// If an input is no ordinary graph, or the numbers of vertices differ or are above
/// [`GRAPH_SPECTRUM_LIMIT`]. [`Error::Numerical`] if double precision cannot give that accuracy.
///
/// ```
/// use hypergraph_core::Hypergraph;
/// use hypergraph_distortion::certificate::graph_spectrum;
///
/// let triangle = Hypergraph::from_edges([[0, 1], [1, 2], [0, 2]])?;
/// let path = Hypergraph::from_edges([[0, 1], [1, 2]])?;
/// assert!((graph_spectrum(&triangle, &path)?.lowest().ratio() - 1.0 / 3.0).abs() < 1e-12);
/// # Ok::<(), hypergraph_core::Error>(())
/// ```
pub fn graph_spectrum(original: &Hypergraph, sparsifier: &Hypergraph) -> Result<Extremes> {
    let sum = pencil::sum(original, sparsifier, GRAPH_SPECTRUM_LIMIT)?;
    let forest = Forest::heaviest(&sum);
    let witness = |values| Witness::new(original, sparsifier, values);
    if forest.branches.is_empty() {
        let lowest = witness(vec![0.0; sum.vertex_count()])?;
        return Ok(Extremes { highest: lowest.clone(), lowest });
    }

    let whole = forest.energy_matrix(&sum);
    // No eigenvalue of `whole` is below 1, so a norm of it bounds its condition number.
    let norm = whole.column_iter().map(|column| column.lp_norm(1)).fold(0.0, f64::max);
    let rounding = 8.0 * f64::EPSILON * (norm + whole.nrows() as f64);
    let factor = whole.cholesky().ok_or_else(|| Error::numerical(METHOD, "a pivot is lost"))?.l();
    let mut shares = forest.energy_matrix(sparsifier);
    for _ in 0..2 {
        factor.solve_lower_triangular_unchecked_mut(&mut shares);
        shares.transpose_mut();
    }

    let checked = |(share, mut drops): (f64, DVector<f64>)| {
        factor.tr_solve_lower_triangular_unchecked_mut(&mut drops);
        let found = witness(forest.values(&drops))?;
        let doubt = rounding + (1.0 - 1.0 / (1.0 + found.ratio) - share).abs();
        // Without an edge in the original, every ratio is infinite.
        if doubt * (1.0 + found.ratio) <= SPECTRUM_ACCURACY
            || !original.edges().any(|e| e.can_have_energy())
        {
            return Ok(found);
        }
        let cause =
            format!("the ratio {:.3e} is in doubt; the weights differ too much", found.ratio);
        Err(Error::numerical(METHOD, cause))
    };
    let (values, vectors) = laplacian::internal::eigen::dense(shares)?;
    let [low, high] = [0, values.len() - 1].map(|end| (values[end], vectors.column(end).into()));
    Ok(Extremes {
        lowest: component_left_by(sparsifier, original).map_or_else(|| checked(low), witness)?,
        highest: component_left_by(original, sparsifier).map_or_else(|| checked(high), witness)?,
    })
}

/// The range just beyond the ratios of [`graph_spectrum`], if two Cholesky factorisations prove it.
pub(crate) fn proved_range(
    original: &Hypergraph,
    sparsifier: &Hypergraph,
    found: &Extremes,
) -> Result<Option<RatioRange>> {
    let doubt = |ratio: f64| SPECTRUM_ACCURACY * (1.0 + ratio);
    let (low, high) = (found.lowest.ratio, found.highest.ratio);
    let (low, high) = (low - doubt(low), high + doubt(high));
    let forest = Forest::heaviest(&pencil::sum(original, sparsifier, GRAPH_SPECTRUM_LIMIT)?);
    let [below, above] = [original, sparsifier].map(|graph| forest.energy_matrix(graph));
    let holds = exceeds(&below * high, &above) && (low <= 0.0 || exceeds(above, &(below * low)));
    Ok(RatioRange::certain(low, high).filter(|_| holds))
}

/// Whether the difference of two [energy matrices](Forest::energy_matrix) is positive definite.
///
/// Let `D` be the diagonal of their sum. An entry adds at most `2 n` terms of one sign, and a
/// factorisation that ends is exact for entries that are `n + 1` roundings away. So each entry is
/// off by under `4 n` roundings of `sqrt(D_i D_j)`, and the matrix by `n` times as many of `D`.
/// That is taken off first (Rump, "Verification of Positive Definiteness").
fn exceeds(greater: DMatrix<f64>, lesser: &DMatrix<f64>) -> bool {
    let count = (greater.nrows() + 4) as f64;
    let shift = (greater.diagonal() + lesser.diagonal()) * (4.0 * count * count * f64::EPSILON);
    let mut difference = greater - lesser;
    difference.set_diagonal(&(difference.diagonal() - shift));
    let is_regular = |pivot: &f64| *pivot > 0.0 && pivot.is_finite();
    difference.cholesky().is_some_and(|factor| factor.l_dirty().diagonal().iter().all(is_regular))
}

/// A rooted spanning forest, with the vertices placed so that each subtree is a range.
struct Forest {
    places: Vec<usize>,
    /// A branch comes before those above it.
    branches: Vec<Branch>,
}

/// An edge of the forest.
struct Branch {
    below: Range<usize>,
    /// The drop along the edge that has energy 1.
    scale: f64,
}

impl Forest {
    fn heaviest(graph: &Hypergraph) -> Self {
        let count = graph.vertex_count();
        let mut order: Vec<_> = (0..graph.edge_count()).collect();
        order.sort_by(|&a, &b| graph.weights()[b].total_cmp(&graph.weights()[a]));
        let mut sets = DisjointSets::new(count);
        let mut neighbours = vec![Vec::new(); count];
        for edge in order.into_iter().map(|e| graph.edge(e)).filter(|e| sets.join_all(e.pins()) > 0)
        {
            let (u, v) = (edge.pins()[0] as usize, edge.pins()[1] as usize);
            neighbours[u].push((v, edge.weight()));
            neighbours[v].push((u, edge.weight()));
        }
        let mut forest = Self { places: vec![usize::MAX; count], branches: Vec::new() };
        let mut next = 0;
        for root in 0..count {
            if forest.places[root] == usize::MAX {
                next = forest.place(root, next, &neighbours);
            }
        }
        forest
    }

    /// Places the subtree of `vertex` from `start` on, and returns its end.
    fn place(&mut self, vertex: usize, start: usize, neighbours: &[Vec<(usize, f64)>]) -> usize {
        self.places[vertex] = start;
        let mut end = start + 1;
        for &(child, weight) in &neighbours[vertex] {
            if self.places[child] == usize::MAX {
                let below = end..self.place(child, end, neighbours);
                end = below.end;
                self.branches.push(Branch { below, scale: weight.sqrt().recip() });
            }
        }
        end
    }

    /// The graph's energy as a form in the drops. An entry is the weight that crosses both branches.
    fn energy_matrix(&self, graph: &Hypergraph) -> DMatrix<f64> {
        let count = self.places.len();
        let mut adjacency = DMatrix::<f64>::zeros(count, count);
        for edge in graph.edges().filter(Edge::can_have_energy) {
            let [u, v] = [0, 1].map(|end| self.places[edge.pins()[end] as usize]);
            adjacency[(u, v)] += edge.weight();
            adjacency[(v, u)] += edge.weight();
        }
        let mut matrix = DMatrix::zeros(self.branches.len(), self.branches.len());
        for (column, inner) in self.branches.iter().enumerate() {
            let into = adjacency.columns_range(inner.below.clone()).column_sum();
            let total = |range: Range<usize>| into.as_slice()[range].iter().sum::<f64>();
            for (row, other) in self.branches.iter().enumerate().skip(column) {
                let crossing = if other.below.contains(&inner.below.start) {
                    total(0..other.below.start) + total(other.below.end..count)
                } else {
                    -total(other.below.clone())
                };
                matrix[(row, column)] = crossing * inner.scale * other.scale;
            }
        }
        matrix.fill_upper_triangle_with_lower_triangle();
        matrix
    }

    /// The vector with these drops, and zero at each root.
    fn values(&self, drops: &DVector<f64>) -> Vec<f64> {
        let mut by_place = vec![0.0; self.places.len()];
        for (branch, drop) in self.branches.iter().zip(drops.as_slice()).rev() {
            by_place[branch.below.clone()].iter_mut().for_each(|x| *x += drop * branch.scale);
        }
        self.places.iter().map(|&place| by_place[place]).collect()
    }
}
