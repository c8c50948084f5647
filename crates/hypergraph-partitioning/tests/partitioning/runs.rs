//! Seeds, threads, effort, progress and odd input.

use std::ops::ControlFlow;
use std::sync::Mutex;

use hypergraph_core::{Error, Hypergraph, Progress};
use hypergraph_partitioning::Partitioner;

use crate::{is_balanced, random};

#[test]
fn the_seed_decides_and_the_threads_do_not() {
    for graph in [random(6000, 12_000, 0), random(300, 20_000, 1)] {
        let run = |threads, seed| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            pool.install(|| Partitioner::new(7).effort(2).seed(seed).partition(&graph).unwrap())
        };
        let first = run(1, 0);
        assert!(first == run(2, 0) && first == run(5, 0) && first != run(2, 1));
    }
}

#[test]
fn more_effort_costs_less() {
    let graph = random(1500, 2000, 2);
    let km1 = |effort| Partitioner::new(8).effort(effort).partition(&graph).unwrap().score().km1();
    let costs = [5, 1, 0].map(km1);
    assert!(costs[0] < costs[1] && costs[1] < costs[2], "{costs:?}");
}

#[test]
fn progress_rises_and_the_observer_can_cancel_at_any_time() {
    let (graph, seen) = (random(1000, 2000, 3), Mutex::new(Vec::new()));
    let watch = |progress: Progress<'_>| {
        seen.lock().unwrap().push((progress.done, progress.total));
        ControlFlow::Continue(())
    };
    let partitioner = Partitioner::new(4).effort(2);
    partitioner.observer(&watch).partition(&graph).unwrap();
    let seen = seen.into_inner().unwrap();
    let (last, total) = seen[seen.len() - 1];
    assert!(seen.is_sorted() && seen[0].0 == 0 && 10 * last >= 9 * total && last <= total);
    for stop in [0, total / 2, last] {
        let cancel = |progress: Progress<'_>| {
            if progress.done >= stop { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        assert_eq!(partitioner.observer(&cancel).partition(&graph), Err(Error::Cancelled));
    }
}

#[test]
fn arcs_count_as_the_sets_of_their_vertices() {
    let (sets, mut arcs) = (random(200, 500, 4), Hypergraph::directed(200));
    for edge in sets.edges() {
        // The first vertex is on both sides, and an arc of one vertex has no energy.
        arcs.add_arc(&edge.pins()[..1], edge.pins(), edge.weight()).unwrap();
    }
    assert_eq!(Partitioner::new(4).partition(&arcs), Partitioner::new(4).partition(&sets));
}

#[test]
fn the_scale_of_the_weights_does_not_matter() {
    let path = |scale: f64| {
        let mut graph = Hypergraph::undirected(300);
        for vertex in 1..300 {
            let weight = if vertex == 148 { 0.999 } else { 1.0 };
            graph.add_edge(&[vertex - 1, vertex], scale * weight).unwrap();
        }
        graph
    };
    for scale in [1e-310, 1e-200, 1.0, 1e6, 1e100] {
        let found = Partitioner::new(2).partition(&path(scale)).unwrap();
        assert_eq!(found.score().km1(), scale * 0.999, "{scale}");
    }
}

#[test]
fn input_without_structure_is_balanced() {
    let with = |edges: Vec<Vec<u32>>, weight: f64| {
        let mut graph = Hypergraph::undirected(3000);
        edges.iter().for_each(|pins| _ = graph.add_edge(pins, weight).unwrap());
        graph
    };
    for (graph, km1) in [
        (with(Vec::new(), 1.0), 0.0),
        (with(vec![vec![], vec![5]], 1.0), 0.0),
        (with(vec![Vec::from_iter(0..3000); 60], 0.0), 0.0),
        (with(vec![Vec::from_iter(0..3000); 60], 1.0), 240.0),
        (with((1..3000).map(|leaf| vec![0, leaf]).collect(), 1.0), 3000.0 - 618.0),
        (with((0..1500).map(|pair| vec![pair, 1500 + pair]).collect(), 1.0), 0.0),
    ] {
        let found = Partitioner::new(5).partition(&graph).unwrap();
        assert!(is_balanced(found.labels(), &[1.0; 3000], 5, 0.03));
        assert_eq!(found.score().km1(), km1);
    }
}
