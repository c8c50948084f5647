//! A list in one cell: `a;b`, or as Python, NumPy, R, JSON and SQL print it.

use std::borrow::Cow;

use crate::text::excerpt;

/// The calls that print a collection or a number.
const CALLS: [&str; 7] = ["frozenset", "set", "list", "tuple", "array", "c", "character"];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum ListStyle {
    /// A space stands for any run of blanks, and `+` for the sum of a reaction.
    Joined(u8),
    /// Items may be quoted. A comma always separates them, and so does this byte.
    Bracketed(u8),
}

/// The length of the bracket or the call that opens `text`, with all that it holds.
pub(super) fn list_length(text: &[u8]) -> Option<usize> {
    let opens =
        |call: &&str| text.strip_prefix(call.as_bytes()).is_some_and(|rest| rest.starts_with(b"("));
    let call = CALLS.into_iter().find(opens).map_or(0, str::len);
    Some(call + bracket_length(&text[call..])?)
}

fn bracket_length(text: &[u8]) -> Option<usize> {
    let (mut depth, mut quote, mut is_escaped) = (0_usize, None, false);
    for (place, &byte) in text.iter().enumerate() {
        match (quote, byte) {
            (Some(_), _) if std::mem::take(&mut is_escaped) => {}
            (Some(_), b'\\') => is_escaped = true,
            (Some(open), _) if open == byte => quote = None,
            (Some(_), _) => {}
            (None, b'[' | b'(' | b'{') => depth += 1,
            (None, _) if depth == 0 => return None,
            (None, b']' | b')' | b'}') if depth == 1 => return Some(place + 1),
            (None, b']' | b')' | b'}') => depth -= 1,
            // An apostrophe inside a word opens nothing.
            (None, b'\'' | b'"') if !text[place - 1].is_ascii_alphanumeric() => quote = Some(byte),
            (None, _) => {}
        }
    }
    None
}

/// What the brackets hold, if the whole cell is in them.
pub(crate) fn in_brackets(cell: &str) -> Option<&str> {
    let inside = |text: &'_ str| bracket_length(text.as_bytes()) == Some(text.len());
    let cell = cell.trim();
    let (call, rest) = cell.split_at(cell.find(['[', '(', '{'])?);
    let held = Some(rest).filter(|rest| inside(rest)).map(|rest| rest[1..rest.len() - 1].trim())?;
    match call {
        "" => Some(held),
        "character" => (held == "0").then_some(""),
        _ if CALLS.contains(&call) && inside(held) => in_brackets(held),
        _ => CALLS.contains(&call).then_some(held),
    }
}

/// `3` of `np.int64(3)`.
pub(super) fn without_numpy(item: &str) -> &str {
    let argument = || item.strip_prefix("np.")?.split_once('(')?.1.strip_suffix(')');
    argument().unwrap_or(item)
}

impl ListStyle {
    pub(crate) fn split(self, cell: &str, mut visit: impl FnMut(&str)) -> Result<(), String> {
        let invalid = |cause: &str| format!("invalid list {}: {cause}", excerpt(cell.as_bytes()));
        let (Self::Joined(separator) | Self::Bracketed(separator)) = self;
        let is_separator =
            |c: char| c == separator.into() || (separator == b' ' && c.is_whitespace());
        if self == Self::Joined(b'+') {
            crate::list::terms(cell).iter().for_each(|term| visit(term));
            return Ok(());
        }
        if let Self::Joined(_) = self {
            cell.split(is_separator).map(str::trim).filter(|item| !item.is_empty()).for_each(visit);
            return Ok(());
        }
        let ends_item = |character: char| character == ',' || is_separator(character);
        let Some(mut rest) = in_brackets(cell) else {
            // R writes a list of one without brackets.
            if cell.contains(|c| ends_item(c) || "[](){}".contains(c)) {
                return Err(invalid("it is not one list in brackets, as the others are"));
            }
            visit(cell);
            return Ok(());
        };
        loop {
            rest = rest.trim_start_matches(|c: char| ends_item(c) || c.is_whitespace());
            if rest.is_empty() {
                return Ok(());
            }
            let start =
                if rest.starts_with("np.") { rest.find('(').map_or(0, |i| i + 1) } else { 0 };
            let quoted = start + quoted_length(&rest[start..]).map_err(invalid)?;
            let length = rest[quoted..].find(ends_item).map_or(rest.len(), |more| quoted + more);
            let item = without_numpy(rest[..length].trim_end());
            if item.starts_with(['[', '(', '{']) || item.ends_with(':') || item == "..." {
                return Err(invalid("it holds more than names, or was shortened when printed"));
            }
            visit(&unquoted(item).ok_or_else(|| invalid("a quoted name is damaged"))?);
            rest = &rest[length..];
        }
    }
}

/// The length of the quoted text that `text` starts with, or 0.
fn quoted_length(text: &str) -> Result<usize, &'static str> {
    let Some(quote @ (b'\'' | b'"')) = text.bytes().next() else { return Ok(0) };
    let mut is_escaped = false;
    let closes = |byte: u8| {
        let closes = !is_escaped && byte == quote;
        is_escaped = !is_escaped && byte == b'\\';
        closes
    };
    text.bytes().skip(1).position(closes).map(|inside| inside + 2).ok_or("a quote is not closed")
}

/// Takes the escapes of JSON, and those that Python adds.
fn unquoted(item: &str) -> Option<Cow<'_, str>> {
    let Some(quote @ ('\'' | '"')) = item.chars().next() else { return Some(item.into()) };
    let text = item[1..].strip_suffix(quote)?;
    if !text.contains('\\') {
        return Some(text.into());
    }
    let (mut json, mut characters) = (String::from('"'), text.chars());
    while let Some(character) = characters.next() {
        match character {
            '\\' => match characters.next()? {
                '\'' => json.push('\''),
                'x' => json.push_str("\\u00"),
                other => json.extend(['\\', other]),
            },
            '"' => json.push_str("\\\""),
            other => json.push(other),
        }
    }
    serde_json::from_str::<String>(&(json + "\"")).ok().map(Cow::Owned)
}
