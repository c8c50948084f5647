use std::collections::BTreeSet;
use std::ops::ControlFlow;

use directed_coreset::{CoresetSampler, OverlapSampler};
use hypergraph_core::{Epsilon, Error, Hypergraph, Progress, Result, Seed, Selection, Silent};
use hypergraph_distortion::certificate::{all_cuts, pair_bound};
use hypergraph_sampling::{Check, Proof, Published, Sampler, fit_error, fit_size};

use crate::{pairs_of, random_graph};

fn both(graph: &Hypergraph) -> [Box<dyn Published + '_>; 2] {
    let coreset = CoresetSampler::new(graph, &Silent).unwrap();
    [Box::new(coreset), Box::new(OverlapSampler::new(graph).unwrap())]
}

/// Every hyperarc with disjoint sides, once.
fn all_hyperarcs(vertices: u32) -> Hypergraph {
    let members = |set: u32| (0..vertices).filter(|v| set >> v & 1 == 1).collect::<Vec<_>>();
    let mut graph = Hypergraph::directed(vertices as usize);
    for tail in 1..1 << vertices {
        for head in (1..1 << vertices).filter(|head| head & tail == 0) {
            graph.add_arc(&members(tail), &members(head), 1.0).unwrap();
        }
    }
    graph
}

/// Judges by an upper bound on the spectral error.
struct Bound<'g>(&'g Hypergraph);

impl Check for Bound<'_> {
    type Report = ();

    fn estimate(&mut self, sample: &mut Selection, _: Seed) -> Result<f64> {
        pair_bound(self.0, &self.0.select(sample)?)
    }

    fn confirm(&mut self, sample: &mut Selection, seed: Seed) -> Result<(f64, ())> {
        Ok((self.estimate(&mut sample.clone(), seed)?, ()))
    }
}

fn cut_error(graph: &Hypergraph, kept: &Selection) -> f64 {
    all_cuts(graph, &graph.select(kept).unwrap()).unwrap().worst().error()
}

#[test]
fn each_method_removes_half_of_a_dense_input_at_epsilon_one_half() {
    for graph in [all_hyperarcs(8), random_graph(7, 6000, &[0.1, 1.0, 10.0], 3)] {
        for sampler in both(&graph) {
            let (kept, ()) = fit_error(&*sampler, &mut Bound(&graph), 0.5, Seed::new(1)).unwrap();
            assert!(2 * kept.len() <= graph.edge_count(), "{}", kept.len());
            assert!(cut_error(&graph, &kept) <= 0.5);
        }
    }
}

#[test]
fn each_method_meets_a_size_and_follows_its_seed() {
    let graph = all_hyperarcs(7);
    for sampler in both(&graph) {
        let draw = |seed| fit_size(&*sampler, 400, Seed::new(seed)).unwrap();
        assert!((340..=400).contains(&draw(1).len()), "{}", draw(1).len());
        assert_eq!(draw(1), draw(1));
        assert_ne!(draw(1), draw(2));
        assert_eq!(sampler.draw(f64::INFINITY, Seed::new(1)).unwrap(), Selection::all(&graph));
    }
}

#[test]
fn the_smallest_coreset_draw_keeps_every_pair() {
    let graph = random_graph(10, 600, &[0.01, 1.0], 4);
    let sampler = CoresetSampler::new(&graph, &Silent).unwrap();
    let kept = sampler.draw(0.0, Seed::default()).unwrap();
    let pairs = |edges: &[usize]| -> BTreeSet<_> {
        edges.iter().flat_map(|&edge| pairs_of(&graph, edge)).collect()
    };
    assert_eq!(pairs(kept.indices()), pairs(Selection::all(&graph).indices()));
    assert!(kept.len() <= 90);
    let refusal = fit_size(&sampler, 5, Seed::default());
    assert_eq!(refusal, Err(Error::SizeTooSmall { asked: 5, works: kept.len() }));
}

#[test]
fn only_explicit_constants_earn_a_proof() {
    let (graph, epsilon) = (random_graph(4, 20_000, &[1.0], 5), Epsilon::new(0.5).unwrap());
    let [coreset, overlap] = both(&graph);
    let (kept, proof) = coreset.draw_as_published(epsilon, Seed::default()).unwrap();
    assert_eq!((cut_error(&graph, &kept), proof), (0.0, Some(Proof::new(0.5, 0.0))));
    let (kept, proof) = overlap.draw_as_published(epsilon, Seed::default()).unwrap();
    assert!(proof.is_none() && kept.len() < 2000 && cut_error(&graph, &kept) <= 0.5);
}

#[test]
fn inputs_without_energy_give_nothing() {
    let epsilon = Epsilon::new(0.5).unwrap();
    let loops = random_graph(1, 3, &[1.0], 0);
    for graph in [Hypergraph::directed(0), loops, random_graph(4, 9, &[0.0], 0)] {
        for sampler in both(&graph) {
            assert!(sampler.draw(1.0, Seed::default()).unwrap().is_empty());
            assert!(sampler.draw_as_published(epsilon, Seed::default()).unwrap().0.is_empty());
        }
    }
}

#[test]
fn undirected_input_is_refused_and_a_draw_can_be_cancelled() {
    let graph = Hypergraph::from_edges([[0, 1]]).unwrap();
    let coreset = CoresetSampler::new(&graph, &Silent).unwrap_err();
    for error in [coreset, OverlapSampler::new(&graph).unwrap_err()] {
        assert!(error.to_string().contains("undirected"));
    }
    let (graph, stop) = (all_hyperarcs(4), |_: Progress<'_>| ControlFlow::Break(()));
    let sampler = CoresetSampler::new(&graph, &stop).unwrap();
    assert_eq!(sampler.draw(1.0, Seed::default()), Err(Error::Cancelled));
}
