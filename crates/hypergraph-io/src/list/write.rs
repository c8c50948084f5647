use std::io::Write;

use hypergraph_core::{Edge, Hypergraph, Vertex};

use super::{ISOLATED, LITERAL, Separator};
use crate::hmetis::Header;
use crate::spelling::{Spellings, Style};
use crate::text::{push_number, write_lines};
use crate::{Document, Result, detect, name_types};

const ISOLATED_PER_LINE: usize = 16;

pub(crate) fn write(
    writer: &mut dyn Write,
    document: &Document,
    separator: Separator,
) -> Result<()> {
    let graph = document.graph();
    let spellings = Spellings::new(document.vertex_names(), Style::line(separator));

    let push_side = |line: &mut Vec<u8>, side: &[Vertex]| {
        for (position, &vertex) in side.iter().enumerate() {
            if position > 0 {
                line.push(separator.byte());
            }
            spellings.push(line, vertex as usize);
        }
    };
    let needs_weight = |edge: Edge<'_>| edge.weight() != 1.0 || edge.pins().is_empty();
    let mut weighted = graph.is_directed() || graph.edges().any(needs_weight);
    if let Some(first) = graph.edges().next() {
        // Without weights, a first edge that happens to count the others would read as a header.
        let mut line = Vec::new();
        push_side(&mut line, first.pins());
        weighted |= Header::parse(&line).is_ok_and(|first| first.lines() == graph.edge_count() - 1);
    }
    let push_edge = |index, line: &mut Vec<u8>| {
        let edge = graph.edge(index);
        push_side(line, edge.tail());
        if graph.is_directed() {
            line.extend_from_slice(b" -> ");
            push_side(line, edge.head());
        }
        if weighted {
            line.extend_from_slice(b" : ");
            push_number(line, edge.weight());
        }
        line.push(b'\n');
    };
    let mut start = Vec::new();
    (0..graph.edge_count().min(detect::SAMPLE_ROWS)).for_each(|index| push_edge(index, &mut start));
    if detect::is_mistakable(&start, separator, document) {
        writer.write_all(&[LITERAL, b"\n"].concat())?;
    }
    if name_types::need_mark(document.vertex_names()) {
        writeln!(writer, "# {}", name_types::MARK)?;
    }
    write_isolated(writer, document, Style::line(separator).between_blanks())?;
    write_lines(writer, graph.edge_count(), push_edge)?;
    Ok(())
}

fn write_isolated(writer: &mut dyn Write, document: &Document, style: Style) -> Result<()> {
    let isolated = isolated_vertices(document.graph());
    if isolated.is_empty() {
        return Ok(());
    }
    let spellings = Spellings::new(document.vertex_names(), style);
    write_lines(writer, isolated.len().div_ceil(ISOLATED_PER_LINE), |index, line| {
        line.extend_from_slice(ISOLATED);
        for &vertex in isolated[index * ISOLATED_PER_LINE..].iter().take(ISOLATED_PER_LINE) {
            line.push(b' ');
            spellings.push(line, vertex as usize);
        }
        line.push(b'\n');
    })?;
    Ok(())
}

pub(crate) fn isolated_vertices(graph: &Hypergraph) -> Vec<Vertex> {
    let mut used = vec![false; graph.vertex_count()];
    graph.edges().flat_map(|edge| edge.pins()).for_each(|&vertex| used[vertex as usize] = true);
    (0..).zip(used).filter(|&(_, is_used)| !is_used).map(|(vertex, _)| vertex).collect()
}
