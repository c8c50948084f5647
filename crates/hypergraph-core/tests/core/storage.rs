use hypergraph_core::{Epsilon, Hypergraph, Incidence, Kind, Selection, Size};
use serde_json::{from_str, from_value, json, to_string};

use crate::awkward;

#[test]
fn serde_round_trips() {
    for graph in (0..10).map(|seed| awkward(seed, 7, 3 * seed as usize)) {
        assert_eq!(from_str::<Hypergraph>(&to_string(&graph).unwrap()).unwrap(), graph);
        let selection = Selection::all(&graph);
        assert_eq!(from_str::<Selection>(&to_string(&selection).unwrap()).unwrap(), selection);
    }
}

#[test]
fn serde_rejects_broken_invariants() {
    for (key, value, message) in [
        ("kind", json!("directed"), "offsets"),
        ("vertex_count", json!(2), "vertex 2"),
        ("vertex_count", json!(1u64 << 40), "limit"),
        ("offsets", json!([]), "offsets"),
        ("offsets", json!([1, 2, 3]), "offsets"),
        ("offsets", json!([0, 9, 3]), "offsets"),
        ("pins", json!([0, 1]), "offsets"),
        ("weights", json!([1, -1]), "negative"),
        ("weights", json!([1, 1e200]), "limit"),
    ] {
        let mut parts = json!({
            "kind": "undirected", "vertex_count": 3,
            "offsets": [0, 2, 3], "pins": [0, 1, 2], "weights": [1, 1],
        });
        parts[key] = value;
        let error = from_value::<Hypergraph>(parts).unwrap_err().to_string();
        assert!(error.contains(message), "{error}");
    }
    assert!(from_value::<Selection>(json!({"indices": [0, 1], "weights": [1]})).is_err());
    assert!(from_value::<Selection>(json!({"indices": [0], "weights": [-1]})).is_err());
    assert!(from_str::<Epsilon>("1.0").is_err());
}

#[test]
fn from_parts_sorts_and_removes_repeats() {
    for graph in (0..20).map(|seed| awkward(seed, 7, 25)) {
        let (mut offsets, mut pins) = (vec![0], Vec::new());
        for edge in graph.edges() {
            for side in &[edge.tail(), edge.head()][..1 + usize::from(graph.is_directed())] {
                pins.extend(side.iter().rev().chain(side.iter().skip(1)));
                offsets.push(pins.len());
            }
        }
        let weights = graph.weights().to_vec();
        assert_eq!(Hypergraph::from_parts(graph.kind(), 7, offsets, pins, weights), Ok(graph));
    }
}

#[test]
fn a_refused_edge_changes_nothing() {
    let mut graph = Hypergraph::directed(3);
    assert!(graph.add_arc(&[0], &[3], 1.0).is_err());
    for weight in [f64::NAN, f64::INFINITY, -1.0] {
        assert!(graph.add_edge(&[0, 1], weight).is_err());
    }
    assert_eq!(graph, Hypergraph::new(Kind::Directed, 3));
    assert!(Hypergraph::undirected(3).add_arc(&[0], &[1], 1.0).is_err());
}

#[test]
fn selections_sort_add_and_compose() {
    let outer = Selection::new([(7, 1.0), (2, 2.0), (4, 0.0), (7, 0.5), (5, 3.0)]).unwrap();
    assert_eq!(outer.iter().collect::<Vec<_>>(), [(2, 2.0), (5, 3.0), (7, 1.5)]);
    let inner = Selection::new([(0, 4.0), (2, 5.0)]).unwrap();
    for graph in (0..10).map(|seed| awkward(seed, 7, 8)) {
        let twice = graph.select(&outer).unwrap().select(&inner).unwrap();
        assert_eq!(twice.edge(1).tail(), graph.edge(7).tail());
        assert_eq!(twice.edge(1).head(), graph.edge(7).head());
        assert_eq!(graph.select(&outer.then(&inner).unwrap()), Ok(twice));
    }
    assert!(awkward(0, 7, 7).select(&outer).is_err());
    assert!(inner.then(&outer).is_err());
    assert!(Selection::new([(0, f64::NAN)]).is_err());
    assert!(Selection::new([(0, 1e100), (0, 1e100)]).is_err());
}

#[test]
fn incidence_lists_the_edges_of_each_vertex() {
    let graph = awkward(1, 7, 40);
    let (tails, heads) = (Incidence::of_tails(&graph), Incidence::of_heads(&graph));
    for (v, e) in (0..7).flat_map(|v| (0..40).map(move |e| (v, e))) {
        assert_eq!(tails.edges_of(v).contains(&e), graph.edge(e as usize).tail().contains(&v));
        assert_eq!(heads.edges_of(v).contains(&e), graph.edge(e as usize).head().contains(&v));
    }
}

#[test]
fn parameters_parse_or_refuse() {
    for (text, edges) in [("12", 12), ("10%", 100), ("0.7%", 7), ("100%", 1000)] {
        assert_eq!(text.parse::<Size>().unwrap().of(1000), edges);
    }
    assert!(["", "-1", "1.5", "0%", "101%", "NaN%"].iter().all(|t| t.parse::<Size>().is_err()));
    assert!(["0", "1", "NaN", "x"].iter().all(|text| text.parse::<Epsilon>().is_err()));
}
