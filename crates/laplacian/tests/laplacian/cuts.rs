use hypergraph_core::generate::{Family, Generator};
use hypergraph_core::{Hypergraph, Seed};
use laplacian::clusters::ClusterTree;
use laplacian::{Sweep, cut};

use crate::batch::{KINDS, ragged};
use crate::{noise, weighted, wild_path};

#[test]
fn a_sweep_gives_the_cut_of_every_threshold_set() {
    let graphs = KINDS.map(|kind| ragged(kind, 30, 50));
    for graph in graphs.into_iter().chain([wild_path(30, 1).0]) {
        let values: Vec<f64> = noise(30, 4).iter().map(|x| (x * 5.0).round()).collect();
        let sweep = Sweep::new(&values).unwrap();
        assert!(sweep.order().is_sorted_by_key(|&v| -values[v as usize]));
        let cuts = sweep.cuts(&graph).unwrap();
        assert_eq!(cuts.len(), 31);
        for (count, found) in cuts.into_iter().enumerate() {
            let exact = cut(&graph, &sweep.set(count)).unwrap();
            assert!((found - exact).abs() <= 1e-10 * exact, "{found} is not {exact}");
        }
    }
    assert!(Sweep::new(&[f64::NAN]).is_err());
    assert!(Sweep::new(&[]).unwrap().cuts(&Hypergraph::undirected(1)).is_err());
}

#[test]
fn a_light_cut_survives_the_heavy_ones_before_it() {
    let mut path = Hypergraph::undirected(3);
    path.add_edge(&[0, 1], 1e9).unwrap();
    path.add_edge(&[1, 2], 1e-9).unwrap();
    assert_eq!(Sweep::new(&[2.0, 1.0, 0.0]).unwrap().cuts(&path).unwrap(), [0.0, 1e9, 1e-9, 0.0]);
}

#[test]
fn the_tree_gives_both_cuts_of_every_node() {
    let tree = ClusterTree::new(&weighted(Family::Planted, 60, 200, 2.0, 1), Seed::default());
    assert!(tree.node_count() > 62);
    for graph in KINDS.map(|kind| ragged(kind, 60, 200)) {
        for (node, found) in tree.cuts(&graph).unwrap().into_iter().enumerate() {
            let inside = tree.members(node);
            let outside: Vec<bool> = inside.iter().map(|inside| !inside).collect();
            assert_eq!(found.leaving(), cut(&graph, &inside).unwrap());
            assert_eq!(found.entering(), cut(&graph, &outside).unwrap());
        }
    }
    assert!(tree.cuts(&Hypergraph::undirected(1)).is_err());
}

#[test]
fn the_tree_finds_the_clusters_of_a_ring() {
    let graph = Generator::new(Family::Ring).vertices(80).clusters(4).generate().unwrap();
    let tree = ClusterTree::new(&graph, Seed::default());
    for cluster in 0..4 {
        let planted: Vec<bool> = (0..80).map(|v| v / 20 == cluster).collect();
        assert!((0..tree.node_count()).any(|node| tree.members(node) == planted));
    }
}
