use hypergraph_core::{Hypergraph, Kind, Vertex};
use rayon::prelude::*;

use super::metis_graph::is_adjacency;
use super::names_file::read_names;
use super::{Header, Scale, VERTEX_NAMES, VERTEX_WEIGHT_SCALE, WEIGHT_SCALE, argument};
use crate::blocks::{Block, Blocks, EdgeBlock, is_comment};
use crate::format::{METIS_GRAPH, extension};
use crate::job::Job;
use crate::outlet::Outlet;
use crate::text::{excerpt, leading_digits, split_word};
use crate::{Document, Error, Result, Warning};

const MAX_TITLE_LINES: usize = 5;
/// What vertex 0 is read as, until the whole file shows whether it counts from 0.
const ZERO: Vertex = Vertex::MAX;

/// The header and the comments above it: all that is needed to parse any later line.
struct Preamble {
    header: Header,
    header_line: u64,
    edge_scale: Scale,
    vertex_scale: Scale,
    has_names: bool,
}

pub(crate) fn read(mut blocks: Blocks<'_>, job: Job<'_, '_>) -> Result<Document> {
    let Job { path, options, mut outlet, warnings } = job;
    let preamble = Preamble::read(&mut blocks, warnings)?;
    let header = preamble.header;
    let mut last_line = preamble.header_line;
    options.check_vertex_count(header.vertices).map_err(|cause| Error::at(last_line, cause))?;

    // Nothing is reserved on the header's word alone.
    let (mut edges, mut vertex_weights) = (EdgeBlock::default(), Vec::new());
    let (mut lines, mut zero_line) = (0, None);
    let mut passed = Passed { has_last: false, edges: Some(EdgeBlock::default()) };
    while let Some(batch) = blocks.next_batch()? {
        // A line's position says whether it is an edge or a vertex weight, so count first.
        let mut starts: Vec<_> = batch.par_iter().map(|block| block.content().count()).collect();
        starts.iter_mut().for_each(|start| lines += std::mem::replace(start, lines));
        let parse = |(block, start)| preamble.parse_block(block, start);
        for part in batch.par_iter().zip(starts).map(parse).collect::<Vec<_>>() {
            let (more_edges, more_weights, zero) = part?;
            zero_line = zero_line.or(zero);
            edges.append(&more_edges);
            vertex_weights.extend(more_weights);
        }
        if let Some(outlet) = &mut outlet {
            passed.send(std::mem::take(&mut edges), header.vertices, outlet)?;
        }
        let last = batch.last().filter(|block| !block.text().is_empty());
        last_line = last.map_or(last_line, Block::last_line);
    }
    if lines < header.lines() {
        let (found, promised, what) = match lines.checked_sub(header.edges) {
            None => (lines, header.edges, "edges"),
            Some(found) => (found, header.vertices, "vertex weights"),
        };
        let cause =
            format!("it ends after {found} of the {promised} {what} that its header counts");
        return Err(Error::at(last_line, format_args!("the file is truncated: {cause}")));
    }

    if outlet.is_some() {
        edges = passed.edges.unwrap_or_default();
    }
    if let Some(line) = zero_line {
        let count = header.vertices;
        if passed.has_last || edges.pins.contains(&((count - 1) as Vertex)) {
            let cause = format!("vertex `0` is out of range: the header allows 1 to {count}");
            return Err(Error::at(line, format_args!("{cause}, and {count} occurs too")));
        }
        edges.pins.iter_mut().for_each(|pin| *pin = pin.wrapping_add(1));
        if let Some(outlet) = &mut outlet {
            outlet.order = Some((1..count as Vertex).chain([0]).collect());
        }
        warnings.push(Warning::new(format!(
            "line {line} has vertex 0, so the ids count from 0; they become 1 to {count}"
        )));
    }

    let graph = edges.into_graph(Kind::Undirected, header.vertices)?;
    if is_adjacency(&graph) {
        let extension = path.map(extension).unwrap_or_default();
        let is_stated = options.format.is_some() || extension == "hgr" || extension == "hmetis";
        if !is_stated || extension == "graph" {
            return Err(Error::new(format_args!("it looks like {METIS_GRAPH}")));
        }
        warnings.push(Warning::new(format!("read as hmetis, but it may be {METIS_GRAPH}")));
    }
    let mut document = Document::new(if outlet.is_some() {
        Hypergraph::undirected(header.vertices)
    } else {
        graph
    });
    if header.has_vertex_weights {
        document = document.with_vertex_weights(vertex_weights)?;
    }
    if preamble.has_names {
        match path.map(|path| read_names(path, header.vertices)).transpose()?.flatten() {
            Some(names) => document = document.with_vertex_names(names)?,
            None => warnings.push(Warning::new(
                "its .names file is not beside it, so the vertices are named by their numbers",
            )),
        }
    }
    Ok(document)
}

/// What the final checks need of the edges that went to an outlet.
struct Passed {
    has_last: bool,
    /// All of them, while they are few enough to be a METIS graph.
    edges: Option<EdgeBlock>,
}

impl Passed {
    fn send(&mut self, mut block: EdgeBlock, count: usize, outlet: &mut Outlet<'_>) -> Result<()> {
        self.edges.take_if(|edges| edges.pins.len() + block.pins.len() > 2 * count);
        self.edges.iter_mut().for_each(|edges| edges.append(&block));
        // A file that counts from 0 has no use for the last vertex, so vertex 0 stands there.
        let last = count.saturating_sub(1) as Vertex;
        self.has_last = self.has_last || block.pins.contains(&last);
        block.pins.iter_mut().for_each(|pin| *pin = last.min(*pin));
        (outlet.visit)(&block.into_graph(Kind::Undirected, count)?)
    }
}

impl Preamble {
    fn read(blocks: &mut Blocks<'_>, warnings: &mut Vec<Warning>) -> Result<Self> {
        let (mut titles, mut first_title) = (0, None);
        let (mut edge_scale, mut vertex_scale, mut has_names) = (Scale::ONE, Scale::ONE, false);
        while let Some(mut block) = blocks.next_block()? {
            let mut found = None;
            for (number, line) in block.lines() {
                let at_line = |cause| Error::at(number, cause);
                if !is_comment(line) {
                    let fields: Vec<u8> =
                        line.iter().map(|byte| if is_gap(byte) { b' ' } else { *byte }).collect();
                    let fields = fields.split(|byte| matches!(byte, b'%' | b'#')).next();
                    match Header::parse(fields.unwrap_or_default()).map_err(at_line) {
                        Ok(header) => {
                            found = Some((header, number));
                            break;
                        }
                        Err(error) if is_title(line) && titles < MAX_TITLE_LINES => {
                            titles += 1;
                            first_title.get_or_insert(error);
                        }
                        Err(error) => return Err(first_title.unwrap_or(error)),
                    }
                } else if let Some(scale) = argument(line, WEIGHT_SCALE) {
                    edge_scale = Scale::parse(scale).map_err(at_line)?;
                } else if let Some(scale) = argument(line, VERTEX_WEIGHT_SCALE) {
                    vertex_scale = Scale::parse(scale).map_err(at_line)?;
                }
                has_names |= argument(line, VERTEX_NAMES).is_some();
            }
            if let Some((header, header_line)) = found {
                if let Some(line) = first_title.and_then(|error| error.line()) {
                    warnings.push(Warning::new(format!("line {line} was skipped as a title")));
                }
                block.skip_through(header_line);
                blocks.put_back(block);
                return Ok(Self { header, header_line, edge_scale, vertex_scale, has_names });
            }
        }
        let cause = "the file is empty or truncated: it has no header `EDGES VERTICES [CODE]`";
        Err(first_title.unwrap_or_else(|| Error::new(cause)))
    }

    /// The edges and vertex weights of a block that `start` lines of them precede, and its
    /// first line with vertex 0.
    fn parse_block(
        &self,
        block: &Block,
        start: usize,
    ) -> Result<(EdgeBlock, Vec<f64>, Option<u64>)> {
        let (mut edges, mut vertex_weights) = (EdgeBlock::default(), Vec::new());
        let mut zero_line = None;
        for (position, (number, line)) in (start..).zip(block.content()) {
            let outcome = if position < self.header.edges {
                self.parse_edge(line, &mut edges, || zero_line = zero_line.or(Some(number)))
            } else if position < self.header.lines() {
                self.parse_vertex_weight(line).map(|weight| vertex_weights.push(weight))
            } else {
                Err(format!("there are more lines than the header `{}` counts", self.header))
            };
            outcome.map_err(|cause| Error::at(number, cause))?;
        }
        Ok((edges, vertex_weights, zero_line))
    }

    fn parse_edge(
        &self,
        line: &[u8],
        edges: &mut EdgeBlock,
        mut on_zero: impl FnMut(),
    ) -> Result<(), String> {
        let (mut rest, mut weight) = (line, 1.0);
        if self.header.has_edge_weights {
            let (word, after) = split_weight(line);
            (rest, weight) = (skip_gaps(after), self.edge_scale.read(word)?);
            if rest.is_empty() || is_comment(rest) {
                return Err("the edge has a weight but no vertices; is the file truncated?".into());
            }
        }
        while !rest.is_empty() {
            let (value, after) = leading_digits(rest);
            let index = value.wrapping_sub(1);
            if index >= self.header.vertices as u64
                || !after.first().is_none_or(u8::is_ascii_whitespace)
            {
                if is_comment(rest) {
                    break;
                }
                let (word, after) =
                    rest.split_at(rest.iter().position(is_gap).unwrap_or(rest.len()));
                if !word.is_empty() {
                    let vertex = self.unusual_vertex(word)?;
                    if vertex == ZERO {
                        on_zero();
                    }
                    edges.pins.push(vertex);
                }
                rest = skip_gaps(after);
                continue;
            }
            edges.pins.push(index as Vertex);
            rest = after.get(1..).unwrap_or_default().trim_ascii_start();
        }
        edges.end_side();
        edges.weights.push(weight);
        Ok(())
    }

    /// Vertex 0, or one that a comma or semicolon follows.
    #[cold]
    fn unusual_vertex(&self, word: &[u8]) -> Result<Vertex, String> {
        match leading_digits(word) {
            (value, []) if value <= self.header.vertices as u64 && self.header.vertices > 0 => {
                Ok((value as Vertex).wrapping_sub(1))
            }
            _ => Err(self.bad_vertex(word)),
        }
    }

    fn bad_vertex(&self, word: &[u8]) -> String {
        let (shown, count) = (excerpt(word), self.header.vertices);
        if word.strip_prefix(b"-").unwrap_or(word).iter().all(u8::is_ascii_digit) {
            format!("vertex {shown} is out of range: the header allows 1 to {count}")
        } else {
            format!("invalid vertex {shown}: it must be a whole number from 1 to {count}")
        }
    }

    fn parse_vertex_weight(&self, line: &[u8]) -> Result<f64, String> {
        let (word, rest) = split_word(line);
        let padding = word.iter().rev().take_while(|byte| is_gap(byte)).count();
        let (word, rest) = (&word[..word.len() - padding], skip_gaps(rest));
        if !rest.is_empty() && !is_comment(rest) {
            return Err(format!("one vertex weight is due here, not {}", excerpt(line)));
        }
        self.vertex_scale.read(word)
    }
}

fn is_title(line: &[u8]) -> bool {
    line.iter().any(u8::is_ascii_alphabetic) && !line[0].is_ascii_digit()
}

fn is_gap(byte: &u8) -> bool {
    byte.is_ascii_whitespace() || matches!(byte, b',' | b';')
}

fn skip_gaps(text: &[u8]) -> &[u8] {
    &text[text.iter().take_while(|byte| is_gap(byte)).count()..]
}

/// Splits off the first field. A comma in it is a decimal comma if another separator follows it.
#[inline]
fn split_weight(line: &[u8]) -> (&[u8], &[u8]) {
    match line.iter().position(|&byte| byte.is_ascii_whitespace() || byte == b';') {
        Some(end) if !line[..end].ends_with(b",") => line.split_at(end),
        _ => line.split_at(line.iter().position(is_gap).unwrap_or(line.len())),
    }
}
