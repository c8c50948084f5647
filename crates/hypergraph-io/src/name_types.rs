//! Keeps the text "7" from coming back as the integer 7.
//!
//! Where all names are texts, a mark in the file says so, and the names look as they are. Among
//! integers, such a text is [spelt](crate::spelling) with an escape.

use crate::blocks::{Block, is_comment};
use crate::{Document, Name, Names, Result};

/// The words of a comment above the first edge.
pub(crate) const MARK: &str = "names are texts";

fn is_integer(name: Name<'_>) -> bool {
    matches!(name, Name::Integer(_))
}

/// Whether all names are texts, and one would be read as an integer.
pub(crate) fn need_mark(names: &Names) -> bool {
    !names.iter().any(is_integer) && names.iter().any(|name| is_integer(name.untyped()))
}

/// Whether a text would be read as an integer, and no such integer is there to force an escape.
pub(crate) fn has_untold_digits(names: &Names) -> bool {
    let mut digits = names.iter().filter(|&name| name != name.untyped()).peekable();
    digits.peek().is_some() && {
        let all = foldhash::HashSet::from_iter(names.iter());
        digits.any(|name| !all.contains(&name.untyped()))
    }
}

pub(crate) fn has_mark(first: &Block) -> bool {
    let mut comments = first.lines().take_while(|(_, line)| is_comment(line));
    comments.any(|(_, line)| line.get(1..).is_some_and(|rest| rest.trim_ascii() == MARK.as_bytes()))
}

pub(crate) fn as_texts(names: &Names) -> Result<Names> {
    let texts = Vec::from_iter(names.iter().map(|name| name.to_string()));
    Names::new(texts.iter().map(String::as_str))
}

pub(crate) fn with_text_vertices(document: Document) -> Result<Document> {
    let names = as_texts(document.vertex_names())?;
    document.with_vertex_names(names)
}
