//! Labelling with features.

use hypergraph_core::{Features, Hypergraph, Seed, Silent, Vertex};
use hypergraph_learning::{Classification, Classifier, classify};
use rand::RngExt;

const COUNT: usize = 1800;

/// Edges of six vertices of one class, most of which hold no known vertex.
fn islands() -> (Hypergraph, Vec<(Vertex, usize)>) {
    let edges = (0..COUNT as Vertex / 6).map(|edge| Vec::from_iter(6 * edge..6 * edge + 6));
    let known = (0..COUNT).step_by(30).map(|vertex| (vertex as Vertex, class(vertex)));
    (Hypergraph::from_edges(edges).unwrap(), known.collect())
}

fn class(vertex: usize) -> usize {
    vertex / 6 % 3
}

/// One feature for each class, raised by `signal` in that class, over uniform noise of width 1.
fn rows(signal: f64) -> Vec<[f64; 3]> {
    let mut rng = Seed::new(0).rng();
    let mut row =
        |v| [0, 1, 2].map(|own| rng.random::<f64>() + signal * f64::from(own == class(v)));
    (0..COUNT).map(&mut row).collect()
}

fn label(graph: &Hypergraph, rows: &[[f64; 3]], known: &[(Vertex, usize)]) -> Classification {
    let features = Features::from_rows(rows).unwrap();
    Classifier::new().classify_with_features(graph, graph, &features, known, &Silent).unwrap()
}

fn accuracy(found: &Classification) -> f64 {
    (0..COUNT).filter(|&v| found.labels()[v] == Some(class(v))).count() as f64 / COUNT as f64
}

#[test]
fn smoothed_features_beat_both_the_edges_and_the_features_alone() {
    let ((graph, known), rows) = (islands(), rows(0.4));
    let both = label(&graph, &rows, &known);
    assert!(both.labels().iter().all(Option::is_some));
    let [both, edges, features] = [
        both,
        classify(&graph, &known).unwrap(),
        label(&Hypergraph::undirected(COUNT), &rows, &known),
    ]
    .map(|found| accuracy(&found));
    assert!(
        both > 0.95 && edges < 0.21 && (0.6..0.8).contains(&features),
        "{both} {edges} {features}"
    );
}

#[test]
fn held_out_labels_turn_down_smoothing_that_misleads() {
    let (_, known) = islands();
    let mut rng = Seed::new(1).rng();
    let mixed = (0..2 * COUNT).map(|_| [(); 4].map(|()| rng.random_range(0..COUNT as Vertex)));
    let found = label(&Hypergraph::from_edges(mixed).unwrap(), &rows(1.0), &known);
    assert!(accuracy(&found) > 0.98, "{}", accuracy(&found));
}

#[test]
fn units_offsets_and_one_outlier_do_not_matter() {
    let ((graph, known), rows) = (islands(), rows(0.4));
    let scaled = Vec::from_iter(rows.iter().map(|[a, b, c]| [a * 1e200, b + 1e9, c * -1e-200]));
    assert_eq!(label(&graph, &scaled, &known).labels(), label(&graph, &rows, &known).labels());
    let mut outlier = rows;
    (outlier[0][1], outlier[1][0], outlier[7][2]) = (999_999.0, -1e300, 30.0);
    assert!(accuracy(&label(&graph, &outlier, &known)) > 0.9);
}

#[test]
fn one_class_labels_all_and_useless_features_are_refused() {
    let (graph, known) = islands();
    assert_eq!(label(&graph, &rows(0.4), &[(0, 5), (9, 5)]).labels(), [Some(5); COUNT]);
    let refusal = |rows: &[[f64; 3]]| {
        let features = Features::from_rows(rows)?;
        Classifier::new().classify_with_features(&graph, &graph, &features, &known, &Silent)
    };
    for (rows, cause) in [
        (&rows(0.4)[1..], "1799"),
        (&[[0.1, 0.0, 7.0]; COUNT], "all vertices have the same"),
        (&[[0.0, f64::NAN, 0.0]; COUNT], "row 0 and column 1"),
    ] {
        assert!(refusal(rows).unwrap_err().to_string().contains(cause), "{cause}");
    }
}
