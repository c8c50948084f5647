//! Dense matrices of the linear form, built pair by pair, and their eigenvalues.

use hyperthin::{Edge, Hypergraph, RatioRange, Seed, Vertex};
use nalgebra::DMatrix;
use rand::RngExt;
use rand::seq::index::sample;

/// Edges of 1 to `rank` vertices with weights over two decades, in two components. One more vertex is
/// only in an edge of its own, and the last is in none.
pub fn uneven(seed: u64, half: usize, edges: usize, rank: usize) -> Hypergraph {
    let (mut rng, mut graph) = (Seed::new(seed).rng(), Hypergraph::undirected(2 * half + 2));
    for _ in 0..edges {
        let (size, shift) =
            ((rank as f64).powf(rng.random()).round() as usize, rng.random_range(0..2) * half);
        let pins =
            Vec::from_iter(sample(&mut rng, half, size).iter().map(|v| (v + shift) as Vertex));
        graph.add_edge(&pins, 10_f64.powf(rng.random_range(-1.0..1.0))).unwrap();
    }
    graph.add_edge(&[2 * half as Vertex], 0.01).unwrap();
    graph
}

pub fn laplacian(graph: &Hypergraph, pair_weight: impl Fn(Edge<'_>) -> f64) -> DMatrix<f64> {
    let mut matrix = DMatrix::zeros(graph.vertex_count(), graph.vertex_count());
    for edge in graph.edges() {
        let pins = || edge.pins().iter().map(|&v| v as usize);
        for (u, v) in pins().flat_map(|u| pins().map(move |v| (u, v))).filter(|(u, v)| u != v) {
            matrix[(u, v)] -= pair_weight(edge);
            matrix[(u, u)] += pair_weight(edge);
        }
    }
    matrix
}

pub fn linear(graph: &Hypergraph) -> DMatrix<f64> {
    laplacian(graph, |edge| edge.weight() / edge.pins().len() as f64)
}

/// Those above zero, rising.
pub fn eigenvalues(matrix: DMatrix<f64>) -> Vec<f64> {
    let mut values =
        Vec::from_iter(matrix.symmetric_eigenvalues().iter().copied().filter(|&x| x > 1e-9));
    values.sort_by(f64::total_cmp);
    values
}

/// The least and the greatest `x' above x / x' below x`.
pub fn extremes(above: &DMatrix<f64>, below: DMatrix<f64>) -> [f64; 2] {
    let eigen = below.symmetric_eigen();
    let live = Vec::from_iter((0..above.nrows()).filter(|&i| eigen.eigenvalues[i] > 1e-9));
    let scaled = |row, column: usize| {
        eigen.eigenvectors[(row, live[column])] / eigen.eigenvalues[live[column]].sqrt()
    };
    let axes = DMatrix::from_fn(above.nrows(), live.len(), scaled);
    let values = (axes.tr_mul(above) * axes).symmetric_eigenvalues();
    [values.min(), values.max()]
}

/// The true ends lie inside the range, and within 1% of its ends.
#[track_caller]
pub fn assert_tight(range: RatioRange, [low, high]: [f64; 2]) {
    let inside = range.low() <= low + 1e-11 && high - 1e-11 <= range.high();
    let near = 0.99 * low <= range.low() + 1e-11 && range.high() <= 1.01 * high;
    assert!(inside && near, "{range:?} for {low} to {high}");
}
