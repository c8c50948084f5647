use std::collections::{BTreeMap, BTreeSet};
use std::ops::ControlFlow;

use hypergraph_coarsening::{Coarsener, Contraction};
use hypergraph_core::{Error, Hypergraph, Kind, Progress, Seed, Vertex};
use rand::RngExt;

use crate::{members, random, random_weights};

const KINDS: [Kind; 2] = [Kind::Undirected, Kind::Directed];

/// From the definition, pair by pair.
fn energy(graph: &Hypergraph, values: &[f64]) -> f64 {
    let of_edge = |edge: hypergraph_core::Edge<'_>| {
        let pairs = edge.tail().iter().flat_map(|&u| edge.head().iter().map(move |&v| (u, v)));
        let gap = pairs.map(|(u, v)| values[u as usize] - values[v as usize]).fold(0.0, f64::max);
        edge.weight() * gap * gap
    };
    graph.edges().map(of_edge).sum()
}

/// The weight of the edges that touch 2, 3, ... parts, from which `km1`, the cut and `soed` follow.
fn spread(graph: &Hypergraph, parts: &[u8]) -> BTreeMap<usize, f64> {
    let mut weights = BTreeMap::new();
    for edge in graph.edges().filter(|edge| edge.weight() > 0.0) {
        let touched = BTreeSet::from_iter(edge.pins().iter().map(|&v| parts[v as usize])).len();
        *weights.entry(touched).or_default() += edge.weight();
    }
    weights.split_off(&2)
}

fn assert_exact(graph: &Hypergraph, weights: &[f64], coarse: &Contraction, seed: u64) {
    let (small, mut rng) = (coarse.graph(), Seed::new(seed).rng());
    let count = small.vertex_count();
    let cuts = (0..1_u32 << count.min(10))
        .map(|set| Vec::from_iter((0..count).map(|v| f64::from(set >> (v % 10) & 1))));
    let vectors = Vec::from_iter(
        (0..20).map(|_| Vec::from_iter((0..count).map(|_| f64::from(rng.random_range(-9..9))))),
    );
    for values in cuts.chain(vectors) {
        assert_eq!(
            energy(small, &values),
            energy(graph, &coarse.lift(&values).unwrap()),
            "seed {seed}"
        );
    }
    let parts = Vec::from_iter((0..count).map(|_| rng.random_range(0..4)));
    assert_eq!(spread(small, &parts), spread(graph, &coarse.lift(&parts).unwrap()), "seed {seed}");

    let distinct = BTreeSet::from_iter(small.edges().map(|edge| (edge.tail(), edge.head())));
    assert_eq!((small.kind(), distinct.len()), (graph.kind(), small.edge_count()));
    let sum = |cluster: &Vec<Vertex>| cluster.iter().map(|&v| weights[v as usize]).sum::<f64>();
    assert_eq!(coarse.vertex_weights(), Vec::from_iter(members(coarse).iter().map(sum)));
}

#[test]
fn every_cut_energy_and_partition_has_the_value_of_its_lift() {
    for (kind, seed) in KINDS.into_iter().flat_map(|kind| (0..60).map(move |seed| (kind, seed))) {
        let (vertices, target) = (10 + seed as usize, 1 + seed as usize % 10);
        let graph = random(kind, vertices, vertices * (1 + seed as usize % 4) / 2, seed);
        let weights = random_weights(vertices, seed);
        let coarse =
            Coarsener::new(target).vertex_weights(&weights).seed(seed).coarsen(&graph).unwrap();
        assert_eq!(coarse.graph().vertex_count(), target);
        assert_exact(&graph, &weights, &coarse, seed);
    }
}

#[test]
fn a_hierarchy_is_exact_at_each_step_and_ends_in_the_same_clusters() {
    for (kind, seed) in KINDS.into_iter().flat_map(|kind| (0..4).map(move |seed| (kind, seed))) {
        let (graph, weights) = (random(kind, 300, 500, seed), random_weights(300, seed));
        let coarsener = Coarsener::new(20).vertex_weights(&weights).seed(seed);
        let (steps, whole) =
            (coarsener.hierarchy(&graph).unwrap(), coarsener.coarsen(&graph).unwrap());
        assert!(steps.len() > 3);
        let (mut finer, mut map) = ((&graph, &weights[..]), Vec::from_iter(0..300));
        for step in &steps {
            assert!(step.graph().vertex_count() < finer.0.vertex_count());
            assert_exact(finer.0, finer.1, step, seed);
            map.iter_mut().for_each(|vertex| *vertex = step.map()[*vertex as usize]);
            finer = (step.graph(), step.vertex_weights());
        }
        assert_eq!((&map[..], finer), (whole.map(), (whole.graph(), whole.vertex_weights())));
    }
    let path = Hypergraph::from_edges([[0, 1], [1, 2]]).unwrap();
    assert_eq!(Coarsener::twins().hierarchy(&path).unwrap()[0].graph(), &path);
}

#[test]
fn the_result_is_the_same_at_any_thread_count() {
    for kind in KINDS {
        let whole = random(kind, 20_000, 30_000, 5);
        // Weights whose sums depend on their order.
        let thirds =
            whole.weights().iter().enumerate().map(|(e, w)| (e, w / 3.0 + 1e-7 * e as f64));
        let graph = whole.select(&hypergraph_core::Selection::new(thirds).unwrap()).unwrap();
        let on = |threads, seed: u64| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            pool.install(|| Coarsener::new(500).seed(seed).coarsen(&graph).unwrap())
        };
        let first = on(1, 0);
        assert!(first == on(2, 0) && first == on(7, 0));
        assert!(first != on(2, 1));
    }
}

#[test]
fn sums_above_the_limit_are_refused_only_if_they_are_in_the_result() {
    let mut graph = Hypergraph::undirected(6);
    for v in 0..6 {
        (0..v).for_each(|u| drop(graph.add_edge(&[u, v], 1e100)));
    }
    assert_eq!(Coarsener::new(1).coarsen(&graph).unwrap().graph().edge_count(), 0);
    let refusal = Coarsener::new(2).coarsen(&graph).unwrap_err().to_string();
    assert!(refusal.contains("divide all weights"), "{refusal}");
}

#[test]
fn the_observer_can_cancel_every_stage() {
    let graph = random(Kind::Undirected, 300, 500, 0);
    for stage in ["twins", "communities", "smoothing", "merging vertices", "improving"] {
        let stop = |progress: Progress<'_>| match progress.stage.contains(stage) {
            true => ControlFlow::Break(()),
            false => ControlFlow::Continue(()),
        };
        assert_eq!(Coarsener::new(20).observer(&stop).coarsen(&graph), Err(Error::Cancelled));
    }
}
