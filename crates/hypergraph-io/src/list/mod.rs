//! The list and arcs formats: one edge a line, as `a b c : 2.5` or `a b -> c d : 2.5`.

mod dialect;
mod numbering;
mod read;
mod tokens;
mod write;

pub(crate) use dialect::{Dialect, find_arrow, is_wide_blank, terms};
pub(crate) use numbering::Keys;
pub(crate) use read::read;
pub(crate) use tokens::{
    Separator, Token, Tokens, bare_names, has_arrow, has_weight, names_length, without_padding,
};
pub(crate) use write::{isolated_vertices, write};

/// A comment that says that every line below is an edge, and every word a name.
pub(crate) const LITERAL: &[u8] = b"# no header";
/// Starts a comment that lists vertices which are in no edge.
const ISOLATED: &[u8] = b"# isolated:";
