//! Systematic sampling, and the repair of connectivity that follows it.

use hypergraph_core::generate::{Family, Generator};
use hypergraph_core::{CutFunction, Hypergraph, Seed, Selection};
use hypergraph_sampling::{Rounding, Scores};
use laplacian::clusters::ClusterTree;
use rand::RngExt;

fn rounding(graph: &Hypergraph) -> Rounding {
    Rounding::new(graph, &ClusterTree::new(graph, Seed::default())).unwrap()
}

/// Each of 20 light vertices has an edge to each of 30 hubs, and a certain edge connects them all.
fn hubs_and_leaves() -> (Hypergraph, Scores) {
    let mut graph = Hypergraph::undirected(50);
    for (hub, leaf) in (20..50).flat_map(|hub| (0..20).map(move |leaf| (hub, leaf))) {
        graph.add_edge(&[leaf, hub], 1.0).unwrap();
    }
    graph.add_edge(&Vec::from_iter(20..50), 1e3).unwrap();
    let mut rng = Seed::new(1).rng();
    let scores = (0..600).map(|_| rng.random_range(0.05..0.6)).chain([1.0]);
    (graph, Scores::new(scores.collect()).unwrap())
}

#[test]
fn each_light_vertex_keeps_its_expected_edges_to_within_one() {
    let (graph, scores) = hubs_and_leaves();
    let rounding = rounding(&graph);
    for seed in 0..50 {
        let sample = rounding.draw(&graph, &scores, 1.0, Seed::new(seed)).unwrap();
        // Independent coins would be off by 2.5 at a vertex, and by 11 in all.
        assert!((sample.len() as f64 - scores.values().iter().sum::<f64>()).abs() < 1.0);
        for leaf in 0..20 {
            let is_own = |edge: &usize| graph.edge(*edge).pins()[0] == leaf;
            let expected: f64 = (0..600).filter(is_own).map(|edge| scores.values()[edge]).sum();
            let kept = sample.indices().iter().copied().filter(is_own).count();
            assert!((kept as f64 - expected).abs() < 1.0, "seed {seed}: {kept}, {expected}");
        }
    }
}

#[test]
fn an_edge_is_kept_with_its_probability_and_weighted_by_the_inverse() {
    const DRAWS: u64 = 4000;
    let (graph, scores) = hubs_and_leaves();
    let (rounding, mut counts) = (rounding(&graph), [0.0; 601]);
    for seed in 0..DRAWS {
        for (edge, weight) in rounding.draw(&graph, &scores, 1.0, Seed::new(seed)).unwrap().iter() {
            assert_eq!(weight, graph.weights()[edge] / scores.values()[edge]);
            counts[edge] += 1.0;
        }
    }
    for (count, chance) in counts.iter().zip(scores.values()) {
        let deviation = (DRAWS as f64 * chance * (1.0 - chance)).sqrt();
        assert!((count - DRAWS as f64 * chance).abs() <= 4.5 * deviation, "{count} at {chance}");
    }
}

#[test]
fn repair_keeps_exactly_the_positive_cuts_positive_with_few_edges() {
    for (seed, family) in (0..30).zip([Family::Uniform, Family::Directed].into_iter().cycle()) {
        let edges = 6 + 4 * seed as usize;
        let generator = Generator::new(family).vertices(9).edges(edges).rank(3).seed(seed);
        let graph = generator.generate().unwrap();
        let scores = Scores::new(vec![1.0; edges]).unwrap();
        // Without oversampling, every edge is one that the repair has added.
        let sample = rounding(&graph).draw(&graph, &scores, 0.0, Seed::new(seed)).unwrap();
        assert!(sample.iter().all(|(edge, weight)| weight == graph.weights()[edge]));
        assert!(sample.len() <= if graph.is_directed() { 24 } else { 8 }, "{}", sample.len());
        let sparse = graph.select(&sample).unwrap();
        for set in 0..1 << 9 {
            let inside = Vec::from_iter((0..9).map(|v| set >> v & 1 == 1));
            assert_eq!(graph.cut(&inside).unwrap() > 0.0, sparse.cut(&inside).unwrap() > 0.0);
        }
    }
}

#[test]
fn repair_prefers_one_large_edge_to_many_small_ones() {
    let mut graph = Hypergraph::from_edges((0..19).map(|v| [v, v + 1])).unwrap();
    let large = graph.add_edge(&Vec::from_iter(0..20), 1.0).unwrap();
    let scores = Scores::new((0..20).map(|edge| 20.0 - f64::from(edge)).collect()).unwrap();
    let sample = rounding(&graph).draw(&graph, &scores, 0.0, Seed::default()).unwrap();
    assert_eq!(sample, Selection::new([(large, 1.0)]).unwrap());
}
