//! Tells the format from the extension and the content.

use std::cmp::Ordering;
use std::path::Path;

use crate::blocks::Blocks;
use crate::hmetis::{self, Header};
use crate::table::{Shape, survey};
use crate::{Format, ReadOptions, Result, Warning, list};

/// From this many lines on, a first line that counts them is taken to be no accident.
const CONVINCING_LINES: usize = 16;
/// The most blocks held in memory to count lines: 64 MiB.
const LOOKAHEAD_BLOCKS: usize = 512;
/// The same where memory is short: 1 MiB.
const SHORT_LOOKAHEAD_BLOCKS: usize = 8;

/// What becomes of the blocks whose lines are counted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Lookahead {
    Keep,
    /// Few are counted, and they are kept.
    Short,
    /// The file will be opened again.
    Discard,
}

pub(crate) fn format(
    blocks: &mut Blocks<'_>,
    path: Option<&Path>,
    options: &ReadOptions,
    lookahead: Lookahead,
    warnings: &mut Vec<Warning>,
) -> Result<Format> {
    let by_extension = path.map(Format::from_path).transpose()?.flatten();
    if let Some(format @ (Format::Arcs | Format::Hmetis | Format::Hif | Format::MatrixMarket)) =
        by_extension
    {
        return Ok(format);
    }
    if path.is_some_and(crate::benson::is_member) {
        return Ok(Format::Benson);
    }
    if crate::hif::is_json(&blocks.start()?) {
        return Ok(Format::Hif);
    }
    let Some(sample) = blocks.peek(0)? else { return Ok(Format::List) };
    if crate::matrix_market::has_banner(sample.text()) {
        return Ok(Format::MatrixMarket);
    }
    if sample.lines().next().is_some_and(|(_, line)| hmetis::is_directive(line)) {
        return Ok(Format::Hmetis);
    }
    let Some((_, first)) = sample.content().next() else { return Ok(Format::List) };
    let title_end = match survey(sample, &options.columns) {
        Shape::Incidence(_) => return Ok(Format::Incidence),
        _ if options.columns.names_incidences() => return Ok(Format::Incidence),
        Shape::Titled { line, .. } => line,
        _ => 0,
    };
    let titles = sample.content().take_while(|&(number, _)| number <= title_end).count();
    let first = sample.content().nth(titles).map_or(first, |(_, line)| line);
    if list::has_arrow(first) {
        return Ok(Format::Arcs);
    }
    let Some(header) = Header::parse(first).ok().filter(|header| header.fits(sample, titles))
    else {
        return Ok(Format::List);
    };

    let has_extension = by_extension.is_some();
    let is_long = header.lines() >= CONVINCING_LINES;
    // A file too long to count goes by its extension. Without one, the reader holds it to its header.
    let unknown = if has_extension && lookahead != Lookahead::Short {
        Ordering::Less
    } else {
        Ordering::Equal
    };
    let count = compare_line_count(blocks, header.lines().saturating_add(1 + titles), lookahead)?;
    let (format, reason) = match count.unwrap_or(unknown) {
        Ordering::Equal if is_long || !has_extension => {
            (Format::Hmetis, "its first line counts the lines below; if that is an edge")
        }
        Ordering::Equal => (Format::List, "its first line is an edge; if that is a header"),
        Ordering::Less if !has_extension && is_long => {
            (Format::List, "its first line is an edge; if that is the header of a truncated file")
        }
        _ => return Ok(Format::List),
    };
    let other = if format == Format::List { Format::Hmetis } else { Format::List };
    warnings.push(Warning::new(format!("read as {format}: {reason}, set the format to {other}")));
    Ok(format)
}

/// Compares the number of lines with `expected`, unless the lookahead fills up first.
fn compare_line_count(
    blocks: &mut Blocks<'_>,
    expected: usize,
    lookahead: Lookahead,
) -> Result<Option<Ordering>> {
    let mut count = 0;
    let limit =
        if lookahead == Lookahead::Short { SHORT_LOOKAHEAD_BLOCKS } else { LOOKAHEAD_BLOCKS };
    let discards = lookahead == Lookahead::Discard;
    for index in 0..limit {
        match blocks.peek(if discards { 0 } else { index })? {
            Some(block) if count <= expected => count += block.content().count(),
            _ => return Ok(Some(count.cmp(&expected))),
        }
        if discards {
            blocks.next_block()?;
        }
    }
    Ok(None)
}
