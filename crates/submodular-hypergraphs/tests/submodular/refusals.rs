//! Bad functions are refused with the sets that show it.

use hypergraph_core::{CutFunction, Hypergraph, Vertex};
use submodular_hypergraphs::{Splitting, SubmodularHypergraph};

use crate::families::{flags, mask_of};

fn count(inside: &[bool]) -> f64 {
    inside.iter().filter(|&&member| member).count() as f64
}

fn refusal(vertices: &[Vertex], splitting: &Splitting) -> String {
    let mut graph = SubmodularHypergraph::new(30);
    let error = graph.add_edge(vertices, 1.0, splitting).unwrap_err();
    assert_eq!((graph.edge_count(), graph.support().edge_count()), (0, 0));
    error.to_string()
}

#[test]
fn a_small_function_is_refused_with_its_sets() {
    let not_submodular =
        "not submodular: g({7}) + g({3}) = 1 + 1 is less than g({7, 3}) + g({}) = 4 + 0";
    let cases = [
        (Splitting::custom(|s| count(s).powi(2)), not_submodular),
        (Splitting::custom(|s| count(s) + 1.0), "not zero on the empty set: g({}) = 1"),
        (Splitting::custom(|s| -f64::from(s[1])), "negative: g({3}) = -1"),
        (Splitting::custom(|s| count(s) / count(s)), "not a number: g({})"),
        (Splitting::custom(|s| count(s) / (3.0 - count(s))), "g({7, 3, 5}) = inf"),
        (Splitting::concave(|k, _| (k / 2) as f64), "not submodular: g({3}) + g({5}) = 0 + 0"),
        (Splitting::concave(|k, _| k as f64 * (2.0 - k as f64)), "negative: g({3, 5, 7}) = -3"),
        (Splitting::matroid_rank(|s| !s[0] || count(s) == 1.0), "not monotone: g({3, 5}) = 2"),
        (Splitting::directed(&[true], &[true]).unwrap(), "it must have 1 entries"),
    ];
    for (splitting, expected) in cases {
        let message = refusal(&[7, 3, 5], &splitting);
        assert!(message.contains(expected), "{message}");
    }
    assert!(refusal(&[1, 1], &Splitting::custom(count)).contains("distinct"));
    assert!(refusal(&[1, 30], &Splitting::log()).contains("vertex 30"));
}

#[test]
fn a_large_function_is_caught_by_chains_minimisation_or_the_cut() {
    let vertices: Vec<Vertex> = (0..30).collect();
    let pair = Splitting::custom(|s| count(s).sqrt() + f64::from(s[11] && s[23]));
    assert!(refusal(&vertices, &pair).contains("not submodular"));

    // Submodular, and negative on one set alone.
    let distance = |s: &[bool]| f64::from((mask_of(s) ^ 0x7fff).count_ones());
    let dip = Splitting::custom(move |s| distance(s) - 15.0 + 14.5 * count(s).min(1.0));
    let message = refusal(&vertices, &dip);
    assert!(
        message.contains("negative: g({0, 1, 2,") && message.contains("14}) = -0.5"),
        "{message}"
    );

    let rare = Splitting::custom(|s| if mask_of(s) == 0x1234_5678 { f64::NAN } else { count(s) });
    let mut graph = SubmodularHypergraph::new(30);
    graph.add_edge(&vertices, 1.0, &rare).unwrap();
    assert!(graph.cut(&flags(0x1234_5678, 30)).unwrap_err().to_string().contains("not a number"));
}

#[test]
fn names_round_trip_and_bad_parameters_are_named() {
    for name in
        "all-or-nothing small-side capped:2 additive:1.5 product power:0.5 log coverage".split(' ')
    {
        assert_eq!(name.parse::<Splitting>().unwrap().to_string(), name);
    }
    for (name, expected) in [
        ("capped", "capped:K"),
        ("log:2", "splitting \"log:2\""),
        ("capped:x", "a number must follow"),
        ("additive:0", "cap 0"),
        ("capped:NaN", "cap NaN"),
        ("power:2", "exponent 2"),
    ] {
        assert!(name.parse::<Splitting>().unwrap_err().to_string().contains(expected), "{name}");
    }
    let path = Hypergraph::from_edges([[0, 1], [1, 2]]).unwrap();
    let errors = [
        (Splitting::terminal_cut(&path, &[0, 0]), "terminal 0"),
        (Splitting::terminal_cut(&path, &[0, 3]), "terminal 3"),
        (Splitting::terminal_cut(&Hypergraph::directed(2), &[0]), "undirected"),
        (Splitting::set_coverage(&[[1]], &[1.0]), "element 1"),
        (Splitting::set_coverage(&[[0]], &[-1.0]), "weight -1"),
    ];
    for (result, expected) in errors {
        assert!(result.unwrap_err().to_string().contains(expected), "{expected}");
    }
    let arcs = SubmodularHypergraph::uniform(Hypergraph::directed(2), &Splitting::log());
    assert!(arcs.unwrap_err().to_string().contains("directed"));
}
