use std::path::Path;

use hypergraph_core::{Kind, Vertex};
use rayon::prelude::*;

use super::names_file::read_names;
use super::{Header, Scale, VERTEX_NAMES, VERTEX_WEIGHT_SCALE, WEIGHT_SCALE, argument};
use crate::blocks::{Block, Blocks, EdgeBlock, is_comment};
use crate::text::{excerpt, leading_digits, split_word};
use crate::{Document, Error, ReadOptions, Result, Warning};

/// The header and the comments above it: all that is needed to parse any later line.
struct Preamble {
    header: Header,
    header_line: u64,
    edge_scale: Scale,
    vertex_scale: Scale,
    has_names: bool,
}

pub(crate) fn read(
    mut blocks: Blocks<'_>,
    path: Option<&Path>,
    options: &ReadOptions,
    warnings: &mut Vec<Warning>,
) -> Result<Document> {
    let preamble = Preamble::read(&mut blocks)?;
    let header = preamble.header;
    let mut last_line = preamble.header_line;
    options.check_vertex_count(header.vertices).map_err(|cause| Error::at(last_line, cause))?;

    // Nothing is reserved on the header's word alone.
    let (mut edges, mut vertex_weights) = (EdgeBlock::default(), Vec::new());
    let mut lines = 0;
    while let Some(batch) = blocks.next_batch()? {
        // A line's position says whether it is an edge or a vertex weight, so count first.
        let mut starts: Vec<_> = batch.par_iter().map(|block| block.content().count()).collect();
        starts.iter_mut().for_each(|start| lines += std::mem::replace(start, lines));
        let parse = |(block, start)| preamble.parse_block(block, start);
        for part in batch.par_iter().zip(starts).map(parse).collect::<Vec<_>>() {
            let (more_edges, more_weights) = part?;
            edges.append(&more_edges);
            vertex_weights.extend(more_weights);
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

    let mut document = Document::new(edges.into_graph(Kind::Undirected, header.vertices)?);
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

impl Preamble {
    fn read(blocks: &mut Blocks<'_>) -> Result<Self> {
        let (mut edge_scale, mut vertex_scale, mut has_names) = (Scale::ONE, Scale::ONE, false);
        while let Some(mut block) = blocks.next_block()? {
            let mut found = None;
            for (number, line) in block.lines() {
                let at_line = |cause| Error::at(number, cause);
                if !is_comment(line) {
                    found = Some((Header::parse(line).map_err(at_line)?, number));
                    break;
                } else if let Some(scale) = argument(line, WEIGHT_SCALE) {
                    edge_scale = Scale::parse(scale).map_err(at_line)?;
                } else if let Some(scale) = argument(line, VERTEX_WEIGHT_SCALE) {
                    vertex_scale = Scale::parse(scale).map_err(at_line)?;
                }
                has_names |= argument(line, VERTEX_NAMES).is_some();
            }
            if let Some((header, header_line)) = found {
                block.skip_through(header_line);
                blocks.put_back(block);
                return Ok(Self { header, header_line, edge_scale, vertex_scale, has_names });
            }
        }
        Err(Error::new("the file is empty or truncated: it has no header `EDGES VERTICES [CODE]`"))
    }

    /// The edges and vertex weights of a block that `start` lines of them precede.
    fn parse_block(&self, block: &Block, start: usize) -> Result<(EdgeBlock, Vec<f64>)> {
        let (mut edges, mut vertex_weights) = (EdgeBlock::default(), Vec::new());
        for (position, (number, line)) in (start..).zip(block.content()) {
            let outcome = if position < self.header.edges {
                self.parse_edge(line, &mut edges)
            } else if position < self.header.lines() {
                self.parse_vertex_weight(line).map(|weight| vertex_weights.push(weight))
            } else {
                Err(format!("there are more lines than the header `{}` counts", self.header))
            };
            outcome.map_err(|cause| Error::at(number, cause))?;
        }
        Ok((edges, vertex_weights))
    }

    fn parse_edge(&self, line: &[u8], edges: &mut EdgeBlock) -> Result<(), String> {
        let (mut rest, mut weight) = (line, 1.0);
        if self.header.has_edge_weights {
            let (word, after) = split_word(line);
            (rest, weight) = (after.trim_ascii_start(), self.edge_scale.read(word)?);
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
                return Err(self.bad_vertex(split_word(rest).0));
            }
            edges.pins.push(index as Vertex);
            rest = after.get(1..).unwrap_or_default().trim_ascii_start();
        }
        edges.end_side();
        edges.weights.push(weight);
        Ok(())
    }

    #[cold]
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
        if !rest.is_empty() && !is_comment(rest.trim_ascii_start()) {
            return Err(format!("one vertex weight is due here, not {}", excerpt(line)));
        }
        self.vertex_scale.read(word)
    }
}
