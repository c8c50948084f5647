//! The pair-degree sampler against the definitions of Soma and Yoshida.

use hypergraph_core::generate::{Family, Generator};
use hypergraph_core::{Epsilon, Hypergraph, Seed, Selection};
use hypergraph_distortion::certificate::{all_cuts, pair_bound};
use hypergraph_sampling::{PairDegree, Published, Sampler};
use rand::RngExt;
use rand::seq::SliceRandom;

fn weighted(family: Family, vertices: usize, edges: usize, rank: usize, seed: u64) -> Hypergraph {
    let generator = Generator::new(family).vertices(vertices).edges(edges).rank(rank);
    let graph = generator.seed(seed).generate().unwrap();
    let mut rng = Seed::new(seed).rng();
    let weights = (0..edges).map(|index| (index, rng.random_range(0.1..10.0)));
    graph.select(&Selection::new(weights).unwrap()).unwrap()
}

#[test]
fn scores_follow_the_definition_and_sum_to_at_most_the_pairs() {
    for seed in 0..20 {
        let family = [Family::HeavyTailed, Family::Directed][seed as usize % 2];
        let graph = weighted(family, 9, 30 + 20 * seed as usize, 5, seed);
        let degree = |u: &u32, v: &u32| -> f64 {
            let joining = graph.edges().filter(|e| e.tail().contains(u) && e.head().contains(v));
            joining.map(|edge| edge.weight()).sum()
        };
        let sampler = PairDegree::new(&graph).unwrap();
        for (edge, score) in graph.edges().zip(sampler.scores().values()) {
            let pairs = edge.tail().iter().flat_map(|u| edge.head().iter().map(move |v| (u, v)));
            let degrees = pairs.filter(|(u, v)| u != v).map(|(u, v)| degree(u, v));
            assert!((score - edge.weight() / degrees.fold(f64::INFINITY, f64::min)).abs() < 1e-12);
        }
        let pairs = if graph.is_directed() { 72.0 } else { 36.0 };
        assert!(sampler.scores().values().iter().sum::<f64>() <= pairs + 1e-9);
    }
}

#[test]
fn the_papers_constants_shrink_a_large_input_and_hold() {
    let epsilon = Epsilon::new(0.5).unwrap();
    let subsets = Generator::new(Family::Subsets).vertices(14).generate().unwrap();
    let (sample, proof) =
        PairDegree::new(&subsets).unwrap().draw_as_published(epsilon, 1.into()).unwrap();
    assert!(2 * sample.len() < subsets.edge_count());
    assert!(all_cuts(&subsets, &subsets.select(&sample).unwrap()).unwrap().worst().error() <= 0.5);
    assert_eq!(proof.unwrap().failure_probability(), 1.0 / 28.0);

    let directed = weighted(Family::Directed, 8, 40_000, 6, 2);
    let (sample, _) =
        PairDegree::new(&directed).unwrap().draw_as_published(epsilon, 1.into()).unwrap();
    assert!(2 * sample.len() < directed.edge_count());
    assert!(pair_bound(&directed, &directed.select(&sample).unwrap()).unwrap() <= 0.5);
}

#[test]
fn a_fixed_order_keeps_the_weight_across_every_two_gaps() {
    let graph = weighted(Family::Uniform, 40, 60_000, 2, 3);
    let mut order: Vec<u32> = (0..40).collect();
    order.shuffle(&mut Seed::new(4).rng());
    let places: Vec<usize> = (0..40).map(|v| order.iter().position(|&u| u == v).unwrap()).collect();
    let span = |pins: &[u32]| {
        let (u, v) = (places[pins[0] as usize], places[pins[1] as usize]);
        (u.min(v), u.max(v))
    };
    let across = |graph: &Hypergraph| {
        let mut table = [[0.0; 40]; 40];
        for edge in graph.edges() {
            let (low, high) = span(edge.pins());
            (low..high).for_each(|i| (i..high).for_each(|j| table[i][j] += edge.weight()));
        }
        table
    };
    let original = across(&graph);
    let sampler = PairDegree::for_order(&graph, &order).unwrap();
    for (edge, score) in graph.edges().zip(sampler.scores().values()) {
        let (low, high) = span(edge.pins());
        assert!((score * original[low][high - 1] / edge.weight() - 1.0).abs() < 1e-9);
    }
    let (sample, _) = sampler.draw_as_published(Epsilon::new(0.5).unwrap(), 5.into()).unwrap();
    assert!(2 * sample.len() < graph.edge_count());
    let sparse = across(&graph.select(&sample).unwrap());
    for (a, b) in original.as_flattened().iter().zip(sparse.as_flattened()) {
        assert!((b - a).abs() <= 0.5 * a);
    }
    assert!(PairDegree::for_order(&graph, &[0; 40]).is_err());
}

#[test]
fn a_fraction_of_a_round_is_unbiased() {
    let graph = weighted(Family::Uniform, 6, 50, 3, 6);
    let sampler = PairDegree::new(&graph).unwrap();
    let total = |seed: u64| sampler.draw(2.4, seed.into()).unwrap().weights().iter().sum::<f64>();
    let mean = (0..2000).map(total).sum::<f64>() / 2000.0;
    assert!((mean / graph.total_weight() - 1.0).abs() < 0.02);
    assert!(sampler.draw(0.0, 0.into()).unwrap().is_empty());
    assert_eq!(sampler.draw(f64::INFINITY, 0.into()).unwrap(), Selection::all(&graph));
}
