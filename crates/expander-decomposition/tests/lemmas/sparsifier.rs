use std::ops::ControlFlow;

use expander_decomposition::{ExpanderOptions, ExpanderSampler, Level, least_degree_scores};
use hypergraph_core::connectivity::components;
use hypergraph_core::generate::{Family, Generator};
use hypergraph_core::{Epsilon, Error, Hypergraph, Progress, Seed, Selection, Silent};
use hypergraph_distortion::certificate::all_cuts;
use hypergraph_sampling::{Published, Sampler};

use crate::random;

const SEED: Seed = Seed::new(7);

fn cut_error(graph: &Hypergraph, kept: &Selection) -> f64 {
    all_cuts(graph, &graph.select(kept).unwrap()).unwrap().worst().error()
}

#[test]
fn least_degree_scores_sum_to_at_most_the_vertices() {
    for seed in 0..50 {
        let scores = least_degree_scores(&random(12, 1 + 5 * seed as usize, seed)).unwrap();
        assert!((1.0..=12.0).contains(&scores.values().iter().sum::<f64>()));
    }
}

#[test]
fn all_subsets_lose_over_half_of_their_edges() {
    let graph = Generator::new(Family::Subsets).vertices(14).generate().unwrap();
    let sampler = ExpanderSampler::new(&graph, SEED, &Silent).unwrap();
    let kept = sampler.draw(sampler.oversampling_for_error(0.5), SEED).unwrap();
    assert!(kept.len() < graph.edge_count() / 2 && cut_error(&graph, &kept) <= 0.5);
    let published = sampler.draw_as_published(Epsilon::new(0.5).unwrap(), SEED).unwrap();
    assert_eq!(published, (Selection::all(&graph), None));
}

#[test]
fn a_light_cut_between_dense_halves_is_kept() {
    let graph = random(14, 3000, 1);
    let sampler = ExpanderSampler::new(&graph, SEED, &Silent).unwrap();
    assert_eq!(sampler.levels()[0].parts().len(), 2);
    let kept = sampler.draw(30.0, SEED).unwrap();
    assert!(kept.len() < 1500 && cut_error(&graph, &kept) <= 0.5);
    let forest = graph.select(&sampler.draw(0.0, SEED).unwrap()).unwrap();
    assert!(forest.edge_count() < 14 && components(&forest).count() == 1);
}

#[test]
fn weights_on_many_scales_reach_the_contraction() {
    // Each pair outweighs all later ones, so it takes a level of its own.
    let mut graph = Hypergraph::undirected(12);
    for (u, v) in (1..12).flat_map(|step| (step..12).map(move |v| (v - step, v))) {
        graph.add_edge(&[u, v], 1e90 * 0.005f64.powi(graph.edge_count() as i32)).unwrap();
    }
    // No part holds this edge before its vertices have become one.
    graph.add_edge(&[0, 1, 2], 1e-70).unwrap();
    let sampler = ExpanderSampler::new(&graph, SEED, &Silent).unwrap();
    let levels = sampler.levels();
    assert_eq!((levels[35].vertex_count(), levels[36].vertex_count()), (12, 11));
    let self_loops: usize = levels.iter().map(Level::self_loops).sum();
    let kept = sampler.draw(100.0, SEED).unwrap();
    assert!(self_loops == 1 && !kept.indices().contains(&66));
    assert!(cut_error(&graph, &kept) < 1e-9);
    assert_eq!(sampler.draw(f64::INFINITY, SEED).unwrap(), Selection::all(&graph));
}

#[test]
fn the_first_pass_thins_the_input_and_keeps_its_indices() {
    let graph = random(4, 60_000, 0);
    let options = ExpanderOptions::new().first_pass(Epsilon::new(0.5).unwrap());
    let sampler = ExpanderSampler::with_options(&graph, &options, SEED, &Silent).unwrap();
    assert!(sampler.draw(1e30, SEED).unwrap().len() < 30_000);
    let kept = sampler.draw(100.0, SEED).unwrap();
    assert!(kept.len() < 500 && cut_error(&graph, &kept) <= 0.5);
}

#[test]
fn odd_input_is_refused_or_handled() {
    let graph = random(8, 30, 0);
    assert!(ExpanderSampler::new(&Hypergraph::directed(2), SEED, &Silent).is_err());
    let options = ExpanderOptions::new().contraction_delay(0);
    assert!(ExpanderSampler::with_options(&graph, &options, SEED, &Silent).is_err());
    let stop = |_: Progress<'_>| ControlFlow::Break(());
    assert_eq!(ExpanderSampler::new(&graph, SEED, &stop).unwrap_err(), Error::Cancelled);
    for empty in [Hypergraph::undirected(0), Hypergraph::from_edges([[3]]).unwrap()] {
        let sampler = ExpanderSampler::new(&empty, SEED, &Silent).unwrap();
        assert!(sampler.draw(1.0, SEED).unwrap().is_empty());
        assert!(sampler.draw(f64::NAN, SEED).is_err());
    }
}
