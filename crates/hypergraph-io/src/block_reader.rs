//! Input that is larger than memory, a block of edges at a time.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use hypergraph_core::{Error as CoreError, Hypergraph, Kind, Vertex};

use crate::detect::{Lookahead, Tally};
use crate::input::Content;
use crate::names::NameTable;
use crate::outlet::Outlet;
use crate::plan::{Layout, Plan};
use crate::table::StoredIds;
use crate::{Document, Error, Format, ReadOptions, Result, Warning};

/// Reads a list, arcs, hMETIS or a table without keeping the edges. It accepts and refuses what
/// [`read`](crate::read) does, in the same words, except that the rows of an edge must stand
/// together. A table's edge ids go to temporary files.
///
/// A block holds the edges of about 256 KiB of text, or of one longer line, and does not depend on
/// the thread count. Beyond that, memory is linear in the vertices and their names.
///
/// The blocks number the vertices in an order of their own, and the count may grow from one to the
/// next. [`Vertices::document`] restores the names and the order of [`read`](crate::read).
///
/// ```
/// use hypergraph_io::{BlockReader, ReadOptions};
///
/// let reader = BlockReader::new("ann bob cy\nbob dee : 2.5\n".as_bytes(), &ReadOptions::new())?;
/// let mut weight = 0.0;
/// let vertices = reader.for_each(|block| {
///     weight += block.total_weight();
///     Ok::<(), hypergraph_io::Error>(())
/// })?;
/// assert_eq!((weight, vertices.count()), (3.5, 4));
/// # Ok::<(), hypergraph_io::Error>(())
/// ```
pub struct BlockReader<'a> {
    content: Content<'a>,
    plan: Plan,
    path: Option<PathBuf>,
    label: Option<String>,
    options: ReadOptions,
}

impl<'a> BlockReader<'a> {
    /// Opens a file, or standard input if `path` is `-`, and tells its format.
    ///
    /// # Errors
    /// If it cannot be read, or its format does not keep the vertices of an edge together.
    pub fn open(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Self> {
        let path = path.as_ref();
        let is_stdin = path == Path::new("-");
        let label = if is_stdin { "standard input".into() } else { path.display().to_string() };
        let reader =
            if is_stdin { Self::new(io::stdin(), options) } else { Self::open_file(path, options) };
        let reader = reader.map_err(|error| error.in_file(&label))?;
        Ok(Self { label: Some(label), ..reader })
    }

    /// Reads a stream, which need not be buffered.
    ///
    /// # Errors
    /// As [`open`](Self::open).
    pub fn new(reader: impl Read + 'a, options: &ReadOptions) -> Result<Self> {
        Self::start(Content::open(reader, None, options)?, None, None, options)
    }

    fn open_file(path: &Path, options: &ReadOptions) -> Result<Self> {
        let open = || Content::open(File::open(path)?, Some(path), options);
        // On some systems, opening /dev/fd/N again shares its position.
        let opens_once =
            !path.is_file() || path.starts_with("/dev/fd") || path == Path::new("/dev/stdin");
        let plan = (!opens_once).then(|| open()?.plan(Some(path), options, Lookahead::Discard));
        let plan = plan.transpose()?;
        Self::start(open()?, plan, Some(path), options)
    }

    fn start(
        mut content: Content<'a>,
        plan: Option<Plan>,
        path: Option<&Path>,
        options: &ReadOptions,
    ) -> Result<Self> {
        if options.keeps_largest_component {
            return Err(Error::new(
                "finding the largest component needs the whole input at once; sparsify without \
                 --largest-component first, and use that on the result",
            ));
        }
        let plan = plan.map_or_else(|| content.plan(path, options, Lookahead::Short), Ok)?;
        let cause = match (&plan.layout, plan.format) {
            _ if options.transposes => Some("transposing needs all of it"),
            (Layout::Lines { .. } | Layout::Table(..), _) | (_, Format::Hmetis) => None,
            (_, Format::Benson) => Some("its edges are spread over several files"),
            (_, Format::Patoh | Format::Hgf) => Some("its reader takes it whole"),
            _ => Some("an edge's vertices may stand anywhere in the file"),
        };
        if let Some(cause) = cause {
            return Err(Error::new(format_args!(
                "this {} input cannot be read in bounded memory, as {cause}; convert or export it \
                 to list (.txt), arcs (.arcs) or hmetis (.hgr), or read it whole",
                plan.format
            )));
        }
        Ok(Self {
            content,
            plan,
            path: path.map(Path::to_owned),
            label: None,
            options: options.clone(),
        })
    }

    /// The format that is being read.
    pub fn format(&self) -> Format {
        self.plan.format
    }

    /// As [`Loaded::reading`](crate::Loaded::reading).
    pub fn reading(&self) -> &str {
        &self.plan.reading
    }

    /// The kind of every block.
    pub fn kind(&self) -> Kind {
        self.plan.kind()
    }

    /// Calls `visit` on each block, in the order of the file. A block may have no edges.
    ///
    /// # Errors
    /// The first error of `visit`, or as [`read`](crate::read). Some faults, such as a truncated
    /// file, show only after the last block.
    pub fn for_each<E: From<Error>>(
        self,
        mut visit: impl FnMut(&Hypergraph) -> Result<(), E>,
    ) -> Result<Vertices, E> {
        let Self { content, plan, path, label, options } = self;
        let (mut failure, mut tally) = (None, Tally::default());
        let mut visit = |block: &Hypergraph| {
            if plan.may_be_misread() {
                tally.add(block);
            }
            failure = visit(block).err();
            if failure.is_some() { Err(Error::new("stopped")) } else { Ok(()) }
        };
        let mut outlet =
            Outlet { visit: &mut visit, seen: NameTable::default(), order: None, edge_ids: None };
        let loaded = content.load(&plan, path.as_deref(), &options, Some(&mut outlet));
        let Outlet { order, edge_ids, .. } = outlet;
        if let Some(failure) = failure {
            return Err(failure);
        }
        let loaded = loaded.map_err(|error| label.iter().fold(error, Error::in_file))?;
        let (mut warnings, empty) = (loaded.warnings().to_vec(), loaded.into_document());
        order.iter().for_each(|order| tally.renumber(order));
        warnings.extend(tally.doubts(empty.vertex_names(), &plan, &options));
        Ok(Vertices { empty, order, edge_ids, warnings })
    }
}

/// What is left of an input when its blocks have gone by.
#[derive(Clone, Debug, PartialEq)]
pub struct Vertices {
    empty: Document,
    order: Option<Vec<Vertex>>,
    edge_ids: Option<StoredIds>,
    warnings: Vec<Warning>,
}

impl Vertices {
    /// The number of vertices, with the isolated ones.
    pub fn count(&self) -> usize {
        self.empty.graph().vertex_count()
    }

    /// What was guessed or skipped.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// Gives `graph`, whose vertices are numbered as in the blocks, the names, weights and order of
    /// the input's vertices. `positions` has each edge's place in the input, from 0, which gives
    /// it its id.
    ///
    /// # Errors
    /// If `graph` has more vertices than the input, or there is not one position an edge.
    pub fn document(&self, graph: &Hypergraph, positions: &[u64]) -> Result<Document> {
        CoreError::check_length("positions", positions.len(), graph.edge_count())?;
        let (used, count) = (graph.vertex_count(), self.count());
        if used > count {
            let cause = format_args!("the input has only {count}");
            return Err(CoreError::invalid("vertex count", used, cause).into());
        }
        let graph = match &self.order {
            Some(order) => graph.map_vertices(&order[..used], count),
            None => graph.map_vertices(&Vec::from_iter(0..used as Vertex), count),
        }?;
        let origins = positions.iter().map(|&position| position as usize).collect();
        let document = self.empty.clone().with_edges(graph, origins);
        match &self.edge_ids {
            Some(ids) => document.with_edge_ids(ids.at(positions)?),
            None => Ok(document),
        }
    }
}
