//! Tells the format from the extension and the content.

use std::cmp::Ordering;
use std::path::Path;

use crate::blocks::{Block, Blocks};
use crate::hmetis::{self, Header};
use crate::{Error, Format, Result, Warning, list};

/// From this many lines on, a first line that counts them is taken to be no accident.
const CONVINCING_LINES: usize = 16;
/// The most blocks held in memory to count lines: 64 MiB.
const LOOKAHEAD_BLOCKS: usize = 512;

pub(crate) fn format(
    blocks: &mut Blocks<'_>,
    path: Option<&Path>,
    warnings: &mut Vec<Warning>,
) -> Result<Format> {
    let by_extension = path.map(Format::from_path).transpose()?.flatten();
    if let Some(format @ (Format::Arcs | Format::Hmetis)) = by_extension {
        return Ok(format);
    }
    let Some(sample) = blocks.peek(0)? else { return Ok(Format::List) };
    refuse_foreign(sample)?;
    if sample.lines().next().is_some_and(|(_, line)| hmetis::is_directive(line)) {
        return Ok(Format::Hmetis);
    }
    let Some((_, first)) = sample.content().next() else { return Ok(Format::List) };
    if list::has_arrow(first) {
        return Ok(Format::Arcs);
    }
    let Some(header) = Header::parse(first).ok().filter(|header| header.fits(sample)) else {
        return Ok(Format::List);
    };

    let has_extension = by_extension.is_some();
    let is_long = header.lines() >= CONVINCING_LINES;
    // A file too long to count goes by its extension. Without one, the reader holds it to its header.
    let unknown = if has_extension { Ordering::Less } else { Ordering::Equal };
    let count = compare_line_count(blocks, header.lines().saturating_add(1))?;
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

fn refuse_foreign(sample: &Block) -> Result<()> {
    let text = sample.text().trim_ascii_start();
    let is_json = text
        .strip_prefix(b"{")
        .is_some_and(|rest| matches!(rest.trim_ascii_start(), [b'"' | b'}', ..]));
    let name = match text {
        _ if is_json => "JSON",
        _ if text.starts_with(b"%%MatrixMarket") => "Matrix Market",
        _ => return Ok(()),
    };
    Err(Error::new(format_args!("it looks like {name}, which is not supported")))
}

/// Compares the number of lines with `expected`, unless the lookahead fills up first.
fn compare_line_count(blocks: &mut Blocks<'_>, expected: usize) -> Result<Option<Ordering>> {
    let mut count = 0;
    for index in 0..LOOKAHEAD_BLOCKS {
        match blocks.peek(index)? {
            Some(block) if count <= expected => count += block.content().count(),
            _ => return Ok(Some(count.cmp(&expected))),
        }
    }
    Ok(None)
}
