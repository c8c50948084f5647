//! What detection decides, and all that a reader is told of it.

use hypergraph_core::Kind;

use crate::list::Dialect;
use crate::table::{Columns, Ruling};
use crate::{Format, Warning};

#[derive(Clone)]
pub(crate) struct Plan {
    pub(crate) format: Format,
    pub(crate) layout: Layout,
    /// The reading in words, on one line.
    pub(crate) reading: String,
    pub(crate) warnings: Vec<Warning>,
    /// Whether the file says how to read it, as ours do, so that odd names are meant.
    pub(crate) is_explicit: bool,
}

#[derive(Clone)]
pub(crate) enum Layout {
    /// The format leaves nothing open.
    Fixed,
    /// One edge a line, below the line `after`.
    Lines { after: u64, dialect: Dialect },
    /// Rows of cells. Parquet needs no ruling.
    Table(Ruling, Columns),
}

impl Plan {
    pub(crate) fn fixed(format: Format, warnings: Vec<Warning>) -> Self {
        let reading = match format {
            Format::Hmetis => "hMETIS",
            Format::Hif => "HIF",
            Format::Benson => "Benson's pair of files",
            Format::MatrixMarket => "a Matrix Market matrix, with one hyperedge a row",
            Format::Patoh => "PaToH",
            Format::Hgf => "HGF",
            Format::Xgi => "XGI's older JSON",
            Format::Hypergraphx => "HypergraphX's JSON",
            other => other.name(),
        };
        Self { format, layout: Layout::Fixed, reading: reading.into(), warnings, is_explicit: true }
    }

    /// Whether the file leaves room for another reading.
    pub(crate) fn may_be_misread(&self) -> bool {
        !matches!(self.layout, Layout::Fixed) || self.format == Format::MatrixMarket
    }

    /// Whether rows that name the same edge are joined, so that a shard may hold part of an edge.
    pub(crate) fn joins_rows(&self) -> bool {
        matches!(&self.layout, Layout::Table(_, columns) if !columns.key.is_empty() && !columns.key_is_unique)
    }

    /// Only for the formats that can be read in blocks.
    pub(crate) fn kind(&self) -> Kind {
        match &self.layout {
            Layout::Table(_, columns) => columns.kind,
            _ if self.format == Format::Arcs => Kind::Directed,
            _ => Kind::Undirected,
        }
    }
}
