//! Parquet files, as tables whose cells have types.

mod column;
mod read;
mod write;

pub(crate) use read::Parquet;
pub(crate) use write::write;

use crate::Error;

fn invalid(error: ::parquet::errors::ParquetError) -> Error {
    Error::new(format_args!("it cannot be read as Parquet: {error}"))
}

/// Keys of a file's metadata, which say that names of digits are [texts](crate::name_types).
const TEXT_VERTICES: &str = "hyperthin.text_vertices";
const TEXT_EDGES: &str = "hyperthin.text_edges";
