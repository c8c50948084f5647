//! Coarsening against brute force, dense eigenvalues and planted structure.

mod clusters;
mod exactness;
mod goals;
mod loss;
mod transfer;

use hypergraph_coarsening::Contraction;
use hypergraph_core::{Hypergraph, Kind, Seed, Vertex};
use rand::RngExt;

/// With whole weights from 0, so that sums are exact, and with repeats, loops, empty sides and
/// isolated vertices.
fn random(kind: Kind, vertices: usize, edges: usize, seed: u64) -> Hypergraph {
    let (mut graph, mut rng) = (Hypergraph::new(kind, vertices), Seed::new(seed).rng());
    for _ in 0..edges {
        let [tail, head] = [(); 2].map(|()| {
            let size = rng.random_range(0..5);
            Vec::from_iter((0..size).map(|_| rng.random_range(0..vertices as Vertex)))
        });
        let weight = f64::from(rng.random_range(0..5));
        match kind {
            Kind::Directed => graph.add_arc(&tail, &head, weight),
            Kind::Undirected => graph.add_edge(&tail, weight),
        }
        .unwrap();
    }
    graph
}

fn random_weights(vertices: usize, seed: u64) -> Vec<f64> {
    let mut rng = Seed::new(seed).derive(1).rng();
    (0..vertices).map(|_| f64::from(rng.random_range(0..6))).collect()
}

/// Each edge is a square of four neighbours.
fn grid(side: Vertex) -> Hypergraph {
    let corners =
        (0..side - 1).flat_map(|row| (0..side - 1).map(move |column| row * side + column));
    Hypergraph::from_edges(corners.map(|v| [v, v + 1, v + side, v + side + 1])).unwrap()
}

fn members(coarse: &Contraction) -> Vec<Vec<Vertex>> {
    let mut members = vec![Vec::new(); coarse.graph().vertex_count()];
    (0..).zip(coarse.map()).for_each(|(vertex, &cluster)| members[cluster as usize].push(vertex));
    members
}
