use std::io::Write;

use hypergraph_core::Vertex;

use crate::list::{Separator, isolated_vertices};
use crate::spelling::{Spellings, Style};
use crate::text::{push_number, write_lines};
use crate::{Document, Result};

/// Writes an incidence table. An isolated vertex gets a row without an edge, and an empty edge one
/// without a vertex.
pub(crate) fn write(
    writer: &mut dyn Write,
    document: &Document,
    separator: Separator,
) -> Result<()> {
    let separator = if separator == Separator::Blank { b',' } else { separator.byte() };
    let (graph, style) = (document.graph(), Style::table(separator));
    let vertices = Spellings::new(document.vertex_names(), style);
    let edges = Spellings::new(&document.edge_ids_or_numbers(), style);
    let is_weighted = graph.weights().iter().any(|&weight| weight != 1.0);
    let optional = [
        ("weight", is_weighted),
        ("direction", graph.is_directed()),
        ("vertex_weight", document.vertex_weights().is_some()),
    ];
    let mut header = vec!["edge", "vertex"];
    header.extend(optional.iter().filter(|column| column.1).map(|column| column.0));
    writeln!(writer, "{}", header.join(&char::from(separator).to_string()))?;

    let push_row = |line: &mut Vec<u8>, edge: Option<usize>, vertex: Option<Vertex>, side: &str| {
        edge.into_iter().for_each(|edge| edges.push(line, edge));
        line.push(separator);
        vertex.into_iter().for_each(|vertex| vertices.push(line, vertex as usize));
        if is_weighted {
            line.push(separator);
            edge.into_iter().for_each(|edge| push_number(line, graph.weights()[edge]));
        }
        if graph.is_directed() {
            line.push(separator);
            line.extend_from_slice(side.as_bytes());
        }
        if let Some(weights) = document.vertex_weights() {
            line.push(separator);
            vertex.into_iter().for_each(|vertex| push_number(line, weights[vertex as usize]));
        }
        line.push(b'\n');
    };
    write_lines(writer, graph.edge_count(), |index, line| {
        let edge = graph.edge(index);
        edge.tail().iter().for_each(|&vertex| push_row(line, Some(index), Some(vertex), "tail"));
        if graph.is_directed() {
            edge.head().iter().for_each(|&v| push_row(line, Some(index), Some(v), "head"));
        }
        if edge.pins().is_empty() {
            push_row(line, Some(index), None, "");
        }
    })?;
    let isolated = isolated_vertices(graph);
    write_lines(writer, isolated.len(), |i, line| push_row(line, None, Some(isolated[i]), ""))?;
    Ok(())
}

/// Writes an ordinary graph with one edge a row, as tools for graphs read it. Every edge must have two
/// vertices. Isolated vertices are left out, as those tools would take a row without a second vertex for an edge.
pub(crate) fn write_pairs(
    writer: &mut dyn Write,
    document: &Document,
    separator: u8,
) -> Result<()> {
    let (graph, names) = (document.graph(), document.vertex_names());
    let vertices = Spellings::new(names, Style::table(separator));
    writeln!(
        writer,
        "{}",
        ["source", "target", "weight"].join(&char::from(separator).to_string())
    )?;
    write_lines(writer, graph.edge_count(), |index, line| {
        for &vertex in graph.edge(index).pins() {
            vertices.push(line, vertex as usize);
            line.push(separator);
        }
        push_number(line, graph.weights()[index]);
        line.push(b'\n');
    })?;
    Ok(())
}
