//! Looks at the first rows of a file for titles, and for a header whose words are known.

use super::roles::{numbered_columns, pair_columns, split_number};
use super::sample::{CONVINCING_ROWS, MAX_TITLE_ROWS, SAMPLE_ROWS, Sample};
use crate::blocks::is_blank;
use crate::list::has_arrow;
use crate::read_options::{Choices, Role};
use crate::table::Record;
use crate::text::parse_number;

/// A row that names the columns.
pub(super) struct Heading {
    pub(super) line: u64,
    pub(super) separator: u8,
}

/// What the first rows suggest.
pub(super) enum Shape {
    /// No header or title shows by its words.
    Plain,
    /// A header with an edge column and a vertex column.
    Incidence(Heading),
    /// A header such as `source,target` or `item1,item2,item3`.
    EdgeRows(Heading),
    /// A title or an unknown header ends on this line.
    Titled(u64),
}

impl Shape {
    /// The line on which a title ends, or 0.
    pub(super) fn last_title(&self) -> u64 {
        if let Self::Titled(line) = self { *line } else { 0 }
    }

    /// The line on which a title or a header ends, or 0.
    pub(super) fn last_header(&self) -> u64 {
        match self {
            Self::Incidence(heading) | Self::EdgeRows(heading) => heading.line,
            _ => self.last_title(),
        }
    }
}

pub(super) fn survey(sample: &Sample<'_>) -> Shape {
    if sample.has_header == Some(false) || sample.starts_marked() {
        return Shape::Plain;
    }
    // A weight or an arrow marks a line as an edge, so a header can only stand above it.
    let marked = sample.first_marked();
    let limit = marked.map_or(u64::MAX, |(number, _)| number);
    for separator in sample.present(b",;\t| ") {
        let rows = sample.rows(sample.ruling(separator));
        let places = (0..rows.len().min(MAX_TITLE_ROWS + 1)).filter(|&i| rows[i].line < limit);
        match places.into_iter().find_map(|place| heading(&rows, place, separator)) {
            Some(Shape::EdgeRows(heading)) if marked.is_some() => {
                return Shape::Titled(heading.line);
            }
            Some(shape) => return shape,
            None => {}
        }
    }
    if let Some((number, line)) = marked
        && has_arrow(line)
        && !sample.lines().next().is_some_and(|(_, first)| has_other_arrow(first))
    {
        return Shape::Titled(number - 1);
    }
    match (last_title(sample), sample.lines().next()) {
        (Some(line), _) => Shape::Titled(line),
        // Excel's way to state the separator.
        (None, Some((line, [b's', b'e', b'p', b'=', _]))) => Shape::Titled(line),
        (None, _) => Shape::Plain,
    }
}

fn has_other_arrow(line: &[u8]) -> bool {
    crate::list::find_arrow(&String::from_utf8_lossy(line)).is_some()
}

fn heading(rows: &[Record], place: usize, separator: u8) -> Option<Shape> {
    let (above, row, below) = (&rows[..place], &rows[place], &rows[place + 1..]);
    let width = row.width();
    if !(2..=4096).contains(&width) || row.cells().any(|cell| parse_number(cell).is_some()) {
        return None;
    }
    let headings = row.texts();
    let roles = Choices::default().resolve(&headings).ok()?;
    let others = || above.iter().chain(below).flat_map(Record::cells);
    let recurs = |index: usize| others().any(|cell| cell == row.cell(index));
    let found = Heading { line: row.line, separator };
    if let (&[edge], Some(vertex)) = (&roles.key[..], roles[Role::Vertex]) {
        // Rows of a list differ in length, and its names come again.
        let is_even = 2 * below.iter().filter(|row| row.width() > width).count() <= below.len();
        let is_exact = place == 0 && row.cell(edge) == b"edge" && row.cell(vertex) == b"vertex";
        if is_exact || (is_even && !(recurs(edge) && recurs(vertex))) {
            return Some(Shape::Incidence(found));
        }
    }
    let members = match pair_columns(&headings) {
        Some(pair) if !below.iter().any(|row| row.width() > width + 1) => pair.to_vec(),
        _ => numbered_columns(&headings).and_then(|(stem, columns)| {
            let is_name =
                || others().any(|cell| split_number(cell).is_some_and(|pair| pair.0 == stem));
            (!stem.is_empty() && !below.is_empty() && !is_name()).then_some(columns)
        })?,
    };
    // Single letters are common names, so they count only as the whole first row, over numbers.
    let is_letters = members.iter().all(|&index| row.cell(index).len() == 1);
    let is_over_numbers = place == 0 && !below.is_empty() && below.iter().all(is_numeric);
    let is_header =
        !members.iter().any(|&index| recurs(index) || roles[Role::Weight] == Some(index));
    (is_header && (!is_letters || is_over_numbers)).then_some(Shape::EdgeRows(found))
}

fn is_numeric(row: &Record) -> bool {
    let is_part = |byte: &u8| byte.is_ascii_digit() || b" \t.,:-+eE".contains(byte);
    row.cells().all(|cell| cell.iter().all(is_part))
        && row.cells().any(|cell| cell.iter().any(u8::is_ascii_digit))
}

/// The last line of the words above rows of numbers, or of one row that a blank row sets off.
fn last_title(sample: &Sample<'_>) -> Option<u64> {
    let ((separator, rows), block) = (sample.likeliest_rows(), sample.block);
    let has_words = |row: &&Record| !is_numeric(row);
    let mut titles = rows.iter().take_while(has_words).count();
    if titles > MAX_TITLE_ROWS || titles == rows.len() || !rows[titles..].iter().all(is_numeric) {
        // Above names, a title shows only by the blank row that sets it off.
        let blanks = block.raw_lines().take(SAMPLE_ROWS).filter(|(_, line)| is_blank(line));
        let last = rows.last().map_or(0, |row| row.line);
        let blanks: Vec<u64> = blanks.map(|pair| pair.0).filter(|&line| line < last).collect();
        let is_title = |row: &Record| {
            let is_name = |cell| rows[1..].iter().flat_map(Record::cells).any(|name| name == cell);
            blanks == [row.line + 1]
                && (separator == b' ' || row.width() == 1)
                && !row.cells().any(is_name)
        };
        titles = usize::from(rows.first().is_some_and(is_title));
    }
    rows[..titles].last().filter(|_| rows.len() >= titles + CONVINCING_ROWS).map(|row| row.line)
}
