use std::ops::ControlFlow;

use hypergraph_core::generate::{Family, Generator};
use hypergraph_core::{Error, Hypergraph, Progress, Silent, Vertex};

use super::{Classifier, classify, nearest};

/// Five sparse clusters, with two labels in each.
fn planted(seed: u64) -> (Hypergraph, Vec<(Vertex, usize)>) {
    let generator = Generator::new(Family::Planted).vertices(300).edges(2500).rank(3).clusters(5);
    let known = (0..300).step_by(30).map(|vertex| (vertex, vertex as usize / 60));
    (generator.seed(seed).generate().unwrap(), known.collect())
}

#[test]
fn few_labels_recover_planted_classes_that_the_nearest_label_misses() {
    let right = |labels: &[Option<usize>]| (0..300).filter(|&v| labels[v] == Some(v / 60)).count();
    for seed in 0..3 {
        let (graph, known) = planted(seed);
        let found = classify(&graph, &known).unwrap();
        assert!(found.converged());
        let by_distance = nearest::labels(&graph, &super::by_vertex(&known, 300).unwrap());
        let (ours, theirs) = (right(found.labels()), right(&by_distance));
        assert!(ours >= 285 && ours > theirs, "{ours} against {theirs}");
    }
}

#[test]
fn a_long_path_splits_in_the_middle() {
    let graph = Hypergraph::from_edges((0..999).map(|v| [v, v + 1])).unwrap();
    let found = classify(&graph, &[(0, 0), (999, 1)]).unwrap();
    assert!((0..1000).all(|v| found.labels()[v] == Some(v / 500)));
    assert_eq!(found.cut_weight(&graph).unwrap(), 1.0);
}

#[test]
fn labels_follow_arcs_of_positive_weight() {
    let mut graph = Hypergraph::directed(8);
    for (tail, head, weight) in [(0, 2, 1.0), (2, 3, 1.0), (1, 4, 1.0), (5, 0, 1.0), (4, 6, 0.0)] {
        graph.add_arc(&[tail], &[head], weight).unwrap();
    }
    let found = classify(&graph, &[(0, 0), (1, 1), (7, 2)]).unwrap();
    assert_eq!(found.labels(), [Some(0), Some(1), Some(0), Some(0), Some(1), None, None, Some(2)]);
    assert!(found.converged());
}

#[test]
fn the_unit_of_weight_and_the_thread_count_do_not_matter() {
    let (graph, known) = planted(4);
    let on = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| classify(&graph, &known).unwrap())
    };
    assert_eq!(on(1), on(3));
    for unit in [2f64.powi(-200), 2f64.powi(200)] {
        let mut scaled = Hypergraph::undirected(300);
        for edge in graph.edges() {
            scaled.add_edge(edge.pins(), edge.weight() * unit).unwrap();
        }
        assert_eq!(classify(&scaled, &known).unwrap().labels(), on(1).labels());
    }
}

#[test]
fn bad_labels_haste_and_cancelling_are_reported() {
    let (graph, known) = planted(0);
    let message = |known: &[_]| classify(&graph, known).unwrap_err().to_string();
    assert!(message(&[]).contains("at least one label"));
    assert!(message(&[(300, 0)]).contains("300: out of range for 300 vertices"));
    assert!(message(&[(3, 0), (3, 1)]).contains("both class 0 and class 1"));
    let hasty = Classifier::new().tolerance(1e-9).max_passes(1);
    assert!(!hasty.classify(&graph, &known, &Silent).unwrap().converged());
    let cancel = |_: Progress<'_>| ControlFlow::Break(());
    assert!(matches!(Classifier::new().classify(&graph, &known, &cancel), Err(Error::Cancelled)));
}
