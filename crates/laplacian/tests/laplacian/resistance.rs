use std::ops::ControlFlow;

use hypergraph_core::generate::{Family, Generator};
use hypergraph_core::{Error, Hypergraph, Progress, Seed, Silent};
use laplacian::{CliqueResistances, edge_resistances};

use crate::{pseudo_inverse, weighted, wild_path};

const SEED: Seed = Seed::new(5);

#[test]
fn edge_resistances_match_the_pseudo_inverse() {
    let generator = Generator::new(Family::HeavyTailed).vertices(90).edges(200).rank(40);
    let graph = generator.generate().unwrap();
    let inverse = pseudo_inverse(&graph);
    let between = |u: usize, v: usize| inverse[(u, u)] + inverse[(v, v)] - 2.0 * inverse[(u, v)];
    for (edge, found) in graph.edges().zip(edge_resistances(&graph, SEED, &Silent).unwrap()) {
        let pins = || edge.pins().iter().map(|&v| v as usize);
        let largest = pins().flat_map(|u| pins().map(move |v| between(u, v))).fold(0.0, f64::max);
        let least = if edge.pins().len() <= 16 { 1.0 - 1e-9 } else { 0.95 };
        assert!((least..1.0 + 1e-9).contains(&(found / largest)));
    }
}

#[test]
fn a_wild_path_has_its_closed_form() {
    for (vertices, tolerance) in [(300, 1e-12), (5000, 0.9)] {
        let (path, expected) = wild_path(vertices, 2);
        let found = edge_resistances(&path, SEED, &Silent).unwrap();
        assert!(found.iter().zip(expected).all(|(r, exact)| (r / exact - 1.0).abs() < tolerance));
    }
}

#[test]
fn the_sketch_is_near_the_exact_values() {
    // A plain projection deviates by sqrt(2 / 64); the correction leaves sqrt(1 / 64) if dense.
    for (edges, decades, deviation) in [(6000, 0.0, 0.135), (400, 0.0, 0.15), (600, 9.0, 0.2)] {
        let graph = weighted(Family::Ring, 300, edges, decades, 3);
        let exact = CliqueResistances::exact(&graph, &Silent).unwrap();
        let sketch = CliqueResistances::sketched(&graph, SEED, &Silent).unwrap();
        let squares = graph.edges().map(|edge| {
            let (u, v) = (edge.pins()[0], edge.pins()[1]);
            (sketch.between(u, v).unwrap() / exact.between(u, v).unwrap() - 1.0).powi(2)
        });
        let found = (squares.sum::<f64>() / edges as f64).sqrt();
        assert!(found < deviation, "{found} with {edges} edges");
    }
}

#[test]
fn components_are_infinitely_far_apart() {
    let mut graph = Hypergraph::from_edges([[0, 2], [1, 4]]).unwrap();
    graph.add_edge(&[0, 1], 0.0).unwrap();
    graph.add_edge(&[], 1.0).unwrap();
    assert_eq!(edge_resistances(&graph, SEED, &Silent).unwrap(), [1.0, 1.0, 0.0, 0.0]);
    let exact = CliqueResistances::exact(&graph, &Silent);
    for resistances in [exact, CliqueResistances::sketched(&graph, SEED, &Silent)] {
        let resistances = resistances.unwrap();
        assert_eq!(resistances.between(0, 1), Ok(f64::INFINITY));
        assert_eq!(resistances.between(3, 3), Ok(0.0));
        assert!(resistances.between(0, 5).is_err());
    }
}

#[test]
fn large_input_is_repeatable_and_can_be_cancelled() {
    let graph = weighted(Family::Planted, 2500, 6000, 2.0, 4);
    let [one, three] = [1, 3].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| edge_resistances(&graph, SEED, &Silent).unwrap())
    });
    assert_eq!(one, three);
    let stop = |_: Progress| ControlFlow::Break(());
    assert_eq!(edge_resistances(&graph, SEED, &stop), Err(Error::Cancelled));
    assert!(matches!(CliqueResistances::exact(&graph, &Silent), Err(Error::TooLarge { .. })));
}
