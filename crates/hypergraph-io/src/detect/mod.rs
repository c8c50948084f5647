//! Decides how an input is read, from its name, its first rows and the caller's options.
//!
//! The result is a [`Plan`], and the readers guess nothing more about the layout. A list is a
//! finding like any other. Where the file is plainly no list but its reading is open, it is refused.
//! Where it may be a list, it is read as one with a warning. Both name the flags of each reading.
//!
//! | Step | Evidence | Module |
//! |---|---|---|
//! | 1 | An extension, a banner, or the first key of JSON | [`signature`] |
//! | 2 | Titles, and a header of known words | [`header`], [`roles`] |
//! | 3 | A first line that counts the others | [`counted`] |
//! | 4 | Rows of equal width, and what each column holds | [`grid`], [`mod@column`], [`table`], [`guess`] |
//! | 5 | The separator, arrows and padding of a list | [`separator`], [`lines`], [`second_reading`] |
//! | 6 | After reading, a hypergraph that looks misread | [`outcome`] |
//!
//! [`labels`] does the same for a file of labels.

mod column;
mod counted;
mod features;
mod grid;
mod guess;
mod header;
mod labels;
mod lines;
mod outcome;
mod roles;
mod sample;
mod second_reading;
mod separator;
mod signature;
mod table;
mod transactions;

use std::path::Path;

pub(crate) use counted::Lookahead;
pub(crate) use features::feature_layout;
pub(crate) use grid::Grid;
pub(crate) use labels::{Clues, LabelLayout, is_label_heading, label_layout};
pub(crate) use outcome::Tally;
pub(crate) use sample::SAMPLE_ROWS;

use crate::blocks::Blocks;
use crate::list::Separator;
use crate::plan::{Layout, Plan};
use crate::{Document, Format, ReadOptions, Result};
use header::Shape;
use sample::Sample;

pub(crate) fn plan(
    blocks: &mut Blocks<'_>,
    path: Option<&Path>,
    options: &ReadOptions,
    lookahead: Lookahead,
) -> Result<Plan> {
    let mut format = match options.format {
        None => signature::format(blocks, path)?,
        stated => stated,
    };
    let has_rows =
        |format| [Format::List, Format::Arcs, Format::Incidence, Format::Matrix].contains(&format);
    if let Some(format) = format.filter(|&format| !has_rows(format)) {
        return Ok(Plan::fixed(format, Vec::new()));
    }

    let (block, is_literal) = sample::first_block(blocks)?;
    let sample = Sample::new(&block, is_literal, path, options)?;
    let shape = header::survey(&sample);
    let mut warnings = Vec::new();
    let is_table = sample.asks_for_table() || matches!(shape, Shape::Incidence(_));
    if format.is_none() && !is_table {
        format = match lines::has_arrows(&sample, &shape) {
            true => Some(Format::Arcs),
            false => {
                counted::format(blocks, &sample, shape.last_title(), lookahead, &mut warnings)?
            }
        };
    }
    if let Some(format) = format.filter(|&format| !has_rows(format)) {
        return Ok(Plan::fixed(format, warnings));
    }

    let grid = Grid::find(&sample, &shape)?;
    if let Some(grid) = &grid
        && let Some(plan) = table::plan(grid, format, options, &mut warnings)?
    {
        return Ok(plan);
    }
    lines::plan(&sample, &shape, grid.as_ref(), format.unwrap_or(Format::List), warnings)
}

/// The same for a table that has headings and types of its own.
pub(crate) fn plan_typed(grid: &Grid, options: &ReadOptions) -> Result<Plan> {
    let format = options.format.filter(|format| !format.is_parquet());
    let mut plan = match table::plan(grid, format, options, &mut Vec::new())? {
        Some(plan) => plan,
        None => return Err(transactions::advice(grid, transactions::OPEN).refusal(0)),
    };
    let has_lists = matches!(&plan.layout, Layout::Table(_, columns) if columns.has_lists());
    plan.format = if has_lists { Format::ParquetLists } else { Format::Parquet };
    Ok(plan)
}

/// Whether a list that begins with these lines could be read otherwise than as it stands, or with a
/// warning. The writer then marks it.
pub(crate) fn is_mistakable(start: &[u8], separator: Separator, document: &Document) -> bool {
    let path = match separator {
        Separator::Blank => "list",
        Separator::Byte(b'\t') => "list.tsv",
        Separator::Byte(_) => "list.csv",
    };
    let options = ReadOptions::new();
    let found = plan(&mut Blocks::new(start), Some(Path::new(path)), &options, Lookahead::Keep);
    let Ok(Plan { layout: Layout::Lines { after: 0, dialect }, warnings, .. }) = found else {
        return true;
    };
    let is_directed = document.graph().is_directed();
    !warnings.is_empty()
        || dialect.separator != separator
        || document.vertex_names().iter().any(|name| outcome::is_odd(name, is_directed))
}
