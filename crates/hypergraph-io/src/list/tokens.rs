//! Splits a line into names, an arrow and a weight.

use std::path::Path;

use crate::Name;
use crate::format::extension;
use crate::spelling::read_name;
use crate::text::{excerpt, leading_digits, parse_number, split_word, unquote};
use crate::weights::Weights;

const UNCLOSED: &str = r"a quote is not closed on its line; write a line break as $'a\nb'";

/// What stands between the names of a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Separator {
    /// Any run of spaces and tabs.
    Blank,
    /// This byte. Names may then hold spaces.
    Byte(u8),
}

impl Separator {
    pub(crate) fn for_path(path: &Path) -> Self {
        match extension(path).as_str() {
            "csv" => Self::Byte(b','),
            "tsv" => Self::Byte(b'\t'),
            _ => Self::Blank,
        }
    }

    pub(crate) fn byte(self) -> u8 {
        match self {
            Self::Blank => b' ',
            Self::Byte(byte) => byte,
        }
    }
}

/// Drops the separators that end a line.
#[inline]
pub(crate) fn without_padding(mut line: &[u8]) -> &[u8] {
    while let [rest @ .., b',' | b';' | b' ' | b'\t'] = line {
        line = rest;
    }
    line
}

/// The places of the bytes of a line that are outside quotes.
fn unquoted_places(line: &[u8]) -> impl Iterator<Item = usize> {
    let mut quoted = false;
    (0..line.len()).filter(move |&index| {
        quoted ^= line[index] == b'"';
        !quoted
    })
}

/// The length of a line without its weight or comment.
pub(crate) fn names_length(line: &[u8]) -> usize {
    let is_end =
        |&index: &usize| line[index].is_ascii_whitespace() && ends_names(&line[index + 1..]);
    unquoted_places(line).find(is_end).unwrap_or(line.len())
}

/// The bytes of a line that are outside quotes, and before its weight or comment.
pub(crate) fn bare_names(line: &[u8]) -> impl Iterator<Item = u8> {
    unquoted_places(&line[..names_length(line)]).map(|index| line[index])
}

pub(crate) fn has_arrow(line: &[u8]) -> bool {
    bare_names(line).collect::<Vec<u8>>().windows(2).any(|pair| pair == b"->")
}

/// Whether the line has a ` : ` outside quotes.
pub(crate) fn has_weight(line: &[u8]) -> bool {
    let mut bare = line.split(|&byte| byte == b'"').step_by(2);
    line.starts_with(b": ") || bare.any(|part| memchr::memmem::find(part, b" : ").is_some())
}

/// Whether the text starts with a lone `:` or `#`.
fn ends_names(text: &[u8]) -> bool {
    matches!(text, [b':' | b'#', rest @ ..] if rest.first().is_none_or(u8::is_ascii_whitespace))
}

/// Drops a comment at the end of a line, and the blanks around the rest.
fn before_comment(text: &[u8]) -> &[u8] {
    text[..memchr::memchr(b'#', text).unwrap_or(text.len())].trim_ascii()
}

pub(crate) enum Token<'a> {
    Name(Name<'a>),
    Arrow,
    /// Always the last token of its line.
    Weight(f64),
}

/// The tokens of one line at a time.
pub(crate) struct Tokens<'a> {
    rest: &'a [u8],
    separator: Separator,
    unquoted: Vec<u8>,
    unescaped: String,
    pub(super) has_comments: bool,
    /// Whether a comment has ended a line before its weight.
    pub(super) was_cut_short: bool,
    pub(super) weights: Weights,
}

impl<'a> Tokens<'a> {
    pub(crate) fn new(separator: Separator) -> Self {
        Self {
            rest: &[],
            separator,
            unquoted: Vec::new(),
            unescaped: String::new(),
            has_comments: true,
            was_cut_short: false,
            weights: Weights::new(None, separator.byte()),
        }
    }

    pub(crate) fn start(&mut self, line: &'a [u8]) {
        self.rest = line;
    }

    /// Takes the positive integers that come next. They are all of most lines.
    #[inline(always)]
    pub(super) fn take_integers(&mut self, mut take: impl FnMut(i64)) {
        let (separator, mut rest) = (self.separator.byte(), self.rest);
        while let [b'1'..=b'9', ..] = rest {
            let (value, after) = leading_digits(rest);
            rest = match after {
                [] => after,
                [next, after @ ..] if *next == separator => after,
                _ => break,
            };
            take(value as i64);
        }
        self.rest = rest;
    }

    #[inline(always)]
    pub(crate) fn next_token(&mut self) -> Result<Option<Token<'_>>, String> {
        let separator = self.separator.byte();
        while let [first, rest @ ..] = self.rest {
            if let b'1'..=b'9' = first {
                let (value, after) = leading_digits(self.rest);
                if after.first().is_none_or(|&next| next == separator) {
                    self.rest = after.get(1..).unwrap_or_default();
                    return Ok(Some(Token::Name(Name::Integer(value as i64))));
                }
            } else if *first == separator || first.is_ascii_whitespace() {
                self.rest = rest;
                continue;
            }
            return self.general_token();
        }
        Ok(None)
    }

    fn general_token(&mut self) -> Result<Option<Token<'_>>, String> {
        let text = std::mem::take(&mut self.rest);
        let name = match text {
            [b'-', b'>', rest @ ..] => {
                self.rest = rest;
                return Ok(Some(Token::Arrow));
            }
            [b'#', ..] if self.has_comments && ends_names(text) => {
                self.was_cut_short = true;
                return Ok(None);
            }
            [b':', rest @ ..] if ends_names(text) || self.is_weight(rest) => {
                return self.weight(rest).map(|weight| Some(Token::Weight(weight)));
            }
            [b'"', rest @ ..] => {
                self.quoted_name(rest)?;
                &self.unquoted
            }
            _ => {
                let (name, rest) = text.split_at(self.bare_length(text));
                self.rest = rest;
                name.trim_ascii_end()
            }
        };
        match str::from_utf8(name) {
            Ok(name) => Ok(Some(Token::Name(read_name(name, &mut self.unescaped)))),
            Err(_) => Err(format!("the name {} is not UTF-8 text", excerpt(name))),
        }
    }

    /// Whether what follows a colon that touches a word is a weight, as in `a b: 2` and `a b :2`.
    fn is_weight(&self, text: &[u8]) -> bool {
        let (number, rest) = split_word(text.trim_ascii_start());
        self.separator == Separator::Blank && rest.is_empty() && parse_number(number).is_some()
    }

    fn weight(&mut self, text: &[u8]) -> Result<f64, String> {
        let mut text = before_comment(text);
        while let Some(rest) = text.strip_suffix(&[self.separator.byte()]) {
            text = rest.trim_ascii_end();
        }
        if text.is_empty() {
            return Err("no weight follows the `:`; is the file truncated?".to_owned());
        }
        self.weights.parse(text)
    }

    fn bare_length(&self, text: &[u8]) -> usize {
        let is_end = |&index: &usize| match text[index..] {
            [b'-', b'>', ..] => true,
            [b':', b' ' | b'\t', ..] => self.is_weight(&text[index + 1..]),
            [byte, ..] if byte == self.separator.byte() => true,
            [byte, ..] if byte.is_ascii_whitespace() => {
                let rest = &text[index + 1..];
                let is_name = !self.has_comments && rest.starts_with(b"#");
                self.separator == Separator::Blank || (ends_names(rest) && !is_name)
            }
            _ => false,
        };
        (1..text.len()).find(is_end).unwrap_or(text.len())
    }

    fn quoted_name(&mut self, text: &'a [u8]) -> Result<(), String> {
        self.unquoted.clear();
        let text = unquote(text, &mut self.unquoted).ok_or(UNCLOSED)?;
        match text {
            [] | [b' ' | b'\t' | b':', ..] | [b'-', b'>', ..] => {}
            [next, ..] if *next == self.separator.byte() => {}
            _ => return Err(format!("{} follows a closing quote", excerpt(text))),
        }
        self.rest = text;
        Ok(())
    }
}
