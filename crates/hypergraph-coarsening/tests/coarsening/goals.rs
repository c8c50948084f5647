use std::collections::BTreeSet;

use hypergraph_coarsening::{Coarsener, Contraction};
use hypergraph_core::{Hypergraph, Kind, Selection, Size};

use crate::{grid, members, random, random_weights};

/// Shapes on which matching stalls, each of 1,200 vertices.
fn awkward() -> Vec<Hypergraph> {
    let mut huge = Hypergraph::from_edges((0..1199).step_by(7).map(|v| [v, v + 1])).unwrap();
    huge = huge.map_vertices(&Vec::from_iter(0..huge.vertex_count() as u32), 1200).unwrap();
    huge.add_edge(&Vec::from_iter(0..1200), 1.0).unwrap();
    let spread = random(Kind::Undirected, 1200, 2000, 1);
    let scales = (0..2000).map(|edge| (edge, 10_f64.powi(edge as i32 % 400 - 310)));
    vec![
        Hypergraph::from_edges((1..1200).map(|leaf| [0, leaf])).unwrap(),
        Hypergraph::from_edges((0..1200).filter(|v| v % 30 > 0).map(|v| [v - v % 30, v])).unwrap(),
        Hypergraph::from_edges((0..400).flat_map(|c| [[3 * c, 3 * c + 1], [3 * c + 1, 3 * c + 2]]))
            .unwrap(),
        Hypergraph::from_edges((1..1200).map(|v| [v / 2, v])).unwrap(),
        Hypergraph::undirected(1200),
        random(Kind::Directed, 1200, 300, 0),
        spread.select(&Selection::new(scales).unwrap()).unwrap(),
        huge,
    ]
}

#[track_caller]
fn assert_meets(coarse: &Contraction, target: usize, cap: f64) {
    assert_eq!(coarse.graph().vertex_count(), target);
    for (cluster, &weight) in members(coarse).iter().zip(coarse.vertex_weights()) {
        assert!(cluster.len() == 1 || (!cluster.is_empty() && weight <= cap), "{weight} > {cap}");
    }
}

#[test]
fn the_target_is_met_on_stars_components_and_isolated_vertices() {
    for graph in awkward() {
        for target in [1, 2, 7, 120, 900, 1199, 1200] {
            let coarse = Coarsener::new(target).coarsen(&graph).unwrap();
            assert_meets(&coarse, target, 4.0 * 1200.0 / target as f64);
        }
    }
}

#[test]
fn a_cap_without_any_slack_is_met() {
    for graph in awkward() {
        for (target, cap) in [(600, 2.0), (400, 3.5), (172, 7.0), (2, 600.0)] {
            assert_meets(
                &Coarsener::new(target).max_weight(cap).coarsen(&graph).unwrap(),
                target,
                cap,
            );
        }
    }
}

#[test]
fn a_tight_cap_still_gives_clusters_that_hold_together() {
    let graph = grid(40);
    let coarse = Coarsener::new(160).max_weight(10.0).coarsen(&graph).unwrap();
    // Clusters that ignore the edges have about 1, and squares of nine have 16 / 36.
    assert!(coarse.mean_conductance(&graph).unwrap().unwrap() < 0.65);
}

#[test]
fn so_does_a_tight_cap_on_uneven_weights() {
    let (graph, mut one_heavy) = (grid(40), vec![1.0; 1600]);
    one_heavy[820] = 9.0;
    for (weights, bound) in [(one_heavy, 0.6), (random_weights(1600, 0), 0.75)] {
        let cap = (1.05 * weights.iter().sum::<f64>() / 160.0).ceil();
        let coarse =
            Coarsener::new(160).max_weight(cap).vertex_weights(&weights).coarsen(&graph).unwrap();
        assert_meets(&coarse, 160, cap);
        let conductance = coarse.mean_conductance(&graph).unwrap().unwrap();
        assert!(conductance < bound, "{conductance}");
    }
}

#[test]
fn a_tight_cap_hardly_mixes_components() {
    let one = grid(40);
    let copy = |side| {
        one.edges().map(move |edge| Vec::from_iter(edge.tail().iter().map(|v| 2 * v + side)))
    };
    let graph = Hypergraph::from_edges(copy(0).chain(copy(1))).unwrap();
    let clusters = members(&Coarsener::new(320).max_weight(11.0).coarsen(&graph).unwrap());
    let mixed = clusters.iter().filter(|all| all.iter().any(|v| v % 2 != all[0] % 2)).count();
    assert!(mixed < 5, "{mixed}");
}

#[test]
fn the_advice_for_a_cap_that_rules_out_the_target_works() {
    let mut refused = 0;
    for seed in 0..40 {
        let (graph, mut weights) =
            (random(Kind::Undirected, 200, 300, seed), random_weights(200, seed));
        weights[..seed as usize % 4].fill(40.0);
        let (target, cap) = (20 + 3 * seed as usize, 3.0 + (seed % 9) as f64);
        let run = |target: usize, cap: f64| {
            let coarse =
                Coarsener::new(target).max_weight(cap).vertex_weights(&weights).coarsen(&graph);
            coarse.map(|coarse| assert_meets(&coarse, target, cap))
        };
        let Err(refusal) = run(target, cap) else { continue };
        let refusal = refusal.to_string();
        let after = |words| refusal.split_once(words).unwrap().1.split(' ').next().unwrap();
        run(after("ask for ").parse().unwrap(), cap).unwrap();
        run(target, after("max weight of ").parse().unwrap()).unwrap();
        refused += 1;
    }
    assert!((5..35).contains(&refused), "{refused}");
}

#[test]
fn vertices_without_weight_and_a_vertex_with_most_of_it_reach_the_target() {
    let graph = grid(20);
    let mut weights = vec![0.0; 400];
    assert_meets(&Coarsener::new(40).vertex_weights(&weights).coarsen(&graph).unwrap(), 40, 0.0);
    weights[7] = 1e9;
    assert_meets(&Coarsener::new(40).vertex_weights(&weights).coarsen(&graph).unwrap(), 40, 1e8);
}

#[test]
fn bad_options_are_refused_by_name() {
    let graph = grid(3);
    for (coarsener, message) in [
        (Coarsener::new(0), "invalid vertices 0: it leaves none of the 9"),
        (Coarsener::new(Size::percent(10.0).unwrap()), "invalid vertices 10%: it leaves none"),
        (
            Coarsener::new(2).max_weight(4.0),
            "invalid max weight 4: under it, the vertices need 3 clusters",
        ),
        (Coarsener::twins().max_weight(f64::NAN), "invalid max weight NaN"),
        (Coarsener::twins().vertex_weights(&[1.0]), "invalid vertex weights of length 1"),
        (
            Coarsener::twins().vertex_weights(&[-1.0; 9]),
            "invalid vertex weight -1.0: it is negative",
        ),
    ] {
        let refusal = coarsener.coarsen(&graph).unwrap_err().to_string();
        assert!(refusal.starts_with(message), "{refusal}");
    }
    assert_eq!(Coarsener::new(100).coarsen(&graph).unwrap().graph(), &graph);
    assert!(Coarsener::new(5).coarsen(&Hypergraph::undirected(0)).unwrap().map().is_empty());
}

#[test]
fn twins_are_the_vertices_on_the_same_sides_of_the_same_edges() {
    for (kind, seed) in [Kind::Undirected, Kind::Directed].into_iter().zip(0..) {
        let graph = random(kind, 400, 130, seed);
        let sides = |v: u32| {
            Vec::from_iter(graph.edges().map(|e| (e.tail().contains(&v), e.head().contains(&v))))
        };
        let classes = BTreeSet::from_iter((0..400).map(sides)).len();
        assert!(classes < 330);
        // They merge before any others, as far as a target asks.
        let with_target = |count: usize| (Coarsener::new(count).max_weight(400.0), count);
        for (coarsener, count) in
            [(Coarsener::twins(), classes), with_target(classes), with_target(classes + 20)]
        {
            let coarse = coarsener.coarsen(&graph).unwrap();
            assert_eq!(coarse.graph().vertex_count(), count);
            assert!(
                members(&coarse).iter().all(|all| all.iter().all(|&v| sides(v) == sides(all[0])))
            );
        }
    }
    let five = Hypergraph::from_edges([[0, 1, 2, 3, 4]]).unwrap();
    assert_eq!(
        Coarsener::twins().max_weight(2.0).coarsen(&five).unwrap().vertex_weights(),
        [2.0, 2.0, 1.0]
    );
}
