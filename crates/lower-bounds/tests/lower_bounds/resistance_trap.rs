use std::collections::BTreeSet;

use hypergraph_core::{Error, Hypergraph, Silent, Vertex};
use laplacian::CliqueResistances;
use lower_bounds::resistance_trap::{generate, isolating_vector};

/// The resistance of `edge` once every hyperedge has collapsed to its highest and lowest vertex.
fn collapsed_resistance(graph: &Hypergraph, values: &[f64], edge: usize) -> f64 {
    let order = |a: &Vertex, b: &Vertex| values[*a as usize].total_cmp(&values[*b as usize]);
    let ends = |pins: &[Vertex]| {
        let pins = pins.iter().copied();
        [pins.clone().max_by(order).unwrap(), pins.min_by(order).unwrap()]
    };
    let collapsed = Hypergraph::from_edges(graph.edges().map(|e| ends(e.pins()))).unwrap();
    let [high, low] = ends(graph.edge(edge).pins());
    CliqueResistances::exact(&collapsed, &Silent).unwrap().between(high, low).unwrap()
}

#[test]
fn the_naive_resistance_rule_keeps_everything() {
    for (vertices, rank, edges) in [(3, 3, 1), (9, 3, 7), (10, 6, 70), (12, 5, 120)] {
        let graph = generate(vertices, rank).unwrap();
        let distinct: BTreeSet<_> = graph.edges().map(|edge| edge.pins()).collect();
        assert_eq!((graph.edge_count(), distinct.len()), (edges, edges));
        assert!(distinct.iter().all(|pins| pins.len() == rank && pins[..2] == [0, 1]));

        // With vertices 0 and 1 at the extremes, all edges are parallel and each matters little.
        let mut parallel = vec![0.5; vertices];
        parallel[..2].copy_from_slice(&[1.0, 0.0]);
        for edge in 0..edges {
            let isolating = isolating_vector(&graph, edge).unwrap();
            assert!((collapsed_resistance(&graph, &isolating, edge) - 1.0).abs() < 1e-9);
        }
        assert!((collapsed_resistance(&graph, &parallel, 0) * edges as f64 - 1.0).abs() < 1e-9);
    }
}

#[test]
fn bad_parameters_are_refused() {
    assert!(generate(2, 3).unwrap_err().to_string().ends_with("valid number is 3"));
    assert!(generate(8, 2).unwrap_err().to_string().ends_with("valid rank is 3"));
    assert!(generate(8, 9).unwrap_err().to_string().ends_with("valid rank is 8"));
    for (vertices, rank) in [(200, 100), (usize::MAX, 3), (usize::MAX, usize::MAX / 2)] {
        assert!(matches!(generate(vertices, rank), Err(Error::TooLarge { .. })));
    }
    assert!(isolating_vector(&generate(4, 3).unwrap(), 2).is_err());
    assert!(isolating_vector(&Hypergraph::from_edges([[1, 2]]).unwrap(), 0).is_err());
}
