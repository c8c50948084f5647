//! Helpers that the other hyperthin crates share. They are not part of the API.

mod fitting;
mod grouping;
mod macros;

pub use fitting::fit_proportionally;
pub use grouping::group;
