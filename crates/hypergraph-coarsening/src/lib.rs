//! Shrinks a hypergraph by merging vertices, and carries answers between the two.
//!
//! - [`Coarsener`] chooses the clusters, and gives one [`Contraction`] or a hierarchy of them.
//! - A [`Contraction`] has the coarse hypergraph, the map of vertices and the summed vertex weights.
//!   It lifts and restricts labels, vectors and rows of features, and says what was lost.
//!
//! Invariants: any cut, energy or partition of a coarse hypergraph has the value of its lift. Nothing
//! is claimed for those that split a cluster. Time and memory are about linear in the pins, however
//! large an edge is, and results do not depend on the number of threads.
//!
//! ```
//! use hypergraph_coarsening::Coarsener;
//! use hypergraph_core::{CutFunction, Hypergraph};
//!
//! let triangles = Hypergraph::from_edges([[0, 1], [1, 2], [0, 2], [2, 3], [3, 4], [4, 5], [3, 5]])?;
//! let coarse = Coarsener::new(2).coarsen(&triangles)?;
//! assert_eq!(coarse.map(), [0, 0, 0, 1, 1, 1]);
//! let side = [true, false];
//! assert_eq!(coarse.graph().cut(&side)?, triangles.cut(&coarse.lift(&side)?)?);
//! # Ok::<(), hypergraph_core::Error>(())
//! ```

mod bins;
mod coarsener;
mod communities;
mod contraction;
mod edges;
mod goal;
mod guides;
mod level;
mod loss;
mod mass;
mod merging;
mod multilevel;
mod packing;
mod parameters;
mod refinement;
mod smoothing;
mod twins;

pub use coarsener::Coarsener;
pub use contraction::{Contraction, Pooling};
pub use loss::Eigenvalues;

/// What hyperthin's crates share among themselves. It is not part of the API, and any release may
/// change it.
#[doc(hidden)]
pub mod internal {
    pub use crate::contraction::majorities;
    pub use crate::edges::renamed;
    pub use crate::goal::{Goal, round_numbers_from};
    pub use crate::guides::Guides;
    pub use crate::level::{Level, for_each_of};
    pub use crate::mass::Mass;
    pub use crate::merging::merge;
}
