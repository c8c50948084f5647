//! What stands between the names of a list.

use super::sample::{Sample, counts, is_common};
use crate::advice::{Advice, shell_word};
use crate::list::{Separator, bare_names, without_padding};
use crate::text::words;
use crate::{Error, Result, Warning};

const NAMES: [(u8, &str); 5] =
    [(b' ', "blank"), (b',', "comma"), (b';', "semicolon"), (b'\t', "tab"), (b'|', "pipe")];

/// A separator that the caller has named.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Stated {
    Plain(Separator),
    Whitespace,
    Plus,
}

impl Stated {
    pub(super) fn parse(text: &str) -> Result<Self> {
        let named = NAMES.iter().find(|(_, name)| *name == text).map(|&(byte, _)| byte);
        match (text, named.or(text.bytes().next().filter(|_| text.len() == 1))) {
            ("whitespace", _) => Ok(Self::Whitespace),
            ("plus", _) => Ok(Self::Plus),
            (r"\t", _) => Ok(Self::Plain(Separator::Byte(b'\t'))),
            ("space", _) | (_, Some(b' ')) => Ok(Self::Plain(Separator::Blank)),
            (_, Some(byte)) if byte == b'\t' || (byte.is_ascii_punctuation() && byte != b'"') => {
                Ok(Self::Plain(Separator::Byte(byte)))
            }
            _ => Err(Error::new(format_args!(
                "invalid separator `{text}`: choose blank, comma, semicolon, tab, pipe, whitespace, \
                 plus, or one punctuation mark"
            ))),
        }
    }

    pub(super) fn plain(self) -> Separator {
        if let Self::Plain(separator) = self { separator } else { Separator::Blank }
    }
}

/// As a flag takes it.
pub(super) fn name(byte: u8) -> String {
    let named = NAMES.iter().find(|pair| pair.0 == byte);
    named.map_or_else(|| shell_word(&char::from(byte).to_string()), |pair| pair.1.to_owned())
}

/// In words, such as `commas`.
pub(super) fn plural(byte: u8) -> String {
    name(byte) + if NAMES.iter().any(|pair| pair.0 == byte) { "s" } else { "" }
}

/// The separator of most lines. A second one that could be meant gets a warning.
pub(super) fn choose(sample: &Sample<'_>, warnings: &mut Vec<Warning>) -> Separator {
    if let Some(stated) = sample.separator {
        return stated.plain();
    }
    let expected = sample.path.map_or(Separator::Blank, Separator::for_path);
    let bare = |(_, line)| Vec::from_iter(bare_names(without_padding(line)));
    let lines: Vec<Vec<u8>> = sample.lines().map(bare).collect();
    let byte = match most_frequent(&lines, expected) {
        Some(byte) => byte,
        None if is_common(lines.iter().map(|line| line.contains(&b'|')), 0.5) => b'|',
        None if is_numeric(&lines) && lines.iter().any(|line| has_blanks(line)) => b' ',
        None => expected.byte(),
    };
    let (split, unsplit): (Vec<_>, Vec<_>) = lines.iter().partition(|line| line.contains(&byte));
    if byte == b' ' || split.is_empty() {
        return if byte == b' ' { Separator::Blank } else { expected };
    }

    // A line without the separator is one name, or else its blanks are the true separator.
    let cells = sample.names(Separator::Byte(byte), 0);
    let in_company = counts(cells.iter().filter(|names| names.len() > 1).flatten());
    let is_known = |line: &&&Vec<u8>| in_company.contains_key(&*String::from_utf8_lossy(line));
    let spaced = Vec::from_iter(unsplit.into_iter().filter(|line| has_blanks(line)));
    let is_outvoted =
        spaced.len() > split.len() && 4 * spaced.iter().filter(is_known).count() < spaced.len();
    let cells_hold_lists = || {
        let recurs = |lines: &[Vec<String>], part| {
            let counts = counts(lines.iter().flatten());
            is_common(lines.iter().flatten().map(|name| counts[&**name] > 1), part)
        };
        is_common(cells.iter().flatten().map(|name| has_blanks(name.as_bytes())), 0.5)
            && !recurs(&cells, 0.2)
            && recurs(&sample.names(Separator::Blank, 0), 0.6)
    };
    if !is_outvoted && (sample.is_literal || !cells_hold_lists()) {
        return Separator::Byte(byte);
    }
    let is_named = expected == Separator::Byte(byte) && (sample.is_literal || !is_numeric(&spaced));
    let chosen = if is_named || (!is_outvoted && byte != b'|') { byte } else { b' ' };
    if !(is_named && sample.is_literal) {
        let finding = format!(
            "it has both blanks and {}, and was split at its {}",
            plural(byte),
            plural(chosen)
        );
        let reading = |byte| {
            (format!("names between {}", plural(byte)), format!("--separator {}", name(byte)))
        };
        warnings.push(Advice::new(finding).readings([byte, b' '].map(reading)).warning());
    }
    if chosen == b' ' { Separator::Blank } else { Separator::Byte(chosen) }
}

/// Which of tab, comma and semicolon the most lines have.
fn most_frequent(lines: &[Vec<u8>], expected: Separator) -> Option<u8> {
    let count = |byte: u8| lines.iter().filter(|line| line.contains(&byte)).count();
    // Tabs are plain blanks, unless most lines have them between words.
    let tabs = match count(b'\t') {
        1.. if expected == Separator::Byte(b'\t') => return Some(b'\t'),
        tabs if expected != Separator::Blank => tabs,
        tabs if 2 * tabs > lines.len() && !is_numeric(lines) => tabs,
        _ => 0,
    };
    let counts = [(b'\t', tabs), (b',', count(b',')), (b';', count(b';'))];
    counts.into_iter().filter(|pair| pair.1 > 0).max_by_key(|pair| pair.1).map(|pair| pair.0)
}

/// Whether blanks stand between two names.
fn has_blanks(line: &[u8]) -> bool {
    let line = String::from_utf8_lossy(line);
    line.split("->").any(|side| words(side.trim_matches(['-', '<']).as_bytes()).nth(1).is_some())
}

fn is_numeric(lines: &[impl AsRef<[u8]>]) -> bool {
    lines
        .iter()
        .flat_map(AsRef::as_ref)
        .all(|byte| byte.is_ascii_digit() || byte.is_ascii_whitespace())
}
