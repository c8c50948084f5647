//! The one place that opens and decodes input, and hands it to a format's reader.

use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::Path;

use hypergraph_core::Kind;

use crate::blocks::Blocks;
use crate::{Document, Error, Format, Result, Warning, detect, hmetis, list};

/// How to read a file.
#[derive(Clone, Debug)]
pub struct ReadOptions {
    format: Option<Format>,
    max_vertices: usize,
}

impl Default for ReadOptions {
    fn default() -> Self {
        Self { format: None, max_vertices: 1 << 28 }
    }
}

impl ReadOptions {
    /// The defaults: the format is told from the extension and the content.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads this format, whatever the file looks like.
    #[must_use]
    pub fn format(self, format: Format) -> Self {
        Self { format: Some(format), ..self }
    }

    /// Refuses a file with more vertices. The default is 2^28.
    #[must_use]
    pub fn max_vertices(self, max_vertices: usize) -> Self {
        Self { max_vertices, ..self }
    }

    pub(crate) fn check_vertex_count(&self, count: usize) -> Result<(), String> {
        let limit = self.max_vertices.min(u32::MAX as usize);
        if count > limit {
            return Err(format!("{count} vertices are above the limit of {limit}"));
        }
        Ok(())
    }
}

/// A document, and what was learnt while reading it.
#[derive(Clone, Debug)]
pub struct Loaded {
    document: Document,
    format: Format,
    warnings: Vec<Warning>,
}

impl Loaded {
    /// The document.
    pub fn document(&self) -> &Document {
        &self.document
    }

    /// The document, without the rest.
    pub fn into_document(self) -> Document {
        self.document
    }

    /// The format that was read.
    pub fn format(&self) -> Format {
        self.format
    }

    /// What was guessed or skipped.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }
}

/// Reads a file, or standard input if `path` is `-`. Time and memory are linear in the pins.
///
/// In lists and arcs, vertices are numbered in the order of their names: integers by value, then
/// texts by their bytes.
///
/// # Errors
/// If the file cannot be read, or breaks a rule of its format.
pub fn read(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Loaded> {
    let path = path.as_ref();
    if path == Path::new("-") {
        return read_from(io::stdin(), options).map_err(|error| error.in_file("standard input"));
    }
    let loaded = open(path).and_then(|blocks| load(blocks, Some(path), options));
    loaded.map_err(|error| error.in_file(path.display()))
}

/// Reads a stream, which need not be buffered.
///
/// # Errors
/// As [`read`].
pub fn read_from(reader: impl Read, options: &ReadOptions) -> Result<Loaded> {
    load(decode(reader)?, None, options)
}

pub(crate) fn open(path: &Path) -> Result<Blocks<'static>> {
    decode(File::open(path)?)
}

/// Turns the bytes of a file into UTF-8 lines.
fn decode<'a>(mut reader: impl Read + 'a) -> Result<Blocks<'a>> {
    let mut start = Vec::new();
    reader.by_ref().take(3).read_to_end(&mut start)?;
    match start[..] {
        [0xef, 0xbb, 0xbf] => start.clear(),
        [0x1f, 0x8b, ..] => return Err(Error::new("it is compressed with gzip; unpack it first")),
        [0xff, 0xfe, ..] | [0xfe, 0xff, ..] => {
            return Err(Error::new("it is UTF-16 text; save it as UTF-8"));
        }
        _ => {}
    }
    let mut blocks = Blocks::new(Cursor::new(start).chain(reader));
    let text = blocks.peek(0)?.map_or(&[][..], |block| block.text().trim_ascii());
    if !text.contains(&b'\n') && text.contains(&b'\r') {
        return Err(Error::new("its lines end in a lone carriage return; save it with LF or CRLF"));
    }
    Ok(blocks)
}

fn load(mut blocks: Blocks<'_>, path: Option<&Path>, options: &ReadOptions) -> Result<Loaded> {
    let mut warnings = Vec::new();
    let format = match options.format {
        Some(format) => format,
        None => detect::format(&mut blocks, path, &mut warnings)?,
    };
    let document = match format {
        Format::List => list::read(blocks, Kind::Undirected, path, options, &mut warnings),
        Format::Arcs => list::read(blocks, Kind::Directed, path, options, &mut warnings),
        Format::Hmetis => hmetis::read(blocks, path, options, &mut warnings),
    }?;
    Ok(Loaded { document, format, warnings })
}
