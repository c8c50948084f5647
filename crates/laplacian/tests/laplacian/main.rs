//! The crate against closed forms and dense linear algebra.

mod batch;
mod cuts;
mod energy;
mod minimize;
mod resistance;
mod solver;

use hypergraph_core::generate::{Family, Generator};
use hypergraph_core::{Hypergraph, Seed, Selection};
use nalgebra::DMatrix;
use rand::RngExt;

/// Weights are spread over `decades` powers of ten on each side of 1.
fn weighted(family: Family, vertices: usize, edges: usize, decades: f64, seed: u64) -> Hypergraph {
    let graph = Generator::new(family).vertices(vertices).edges(edges).seed(seed).generate();
    let weights = noise(edges, seed).into_iter().map(|power| 10f64.powf(power * decades));
    graph.unwrap().select(&Selection::new(weights.enumerate()).unwrap()).unwrap()
}

fn noise(length: usize, seed: u64) -> Vec<f64> {
    let mut rng = Seed::new(seed).derive(1).rng();
    (0..length).map(|_| rng.random_range(-1.0..1.0)).collect()
}

/// A path whose weights jump between 1e-9 and 1e9, and the resistance of each edge.
fn wild_path(vertices: usize, seed: u64) -> (Hypergraph, Vec<f64>) {
    let mut graph = Hypergraph::undirected(vertices);
    // The stride keeps the order of the vertices from following the path.
    let vertex = |place: usize| (place * 7 % vertices) as u32;
    for (place, power) in noise(vertices - 1, seed).into_iter().enumerate() {
        let weight = 10f64.powf((power * 15.0).clamp(-9.0, 9.0));
        graph.add_edge(&[vertex(place), vertex(place + 1)], weight).unwrap();
    }
    let resistances = graph.weights().iter().map(|weight| 1.0 / weight).collect();
    (graph, resistances)
}

fn dense(matrix: &sprs::CsMat<f64>) -> DMatrix<f64> {
    DMatrix::from_fn(matrix.rows(), matrix.cols(), |r, c| matrix.get(r, c).copied().unwrap_or(0.0))
}

/// The pseudo-inverse of a connected clique expansion.
fn pseudo_inverse(graph: &Hypergraph) -> DMatrix<f64> {
    let shift = 1.0 / graph.vertex_count() as f64;
    let matrix = dense(&laplacian::clique_laplacian(graph).unwrap()).add_scalar(shift);
    matrix.cholesky().unwrap().inverse().add_scalar(-shift)
}
