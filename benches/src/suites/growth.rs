//! How the time of the applications grows on long, thin input.

use anyhow::Result;
use hyperthin::io::{self, Document, WriteOptions};
use hyperthin::{Hypergraph, Vertex};

use crate::context::Context;
use crate::process;
use crate::report::Table;

const LENGTHS: [usize; 3] = [2000, 20_000, 200_000];

/// A heavy path, whose every vertex but the first has a light edge to one more vertex.
fn bus(length: Vertex) -> Result<Hypergraph> {
    let mut graph = Hypergraph::undirected(length as usize);
    for v in 1..length - 1 {
        graph.add_edge(&[v - 1, v], length.into())?;
        graph.add_edge(&[v, length - 1], 1.0)?;
    }
    Ok(graph)
}

/// Each run of `width` vertices is an edge.
fn windows(length: Vertex, width: Vertex) -> Result<Hypergraph> {
    Ok(Hypergraph::from_edges((width..=length).map(|end| Vec::from_iter(end - width..end)))?)
}

pub fn run(context: &Context) -> Result<String> {
    let lengths = LENGTHS.map(|length| context.shrunk(length));
    let [short, middle, long] = lengths.map(|length| format!("{length} vertices, s"));
    let mut table =
        Table::new(&["Command", "Input", &short, &middle, &long, "First growth", "Second growth"]);
    for (command, shape) in [
        ("mincut", "bus"),
        ("cluster --clusters 2", "path"),
        ("cluster", "path"),
        ("resistance", "windows"),
        ("decompose", "windows"),
    ] {
        let time = |length: usize| {
            let graph = match shape {
                "bus" => bus(length as Vertex),
                _ => windows(length as Vertex, if shape == "path" { 2 } else { 5 }),
            }?;
            let (input, mut words) = (context.scratch("thin.txt"), command.split(' '));
            io::write(&input, &Document::new(graph), &WriteOptions::new())?;
            let mut program = context.hyperthin(words.next().unwrap_or_default())?;
            program.arg(input).args(words);
            match command {
                "mincut" | "resistance" => program.args(["1", &length.to_string()]),
                _ => program.arg("-o").arg(context.scratch("parts.txt")),
            };
            Ok(process::fastest(if length < lengths[2] { 3 } else { 1 }, &program)?.seconds)
        };
        let seconds: Vec<f64> = lengths.into_iter().map(time).collect::<Result<_>>()?;
        let growths = seconds.windows(2).map(|pair| format!("{:.1}", pair[1] / pair[0]));
        let figures = seconds.iter().map(|seconds| format!("{seconds:.3}")).chain(growths);
        table.row(&Vec::from_iter(
            [format!("`{command}`"), shape.into()].into_iter().chain(figures),
        ));
    }
    Ok(table.to_string())
}
