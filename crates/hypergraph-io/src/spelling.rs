//! How a name is written in the formats without types, so that it comes back the same.
//!
//! Quotes deal with separators. Inside them, `'=a` keeps a spreadsheet from running `=a`, and
//! `$'a\nb'` holds what quotes cannot.

use std::borrow::Cow;

use crate::list::Separator;
use crate::text::push_integer;
use crate::{Name, Names};

const FORMULA_STARTS: [char; 4] = ['=', '+', '-', '@'];

/// Where a name is written.
#[derive(Clone, Copy)]
pub(crate) struct Style {
    separator: Separator,
    for_spreadsheet: bool,
    /// A table's quotes may hold a line break, and its empty cell is no name.
    in_table: bool,
}

impl Style {
    pub(crate) fn line(separator: Separator) -> Self {
        Self { separator, for_spreadsheet: separator != Separator::Blank, in_table: false }
    }

    pub(crate) fn table(separator: u8) -> Self {
        Self { in_table: true, ..Self::line(Separator::Byte(separator)) }
    }

    /// For names between blanks, in a file of this style.
    pub(crate) fn between_blanks(self) -> Self {
        Self { separator: Separator::Blank, ..self }
    }

    fn needs_escapes(self, text: &str) -> bool {
        // A spreadsheet that expects another separator splits inside our quotes.
        let mut later_cells = text.split([',', ';', '\t', '\n']).skip(1);
        let is_formula = |cell: &str| cell.trim_start_matches('"').starts_with(FORMULA_STARTS);
        text.contains(['\r', '\0'])
            || (if self.in_table { text.is_empty() } else { text.contains('\n') })
            || escaped_part(text).is_some()
            || (self.for_spreadsheet && later_cells.any(is_formula))
    }

    fn push(self, line: &mut Vec<u8>, text: &str, must_stay_text: bool) {
        let is_guarded = matches!(Name::parse(text), Name::Text(_))
            && is_formula(text)
            && (self.for_spreadsheet || text.starts_with('\''));
        let text: Cow<'_, str> = match text {
            _ if must_stay_text || self.needs_escapes(text) => escape(text).into(),
            _ if is_guarded => format!("'{text}").into(),
            _ => text.into(),
        };
        if self.needs_quotes(&text) {
            line.push(b'"');
            line.extend_from_slice(text.replace('"', "\"\"").as_bytes());
            line.push(b'"');
        } else {
            line.extend_from_slice(text.as_bytes());
        }
    }

    fn needs_quotes(self, text: &str) -> bool {
        let is_special = |c: char| c.is_control() || matches!(c, '"' | ',' | ';' | '|' | ':' | '#');
        let is_numbers = text.bytes().all(|byte| byte.is_ascii_digit() || byte == b' ');
        text.is_empty()
            || text.contains(is_special)
            || text.contains("->")
            || text.starts_with([' ', '%', '{', '[', '\u{feff}'])
            || text.ends_with(' ')
            || (text.contains(' ') && (self.separator == Separator::Blank || is_numbers))
    }
}

fn is_formula(text: &str) -> bool {
    text.trim_start_matches('\'').trim_ascii_start().starts_with(FORMULA_STARTS)
}

fn escaped_part(text: &str) -> Option<&str> {
    text.strip_prefix("$'")?.strip_suffix('\'')
}

fn escape(text: &str) -> String {
    let mut escaped = String::from("$'");
    for character in text.chars() {
        match character {
            '\n' => escaped.push_str("\\n"),
            '\\' | '\r' | '\0' | '=' | '+' | '-' | '@' => {
                escaped.push_str(&format!("\\x{:02x}", u32::from(character)));
            }
            _ => escaped.push(character),
        }
    }
    escaped + "'"
}

fn unescape(mut text: &str, name: &mut String) -> Option<()> {
    name.clear();
    while let Some((before, after)) = text.split_once('\\') {
        name.push_str(before);
        let (byte, length) = match after.strip_prefix('x') {
            Some(digits) => (u8::from_str_radix(digits.get(..2)?, 16).ok()?, 3),
            None => after.starts_with('n').then_some((b'\n', 1))?,
        };
        name.push(char::from(byte));
        text = &after[length..];
    }
    name.push_str(text);
    Some(())
}

/// The name that a cell spells, once its quotes are gone.
#[inline]
pub(crate) fn read_name<'a>(text: &'a str, scratch: &'a mut String) -> Name<'a> {
    if text.starts_with('\'') && is_formula(text) {
        return Name::parse(&text[1..]);
    }
    match escaped_part(text).and_then(|part| unescape(part, scratch)) {
        Some(()) => Name::Text(scratch),
        None => Name::parse(text),
    }
}

/// Each name as it stands in a file, quoted once and not at every pin.
pub(crate) struct Spellings {
    text: Vec<u8>,
    /// Empty if the names are 1 to n.
    bounds: Vec<usize>,
}

impl Spellings {
    pub(crate) fn new(names: &Names, style: Style) -> Self {
        let mut spellings = Self { text: Vec::new(), bounds: Vec::new() };
        if names.is_numbered() {
            return spellings;
        }
        let mut integers = foldhash::HashSet::default();
        if names.iter().any(|name| name != name.untyped()) {
            integers.extend(names.iter().filter(|name| matches!(name, Name::Integer(_))));
        }
        spellings.bounds.push(0);
        for name in names.iter() {
            match name {
                Name::Integer(number) => push_integer(&mut spellings.text, number),
                Name::Text(text) => {
                    // Other tools read our tables, so there only a clash earns the escape.
                    let is_among_integers = name != name.untyped() && !integers.is_empty();
                    let must_stay_text = integers.contains(&name.untyped())
                        || (is_among_integers && !style.in_table);
                    style.push(&mut spellings.text, text, must_stay_text);
                }
            }
            spellings.bounds.push(spellings.text.len());
        }
        spellings
    }

    #[inline]
    pub(crate) fn push(&self, line: &mut Vec<u8>, index: usize) {
        if self.bounds.is_empty() {
            push_integer(line, index + 1);
        } else {
            line.extend_from_slice(&self.text[self.bounds[index]..self.bounds[index + 1]]);
        }
    }
}
