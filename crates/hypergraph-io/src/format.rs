use std::fmt;
use std::path::Path;
use std::str::FromStr;

use hypergraph_core::{Hypergraph, Kind};

use crate::{Error, Result, hmetis};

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
}

/// Extensions that promise something else. To treat them as a list would mislead.
const FOREIGN_EXTENSIONS: [&str; 10] =
    ["json", "hif", "mtx", "graph", "gz", "bz2", "xz", "zst", "zip", "xlsx"];

impl Format {
    /// Every format.
    pub const ALL: &[Self] = &[Self::List, Self::Arcs, Self::Hmetis];

    /// The name that [`FromStr`] takes.
    pub const fn name(self) -> &'static str {
        match self {
            Self::List => "list",
            Self::Arcs => "arcs",
            Self::Hmetis => "hmetis",
        }
    }

    /// The format that a path's extension stands for, in any letter case.
    ///
    /// # Errors
    /// If the extension stands for a format that is not supported.
    pub fn from_path(path: impl AsRef<Path>) -> Result<Option<Self>> {
        let path = path.as_ref();
        match extension(path).as_str() {
            "txt" | "dat" | "csv" | "tsv" => Ok(Some(Self::List)),
            "arcs" => Ok(Some(Self::Arcs)),
            "hgr" | "hmetis" => Ok(Some(Self::Hmetis)),
            other if FOREIGN_EXTENSIONS.contains(&other) => {
                let cause =
                    format!(".{other} files are not supported; use .txt, .csv, .arcs or .hgr");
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

    /// Checks that the format holds this kind of hypergraph.
    ///
    /// # Errors
    /// If it does not. The message names a format that does.
    pub fn check_kind(self, kind: Kind) -> Result<()> {
        let cause = match (self, kind) {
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

    /// The edge weights that a reader gets back once `graph` is written in this format, or `None`
    /// if they are exactly those of `graph`. A positive weight stays positive.
    ///
    /// # Errors
    /// If the format cannot hold the weights at all.
    pub fn rounded_weights(self, graph: &Hypergraph) -> Result<Option<Vec<f64>>> {
        match self {
            Self::List | Self::Arcs => Ok(None),
            Self::Hmetis => {
                let scale = hmetis::Scale::for_edges(graph)?;
                let rounded: Vec<f64> = graph.weights().iter().map(|&w| scale.round(w)).collect();
                Ok((rounded != graph.weights()).then_some(rounded))
            }
        }
    }
}

/// The extension in lower case, or nothing.
pub(crate) fn extension(path: &Path) -> String {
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

impl fmt::Display for Format {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}
