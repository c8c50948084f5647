//! The lemmas that the crate rests on, against enumeration of all cuts.

mod cuts;
mod decomposition;
mod sparsifier;

use hypergraph_core::{Hypergraph, Seed, Vertex};
use rand::RngExt;

/// Weighted edges of 2 to 4 vertices. On odd seeds those between the two halves are light.
fn random(count: Vertex, edges: usize, seed: u64) -> Hypergraph {
    let mut rng = Seed::new(seed).rng();
    let mut graph = Hypergraph::undirected(count as usize);
    while graph.edge_count() < edges {
        let size = rng.random_range(2..=4);
        let pins: Vec<_> = (0..size).map(|_| rng.random_range(0..count)).collect();
        let crosses = pins.iter().any(|&v| (v < count / 2) != (pins[0] < count / 2));
        let scale = if crosses && seed % 2 == 1 { 0.003 } else { 1.0 };
        if pins.iter().any(|&v| v != pins[0]) {
            graph.add_edge(&pins, scale * rng.random_range(0.2..3.0)).unwrap();
        }
    }
    graph
}

/// The least expansion and the least sparsity.
fn enumerate(graph: &Hypergraph) -> (f64, f64) {
    let degrees = graph.degrees();
    let mut least = (f64::INFINITY, f64::INFINITY);
    for mask in 1..1u32 << (degrees.len() - 1) {
        let inside: Vec<_> = (0..degrees.len()).map(|v| mask >> v & 1 == 1).collect();
        let volume = |side| -> f64 {
            degrees.iter().zip(&inside).filter(|(_, s)| **s == side).map(|(d, _)| d).sum()
        };
        let (a, b) = (volume(true), volume(false));
        let cut: f64 = graph.edges().filter(|e| e.is_cut(&inside)).map(|e| e.weight()).sum();
        if a > 0.0 && b > 0.0 {
            least = (least.0.min(cut / a.min(b)), least.1.min(cut / (a * b)));
        }
    }
    least
}
