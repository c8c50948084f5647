//! The search and the range, against enumeration, exact eigenvalues and closed forms.

mod hidden;
mod layers;
mod probes;
mod range;
mod search;

use hypergraph_core::generate::{Family, Generator};
use hypergraph_core::{Hypergraph, Seed, Selection};
use hypergraph_distortion::Search;
use rand::RngExt;

fn alone() -> Search<'static> {
    Search::new().certify(false)
}

fn generate(family: Family, vertices: usize, edges: usize, rank: usize) -> Hypergraph {
    Generator::new(family).vertices(vertices).edges(edges).rank(rank).generate().unwrap()
}

/// Multiplies each weight by a function of a uniform number from 0 to 1.
fn reweighted(graph: &Hypergraph, seed: u64, factor: impl Fn(f64) -> f64) -> Hypergraph {
    let mut rng = Seed::new(seed).rng();
    let weights = graph.weights().iter().map(|weight| weight * factor(rng.random()));
    graph.select(&Selection::new(weights.enumerate()).unwrap()).unwrap()
}

/// Moves every weight by up to a half.
fn shaken(graph: &Hypergraph, seed: u64) -> Hypergraph {
    reweighted(graph, seed, |u| 0.5 + u)
}

/// With weights from `10^-decades` to `10^decades`.
fn spread(graph: &Hypergraph, seed: u64, decades: f64) -> Hypergraph {
    reweighted(graph, seed, |u| 10f64.powf(decades * (2.0 * u - 1.0)))
}
