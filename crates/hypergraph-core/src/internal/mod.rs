//! Helpers that the other hyperthin crates share. They are not part of the API.

mod fitting;
mod grouping;
mod macros;
mod share;

pub use fitting::fit_proportionally;
pub use grouping::group;
pub use share::Share;
