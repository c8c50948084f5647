//! The HGF format of SimpleHypergraphs.jl: the line `VERTICES EDGES`, and then one edge a line as
//! `1=true 4=true`. A blank line is an empty edge.

use hypergraph_core::{Kind, Vertex};

use crate::blocks::{Blocks, EdgeBlock};
use crate::job::Job;
use crate::text::{excerpt, leading_digits, parse_count, parse_number, words};
use crate::{Document, Error, Result, Warning};

/// Opens and closes a comment above the header.
pub(crate) const COMMENT: &[u8] = b"\"\"\"";

/// The numbers of vertices and edges.
pub(crate) fn parse_header(line: &[u8]) -> Option<[usize; 2]> {
    words(line).take(3).map(parse_count).collect::<Option<Vec<_>>>()?.try_into().ok()
}

/// The vertex and the incidence weight of `3=0.5`.
pub(crate) fn parse_entry(word: &[u8]) -> Option<(u64, f64)> {
    match leading_digits(word) {
        (vertex @ 1.., b"=true") => Some((vertex, 1.0)),
        (vertex @ 1.., b"=false") => Some((vertex, 0.0)),
        (vertex @ 1.., [b'=', weight @ ..]) => Some((vertex, parse_number(weight)?)),
        _ => None,
    }
}

pub(crate) fn read(mut blocks: Blocks<'_>, job: Job<'_, '_>) -> Result<Document> {
    let (mut header, mut in_comment, mut last_line) = (None::<[usize; 2]>, false, 1);
    let (mut edges, mut is_weighted) = (EdgeBlock::default(), false);
    let mut take = |line: &[u8]| {
        let Some([vertices, count]) = header else {
            let marks = memchr::memmem::find_iter(line, COMMENT).count();
            if marks == 0 && !in_comment && !line.is_empty() {
                let invalid =
                    || format!("invalid header {}: it must be `VERTICES EDGES`", excerpt(line));
                job.options.check_vertex_count(
                    header.insert(parse_header(line).ok_or_else(invalid)?)[0],
                )?;
            }
            in_comment ^= marks % 2 == 1;
            return Ok(());
        };
        if edges.weights.len() == count {
            let excess = || format!("it has more edges than the {count} of its header");
            return line.is_empty().then_some(()).ok_or_else(excess);
        }
        for word in words(line) {
            let Some((vertex, weight)) = parse_entry(word).filter(|e| e.0 <= vertices as u64)
            else {
                let form = format!("`VERTEX=WEIGHT`, with a vertex from 1 to {vertices}");
                return Err(format!("invalid entry {}: it must be {form}", excerpt(word)));
            };
            is_weighted |= weight != 1.0;
            edges.pins.push(vertex as Vertex - 1);
        }
        edges.end_side();
        edges.weights.push(1.0);
        Ok(())
    };
    while let Some(block) = blocks.next_block()? {
        for (number, line) in block.raw_lines() {
            last_line = number;
            take(line.trim_ascii()).map_err(|cause| Error::at(number, cause))?;
        }
    }
    let [vertices, count] =
        header.ok_or_else(|| Error::new("the file is empty: it has no header"))?;
    if edges.weights.len() < count {
        let cause =
            format!("it ends after {} of the {count} edges of its header", edges.weights.len());
        return Err(Error::at(last_line, cause));
    }
    if is_weighted {
        job.warnings.push(Warning::new("its incidence weights were left out"));
    }
    Ok(edges.into_graph(Kind::Undirected, vertices)?.into())
}
