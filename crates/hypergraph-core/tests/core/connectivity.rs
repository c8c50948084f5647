use hypergraph_core::connectivity::{
    Partition, components, lost_paths, reachable, strong_components,
};
use hypergraph_core::{CutFunction, Hypergraph, Vertex};

use crate::{all_sets, awkward};

/// Who reaches whom, by Warshall's algorithm.
fn closure(graph: &Hypergraph, both_ways: bool) -> Vec<Vec<bool>> {
    let n = graph.vertex_count();
    let mut reach: Vec<Vec<bool>> = (0..n).map(|u| (0..n).map(|v| u == v).collect()).collect();
    for edge in graph.edges().filter(|edge| edge.weight() > 0.0) {
        for (&u, &v) in edge.tail().iter().flat_map(|u| edge.head().iter().map(move |v| (u, v))) {
            reach[u as usize][v as usize] = true;
            reach[v as usize][u as usize] |= both_ways;
        }
    }
    for middle in 0..n {
        let onward = reach[middle].clone();
        for row in reach.iter_mut().filter(|row| row[middle]) {
            row.iter_mut().zip(&onward).for_each(|(to, &more)| *to |= more);
        }
    }
    reach
}

fn classes(reach: &[Vec<bool>]) -> Partition {
    let first = |u: usize| (0..=u).find(|&v| reach[u][v] && reach[v][u]).unwrap() as Vertex;
    Partition::from_labels((0..reach.len()).map(first))
}

fn check_lost_paths(graph: &Hypergraph, other: &Hypergraph) -> usize {
    let reach = closure(other, false);
    let fails = |edge: usize, u: Vertex| {
        graph.edge(edge).head().iter().any(|&v| !reach[u as usize][v as usize])
    };
    let expected = (0..graph.edge_count())
        .filter(|&e| graph.weights()[e] > 0.0 && graph.edge(e).tail().iter().any(|&u| fails(e, u)));
    let lost = lost_paths(graph, other).unwrap();
    assert!(lost.iter().map(|path| path.edge).eq(expected));
    for path in &lost {
        assert!(graph.edge(path.edge).tail().contains(&path.source));
        assert!(fails(path.edge, path.source));
    }
    lost.len()
}

#[test]
fn components_and_reach_match_the_closure() {
    for seed in 0..600 {
        let vertices = 1 + seed as usize % 23;
        let graph = awkward(seed, vertices, seed as usize % 31);
        let reach = closure(&graph, false);
        assert_eq!(components(&graph), classes(&closure(&graph, true)));
        assert_eq!(strong_components(&graph), classes(&reach));
        for (source, expected) in (0..).zip(&reach) {
            assert_eq!(&reachable(&graph, source).unwrap(), expected);
        }
        assert!(reachable(&graph, vertices as Vertex).is_err());
    }
}

#[test]
fn paths_are_lost_exactly_when_a_cut_becomes_zero() {
    for seed in 0..800 {
        let (graph, other) = (awkward(seed / 2, 6, 4), awkward(seed, 6, 5 + seed as usize % 13));
        let vanishes = |set: Vec<bool>| graph.cut(&set) != Ok(0.0) && other.cut(&set) == Ok(0.0);
        assert_eq!(check_lost_paths(&graph, &other) > 0, all_sets(6).any(vanishes));
    }
    assert!(lost_paths(&Hypergraph::directed(2), &Hypergraph::directed(3)).is_err());
}

#[test]
fn lost_paths_span_several_batches_of_components() {
    for seed in [1, 3, 5] {
        let (graph, other) = (awkward(seed, 900, 3000), awkward(seed, 900, 550));
        let strong = strong_components(&other);
        assert!(strong.count() > 512);
        assert_eq!(strong, classes(&closure(&other, false)));
        assert!((1..3000).contains(&check_lost_paths(&graph, &other)));
        assert_eq!(check_lost_paths(&other, &other), 0);
    }
}

#[test]
fn a_long_path_needs_no_deep_recursion() {
    let mut graph = Hypergraph::directed(200_000);
    for v in 0..200_000 {
        graph.add_arc(&[v], &[(v + 1) % 200_000], 1.0).unwrap();
    }
    assert_eq!(strong_components(&graph).count(), 1);
}
