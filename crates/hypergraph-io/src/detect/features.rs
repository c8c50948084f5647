//! The layout of a table of features.

use std::path::Path;

use super::labels::{holds_mostly, is_vertex_heading};
use super::sample::{self, Sample};
use crate::blocks::Blocks;
use crate::table::{Record, Ruling};
use crate::{Error, ReadOptions, Result};

/// How a table of features is cut, with its headings if it has any, and its column of vertices. The
/// header is the first row that is as wide as most, unless that begins with a vertex.
pub(crate) fn feature_layout(
    blocks: &mut Blocks<'_>,
    path: Option<&Path>,
    is_vertex: impl Fn(&str) -> bool,
) -> Result<(Ruling, Vec<String>, usize)> {
    let ((block, _), options) = (sample::first_block(blocks)?, ReadOptions::new());
    let sample = Sample::new(&block, false, path, &options)?;
    let (byte, rows) = sample.likeliest_rows();
    let mut widths = Vec::from_iter(rows.iter().map(Record::width));
    widths.sort_unstable();
    let usual = widths.get(widths.len() / 2).copied().unwrap_or(0);
    let first = rows.iter().find(|row| row.width() >= usual).filter(|_| usual > 1);
    let first = first.ok_or_else(|| Error::new("it has no rows of a vertex and its features"))?;
    let (mut headings, ruling) =
        (first.texts(), Ruling { width: first.width(), ..sample.ruling(byte) });
    if is_vertex(&headings[0]) {
        return Ok((Ruling { after: first.line - 1, ..ruling }, Vec::new(), 0));
    }
    headings.truncate(ruling.width);
    let body = &rows[rows.partition_point(|row| row.line <= first.line)..];
    let holds_vertices = |column| holds_mostly(body, column, &is_vertex);
    // pandas writes its row numbers first, without a heading, and reads that as `Unnamed: 0`.
    let is_index = matches!(&*headings[0], "" | "Unnamed: 0")
        && holds_vertices(1)
        && (is_vertex_heading(&headings[1]) || !holds_vertices(0));
    Ok((Ruling { after: first.line, ..ruling }, headings, usize::from(is_index)))
}
