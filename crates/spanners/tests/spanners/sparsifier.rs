use hypergraph_core::generate::{Family, Generator};
use hypergraph_core::{Epsilon, Hypergraph, Seed, Selection, Silent};
use hypergraph_distortion::certificate::all_cuts;
use hypergraph_sampling::{Published, Sampler, fit_error, fit_size};
use spanners::{Algorithm, SpannerSampler};

use crate::AllCuts;

#[test]
fn removes_half_of_all_subsets_at_epsilon_one_half() {
    let graph = Generator::new(Family::Subsets).vertices(12).generate().unwrap();
    let plain = SpannerSampler::new(&graph, &Silent).unwrap();
    for sampler in [plain, plain.groups_by_size(true), plain.algorithm(Algorithm::BaswanaSen)] {
        let (kept, ()) = fit_error(&sampler, &mut AllCuts(&graph), 0.5, Seed::default()).unwrap();
        assert!(kept.len() <= graph.edge_count() / 2, "{} are kept", kept.len());
        assert!(all_cuts(&graph, &graph.select(&kept).unwrap()).unwrap().worst().error() <= 0.5);
    }
}

#[test]
fn the_knob_reaches_a_size_and_everything() {
    let graph = Generator::new(Family::Planted).vertices(60).edges(4000).generate().unwrap();
    let sampler = SpannerSampler::new(&graph, &Silent).unwrap().faults(1);
    assert!((900..=1000).contains(&fit_size(&sampler, 1000, Seed::default()).unwrap().len()));
    assert_eq!(sampler.draw(f64::INFINITY, Seed::default()).unwrap(), Selection::all(&graph));
    assert!(sampler.draw(f64::NAN, Seed::default()).is_err());
    assert!(SpannerSampler::new(&Hypergraph::directed(2), &Silent).is_err());
}

#[test]
fn the_papers_constants_keep_every_edge_of_a_small_input_and_prove_nothing() {
    let graph = Generator::new(Family::Subsets).vertices(10).generate().unwrap();
    let sampler = SpannerSampler::new(&graph, &Silent).unwrap();
    let drawn = sampler.draw_as_published(Epsilon::new(0.5).unwrap(), Seed::default()).unwrap();
    assert_eq!(drawn, (Selection::all(&graph), None));
}

#[test]
fn draws_ignore_the_number_of_threads() {
    let graph = Generator::new(Family::Uniform).vertices(400).edges(20_000).generate().unwrap();
    for algorithm in [Algorithm::Greedy, Algorithm::BaswanaSen] {
        let sampler = SpannerSampler::new(&graph, &Silent).unwrap().algorithm(algorithm).faults(1);
        crate::assert_same_at_one_and_two_threads(|| sampler.draw(1.5, Seed::new(5)).unwrap());
    }
}
