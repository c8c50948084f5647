//! Hypergraphs whose edges charge for a cut by how it splits them, after Kenneth, "Cut
//! Sparsification and Succinct Representation of Submodular Hypergraphs".
//!
//! - [`Splitting`] is a built-in family of splitting functions, or a closure of your own.
//! - [`SubmodularHypergraph`] gives each edge one. It is a
//!   [`CutFunction`](hypergraph_core::CutFunction), with incremental updates.
//! - [`SplitEdge`] tells a function's properties, and [`minimize`] minimises any submodular one.
//!
//! Invariant: every function has passed a check that it is submodular, not negative and zero on
//! the empty set. The check is complete, except for a user's function of more than 14 vertices.

mod edge;
mod hypergraph;
mod properties;
mod splitting;
mod tracker;

pub use edge::SplitEdge;
pub use hypergraph::SubmodularHypergraph;
pub use properties::{Minimum, minimize};
pub use splitting::{Splitting, SplittingFunction};

pub mod strength;
