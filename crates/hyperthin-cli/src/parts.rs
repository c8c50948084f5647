//! What `partition` and `score` share: reading a partition, and printing its figures.

use std::fmt;
use std::path::Path;

use anyhow::{Context, Result};
use hyperthin::io::Name;
use hyperthin::io::Names;
use hyperthin::io::internal::read_parts;
use hyperthin_frontend::partitions::{DIRECTIONS_IGNORED, Figures, figure, part_numbers};

use crate::console::Console;
use crate::files::input_label;
use crate::flags::LabelColumns;

/// A partition as a file has it.
pub struct Parts {
    /// The part of each vertex, from 0.
    pub labels: Vec<u32>,
    /// What the file calls each part. An empty one has no name.
    pub names: Vec<Option<String>>,
}

impl Parts {
    /// Without a `count`, there are as many parts as the file names. `first` is as in [`part_numbers`].
    pub fn read(
        path: &Path,
        vertices: &Names,
        (count, first): (Option<usize>, i64),
        columns: &LabelColumns,
        console: &Console,
    ) -> Result<Self> {
        let found = console.suspend(|| read_parts(path, vertices, columns.get()))?;
        console.warn_of(&input_label(path), found.warnings());
        let integer = |name| if let Name::Integer(value) = name { Some(value) } else { None };
        let integers = Vec::from_iter(found.names().iter().map(integer));
        let count = count.unwrap_or(integers.len());
        let numbers = part_numbers(&integers, count, first).with_context(|| input_label(path))?;
        let mut names = vec![None; count];
        for (&number, name) in numbers.iter().zip(found.names().iter()) {
            names[number as usize] = Some(name.to_string());
        }
        Ok(Self { labels: found.pairs().iter().map(|pair| numbers[pair.1]).collect(), names })
    }
}

/// Prints the figures of one partition, or of two side by side under their headings.
pub fn write_figures(
    formatter: &mut fmt::Formatter<'_>,
    columns: &[(&str, &Figures)],
    directions_ignored: bool,
) -> fmt::Result {
    let row = |name: &str, cell: &dyn Fn(&Figures) -> String| {
        Vec::from_iter([name.to_owned()].into_iter().chain(columns.iter().map(|one| cell(one.1))))
    };
    let headings = [""].into_iter().chain(columns.iter().map(|one| one.0)).map(str::to_owned);
    let rows = [
        headings.collect(),
        row("km1:", &|all| figure(all.km1)),
        row("Cut:", &|all| figure(all.cut)),
        row("soed:", &|all| figure(all.soed)),
        row("Parts per edge:", &|all| format!("{:.4}", all.mean_connectivity)),
        row("Imbalance:", &|all| format!("{:.4}", all.imbalance)),
    ];
    write_table(formatter, &rows[usize::from(columns.len() == 1)..])?;
    if directions_ignored {
        writeln!(formatter, "The {DIRECTIONS_IGNORED}.")?;
    }
    Ok(())
}

/// Prints `rows` of one length, with the first column to the left and the others to the right.
pub fn write_table(formatter: &mut fmt::Formatter<'_>, rows: &[Vec<String>]) -> fmt::Result {
    let width =
        |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
    let widths = Vec::from_iter((0..rows.first().map_or(0, Vec::len)).map(width));
    for row in rows {
        write!(formatter, "{:1$}", row[0], widths[0])?;
        for (cell, width) in row.iter().zip(&widths).skip(1) {
            write!(formatter, "  {cell:>width$}")?;
        }
        writeln!(formatter)?;
    }
    Ok(())
}
