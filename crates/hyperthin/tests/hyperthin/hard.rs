//! Every method on the families of the lower bounds.

use hyperthin::lower_bounds::directed::{
    HalvedArcs, HiddenTails, Unsparsifiable, one_way_bipartite,
};
use hyperthin::lower_bounds::{resistance_trap, ruzsa_szemeredi};
use hyperthin::{Epsilon, Hypergraph, Method, Objective, Options, Search, Seed, Selection, verify};

use crate::{checked, methods_for};

/// Each method's sparsifier for each objective, checked by a longer search.
fn sparsifiers(graph: &Hypergraph, epsilon: f64) -> Vec<(Method, Hypergraph)> {
    let mut all = Vec::new();
    for method in methods_for(graph) {
        for objective in [Objective::Spectral, Objective::Cut] {
            let options = Options::epsilon(epsilon).unwrap().method(method);
            all.push((method, graph.select(&checked(graph, options, objective, epsilon)).unwrap()));
        }
    }
    all
}

#[test]
fn unsparsifiable_hypergraphs_are_kept_whole() {
    for (side, epsilon) in [(12, 1.0 / 16.0), (16, 1.0 / 8.0)] {
        let graph = Unsparsifiable::new(side, Epsilon::new(epsilon).unwrap())
            .unwrap()
            .hypergraph()
            .unwrap();
        for (method, sparse) in sparsifiers(&graph, epsilon) {
            assert_eq!(sparse.edge_count(), graph.edge_count(), "{method} on {side}");
        }
    }
    for (method, sparse) in sparsifiers(&one_way_bipartite(15).unwrap(), 0.9) {
        assert_eq!(sparse.edge_count(), 225, "{method}");
    }
}

#[test]
fn directed_sparsifiers_keep_what_is_hidden() {
    let epsilon = Epsilon::new(1.0 / 32.0).unwrap();
    let tails = HiddenTails::new(14, epsilon).unwrap();
    let bits = tails.random_bits(1);
    for (method, sparse) in sparsifiers(&tails.encode(&bits).unwrap(), epsilon.get()) {
        assert!(tails.decode(&sparse).unwrap() == bits, "{method}");
    }
    let family = HalvedArcs::new(14, epsilon).unwrap();
    let member = family.member(2).unwrap();
    for (method, sparse) in sparsifiers(&member, epsilon.get()) {
        assert!(family.decode(&sparse).unwrap() == member, "{method}");
    }
}

/// At a loose error the arcs can go, and the cuts that isolate each pair must still hold.
#[test]
fn a_looser_error_is_met_on_the_exposing_cuts() {
    let family = Unsparsifiable::new(24, Epsilon::new(1.0 / 64.0).unwrap()).unwrap();
    let graph = family.hypergraph().unwrap();
    for (method, sparse) in sparsifiers(&graph, 0.5) {
        let errors = (0..graph.edge_count())
            .step_by(8)
            .map(|arc| family.exposed_error(&sparse, arc).unwrap());
        let worst = errors.fold(0.0, f64::max);
        assert!(worst <= 0.5, "{method}: {worst}");
        assert!(method != Method::Auto || 4 * sparse.edge_count() < 3 * graph.edge_count());
    }
}

#[test]
fn the_resistance_trap_shrinks() {
    let graph = resistance_trap::generate(16, 6).unwrap();
    for (method, sparse) in sparsifiers(&graph, 0.5) {
        assert!(2 * sparse.edge_count() < graph.edge_count(), "{method}");
    }
}

#[test]
fn the_ruzsa_szemeredi_hypergraph_meets_its_error() {
    let matchings = ruzsa_szemeredi::Graph::new(14).unwrap();
    let graph = matchings.encode(&matchings.random_bits(Seed::new(3))).unwrap();
    assert!(sparsifiers(&graph, 0.3).iter().all(|(_, sparse)| sparse.edge_count() > 0));
}

#[test]
fn the_search_finds_one_missing_arc_among_thousands() {
    for (side, epsilon) in [(60, 1.0 / 8.0), (40, 1.0 / 32.0), (150, 1.0 / 16.0)] {
        let family = Unsparsifiable::new(side, Epsilon::new(epsilon).unwrap()).unwrap();
        let graph = family.hypergraph().unwrap();
        let others = graph.weights().iter().copied().enumerate().filter(|&(arc, _)| arc != 1234);
        let sparse = graph.select(&Selection::new(others).unwrap()).unwrap();
        let exposed = family.exposed_error(&sparse, 1234).unwrap();
        let found = verify(&graph, &sparse, &Search::new().objective(Objective::Cut)).unwrap();
        assert!(found.error() >= exposed - 1e-9, "{side}: {} < {exposed}", found.error());
    }
}
