//! The hMETIS format: a header, one edge a line, and then perhaps one vertex weight a line.

mod header;
mod metis_graph;
mod names_file;
mod read;
mod scale;
mod write;

pub(crate) use header::Header;
pub(crate) use names_file::{beside as names_path, write_names};
pub(crate) use read::read;
pub(crate) use scale::Scale;
pub use write::IntegerWeights;
pub(crate) use write::write;

// Comments above the header, which other tools skip.
const WEIGHT_SCALE: &str = "% weight-scale";
const VERTEX_WEIGHT_SCALE: &str = "% vertex-weight-scale";
/// Only a file with this comment has its names read, so a stale names file does no harm.
const VERTEX_NAMES: &str = "% vertex-names";

pub(crate) fn is_directive(line: &[u8]) -> bool {
    let directives = [WEIGHT_SCALE, VERTEX_WEIGHT_SCALE, VERTEX_NAMES];
    directives.iter().any(|directive| argument(line, directive).is_some())
}

/// What follows `directive`, if the line is that directive.
fn argument<'a>(line: &'a [u8], directive: &str) -> Option<&'a [u8]> {
    let rest = line.strip_prefix(directive.as_bytes())?;
    rest.first().is_none_or(u8::is_ascii_whitespace).then(|| rest.trim_ascii())
}
