//! Formats that an extension or the first bytes tell.

use std::path::Path;

use super::sample::MAX_TITLE_ROWS;
use crate::blocks::Blocks;
use crate::text::words;
use crate::{Error, Format, Result, benson, hgf, hmetis, matrix_market};

/// How other formats for graphs begin.
const FOREIGN: [(&[&str], &str); 5] = [
    (&["<?xml", "<graphml", "<gexf", "<!doctype", "<html"], "XML or HTML"),
    (&["graph [", "graph\n["], "GML"),
    (&["digraph {", "graph {", "strict graph ", "strict digraph "], "in the DOT language"),
    (&["*vertices ", "*network "], "a Pajek network"),
    (&["@relation "], "ARFF"),
];

pub(super) fn format(blocks: &mut Blocks<'_>, path: Option<&Path>) -> Result<Option<Format>> {
    let by_extension = path.map(Format::from_path).transpose()?.flatten();
    let start = blocks.start()?;
    match by_extension {
        Some(Format::Hif) => return Ok(json_format(&start).or(by_extension)),
        Some(Format::List) | None => {}
        other => return Ok(other),
    }
    if path.is_some_and(benson::is_member) {
        return Ok(Some(Format::Benson));
    }
    if let Some(format) = json_format(&start) {
        return Ok(Some(format));
    }
    let lower = start.trim_ascii_start().to_ascii_lowercase();
    let begins = |starts: &[&str]| starts.iter().any(|start| lower.starts_with(start.as_bytes()));
    if let Some((_, what)) = FOREIGN.iter().find(|(starts, _)| begins(starts)) {
        let finding =
            format!("it seems to be {what}, which is not read; save it as a list of edges");
        return Err(Error::new(crate::advice::Advice::new(finding).or_as_it_stands()));
    }
    let Some(block) = blocks.peek(0)? else { return Ok(None) };
    if matrix_market::has_banner(block.text()) {
        return Ok(Some(Format::MatrixMarket));
    }
    if block.lines().next().is_some_and(|(_, line)| hmetis::is_directive(line)) {
        return Ok(Some(Format::Hmetis));
    }
    let lines = Vec::from_iter(block.lines().take(4 * MAX_TITLE_ROWS).map(|(_, line)| line));
    let has_comment = lines.first().is_some_and(|line| line.starts_with(hgf::COMMENT));
    let header = lines.iter().position(|line| hgf::parse_header(line).is_some());
    let edges =
        header.filter(|&place| place == 0 || has_comment).map_or(&[][..], |at| &lines[at + 1..]);
    let is_edge =
        |line: &&[u8]| words(line).all(|word| word == b"||" || hgf::parse_entry(word).is_some());
    Ok((!edges.is_empty() && edges.iter().all(is_edge)).then_some(Format::Hgf))
}

fn json_format(start: &[u8]) -> Option<Format> {
    let compact = Vec::from_iter(start.iter().copied().filter(|byte| !byte.is_ascii_whitespace()));
    if compact.starts_with(b"[{\"") {
        return Some(Format::Hypergraphx);
    }
    let mut rest =
        compact.strip_prefix(b"{").filter(|rest| matches!(rest, [] | [b'"' | b'}', ..]))?;
    // Both HIF and XGI may begin with `type`.
    if rest.starts_with(b"\"type\":") {
        rest = memchr::memchr(b',', rest).map_or(rest, |comma| &rest[comma + 1..]);
    }
    let keys = ["\"hypergraph-data\"", "\"node-data\"", "\"edge-data\"", "\"edge-dict\""];
    Some(if keys.iter().any(|key| rest.starts_with(key.as_bytes())) {
        Format::Xgi
    } else {
        Format::Hif
    })
}
