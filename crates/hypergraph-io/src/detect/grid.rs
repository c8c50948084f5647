//! Finds rows of equal width, and the header above them.

use super::column::{Column, Holds};
use super::header::Shape;
use super::roles::{EDGES, VERTICES};
use super::sample::{MAX_TITLE_ROWS, Sample, counts, is_common};
use crate::advice::shell_word;
use crate::headings::{mentions, position};
use crate::table::{ListStyle, Record, Ruling, flag, in_brackets};
use crate::text::excerpt;
use crate::{Error, Result};

const SEPARATORS: &[u8] = b"\t;,| ";
/// Words that are likelier in a heading than in a name.
const HEADING_WORDS: &str = "id name date time timestamp title code number no key label weight count \
    quantity qty price amount value rating type category description customer client session user \
    movie film actor artist track tag gene protein drug document doc word term source target year";

pub(crate) struct Grid {
    /// Its separator is 0 where the rows do not come from text.
    pub(super) ruling: Ruling,
    /// Empty without a header.
    pub(super) headings: Vec<String>,
    pub(super) columns: Vec<Column>,
    pub(super) header: Header,
    /// The line of the header, or else of the first row.
    pub(super) line: u64,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Header {
    Absent,
    /// Nothing speaks against it.
    Presumed,
    /// It differs from the rows below.
    Evident,
    /// Its words are known, or the caller or the format says so.
    Known,
}

impl Grid {
    pub(crate) fn typed(headings: Vec<String>, rows: &[Vec<String>]) -> Self {
        let (ruling, columns) = (Ruling::default(), columns(rows, headings.len()));
        Self { ruling, headings, columns, header: Header::Known, line: 0 }
    }

    /// The grid that the options ask for, or that the first rows show.
    pub(super) fn find(sample: &Sample<'_>, shape: &Shape) -> Result<Option<Self>> {
        if sample.ends_in_weights() {
            return Ok(None);
        }
        if sample.options.columns.names_a_heading() {
            return Self::with_chosen_headings(sample).map(Some);
        }
        if let Shape::Incidence(heading) | Shape::EdgeRows(heading) = shape {
            return Ok(Some(Self::under_known(sample, heading.separator, heading.line)));
        }
        let is_asked = sample.asks_for_table();
        if !is_asked && (sample.is_literal || sample.first_marked().is_some()) {
            return Ok(None);
        }
        if let Some((line, _)) = sample
            .first_marked()
            .filter(|_| sample.starts_marked() && !sample.asks_for_incidences())
        {
            return Err(Error::at(
                line,
                "columns were chosen, but a line with ` : ` or `->` has none",
            ));
        }
        let grid = Self::even(sample).filter(|grid| !is_asked || grid.has_chosen_columns(sample));
        if grid.is_some() || !is_asked {
            return Ok(grid.map(|grid| grid.presuming_header(sample)));
        }
        let (separator, rows) = sample.likeliest_rows();
        let has_titles = sample.asks_for_incidences() && sample.has_header != Some(false);
        let place = rows.iter().position(|row| row.width() > 1 || !has_titles).unwrap_or(0);
        let empty = || Error::new("the file is empty: it has no header such as `edge,vertex`");
        let rows = rows.get(place..).filter(|rows| !rows.is_empty()).ok_or_else(empty)?;
        Ok(Some(
            Self::from_first_row(sample.has_header, sample.ruling(separator), rows)
                .presuming_header(sample),
        ))
    }

    fn has_chosen_columns(&self, sample: &Sample<'_>) -> bool {
        sample.options.columns.resolve(&self.headings).is_ok()
    }

    fn with_chosen_headings(sample: &Sample<'_>) -> Result<Self> {
        let resolve = |row: &Record| sample.options.columns.resolve(&row.texts());
        for separator in sample.present(SEPARATORS) {
            let rows = sample.rows(sample.ruling(separator));
            if let Some(row) = rows.iter().take(MAX_TITLE_ROWS + 1).find(|row| resolve(row).is_ok())
            {
                return Ok(Self::under_known(sample, separator, row.line));
            }
        }
        let (_, rows) = sample.likeliest_rows();
        let widest = rows.iter().take(MAX_TITLE_ROWS + 1).rev().max_by_key(|row| row.width());
        Err(match widest.map(|row| (row.line, resolve(row))) {
            Some((line, Err(cause))) => Error::at(line, cause),
            _ => Error::new("the file is empty: it has no header with the chosen columns"),
        })
    }

    /// Brackets hold a cell together only where the rows then fit the header better.
    fn under_known(sample: &Sample<'_>, separator: u8, line: u64) -> Self {
        let cut = |has_brackets| {
            let ruling = Ruling { has_brackets, ..sample.ruling(separator) };
            let mut rows = sample.rows(ruling);
            rows.retain(|row| row.line >= line);
            (ruling, rows)
        };
        let misfits = |(_, rows): &(_, Vec<Record>)| {
            rows.iter().filter(|row| row.width() > rows[0].length()).count()
        };
        let cuts = [cut(false), cut(true)].into_iter().filter(|(_, rows)| !rows.is_empty());
        let (ruling, rows) = cuts.min_by_key(misfits).expect("the header is one of the rows");
        Self::new(ruling, &rows, Header::Known)
    }

    /// The first of the `rows` is the header, unless that is absent.
    fn new(mut ruling: Ruling, rows: &[Record], header: Header) -> Self {
        let mut body = Vec::from_iter(rows.iter().map(Record::texts));
        let mut headings = match header {
            Header::Absent => vec![String::new(); body.iter().map(Vec::len).max().unwrap_or(0)],
            _ => body.remove(0),
        };
        // R writes no heading for the names of the rows.
        let has_row_name = |(row, number): (&Vec<String>, usize)| {
            row.len() == headings.len() + 1 && row[0] == number.to_string()
        };
        if body.len() > 1 && body.iter().zip(1..).all(has_row_name) {
            headings.insert(0, String::new());
        }
        let is_unused =
            |column: usize| body.iter().all(|row| row.get(column).is_none_or(String::is_empty));
        while headings.len() > 1
            && headings[headings.len() - 1].is_empty()
            && is_unused(headings.len() - 1)
        {
            headings.pop();
        }
        let line = rows[0].line;
        (ruling.after, ruling.width) = (line - u64::from(header == Header::Absent), headings.len());
        Self { ruling, columns: columns(&body, headings.len()), headings, header, line }
    }

    /// With a header if the caller says so, or if the first row looks like one.
    fn from_first_row(has_header: Option<bool>, ruling: Ruling, rows: &[Record]) -> Self {
        // Numbers head only a matrix or the columns of pandas.
        let is_number = |cell: &[u8]| cell.iter().all(u8::is_ascii_digit) && !cell.is_empty();
        let is_data = || {
            let has_flags = rows.last().is_some_and(|row| {
                2 * row.cells().filter(|cell| flag(cell).is_some()).count() > row.width()
            });
            rows[0].cells().any(is_number)
                && !has_flags
                && !rows[0].cells().take(2).any(|cell| cell == b"0")
        };
        match has_header.or_else(|| is_data().then_some(false)) {
            Some(true) => Self::new(ruling, rows, Header::Known),
            Some(false) => Self::new(ruling, rows, Header::Absent),
            None => Some(Self::new(ruling, rows, Header::Evident))
                .filter(Self::header_stands_out)
                .unwrap_or_else(|| Self::new(ruling, rows, Header::Absent)),
        }
    }

    /// An incidence table that was asked for has a header, unless its first row looks like data.
    fn presuming_header(mut self, sample: &Sample<'_>) -> Self {
        let is_heading = |column: &Column| {
            let (first, below) = (&column.cells[0], &column.cells[1..]);
            Holds::of(first) == Holds::Text && !below.contains(first)
        };
        if sample.asks_for_incidences()
            && self.header == Header::Absent
            && sample.has_header.is_none()
            && self.columns.iter().all(is_heading)
        {
            self.headings = self.columns.iter_mut().map(|column| column.cells.remove(0)).collect();
            self.columns =
                self.columns.into_iter().map(|column| Column::new(column.cells)).collect();
            (self.header, self.ruling.after) = (Header::Presumed, self.line);
        }
        self
    }

    /// Of the ways to cut the rows into equal numbers of cells, the one that shows the most structure.
    fn even(sample: &Sample<'_>) -> Option<Self> {
        let may_have_brackets = sample.mostly(0.6, |line| line.iter().any(|b| b"[({".contains(b)));
        let brackets = [true, false].into_iter().filter(|&has| !has || may_have_brackets);
        let separators = &sample.present(SEPARATORS);
        let rulings = brackets.flat_map(|has_brackets| {
            // Without any of them, a line is one cell.
            let separators = separators.iter().copied().chain(has_brackets.then_some(b','));
            separators.map(move |byte| Ruling { has_brackets, ..sample.ruling(byte) })
        });
        let mut plain = None;
        for grid in rulings.filter_map(|ruling| Self::even_by(sample, ruling)) {
            let has_lists =
                || (0..grid.width()).any(|column| grid.list_style(column, false).is_some());
            if grid.ruling.has_brackets
                || (grid.header != Header::Absent && grid.width() > 1)
                || has_lists()
            {
                return Some(grid);
            }
            plain = plain.or(Some(grid).filter(|grid| grid.width() > 1));
        }
        plain
    }

    fn even_by(sample: &Sample<'_>, ruling: Ruling) -> Option<Self> {
        let rows = sample.rows(ruling);
        let width = rows.get(rows.len() / 2)?.length();
        let has_bracket = |row: &Record| row.texts().iter().any(|cell| in_brackets(cell).is_some());
        let is_quoted =
            || ruling.separator == b',' && sample.mostly(0.25, |line| line.starts_with(b"\""));
        let is_possible = match ruling.has_brackets {
            true => is_common(rows.iter().map(has_bracket), 0.5),
            // Blanks do not separate the cells of a file that has another separator.
            false if ruling.separator == b' ' => width > 1 && sample.likeliest_rows().0 == b' ',
            false => width > 1 || is_quoted(),
        };
        // A list that is cut short must be refused with the others, and not tear them all apart.
        let part = if ruling.has_brackets { 0.5 } else { 0.95 };
        let is_even =
            |rows: &[Record]| is_common(rows.iter().map(|row| row.length() == width), part);
        if !is_possible || !is_even(&rows[(rows.len() / 2).min(MAX_TITLE_ROWS + 1)..]) {
            return None;
        }
        let is_title = |row: &&Record| row.length() != width || (row.width() == 1 && width > 2);
        let titles = rows.iter().take(MAX_TITLE_ROWS).take_while(is_title).count();
        let from = |place: usize| {
            let fits = |grid: &Self| grid.width() == width || rows[place].length() == width;
            let is_header = |grid: &Self| grid.header != Header::Absent && fits(grid);
            let rows = rows.get(place..).filter(|rows| rows.len() > 1 && is_even(&rows[1..]))?;
            // Below a title, only evidence can tell which row the caller's header is.
            let stated = sample.has_header.filter(|&has_header| !has_header || place == 0);
            let grid = Some(Self::from_first_row(stated, ruling, rows)).filter(is_header)?;
            Some(if sample.has_header.is_some() {
                Self { header: Header::Known, ..grid }
            } else {
                grid
            })
        };
        // R's header is a cell short, and so was counted as a title.
        let headed = [titles, titles.saturating_sub(1), 0].into_iter().find_map(from);
        let is_enough = is_even(&rows) && (rows.len() > 1 || ruling.has_brackets);
        headed.or_else(|| is_enough.then(|| Self::from_first_row(sample.has_header, ruling, &rows)))
    }

    /// Whether the headings differ in kind from the cells below them.
    fn header_stands_out(&self) -> bool {
        let has_index = self.has_index();
        let (headings, columns) =
            (&self.headings[has_index.into()..], &self.columns[has_index.into()..]);
        if headings.is_empty() || self.rows() == 0 || counts(headings).len() < headings.len() {
            return false;
        }
        let is_flag = |heading: &String| flag(heading.as_bytes()).is_some();
        let over_flags = headings.iter().zip(columns).filter(|(_, column)| column.is_flags());
        let over_flags = Vec::from_iter(over_flags.map(|(heading, _)| heading));
        if over_flags.len() > 2
            && self.rows() > 1
            && !over_flags.into_iter().all(is_flag)
            && self.is_matrix()
        {
            return true;
        }
        // pandas numbers the columns from 0. Over integers alone, that may be an edge too.
        if headings.iter().zip(0_usize..).all(|(heading, number)| *heading == number.to_string()) {
            let is_odd =
                |column: &Column| column.cells.iter().any(|cell| cell.parse::<i64>().is_err());
            let is_padded = || self.ruling.separator != b' ' && columns.iter().any(is_odd);
            return has_index || columns.iter().all(|column| !column.is_numeric()) || is_padded();
        }
        let cells = counts(self.columns.iter().flat_map(|column| &column.cells));
        let is_word =
            |heading: &String| Holds::of(heading) == Holds::Text && !cells.contains_key(&**heading);
        let is_typed = |(column, number): (&Column, usize)| match column.holds {
            Holds::Nothing => false,
            Holds::Text => self.list_style(number, false).is_some_and(|style| {
                let mut items = 0;
                let is_single =
                    style.split(&self.headings[number], |_| items += 1).is_ok() && items == 1;
                is_single && self.width() > 1
            }),
            _ => self.rows() > 1 || !column.is_numeric(),
        };
        headings.iter().all(is_word)
            && (self.columns.iter().zip(0..).any(is_typed) || self.has_heading_words())
    }

    /// Whether half of the headings have a word that is common in headings.
    pub(super) fn has_heading_words(&self) -> bool {
        let groups = [HEADING_WORDS, EDGES[0], EDGES[1], VERTICES[0], VERTICES[1]];
        let is_known = |heading: &String| {
            !heading.ends_with(|c: char| c.is_ascii_digit())
                && groups.iter().any(|words| mentions(heading, words))
        };
        is_common(self.headings.iter().map(is_known), 0.5)
    }

    /// Whether the first column has no heading, as the index of a data frame has none.
    pub(super) fn has_index(&self) -> bool {
        self.header != Header::Absent
            && self.headings.first().is_some_and(|first| is_nameless(first))
    }

    /// Whether yes and no fill most columns. Without a header there must be three, so that a list
    /// would repeat a vertex in every line.
    pub(super) fn is_matrix(&self) -> bool {
        let flags = || {
            self.columns
                .iter()
                .filter(|column| column.is_flags() && column.filled().next().is_some())
        };
        let is_plain = |column: &Column| column.is_numeric() || column.holds == Holds::Truths;
        match (self.header, flags().count()) {
            (Header::Absent, count) => {
                count > 2 && count + 1 >= self.width() && flags().all(is_plain)
            }
            (_, count) => {
                self.rows() > 0
                    && 2 * count > self.width()
                    && (count > 2 || flags().all(|c| c.holds == Holds::Truths))
            }
        }
    }

    pub(super) fn list_style(&self, column: usize, is_expected: bool) -> Option<ListStyle> {
        let heading = &self.headings[column];
        let is_named = || VERTICES.iter().any(|words| mentions(heading, words));
        let style = self.columns[column].list_style(heading, is_expected || is_named());
        style.filter(|style| {
            self.is_text() || matches!(style, ListStyle::Bracketed(_)) || is_expected
        })
    }

    pub(super) fn is_text(&self) -> bool {
        self.ruling.separator != 0
    }

    pub(super) fn width(&self) -> usize {
        self.headings.len()
    }

    pub(super) fn rows(&self) -> usize {
        self.columns.first().map_or(0, |column| column.cells.len())
    }

    /// A column in a sentence.
    pub(super) fn shown(&self, column: usize) -> String {
        match &*self.headings[column] {
            "" => format!("column {}", column + 1),
            heading => excerpt(heading.as_bytes()),
        }
    }

    /// Flags such as `--edge-column order`, for these roles and columns.
    pub(super) fn flags(&self, roles: &[(&str, usize)]) -> String {
        let is_named = |column: usize| {
            let heading = &self.headings[column];
            heading.starts_with(char::is_alphabetic)
                && !heading.contains(char::is_control)
                && position(&self.headings, heading) == Some(column)
        };
        let flag = |&(role, column): &(&str, usize)| match is_named(column) {
            true => format!("--{role}-column {}", shell_word(&self.headings[column])),
            false => format!("--{role}-column {}", column + 1),
        };
        let mut flags = Vec::from_iter(roles.iter().map(flag));
        if self.is_text() && !roles.iter().any(|&(_, column)| is_named(column)) {
            flags.insert(
                0,
                if self.header == Header::Absent { "--no-header" } else { "--header" }.into(),
            );
        }
        flags.join(" ")
    }
}

fn is_nameless(heading: &str) -> bool {
    heading.is_empty() || heading == "Unnamed: 0"
}

fn columns(rows: &[Vec<String>], width: usize) -> Vec<Column> {
    let cells =
        |column: usize| rows.iter().map(move |row| row.get(column).cloned().unwrap_or_default());
    (0..width).map(|column| Column::new(cells(column).collect())).collect()
}
