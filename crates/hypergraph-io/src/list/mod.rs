//! The list and arcs formats: one edge a line, as `a b c : 2.5` or `a b -> c d : 2.5`.

mod numbering;
mod read;
mod tokens;
mod write;

pub(crate) use numbering::Keys;
pub(crate) use read::read;
pub(crate) use tokens::{Separator, Token, Tokens, has_arrow, has_weight, without_padding};
pub(crate) use write::{isolated_vertices, write};

/// Starts a comment that lists vertices which are in no edge.
const ISOLATED: &[u8] = b"# isolated:";
