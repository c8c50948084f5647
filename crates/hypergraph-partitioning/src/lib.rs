//! Splits a hypergraph into parts of nearly equal weight, so that its edges touch few parts.
//!
//! - [`Partitioner`] finds a [`Partitioning`], or improves one from any tool.
//! - [`Score`] has the figures of any partition, and [`Objective`] names those that can be minimised.
//!
//! The method is multilevel. It merges vertices level by level, takes an unchecked draw from the edges
//! of each level that has become dense, partitions the smallest level many times, and refines on the
//! way back. The last refinement and the score use the whole input.
//!
//! Invariants: a result is balanced, and has no empty part. It is a good partition, not a best one.
//! Memory is linear in the pins at any number of parts, and results do not depend on the number of
//! threads. Directions are ignored.
//!
//! ```
//! use hypergraph_core::Hypergraph;
//! use hypergraph_partitioning::Partitioner;
//!
//! let triangles = Hypergraph::from_edges([[0, 1], [1, 2], [0, 2], [2, 3], [3, 4], [4, 5], [3, 5]])?;
//! let found = Partitioner::new(2).partition(&triangles)?;
//! assert_eq!(found.score().km1(), 1.0);
//! assert_ne!(found.labels()[2], found.labels()[3]);
//! # Ok::<(), hypergraph_core::Error>(())
//! ```

mod balance;
mod bisection;
mod eviction;
mod fm;
mod frontier;
mod gains;
mod hierarchy;
mod initial;
mod multilevel;
mod objective;
mod packing;
mod parameters;
mod partitioner;
mod pin_counts;
mod queue;
mod refinement;
mod run;
mod sampling;
mod score;
mod search;
mod state;
mod weights;

pub use objective::Objective;
pub use partitioner::{Partitioner, Partitioning};
pub use score::Score;

/// The number of a part, from 0.
type Part = u32;

/// What hyperthin's crates share among themselves. It is not part of the API, and any release may
/// change it.
#[doc(hidden)]
pub mod internal {
    pub use crate::parameters::Parameters;
    pub use crate::partitioner::with_parameters;
    pub use crate::score::check_parts;
}
