//! The ways in which a list or arcs may be written, and their rewriting into the plain one.

use std::ops::Range;

use super::Separator;
use super::tokens::names_length;
use crate::blocks::{Block, is_comment};
use crate::naming::Naming;
use crate::text::parse_number;

#[derive(Clone)]
pub(crate) struct Dialect {
    pub(crate) separator: Separator,
    pub(crate) has_comments: bool,
    /// Whether any space of Unicode is a blank.
    pub(crate) has_wide_blanks: bool,
    /// Whether an arrow may be another than `->`.
    pub(crate) has_other_arrows: bool,
    /// Whether a side is a sum, as in `2 H2 + O2`.
    pub(crate) has_sums: bool,
    /// Whether the last word of a line is its weight, without a colon.
    pub(crate) ends_in_weights: bool,
    pub(crate) naming: Naming,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Way {
    Forward,
    Backward,
    Both,
}

impl Dialect {
    pub(crate) fn plain(separator: Separator) -> Self {
        Self {
            separator,
            has_comments: true,
            has_wide_blanks: false,
            has_other_arrows: false,
            has_sums: false,
            ends_in_weights: false,
            naming: Naming::default(),
        }
    }

    /// The same lines in the plain way, if they differ, and the numbers of those that go both ways.
    pub(super) fn rewrite(&self, block: &Block) -> Option<(Block, Vec<u64>)> {
        if !(self.has_wide_blanks || self.has_other_arrows || self.has_sums || self.ends_in_weights)
        {
            return None;
        }
        let mut reversible = Vec::new();
        let block = block.map_lines(|number, line, text| {
            let line = match str::from_utf8(line) {
                Ok(line) if !(self.has_comments && is_comment(line.trim_start().as_bytes())) => {
                    line
                }
                _ => return text.extend_from_slice(line),
            };
            let mut line = line.to_owned();
            if self.has_wide_blanks {
                line = line.replace(is_wide_blank, " ");
            }
            if self.ends_in_weights {
                line.truncate(
                    super::without_padding(&line.as_bytes()[..names_length(line.as_bytes())]).len(),
                );
                let is_gap = |c: char| {
                    c == self.separator.byte().into()
                        || (c == '\t' && self.separator == Separator::Blank)
                };
                let gap = line.rfind(is_gap).map_or(0..0, |place| place..place + 1);
                let colon = if line.is_empty() { "" } else { " : " };
                line.replace_range(gap, colon);
            }
            if let Some((arrow, way)) =
                find_arrow(&line).filter(|_| self.has_other_arrows || self.has_sums)
            {
                reversible.extend((way == Way::Both).then_some(number));
                line = self.rewrite_arc(&line, arrow, way);
            }
            text.extend_from_slice(line.as_bytes());
        });
        Some((block, reversible))
    }

    fn rewrite_arc(&self, line: &str, arrow: Range<usize>, way: Way) -> String {
        let (names, rest) = line.split_at(names_length(line.as_bytes()));
        let mut sides = [&names[..arrow.start], &names[arrow.end..]].map(str::to_owned);
        if self.has_sums {
            let quoted = |term: &str| match term.starts_with('"') {
                true => format!("{term} "),
                false => format!("\"{}\" ", term.replace('"', "\"\"")),
            };
            sides = sides.map(|side| terms(&side).iter().map(|term| quoted(term)).collect());
        }
        if way == Way::Backward {
            sides.reverse();
        }
        format!("{} -> {}{rest}", sides[0], sides[1])
    }
}

/// A space beyond ASCII, such as the no-break space.
pub(crate) fn is_wide_blank(character: char) -> bool {
    (character.is_whitespace() && !character.is_ascii()) || character == '\u{200b}'
}

/// The names in a sum, without their coefficients or a label such as `R1:` before them.
pub(crate) fn terms(side: &str) -> Vec<String> {
    let words = Vec::from_iter(side.split_whitespace());
    let words = match &words[..] {
        [label, rest @ ..] if label.ends_with(':') => rest,
        all => all,
    };
    let is_coefficient = |word: &str| parse_number(word.trim_matches(['(', ')']).as_bytes());
    let name = |term: &[&str]| match term {
        [] | ["∅"] => None,
        [first, rest @ ..] if !rest.is_empty() && is_coefficient(first).is_some() => {
            Some(rest.join(" "))
        }
        _ => Some(term.join(" ")),
    };
    words.split(|word| *word == "+").filter_map(name).collect()
}

/// The first arrow that stands alone, or else the first that holds `->`. Quotes hide an arrow.
pub(crate) fn find_arrow(line: &str) -> Option<(Range<usize>, Way)> {
    let line = &line[..names_length(line.as_bytes())];
    let is_part = |character: char| "<-=>→⟶←⟵↔⇌⇄⟷⇒".contains(character);
    let (mut touching, mut start) = (None, 0);
    while let Some(offset) = line[start..].find(is_part) {
        let from = start + offset;
        start = line[from..].find(|c| !is_part(c)).map_or(line.len(), |length| from + length);
        let run = &line[from..start];
        let Some(way) = way_of(run).filter(|_| line[..from].matches('"').count().is_multiple_of(2))
        else {
            continue;
        };
        let is_blank = |next: Option<char>| next.is_none_or(char::is_whitespace);
        if is_blank(line[..from].chars().next_back()) && is_blank(line[start..].chars().next()) {
            return Some((from..start, way));
        }
        if run.contains("->") || !run.is_ascii() {
            touching.get_or_insert((from..start, way));
        }
    }
    touching
}

fn way_of(run: &str) -> Option<Way> {
    let shaft = run.trim_start_matches('<').trim_end_matches('>');
    let is_shaft = !shaft.is_empty() && shaft.chars().all(|part| matches!(part, '-' | '='));
    match (run, run.starts_with('<'), run.ends_with('>')) {
        ("→" | "⟶" | "⇒", ..) => Some(Way::Forward),
        ("←" | "⟵", ..) => Some(Way::Backward),
        ("↔" | "⇌" | "⇄" | "⟷", ..) => Some(Way::Both),
        (_, false, true) if is_shaft => Some(Way::Forward),
        (_, true, false) if is_shaft => Some(Way::Backward),
        (_, true, true) if is_shaft => Some(Way::Both),
        _ => None,
    }
}
