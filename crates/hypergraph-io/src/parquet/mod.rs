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
