//! Each suite returns its tables as Markdown.

mod learning;
mod lower_bounds;
mod methods;
mod reading;
mod sizes;
mod spanner;
mod submodular;

use crate::context::Context;

type Suite = (&'static str, fn(&Context) -> anyhow::Result<String>);

pub const ALL: &[Suite] = &[
    ("sizes", sizes::run),
    ("spanner", spanner::run),
    ("reading", reading::run), //
    ("methods", methods::run),
    ("submodular", submodular::run),
    ("learning", learning::run),
    ("lower-bounds", lower_bounds::run),
];
