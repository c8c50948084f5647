use std::path::Path;
use std::str::FromStr;

use hypergraph_core::Kind;

use crate::{Error, Result};

/// A file format.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// One undirected hyperedge a line: `a b c : 2.5`. Extensions `txt`, `dat`, `csv` and `tsv`.
    List,
    /// One directed hyperedge a line: `a b -> c d : 2.5`. Extension `arcs`.
    Arcs,
    /// The input of hMETIS, KaHyPar and Mt-KaHyPar. Extension `hgr`.
    Hmetis,
    /// One edge and one of its vertices a row, under a header such as `edge,vertex,weight`. It
    /// shares the extensions `csv` and `tsv` with lists, and is told from them by that header.
    Incidence,
    /// The Hypergraph Interchange Format of XGI and HyperNetX. Extensions `json` and `hif`.
    Hif,
    /// The pair `NAME-nverts.txt` and `NAME-simplices.txt`. Read only.
    Benson,
    /// A matrix whose rows are hyperedges over their nonzero columns. Extension `mtx`. Read only.
    MatrixMarket,
}

/// Extensions that promise something else. To treat them as a list would mislead.
const FOREIGN_EXTENSIONS: &[&str] = &["bz2", "xz", "zst", "zip", "xlsx"];

pub(crate) const METIS_GRAPH: &str = "a METIS graph, whose lines list each vertex's neighbours \
                                      and are not hyperedges; convert it to one edge a line";

hypergraph_core::names!(pub Format {
    List = "list",
    Arcs = "arcs",
    Hmetis = "hmetis",
    Incidence = "incidence",
    Hif = "hif",
    Benson = "benson",
    MatrixMarket = "matrix-market",
});

impl Format {
    /// The format that a path's extension stands for, in any letter case and before any `.gz`.
    ///
    /// # Errors
    /// If the extension stands for a format that is not supported.
    pub fn from_path(path: impl AsRef<Path>) -> Result<Option<Self>> {
        let path = path.as_ref();
        match extension(path).as_str() {
            "txt" | "dat" | "csv" | "tsv" => Ok(Some(Self::List)),
            "json" | "hif" => Ok(Some(Self::Hif)),
            "mtx" => Ok(Some(Self::MatrixMarket)),
            "arcs" => Ok(Some(Self::Arcs)),
            "hgr" | "hmetis" => Ok(Some(Self::Hmetis)),
            "graph" | "metis" => {
                let cause = format!("its extension stands for {METIS_GRAPH}");
                Err(Error::new(cause).in_file(path.display()))
            }
            other if FOREIGN_EXTENSIONS.contains(&other) => {
                let cause = format!(
                    ".{other} files are not supported; use .txt, .csv, .arcs, .hgr or .json"
                );
                Err(Error::new(cause).in_file(path.display()))
            }
            _ => Ok(None),
        }
    }

    /// The plainest format that holds this kind of hypergraph exactly.
    pub const fn for_kind(kind: Kind) -> Self {
        match kind {
            Kind::Undirected => Self::List,
            Kind::Directed => Self::Arcs,
        }
    }

    /// Whether the format can be written as well as read.
    pub const fn is_writable(self) -> bool {
        !matches!(self, Self::Benson | Self::MatrixMarket)
    }

    /// Checks that the format holds this kind of hypergraph.
    ///
    /// # Errors
    /// If it does not. The message names a format that does.
    pub fn check_kind(self, kind: Kind) -> Result<()> {
        let cause = match (self, kind) {
            _ if !self.is_writable() => {
                let cause =
                    format!("the {self} format is read only; use list (.txt) or hif (.json)");
                return Err(Error::new(cause));
            }
            (Self::List | Self::Hmetis, Kind::Directed) => {
                "a directed hypergraph; use arcs (.arcs)"
            }
            (Self::Arcs, Kind::Undirected) => {
                "an undirected hypergraph; use list (.txt) or hmetis (.hgr)"
            }
            _ => return Ok(()),
        };
        Err(Error::new(format_args!("the {self} format cannot hold {cause}")))
    }
}

/// The extension before any `.gz`, in lower case, or nothing.
pub(crate) fn extension(path: &Path) -> String {
    let path = if crate::gzip::has_extension(path) { path.with_extension("") } else { path.into() };
    path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase()
}

impl FromStr for Format {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let name = if text.eq_ignore_ascii_case("hgr") { Self::Hmetis.name() } else { text };
        let found = Self::ALL.iter().find(|format| format.name().eq_ignore_ascii_case(name));
        found.copied().ok_or_else(|| {
            let names: Vec<_> = Self::ALL.iter().map(|format| format.name()).collect();
            Error::new(format_args!("invalid format {text}: choose from {}", names.join(", ")))
        })
    }
}
