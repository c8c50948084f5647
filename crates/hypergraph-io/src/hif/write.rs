//! Writes HIF with one entry a line, in the spellings of XGI, HyperNetX and HypergraphX at once.

use std::io::{self, Write};

use serde::Serialize;
use serde_json::Value;

use super::{MAX_DEPTH, WEIGHT};
use crate::document::Pin;
use crate::text::{push_integer, push_number, write_lines};
use crate::{Attributes, Document, Error, Name, Result};

/// An attribute's value is inside the file, an array, an entry and its `attrs`.
const ATTRIBUTE_LEVELS: usize = MAX_DEPTH - 4;
/// A value of the metadata is inside the file and `metadata`.
const METADATA_LEVELS: usize = MAX_DEPTH - 2;

pub(crate) fn write(writer: &mut dyn Write, document: &Document) -> Result<()> {
    let (graph, names) = (document.graph(), document.vertex_names());
    let attributes = document.all_attributes().flat_map(Attributes::values);
    let metadata = document.metadata().values();
    if !(all_fit(attributes, ATTRIBUTE_LEVELS) && all_fit(metadata, METADATA_LEVELS)) {
        let cause = format!("the attributes would nest deeper than the limit of {MAX_DEPTH}");
        return Err(Error::new(cause));
    }

    let network_type = match (graph.is_directed(), document.is_complex()) {
        (true, _) => "directed",
        (false, true) => "asc",
        (false, false) => "undirected",
    };
    let mut start =
        format!("{{\n\"network-type\": \"{network_type}\",\n\"metadata\": ").into_bytes();
    push_json(&mut start, document.metadata());
    writer.write_all(&start)?;

    write_array(writer, "nodes", names.len(), Some(0), |vertex, line| {
        push_id(line, b"\n{\"node\": ", names.at(vertex));
        let weight = document.vertex_weights().map(|weights| weights[vertex]);
        push_rest(line, weight, weight, document.vertex_attributes(vertex as u32));
    })?;
    write_array(writer, "edges", graph.edge_count(), Some(0), |edge, line| {
        push_id(line, b"\n{\"edge\": ", document.edge_id_or_number(edge));
        let weight = Some(graph.weights()[edge]);
        push_rest(line, weight, weight, document.edge_attributes(edge));
    })?;
    let first = graph.edges().position(|edge| !edge.pins().is_empty());
    write_array(writer, "incidences", graph.edge_count(), first, |index, line| {
        let edge = graph.edge(index);
        let head = if graph.is_directed() { edge.head() } else { &[] };
        let tail = edge.tail().iter().map(|&vertex| (false, vertex));
        for (place, (is_head, vertex)) in tail.chain(head.iter().map(|&v| (true, v))).enumerate() {
            if place > 0 {
                line.push(b',');
            }
            push_id(line, b"\n{\"edge\": ", document.edge_id_or_number(index));
            push_id(line, b", \"node\": ", names.at(vertex as usize));
            if graph.is_directed() {
                line.extend_from_slice(b", \"direction\": ");
                line.extend_from_slice(if is_head { b"\"head\"" } else { b"\"tail\"" });
            }
            let details = document.pin_details(Pin { edge: index as u32, is_head, vertex });
            let weight = details.and_then(|details| details.weight);
            push_rest(line, weight, None, details.map(|details| &details.attributes));
        }
    })?;
    Ok(writer.write_all(b"\n}\n")?)
}

fn all_fit<'a>(mut values: impl Iterator<Item = &'a Value>, levels: usize) -> bool {
    values.all(|value| match value {
        Value::Array(items) => levels > 0 && all_fit(items.iter(), levels - 1),
        Value::Object(map) => levels > 0 && all_fit(map.values(), levels - 1),
        _ => true,
    })
}

/// Joins with commas what `format` appends for each index. `first` is the first to append anything.
fn write_array(
    writer: &mut dyn Write,
    key: &str,
    count: usize,
    first: Option<usize>,
    format: impl Fn(usize, &mut Vec<u8>) + Sync,
) -> io::Result<()> {
    write!(writer, ",\n\"{key}\": [")?;
    write_lines(writer, count, |index, line| {
        let start = line.len();
        if Some(index) != first {
            line.push(b',');
        }
        let filled = line.len();
        format(index, line);
        if line.len() == filled {
            line.truncate(start);
        }
    })?;
    writer.write_all(b"\n]")
}

fn push_json(line: &mut Vec<u8>, value: &(impl Serialize + ?Sized)) {
    serde_json::to_writer(line, value).expect("strings and JSON values always fit a vector");
}

fn push_id(line: &mut Vec<u8>, key: &[u8], name: Name<'_>) {
    line.extend_from_slice(key);
    match name {
        Name::Integer(number) => push_integer(line, number),
        Name::Text(text) => push_json(line, text),
    }
}

/// Ends an entry. `inner_weight` takes the place of any attribute named `weight`.
fn push_rest(
    line: &mut Vec<u8>,
    weight: Option<f64>,
    inner_weight: Option<f64>,
    attributes: Option<&Attributes>,
) {
    if let Some(weight) = weight {
        line.extend_from_slice(b", \"weight\": ");
        push_number(line, weight);
    }
    let mut is_open = false;
    let mut push_key = |line: &mut Vec<u8>, key: &str| {
        line.extend_from_slice(if is_open { b", " } else { b", \"attrs\": {" });
        is_open = true;
        push_json(line, key);
        line.extend_from_slice(b": ");
    };
    if let Some(weight) = inner_weight {
        push_key(line, WEIGHT);
        push_number(line, weight);
    }
    for (key, value) in attributes.into_iter().flatten() {
        if inner_weight.is_none() || key != WEIGHT {
            push_key(line, key);
            push_json(line, value);
        }
    }
    line.extend_from_slice(if is_open { b"}}" } else { b"}" });
}
