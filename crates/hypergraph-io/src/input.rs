//! Decodes the input, has its reading decided, and hands it to a format's reader.

use std::cell::Cell;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use crate::blocks::Blocks;
use crate::decode::{Bytes, Text, legacy_warning};
use crate::detect::{Lookahead, Tally};
use crate::document::Component;
use crate::job::Job;
use crate::outlet::Outlet;
use crate::plan::{Layout, Plan};
use crate::{Document, Error, Format, ReadOptions, Result, Warning, detect, name_types};

/// A document, and what was learnt while reading it.
#[derive(Clone, Debug)]
pub struct Loaded {
    document: Document,
    format: Format,
    reading: String,
    joins_rows: bool,
    warnings: Vec<Warning>,
}

impl Loaded {
    pub(crate) fn new(document: Document, plan: &Plan, warnings: Vec<Warning>) -> Self {
        let (reading, joins_rows) = (plan.reading.clone(), plan.joins_rows());
        Self { document, format: plan.format, reading, joins_rows, warnings }
    }

    /// Adds a warning for each sign that the whole was misread.
    pub(crate) fn with_doubts(mut self, plan: &Plan, options: &ReadOptions) -> Self {
        let (graph, names) = (self.document.graph(), self.document.vertex_names());
        if plan.may_be_misread() {
            self.warnings.extend(Tally::of(graph, names).doubts(names, plan, options));
        }
        self
    }

    /// Whether it is a table whose rows were joined by the ids of their edges.
    #[doc(hidden)]
    pub fn joins_rows(&self) -> bool {
        self.joins_rows
    }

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

    /// How it was read, in words and on one line, such as "one hyperedge a line, split at commas".
    pub fn reading(&self) -> &str {
        &self.reading
    }

    /// What was guessed or skipped, and what looks misread.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }
}

/// Reads a file, or standard input if `path` is `-`. Time and memory are linear in the pins.
///
/// gzip, UTF-16, Windows-1252 and the line ends are told from the bytes, and the layout from the
/// first rows. Where that leaves doubt, a warning or an error names the flags of each reading.
/// [`ReadOptions`] has a method for each flag.
///
/// In lists, arcs and tables, vertices are numbered in the order of their names: integers by value,
/// then texts by their bytes.
///
/// # Errors
/// If the file cannot be read, breaks a rule of its format, or does not say how to read it.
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

/// The files that each hold only a part of the input at `path`: Benson's pair, or the names of hMETIS.
#[doc(hidden)]
pub fn companions(path: &Path) -> Vec<PathBuf> {
    crate::benson::parts(path).into_iter().chain([crate::hmetis::names_path(path)]).collect()
}

fn load(reader: impl Read, path: Option<&Path>, options: &ReadOptions) -> Result<Loaded> {
    let mut content = Content::open(reader, path, options)?;
    let plan = content.plan(path, options, Lookahead::Keep)?;
    let mut loaded = content.load(&plan, path, options, None)?.with_doubts(&plan, options);
    if options.transposes {
        loaded.document = loaded.document.transposed(&mut loaded.warnings)?;
        loaded.reading += ", and then transposed";
        options.check_vertex_count(loaded.document.graph().vertex_count()).map_err(Error::new)?;
    }
    if options.keeps_largest_component {
        let all = loaded.document.graph().vertex_count();
        loaded.document = Component::largest(&loaded.document)?.document;
        let kept = loaded.document.graph().vertex_count();
        loaded.reading +=
            &format!(", and kept the {kept} of {all} vertices in the largest component");
    }
    Ok(loaded)
}

/// Decoded input.
pub(crate) enum Content<'a> {
    Text {
        blocks: Blocks<'a>,
        is_legacy: Rc<Cell<bool>>,
    },
    #[cfg(feature = "parquet")]
    Parquet(crate::parquet::Parquet),
}

impl<'a> Content<'a> {
    pub(crate) fn open(
        reader: impl Read + 'a,
        path: Option<&Path>,
        options: &ReadOptions,
    ) -> Result<Self> {
        let bytes = Bytes::new(reader)?;
        let stated = options.format.or_else(|| Format::from_path(path?).ok()?);
        if bytes.is_parquet() || stated.is_some_and(Format::is_parquet) {
            if options.skipped_lines > 0 {
                return Err(Error::new("Parquet has no lines to skip; leave out --skip-lines"));
            }
            #[cfg(feature = "parquet")]
            return crate::parquet::Parquet::open(bytes, path).map(Self::Parquet);
            #[cfg(not(feature = "parquet"))]
            return Err(Error::new(crate::format::WITHOUT_PARQUET));
        }
        let text = Text::decode(bytes)?;
        let is_legacy = text.is_legacy();
        let mut blocks = Blocks::new(text);
        if options.skipped_lines > 0 {
            blocks.skip_through(options.skipped_lines)?;
        }
        Ok(Self::Text { blocks, is_legacy })
    }

    pub(crate) fn plan(
        &mut self,
        path: Option<&Path>,
        options: &ReadOptions,
        lookahead: Lookahead,
    ) -> Result<Plan> {
        match self {
            Self::Text { blocks, .. } => detect::plan(blocks, path, options, lookahead),
            #[cfg(feature = "parquet")]
            Self::Parquet(file) => {
                let grid = detect::Grid::typed(file.headings(), &file.sample(detect::SAMPLE_ROWS)?);
                detect::plan_typed(&grid, options)
            }
        }
    }

    pub(crate) fn load(
        self,
        plan: &Plan,
        path: Option<&Path>,
        options: &ReadOptions,
        outlet: Option<&mut Outlet<'_>>,
    ) -> Result<Loaded> {
        let mut warnings = plan.warnings.clone();
        let job = Job { path, options, outlet, warnings: &mut warnings };
        let document = match (self, &plan.layout) {
            (Self::Text { mut blocks, is_legacy }, _) => {
                let is_marked =
                    options.has_comments && blocks.peek(0)?.is_some_and(name_types::has_mark);
                let mut document = read_text(blocks, plan, job)?;
                if is_marked {
                    document = name_types::with_text_vertices(document)?;
                }
                warnings.extend(is_legacy.get().then(legacy_warning));
                document
            }
            #[cfg(feature = "parquet")]
            (Self::Parquet(file), Layout::Table(_, columns)) => file.read(columns, job)?,
            #[cfg(feature = "parquet")]
            (Self::Parquet(_), _) => return Err(Error::new("it changed while it was being read")),
        };
        Ok(Loaded::new(document, plan, warnings))
    }
}

fn read_text(mut blocks: Blocks<'_>, plan: &Plan, job: Job<'_, '_>) -> Result<Document> {
    if job.outlet.is_some() {
        blocks.use_small_batches();
    }
    match (&plan.layout, plan.format) {
        (Layout::Lines { after, dialect }, _) => {
            blocks.skip_through(*after)?;
            crate::list::read(blocks, plan.kind(), dialect, job)
        }
        (Layout::Table(ruling, columns), _) => crate::table::read(blocks, *ruling, columns, job),
        (_, Format::Hmetis) => crate::hmetis::read(blocks, job),
        (_, Format::Benson) => crate::benson::read(blocks, job),
        (_, Format::MatrixMarket) => crate::matrix_market::read(blocks, job.options),
        (_, Format::Patoh) => crate::patoh::read(blocks, job),
        (_, Format::Hgf) => crate::hgf::read(blocks, job),
        (_, json) => crate::hif::read(blocks.into_reader(), json, job),
    }
}
