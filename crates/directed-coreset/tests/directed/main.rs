//! The papers' lemmas against brute force, and the samplers against all cuts.

mod coreset;
mod halving;
mod overlap;
mod samplers;

use hypergraph_core::{Hypergraph, Seed, Vertex};
use rand::RngExt;

/// Random hyperarcs whose sides may overlap, with weights drawn from `weights`.
fn random_graph(vertices: u32, edges: usize, weights: &[f64], seed: u64) -> Hypergraph {
    let mut rng = Seed::new(seed).rng();
    let mut graph = Hypergraph::directed(vertices as usize);
    for _ in 0..edges {
        let [tail, head] = [(); 2].map(|()| {
            (0..rng.random_range(1..=2)).map(|_| rng.random_range(0..vertices)).collect::<Vec<_>>()
        });
        graph.add_arc(&tail, &head, weights[rng.random_range(0..weights.len())]).unwrap();
    }
    graph
}

/// The pairs of one hyperarc by their definition; none if it has no weight.
fn pairs_of(graph: &Hypergraph, edge: usize) -> Vec<(Vertex, Vertex)> {
    let edge = graph.edge(edge);
    let all = edge.tail().iter().flat_map(|&u| edge.head().iter().map(move |&v| (u, v)));
    all.filter(|(u, v)| u != v && edge.weight() > 0.0).collect()
}
