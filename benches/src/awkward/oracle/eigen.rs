//! The extreme solutions of `L_H x = lambda L_G x`, for the Laplacians of the pair expansions.
//!
//! Dense elimination gives `L_G = R^T R`. The Lanczos iteration then runs on `R^-T L_H R^-1`, whose
//! eigenvalues are the ratios themselves, however widely the weights are spread.

use hyperthin::Hypergraph;
use nalgebra::{DMatrix, DVector};

/// How many vectors are taken from each end of the spectrum.
const EACH_END: usize = 4;
/// Up to this many vertices the iteration spans the whole space.
const LANCZOS_STEPS: usize = 120;

pub fn extreme_vectors(original: &Hypergraph, sparsifier: &Hypergraph) -> Vec<Vec<f64>> {
    let factor = Factor::of(original);
    let pairs = Vec::from_iter(pairs(sparsifier));
    let apply = |y: &DVector<f64>| {
        let x = factor.solve(y);
        let mut currents = vec![0.0; x.len()];
        // Differences first: a degree times a value would drown the light pairs.
        for &(u, v, weight) in &pairs {
            let current = weight * (x[u] - x[v]);
            currents[u] += current;
            currents[v] -= current;
        }
        factor.solve_transposed(currents)
    };

    let is_free = |v: usize| f64::from(factor.scales[v] > 0.0);
    let irregular = |v: usize, _| is_free(v) * ((v + 1) as f64).powi(2).sin();
    let mut next = DVector::from_fn(original.vertex_count(), irregular);
    let mut basis: Vec<DVector<f64>> = Vec::new();
    let mut projection = DMatrix::<f64>::zeros(LANCZOS_STEPS, LANCZOS_STEPS);
    // A residual that vanishes has met every distinct eigenvalue.
    while basis.len() < LANCZOS_STEPS && next.norm() > 1e-9 {
        let step = basis.len();
        basis.push(next.normalize());
        next = apply(&basis[step]);
        assert!(next.iter().all(|x| x.is_finite()), "the Lanczos iteration overflowed");
        // The second pass removes what rounding left of the first.
        for (index, earlier) in basis.iter().enumerate().chain(basis.iter().enumerate()) {
            let overlap = earlier.dot(&next);
            projection[(step, index)] += overlap;
            next.axpy(-overlap, earlier, 1.0);
        }
    }
    let steps = basis.len();
    assert!(steps > 0, "the original has no pairs");
    let eigen = projection.view((0, 0), (steps, steps)).into_owned().symmetric_eigen();
    let mut order = Vec::from_iter(0..steps);
    order.sort_by(|&a, &b| eigen.eigenvalues[a].total_cmp(&eigen.eigenvalues[b]));
    if steps > 2 * EACH_END {
        order.drain(EACH_END..steps - EACH_END);
    }
    let basis = DMatrix::from_columns(&basis);
    order.iter().map(|&index| factor.solve(&(&basis * eigen.eigenvectors.column(index)))).collect()
}

/// Each tail vertex with each head vertex, lower number first, which forgets the direction.
fn pairs(graph: &Hypergraph) -> impl Iterator<Item = (usize, usize, f64)> {
    graph.edges().flat_map(|edge| {
        let (tail, head) = (edge.tail(), edge.head());
        let weight = edge.weight() / (tail.len() * head.len()) as f64;
        let pairs = tail.iter().flat_map(move |&u| head.iter().map(move |&v| (u, v)));
        let pairs = pairs.filter(|(u, v)| u != v);
        pairs.map(move |(u, v)| (u.min(v) as usize, u.max(v) as usize, weight))
    })
}

/// `R = D^(1/2) (I - P)`, where `P` is strictly upper triangular.
struct Factor {
    /// For each vertex, the share of its pivot that leads to each later vertex.
    shares: Vec<Vec<f64>>,
    /// `D^(-1/2)`, or zero for the last vertex of a component, which grounds it.
    scales: Vec<f64>,
}

impl Factor {
    /// The elimination of Grassmann, Taksar and Heyman: a pivot is the sum of its row, so nothing
    /// is ever subtracted.
    fn of(graph: &Hypergraph) -> Self {
        let vertices = graph.vertex_count();
        let mut shares = Vec::from_iter((0..vertices).map(|u| vec![0.0; vertices - u - 1]));
        pairs(graph).for_each(|(u, v, weight)| shares[u][v - u - 1] += weight);
        let mut scales = vec![0.0; vertices];
        for (vertex, scale) in scales.iter_mut().enumerate() {
            let (row, later) = shares[vertex..].split_first_mut().expect("a vertex has a row");
            let pivot: f64 = row.iter().sum();
            if pivot > 0.0 {
                *scale = pivot.sqrt().recip();
                row.iter_mut().for_each(|weight| *weight /= pivot);
                for (index, other) in
                    later.iter_mut().enumerate().filter(|row_of| row[row_of.0] > 0.0)
                {
                    let weight = pivot * row[index];
                    other
                        .iter_mut()
                        .zip(&row[index + 1..])
                        .for_each(|(to, share)| *to += weight * share);
                }
            }
        }
        Self { shares, scales }
    }

    /// `R^-1 y`.
    fn solve(&self, y: &DVector<f64>) -> Vec<f64> {
        let mut x = vec![0.0; y.len()];
        for (v, shares) in self.shares.iter().enumerate().rev() {
            let mean: f64 = shares.iter().zip(&x[v + 1..]).map(|(share, x)| share * x).sum();
            x[v] = mean + self.scales[v] * y[v];
        }
        x
    }

    /// `R^-T b`.
    fn solve_transposed(&self, mut b: Vec<f64>) -> DVector<f64> {
        for (v, shares) in self.shares.iter().enumerate() {
            let current = b[v];
            b[v + 1..].iter_mut().zip(shares).for_each(|(b, share)| *b += share * current);
            b[v] *= self.scales[v];
        }
        b.into()
    }
}
