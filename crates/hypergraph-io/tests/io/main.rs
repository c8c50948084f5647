//! The readers and writers, through the public API.

mod benson;
mod blocks;
mod documents;
mod encodings;
mod features;
mod files;
mod hif;
mod hmetis;
mod layouts;
mod lists;
mod matrix_market;
mod other_tools;
mod round_trips;
mod tables;

use hypergraph_io::{Document, Format, ReadOptions, WriteOptions, read_from, write_to};

fn parse(text: &str, format: Format) -> Document {
    read_from(text.as_bytes(), &ReadOptions::new().format(format)).unwrap().into_document()
}

fn refusal(text: &str, format: Format) -> String {
    read_from(text.as_bytes(), &ReadOptions::new().format(format)).unwrap_err().to_string()
}

fn print(document: &Document, format: Format) -> String {
    let mut text = Vec::new();
    write_to(&mut text, document, &WriteOptions::new().format(format)).unwrap();
    String::from_utf8(text).unwrap()
}

fn names(document: &Document) -> Vec<String> {
    document.vertex_names().iter().map(|name| name.to_string()).collect()
}

#[track_caller]
fn assert_has(text: &str, part: &str) {
    assert!(text.contains(part), "{part:?} is not in {text:?}");
}
