//! Rows of cells, from text, Parquet or a data frame: incidence tables, lists in cells, and matrices.
//!
//! [`Columns`] says what each column holds, [`cells`] turns a row into names and weights, and an
//! [`Assembly`] collects those into edges.

mod assemble;
mod cells;
mod columns;
mod edge_ids;
mod list_cell;
mod read;
mod records;
mod write;

pub(crate) use assemble::Assembly;
pub use cells::Value;
pub(crate) use cells::{Row, Texts, flag};
pub(crate) use columns::{Columns, Reads};
pub(crate) use edge_ids::StoredIds;
pub(crate) use list_cell::{ListStyle, in_brackets};
pub(crate) use read::read;
pub(crate) use records::{Record, Ruling};
pub(crate) use write::{write, write_pairs};
