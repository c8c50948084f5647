//! Strengths against their definitions.

use hypergraph_core::{CutFunction, Error, Hypergraph, Seed, Vertex};
use rand::RngExt;
use submodular_hypergraphs::strength::{BalancedCliques, estimate_strengths, pair_strengths};

/// Low vertices are favoured, so that strengths differ. Weights span up to `decades` powers of ten.
fn skewed(vertices: u32, edges: usize, rank: usize, decades: i32, seed: u64) -> Hypergraph {
    let mut rng = Seed::new(seed).rng();
    let mut graph = Hypergraph::undirected(vertices as usize);
    for _ in 0..edges {
        let reach = rng.random_range(2..=vertices);
        let size = rng.random_range(2..=rank);
        let pins: Vec<Vertex> = (0..size).map(|_| rng.random_range(0..reach)).collect();
        graph.add_edge(&pins, 10_f64.powi(rng.random_range(0..=decades))).unwrap();
    }
    graph
}

fn is_close(a: f64, b: f64) -> bool {
    (a - b).abs() <= 1e-9 * a.max(b)
}

#[test]
fn pair_strengths_are_the_best_minimum_cuts_of_induced_subgraphs() {
    for seed in 0..60 {
        let graph = skewed(7, 4 + seed as usize / 2, 2, [0, 1, 30][seed as usize % 3], seed);
        let cut = |set: u32, side: u32| -> f64 {
            let held =
                |pins: &[Vertex], set: u32| pins.iter().filter(|&v| set >> v & 1 == 1).count();
            let edges = graph.edges().filter(|e| held(e.pins(), set) == 2);
            edges.filter(|e| held(e.pins(), side) == 1).map(|e| e.weight()).sum()
        };
        let minimum_cut = |set: u32| {
            let sides = (1..set).filter(|side| side & !set == 0);
            sides.map(|side| cut(set, side)).fold(f64::INFINITY, f64::min)
        };
        let minimum_cuts: Vec<f64> = (0..128).map(minimum_cut).collect();
        let strengths = pair_strengths(&graph).unwrap();
        for (u, v) in (0..7).flat_map(|u| (0..u).map(move |v| (u, v))) {
            let sets = (0..128).filter(|set| set >> u & set >> v & 1 == 1);
            let expected = sets.map(|set: usize| minimum_cuts[set]).fold(0.0, f64::max);
            assert!(is_close(strengths.between(u, v).unwrap(), expected), "seed {seed}");
        }
        assert_eq!((strengths.between(3, 3), strengths.between(0, 7)), (None, None));
    }
}

#[test]
fn balanced_cliques_meet_both_conditions_of_the_theorem() {
    for seed in 0..90 {
        let (vertices, index) = (4 + seed as u32 % 23, seed as usize);
        let graph = skewed(vertices, 5 + 3 * index, 3 + index % 7, [0, 2, 8, 60][index % 4], seed);
        let cliques = BalancedCliques::new(&graph).unwrap();
        let mut expansion = Hypergraph::undirected(graph.vertex_count());
        for (u, v, weight) in (0..graph.edge_count()).flat_map(|edge| cliques.pairs(edge)) {
            expansion.add_edge(&[u, v], weight).unwrap();
        }
        let strengths = pair_strengths(&expansion).unwrap();
        let mut total = 0.0;
        for (index, edge) in graph.edges().enumerate().filter(|(_, e)| e.can_have_energy()) {
            assert!(is_close(cliques.pairs(index).map(|pair| pair.2).sum(), edge.weight()));
            let pairs =
                || cliques.pairs(index).map(|(u, v, w)| (strengths.between(u, v).unwrap(), w));
            let weakest = pairs().map(|pair| pair.0).fold(f64::INFINITY, f64::min);
            assert!(is_close(weakest, cliques.strengths()[index]));
            assert!(pairs().all(|(strength, w)| w == 0.0 || strength <= 2.000_000_001 * weakest));
            total += edge.weight() / weakest;
        }
        assert!(total <= 2.0 * f64::from(vertices - 1), "seed {seed}");
    }
}

#[test]
fn no_cut_that_splits_an_edge_is_lighter_than_its_strength() {
    for seed in 0..120 {
        let graph = skewed(9, 3 + seed as usize / 2, 5, [0, 1, 40][seed as usize % 3], seed);
        let exact = BalancedCliques::new(&graph).unwrap();
        let estimates = estimate_strengths(&graph, Seed::new(seed)).unwrap();
        for set in 0..256 {
            let inside: Vec<bool> = (0..9).map(|v| set >> v & 1 == 1).collect();
            let cut = graph.cut(&inside).unwrap() * (1.0 + 1e-9);
            for (index, edge) in graph.edges().enumerate().filter(|(_, e)| e.is_cut(&inside)) {
                assert!(exact.strengths()[index] <= cut, "seed {seed}");
                assert!((edge.weight()..=cut).contains(&estimates[index]), "seed {seed}");
            }
        }
    }
}

#[test]
fn the_estimate_sees_a_bridge_at_any_scale() {
    for (left, right, bridge) in [(1.0, 1.0, 1.0), (1e90, 1e-90, 1e-200), (1e-9, 1e9, 1e50)] {
        let mut rng = Seed::new(1).rng();
        let mut graph = Hypergraph::undirected(200);
        for (vertices, weight) in [(0..100, left), (100..200, right)] {
            for _ in 0..5000 {
                let pins = [(); 3].map(|()| rng.random_range(vertices.clone()));
                graph.add_edge(&pins, weight).unwrap();
            }
        }
        let index = graph.add_edge(&[3, 4, 150], bridge).unwrap();
        let estimates = estimate_strengths(&graph, Seed::default()).unwrap();
        assert_eq!(estimates[index], bridge);
        let shares = graph.weights().iter().zip(&estimates).filter(|pair| *pair.1 > 0.0);
        let total: f64 = shares.map(|(weight, strength)| weight / strength).sum();
        assert!(total < 200.0, "{total}");
    }
}

#[test]
fn inputs_past_the_limits_are_refused() {
    let wide = Hypergraph::from_edges([(0..100_000).collect::<Vec<_>>()]).unwrap();
    let path = Hypergraph::from_edges((0..64).map(|v| [v, v + 1])).unwrap();
    assert!(matches!(BalancedCliques::new(&wide), Err(Error::TooLarge { limit: 200_000, .. })));
    assert!(matches!(BalancedCliques::new(&path), Err(Error::TooLarge { limit: 64, .. })));
    assert!(matches!(pair_strengths(&wide), Err(Error::TooLarge { limit: 256, .. })));
    assert!(pair_strengths(&Hypergraph::from_edges([[0, 1, 2]]).unwrap()).is_err());
    assert!(estimate_strengths(&Hypergraph::directed(3), Seed::default()).is_err());
    assert_eq!(estimate_strengths(&wide, Seed::default()).unwrap(), [1.0]);
    assert!(BalancedCliques::new(&Hypergraph::undirected(0)).unwrap().strengths().is_empty());
}
