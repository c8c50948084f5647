//! The files at the top of `stored/`.

use hyperthin::io::{self, ReadOptions};
use hyperthin::stream::{Stream, Summary, merge};
use hyperthin::{Evidence, Hypergraph, Kind, Objective, Options, Search, Selection, verify};

use super::values::{self, input};
use super::{assert_comes_from, open, path};

#[test]
fn hypergraphs_and_selections_open() {
    assert_eq!(open::<Hypergraph>("hypergraph-undirected"), input(Kind::Undirected, 0..12));
    assert_eq!(open::<Hypergraph>("hypergraph-directed"), input(Kind::Directed, 0..12));
    assert_eq!(open::<Selection>("selection"), values::selection());
}

#[test]
fn streams_open_and_go_on() {
    for (name, kind, options, edges) in values::streams() {
        let mut stream: Stream = open(name);
        assert_eq!(stream.input_edges(), u64::from(edges));
        stream.push(&input(kind, edges..edges + 500)).unwrap();
        let mut shard = values::stream(kind, &options, 0);
        shard.push(&input(kind, edges + 500..edges + 800)).unwrap();
        stream.absorb(shard).unwrap();

        let (summary, whole) = (stream.finish(&options).unwrap(), input(kind, 0..edges + 800));
        assert_comes_from(&summary, &whole);
        assert!(summary.graph().edge_count() <= 900, "{name}");
        assert!(summary.indices()[0] < u64::from(edges), "{name}");
        let found = verify(&whole, summary.graph(), &Search::new().objective(Objective::Cut));
        assert!(found.unwrap().error() < 0.7, "{name}");
    }
}

#[test]
fn summaries_open_and_merge() {
    let measured: Summary = open("summary-measured");
    assert_comes_from(&measured, &input(Kind::Undirected, 0..3200));
    assert_eq!((measured.graph().edge_count(), measured.evidence()), (181, Evidence::Measured));
    assert_eq!(measured.error(), Some(0.5951742509127131));
    assert_eq!(measured.measurement().unwrap().cut(), 0.46160013469952565);
    assert_eq!(measured.level_errors(), [0.11613057129885485, 0.594387860301707]);

    let estimated: Summary = open("summary-estimated");
    assert_comes_from(&estimated, &input(Kind::Undirected, 0..2000));
    assert_eq!(
        (estimated.objective(), estimated.evidence()),
        (Objective::Cut, Evidence::Estimated)
    );
    assert_eq!(estimated.error(), Some(0.5864861836028296));

    let certified: Summary = open("summary-certified");
    assert_eq!(*certified.graph(), input(Kind::Directed, 0..20));
    assert_eq!((certified.error(), certified.evidence()), (Some(0.0), Evidence::Certified));

    let both = merge([measured, estimated], &Options::size(400).verify(false)).unwrap();
    assert!(both.input_edges() == 5200 && both.graph().edge_count() <= 400);
}

#[test]
fn an_hmetis_file_opens_with_its_scales_and_names() {
    let loaded = io::read(path("named.hgr"), &ReadOptions::new()).unwrap();
    assert!(loaded.warnings().is_empty());
    let (document, graph) = (loaded.document(), loaded.document().graph());
    let names: Vec<_> = document.vertex_names().iter().map(|name| name.to_string()).collect();
    assert_eq!(names, ["7", "=x", "Zoë", "a\"b", "alone", "ann", "bob b"]);
    assert_eq!(document.vertex_weights().unwrap(), [0.5, 1.5, 2.5, 3.5, 4.5, 5.5, 6.5]);
    let pins: Vec<_> = graph.edges().map(|edge| edge.pins()).collect();
    assert_eq!(pins, [&[2, 5, 6][..], &[0, 6], &[0, 1, 3, 5]]);
    assert_eq!(graph.weights(), [0.125, 2.5, 1000.75]);
}
