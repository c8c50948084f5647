use std::ops::ControlFlow;

use hypergraph_core::generate::{Family, Generator};
use hypergraph_core::{Error, Hypergraph, Incidence, Progress, Seed, Silent, Vertex};
use rand::RngExt;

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
        let by_distance = nearest::labels(&graph, &Incidence::of_tails(&graph), &known);
        let (ours, theirs) = (right(found.labels()), right(&by_distance));
        assert!(ours >= 285 && ours > theirs, "{ours} against {theirs}");
    }
}

#[test]
fn held_out_labels_reveal_classes_whose_edges_lead_to_each_other() {
    let mut rng = Seed::new(0).rng();
    let across = (0..3000).map(|_| [rng.random_range(0..200), rng.random_range(200..400)]);
    let known = Vec::from_iter((0..400).step_by(10).map(|vertex| (vertex, vertex as usize / 200)));
    let found = classify(&Hypergraph::from_edges(across).unwrap(), &known).unwrap();
    let right = (0..400).filter(|&v| found.labels()[v] == Some(v / 200)).count();
    assert!(right >= 395, "{right}");
}

#[test]
fn scores_add_up_to_one_and_the_highest_is_the_label() {
    // More classes than the blocks whose spreading is kept, and one vertex that none reaches.
    let generator = Generator::new(Family::Planted).vertices(900).edges(6000).rank(3).clusters(45);
    let graph = generator.generate().unwrap().map_vertices(&Vec::from_iter(0..900), 901).unwrap();
    let known =
        Vec::from_iter((0..900).step_by(10).map(|vertex| (vertex, 7 * (vertex as usize / 20))));
    assert_eq!(classify(&graph, &known).unwrap().scores(), None);
    let found = Classifier::new().scores(true).classify(&graph, &known, &Silent).unwrap();
    let rows = Vec::from_iter(found.scores().unwrap().chunks(45));
    for (vertex, row) in rows[..900].iter().enumerate() {
        let best = (0..45).max_by(|&a, &b| row[a].total_cmp(&row[b])).unwrap();
        assert_eq!(found.labels()[vertex], Some(found.classes()[best]));
        assert!(best == vertex / 20 && (row.iter().sum::<f64>() - 1.0).abs() < 1e-12);
    }
    assert_eq!((rows[10][0], rows[900], found.labels()[900]), (1.0, &[0.0; 45][..], None));
}

#[test]
fn a_path_splits_in_the_middle() {
    for half in [2, 3, 4, 5, 10, 25, 500] {
        let graph = Hypergraph::from_edges((1..2 * half).map(|v| [v - 1, v])).unwrap();
        let found = classify(&graph, &[(0, 0), (2 * half - 1, 1)]).unwrap();
        assert!(
            (0..2 * half).all(|v| found.labels()[v as usize] == Some((v / half) as usize)),
            "{half}"
        );
        assert_eq!(found.cut_weight(&graph).unwrap(), 1.0);
    }
}

#[test]
fn classes_with_many_labels_do_not_swallow_those_with_one() {
    for (seed, many) in (0..6).zip([60..70, 60..180].into_iter().cycle()) {
        let known = many.step_by(2).chain([0, 120, 180, 240]).map(|v| (v, v as usize / 60));
        let found = classify(&planted(seed).0, &Vec::from_iter(known)).unwrap();
        let right = (0..300).filter(|&v| found.labels()[v] == Some(v / 60)).count();
        assert!(right >= 285, "seed {seed}: {right}");
    }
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
