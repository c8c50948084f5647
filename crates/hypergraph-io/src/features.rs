//! Reads the features of vertices: a table, or a Matrix Market file.

use std::path::Path;

use foldhash::HashSet;
use hypergraph_core::Features;

use crate::blocks::{Block, Blocks, is_comment};
use crate::decode::{Text, legacy_warning};
use crate::known_labels::{cell, guessed_order, is_unknown, shown, vertex_finder, with_reader};
use crate::matrix_market::{self, Entry};
use crate::table::Record;
use crate::text::parse_decimal;
use crate::{Error, Name, Names, Result, Warning, detect};

/// Reads a row of numbers for each vertex, from standard input if `path` is `-`, and says what was guessed
/// or skipped. The file is one of these:
///
/// - A table with a header, and with the vertex in its first column. `true` and `false` are 1 and 0. Rows
///   that name no vertex are skipped with a warning.
/// - A Matrix Market file with a row for each vertex, in order.
///
/// # Errors
/// If the file cannot be read, a vertex has no row or two, or a cell is not a finite number.
///
/// ```
/// use hypergraph_io::{Names, read_features};
/// # let directory = tempfile::tempdir()?;
/// # let path = directory.path().join("features.csv");
/// std::fs::write(&path, "name,age,member\nbob,31,false\nann,45,true\n")?;
/// let (features, _warnings) = read_features(&path, &Names::new(["ann", "bob"])?)?;
/// assert_eq!(features, hypergraph_core::Features::from_rows([[45.0, 1.0], [31.0, 0.0]])?);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn read_features(
    path: impl AsRef<Path>,
    vertex_names: &Names,
) -> Result<(Features, Vec<Warning>)> {
    with_reader(path.as_ref(), |reader, path| {
        let text = Text::new(reader)?;
        let is_legacy = text.is_legacy();
        let (mut blocks, mut warnings) = (Blocks::new(text), Vec::new());
        let has_banner = |block: &Block| {
            let mut comments = block.lines().take_while(|(_, line)| is_comment(line));
            comments.any(|(_, line)| matrix_market::has_banner(line))
        };
        let entries = if blocks.peek(0)?.is_some_and(has_banner) {
            from_matrix(blocks, vertex_names, &mut warnings)?
        } else {
            from_table(blocks, path, vertex_names, &mut warnings)?
        };
        warnings.extend(is_legacy.get().then(legacy_warning));
        Ok((Features::from_entries(vertex_names.len(), entries)?, warnings))
    })
}

fn from_matrix(
    blocks: Blocks<'_>,
    names: &Names,
    warnings: &mut Vec<Warning>,
) -> Result<Vec<Entry>> {
    let ([rows, columns], mut entries) = matrix_market::read_values(blocks)?;
    let (all, place) = names.with_the_left_out();
    if rows != all.len() && rows != names.len() {
        let advice = if columns == all.len() {
            "transpose it"
        } else {
            "give one row for each in their order, or a table with the vertex in its first column"
        };
        let count = all.len();
        return Err(Error::new(format_args!("it has {rows} rows, for {count} vertices; {advice}")));
    }
    let meant = if rows == all.len() { all } else { names };
    let counts_from_zero =
        meant.iter().zip(0..).all(|(name, number)| name == Name::Integer(number));
    if !meant.is_numbered() && !counts_from_zero {
        warnings.push(guessed_order("rows", meant));
    }
    if rows == all.len() {
        entries.retain_mut(|entry| place(entry.0 as usize).map(|row| entry.0 = row).is_some());
    }
    Ok(entries)
}

fn from_table(
    mut blocks: Blocks<'_>,
    path: Option<&Path>,
    names: &Names,
    warnings: &mut Vec<Warning>,
) -> Result<Vec<Entry>> {
    let (all, place) = names.with_the_left_out();
    let find = vertex_finder(all);
    let (ruling, headings, key) =
        detect::feature_layout(&mut blocks, path, |cell| find(cell).is_some())?;
    let (mut entries, mut lines, mut strangers) = (Vec::new(), vec![None; names.len()], Vec::new());
    let heading = |column: usize| match headings.get(column) {
        Some(heading) if !heading.is_empty() => shown(heading),
        _ => (column + 1).to_string(),
    };
    // The columns whose cells have all named different vertices so far, and whether any was not the row's.
    let mut rivals =
        Vec::from_iter((key + 1..ruling.width).map(|column| (column, HashSet::default(), false)));
    Record::new(ruling).scan_all(blocks, |row| {
        let name = cell(row, key);
        let Some(index) = find(&name) else {
            strangers.push((row.line, name));
            return Ok(());
        };
        let Some(vertex) = place(index) else { return Ok(()) };
        if let Some(first) = lines[vertex as usize].replace(row.line) {
            return Err(format!("vertex {} already has a row, on line {first}", shown(&name)));
        }
        row.check_width(ruling.width)?;
        rivals.retain_mut(|(column, seen, differs)| {
            let other = find(&cell(row, *column));
            *differs |= other != Some(index);
            other.is_some_and(|other| seen.insert(other))
        });
        for column in key + 1..ruling.width {
            let value = feature(row.cell(column), ruling.separator).map_err(|cause| {
                let (held, advice) = cause;
                format!(
                    "vertex {} has {held} in column {}: {advice}",
                    shown(&name),
                    heading(column)
                )
            })?;
            entries.extend((value != 0.0).then_some((vertex, (column - key - 1) as u32, value)));
        }
        Ok(())
    })?;

    let strangers = strangers.first().map(|(line, name)| {
        format!(
            "{} of its rows name no vertex, such as {} on line {line}",
            strangers.len(),
            shown(name)
        )
    });
    if let Some(first) = lines.iter().position(Option::is_none) {
        let (lacking, count) = (lines.iter().filter(|line| line.is_none()).count(), names.len());
        let name = shown(&names.at(first).to_string());
        let hint = strangers.map_or_else(String::new, |text| format!(", and {text}"));
        return Err(Error::new(format_args!(
            "it has no row for {lacking} of the {count} vertices, such as {name}{hint}; each vertex needs a \
             row that begins with its name"
        )));
    }
    warnings.extend(strangers.map(|text| Warning::new(format!("{text}; they were skipped"))));
    warnings.extend(rivals.iter().find(|rival| rival.2).map(|rival| {
        Warning::new(format!(
            "column {} names a different vertex in every row, but was read as a feature; if it says whose \
             row that is, make it the first column",
            heading(rival.0)
        ))
    }));
    Ok(entries)
}

/// The value of a cell, or else what it holds and what is wrong with that.
fn feature(cell: &[u8], separator: u8) -> Result<f64, (String, String)> {
    let text = || String::from_utf8_lossy(cell);
    match parse_decimal(cell, separator) {
        Ok(value) if value.is_finite() => Ok(value),
        _ if cell.eq_ignore_ascii_case(b"true") => Ok(1.0),
        _ if cell.eq_ignore_ascii_case(b"false") => Ok(0.0),
        _ if is_unknown(&text()) => {
            Err(("no value".into(), "fill it in, or remove the column".into()))
        }
        refusal => {
            let cause = refusal.err().unwrap_or("it is not finite");
            Err((shown(&text()), format!("{cause}; write a number, or remove the column")))
        }
    }
}
