//! The probes from linear algebra, and the search for sparse witnesses.

use hypergraph_core::generate::{Family, Generator};
use hypergraph_core::{Hypergraph, Selection};
use hypergraph_distortion::certificate::graph_spectrum;
use hypergraph_distortion::internal::{Domain, probe_vectors};
use hypergraph_distortion::{Search, Witness, measure};

use crate::{alone, generate, reweighted, spread};

#[track_caller]
fn assert_probes_reach(original: &Hypergraph, sparsifier: &Hypergraph, expected: [f64; 2]) {
    let vectors =
        probe_vectors(original, sparsifier, Domain::Real, &Search::new().seed(9)).unwrap();
    let ratio = |values| Witness::new(original, sparsifier, values).unwrap().ratio();
    let ratios = Vec::from_iter(vectors.into_iter().map(ratio));
    let ends = [f64::min, f64::max].map(|end| ratios.iter().copied().reduce(end).unwrap());
    for (found, exact) in ends.into_iter().zip(expected) {
        assert!((found - exact).abs() <= 3e-3 * (exact - 1.0).abs() + 1e-7, "{found} for {exact}");
    }
}

#[test]
fn on_graphs_the_probes_match_the_exact_spectrum() {
    let right = (0..144).filter(|v| v % 12 < 11).map(|v| [v, v + 1]);
    let grid = Hypergraph::from_edges(right.chain((0..132).map(|v| [v, v + 12]))).unwrap();
    let ring = Generator::new(Family::Ring).vertices(150).edges(2000).clusters(10).rank(2);
    let ring = ring.generate().unwrap();
    let wild = spread(&ring, 1, 9.0);
    let triangle = Hypergraph::from_edges([[0, 1], [1, 2], [0, 2]]).unwrap();
    for graph in [grid, ring, wild, triangle] {
        let broken = reweighted(&graph, 3, |u| if u < 0.7 { 0.0 } else { 3.0 });
        for other in [&reweighted(&graph, 2, |u| 0.7 + 0.6 * u), &broken, &graph] {
            let exact = graph_spectrum(&graph, other).unwrap();
            assert_probes_reach(&graph, other, [exact.lowest().ratio(), exact.highest().ratio()]);
        }
    }
}

#[test]
fn a_long_path_has_the_ratios_of_its_edges() {
    let path = Hypergraph::from_edges((0..20_000).map(|v| [v, v + 1])).unwrap();
    for decades in [0.0, 9.0] {
        let path = spread(&path, 1, decades);
        assert_probes_reach(&path, &reweighted(&path, 2, |u| 0.7 + 0.6 * u), [0.7, 1.3]);
    }
}

#[test]
fn no_energy_gives_no_error() {
    let empty = Hypergraph::undirected(3);
    assert_eq!(measure(&empty, &empty, &alone()).unwrap().error(), 0.0);
}

#[test]
fn a_witness_on_a_few_vertices_is_found_among_many() {
    // Weight moves around a cycle of four new edges, so that every degree stays as it was.
    let mut graph = generate(Family::Uniform, 600, 9000, 6);
    let cycle = [[10, 200], [200, 400], [400, 590], [590, 10]];
    let added = cycle.map(|pair| graph.add_edge(&pair, 20.0).unwrap());
    let factor = |edge| added.iter().position(|&e| e == edge).map_or(1.0, |i| [2.0, 0.0][i % 2]);
    let weights = graph.weights().iter().enumerate().map(|(edge, w)| (edge, w * factor(edge)));
    let sparse = graph.select(&Selection::new(weights).unwrap()).unwrap();
    let mut values = vec![0.0; 600];
    [values[10], values[200], values[400], values[590]] = [1.0, -1.0, -1.0, 1.0];
    let planted = Witness::new(&graph, &sparse, values).unwrap().error();
    let found = measure(&graph, &sparse, &alone()).unwrap().error();
    assert!(planted > 0.2 && found >= 0.999 * planted, "{found} against {planted}");
}
