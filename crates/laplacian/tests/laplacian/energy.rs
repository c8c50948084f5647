use hypergraph_core::Hypergraph;
use hypergraph_core::generate::Family;
use laplacian::{clique_laplacian, energy, star_laplacian, subgradient};

use crate::{dense, noise, weighted};

#[test]
fn the_subgradient_matches_finite_differences() {
    for family in [Family::Planted, Family::Directed] {
        let (graph, values) = (weighted(family, 20, 60, 1.0, 1), noise(20, 2));
        for (v, slope) in subgradient(&graph, &values).unwrap().into_iter().enumerate() {
            let [above, below] = [1e-6, -1e-6].map(|step| {
                let mut moved = values.clone();
                moved[v] += step;
                energy(&graph, &moved).unwrap()
            });
            assert!(((above - below) / 2e-6 - slope).abs() < 1e-5);
        }
        assert!(energy(&graph, &[0.0]).is_err() && subgradient(&graph, &[f64::NAN; 20]).is_err());
    }
}

#[test]
fn eliminating_the_hubs_of_the_star_gives_the_clique() {
    for family in [Family::Planted, Family::Directed] {
        let graph = weighted(family, 20, 30, 1.0, 3);
        let mut star = dense(&star_laplacian(&graph).unwrap());
        for hub in 20..50 {
            star -= star.column(hub) * star.row(hub) / star[(hub, hub)];
        }
        let clique = dense(&clique_laplacian(&graph).unwrap());
        assert!((star.view((0, 0), (20, 20)) - &clique).amax() < 1e-12);
        assert!(
            graph.degrees().iter().enumerate().all(|(v, d)| (clique[(v, v)] - d).abs() < 1e-12)
        );
    }
}

#[test]
fn a_huge_edge_has_a_star_but_no_clique() {
    let graph = Hypergraph::from_edges([(0..10_000).collect::<Vec<_>>()]).unwrap();
    assert!(clique_laplacian(&graph).unwrap_err().to_string().contains("star"));
    assert_eq!(star_laplacian(&graph).unwrap().nnz(), 30_001);
    assert_eq!(clique_laplacian(&Hypergraph::undirected(0)).unwrap().nnz(), 0);
}
