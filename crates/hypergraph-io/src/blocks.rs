//! Cuts a stream into blocks of whole lines, which parse independently into blocks of edges.

use std::collections::VecDeque;
use std::fs::File;
use std::io::Read;
use std::path::Path;

use hypergraph_core::{Hypergraph, Kind, Vertex};
use rayon::prelude::*;

use crate::decode::Text;
use crate::{Error, Result};

/// Small enough to stay in cache. Blocks never depend on the thread count or on short reads.
const BLOCK_BYTES: usize = 128 << 10;
pub(crate) const MAX_LINE_BYTES: usize = 256 << 20;

/// Whole lines of a file.
#[derive(Clone, Default)]
pub(crate) struct Block {
    text: Vec<u8>,
    first_line: u64,
}

impl Block {
    /// Every line as it stands, with its number.
    pub(crate) fn raw_lines(&self) -> impl Iterator<Item = (u64, &[u8])> {
        let text = self.text.strip_suffix(b"\n").unwrap_or(&self.text);
        let mut start = 0;
        let ends = memchr::memchr_iter(b'\n', text).chain([text.len()]);
        let lines = ends.map(move |end| &text[std::mem::replace(&mut start, end + 1)..end]);
        (self.first_line..).zip(lines)
    }

    /// The lines that are not blank, each with its number and without the blanks around it.
    pub(crate) fn lines(&self) -> impl Iterator<Item = (u64, &[u8])> {
        let lines = self.raw_lines().map(|(number, line)| (number, line.trim_ascii()));
        lines.filter(|(_, line)| !is_blank(line))
    }

    /// The lines that are neither blank nor comments.
    pub(crate) fn content(&self) -> impl Iterator<Item = (u64, &[u8])> {
        self.lines().filter(|(_, line)| !is_comment(line))
    }

    pub(crate) fn text(&self) -> &[u8] {
        &self.text
    }

    /// The block in which each line is what `append` adds for it.
    pub(crate) fn map_lines(&self, mut append: impl FnMut(u64, &[u8], &mut Vec<u8>)) -> Self {
        let mut text = Vec::with_capacity(self.text.len());
        for (number, line) in self.raw_lines() {
            append(number, line, &mut text);
            text.push(b'\n');
        }
        text.truncate(text.len() - usize::from(!self.text.ends_with(b"\n")));
        Self { text, first_line: self.first_line }
    }

    /// The number of the line on which the block ends.
    pub(crate) fn last_line(&self) -> u64 {
        self.first_line + count_newlines(self.text.strip_suffix(b"\n").unwrap_or(&self.text))
    }

    /// Drops the lines up to and including number `line`.
    pub(crate) fn skip_through(&mut self, line: u64) {
        let end = memchr::memchr_iter(b'\n', &self.text).nth((line - self.first_line) as usize);
        self.text.drain(..end.map_or(self.text.len(), |end| end + 1));
        self.first_line = line + 1;
    }
}

/// A spreadsheet saves a blank row as its separators.
pub(crate) fn is_blank(line: &[u8]) -> bool {
    line.iter().all(|byte| matches!(byte, b',' | b';' | b' ' | b'\t'))
}

pub(crate) fn is_comment(line: &[u8]) -> bool {
    matches!(line, [b'%' | b'#', ..])
}

/// Whether a comment could be data that starts with a hashtag, or with an id such as `#1001`.
pub(crate) fn is_doubtful_comment(line: &[u8]) -> bool {
    matches!(line, [b'#', next, ..] if next.is_ascii_alphanumeric())
}

fn count_newlines(text: &[u8]) -> u64 {
    memchr::memchr_iter(b'\n', text).count() as u64
}

/// The blocks of a stream, with a way to look ahead.
pub(crate) struct Blocks<'a> {
    reader: Box<dyn Read + 'a>,
    finished: bool,
    partial_line: Vec<u8>,
    next_line: u64,
    ahead: VecDeque<Block>,
    batch_size: usize,
}

impl<'a> Blocks<'a> {
    pub(crate) fn open(path: &Path) -> Result<Self> {
        Ok(Self::new(Text::new(File::open(path)?)?))
    }

    pub(crate) fn new(reader: impl Read + 'a) -> Self {
        Self {
            reader: Box::new(reader),
            finished: false,
            partial_line: Vec::new(),
            next_line: 1,
            ahead: VecDeque::new(),
            batch_size: 8 * rayon::current_num_threads(),
        }
    }

    /// Makes a batch 256 KiB at any thread count.
    pub(crate) fn use_small_batches(&mut self) {
        self.batch_size = 2;
    }

    /// The first bytes that have not been taken, whatever the length of the lines.
    pub(crate) fn start(&mut self) -> Result<Vec<u8>> {
        if let Some(block) = self.ahead.front() {
            return Ok(block.text.iter().take(4096).copied().collect());
        }
        let mut start = Vec::new();
        self.reader.by_ref().take(4096).read_to_end(&mut start)?;
        let rest = std::mem::replace(&mut self.reader, Box::new(std::io::empty()));
        self.reader = Box::new(std::io::Cursor::new(start.clone()).chain(rest));
        Ok(start)
    }

    /// All that has not been taken, for a format that has no lines.
    pub(crate) fn into_reader(self) -> impl Read + 'a {
        let mut held: Vec<u8> = self.ahead.into_iter().flat_map(|block| block.text).collect();
        held.extend(self.partial_line);
        std::io::Cursor::new(held).chain(self.reader)
    }

    pub(crate) fn next_block(&mut self) -> Result<Option<Block>> {
        self.peek(0)?;
        Ok(self.ahead.pop_front())
    }

    /// Enough blocks to keep every thread busy, or `None` at the end.
    pub(crate) fn next_batch(&mut self) -> Result<Option<Vec<Block>>> {
        self.peek(self.batch_size - 1)?;
        let size = self.batch_size.min(self.ahead.len());
        Ok((size > 0).then(|| self.ahead.drain(..size).collect()))
    }

    /// Drops the lines up to and including number `line`.
    pub(crate) fn skip_through(&mut self, line: u64) -> Result<()> {
        while self.peek(0)?.is_some_and(|block| block.last_line() <= line) {
            self.ahead.pop_front();
        }
        let reached = self.ahead.front_mut().filter(|block| block.first_line <= line);
        reached.into_iter().for_each(|block| block.skip_through(line));
        Ok(())
    }

    pub(crate) fn put_back(&mut self, block: Block) {
        self.ahead.push_front(block);
    }

    /// The block `index` places ahead. It and those before it stay in memory until they are taken.
    pub(crate) fn peek(&mut self, index: usize) -> Result<Option<&Block>> {
        while self.ahead.len() <= index && !self.finished {
            self.read_block()?;
        }
        Ok(self.ahead.get(index))
    }

    fn read_block(&mut self) -> Result<()> {
        let mut text = std::mem::take(&mut self.partial_line);
        loop {
            let start = text.len();
            if start > MAX_LINE_BYTES {
                let cause = format!("it is longer than the limit of {} MiB", MAX_LINE_BYTES >> 20);
                return Err(Error::at(self.next_line, cause));
            }
            text.reserve(BLOCK_BYTES);
            if self.reader.by_ref().take(BLOCK_BYTES as u64).read_to_end(&mut text)? < BLOCK_BYTES {
                self.finished = true;
                break;
            }
            if let Some(end) = memchr::memrchr(b'\n', &text[start..]) {
                self.partial_line = text.split_off(start + end + 1);
                break;
            }
        }
        if let Some(position) = memchr::memchr(0, &text) {
            let line = self.next_line + count_newlines(&text[..position]);
            return Err(Error::at(line, "it holds a zero byte, so this is not text"));
        }
        if !text.is_empty() {
            let first_line = self.next_line;
            self.next_line += count_newlines(&text);
            self.ahead.push_back(Block { text, first_line });
        }
        Ok(())
    }
}

/// Edges in the flat layout of [`Hypergraph::from_parts`].
pub(crate) struct EdgeBlock {
    pub(crate) offsets: Vec<usize>,
    pub(crate) pins: Vec<Vertex>,
    pub(crate) weights: Vec<f64>,
}

impl Default for EdgeBlock {
    fn default() -> Self {
        Self { offsets: vec![0], pins: Vec::new(), weights: Vec::new() }
    }
}

impl EdgeBlock {
    /// Makes about the room that the lines of `block` need, which saves growing step by step.
    pub(crate) fn reserve_for(&mut self, block: &Block) {
        let lines = count_newlines(&block.text) as usize + 1;
        self.offsets.reserve(lines);
        self.weights.reserve(lines);
        self.pins.reserve(block.text.len() / 4);
    }

    /// Closes an undirected edge, a tail or a head.
    #[inline]
    pub(crate) fn end_side(&mut self) {
        self.offsets.push(self.pins.len());
    }

    /// Adds the last arc again, with its tail and head exchanged.
    pub(crate) fn mirror_last_arc(&mut self) {
        let ([.., tail, head, end], [.., weight]) = (&self.offsets[..], &self.weights[..]) else {
            return;
        };
        let (sides, weight) = ([*head..*end, *tail..*head], *weight);
        for side in sides {
            self.pins.extend_from_within(side);
            self.end_side();
        }
        self.weights.push(weight);
    }

    pub(crate) fn append(&mut self, other: &Self) {
        let shift = self.pins.len();
        self.offsets.extend(other.offsets[1..].iter().map(|offset| offset + shift));
        self.pins.extend_from_slice(&other.pins);
        self.weights.extend_from_slice(&other.weights);
    }

    pub(crate) fn into_graph(self, kind: Kind, vertex_count: usize) -> Result<Hypergraph> {
        let Self { mut offsets, mut pins, mut weights } = self;
        sort_lists(&offsets, &mut pins);
        offsets.shrink_to_fit();
        pins.shrink_to_fit();
        weights.shrink_to_fit();
        Ok(Hypergraph::from_parts(kind, vertex_count, offsets, pins, weights)?)
    }
}

/// Sorts each vertex list in parallel, which leaves little for the hypergraph to do on one thread.
fn sort_lists(offsets: &[usize], mut pins: &mut [Vertex]) {
    const LISTS: usize = 1 << 14;
    let is_sorted = |list: &[usize]| pins[list[0]..list[1]].is_sorted();
    let seems_sorted = || offsets.windows(2).step_by(LISTS / 16).all(is_sorted);
    if offsets.len() < 2 * LISTS || rayon::current_num_threads() == 1 || seems_sorted() {
        return;
    }
    let piece = |first: usize| {
        let ends = &offsets[first..offsets.len().min(first + LISTS + 1)];
        Some((ends, pins.split_off_mut(..ends[ends.len() - 1] - ends[0])?))
    };
    let pieces = Vec::from_iter((0..offsets.len() - 1).step_by(LISTS).filter_map(piece));
    pieces.into_par_iter().for_each(|(ends, pins)| {
        for list in ends.windows(2) {
            pins[list[0] - ends[0]..list[1] - ends[0]].sort_unstable();
        }
    });
}
