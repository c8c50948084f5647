//! Submodular hypergraphs through `sparsify`, against every cut.

use hyperthin::generate::Family;
use hyperthin::submodular::{Splitting, SubmodularHypergraph};
use hyperthin::{CutFunction, Evidence, Method, Options, Search, sparsify, verify};

use crate::generate;

const NAMES: [&str; 7] =
    ["small-side", "capped:2", "additive:2", "product", "power:0.5", "log", "coverage"];

fn worst_cut(original: &SubmodularHypergraph, sparse: &SubmodularHypergraph) -> f64 {
    let vertices = original.vertex_count();
    let error = |set: usize| {
        let inside: Vec<bool> = (0..vertices).map(|v| set >> v & 1 == 1).collect();
        let (whole, part) = (original.cut(&inside).unwrap(), sparse.cut(&inside).unwrap());
        if whole == part { 0.0 } else { (part / whole - 1.0).abs() }
    };
    (0..1 << vertices).map(error).fold(0.0, f64::max)
}

/// Sets of 1 to 6 of 11 vertices. The functions are taken in turn, and `None` makes an arc.
fn mixture(functions: &[Option<Splitting>]) -> SubmodularHypergraph {
    let mut graph = SubmodularHypergraph::new(11);
    let sets = (1u32..1 << 11).filter(|set| set.count_ones() <= 6);
    for (set, function) in sets.zip(functions.iter().cycle()) {
        let pins: Vec<u32> = (0..11).filter(|v| set >> v & 1 == 1).collect();
        let weight = f64::from(1 + set % 5);
        match function {
            Some(function) => graph.add_edge(&pins, weight, function),
            None => graph.add_arc(&pins[pins.len() / 2..], &pins[..pins.len() / 2], weight),
        }
        .unwrap();
    }
    graph
}

#[test]
fn the_default_shrinks_every_family_and_its_certificate_is_exact() {
    let named = NAMES.map(|name| Some(name.parse::<Splitting>().unwrap()));
    let first_counts_double = |inside: &[bool]| {
        let count = inside.iter().filter(|&&inside| inside).count() + usize::from(inside[0]);
        (count as f64).sqrt()
    };
    let mut cases: Vec<_> = named.iter().map(|function| vec![function.clone()]).collect();
    cases.extend([vec![None], vec![Some(Splitting::custom(first_counts_double))]]);
    cases.push(named.into_iter().chain([None]).collect());
    for (case, functions) in cases.iter().enumerate() {
        let graph = mixture(functions);
        let result = sparsify(&graph, &Options::epsilon(0.3).unwrap()).unwrap();
        let sparse = graph.select(result.selection()).unwrap();
        assert!(3 * sparse.edge_count() < graph.edge_count(), "case {case}");
        let exact = worst_cut(&graph, &sparse);
        assert!(exact <= 0.3 && (result.error().unwrap() - exact).abs() < 1e-9, "case {case}");
        assert_eq!(result.evidence(), Evidence::Certified);

        let searched = verify(&graph, &sparse, &Search::new().certify(false).effort(4)).unwrap();
        assert!((0.9 * exact..=exact + 1e-9).contains(&searched.error()), "case {case}");
    }
}

#[test]
fn a_bridge_stays_and_a_longer_search_agrees() {
    for name in NAMES {
        let sets = generate(Family::Barbell, 40, 3001);
        let is_bridge = |pins: &[u32]| pins[0] < 20 && pins[pins.len() - 1] >= 20;
        let graph = SubmodularHypergraph::uniform(sets, &name.parse().unwrap()).unwrap();
        let result = sparsify(&graph, &Options::epsilon(0.3).unwrap()).unwrap();
        let sparse = graph.select(result.selection()).unwrap();
        assert!(sparse.edge_count() < 600, "{name}");
        let is_symmetric = graph.edge(0).is_symmetric();
        assert!(!is_symmetric || sparse.edges().any(|edge| is_bridge(edge.pins())), "{name}");
        let longer = verify(&graph, &sparse, &Search::new().effort(30).seed(9)).unwrap();
        assert!(longer.error() <= 0.3, "{name}: {}", longer.error());
    }
}

#[test]
fn methods_for_the_other_input_are_refused() {
    let graph = mixture(&[Some(Splitting::small_side())]);
    let refusal = sparsify(&graph, &Options::default().method(Method::Spanner)).unwrap_err();
    assert!(refusal.to_string().ends_with("general, monotone, spread"));
    assert!(sparsify(graph.support(), &Options::default().method(Method::Spread)).is_err());
    let sized = sparsify(&graph, &Options::size(200).method(Method::Spread)).unwrap();
    assert!((180..=200).contains(&sized.selection().len()));
}
