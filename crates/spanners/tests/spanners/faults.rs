use hypergraph_core::generate::{Family, Generator};
use hypergraph_core::{Hypergraph, Seed, Selection, Silent};
use hypergraph_distortion::certificate::all_cuts;
use hypergraph_sampling::{Sampler, fit_error};
use rand::seq::IndexedRandom;
use spanners::{FaultCheck, SpannerSampler};

use crate::{AllCuts, after_faults};

fn cut_error(graph: &Hypergraph, sample: &Selection, failed: &[usize]) -> f64 {
    let [original, sparsifier] = after_faults(graph, sample, failed);
    all_cuts(&original, &sparsifier).unwrap().worst().error()
}

fn fit(graph: &Hypergraph, faults: usize, epsilon: f64, seed: u64) -> Selection {
    let sampler = SpannerSampler::new(graph, &Silent).unwrap().faults(faults);
    let mut check = FaultCheck::new(AllCuts(graph), graph, faults, &Silent).unwrap();
    fit_error(&sampler, &mut check, epsilon, Seed::new(seed)).unwrap().0
}

/// Two heavy edges carry nearly all of every cut, and hide the error of the others.
#[test]
fn the_error_survives_the_loss_of_heavy_edges() {
    let mut graph = Generator::new(Family::Subsets).vertices(11).generate().unwrap();
    let everyone: Vec<u32> = (0..11).collect();
    let heavy = [1e6, 2e6].map(|weight| graph.add_edge(&everyone, weight).unwrap());
    for seed in 0..3 {
        assert!(cut_error(&graph, &fit(&graph, 0, 0.3, seed), &heavy) > 0.5);
        let tolerant = fit(&graph, 2, 0.3, seed);
        assert!(tolerant.len() < graph.edge_count() / 2);
        for failed in [&heavy[..], &heavy[1..], &[]] {
            assert!(cut_error(&graph, &tolerant, failed) <= 0.3);
        }
    }
}

#[test]
fn the_error_survives_the_loss_of_kept_edges() {
    let graph = Generator::new(Family::Subsets).vertices(10).rank(5).generate().unwrap();
    let kept = fit(&graph, 3, 0.4, 0);
    assert!(kept.len() < graph.edge_count() / 2);
    let mut rng = Seed::default().rng();
    for _ in 0..100 {
        let failed: Vec<usize> = kept.indices().sample(&mut rng, 3).copied().collect();
        assert!(cut_error(&graph, &kept, &failed) <= 0.4);
    }
}

#[test]
fn no_two_faults_empty_a_cut_even_of_the_smallest_draw() {
    let graph = Generator::new(Family::Uniform).vertices(8).edges(300).generate().unwrap();
    let empties_a_cut = |faults: usize, seed: u64| {
        let sampler = SpannerSampler::new(&graph, &Silent).unwrap().faults(faults);
        let kept = graph.select(&sampler.draw(0.0, Seed::new(seed)).unwrap()).unwrap();
        assert!(kept.edge_count() < 60);
        (1..128).any(|set: u32| {
            let inside: Vec<bool> = (0..8).map(|vertex| set >> vertex & 1 == 1).collect();
            kept.edges().filter(|edge| edge.is_cut(&inside)).count() <= 2
        })
    };
    for seed in 0..10 {
        assert!(empties_a_cut(0, seed) && !empties_a_cut(2, seed));
    }
}
