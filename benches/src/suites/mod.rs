//! Each suite returns its tables as Markdown.

mod reading;
mod sizes;

use crate::context::Context;

type Suite = (&'static str, fn(&Context) -> anyhow::Result<String>);

pub const ALL: &[Suite] = &[
    ("sizes", sizes::run),
    ("reading", reading::run), //
];
