//! The Hypergraph Interchange Format: JSON with arrays of nodes, edges and incidences.

mod assemble;
mod parse;
mod stream;
mod write;

pub(crate) use parse::read;
pub(crate) use write::write;

/// The deepest nesting of a file, which `serde_json` enforces.
const MAX_DEPTH: usize = 127;
/// The key of a weight, both in an entry and in its `attrs`.
const WEIGHT: &str = "weight";

/// Whether a file that starts with these bytes is a JSON object.
pub(crate) fn is_json(start: &[u8]) -> bool {
    let Some(rest) = start.trim_ascii_start().strip_prefix(b"{") else { return false };
    matches!(rest.trim_ascii_start(), [] | [b'"' | b'}', ..])
}
