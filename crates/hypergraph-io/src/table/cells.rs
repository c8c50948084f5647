//! Turns the cells of a row into names and weights.

use super::list_cell::without_numpy;
use super::{Columns, Reads};
use crate::Name;
use crate::headings::is_one_of;
use crate::naming::{Naming, whole};
use crate::spelling::read_name;
use crate::text::{check_weight, excerpt, leading_digits, parse_number};
use crate::weights::Weights;

type Outcome<T = ()> = Result<T, String>;

/// What a cell holds, or one item of its list.
#[derive(Clone, Copy)]
pub enum Value<'a> {
    /// A whole number, or a truth value.
    Integer(i64),
    /// Any other number.
    Real(f64),
    /// Text, which should be UTF-8.
    Text(&'a [u8]),
}

/// Which name a text stands for.
#[derive(PartialEq)]
pub(crate) enum Texts {
    /// It is [spelt](crate::spelling) as in a file without types.
    Spelt,
    /// Digits are an integer, and nothing else has a special meaning.
    #[cfg_attr(not(feature = "parquet"), allow(dead_code))]
    Parsed,
    /// It stays a text.
    Typed,
}

pub(crate) trait Row {
    const TEXTS: Texts;
    /// What [`place`](Self::place) counts.
    const UNIT: &'static str;

    fn place(&self) -> u64;

    fn width(&self) -> usize;

    /// Whether the column holds lists by its type.
    fn is_list(&self, column: usize) -> bool;

    /// Nothing for an empty cell, and each item of a column of lists.
    fn values(&self, column: usize) -> impl Iterator<Item = Value<'_>>;

    /// The cells as a text file would show them, with lists in brackets.
    fn shown(&self) -> Vec<String> {
        let show = |value: Value<'_>| match value {
            Value::Integer(number) => number.to_string(),
            Value::Real(number) => number.to_string(),
            Value::Text(text) => String::from_utf8_lossy(text).into_owned(),
        };
        let cell = |column| match self.is_list(column) {
            true => serde_json::Value::from_iter(self.values(column).map(show)).to_string(),
            false => self.values(column).map(show).collect(),
        };
        (0..self.width()).map(cell).collect()
    }
}

pub(super) struct Decoder<'a> {
    pub(super) columns: &'a Columns,
    pub(super) weights: Weights,
    scratch: String,
    key: String,
}

impl<'a> Decoder<'a> {
    pub(super) fn new(columns: &'a Columns, weights: Weights) -> Self {
        Self { columns, weights, scratch: String::new(), key: String::new() }
    }

    /// Calls `visit` with each vertex of the row, and whether it is in the head.
    #[inline(always)]
    pub(super) fn members(&mut self, row: &impl Row, visit: impl FnMut(Name<'_>, bool)) -> Outcome {
        self.visit_members(row, self.columns.direction, visit)
    }

    /// The same for a row that need not give a direction.
    pub(super) fn members_without_sides(
        &mut self,
        row: &impl Row,
        mut visit: impl FnMut(Name<'_>),
    ) -> Outcome {
        self.visit_members(row, None, |name, _| visit(name))
    }

    #[inline(always)]
    fn visit_members<R: Row>(
        &mut self,
        row: &R,
        direction: Option<usize>,
        mut visit: impl FnMut(Name<'_>, bool),
    ) -> Outcome {
        let (Columns { members, naming, open_from, .. }, scratch) =
            (self.columns, &mut self.scratch);
        for member in members {
            for value in row.values(member.column) {
                let is_head = match direction {
                    Some(column) => is_head(row.values(column).next())?,
                    None => member.is_head,
                };
                let mut visit =
                    |name: Option<Name<'_>>| name.map_or((), |name| visit(name, is_head));
                match (&member.reads, value) {
                    (Reads::List(_), Value::Text(text)) if is_missing(text, naming) => {}
                    (Reads::List(style), Value::Text(text)) if !row.is_list(member.column) => {
                        style.split(utf8(text)?, |item| visit(naming.apply(Name::parse(item))))?;
                    }
                    (Reads::Flag(name), _) => {
                        visit(is_set(value, naming)?.then(|| Name::parse(name)))
                    }
                    _ => visit(name::<R>(value, naming, scratch)?),
                }
            }
        }
        for column in open_from.map_or(0..0, |first| first..row.width()) {
            for value in row.values(column) {
                name::<R>(value, naming, scratch)?.into_iter().for_each(|name| visit(name, false));
            }
        }
        Ok(())
    }

    /// The id of the row's edge. Several columns are joined by `|`, and need a value in each.
    #[inline(always)]
    pub(super) fn key<'b, R: Row>(&'b mut self, row: &'b R) -> Outcome<Option<Name<'b>>> {
        let Columns { key, key_naming, .. } = self.columns;
        if let [column] = key[..] {
            let Some(value) = single(row, column)? else { return Ok(None) };
            return name::<R>(value, key_naming, &mut self.scratch);
        }
        self.key.clear();
        for (place, &column) in key.iter().enumerate() {
            let Some(value) = single(row, column)? else { return Ok(None) };
            let Some(part) = name::<R>(value, key_naming, &mut self.scratch)? else {
                return Ok(None);
            };
            self.key.push_str(if place > 0 { "|" } else { "" });
            match part {
                Name::Text(text) => self.key += &text.replace('\\', r"\\").replace('|', r"\|"),
                Name::Integer(number) => self.key += itoa::Buffer::new().format(number),
            }
        }
        Ok(Some(Name::Text(&self.key)))
    }

    #[inline(always)]
    pub(super) fn edge_weight(&mut self, row: &impl Row) -> Outcome<Option<f64>> {
        match self.columns.attributes.and_then(|column| row.values(column).next()) {
            Some(Value::Text(text)) => {
                weight_attribute(utf8(text)?)?.map(|w| self.weights.parse(w.as_bytes())).transpose()
            }
            _ => self.weight(row, self.columns.weight),
        }
    }

    #[inline(always)]
    pub(super) fn weight(&mut self, row: &impl Row, column: Option<usize>) -> Outcome<Option<f64>> {
        let Some(column) = column else { return Ok(None) };
        self.weights.line = row.place();
        let number = match single(row, column)? {
            None => return Ok(None),
            Some(Value::Text(text)) if is_missing(text, &self.columns.naming) => return Ok(None),
            Some(Value::Text(text)) => return self.weights.parse(text).map(Some),
            Some(Value::Integer(number)) => number as f64,
            Some(Value::Real(number)) => number,
        };
        check_weight(number).map(Some).map_err(|cause| format!("invalid weight {number}: {cause}"))
    }
}

#[inline(always)]
fn single<R: Row>(row: &R, column: usize) -> Outcome<Option<Value<'_>>> {
    if row.is_list(column) {
        return Err(format!("column {} holds lists, where one value is due", column + 1));
    }
    Ok(row.values(column).next())
}

fn utf8(text: &[u8]) -> Outcome<&str> {
    str::from_utf8(text).map_err(|_| format!("the name {} is not UTF-8 text", excerpt(text)))
}

#[inline(always)]
fn name<'a, R: Row>(
    value: Value<'a>,
    naming: &Naming,
    scratch: &'a mut String,
) -> Outcome<Option<Name<'a>>> {
    Ok(naming.apply(match value {
        Value::Integer(number) => Name::Integer(number),
        Value::Real(number) if number.is_nan() => return Ok(None),
        Value::Real(number) => whole(number).map(Name::Integer).unwrap_or_else(|| {
            *scratch = number.to_string();
            Name::Text(scratch)
        }),
        Value::Text(text) if R::TEXTS == Texts::Typed => Name::Text(utf8(text)?),
        Value::Text(text) => match (text, leading_digits(text)) {
            ([b'1'..=b'9', ..], (number, [])) => Name::Integer(number as i64),
            _ if R::TEXTS == Texts::Spelt => read_name(utf8(text)?, scratch),
            _ => Name::parse(utf8(text)?),
        },
    }))
}

fn is_missing(text: &[u8], naming: &Naming) -> bool {
    naming.missing.iter().any(|word| word.as_bytes() == text)
}

/// What a cell of a matrix says, if it is a yes or a no.
pub(crate) fn flag(cell: &[u8]) -> Option<bool> {
    let is_any = |words: &[&str]| words.iter().any(|w| cell.eq_ignore_ascii_case(w.as_bytes()));
    match parse_number(cell) {
        Some(0.0) => Some(false),
        Some(1.0) => Some(true),
        _ if is_any(&["true", "t", "yes", "y", "x"]) => Some(true),
        _ => is_any(&["false", "f", "no", "n", "?", "", "nan", "na"]).then_some(false),
    }
}

/// Any number but zero counts as a yes.
fn is_set(value: Value<'_>, naming: &Naming) -> Outcome<bool> {
    match value {
        Value::Integer(number) => Ok(number != 0),
        Value::Real(number) => Ok(number.abs() > 0.0),
        Value::Text(text) if is_missing(text, naming) => Ok(false),
        Value::Text(text) => flag(text).or(parse_number(text).map(|x| x != 0.0)).ok_or_else(|| {
            format!("invalid cell {}: a matrix holds numbers, or true and false", excerpt(text))
        }),
    }
}

fn is_head(value: Option<Value<'_>>) -> Outcome<bool> {
    let shown = match value.unwrap_or(Value::Text(b"")) {
        Value::Integer(-1) | Value::Real(-1.0) | Value::Text(b"tail" | b"-1") => return Ok(false),
        Value::Integer(1) | Value::Real(1.0) | Value::Text(b"head" | b"1" | b"+1") => {
            return Ok(true);
        }
        Value::Text(cell) if is_one_of(cell, "tail source from input reactant") => {
            return Ok(false);
        }
        Value::Text(cell) if is_one_of(cell, "head target to output product") => return Ok(true),
        Value::Text(cell) => excerpt(cell),
        Value::Integer(number) => number.to_string(),
        Value::Real(number) => number.to_string(),
    };
    Err(format!(
        "invalid direction {shown}: it must be tail or head; \
         if the column holds something else, name it in --ignore-column"
    ))
}

/// The `2.5` of `{'colour': 'red', 'weight': 2.5}`.
fn weight_attribute(cell: &str) -> Outcome<Option<&str>> {
    let Some(inside) = super::in_brackets(cell).filter(|_| cell.starts_with('{')) else {
        return Err(format!(
            "invalid attributes {}: they must be in braces",
            excerpt(cell.as_bytes())
        ));
    };
    let is_outermost = |before: &str| before.matches('{').count() == before.matches('}').count();
    let mut keys =
        ["'weight':", "\"weight\":"].into_iter().flat_map(|key| inside.match_indices(key));
    let found = keys.find(|&(place, _)| is_outermost(&inside[..place]));
    let value = found.and_then(|(place, key)| inside[place + key.len()..].split(',').next());
    Ok(value.map(|value| without_numpy(value.trim())))
}
