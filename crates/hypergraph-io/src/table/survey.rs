//! Looks at the first rows of a file for a title, a header, and signs of a second reading.

use super::columns::{is_one_of, plain};
use super::records::Record;
use crate::blocks::{Block, is_blank, is_comment};
use crate::list::{has_arrow, has_weight};
use crate::read_options::{Choices, Role};
use crate::text::parse_number;

/// A comment that says that every line below is an edge.
pub(crate) const LITERAL: &[u8] = b"# no header";
pub(crate) const SAMPLE_ROWS: usize = 200;
const MAX_TITLE_ROWS: usize = 5;
/// From this many rows on, what they have in common is taken to be no accident.
const CONVINCING_ROWS: usize = 3;
const SEPARATORS: [u8; 5] = *b",;\t| ";
const SOURCES: &str = "source src from fromnode tail sourcenode u";
const TARGETS: &str = "target dst dest destination to tonode head targetnode v";

/// A row that names the columns.
pub(crate) struct Heading {
    pub(super) row: Record,
    pub(super) separator: u8,
    /// The columns that hold vertices, if each row is an edge.
    pub(super) members: Vec<usize>,
}

/// What the first rows suggest.
pub(crate) enum Shape {
    /// One edge a line.
    Plain,
    /// A header with an edge column and a vertex column.
    Incidence(Heading),
    /// A header such as `source,target` or `item1,item2,item3`.
    EdgeRows(Heading),
    /// A title or an unknown header ends on this line.
    Titled { line: u64, is_pairs: bool },
    /// Two columns and no known header.
    Pairs,
    /// Equal rows that end in a fraction.
    BareWeights,
}

fn sample(block: &Block, separator: u8) -> Vec<Record> {
    let mut rows = Vec::new();
    // An error only ends the sample.
    let _ = Record::new(separator).scan(block, |row| {
        rows.push(row.clone());
        if rows.len() < SAMPLE_ROWS { Ok(()) } else { Err(String::new()) }
    });
    rows
}

/// The separator that splits the most rows, and those rows. Blanks are the last resort.
pub(super) fn likeliest_rows(block: &Block) -> (u8, Vec<Record>) {
    let split = |rows: &[Record]| rows.iter().filter(|row| row.width() > 1).count();
    let present = b"\t,;".iter().filter(|&&byte| memchr::memchr(byte, block.text()).is_some());
    let samples = present.map(|&byte| (byte, sample(block, byte)));
    let best = samples.max_by_key(|(_, rows)| split(rows));
    let best = best.filter(|(_, rows)| 4 * split(rows) > rows.len());
    best.unwrap_or_else(|| (b' ', sample(block, b' ')))
}

pub(crate) fn survey(block: &Block, choices: &Choices) -> Shape {
    let mut comments = block.lines().take_while(|(_, line)| is_comment(line));
    if comments.any(|(_, line)| line.strip_prefix(LITERAL).is_some_and(is_blank)) {
        return Shape::Plain;
    }
    // A weight or an arrow marks a line as an edge, so a header can only stand above it.
    let first_lines = || block.content().take(MAX_TITLE_ROWS + 1);
    let marked = first_lines().find(|(_, line)| has_weight(line) || has_arrow(line));
    let limit = marked.map_or(u64::MAX, |(number, _)| number);
    if marked.is_some() && first_lines().next() == marked {
        return Shape::Plain;
    }
    for separator in SEPARATORS {
        if separator == b' ' || memchr::memchr(separator, block.text()).is_some() {
            let rows = sample(block, separator);
            let places = (0..rows.len().min(MAX_TITLE_ROWS + 1)).filter(|&i| rows[i].line < limit);
            let mut shapes = places.filter_map(|place| heading(&rows, place, separator, choices));
            match shapes.next() {
                Some(Shape::EdgeRows(Heading { row, .. })) if marked.is_some() => {
                    return Shape::Titled { line: row.line, is_pairs: false };
                }
                Some(shape) => return shape,
                None => {}
            }
        }
    }
    if let Some((number, line)) = marked
        && has_arrow(line)
    {
        return Shape::Titled { line: number - 1, is_pairs: false };
    }
    match (without_heading(block), first_lines().next()) {
        // Excel's way to state the separator.
        (Shape::Plain | Shape::Pairs, Some((line, [b's', b'e', b'p', b'=', _]))) => {
            Shape::Titled { line, is_pairs: false }
        }
        (shape, _) => shape,
    }
}

fn heading(rows: &[Record], place: usize, separator: u8, choices: &Choices) -> Option<Shape> {
    let (above, row, below) = (&rows[..place], &rows[place], &rows[place + 1..]);
    let width = row.width();
    if !(2..=4096).contains(&width) || row.cells().any(|cell| parse_number(cell).is_some()) {
        return None;
    }
    let columns = choices.resolve(row).ok()?;
    let recurs = |index: usize| {
        above.iter().chain(below).any(|other| other.cells().any(|cell| cell == row.cell(index)))
    };
    let found = |members| Heading { row: row.clone(), separator, members };
    if let [Some(edge), Some(vertex), ..] = columns {
        // Rows of a list differ in length, and its names come again.
        let is_even = 2 * below.iter().filter(|row| row.width() > width).count() <= below.len();
        let is_exact = place == 0 && row.cell(edge) == b"edge" && row.cell(vertex) == b"vertex";
        let is_sure = is_exact || choices.names_incidences();
        if is_sure || (is_even && !(recurs(edge) && recurs(vertex))) {
            return Some(Shape::Incidence(found(Vec::new())));
        }
    }
    let find = |words| row.cells().position(|cell| is_one_of(cell, words));
    let weight = columns[Role::Weight as usize];
    let members = match (find(SOURCES), find(TARGETS)) {
        (Some(source), Some(target)) if !below.iter().any(|row| row.width() > width + 1) => {
            vec![source, target]
        }
        _ => numbered_columns(row, above.iter().chain(below), below.is_empty())?,
    };
    // Single letters are common names, so they count only as the whole first row, over numbers.
    let is_letters = members.iter().all(|&index| row.cell(index).len() == 1);
    let is_over_numbers = place == 0 && !below.is_empty() && below.iter().all(is_numeric);
    let is_header = !members.iter().any(|&index| recurs(index) || weight == Some(index));
    (is_header && (!is_letters || is_over_numbers)).then(|| Shape::EdgeRows(found(members)))
}

/// The columns `item1`, `item2` and so on, unless the other rows have such names too.
fn numbered_columns<'a>(
    row: &Record,
    others: impl Iterator<Item = &'a Record>,
    is_last: bool,
) -> Option<Vec<usize>> {
    let split = |cell: &[u8]| {
        let heading = plain(cell);
        let stem = heading.trim_end_matches(|character: char| character.is_ascii_digit());
        Some((stem.to_owned(), heading[stem.len()..].parse::<usize>().ok()?))
    };
    let (stem, first) = row.cells().find_map(split).filter(|&(_, first)| first <= 1)?;
    let number = |cell| split(cell).filter(|(other, _)| *other == stem).map(|pair| pair.1);
    let members: Vec<usize> = (0..row.width()).filter(|&i| number(row.cell(i)).is_some()).collect();
    let counts_up = members.iter().zip(first..).all(|(&i, n)| number(row.cell(i)) == Some(n));
    let is_name = others.flat_map(Record::cells).any(|cell| number(cell).is_some());
    (members.len() > 1 && counts_up && !is_name && !is_last && !stem.is_empty()).then_some(members)
}

fn is_numeric(row: &Record) -> bool {
    let is_part = |byte: &u8| byte.is_ascii_digit() || b" \t.,:-+eE".contains(byte);
    row.cells().all(|cell| cell.iter().all(is_part))
        && row.cells().any(|cell| cell.iter().any(u8::is_ascii_digit))
}

fn without_heading(block: &Block) -> Shape {
    let (separator, rows) = likeliest_rows(block);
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
    let body = &rows[titles..];
    if body.len() < CONVINCING_ROWS {
        return Shape::Plain;
    }
    let is_bare = !block.content().take(SAMPLE_ROWS).any(|(_, line)| has_weight(line));
    let width = body[0].width();
    let is_even = is_bare && body.iter().all(|row| row.width() == width);
    let is_pairs = is_even && width == 2;
    if let Some(last) = rows[..titles].last() {
        return Shape::Titled { line: last.line, is_pairs: is_pairs && last.width() == 2 };
    }
    let is_fraction = |cell: &[u8]| parse_number(cell).is_some_and(|value| value.fract() != 0.0);
    let fraction_at = |index| body.iter().any(|row| is_fraction(row.cell(index)));
    let in_column = |index, cell: &[u8]| body.iter().filter(|row| row.cell(index) == cell).count();
    let groups = || body.iter().any(|row| in_column(0, row.cell(0)) > 1);
    let is_two_sided = || body.iter().all(|row| in_column(1, row.cell(0)) == 0);
    if is_pairs && groups() && (separator != b' ' || is_two_sided()) {
        Shape::Pairs
    } else if is_even && width > 2 && fraction_at(width - 1) && !fraction_at(0) {
        Shape::BareWeights
    } else {
        Shape::Plain
    }
}
