//! Minimum cuts and eigenvectors.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicUsize, Ordering};

use hypergraph_core::generate::{Family, Generator};
use hypergraph_core::{Hypergraph, Progress, Seed, Selection, Silent};
use hypergraph_learning::{minimum_cut, second_eigenvector};
use laplacian::{cut, energy};
use nalgebra::DMatrix;
use rand::RngExt;

use crate::{assert_near, proper_sets, random, volume};

#[test]
fn minimum_cuts_match_brute_force_at_any_spread_of_weights() {
    for seed in 0..900 {
        let graph = random(seed, 4 + seed % 31, [0.5, 3.0, 9.0][seed as usize % 3]);
        let sets = proper_sets().filter(|set| set[0] && !set[1]);
        let best = sets.map(|set| cut(&graph, &set).unwrap()).fold(f64::INFINITY, f64::min);
        let found = minimum_cut(&graph, 0, 1, &Silent).unwrap();
        assert!(found.side()[0] && !found.side()[1]);
        assert_near(found.value(), best, 1e-13);
    }
}

#[test]
fn the_side_is_the_least_of_all_minimum_cuts() {
    for seed in 0..300 {
        let graph = random(seed, 4 + seed % 13, 0.5);
        let units = Selection::new((0..graph.edge_count()).map(|index| (index, 1.0))).unwrap();
        let graph = graph.select(&units).unwrap();
        let cost = |set: &Vec<bool>| {
            (cut(&graph, set).unwrap() as usize, set.iter().filter(|&&v| v).count())
        };
        let best = proper_sets().filter(|set| set[0] && !set[1]).min_by_key(cost).unwrap();
        assert_eq!(minimum_cut(&graph, 0, 1, &Silent).unwrap().side(), best, "seed {seed}");
    }
}

#[test]
fn vertices_with_hundreds_of_edges_are_cut_as_brute_force_does() {
    for seed in 0..40 {
        // Heavy edges at the two ends keep the best cut away from them.
        let (mut graph, mut rng) = (random(seed, 400, 1.0), Seed::new(seed).rng());
        for pair in [[0, 2], [0, 3], [4, 1], [5, 1]] {
            let weight = rng.random_range(100.0..900.0);
            match graph.is_directed() {
                true => graph.add_arc(&pair[..1], &pair[1..], weight).unwrap(),
                false => graph.add_edge(&pair, weight).unwrap(),
            };
        }
        let sets = proper_sets().filter(|set| set[0] && !set[1]);
        let best = sets.map(|set| cut(&graph, &set).unwrap()).fold(f64::INFINITY, f64::min);
        assert_near(minimum_cut(&graph, 0, 1, &Silent).unwrap().value(), best, 1e-13);
    }
}

/// Each report stands for a few passes. Augmenting paths would take one for each vertex.
#[test]
fn a_bus_takes_few_passes_from_either_end() {
    let (count, mut bus) = (20_000, Hypergraph::undirected(20_002));
    for v in 1..count {
        bus.add_edge(&[v - 1, v], 1e5).unwrap();
        bus.add_edge(&[v, count], 1.0).unwrap();
    }
    bus.add_edge(&[count, count + 1], 1e5).unwrap();
    for (source, target) in [(0, count), (count, 0), (0, count + 1), (count + 1, 0)] {
        let reports = AtomicUsize::new(0);
        let observer = |_: Progress<'_>| {
            reports.fetch_add(1, Ordering::Relaxed);
            ControlFlow::Continue(())
        };
        assert_eq!(minimum_cut(&bus, source, target, &observer).unwrap().value(), 19_999.0);
        assert!((1..10).contains(&reports.into_inner()));
    }
}

#[test]
fn a_long_heavy_path_is_cut_at_its_light_edge() {
    let mut path = Hypergraph::undirected(100_001);
    for v in 0..100_000 {
        path.add_edge(&[v, v + 1], if v == 777 { 1e-9 } else { 1e9 }).unwrap();
    }
    assert_eq!(minimum_cut(&path, 0, 100_000, &Silent).unwrap().value(), 1e-9);
    assert!(minimum_cut(&path, 3, 3, &Silent).is_err());
    assert!(minimum_cut(&path, 3, 100_001, &Silent).is_err());
}

#[test]
fn the_eigenvalue_of_a_graph_is_exact() {
    for seed in 0..5 {
        let generator = Generator::new(Family::Uniform).vertices(40).edges(200).rank(2);
        let graph = generator.seed(seed).generate().unwrap();
        let (degrees, mut matrix) = (graph.degrees(), DMatrix::<f64>::identity(40, 40));
        for edge in graph.edges() {
            let [u, v] = [0, 1].map(|pin| edge.pins()[pin] as usize);
            matrix[(u, v)] -= edge.weight() / (degrees[u] * degrees[v]).sqrt();
            matrix[(v, u)] = matrix[(u, v)];
        }
        let mut exact = matrix.symmetric_eigenvalues().as_slice().to_vec();
        exact.sort_by(f64::total_cmp);
        let found = second_eigenvector(&graph, Seed::new(seed), &Silent).unwrap();
        assert!(found.converged());
        assert_near(found.upper_bound(), exact[1], 1e-9);
    }
}

#[test]
fn one_edge_reaches_its_nonlinear_eigenvalue() {
    // The best vector has half of the six vertices at each of two values.
    let graph = Hypergraph::from_edges([[0, 1, 2, 3, 4, 5]]).unwrap();
    let found = second_eigenvector(&graph, Seed::new(0), &Silent).unwrap();
    assert_near(found.upper_bound(), 2.0 / 3.0, 1e-3);
}

#[test]
fn the_sweep_cut_obeys_cheegers_inequality() {
    for seed in 0..40 {
        let graph = random(seed, 6 + seed / 2, 0.5);
        let smaller = |set: &[bool]| volume(&graph, set, true).min(volume(&graph, set, false));
        let conductance = |set: &[bool]| cut(&graph, set).unwrap() / smaller(set);
        let sets = proper_sets().filter(|set| smaller(set) > 0.0);
        let best = sets.map(|set| conductance(&set)).fold(f64::INFINITY, f64::min);
        let found = second_eigenvector(&graph, Seed::new(seed), &Silent).unwrap();
        assert_near(found.upper_bound(), energy(&graph, found.values()).unwrap(), 1e-12);
        assert_near(found.conductance(), conductance(found.side()), 1e-9);
        assert!(found.conductance() <= 2.0 * found.upper_bound().sqrt(), "seed {seed}");
        assert!(found.upper_bound() <= 2.0 * best, "seed {seed}: {found:?} against {best}");
    }
    assert!(second_eigenvector(&Hypergraph::undirected(3), Seed::new(0), &Silent).is_err());
}
