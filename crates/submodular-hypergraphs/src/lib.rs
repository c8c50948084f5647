//! Hypergraphs whose edges charge for a cut by how it splits them, after Kenneth, "Cut
//! Sparsification and Succinct Representation of Submodular Hypergraphs".
//!
//! - [`Splitting`] is a built-in family of splitting functions, or a closure of your own.
//! - [`SubmodularHypergraph`] gives each edge one. It is a
//!   [`CutFunction`](hypergraph_core::CutFunction), with incremental updates.
//! - [`SplitEdge`] tells a function's properties, and [`minimize`] minimises any submodular one.
//! - [`DefaultSampler`] and the three of [`ImportanceSampler`] sparsify, the last by [`strength`].
//!   [`measure`] finds the error.
//! - [`deformation`] and [`encoding`] represent cuts in fewer bits than any subset of the edges.
//! - [`Coverage`] shrinks and maximises coverage functions, and [`learning`] fits cut functions.
//!
//! Invariant: every function has passed a check that it is submodular, not negative and zero on
//! the empty set. The check is complete, except for a user's function of more than 14 vertices.

mod coverage;
mod default_sampler;
mod edge;
mod fitting;
mod grouped;
mod hypergraph;
mod importance;
#[doc(hidden)]
pub mod internal;
mod objective;
mod properties;
mod search;
mod small_sets;
mod splitting;
mod surrogate;
mod tracker;

pub use coverage::Coverage;
pub use default_sampler::DefaultSampler;
pub use edge::SplitEdge;
pub use hypergraph::SubmodularHypergraph;
pub use importance::ImportanceSampler;
pub use properties::{Minimum, minimize};
pub use search::{Gauge, measure};
pub use splitting::{Splitting, SplittingFunction};

pub mod deformation;
pub mod encoding;
pub mod learning;
pub mod strength;
