//! The Hypergraph Interchange Format: JSON with arrays of nodes, edges and incidences. The
//! older JSON of XGI and that of HypergraphX are assembled in the same way.

mod assemble;
mod hypergraphx;
mod parse;
mod stream;
mod write;
mod xgi;

pub(crate) use parse::read;
pub(crate) use write::write;

/// The deepest nesting of a file, which `serde_json` enforces.
const MAX_DEPTH: usize = 127;
/// The key of a weight, both in an entry and in its `attrs`.
const WEIGHT: &str = "weight";
