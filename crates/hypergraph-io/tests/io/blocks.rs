//! Reading block by block must agree with reading whole.

use std::fmt::Write;

use hypergraph_core::Hypergraph;
use hypergraph_io::{BlockReader, Document, Error, ReadOptions, Warning, read};

type Outcome = Result<(Document, Vec<Warning>), String>;

/// The outcome that both ways share, and the number of blocks with edges.
#[track_caller]
fn both_ways(name: &str, text: &str) -> (Outcome, usize) {
    let directory = tempfile::tempdir().unwrap();
    let (path, options) = (directory.path().join(name), ReadOptions::new());
    std::fs::write(&path, text).unwrap();
    let mut blocks = Vec::new();
    let mut by_blocks = || {
        let reader = BlockReader::open(&path, &options)?;
        let kind = reader.kind();
        let vertices = reader.for_each(|block| {
            blocks.push(block.clone());
            Ok::<(), Error>(())
        })?;
        let mut graph = Hypergraph::new(kind, vertices.count());
        for edge in blocks.iter().flat_map(Hypergraph::edges) {
            if graph.is_directed() {
                graph.add_arc(edge.tail(), edge.head(), edge.weight())?;
            } else {
                graph.add_edge(edge.pins(), edge.weight())?;
            }
        }
        let positions = Vec::from_iter(0..graph.edge_count() as u64);
        Ok((vertices.document(&graph, &positions)?, vertices.warnings().to_vec()))
    };
    let outcome = by_blocks().map_err(|error: Error| error.to_string());
    let whole = read(&path, &options).map(|all| (all.document().clone(), all.warnings().to_vec()));
    assert!(outcome == whole.map_err(|error| error.to_string()), "{name}");
    (outcome, blocks.iter().filter(|block| block.edge_count() > 0).count())
}

#[test]
fn small_files_agree() {
    for (name, text, is_valid) in [
        ("names.txt", "zoe 7 -3\n# isolated: mid 2\n#tag\n99999999999 ann 7 : 2.5\n", true),
        ("empty.txt", "", true),
        ("a.arcs", "c b -> a : 2\na -> c\n", true),
        ("header.csv", "source,target,weight\nb,a,2\nc,a,3\n", true),
        (
            "table.csv",
            "edge,vertex,direction,vertex_weight\nx,b,tail,2\nx,a,head,\n7,a,tail,3\n,c,,\n",
            true,
        ),
        ("padded.csv", "b,a,nan\nc,a,d\n", true),
        ("unknown.csv", "film,actor\n1,5\n1,6\n2,6\n", false),
        ("weights.hgr", "2 4 11\n5 1 2\n6 2 3\n1\n2\n3\n4\n", true),
        ("zero.hgr", "2 4\n0 1\n3 1 0\n", true),
        ("zero-and-last.hgr", "2 4\n0 1\n4 1\n", false),
        ("short.hgr", "3 4\n1 2\n", false),
        ("metis.graph", "3 3\n2 3\n1 3\n1 2\n", false),
        ("weight.txt", "a b\nb c : -1\n", false),
    ] {
        assert_eq!(both_ways(name, text).0.is_ok(), is_valid, "{name}");
    }
}

#[test]
fn long_files_agree_and_come_in_several_blocks() {
    const EDGES: usize = 250_000;
    for (name, header, prefix, gap) in [
        ("names.txt", "", "v", " "),
        ("rows.csv", "source,target\n", "", ","),
        ("hmetis.txt", "250000 50000\n", "", " "),
    ] {
        let mut text = header.to_owned();
        for edge in 0..EDGES {
            writeln!(text, "{prefix}{}{gap}{}", (EDGES - 1 - edge) / 5, edge * 7 % 1000).unwrap();
        }
        let (outcome, blocks) = both_ways(name, &text);
        assert_eq!(outcome.unwrap().0.graph().edge_count(), EDGES);
        assert!(blocks > 2, "{name}");
    }
}

#[test]
fn an_edge_that_comes_back_is_noticed_however_late() {
    let rows = (0..150_000).map(|edge| format!("e{edge},{}\ne{edge},{}\n", edge % 7, 7 + edge % 5));
    let text = "edge,vertex\n".to_owned() + &String::from_iter(rows);
    assert!(both_ways("grouped.csv", &text).1 > 2);
    let text = text + "e3,99\n";
    let reader = BlockReader::new(text.as_bytes(), &ReadOptions::new()).unwrap();
    let error = reader.for_each(|_| Ok::<(), Error>(())).unwrap_err().to_string();
    assert!(
        error.starts_with("line 300002: the rows are not grouped") && error.contains("line 8,"),
        "{error}"
    );
}

#[test]
fn other_formats_are_refused_with_a_remedy() {
    let error = BlockReader::new(&br#"{"incidences": []}"#[..], &ReadOptions::new()).err().unwrap();
    assert!(error.to_string().contains("convert or export it to list"), "{error}");
}
