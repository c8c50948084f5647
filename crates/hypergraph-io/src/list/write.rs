use std::io::Write;

use hypergraph_core::{Edge, Hypergraph, Vertex};

use super::{ISOLATED, Separator};
use crate::hmetis::Header;
use crate::text::{excerpt, push_integer, push_number, write_lines};
use crate::{Document, Error, Name, Names, Result};

const ISOLATED_PER_LINE: usize = 16;

pub(crate) fn write(
    writer: &mut dyn Write,
    document: &Document,
    separator: Separator,
) -> Result<()> {
    let graph = document.graph();
    let spellings = Spellings::new(document.vertex_names(), separator)?;
    write_isolated(writer, document)?;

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
    write_lines(writer, graph.edge_count(), |index, line| {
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
    })?;
    Ok(())
}

fn write_isolated(writer: &mut dyn Write, document: &Document) -> Result<()> {
    let isolated = isolated_vertices(document.graph());
    write_lines(writer, isolated.len().div_ceil(ISOLATED_PER_LINE), |index, line| {
        line.extend_from_slice(ISOLATED);
        for &vertex in isolated[index * ISOLATED_PER_LINE..].iter().take(ISOLATED_PER_LINE) {
            line.push(b' ');
            push_name(line, document.vertex_names().at(vertex as usize), Separator::Blank);
        }
        line.push(b'\n');
    })?;
    Ok(())
}

fn isolated_vertices(graph: &Hypergraph) -> Vec<Vertex> {
    let mut used = vec![false; graph.vertex_count()];
    graph.edges().flat_map(|edge| edge.pins()).for_each(|&vertex| used[vertex as usize] = true);
    (0..).zip(used).filter(|&(_, is_used)| !is_used).map(|(vertex, _)| vertex).collect()
}

/// Each name as it stands in a file, quoted once and not at every pin.
pub(crate) struct Spellings {
    text: Vec<u8>,
    /// Empty if the names are 1 to n.
    bounds: Vec<usize>,
}

impl Spellings {
    pub(crate) fn new(names: &Names, separator: Separator) -> Result<Self> {
        let mut spellings = Self { text: Vec::new(), bounds: Vec::new() };
        if names.is_numbered() {
            return Ok(spellings);
        }
        if names.iter().any(|name| name != name.untyped()) {
            Names::new(names.iter().map(Name::untyped)).map_err(|error| {
                Error::new(format_args!("{error}, as this format writes numbers and texts alike"))
            })?;
        }
        spellings.bounds.push(0);
        for name in names.iter() {
            if let Name::Text(text) = name
                && text.contains(['\n', '\r', '\0'])
            {
                let name = excerpt(text.as_bytes());
                return Err(Error::new(format_args!(
                    "the name {name} has a line break or zero byte"
                )));
            }
            push_name(&mut spellings.text, name, separator);
            spellings.bounds.push(spellings.text.len());
        }
        Ok(spellings)
    }

    #[inline]
    pub(crate) fn push(&self, line: &mut Vec<u8>, index: usize) {
        if self.bounds.is_empty() {
            push_integer(line, index + 1);
        } else {
            line.extend_from_slice(&self.text[self.bounds[index]..self.bounds[index + 1]]);
        }
    }
}

fn push_name(line: &mut Vec<u8>, name: Name<'_>, separator: Separator) {
    match name {
        Name::Integer(number) => push_integer(line, number),
        Name::Text(text) if needs_quotes(text, separator) => {
            line.push(b'"');
            line.extend_from_slice(text.replace('"', "\"\"").as_bytes());
            line.push(b'"');
        }
        Name::Text(text) => line.extend_from_slice(text.as_bytes()),
    }
}

fn needs_quotes(text: &str, separator: Separator) -> bool {
    let is_special = |c: char| c.is_control() || matches!(c, '"' | ',' | ';' | ':' | '#');
    text.is_empty()
        || text.contains(is_special)
        || text.contains("->")
        || text.starts_with([' ', '%', '{', '\u{feff}'])
        || text.ends_with(' ')
        || (separator == Separator::Blank && text.contains(' '))
}
