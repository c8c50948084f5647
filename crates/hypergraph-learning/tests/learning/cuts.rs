//! Minimum cuts, eigenvectors and clusters.

use hypergraph_core::connectivity::Partition;
use hypergraph_core::generate::{Family, Generator};
use hypergraph_core::{Hypergraph, Seed, Silent};
use hypergraph_learning::{cluster, minimum_cut, normalised_cut, second_eigenvector};
use laplacian::{cut, energy};
use nalgebra::DMatrix;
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

#[test]
fn planted_clusters_are_found_in_both_kinds() {
    for seed in 0..4 {
        let generator = Generator::new(Family::Planted).vertices(200).edges(3000).rank(4);
        let generator = generator.clusters(2 + 2 * seed as usize).seed(seed);
        let (graph, truth) = (generator.generate().unwrap(), generator.labels().unwrap());
        let mut arcs = Hypergraph::directed(200);
        for (index, edge) in graph.edges().enumerate() {
            let (low, high) = edge.pins().split_at(edge.pins().len() / 2);
            let (tail, head) = if index % 2 == 0 { (low, high) } else { (high, low) };
            arcs.add_arc(tail, head, 1.0).unwrap();
        }
        for graph in [graph, arcs] {
            let found = cluster(&graph, truth.count(), Seed::new(seed), &Silent).unwrap();
            assert!(found.converged());
            assert_eq!(found.parts(), &truth);
        }
    }
}

#[test]
fn every_number_of_clusters_is_met_and_scored() {
    for seed in 0..60 {
        let graph = random(seed, seed / 3, [0.5, 3.0, 9.0][seed as usize % 3]);
        for count in 1..=SIZE {
            let found = cluster(&graph, count as usize, Seed::new(seed), &Silent).unwrap();
            assert_eq!(found.parts().count(), count as usize);
            let term = |part| {
                let set: Vec<_> = found.parts().labels().iter().map(|&l| l == part).collect();
                cut(&graph, &set).unwrap() / volume(&graph, &set, true).max(f64::MIN_POSITIVE)
            };
            assert_near(found.normalised_cut(), (0..count).map(term).sum(), 1e-12);
        }
    }
}

#[test]
fn no_single_move_improves_a_clustering() {
    for seed in 0..60 {
        let graph = random(seed, 30, 0.5);
        let found = cluster(&graph, 3, Seed::new(seed), &Silent).unwrap();
        for (vertex, part) in (0..SIZE as usize).flat_map(|v| [(v, 0), (v, 1), (v, 2)]) {
            let mut labels = found.parts().labels().to_vec();
            labels[vertex] = part;
            let moved = Partition::from_labels(labels);
            let score = normalised_cut(&graph, &moved).unwrap();
            assert!(moved.count() < 3 || score >= found.normalised_cut() - 1e-8, "seed {seed}");
        }
    }
}

#[test]
fn components_stay_whole_and_isolated_vertices_take_no_cluster() {
    let graph = Hypergraph::from_edges([vec![1, 2, 3], vec![4, 5], vec![6]]).unwrap();
    let found = cluster(&graph, 2, Seed::new(0), &Silent).unwrap();
    assert_eq!(found.parts().labels(), [0, 0, 0, 0, 1, 1, 0]);
    assert_eq!((found.isolated(), found.normalised_cut()), (2, 0.0));
    let refusal = cluster(&graph, 8, Seed::new(0), &Silent).unwrap_err().to_string();
    assert!(refusal.contains("clusters 8") && refusal.contains("vertices, 7"), "{refusal}");
}
