//! Splits text into rows of cells. A quoted cell may span lines, and so blocks.

use crate::blocks::{Block, Blocks, MAX_LINE_BYTES, is_comment};
use crate::spelling::read_name;
use crate::text::{excerpt, parse_weight_in, unquote};
use crate::{Error, Name, Result};

/// The cells of a row, without quotes and the blanks around them.
#[derive(Clone, Default)]
pub(crate) struct Record {
    pub(super) line: u64,
    text: Vec<u8>,
    ends: Vec<usize>,
    in_quotes: bool,
    separator: u8,
    /// Below this line, `#1001,a` is a row and not a comment.
    body_after: Option<u64>,
    pub(super) starts_like_comment: bool,
}

impl Record {
    /// A space as the separator stands for any run of blanks.
    pub(super) fn new(separator: u8) -> Self {
        Self { separator, ..Self::default() }
    }

    /// Empty past the end of the row.
    pub(super) fn cell(&self, index: usize) -> &[u8] {
        let Some(&end) = self.ends.get(index) else { return &[] };
        &self.text[index.checked_sub(1).map_or(0, |before| self.ends[before])..end]
    }

    /// The number of cells, up to the last that is not empty.
    pub(super) fn width(&self) -> usize {
        (0..self.ends.len()).rfind(|&index| !self.cell(index).is_empty()).map_or(0, |last| last + 1)
    }

    pub(super) fn cells(&self) -> impl Iterator<Item = &[u8]> {
        (0..self.width()).map(|index| self.cell(index))
    }

    pub(super) fn name<'a>(
        &'a self,
        index: usize,
        scratch: &'a mut String,
    ) -> Result<Option<Name<'a>>, String> {
        match str::from_utf8(self.cell(index)) {
            Ok("") => Ok(None),
            Ok(text) => Ok(Some(read_name(text, scratch))),
            Err(_) => Err(format!("the name {} is not UTF-8 text", excerpt(self.cell(index)))),
        }
    }

    pub(super) fn weight(&self, column: Option<usize>) -> Result<Option<f64>, String> {
        let cell = column.map(|index| self.cell(index)).filter(|cell| !cell.is_empty());
        cell.map(|cell| parse_weight_in(cell, self.separator)).transpose()
    }

    /// Takes the next line. Returns whether it completes a row that is not blank.
    fn push_line(&mut self, number: u64, mut rest: &[u8]) -> Result<bool> {
        if self.in_quotes {
            self.text.push(b'\n');
            if self.text.len() > MAX_LINE_BYTES {
                return Err(self.unclosed());
            }
        } else {
            self.text.clear();
            self.ends.clear();
            self.line = number;
            self.starts_like_comment = is_comment(rest);
        }
        let separator = self.separator;
        let is_end = |&byte: &u8| byte == separator || (separator == b' ' && byte == b'\t');
        let is_padding =
            |byte: &&u8| byte.is_ascii_whitespace() && (separator == b' ' || **byte != separator);
        loop {
            if !self.in_quotes {
                rest = &rest[rest.iter().take_while(is_padding).count()..];
                if let [b'"', after @ ..] = rest {
                    (rest, self.in_quotes) = (after, true);
                }
            }
            if self.in_quotes {
                let Some(after) = unquote(rest, &mut self.text) else { return Ok(false) };
                (rest, self.in_quotes) = (after, false);
            }
            let end = rest.iter().position(is_end).unwrap_or(rest.len());
            self.text.extend_from_slice(rest[..end].trim_ascii_end());
            self.ends.push(self.text.len());
            let Some(after) = rest.get(end + 1..) else { return Ok(!self.text.is_empty()) };
            rest = after;
        }
    }

    /// Calls `visit` on each row that ends in this block.
    pub(super) fn scan(
        &mut self,
        block: &Block,
        mut visit: impl FnMut(&Self) -> Result<(), String>,
    ) -> Result<()> {
        for (number, line) in block.raw_lines() {
            let is_row = || {
                self.body_after.is_some_and(|header| number > header)
                    && self.separator != b' '
                    && line.get(1).is_some_and(u8::is_ascii_alphanumeric)
                    && line.contains(&self.separator)
            };
            let is_skipped = !self.in_quotes && is_comment(line.trim_ascii_start()) && !is_row();
            if !is_skipped && self.push_line(number, line)? {
                visit(self).map_err(|cause| Error::at(self.line, cause))?;
            }
        }
        Ok(())
    }

    /// Calls `visit` on each row below line `after`.
    pub(super) fn scan_all(
        mut self,
        mut blocks: Blocks<'_>,
        after: u64,
        mut visit: impl FnMut(&Self) -> Result<(), String>,
    ) -> Result<()> {
        self.body_after = Some(after);
        while let Some(block) = blocks.next_block()? {
            self.scan(&block, |row| if row.line > after { visit(row) } else { Ok(()) })?;
        }
        if self.in_quotes { Err(self.unclosed()) } else { Ok(()) }
    }

    fn unclosed(&self) -> Error {
        Error::at(self.line, "a quote is never closed; is the file truncated?")
    }

    /// Refuses a row that spills over its header, as an unquoted separator makes it do.
    pub(super) fn check_width(&self, columns: usize) -> Result<(), String> {
        match self.width() {
            width if width > columns => Err(format!(
                "it has {width} cells for {columns} columns; quote a cell that holds the separator"
            )),
            _ => Ok(()),
        }
    }

    /// Whether the row breaks off before this column.
    pub(super) fn lacks(&self, index: usize) -> bool {
        self.ends.len() <= index
    }
}
