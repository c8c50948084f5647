//! The layout of a file of labels.

use std::cmp::Reverse;
use std::path::Path;

use super::sample::{self, CONVINCING_ROWS, MAX_TITLE_ROWS, Sample, counts, is_common};
use super::separator;
use crate::advice::{Advice, shell_word};
use crate::blocks::Blocks;
use crate::headings::{is_one_of, position};
use crate::list::Separator;
use crate::table::{Record, Ruling};
use crate::text::excerpt;
use crate::{Error, ReadOptions, Result, Warning};

/// Headings of the two columns. The second group of each counts only without the first.
const HEADINGS: [[&str; 2]; 2] = [
    ["vertex vertice node", "id name member item product author user person species"],
    ["label class", "category community cluster group part partition target y type"],
];
/// Those of a map's coarse vertices. A column of labels beside them must not be taken for them.
const COARSE_HEADINGS: [&str; 2] = ["cluster coarse coarsevertex", ""];
/// Those of a partition, which come before any other labels.
const PART_HEADINGS: [&str; 2] =
    ["part partition block shard", "label class category community cluster group target y type"];

pub(crate) enum LabelLayout {
    /// Two names a line, below the line `after`.
    Pairs {
        after: u64,
        separator: Separator,
    },
    Table {
        ruling: Ruling,
        vertex: usize,
        label: usize,
    },
    /// Rows of any length, which end in their label.
    Ragged {
        ruling: Ruling,
        vertex: usize,
    },
    /// One label a line.
    InOrder(Ruling),
}

type CellTest<'a> = &'a dyn Fn(&str) -> bool;

/// What the caller knows of the cells.
#[derive(Clone, Copy)]
pub(crate) struct Clues<'a> {
    /// Whether a cell shows that its row is no title or header.
    pub is_data: CellTest<'a>,
    pub may_be_vertex: CellTest<'a>,
    /// A map of vertices may lose no row, and no flag chooses its columns.
    pub is_map: bool,
    pub is_partition: bool,
}

impl Clues<'_> {
    pub const KEEP_TWO_COLUMNS: &'static str = "keep only the vertex and then its coarse vertex";

    fn headings(self) -> [[&'static str; 2]; 2] {
        let labels = if self.is_partition { PART_HEADINGS } else { HEADINGS[1] };
        [HEADINGS[0], if self.is_map { COARSE_HEADINGS } else { labels }]
    }

    fn is_heading(self, cell: &str) -> bool {
        let mut all = HEADINGS.into_iter().chain(self.headings()).flatten();
        all.any(|words| is_one_of(cell.as_bytes(), words))
    }
}

/// Whether `cell` is likelier to head a column of labels than to be one. A single letter is not.
pub(crate) fn is_label_heading(cell: &str) -> bool {
    cell.len() > 1 && HEADINGS[1].iter().any(|words| is_one_of(cell.as_bytes(), words))
}

/// Whether `cell` may head a column of vertices.
pub(super) fn is_vertex_heading(cell: &str) -> bool {
    HEADINGS[0].iter().any(|words| is_one_of(cell.as_bytes(), words))
}

/// Whether the cells of a `column` are of some kind as a rule.
pub(super) fn holds_mostly(
    rows: &[Record],
    column: usize,
    is_of_kind: impl Fn(&str) -> bool,
) -> bool {
    is_common(rows.iter().map(|row| is_of_kind(&String::from_utf8_lossy(row.cell(column)))), 0.5)
}

/// The number of rows that are titles or the header: as a rule, those above the first with data.
fn rows_above_data(rows: &[Record], clues: Clues<'_>, has_chosen_columns: bool) -> usize {
    let rows = &rows[..rows.len().min(MAX_TITLE_ROWS + 2)];
    let has_data = |row: &Record| row.texts().iter().any(|cell| (clues.is_data)(cell));
    let first = rows.iter().position(has_data);
    let above = first.unwrap_or(usize::from(has_chosen_columns && !rows.is_empty()));
    let Some(end) = first.or(rows.len().checked_sub(1)).filter(|_| clues.is_map) else {
        return above;
    };
    // A map's header is the first row with the most headings. Below it, a row without data is faulty.
    let headings = |row: &Record| row.texts().iter().filter(|cell| clues.is_heading(cell)).count();
    let as_wide = (0..end).filter(|&index| rows[index].width() == rows[end].width());
    let best = as_wide.map(|index| (headings(&rows[index]), Reverse(index))).max();
    best.filter(|best| best.0 > 0).map_or(above, |(_, Reverse(header))| header + 1)
}

/// The layout of one label a line below the line `after`, where `byte` is the likeliest separator.
fn in_order(sample: &Sample<'_>, byte: u8, after: u64) -> LabelLayout {
    let pads = |&mark: &u8| sample.lines().any(|(_, line)| line.trim_ascii().ends_with(&[mark]));
    // No line holds a line break, so with that each is one cell.
    let byte = if byte == b' ' { b",;".iter().copied().find(pads).unwrap_or(b'\n') } else { byte };
    LabelLayout::InOrder(Ruling { after, has_empty_rows: true, ..sample.ruling(byte) })
}

/// `chosen` are the caller's columns of vertices and of labels.
pub(crate) fn label_layout(
    blocks: &mut Blocks<'_>,
    path: Option<&Path>,
    clues @ Clues { may_be_vertex, .. }: Clues<'_>,
    chosen: [Option<&str>; 2],
    warnings: &mut Vec<Warning>,
) -> Result<LabelLayout> {
    let ((block, _), options) = (sample::first_block(blocks)?, ReadOptions::new());
    let sample = Sample::new(&block, false, path, &options)?;
    let (byte, rows) = sample.likeliest_rows();
    let ruling = sample.ruling(byte);
    let table =
        |ruling: Ruling, [vertex, label]: [usize; 2]| LabelLayout::Table { ruling, vertex, label };

    let above = rows_above_data(&rows, clues, chosen != [None; 2]);
    if let Some(header) = rows[..above].last().filter(|row| row.length() > 1) {
        let (headings, body) = (header.texts(), &rows[above..]);
        let ruling = Ruling { after: header.line, width: headings.len(), ..ruling };
        let is_known = headings.iter().any(|cell| clues.is_heading(cell)) || chosen != [None; 2];
        let recurs =
            || body.iter().any(|row| row.cells().any(|cell| header.cells().any(|own| own == cell)));
        if is_known || (body.len() >= CONVINCING_ROWS && !recurs()) {
            if !is_known {
                warnings.push(Warning::new(format!("line {} was read as a header", header.line)));
            }
            let columns = columns(&headings, body, clues, chosen)
                .map_err(|cause| Error::at(header.line, cause))?;
            return Ok(table(ruling, columns));
        }
    }
    // A lone column that is chosen by its heading needs no column of vertices.
    if let ([None, Some(choice)], [header, ..]) = (chosen, &rows[..])
        && rows.iter().all(|row| row.width() == 1)
        && header.cell(0).eq_ignore_ascii_case(choice.as_bytes())
        && choice.contains(char::is_alphabetic)
    {
        return Ok(in_order(&sample, byte, header.line));
    }
    let ends_in_labels = chosen[1].is_some_and(is_last);
    if ends_in_labels && chosen[0].is_none() && rows.iter().all(|row| row.width() == 1) {
        return Ok(in_order(&sample, byte, 0));
    }
    if chosen != [None; 2] {
        let headings = vec![String::new(); rows.iter().map(Record::length).max().unwrap_or(0)];
        let columns = columns(&headings, &rows, clues, chosen).map_err(Error::new)?;
        if ends_in_labels {
            return Ok(LabelLayout::Ragged { ruling, vertex: columns[0] });
        }
        return Ok(table(Ruling { width: headings.len(), ..ruling }, columns));
    }

    let separator = separator::choose(&sample, &mut Vec::new());
    let lines = sample.names(separator, 0);
    let texts = Vec::from_iter(lines.iter().map(|line| line.join(" ")));
    let is_phrases = separator == Separator::Blank
        && !lines
            .iter()
            .any(|line| line.first().is_some_and(|name| line.len() > 1 && may_be_vertex(name)))
        && 2 * counts(&texts).len() <= texts.len();
    if lines.iter().all(|line| line.len() == 1) || is_phrases {
        return Ok(in_order(&sample, byte, 0));
    }
    let is_title = |row: &Record| row.width() != 2 || row.cell(0).starts_with(b"sep=");
    let after = rows[..above]
        .last()
        .filter(|_| rows[..above].iter().all(is_title))
        .map_or(0, |row| row.line);
    if after > 0 {
        warnings.push(Warning::new(format!("the text up to line {after} was skipped as a title")));
    }
    Ok(LabelLayout::Pairs { after, separator })
}

fn is_last(choice: &str) -> bool {
    choice.trim().eq_ignore_ascii_case("last")
}

/// The columns of the vertices and the labels: by choice, by heading, or as the only ones that fit.
fn columns(
    headings: &[String],
    rows: &[Record],
    clues @ Clues { may_be_vertex, is_map, .. }: Clues<'_>,
    chosen: [Option<&str>; 2],
) -> Result<[usize; 2], String> {
    let mut found = [None; 2];
    for (role, choice) in chosen.into_iter().enumerate() {
        let missing = |choice: &str| format!("it has no column {}", excerpt(choice.as_bytes()));
        let headed = headings.iter().rposition(|heading| !heading.is_empty());
        let last = |choice| headed.or(headings.len().checked_sub(1)).filter(|_| is_last(choice));
        let find = |choice| position(headings, choice).or_else(|| last(choice));
        found[role] =
            choice.map(|choice| find(choice).ok_or_else(|| missing(choice))).transpose()?;
    }
    let holds_vertices = |column| holds_mostly(rows, column, may_be_vertex);
    let is_index = |column: usize| {
        column == 0 && headings.len() > 2 && headings[0].is_empty() && !headings[1].is_empty()
    };
    let free = |found: [Option<usize>; 2]| {
        (0..headings.len()).filter(move |&i| !found.contains(&Some(i)) && !is_index(i))
    };
    let only = |columns: Vec<usize>| columns.first().copied().filter(|_| columns.len() == 1);
    for (group, role) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
        let is_called = |&column: &usize| {
            is_one_of(headings[column].as_bytes(), clues.headings()[role][group])
                && (role + 1 != group || holds_vertices(column))
        };
        found[role] = found[role].or_else(|| only(free(found).filter(is_called).collect()));
    }
    let first_of_two = || free(found).next().filter(|_| headings.len() == 2);
    found[0] = found[0]
        .or_else(|| only(free(found).filter(|&i| holds_vertices(i)).collect()))
        .or_else(first_of_two);
    found[1] = found[1].or_else(|| only(free(found).collect()));
    if let [Some(vertex), Some(label)] = found {
        return if vertex == label {
            Err("one column is chosen twice".into())
        } else {
            Ok([vertex, label])
        };
    }
    if is_map {
        return Err(format!("its columns are unclear: {}", Clues::KEEP_TWO_COLUMNS));
    }
    let word = |column: usize| match position(headings, &headings[column]) {
        Some(named) if named == column && !headings[column].is_empty() => {
            shell_word(&headings[column])
        }
        _ => (column + 1).to_string(),
    };
    let candidates =
        |role: usize| found[role].map_or_else(|| free(found).collect(), |column| vec![column]);
    let vertices =
        candidates(0).into_iter().filter(|&column| found[0].is_some() || holds_vertices(column));
    let pairs =
        vertices.flat_map(|vertex| candidates(1).into_iter().map(move |label| (vertex, label)));
    let reading = |(vertex, label)| {
        let choice = chosen[1].map_or_else(|| word(label), shell_word);
        let flags = format!("--label-vertex-column {} --label-column {choice}", word(vertex));
        (format!("labels in column {}", label + 1), flags)
    };
    let advice = Advice::new("it does not say which columns hold the vertex and its label");
    Err(advice.readings(pairs.filter(|pair| pair.0 != pair.1).take(6).map(reading)).to_string())
}
