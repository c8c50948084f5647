//! Files with columns: incidence tables, and lists and arcs under a header row.

mod columns;
mod edge_rows;
mod read;
mod records;
mod survey;
mod write;

pub(crate) use edge_rows::read_edges;
pub(crate) use read::read;
pub(crate) use survey::{LITERAL, SAMPLE_ROWS, Shape, survey};
pub(crate) use write::write;
