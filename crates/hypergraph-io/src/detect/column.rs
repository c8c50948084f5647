//! What kind of value a column holds.

use super::sample::{CONVINCING_ROWS, counts, is_common};
use crate::headings::is_plural;
use crate::naming::{is_missing_word, whole_float};
use crate::table::{ListStyle, flag, in_brackets};
use crate::text::parse_number;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Holds {
    Nothing,
    Integers,
    /// Numbers with a fraction or a currency.
    Amounts,
    /// Dates or times.
    Dates,
    /// True and false, in words.
    Truths,
    Brackets,
    Text,
}

pub(super) struct Column {
    pub(super) cells: Vec<String>,
    pub(super) holds: Holds,
    pub(super) distinct: usize,
    /// The stretches of equal cells.
    pub(super) runs: usize,
}

impl Holds {
    pub(super) fn of(cell: &str) -> Self {
        if !cell.is_empty() && cell.bytes().all(|byte| byte.is_ascii_digit()) {
            return Self::Integers;
        }
        let is_digit = |character: char| character.is_ascii_digit();
        let bare = cell.trim_matches(|c| "$€£¥% ".contains(c));
        let has_marks = bare.chars().all(|c| is_digit(c) || "-.,".contains(c));
        match cell {
            _ if cell.is_empty() || is_missing_word(cell) => Self::Nothing,
            _ if in_brackets(cell).is_some() => Self::Brackets,
            _ if !cell.contains(is_digit) => match &*cell.to_ascii_lowercase() {
                "true" | "false" => Self::Truths,
                _ => Self::Text,
            },
            _ if cell.parse::<i128>().is_ok() || whole_float(cell).is_some() => Self::Integers,
            _ if is_date(cell) => Self::Dates,
            _ if bare.contains('.') && parse_number(bare.as_bytes()).is_some() => Self::Amounts,
            _ if has_marks
                && (bare != cell
                    || parse_number(bare.replacen(',', ".", 1).as_bytes()).is_some()) =>
            {
                Self::Amounts
            }
            _ => Self::Text,
        }
    }
}

/// Such as `2020-01-05`, `5/1/20 9:00` or `09:10:00`.
fn is_date(cell: &str) -> bool {
    let first = cell.split([' ', 'T']).next().unwrap_or(cell);
    ['-', '/', '.', ':'].into_iter().any(|mark| {
        let is_digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
        let lengths =
            Vec::from_iter(first.split(mark).map(|p| if is_digits(p) { p.len() } else { 0 }));
        match (mark, &lengths[..]) {
            (':', [1 | 2, 2, 2]) | ('/', [1 | 2, 1 | 2, 2]) => true,
            (_, [4, 1 | 2, 1 | 2] | [1 | 2, 1 | 2, 4]) => mark != ':',
            _ => false,
        }
    })
}

impl Column {
    pub(super) fn new(cells: Vec<String>) -> Self {
        let kinds = cells.iter().map(|cell| Holds::of(cell)).filter(|&kind| kind != Holds::Nothing);
        let kinds = Vec::from_iter(kinds);
        let mostly =
            |wanted: &[Holds], part| is_common(kinds.iter().map(|k| wanted.contains(k)), part);
        let holds = match () {
            () if kinds.is_empty() => Holds::Nothing,
            () if mostly(&[Holds::Integers], 1.0) => Holds::Integers,
            () if mostly(&[Holds::Integers, Holds::Amounts], 1.0) => Holds::Amounts,
            () if mostly(&[Holds::Dates], 0.9) => Holds::Dates,
            () if mostly(&[Holds::Truths], 1.0) => Holds::Truths,
            () if mostly(&[Holds::Brackets], 0.6) => Holds::Brackets,
            () => Holds::Text,
        };
        let (distinct, runs) = (counts(&cells).len(), cells.chunk_by(|a, b| a == b).count());
        Self { cells, holds, distinct, runs }
    }

    pub(super) fn filled(&self) -> impl Iterator<Item = &String> {
        self.cells.iter().filter(|cell| !cell.is_empty() && !is_missing_word(cell))
    }

    pub(super) fn is_numeric(&self) -> bool {
        matches!(self.holds, Holds::Integers | Holds::Amounts)
    }

    pub(super) fn is_unique(&self) -> bool {
        self.distinct == self.cells.len()
    }

    /// Whether it repeats, and equal cells stand together.
    pub(super) fn is_grouped(&self) -> bool {
        self.runs == self.distinct && self.distinct > 1 && !self.is_unique()
    }

    /// Whether it counts from 0 or 1, perhaps with each number several times.
    pub(super) fn counts_up(&self) -> bool {
        let values = self.cells.chunk_by(|a, b| a == b).map(|run| run[0].parse::<usize>().ok());
        [0, 1].into_iter().any(|first| values.clone().eq((first..first + self.runs).map(Some)))
    }

    /// Whether it numbers the rows.
    pub(super) fn is_counter(&self) -> bool {
        self.cells.len() >= CONVINCING_ROWS && self.is_unique() && self.counts_up()
    }

    /// Whether each cell is a yes or a no.
    pub(super) fn is_flags(&self) -> bool {
        self.cells.iter().all(|cell| flag(cell.as_bytes()).is_some())
    }

    /// Whether each cell is a Python dictionary.
    pub(super) fn is_attributes(&self) -> bool {
        let has_key = |cell: &str| cell.contains("':") || cell.contains("\":");
        self.cells.iter().all(|cell| cell == "{}" || (cell.starts_with('{') && has_key(cell)))
    }

    /// How its cells hold lists, if they show that they do. Blanks and commas are common within a
    /// name, and so need more evidence. `is_expected` says that the column is one of vertices.
    pub(super) fn list_style(&self, heading: &str, is_expected: bool) -> Option<ListStyle> {
        if self.holds == Holds::Brackets {
            let is_list = |held: &str| held.is_empty() || held.contains([',', ';', ' ', '\'', '"']);
            let held = || self.filled().filter_map(|cell| in_brackets(cell));
            return held().any(is_list).then(|| self.likeliest_style());
        }
        let may_join = self.holds == Holds::Text || (is_expected && self.holds == Holds::Amounts);
        let is_plural = is_expected && is_plural(heading);
        let separators = b";|+, ".iter().copied().filter(|_| may_join);
        separators.map(ListStyle::Joined).find(|&style| self.is_joined(style, is_plural))
    }

    fn is_joined(&self, style: ListStyle, is_plural: bool) -> bool {
        let items = |cell: &String| {
            let mut items = Vec::new();
            style.split(cell, |item| items.push(item.to_owned())).map_or(Vec::new(), |()| items)
        };
        let lists =
            Vec::from_iter(counts(self.filled()).into_keys().map(|cell| items(&cell.into())));
        if !is_common(lists.iter().map(|list| list.len() > 1), 0.25) {
            return false;
        }
        // A name in a list turns up in other places of other lists, and a word in a name seldom does.
        let mut places = foldhash::HashMap::<&str, foldhash::HashSet<usize>>::default();
        for list in &lists {
            let place = |index| if list.len() == 1 { usize::MAX } else { index };
            for (index, item) in list.iter().enumerate() {
                places.entry(item).or_default().insert(place(index));
            }
        }
        let moves = |part| is_common(places.values().map(|places| places.len() > 1), part);
        let is_integers = places.keys().all(|item| Holds::of(item) == Holds::Integers);
        let is_long = lists.iter().any(|list| list.len() > 2);
        let is_amounts =
            || self.filled().all(|cell| cell.split(',').skip(1).all(|part| part.len() == 3));
        match style {
            ListStyle::Joined(b' ') => is_integers || (is_plural && moves(0.5)),
            ListStyle::Joined(b',' | b'+') => {
                moves(0.25) || is_plural || (is_integers && is_long && !is_amounts())
            }
            // An id such as `sp|P12|X` always has the same parts.
            _ => is_plural || moves(0.25) || lists.iter().any(|list| list.len() != lists[0].len()),
        }
    }

    /// How its cells hold lists, given that they do.
    pub(super) fn likeliest_style(&self) -> ListStyle {
        let unquoted = |cell: &String| String::from_iter(cell.split(['\'', '"']).step_by(2));
        if self.holds == Holds::Brackets {
            let has =
                |&byte: &u8| self.filled().any(|cell| unquoted(cell).contains(char::from(byte)));
            return ListStyle::Bracketed(b",;".iter().copied().find(has).unwrap_or(b' '));
        }
        let splits = |cell: &str, byte: u8| match byte {
            b'+' => cell.contains(" + "),
            _ => cell.contains(char::from(byte)),
        };
        let count = |&byte: &u8| self.filled().filter(|cell| splits(cell, byte)).count();
        let marks = b",+|;".iter().copied().filter(|byte| count(byte) > 0);
        ListStyle::Joined(marks.max_by_key(count).unwrap_or(b' '))
    }
}
