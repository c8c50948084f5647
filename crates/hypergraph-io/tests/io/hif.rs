use std::io::{Read, repeat};

use hypergraph_core::{Hypergraph, Kind, Seed, Selection};
use hypergraph_io::Format::{Hif, List, MatrixMarket};
use hypergraph_io::{Attributes, Document, Name, Names, ReadOptions, WriteOptions};
use hypergraph_io::{read_from, write_to};
use rand::RngExt;
use rand::seq::SliceRandom;
use serde_json::{Value, json};

use crate::{assert_has, parse, print, refusal};

const RICH: &str = r#"{"incidences": [
{"edge": "b", "node": 2, "direction": "head", "weight": -2, "attrs": {"role": "x"}},
{"edge": "a", "node": "2", "direction": "tail", "weight": 7},
{"edge": "b", "node": 2.0, "direction": "tail"}],
"edges": [{"edge": "a", "weight": 3}, {"edge": "b", "attrs": {"weight": 5, "k": [1]}}, {"edge": 0}],
"nodes": [{"node": "alone", "weight": 4, "attrs": {"c": null}}],
"metadata": {"name": "m"}, "type": "directed"}"#;

fn warnings(text: &str) -> String {
    format!("{:?}", read_from(text.as_bytes(), &ReadOptions::new()).unwrap().warnings())
}

fn tree(document: &Document) -> Value {
    serde_json::from_str(&print(document, Hif)).unwrap()
}

#[test]
fn everything_follows_a_selection() {
    let document = parse(RICH, Hif);
    assert_eq!(document.graph().weights(), [3.0, 5.0, 1.0]);
    assert_eq!(parse(&print(&document, Hif), Hif), document);
    let kept = document.select(&Selection::new([(1, 0.5), (2, 2.0)]).unwrap()).unwrap();
    let expected = json!({
        "network-type": "directed",
        "metadata": {"name": "m"},
        "nodes": [
            {"node": "alone", "weight": 4, "attrs": {"weight": 4, "c": null}},
            {"node": 2, "weight": 1, "attrs": {"weight": 1}},
            {"node": "2", "weight": 1, "attrs": {"weight": 1}}],
        "edges": [
            {"edge": "b", "weight": 0.5, "attrs": {"weight": 0.5, "k": [1]}},
            {"edge": 0, "weight": 2, "attrs": {"weight": 2}}],
        "incidences": [
            {"edge": "b", "node": 2, "direction": "tail"},
            {"edge": "b", "node": 2, "direction": "head", "weight": -2, "attrs": {"role": "x"}}]
    });
    assert_eq!(tree(&kept), expected);
}

#[test]
fn a_selection_tells_its_origin_and_its_new_weights() {
    let stale = Attributes::from_iter([("weight".to_owned(), 9.into())]);
    let document = parse("a b\nb c\nc d\n", List).with_edge_attributes([(2, stale)]).unwrap();
    let once = document.select(&Selection::new([(1, 2.0), (2, 3.0)]).unwrap()).unwrap();
    let twice = once.select(&Selection::new([(1, 4.0)]).unwrap()).unwrap();
    assert_eq!(tree(&twice)["edges"], json!([{"edge": 3, "weight": 4, "attrs": {"weight": 4}}]));

    let complex = parse(r#"{"network-type":"asc","incidences":[{"edge":1,"node":1}]}"#, Hif);
    assert_eq!(tree(&complex)["network-type"], "asc");
    let kept = complex.select(&Selection::new([(0, 1.0)]).unwrap()).unwrap();
    assert_eq!(tree(&kept)["network-type"], "undirected");
}

#[test]
fn guesses_and_losses_are_told() {
    for (text, part) in [
        (r#"{"type":"directed","incidences":[{"edge":1,"node":2}]}"#, "gives no direction"),
        (r#"{"incidences":[{"edge":1,"node":2,"direction":"head"}]}"#, "read as directed"),
        (r#"{"incidences":[{"edge":1,"node":18446744073709551617}]}"#, "beyond 64 bits"),
        (
            r#"{"incidences":[],"edges":[{"edge":1,"weight":1,"attrs":{"weight":2}}]}"#,
            "two weights",
        ),
        (r#"{"incidences":[],"metadata":{"NaN":NaN}}"#, "read as null"),
    ] {
        assert_has(&warnings(text), part);
    }
    let text =
        r#"{"incidences":[{"edge":1,"node":2,"weight":3,"attrs":{"a":1}}],"metadata":{"a":1}}"#;
    let lost = format!("{:?}", write_to(Vec::new(), &parse(text, Hif), &WriteOptions::new()));
    ["metadata", "incidence weights", "attributes"].iter().for_each(|part| assert_has(&lost, part));
}

#[test]
fn bad_entries_are_refused_with_line_and_cause() {
    let deep = format!(r#"{{"edge":1,"attrs":{{"a":{}"#, "[".repeat(200));
    for (entry, part) in [
        ("{}", "missing field `edge`"),
        ("[1]", "expected an object"),
        (r#"{"edge":1,"x":1}"#, "unknown field `x`"),
        (r#"{"edge":1.5}"#, "invalid id `1.5`"),
        (r#"{"edge":1,"weight":-1}"#, "negative"),
        (r#"{"edge":1,"weight":NaN}"#, "not a number"),
        (r#"{"edge":99999999999999999999},{"edge":"99999999999999999999"}"#, "both a string"),
        (&deep, "limit of 127"),
    ] {
        let message = refusal(&format!("{{\"incidences\":[],\"edges\":[\n{entry}\n]}}"), Hif);
        assert_has(&message, "line 2: ");
        assert_has(&message, part);
    }
    assert_has(&refusal("{}", Hif), "incidences");
}

#[test]
fn endless_input_is_refused() {
    for (start, byte) in [(r#"{"a"#, b'a'), ("{", b' '), (r#"{"incidences":[]}"#, b'\n')] {
        let error = read_from(start.as_bytes().chain(repeat(byte)), &ReadOptions::new());
        assert_has(&error.unwrap_err().to_string(), "limit");
    }
}

#[test]
fn what_is_written_is_never_too_deep_to_read() {
    for (levels, fits) in [(123, true), (124, false)] {
        let value = (0..levels).fold(Value::Null, |inner, _| json!([inner]));
        let attributes = [(0, Attributes::from_iter([("a".to_owned(), value)]))];
        let document = parse("a\n", List).with_edge_attributes(attributes).unwrap();
        let mut text = Vec::new();
        assert_eq!(write_to(&mut text, &document, &WriteOptions::new().format(Hif)).is_ok(), fits);
        assert_eq!(read_from(&text[..], &ReadOptions::new().format(Hif)).is_ok(), fits);
    }
}

#[test]
fn write_then_read_is_the_identity() {
    let texts = ["", "2", "NaN", "a\"b\\", "\\", "x\ny\r", "\0", "é😀", "=1", " : ", "->"];
    let mut pool: Vec<Name<'_>> = texts.into_iter().map(Name::Text).collect();
    pool.extend([i64::MIN, i64::MAX, -1, 0, 1, 2].map(Name::Integer));
    let mut rng = Seed::new(3).rng();
    for round in 0..300 {
        let kind = [Kind::Undirected, Kind::Directed][round % 2];
        let (n, m) = (rng.random_range(1..pool.len()), rng.random_range(0..pool.len()));
        let mut graph = Hypergraph::new(kind, n);
        for _ in 0..m {
            let weight = rng.random::<f64>() * 10_f64.powi(rng.random_range(-300..99));
            let [tail, head]: [Vec<u32>; 2] =
                [(); 2].map(|()| (0..n as u32).filter(|_| rng.random_bool(0.2)).collect());
            match kind {
                Kind::Undirected => graph.add_edge(&tail, weight).unwrap(),
                Kind::Directed => graph.add_arc(&tail, &head, weight).unwrap(),
            };
        }
        let [names, ids] = [n, m].map(|count| {
            pool.shuffle(&mut rng);
            Names::new(pool[..count].iter().copied()).unwrap()
        });
        let value = json!([rng.random::<f64>(), u64::MAX, {"weight": texts}]);
        let attributes = Attributes::from_iter([(texts[round % texts.len()].to_owned(), value)]);
        let mut document = Document::new(graph).with_vertex_names(names).unwrap();
        if round % 3 > 0 {
            document = document
                .with_metadata(attributes.clone())
                .with_edge_ids(ids)
                .and_then(|d| d.with_vertex_weights((0..n).map(|_| rng.random()).collect()))
                .and_then(|d| d.with_vertex_attributes([(0, attributes.clone())]))
                .and_then(|d| d.with_edge_attributes((0..m / 2).map(|e| (e, attributes.clone()))))
                .unwrap();
        }
        assert_eq!(parse(&print(&document, Hif), Hif), document);
    }
}

#[test]
fn mutated_files_never_panic() {
    let sparse = "%%MatrixMarket matrix coordinate real symmetric\n3 3 2\n2 1 1.5\n3 3 0\n";
    let dense = "%%MatrixMarket matrix array real skew-symmetric\n3 3\n1\n0\n2\n";
    let mut rng = Seed::new(4).rng();
    for (text, format) in [(RICH, Hif), (sparse, MatrixMarket), (dense, MatrixMarket)] {
        let mut accepted = 0;
        for _ in 0..3000 {
            let mut bytes = text.as_bytes().to_vec();
            for _ in 0..rng.random_range(1..4) {
                let [to, from] = [(); 2].map(|()| rng.random_range(0..bytes.len()));
                match rng.random_range(0..4) {
                    0 => bytes[to] = rng.random(),
                    1 => bytes[to] = bytes[from],
                    2 => bytes.insert(to, bytes[from]),
                    _ => drop(bytes.remove(to)),
                }
            }
            if let Ok(loaded) = read_from(&bytes[..], &ReadOptions::new().format(format)) {
                accepted += 1;
                assert_eq!(
                    parse(&print(loaded.document(), Hif), Hif).graph(),
                    loaded.document().graph()
                );
            }
        }
        assert!((1..3000).contains(&accepted));
    }
}
