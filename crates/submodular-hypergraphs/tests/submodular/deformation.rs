use hypergraph_core::{CutFunction, Epsilon, Error, Seed};
use hypergraph_distortion::Search;
use submodular_hypergraphs::deformation::{Parameters, deform, deform_independently};
use submodular_hypergraphs::{Splitting, SubmodularHypergraph, measure};

fn one_edge(size: u32, splitting: &Splitting) -> SubmodularHypergraph {
    let mut graph = SubmodularHypergraph::new(size as usize);
    graph.add_edge(&Vec::from_iter(0..size), 2.5, splitting).unwrap();
    graph
}

#[test]
fn a_large_edge_splits_into_quarters_within_its_error() {
    for splitting in [Splitting::additive(100.0).unwrap(), Splitting::capped(100.0).unwrap()] {
        let graph = one_edge(403, &splitting);
        let deformed = deform(&graph, 4, Epsilon::new(0.15).unwrap(), Seed::new(1)).unwrap();
        assert!(deformed.graph().support().rank() <= 100 && deformed.error() <= 0.15);
        let search = Search::new().effort(4).seed(9);
        assert!(measure(&graph, deformed.graph(), &search).unwrap().error() <= 0.15);
    }
}

#[test]
fn the_measured_error_is_that_of_all_cuts() {
    for splitting in [Splitting::additive(8.0).unwrap(), Splitting::capped(4.0).unwrap()] {
        let graph = one_edge(16, &splitting);
        let deformed = deform(&graph, 2, Epsilon::new(0.2).unwrap(), Seed::new(2)).unwrap();
        assert_eq!(deformed.graph().support().rank(), 8);
        let errors = (1..(1 << 16) - 1).map(|set: u32| {
            let inside: Vec<bool> = (0..16).map(|v| set >> v & 1 == 1).collect();
            (deformed.graph().cut(&inside).unwrap() / graph.cut(&inside).unwrap() - 1.0).abs()
        });
        let worst = errors.fold(0.0, f64::max);
        assert!(worst <= 0.2 && (worst - deformed.error()).abs() < 1e-9, "{worst}");
    }
}

#[test]
fn an_edge_with_a_low_cap_stays_whole() {
    let graph = one_edge(40, &Splitting::coverage());
    let deformed = deform(&graph, 4, Epsilon::default(), Seed::default()).unwrap();
    assert_eq!((deformed.whole_edges(), deformed.error()), (&[0][..], 0.0));
    assert_eq!(deformed.graph().cut(&[true; 40]), Ok(2.5));
}

#[test]
fn independent_pieces_approach_the_edge() {
    let graph = one_edge(100, &Splitting::additive(50.0).unwrap());
    let pieces =
        deform_independently(&graph, |_, _| Parameters::new(0.25, 1500), 3.into()).unwrap();
    assert!(pieces.support().rank() < 50);
    assert!(measure(&graph, &pieces, &Search::new()).unwrap().error() < 0.2);
}

#[test]
fn the_papers_parameters_keep_an_edge_whole_or_are_too_many() {
    let paper = |size, cap| Ok(Parameters::paper(size, cap, Epsilon::new(0.9).unwrap()));
    let small = one_edge(100, &Splitting::additive(50.0).unwrap());
    assert_eq!(deform_independently(&small, paper, 0.into()).unwrap().support(), small.support());
    let large = one_edge(10_000, &Splitting::additive(5000.0).unwrap());
    assert!(matches!(deform_independently(&large, paper, 0.into()), Err(Error::TooLarge { .. })));
}

#[test]
fn bad_input_is_refused() {
    let attempt = |splitting, parts| {
        deform(&one_edge(9, &splitting), parts, Epsilon::default(), 0.into()).unwrap_err()
    };
    assert!(attempt(Splitting::product(), 2).to_string().contains("additive:K"));
    assert!(attempt(Splitting::small_side(), 1).to_string().contains("parts 1"));
    assert!(Parameters::new(f64::NAN, 1).is_err() && Parameters::new(0.5, 0).is_err());
}
