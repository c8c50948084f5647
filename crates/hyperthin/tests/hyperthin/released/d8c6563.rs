//! The files in `stored/d8c6563/`.

use hyperthin::io::{self, Document, Format, Name, ReadOptions};
use hyperthin::stream::{Stream, Summary, merge};
use hyperthin::{Evidence, Kind, Objective, Options, Vertex};

use super::values::input;
use super::{assert_comes_from, open, path};

/// The tables that `hyperthin sparsify` wrote, in the formats that this build reads.
fn tables(names: &[(&'static str, Format)]) -> impl Iterator<Item = (&'static str, Document)> {
    let is_read = |name: &str| cfg!(feature = "parquet") || !name.ends_with(".parquet");
    names.iter().filter(move |(name, _)| is_read(name)).map(|&(name, format)| {
        let loaded = io::read(path("d8c6563").join(name), &ReadOptions::new()).unwrap();
        assert!(loaded.warnings().is_empty() && loaded.format() == format, "{name}");
        (name, loaded.into_document())
    })
}

#[test]
fn undirected_results_open_with_all_that_their_format_holds() {
    for (name, document) in tables(&[
        ("rows.parquet", Format::Parquet),
        ("lists.parquet", Format::ParquetLists),
        ("rows.csv", Format::Incidence),
        ("lists.csv", Format::List),
    ]) {
        let graph = document.graph();
        let pins: Vec<_> = graph.edges().map(|edge| edge.pins()).collect();
        assert_eq!(graph.kind(), Kind::Undirected, "{name}");
        assert_eq!(pins, [&[1, 2][..], &[0, 2, 3], &[1, 3]], "{name}");
        let weights = [0.08220154599734361, 333.8126167468944, 2.5218412517172153];
        assert_eq!(graph.weights(), weights, "{name}");

        // The release warned that an incidence table loses the type of this name.
        let seven = if name == "rows.csv" { Name::Integer(7) } else { Name::Text("7") };
        let names = [seven, "=x".into(), "Zoë".into(), "a\"b, c".into(), "alone".into()];
        assert_eq!(Vec::from_iter(document.vertex_names().iter()), names, "{name}");
        let ids = (name != "lists.csv").then(|| ["light", "last, one", "pair"].map(Name::Text));
        let found = document.edge_ids().map(|ids| Vec::from_iter(ids.iter()));
        assert_eq!(found, ids.map(Vec::from), "{name}");
        let vertex_weights = name.starts_with("rows").then_some(&[0.5, 1.5, 2.5, 3.5, 4.5][..]);
        assert_eq!(document.vertex_weights(), vertex_weights, "{name}");
    }
}

#[test]
fn directed_results_open() {
    for (name, document) in tables(&[
        ("directed-rows.parquet", Format::Parquet),
        ("directed-lists.parquet", Format::ParquetLists),
        ("directed-rows.csv", Format::Incidence),
    ]) {
        let graph = document.graph();
        let arcs: Vec<_> = graph.edges().map(|arc| [arc.tail(), arc.head()]).collect();
        let (pair, last): (&[Vertex], &[Vertex]) = (&[0, 1], &[3]);
        assert_eq!(arcs, [[pair, last], [last, pair]], "{name}");
        assert_eq!(graph.weights(), [0.10004997501249374, 333.28220868186315], "{name}");
        let names = [-3, 5, 8, 1 << 40].map(Name::Integer);
        assert_eq!(Vec::from_iter(document.vertex_names().iter()), names, "{name}");
        let ids = Vec::from_iter(document.edge_ids().unwrap().iter());
        assert_eq!(ids, [10, 30].map(Name::Integer), "{name}");
    }
}

#[test]
fn a_stream_that_has_dropped_edges_goes_on() {
    let mut stream: Stream = open("d8c6563/stream-sampled");
    stream.push(&input(Kind::Undirected, 3500..4000)).unwrap();
    let summary = stream.finish(&Options::size(300).verify(false)).unwrap();
    let whole = input(Kind::Undirected, 0..4000);
    assert_comes_from(&summary, &whole);
    assert!(summary.graph().edge_count() <= 300);
    assert!((summary.graph().total_weight() / whole.total_weight() - 1.0).abs() < 0.1);
}

#[test]
fn a_stream_that_has_dropped_nothing_goes_on() {
    let mut stream: Stream = open("d8c6563/stream-buffered");
    stream.push(&input(Kind::Directed, 20..25)).unwrap();
    let summary = stream.finish(&Options::size(25).verify(false)).unwrap();
    assert_eq!(*summary.graph(), input(Kind::Directed, 0..25));
}

#[test]
fn summaries_open_with_their_evidence_and_merge() {
    use Evidence::{Certified, Measured, Unchecked};
    use Objective::{Cut, Spectral};

    let summaries = [
        ("measured", 3200, (120, Spectral, Measured, Some(0.7287173271435932))),
        ("certified", 150, (130, Spectral, Certified, Some(0.3483422527184399))),
        // Made with the paper's constants, but the stored form had no place for a proof.
        ("paper", 20, (20, Spectral, Certified, Some(0.0))),
        ("unchecked", 80, (60, Cut, Unchecked, None)),
    ]
    .map(|(name, input_edges, expected)| {
        let one: Summary = open(&format!("d8c6563/summary-{name}"));
        assert_comes_from(&one, &input(Kind::Undirected, 0..input_edges));
        let found = (one.graph().edge_count(), one.objective(), one.evidence(), one.error());
        assert_eq!(found, expected, "{name}");
        one
    });
    assert_eq!(summaries[0].measurement().unwrap().cut(), 0.5539563527287422);
    assert_eq!(summaries[0].level_errors(), [0.1093577629860718, 0.7241017295393253]);

    let all = merge(summaries, &Options::size(200).verify(false)).unwrap();
    assert!(all.input_edges() == 3450 && all.graph().edge_count() <= 200);
}
