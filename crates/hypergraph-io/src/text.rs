//! What the text formats share: numbers and quoted fields, and a parallel line writer.

use std::io::{self, Write};

use hypergraph_core::MAX_WEIGHT;
use rayon::prelude::*;

/// Appends a quoted field to `field`, given the text after its opening quote. Two quotes stand for
/// one. Returns what follows the closing quote, or nothing if the text ends first.
pub(crate) fn unquote<'a>(mut text: &'a [u8], field: &mut Vec<u8>) -> Option<&'a [u8]> {
    loop {
        let end = memchr::memchr(b'"', text).unwrap_or(text.len());
        field.extend_from_slice(&text[..end]);
        text = text.get(end + 1..)?;
        let Some(rest) = text.strip_prefix(b"\"") else { return Some(text) };
        field.push(b'"');
        text = rest;
    }
}

/// Reads up to 18 leading digits, which cannot overflow. Returns their value and what follows.
#[inline]
pub(crate) fn leading_digits(text: &[u8]) -> (u64, &[u8]) {
    let (mut value, mut length) = (0, 0);
    while length < 18
        && let Some(digit @ 0..=9) = text.get(length).map(|byte| byte.wrapping_sub(b'0'))
    {
        value = value * 10 + u64::from(digit);
        length += 1;
    }
    (value, &text[length..])
}

/// The integer that prints as exactly this text.
pub(crate) fn canonical_integer(text: &[u8]) -> Option<i64> {
    match text {
        [b'0'] | [b'1'..=b'9', ..] | [b'-', b'1'..=b'9', ..] => {
            str::from_utf8(text).ok()?.parse().ok()
        }
        _ => None,
    }
}

/// Splits at the first blank.
#[inline]
pub(crate) fn split_word(text: &[u8]) -> (&[u8], &[u8]) {
    text.split_at(text.iter().position(u8::is_ascii_whitespace).unwrap_or(text.len()))
}

pub(crate) fn words(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    text.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty())
}

/// A word of digits alone.
pub(crate) fn parse_count(word: &[u8]) -> Option<usize> {
    match leading_digits(word) {
        (value, []) => value.try_into().ok(),
        _ => None,
    }
}

pub(crate) fn parse_number(text: &[u8]) -> Option<f64> {
    match leading_digits(text) {
        (value, []) if !text.is_empty() => Some(value as f64),
        _ => str::from_utf8(text).ok()?.parse().ok(),
    }
}

pub(crate) fn check_weight(weight: f64) -> Result<f64, &'static str> {
    match weight {
        // `abs` turns -0 into 0.
        0.0..=MAX_WEIGHT => Ok(weight.abs()),
        _ if weight.is_nan() => Err("it is not a number"),
        _ if weight < 0.0 => Err("it is negative"),
        f64::INFINITY => Err("it is infinite"),
        _ => Err("it is above the limit of 1e100"),
    }
}

pub(crate) fn parse_weight(text: &[u8]) -> Result<f64, String> {
    parse_weight_in(text, b' ')
}

/// Takes a decimal comma too. Only a file with semicolons settles what `1,234` means.
pub(crate) fn parse_weight_in(text: &[u8], separator: u8) -> Result<f64, String> {
    let invalid = |cause| format!("invalid weight {}: {cause}", excerpt(text));
    parse_decimal(text, separator).and_then(check_weight).map_err(invalid)
}

/// The same for any number, and with the cause of a refusal.
pub(crate) fn parse_decimal(text: &[u8], separator: u8) -> Result<f64, &'static str> {
    match parse_number(text) {
        None if separator != b';' && may_group_thousands(text, b',') => {
            Err("its comma may mark decimals or thousands; use a point or neither")
        }
        None => parse_localised(&String::from_utf8_lossy(text)).ok_or("it is not a number"),
        Some(number) => Ok(number),
    }
}

/// Reads `2,5`, and `1.200,5` or `1,200.5`, where the last mark is the decimal one.
fn parse_localised(text: &str) -> Option<f64> {
    let (whole, fraction) = text.rsplit_once([',', '.'])?;
    let other_mark = if text[whole.len()..].starts_with(',') { '.' } else { ',' };
    let groups: Vec<&str> = whole.split([other_mark, '\u{a0}', '\u{202f}']).collect();
    let is_grouped = groups[1..].iter().all(|group| group.len() == 3);
    is_grouped.then(|| format!("{}.{fraction}", groups.concat()).parse().ok())?
}

pub(crate) fn may_group_thousands(text: &[u8], mark: u8) -> bool {
    matches!(leading_digits(text), (1..=999, [found, rest @ ..])
        if *found == mark && rest.len() == 3 && rest.iter().all(u8::is_ascii_digit))
}

/// A short piece of the input that is safe to show on a terminal.
pub(crate) fn excerpt(text: &[u8]) -> String {
    const LENGTH: usize = 40;
    let shown = String::from_utf8_lossy(&text[..text.len().min(LENGTH)]);
    let more = if text.len() > LENGTH { "..." } else { "" };
    format!("`{}{more}`", shown.replace(char::is_control, " "))
}

#[inline]
pub(crate) fn push_integer(line: &mut Vec<u8>, value: impl itoa::Integer) {
    line.extend_from_slice(itoa::Buffer::new().format(value).as_bytes());
}

/// Appends the shortest text that reads back as exactly `value`.
pub(crate) fn push_number(line: &mut Vec<u8>, value: f64) {
    let mut buffer = zmij::Buffer::new();
    let text = buffer.format(value);
    line.extend_from_slice(text.strip_suffix(".0").unwrap_or(text).as_bytes());
}

/// Writes what `format` appends for each index below `count`, in order, formatting in parallel.
pub(crate) fn write_lines(
    writer: &mut dyn Write,
    count: usize,
    format: impl Fn(usize, &mut Vec<u8>) + Sync,
) -> io::Result<()> {
    const LINES: usize = 4096;
    let mut buffers = vec![Vec::new(); 4 * rayon::current_num_threads()];
    for batch in (0..count).step_by(LINES * buffers.len()) {
        buffers.par_iter_mut().enumerate().for_each(|(chunk, buffer)| {
            let start = batch + chunk * LINES;
            buffer.clear();
            (start..count.min(start + LINES)).for_each(|index| format(index, buffer));
        });
        buffers.iter().try_for_each(|buffer| writer.write_all(buffer))?;
    }
    Ok(())
}
