use hyperthin::generate::Family;
use hyperthin::{Hypergraph, Kind, Objective, Options, Seed, Selection, sparsify};
use rand::RngExt;

use crate::{checked, generate, meets, reweighted};

#[test]
fn inputs_without_energy_give_nothing() {
    for kind in [Kind::Undirected, Kind::Directed] {
        for vertices in [0, 1, 2, 30] {
            let mut graph = Hypergraph::new(kind, vertices);
            let all: Vec<u32> = (0..vertices as u32).collect();
            if vertices > 0 {
                for (pins, weight) in [(&[][..], 1.0), (&[0], 1.0), (&all, 0.0)] {
                    graph.add_edge(pins, weight).unwrap();
                }
            }
            for method in crate::methods_for(&graph) {
                for options in [Options::default(), Options::size(0), Options::size(5)] {
                    let result = sparsify(&graph, &options.method(method)).unwrap();
                    assert!(result.selection().is_empty() && result.error() == Some(0.0));
                }
            }
        }
    }
}

#[test]
fn equal_edges_are_merged_into_the_first() {
    let graph = Hypergraph::from_edges([&[0][..], &[0, 1, 2], &[2, 3], &[2, 1, 0, 0]]).unwrap();
    assert_eq!(meets(&graph, 0.3), Selection::new([(1, 2.0), (2, 1.0)]).unwrap());
}

/// Edges inside each of four clusters get that cluster's weight, and the others `between`.
fn by_cluster(weights: [f64; 4], between: f64) -> Hypergraph {
    reweighted(&generate(Family::Planted, 64, 2500), |edge| {
        let cluster = edge.pins()[0] / 16;
        let is_inside = edge.pins().iter().all(|v| v / 16 == cluster);
        if is_inside { weights[cluster as usize] } else { between }
    })
}

#[test]
fn disconnected_inputs_are_thinned() {
    assert!(meets(&by_cluster([1.0, 0.0, 1.0, 5.0], 0.0), 0.3).len() < 600);
}

#[test]
fn weights_may_differ_by_cluster() {
    assert!(meets(&by_cluster([1e9, 1e-9, 1e9, 1.0], 1e-9), 0.3).len() < 900);
}

#[test]
fn weights_may_differ_at_random() {
    let mut rng = Seed::new(1).rng();
    for family in [Family::Uniform, Family::Directed] {
        for (vertices, objective) in [(16, Objective::Cut), (40, Objective::Spectral)] {
            let graph = generate(family, vertices, 1000);
            let graph = reweighted(&graph, |_| 10f64.powf(rng.random_range(-9.0..9.0)));
            assert!(checked(&graph, Options::default(), objective, 0.3).len() < 400);
        }
    }
}
