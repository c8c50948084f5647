//! The crate against brute force, on seeded random input.

mod connectivity;
mod cuts;
mod generate;
mod storage;

use hypergraph_core::{Hypergraph, Kind, Seed, Vertex};
use rand::RngExt;

/// Odd seeds are directed. Has empty sides, loops, overlaps, repeats and zero weights; the weights
/// are small integers, so sums are exact.
fn awkward(seed: u64, vertices: usize, edges: usize) -> Hypergraph {
    let mut rng = Seed::new(seed).derive(edges as u64).rng();
    let kind = if seed % 2 == 1 { Kind::Directed } else { Kind::Undirected };
    let mut graph = Hypergraph::new(kind, vertices);
    for _ in 0..edges {
        let [tail, head] = [(); 2].map(|()| {
            let size = [0, 1, 1, 1, 2, 2, 3, 5][rng.random_range(0..8)];
            (0..size).map(|_| rng.random_range(0..vertices as Vertex)).collect::<Vec<_>>()
        });
        let weight = f64::from(rng.random_range(0..6));
        match kind {
            Kind::Directed => graph.add_arc(&tail, &head, weight).unwrap(),
            Kind::Undirected => graph.add_edge(&tail, weight).unwrap(),
        };
    }
    graph
}

fn all_sets(vertices: usize) -> impl Iterator<Item = Vec<bool>> {
    (0..1u32 << vertices).map(move |set| (0..vertices).map(|v| set >> v & 1 == 1).collect())
}
