//! The partitioner through its public interface.

mod balance;
mod initial;
mod optima;
mod runs;
mod scores;

use std::collections::BTreeSet;

use hypergraph_core::{Hypergraph, Seed};
use hypergraph_partitioning::Objective;
use rand::RngExt;

/// Edges of up to five random vertices, with real weights.
fn random(vertices: usize, edges: usize, seed: u64) -> Hypergraph {
    let (mut rng, mut graph) = (Seed::new(seed).rng(), Hypergraph::undirected(vertices));
    for _ in 0..edges {
        let size = rng.random_range(1..=5);
        let pins = Vec::from_iter((0..size).map(|_| rng.random_range(0..vertices as u32)));
        graph.add_edge(&pins, rng.random_range(0.1..3.0)).unwrap();
    }
    graph
}

/// An objective, from its definition.
fn cost(graph: &Hypergraph, labels: &[u32], objective: Objective) -> f64 {
    let of_edge = |edge: hypergraph_core::Edge<'_>| {
        let touched =
            BTreeSet::from_iter(edge.pins().iter().map(|&pin| labels[pin as usize])).len();
        let factor = match objective {
            _ if touched < 2 => 0,
            Objective::Km1 => touched - 1,
            Objective::Cut => 1,
            _ => touched,
        };
        edge.weight() * factor as f64
    };
    graph.edges().map(of_edge).sum()
}

/// Whether no part is empty, and none is heavier than the definition of balance allows.
fn is_balanced(labels: &[u32], weights: &[f64], parts: usize, imbalance: f64) -> bool {
    let mean = weights.iter().sum::<f64>() / parts as f64;
    let even = if weights.iter().all(|weight| weight.fract() == 0.0) { mean.ceil() } else { mean };
    (0..parts as u32).all(|part| {
        let own = labels.iter().zip(weights).filter(|one| *one.0 == part);
        let weight: f64 = own.map(|one| one.1).sum();
        labels.contains(&part) && weight <= (1.0 + imbalance) * even * (1.0 + 1e-9)
    })
}

/// Every way to label so many vertices with so many parts.
fn all_labellings(vertices: usize, parts: usize) -> impl Iterator<Item = Vec<u32>> {
    let digits = move |code: usize| {
        (0..vertices as u32).map(move |place| (code / parts.pow(place) % parts) as u32)
    };
    (0..parts.pow(vertices as u32)).map(move |code| digits(code).collect())
}
