//! What was written against a release, or stored by it, still works.
//!
//! Builds of the releases wrote the files in `stored/`, and they must never be written again. Each
//! serialised value is there as JSON, which has the names of the fields, and as postcard, which has
//! their order and is what Dask workers exchange.

mod d29fee6;
mod d8c6563;
mod names;
mod values;

use std::fmt::Debug;
use std::path::{Path, PathBuf};

use hyperthin::Hypergraph;
use hyperthin::stream::Summary;
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

fn path(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/hyperthin/released/stored").join(name)
}

/// Opens both forms of a value, and checks that they agree and that no stored field was dropped.
#[track_caller]
fn open<T: Serialize + DeserializeOwned + PartialEq + Debug>(name: &str) -> T {
    let bytes = |extension| std::fs::read(path(name).with_extension(extension)).unwrap();
    let value: T = serde_json::from_slice(&bytes("json")).expect(name);
    let binary = bytes("postcard");
    let (same, unread) = postcard::take_from_bytes::<T>(&binary).expect(name);
    assert!(same == value && unread.is_empty(), "{name}");
    let mut stored: Value = serde_json::from_slice(&bytes("json")).unwrap();
    // A migration raises it.
    stored.as_object_mut().unwrap().remove("version");
    assert_holds(&serde_json::to_value(&value).unwrap(), &stored, name);
    value
}

/// Objects may gain fields, at any depth.
fn assert_holds(current: &Value, stored: &Value, path: &str) {
    match (current, stored) {
        (Value::Object(current), Value::Object(stored)) => {
            for (key, field) in stored {
                let path = format!("{path}.{key}");
                let kept = current.get(key).unwrap_or_else(|| panic!("{path} is gone"));
                assert_holds(kept, field, &path);
            }
        }
        (Value::Array(current), Value::Array(stored)) if current.len() == stored.len() => {
            for (current, stored) in current.iter().zip(stored) {
                assert_holds(current, stored, path);
            }
        }
        _ => assert!(current == stored, "{path} has changed"),
    }
}

/// Each kept edge has the vertices of the input's edge at its position.
#[track_caller]
fn assert_comes_from(summary: &Summary, input: &Hypergraph) {
    assert_eq!(summary.input_edges(), input.edge_count() as u64);
    assert_eq!(summary.graph().vertex_count(), values::VERTICES);
    for (kept, &position) in summary.graph().edges().zip(summary.indices()) {
        let edge = input.edge(position as usize);
        assert_eq!((kept.tail(), kept.head()), (edge.tail(), edge.head()));
    }
}
