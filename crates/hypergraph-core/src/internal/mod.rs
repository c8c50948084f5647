//! What hyperthin's crates share among themselves. It is not part of the API, and any release may
//! change it.

mod active;
mod budget;
mod equal_edges;
mod fitting;
mod grouping;
mod macros;
mod methods;
mod profile;
mod share;

pub use crate::hypergraph::{check_vertex_weights, sort_distinct};
pub use active::ActiveVertices;
pub use budget::{Budget, Unit};
pub use equal_edges::EqualEdges;
pub use fitting::fit_proportionally;
pub use grouping::group;
pub use profile::Profile;
pub use share::Share;
