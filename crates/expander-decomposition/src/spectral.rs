//! Cuts and certificates from the second eigenvalue of a clique expansion.

use hypergraph_core::connectivity::components;
use hypergraph_core::{Edge, Error, Hypergraph, Observer, Result, Seed, Selection};
use laplacian::clusters::ClusterTree;
use nalgebra::DMatrix;

use crate::cut::{check_can_be_cut, expansion};
use crate::{Cut, sweep_cut};

/// The iteration ends once this many steps move the eigenvalue by less than this share.
const PERIOD: usize = 3;
const PROGRESS: f64 = 0.01;
/// Lighter edges are raised to this share of the heaviest for the solver, which only steers.
const LIGHTEST: f64 = 1e-8;
/// The shares of the estimated eigenvalue that a certificate tries in turn.
const ATTEMPTS: [f64; 5] = [0.9, 0.7, 0.4, 0.1, 0.01];

/// A cut of low expansion, for hypergraphs too large for the linear program.
///
/// It is the best of the threshold sets of an approximate second eigenvector of a clique expansion,
/// and of the clusters of a [`ClusterTree`]. It takes a dozen or so Laplacian solves, each almost
/// linear in the pins. It has no approximation guarantee.
///
/// ```
/// use hypergraph_core::{Hypergraph, Silent};
///
/// let path = Hypergraph::from_edges([[0, 1], [1, 2], [2, 3]])?;
/// let found = expander_decomposition::SpectralCut::new(&path, 0.into(), &Silent)?;
/// assert_eq!(found.cut().expansion(), 1.0 / 3.0);
/// assert!(found.certified_expansion()? > 0.2);
/// # Ok::<(), hypergraph_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct SpectralCut<'g> {
    graph: &'g Hypergraph,
    cut: Cut,
    /// An estimate only.
    eigenvalue: f64,
}

impl<'g> SpectralCut<'g> {
    /// The most vertices that [`certified_expansion`](Self::certified_expansion) takes.
    pub const CERTIFICATE_LIMIT: usize = 2000;

    /// Searches for the cut.
    ///
    /// # Errors
    /// If the hypergraph is directed or has no edge to cut, a solve fails or the observer cancels.
    pub fn new(graph: &'g Hypergraph, seed: Seed, observer: &dyn Observer) -> Result<Self> {
        check_can_be_cut(graph)?;
        let degrees = graph.energy_degrees();
        let parts = components(graph);
        let first = degrees.iter().position(|&degree| degree > 0.0).unwrap_or(0);
        let inside = parts.labels().iter().map(|&part| part == parts.labels()[first]);
        if let Ok(cut) = Cut::new(graph, inside.collect()) {
            return Ok(Self { graph, cut, eigenvalue: 0.0 });
        }
        let (vector, eigenvalue) = second_eigenpair(graph, seed, observer)?;
        let swept = sweep_cut(graph, &vector)?;
        let cluster = best_cluster(graph, &degrees, seed.derive(1));
        let cut = cluster.filter(|cut| cut.expansion() < swept.expansion()).unwrap_or(swept);
        Ok(Self { graph, cut, eigenvalue })
    }

    /// The best cut found.
    pub fn cut(&self) -> &Cut {
        &self.cut
    }

    /// A number that no cut's expansion is below: half of a lower bound on the eigenvalue, which
    /// a dense Cholesky factorisation confirms. It is 0 if none is confirmed. Takes cubic time
    /// and quadratic memory in the vertices.
    ///
    /// # Errors
    /// Past [`CERTIFICATE_LIMIT`](Self::CERTIFICATE_LIMIT).
    pub fn certified_expansion(&self) -> Result<f64> {
        let count = self.graph.vertex_count();
        let (limit, advice) = (Self::CERTIFICATE_LIMIT, "the cut found bounds it from above");
        Error::check_limit("the number of vertices", count, limit, advice)?;
        let matrix = deflated_laplacian(self.graph);
        // Covers the rounding in the entries' sums and in the factorisation.
        let margin = 8.0 * f64::EPSILON * (count * count + self.graph.edge_count()) as f64;
        let is_below_spectrum = |&shift: &f64| {
            let mut shifted = matrix.clone();
            (0..count).for_each(|v| shifted[(v, v)] -= shift + margin);
            shifted.cholesky().is_some()
        };
        let shifts = ATTEMPTS.into_iter().map(|share| share * self.eigenvalue);
        Ok(shifts.filter(|&shift| shift > 0.0).find(is_below_spectrum).unwrap_or(0.0) / 2.0)
    }
}

/// The largest weight for each pair at which no cut of the edge's clique outweighs the edge.
fn pair_weight(edge: Edge<'_>) -> f64 {
    edge.weight() / (edge.pins().len().pow(2) / 4) as f64
}

/// The lower triangle of the normalised Laplacian, with its trivial eigenvalues raised to 2.
fn deflated_laplacian(graph: &Hypergraph) -> DMatrix<f64> {
    let degrees = graph.energy_degrees();
    let (count, volume) = (degrees.len(), degrees.iter().sum::<f64>());
    let mut matrix = DMatrix::zeros(count, count);
    for edge in graph.edges().filter(Edge::can_have_energy) {
        let (pins, weight) = (edge.pins(), pair_weight(edge));
        for (place, &u) in pins.iter().enumerate() {
            matrix[(u as usize, u as usize)] += weight * (pins.len() - 1) as f64;
            pins[place + 1..].iter().for_each(|&v| matrix[(v as usize, u as usize)] -= weight);
        }
    }
    let roots: Vec<_> = degrees.iter().map(|degree| degree.sqrt()).collect();
    for (u, v) in (0..count).flat_map(|u| (u..count).map(move |v| (u, v))) {
        let scale = roots[u] * roots[v];
        matrix[(v, u)] = match scale {
            0.0 if u == v => 2.0,
            0.0 => 0.0,
            _ => matrix[(v, u)] / scale + 2.0 * scale / volume,
        };
    }
    matrix
}

/// The second eigenpair of `L x = λ D x`, on a hypergraph with one component that has edges. It is
/// the top one of `D x = L x / λ`, once `x` is centred.
fn second_eigenpair(
    graph: &Hypergraph,
    seed: Seed,
    observer: &dyn Observer,
) -> Result<(Vec<f64>, f64)> {
    let live = || graph.edges().enumerate().filter(|(_, edge)| edge.can_have_energy());
    let heaviest = live().map(|(_, edge)| edge.weight()).fold(0.0, f64::max);
    let scaled = live().map(|(index, edge)| (index, (edge.weight() / heaviest).max(LIGHTEST)));
    let scaled = graph.select(&Selection::new(scaled)?)?;
    let degrees = scaled.degrees();
    let volume: f64 = degrees.iter().sum();
    // The solver divides an edge's weight by its size less one.
    let weights = scaled.edges().map(|edge| pair_weight(edge) * (edge.pins().len() - 1) as f64);
    let cliques = scaled.select(&Selection::new(weights.enumerate())?)?;
    let times_degrees = |vector: &[f64], image: &mut [f64]| {
        let mean = vector.iter().zip(&degrees).map(|(x, d)| x * d).sum::<f64>() / volume;
        (0..image.len()).for_each(|v| image[v] = (vector[v] - mean) * degrees[v]);
    };
    let is_settled = |last: [f64; 2], now: [f64; 2]| {
        observer.report("searching for a sparse cut", 0, 0)?;
        Ok((now[1] - last[1]).abs() <= PROGRESS * now[1])
    };
    let top =
        laplacian::internal::eigen::extremes(&cliques, times_degrees, PERIOD, is_settled, seed)?
            .pop();
    let (value, vector) =
        top.ok_or_else(|| Error::numerical("the spectral cut", "it found no vector"))?;
    Ok((vector, value.recip()))
}

fn best_cluster(graph: &Hypergraph, degrees: &[f64], seed: Seed) -> Option<Cut> {
    let tree = ClusterTree::new(graph, seed);
    let mut volumes = vec![0.0; tree.node_count()];
    for (vertex, degree) in degrees.iter().enumerate() {
        let nodes = std::iter::successors(Some(vertex), |&node| tree.parent(node));
        nodes.for_each(|node| volumes[node] += degree);
    }
    let total: f64 = degrees.iter().sum();
    let of = |node: usize| {
        expansion(tree.own_cuts()[node].leaving(), [volumes[node], total - volumes[node]])
    };
    let proper = (0..volumes.len()).filter(|&node| volumes[node] > 0.0 && volumes[node] < total);
    let best = proper.min_by(|&a, &b| of(a).total_cmp(&of(b)))?;
    Cut::new(graph, tree.members(best)).ok()
}
