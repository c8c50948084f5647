//! Formats whose first line counts the others: hMETIS and PaToH. That line could be an edge too.

use std::cmp::Ordering;

use super::sample::Sample;
use crate::advice::Advice;
use crate::blocks::{Blocks, EdgeBlock};
use crate::format::extension;
use crate::{Format, Result, Warning, hmetis, patoh};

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

/// `title_end` is the last line of any title.
pub(super) fn format(
    blocks: &mut Blocks<'_>,
    sample: &Sample<'_>,
    title_end: u64,
    lookahead: Lookahead,
    warnings: &mut Vec<Warning>,
) -> Result<Option<Format>> {
    let titles = sample.block.content().take_while(|&(number, _)| number <= title_end).count();
    let Some((_, first)) = sample.block.content().nth(titles) else { return Ok(None) };
    let has_extension =
        sample.path.is_some_and(|path| matches!(Format::from_path(path), Ok(Some(_))));
    let (format, lines, count) = if let Ok(header) = hmetis::Header::parse(first) {
        if !header.fits(sample.block, titles) {
            return Ok(None);
        }
        // A file too long to count goes by its extension. Without one, the reader holds it to its header.
        let is_list = has_extension && lookahead != Lookahead::Short;
        let count =
            compare_line_count(blocks, header.lines().saturating_add(1 + titles), lookahead)?;
        (
            Format::Hmetis,
            header.lines(),
            count.unwrap_or(if is_list { Ordering::Less } else { Ordering::Equal }),
        )
    } else if let Ok(header) = patoh::Header::parse(first) {
        if sample.path.is_some_and(|path| extension(path) == "u") {
            return Ok(Some(Format::Patoh));
        }
        if titles > 0
            || sample.is_literal
            || !fits_patoh(&header, sample, blocks.peek(1)?.is_some())
        {
            return Ok(None);
        }
        (Format::Patoh, header.nets, Ordering::Equal)
    } else {
        return Ok(None);
    };

    let is_long = lines >= CONVINCING_LINES;
    let (found, finding) = match count {
        Ordering::Equal if is_long || !has_extension => {
            (Some(format), format!("read as {format}, since its first line counts the lines below"))
        }
        Ordering::Equal => {
            (None, "read as list, though its first line counts the lines below".into())
        }
        Ordering::Less if !has_extension && is_long => (
            None,
            "read as list, though its first line may be the header of a truncated file".into(),
        ),
        _ => return Ok(None),
    };
    let advice = Advice::new(finding).reading("a header", format!("--format {format}"));
    warnings.push(advice.reading("a hyperedge", "--format list").warning());
    Ok(found)
}

/// Whether the nets at hand obey the header, and have the pins that it counts for so many.
fn fits_patoh(header: &patoh::Header, sample: &Sample<'_>, goes_on: bool) -> bool {
    let (mut nets, mut lines) = (EdgeBlock::default(), sample.block.content().skip(1));
    if lines.by_ref().take(header.nets).any(|(_, line)| header.parse_net(line, &mut nets).is_err())
    {
        return false;
    }
    if nets.weights.len() < header.nets {
        return goes_on && header.pins > nets.pins.len().max(header.nets).max(header.cells);
    }
    header.nets > 0
        && nets.pins.len() == header.pins
        && lines.next().is_some() == (header.constraints > 0)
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
