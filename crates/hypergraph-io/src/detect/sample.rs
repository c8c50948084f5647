//! The first lines of an input, with what its name and the caller say of it.

use std::path::Path;

use super::separator::Stated;
use crate::blocks::{Block, Blocks, is_blank, is_comment};
use crate::list::{LITERAL, Separator, Token, Tokens, has_arrow, has_weight, without_padding};
use crate::table::{Record, Ruling};
use crate::{Format, ReadOptions, Result};

pub(crate) const SAMPLE_ROWS: usize = 300;
/// Of long rows it takes only about this many bytes, but at least this many rows.
const LONG_ROWS: (usize, usize) = (5000, 24);
/// From this many rows on, what they have in common is taken to be no accident.
pub(super) const CONVINCING_ROWS: usize = 3;
pub(super) const MAX_TITLE_ROWS: usize = 5;
/// The most blocks of comments that are looked past: 64 MiB.
const COMMENT_BLOCKS: usize = 512;

pub(super) struct Sample<'a> {
    pub(super) block: &'a Block,
    pub(super) path: Option<&'a Path>,
    pub(super) options: &'a ReadOptions,
    pub(super) separator: Option<Stated>,
    pub(super) has_header: Option<bool>,
    /// Whether each line and each word is to be taken as it stands.
    pub(super) is_literal: bool,
    row_count: usize,
}

/// The first block that is not all comments, and whether one of those says `# no header`.
pub(super) fn first_block(blocks: &mut Blocks<'_>) -> Result<(Block, bool)> {
    let says_so = |block: &Block| {
        let mut comments = block.lines().take_while(|(_, line)| is_comment(line));
        comments.any(|(_, line)| line.strip_prefix(LITERAL).is_some_and(is_blank))
    };
    let is_literal = blocks.peek(0)?.is_some_and(says_so);
    for index in 0..COMMENT_BLOCKS {
        match blocks.peek(index)? {
            Some(block) if block.content().next().is_some() => {
                return Ok((block.clone(), is_literal));
            }
            Some(_) => {}
            None => break,
        }
    }
    Ok((blocks.peek(0)?.cloned().unwrap_or_default(), is_literal))
}

impl<'a> Sample<'a> {
    pub(super) fn new(
        block: &'a Block,
        says_no_header: bool,
        path: Option<&'a Path>,
        options: &'a ReadOptions,
    ) -> Result<Self> {
        let separator = options.separator.as_deref().map(Stated::parse).transpose()?;
        let has_header = options.has_header.or(says_no_header.then_some(false));
        let (bytes, least) = LONG_ROWS;
        let length: usize = block.content().take(least).map(|(_, line)| line.len()).sum();
        let row_count = (bytes * least / length.max(1)).clamp(least, SAMPLE_ROWS);
        let mut sample =
            Self { block, path, options, separator, has_header, is_literal: false, row_count };
        let is_lines = matches!(options.format, Some(Format::List | Format::Arcs));
        sample.is_literal =
            has_header == Some(false) && (says_no_header || is_lines) && !sample.asks_for_table();
        Ok(sample)
    }

    pub(super) fn asks_for_table(&self) -> bool {
        let ReadOptions { format, columns, list_separator, .. } = self.options;
        matches!(format, Some(Format::Incidence | Format::Matrix))
            || !(columns.is_empty() || self.ends_in_weights())
            || list_separator.is_some()
    }

    pub(super) fn asks_for_incidences(&self) -> bool {
        self.options.columns.names_incidences() || self.options.format == Some(Format::Incidence)
    }

    /// Whether the caller says that each line ends in its weight, however long it is.
    pub(super) fn ends_in_weights(&self) -> bool {
        self.options.columns.is_only_last_weight() && self.has_header == Some(false)
    }

    /// The first lines that are neither blank nor comments.
    pub(super) fn lines(&self) -> impl Iterator<Item = (u64, &'a [u8])> + use<'a> {
        let has_comments = self.options.has_comments;
        let lines = self.block.lines().filter(move |(_, line)| !(has_comments && is_comment(line)));
        lines.take(self.row_count)
    }

    /// Whether at least this part of those lines are so.
    pub(super) fn mostly(&self, part: f64, is_so: impl Fn(&[u8]) -> bool) -> bool {
        is_common(self.lines().map(|(_, line)| is_so(line)), part)
    }

    /// The first line that a weight or an arrow marks as an edge, if only titles can stand above it.
    pub(super) fn first_marked(&self) -> Option<(u64, &'a [u8])> {
        self.lines().take(MAX_TITLE_ROWS + 1).find(|(_, line)| has_weight(line) || has_arrow(line))
    }

    pub(super) fn starts_marked(&self) -> bool {
        self.first_marked().is_some_and(|marked| self.lines().next() == Some(marked))
    }

    /// Those of the `separators` that the text has, or else the one that was stated.
    pub(super) fn present(&self, separators: &[u8]) -> Vec<u8> {
        let has = |&byte: &u8| byte == b' ' || memchr::memchr(byte, self.block.text()).is_some();
        match self.separator {
            Some(stated) => vec![stated.plain().byte()],
            None => separators.iter().copied().filter(has).collect(),
        }
    }

    pub(super) fn ruling(&self, separator: u8) -> Ruling {
        Ruling { separator, has_comments: self.options.has_comments, ..Ruling::default() }
    }

    pub(super) fn rows(&self, ruling: Ruling) -> Vec<Record> {
        let mut rows = Vec::new();
        // An error only ends the sample.
        let _ = Record::new(ruling).scan(self.block, |row| {
            rows.push(row.clone());
            if rows.len() < self.row_count { Ok(()) } else { Err(String::new()) }
        });
        rows
    }

    /// The separator that splits the most rows, and those rows. Blanks are the last resort.
    pub(super) fn likeliest_rows(&self) -> (u8, Vec<Record>) {
        let split = |rows: &[Record]| rows.iter().filter(|row| row.width() > 1).count();
        let samples =
            self.present(b"|\t,;").into_iter().map(|byte| (byte, self.rows(self.ruling(byte))));
        let best = samples.max_by_key(|(_, rows)| split(rows));
        let best =
            best.filter(|(_, rows)| self.separator.is_some() || 4 * split(rows) > rows.len());
        best.unwrap_or_else(|| (b' ', self.rows(self.ruling(b' '))))
    }

    /// The names on each line below `after`, as a list with this separator has them.
    pub(super) fn names(&self, separator: Separator, after: u64) -> Vec<Vec<String>> {
        let mut tokens = Tokens::new(separator);
        let names = |(_, line)| {
            let mut names = Vec::new();
            tokens.start(without_padding(line));
            while let Ok(Some(token)) = tokens.next_token() {
                if let Token::Name(name) = token {
                    names.push(name.to_string());
                }
            }
            names
        };
        self.lines().filter(|&(number, _)| number > after).map(names).collect()
    }
}

/// Whether there are answers, and at least this part of them are yes.
pub(super) fn is_common(answers: impl Iterator<Item = bool>, part: f64) -> bool {
    let (yes, all) = answers.fold((0_u32, 0_u32), |sum, yes| (sum.0 + u32::from(yes), sum.1 + 1));
    yes > 0 && f64::from(yes) >= part * f64::from(all)
}

/// How often each of the words occurs.
pub(super) fn counts<'a>(
    words: impl IntoIterator<Item = &'a String>,
) -> foldhash::HashMap<&'a str, usize> {
    let mut counts = foldhash::HashMap::default();
    words.into_iter().for_each(|word| *counts.entry(word.as_str()).or_default() += 1);
    counts
}
