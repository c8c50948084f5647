//! Splits text into rows of cells. A quoted cell may span lines, and so blocks.

use super::list_cell::list_length;
use crate::blocks::{Block, Blocks, MAX_LINE_BYTES, is_comment};
use crate::text::unquote;
use crate::{Error, Result};

/// How text is cut into rows and cells.
#[derive(Clone, Copy, Default)]
pub(crate) struct Ruling {
    /// A space stands for any run of blanks.
    pub(crate) separator: u8,
    /// Whether a cell that opens a bracket goes on until that closes.
    pub(crate) has_brackets: bool,
    pub(crate) has_comments: bool,
    /// Whether `""` alone is a row, as it is in a file of one column.
    pub(crate) has_empty_rows: bool,
    /// The rows of data lie below this line.
    pub(crate) after: u64,
    /// The number of columns.
    pub(crate) width: usize,
}

/// The cells of a row, without quotes and the blanks around them.
#[derive(Clone, Default)]
pub(crate) struct Record {
    pub(crate) line: u64,
    text: Vec<u8>,
    ends: Vec<usize>,
    in_quotes: bool,
    ruling: Ruling,
    /// Whether `#1001,a` is a row and not a comment, once it is below the header.
    keeps_hashes: bool,
    pub(super) starts_like_comment: bool,
}

impl Record {
    pub(crate) fn new(ruling: Ruling) -> Self {
        Self { ruling, ..Self::default() }
    }

    /// Empty past the end of the row.
    pub(crate) fn cell(&self, index: usize) -> &[u8] {
        let Some(&end) = self.ends.get(index) else { return &[] };
        &self.text[index.checked_sub(1).map_or(0, |before| self.ends[before])..end]
    }

    /// The number of cells, up to the last that is not empty.
    pub(crate) fn width(&self) -> usize {
        (0..self.ends.len()).rfind(|&index| !self.cell(index).is_empty()).map_or(0, |last| last + 1)
    }

    pub(crate) fn cells(&self) -> impl Iterator<Item = &[u8]> {
        (0..self.width()).map(|index| self.cell(index))
    }

    /// The number of cells, with the empty ones at the end if the separator can show them.
    pub(crate) fn length(&self) -> usize {
        if self.ruling.separator == b' ' { self.width() } else { self.ends.len() }
    }

    /// All of those cells.
    pub(crate) fn texts(&self) -> Vec<String> {
        (0..self.length()).map(|index| String::from_utf8_lossy(self.cell(index)).into()).collect()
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
        let Ruling { separator, has_brackets, has_empty_rows, .. } = self.ruling;
        let is_empty_row = has_empty_rows && rest.trim_ascii() == b"\"\"";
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
            let held = if has_brackets { list_length(rest).unwrap_or(0) } else { 0 };
            let end = rest[held..].iter().position(is_end).map_or(rest.len(), |more| held + more);
            self.text.extend_from_slice(rest[..end].trim_ascii_end());
            self.ends.push(self.text.len());
            let Some(after) = rest.get(end + 1..) else {
                return Ok(is_empty_row || !self.text.is_empty());
            };
            rest = after;
        }
    }

    /// Calls `visit` on each row that ends in this block.
    pub(crate) fn scan(
        &mut self,
        block: &Block,
        mut visit: impl FnMut(&Self) -> Result<(), String>,
    ) -> Result<()> {
        for (number, line) in block.raw_lines() {
            let Ruling { separator, has_comments, after, .. } = self.ruling;
            let is_row = || {
                self.keeps_hashes
                    && number > after
                    && separator != b' '
                    && line.get(1).is_some_and(u8::is_ascii_alphanumeric)
                    && line.contains(&separator)
            };
            let is_skipped =
                !self.in_quotes && is_comment(line.trim_ascii_start()) && has_comments && !is_row();
            if !is_skipped && self.push_line(number, line)? {
                visit(self).map_err(|cause| Error::at(self.line, cause))?;
            }
        }
        Ok(())
    }

    /// Calls `visit` on each row of data.
    pub(crate) fn scan_all(
        mut self,
        mut blocks: Blocks<'_>,
        mut visit: impl FnMut(&Self) -> Result<(), String>,
    ) -> Result<()> {
        self.keeps_hashes = true;
        let after = self.ruling.after;
        while let Some(block) = blocks.next_block()? {
            self.scan(&block, |row| if row.line > after { visit(row) } else { Ok(()) })?;
        }
        if self.in_quotes { Err(self.unclosed()) } else { Ok(()) }
    }

    fn unclosed(&self) -> Error {
        Error::at(self.line, "a quote is never closed; is the file truncated?")
    }

    /// Refuses a row that spills over its header, as an unquoted separator makes it do.
    pub(crate) fn check_width(&self, columns: usize) -> Result<(), String> {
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
