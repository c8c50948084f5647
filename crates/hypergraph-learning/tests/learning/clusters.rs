//! A given number of clusters.

use hypergraph_core::connectivity::Partition;
use hypergraph_core::generate::{Family, Generator};
use hypergraph_core::{Hypergraph, Seed, Silent, Vertex};
use hypergraph_learning::{Clusterer, Clustering, cluster, normalised_cut};
use laplacian::cut;
use rand::RngExt;

use crate::{SIZE, assert_near, random, volume};

#[test]
fn planted_clusters_are_found_in_both_kinds() {
    for seed in 0..4 {
        let generator = Generator::new(Family::Planted).vertices(200).edges(3000).rank(4);
        let generator = generator.clusters(2 + 2 * seed as usize).seed(seed);
        let (graph, truth) = (generator.generate().unwrap(), generator.labels().unwrap());
        let mut arcs = Hypergraph::directed(200);
        for (index, edge) in graph.edges().enumerate() {
            let (low, high) = edge.pins().split_at(edge.pins().len() / 2);
            let (tail, head) = if index % 2 == 0 { (low, high) } else { (high, low) };
            arcs.add_arc(tail, head, 1.0).unwrap();
        }
        for graph in [graph, arcs] {
            let found = cluster(&graph, truth.count(), Seed::new(seed), &Silent).unwrap();
            assert!(found.converged());
            assert_eq!(found.parts(), &truth);
        }
    }
}

#[test]
fn every_number_of_clusters_is_met_and_scored() {
    for seed in 0..60 {
        let graph = random(seed, seed / 3, [0.5, 3.0, 9.0][seed as usize % 3]);
        for count in 1..=SIZE {
            let found = cluster(&graph, count as usize, Seed::new(seed), &Silent).unwrap();
            assert_eq!(found.parts().count(), count as usize);
            let term = |part| {
                let set: Vec<_> = found.parts().labels().iter().map(|&l| l == part).collect();
                cut(&graph, &set).unwrap() / volume(&graph, &set, true).max(f64::MIN_POSITIVE)
            };
            assert_near(found.normalised_cut(), (0..count).map(term).sum(), 1e-12);
        }
    }
}

#[test]
fn no_single_move_improves_a_clustering() {
    for seed in 0..60 {
        let graph = random(seed, 30, 0.5);
        let found = cluster(&graph, 3, Seed::new(seed), &Silent).unwrap();
        for (vertex, part) in (0..SIZE as usize).flat_map(|v| [(v, 0), (v, 1), (v, 2)]) {
            let mut labels = found.parts().labels().to_vec();
            labels[vertex] = part;
            let moved = Partition::from_labels(labels);
            let score = normalised_cut(&graph, &moved).unwrap();
            assert!(moved.count() < 3 || score >= found.normalised_cut() - 1e-8, "seed {seed}");
        }
    }
}

#[test]
fn components_stay_whole_and_isolated_vertices_take_no_cluster() {
    let graph = Hypergraph::from_edges([vec![1, 2, 3], vec![4, 5], vec![6]]).unwrap();
    let found = cluster(&graph, 2, Seed::new(0), &Silent).unwrap();
    assert_eq!(found.parts().labels(), [0, 0, 0, 0, 1, 1, 0]);
    assert_eq!((found.isolated(), found.normalised_cut()), (2, 0.0));
    let refusal = cluster(&graph, 8, Seed::new(0), &Silent).unwrap_err().to_string();
    assert!(refusal.contains("clusters 8") && refusal.contains("vertices, 7"), "{refusal}");
}

fn sizes(found: &Clustering) -> Vec<usize> {
    found.parts().sums(std::iter::repeat(1))
}

#[test]
fn every_least_size_that_can_be_met_is() {
    for seed in 0..90 {
        let graph = random(seed, seed / 6, [0.5, 3.0, 30.0][seed as usize % 3]);
        for count in 1..=4 {
            let most = SIZE as usize / count;
            let with =
                |least| Clusterer::new(count).min_size(least).seed(seed).cluster(&graph, &Silent);
            for least in 0..=most {
                let sizes = sizes(&with(least).unwrap());
                assert!(
                    sizes.len() == count && sizes.iter().all(|&size| size >= least),
                    "seed {seed}"
                );
            }
            assert!(with(most + 1).unwrap_err().to_string().ends_with(&format!("at most {most}")));
        }
    }
}

/// Three sparse groups of 500, then a leaf on most of their vertices, 20 dangling chains and 100 stray pairs.
fn untidy(seed: u64) -> Hypergraph {
    let mut rng = Seed::new(seed).rng();
    let mut edges = Vec::new();
    for vertex in 0..1500 {
        for reach in [500, 500, if vertex % 4 == 0 { 1500 } else { 500 }] {
            edges.push([vertex, vertex / reach * reach + rng.random_range(0..reach)]);
        }
    }
    edges.extend((1500..2500).map(|leaf| [leaf, rng.random_range(0..1500)]));
    edges.extend(
        (2500..2900).map(|v| [v, if v % 20 == 0 { rng.random_range(0..1500) } else { v - 1 }]),
    );
    edges.extend((2900..3100).step_by(2).map(|v| [v, v + 1]));
    Hypergraph::from_edges(edges).unwrap()
}

/// How many of the 1500 lie in the cluster that has most of their group, if those clusters differ.
fn agreeing(labels: &[Vertex]) -> usize {
    let most = |group: &[Vertex]| {
        (0..3).map(|c| (group.iter().filter(|&&l| l == c).count(), c)).max().unwrap()
    };
    let [a, b, c] = [0, 500, 1000].map(|first| most(&labels[first..][..500]));
    if a.1 != b.1 && b.1 != c.1 && a.1 != c.1 { a.0 + b.0 + c.0 } else { 0 }
}

#[test]
fn strays_and_dangling_pieces_take_no_cluster_unless_the_least_size_is_zero() {
    for seed in 0..3 {
        let graph = untidy(seed);
        let found = cluster(&graph, 3, Seed::new(seed), &Silent).unwrap();
        assert!(agreeing(found.parts().labels()) > 1400, "{}", agreeing(found.parts().labels()));
        assert_eq!((found.min_size(), found.strays(), found.isolated()), (104, 200, 0));

        let plain = |count| Clusterer::new(count).min_size(0).cluster(&graph, &Silent).unwrap();
        assert_eq!((plain(3).normalised_cut(), sizes(&plain(3))), (0.0, vec![2900, 100, 100]));
        let sizes = sizes(&plain(103));
        assert!(sizes.iter().any(|size| (10..100).contains(size)), "{sizes:?}");
    }
}

#[test]
fn the_thread_count_and_the_unit_of_weight_do_not_matter() {
    let graph = untidy(3);
    let on = |threads, graph: &Hypergraph| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| cluster(graph, 11, Seed::new(0), &Silent).unwrap())
    };
    assert_eq!(on(1, &graph), on(3, &graph));
    for unit in [2f64.powi(-200), 2f64.powi(200)] {
        let mut scaled = Hypergraph::undirected(graph.vertex_count());
        graph.edges().for_each(|edge| drop(scaled.add_edge(edge.pins(), unit)));
        assert_eq!(on(1, &scaled), on(1, &graph));
    }
}

#[test]
fn hundreds_of_planted_clusters_are_found() {
    let generator =
        Generator::new(Family::Planted).vertices(6000).edges(40_000).rank(3).clusters(300);
    let (graph, truth) = (generator.generate().unwrap(), generator.labels().unwrap());
    assert_eq!(cluster(&graph, 300, Seed::new(0), &Silent).unwrap().parts(), &truth);
}

#[test]
fn a_long_path_is_cut_once_for_each_cluster() {
    let path = Hypergraph::from_edges((1..20_000).map(|v| [v - 1, v])).unwrap();
    for count in [2, 5] {
        let found = cluster(&path, count, Seed::new(0), &Silent).unwrap();
        assert!(found.converged() && found.parts().labels().is_sorted());
        // The two ends have one cut edge each, so the best ones are shorter by the root of 2.
        let best = (2.0 + (count - 2) as f64 * 2f64.sqrt()).powi(2) / 40_000.0;
        assert_near(found.normalised_cut(), best, 0.01);
    }
}
