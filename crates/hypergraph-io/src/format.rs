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
    /// A table of zeros and ones, or of true and false, with one hyperedge a row. Read only.
    Matrix,
    /// An incidence table in Parquet. Extensions `parquet` and `pq`. It needs the feature `parquet`.
    Parquet,
    /// Parquet with one hyperedge a row, whose vertices are a list.
    ParquetLists,
    /// The input of PaToH. Extension `patoh`. Read only.
    Patoh,
    /// The text format of SimpleHypergraphs.jl. Extension `hgf`. Read only.
    Hgf,
    /// The JSON of XGI before HIF, with `edge-dict`. Read only.
    Xgi,
    /// The JSON of HypergraphX. Read only.
    Hypergraphx,
}

/// Extensions that promise something else. To treat them as a list would mislead.
const FOREIGN_EXTENSIONS: &[&str] = &["bz2", "xz", "zst", "zip", "xlsx"];
/// More of them, which only an output is held to. An input shows by its content what it is.
const FOREIGN_OUTPUTS: &str = "7z arrow avro db dot feather gexf gml graphml h5 hdf5 html jsonl lz4 \
                               mat ndjson npy npz ods orc pdf pickle pkl png pt rdata rds sqlite \
                               svg tar tgz xls xlsm xml yaml yml";

pub(crate) const WITHOUT_PARQUET: &str = "Parquet needs a build with the feature `parquet`";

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
    Matrix = "matrix",
    Parquet = "parquet",
    ParquetLists = "parquet-lists",
    Patoh = "patoh",
    Hgf = "hgf",
    Xgi = "xgi",
    Hypergraphx = "hypergraphx",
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
            "parquet" | "pq" => Ok(Some(Self::Parquet)),
            "patoh" => Ok(Some(Self::Patoh)),
            "hgf" => Ok(Some(Self::Hgf)),
            "arcs" => Ok(Some(Self::Arcs)),
            "hgr" | "hmetis" => Ok(Some(Self::Hmetis)),
            "graph" | "metis" => {
                let cause = format!("its extension stands for {METIS_GRAPH}");
                Err(Error::new(cause).in_file(path.display()))
            }
            other if FOREIGN_EXTENSIONS.contains(&other) => Err(unsupported(path)),
            _ => Ok(None),
        }
    }

    /// As [`from_path`](Self::from_path), for a file that is to be written.
    ///
    /// # Errors
    /// If the extension stands for a format that cannot be written.
    #[doc(hidden)]
    pub fn from_output_path(path: &Path) -> Result<Option<Self>> {
        if FOREIGN_OUTPUTS.split_whitespace().any(|foreign| foreign == extension(path)) {
            return Err(unsupported(path));
        }
        let format = Self::from_path(path)?;
        format.map_or(Ok(()), Self::check_writable).map_err(|e| e.in_file(path.display()))?;
        Ok(format)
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
        matches!(self, Self::List | Self::Arcs | Self::Hmetis | Self::Incidence | Self::Hif)
            || (self.is_parquet() && cfg!(feature = "parquet"))
    }

    pub(crate) const fn is_parquet(self) -> bool {
        matches!(self, Self::Parquet | Self::ParquetLists)
    }

    /// Checks that the format can be written.
    ///
    /// # Errors
    /// If it cannot. The message names formats that can.
    #[doc(hidden)]
    pub fn check_writable(self) -> Result<()> {
        match self {
            _ if self.is_writable() => Ok(()),
            _ if self.is_parquet() => Err(Error::new(WITHOUT_PARQUET)),
            _ => Err(Error::new(format_args!(
                "the {self} format is read only; use list (.txt) or hif (.json)"
            ))),
        }
    }

    /// Checks that the format holds this kind of hypergraph.
    ///
    /// # Errors
    /// If it does not. The message names a format that does.
    pub fn check_kind(self, kind: Kind) -> Result<()> {
        self.check_writable()?;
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
}

fn unsupported(path: &Path) -> Error {
    let others = ".txt, .csv, .arcs, .hgr or .json";
    Error::new(format_args!(".{} files are not supported; use {others}", extension(path)))
        .in_file(path.display())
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
