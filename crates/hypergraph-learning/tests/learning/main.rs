//! The tests of this crate, in one binary.

mod clusters;
mod communities;
mod cuts;
#[cfg(feature = "logistic")]
mod features;

use hypergraph_core::{Hypergraph, Seed};
use rand::RngExt;

const SIZE: u32 = 8;

/// Directed for odd seeds. Weights spread `decades` to either side of 1.
fn random(seed: u64, edges: u64, decades: f64) -> Hypergraph {
    let mut rng = Seed::new(seed).rng();
    let make = if seed % 2 == 1 { Hypergraph::directed } else { Hypergraph::undirected };
    let mut graph = make(SIZE as usize);
    for _ in 0..edges {
        let [tail, head]: [Vec<_>; 2] = [(); 2]
            .map(|()| (0..rng.random_range(1..3)).map(|_| rng.random_range(0..SIZE)).collect());
        let weight = 10f64.powf(rng.random_range(-decades..decades));
        if graph.is_directed() {
            graph.add_arc(&tail, &head, weight).unwrap();
        } else {
            graph.add_edge(&[tail, head].concat(), weight).unwrap();
        }
    }
    graph
}

fn proper_sets() -> impl Iterator<Item = Vec<bool>> {
    (1..(1 << SIZE) - 1).map(|bits: u32| (0..SIZE).map(|v| (bits >> v) & 1 == 1).collect())
}

fn volume(graph: &Hypergraph, set: &[bool], inside: bool) -> f64 {
    let count = |pins: &[u32]| pins.iter().filter(|&&v| set[v as usize] == inside).count() as f64;
    graph.edges().filter(|e| e.can_have_energy()).map(|e| e.weight() * count(e.pins())).sum()
}

#[track_caller]
fn assert_near(found: f64, expected: f64, share: f64) {
    assert!((found - expected).abs() <= share * expected, "{found} is not {expected}");
}
