//! Decodes the input, and hands it to a format's reader.

use std::cell::Cell;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::rc::Rc;

use hypergraph_core::Kind;

use crate::blocks::Blocks;
use crate::decode::Text;
use crate::detect::Lookahead;
use crate::job::Job;
use crate::outlet::Outlet;
use crate::{Document, Error, Format, ReadOptions, Result, Warning, detect, hmetis, table};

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
/// gzip, UTF-16, Windows-1252 and the line ends are told from the bytes.
///
/// In lists, arcs and incidence tables, vertices are numbered in the order of their names: integers by value, then
/// texts by their bytes.
///
/// # Errors
/// If the file cannot be read, or breaks a rule of its format.
pub fn read(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Loaded> {
    let path = path.as_ref();
    if path == Path::new("-") {
        return read_from(io::stdin(), options).map_err(|error| error.in_file("standard input"));
    }
    let loaded =
        File::open(path).map_err(Error::from).and_then(|file| load(file, Some(path), options));
    loaded.map_err(|error| error.in_file(path.display()))
}

/// Reads a stream, which need not be buffered.
///
/// # Errors
/// As [`read`].
pub fn read_from(reader: impl Read, options: &ReadOptions) -> Result<Loaded> {
    load(reader, None, options)
}

fn load(reader: impl Read, path: Option<&Path>, options: &ReadOptions) -> Result<Loaded> {
    Source::new(reader, path, options, Lookahead::Keep)?.load(path, options, None)
}

/// Decoded input whose format is known.
pub(crate) struct Source<'a> {
    pub(crate) blocks: Blocks<'a>,
    pub(crate) format: Format,
    pub(crate) warnings: Vec<Warning>,
    pub(crate) is_legacy: Rc<Cell<bool>>,
}

impl<'a> Source<'a> {
    pub(crate) fn new(
        reader: impl Read + 'a,
        path: Option<&Path>,
        options: &ReadOptions,
        lookahead: Lookahead,
    ) -> Result<Self> {
        let text = Text::new(reader)?;
        let is_legacy = text.is_legacy();
        let (mut blocks, mut warnings) = (Blocks::new(text), Vec::new());
        let format = match options.format {
            Some(format) => format,
            None => detect::format(&mut blocks, path, options, lookahead, &mut warnings)?,
        };
        Ok(Self { blocks, format, warnings, is_legacy })
    }

    pub(crate) fn load(
        self,
        path: Option<&Path>,
        options: &ReadOptions,
        outlet: Option<&mut Outlet<'_>>,
    ) -> Result<Loaded> {
        let Self { blocks, format, mut warnings, is_legacy } = self;
        let job = Job { path, options, outlet, warnings: &mut warnings };
        let document = match format {
            Format::List => table::read_edges(blocks, Kind::Undirected, job),
            Format::Arcs => table::read_edges(blocks, Kind::Directed, job),
            Format::Hif => crate::hif::read(blocks.into_reader(), job),
            Format::Benson => crate::benson::read(blocks, job),
            Format::MatrixMarket => crate::matrix_market::read(blocks, options),
            Format::Incidence => table::read(blocks, job),
            Format::Hmetis => hmetis::read(blocks, job),
        }?;
        if is_legacy.get() {
            warnings.push(Warning::new("it is not UTF-8, so it was read as Windows-1252"));
        }
        Ok(Loaded { document, format, warnings })
    }
}
