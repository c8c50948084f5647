//! Communities and their modularity.

use hypergraph_core::connectivity::{DisjointSets, Partition};
use hypergraph_core::generate::{Family, Generator};
use hypergraph_core::{Hypergraph, Seed, Silent, Vertex};
use hypergraph_learning::{communities, modularity};
use nalgebra::DMatrix;

use crate::{SIZE, assert_near, random};

/// Newman's matrix of the formed cliques, whose sum over the pairs within parts is the modularity.
fn modularity_matrix(graph: &Hypergraph, resolution: f64) -> DMatrix<f64> {
    let mut pairs = DMatrix::<f64>::zeros(graph.vertex_count(), graph.vertex_count());
    for edge in graph.edges().filter(|edge| edge.can_have_energy()) {
        let pins = std::collections::BTreeSet::from_iter(edge.pins().iter().map(|&v| v as usize));
        for (&u, &v) in pins.iter().flat_map(|u| pins.iter().map(move |v| (u, v))) {
            pairs[(u, v)] += f64::from(u != v) * edge.weight() / (pins.len() - 1) as f64;
        }
    }
    pairs /= pairs.sum();
    &pairs - pairs.column_sum() * pairs.row_sum() * resolution
}

fn within(matrix: &DMatrix<f64>, labels: &[Vertex]) -> f64 {
    let pairs = (0..labels.len()).flat_map(|u| (0..labels.len()).map(move |v| (u, v)));
    pairs.filter(|&(u, v)| labels[u] == labels[v]).map(|pair| matrix[pair]).sum()
}

/// The highest modularity of any partition that begins with these `labels`.
fn highest(matrix: &DMatrix<f64>, labels: &[Vertex]) -> f64 {
    if labels.len() == SIZE as usize {
        return within(matrix, labels);
    }
    let fresh = labels.iter().max().map_or(0, |last| last + 1);
    (0..=fresh).map(|next| highest(matrix, &[labels, &[next]].concat())).fold(f64::MIN, f64::max)
}

#[test]
fn modularity_is_that_of_the_cliques_and_mostly_the_highest() {
    let mut optimal = 0;
    for seed in 0..60 {
        let (graph, resolution) =
            (random(seed, 6 + seed % 9, 1.0), [0.5, 1.0, 2.0][seed as usize % 3]);
        let matrix = modularity_matrix(&graph, resolution);
        let found = communities(&graph, resolution, Seed::new(seed), &Silent).unwrap();
        let (ours, best) = (modularity(&graph, &found, resolution).unwrap(), highest(&matrix, &[]));
        assert!(
            (ours - within(&matrix, found.labels())).abs() < 1e-12 && ours > best - 0.03,
            "seed {seed}"
        );
        optimal += usize::from(ours > best - 1e-12);
    }
    assert!(optimal >= 58, "{optimal}");
}

#[test]
fn communities_are_connected_and_a_higher_resolution_gives_more() {
    let graph =
        Generator::new(Family::Uniform).vertices(3000).edges(1500).rank(9).generate().unwrap();
    let counts = [0.0, 1.0, 10.0].map(|resolution| {
        let found = communities(&graph, resolution, Seed::new(1), &Silent).unwrap();
        let mut sets = DisjointSets::new(3000);
        for (&u, edge) in graph.edges().flat_map(|edge| edge.pins().iter().map(move |u| (u, edge)))
        {
            let fellows = edge
                .pins()
                .iter()
                .filter(|&&v| found.labels()[v as usize] == found.labels()[u as usize]);
            sets.join_all(&Vec::from_iter(fellows.copied()));
        }
        assert_eq!(sets.partition(), found);
        found.count()
    });
    assert_eq!(counts[0], hypergraph_core::connectivity::components(&graph).count());
    assert!(counts[0] < counts[1] && counts[1] < counts[2], "{counts:?}");
}

#[test]
fn planted_communities_are_found_without_their_number() {
    for (clusters, edges) in [(3, 20_000), (12, 4000)] {
        let generator =
            Generator::new(Family::Planted).vertices(600).edges(edges).rank(6).clusters(clusters);
        let found = communities(&generator.generate().unwrap(), 1.0, Seed::new(0), &Silent);
        assert_eq!(found.unwrap(), generator.labels().unwrap());
    }
}

#[test]
fn huge_edges_stay_whole() {
    let graph =
        Hypergraph::from_edges([Vec::from_iter(0..3000), Vec::from_iter(2999..6000)]).unwrap();
    let found = communities(&graph, 1.0, Seed::new(0), &Silent).unwrap();
    assert_eq!(found.count(), 2);
    assert_near(modularity(&graph, &found, 1.0).unwrap(), 0.5, 1e-3);
}

#[test]
fn no_edge_gives_singletons_and_bad_arguments_are_refused() {
    for count in [0, 3] {
        let empty = Hypergraph::undirected(count);
        let found = communities(&empty, 1.0, Seed::new(0), &Silent).unwrap();
        assert_eq!((found.count(), modularity(&empty, &found, 1.0).unwrap()), (count, 0.0));
    }
    let graph = random(0, 9, 1.0);
    for resolution in [-1.0, f64::NAN, f64::INFINITY] {
        assert!(communities(&graph, resolution, Seed::new(0), &Silent).is_err());
    }
    assert!(modularity(&graph, &Partition::from_labels([0]), 1.0).is_err());
}
