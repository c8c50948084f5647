//! Weighted hypergraphs, and the vocabulary that the other hyperthin crates share.
//!
//! - [`Hypergraph`] holds undirected or directed hyperedges in flat arrays. Algorithms see each as
//!   an [`Edge`]: a tail, a head and a weight. An undirected hyperedge is its own tail and head.
//! - [`Selection`] is what every sparsifier returns: kept edges with new weights.
//! - [`CutFunction`] is anything that gives a value to a set of vertices.
//! - [`Epsilon`], [`Size`] and [`Seed`] are parameters that cannot be wrong once built.
//! - [`connectivity`] says which cuts are zero, and [`generate`] makes seeded test inputs.
//!
//! Invariants: the vertices of a tail or head are sorted, distinct and in range, and every weight
//! is finite and not negative. Deserialising checks them too.
//!
//! ```
//! use hypergraph_core::{Hypergraph, Selection};
//!
//! let mut graph = Hypergraph::undirected(4);
//! graph.add_edge(&[0, 1, 2], 1.0)?;
//! graph.add_edge(&[2, 3], 0.5)?;
//! let kept = graph.select(&Selection::new([(1, 2.0)])?)?;
//! assert_eq!(kept.edge(0).tail(), [2, 3]);
//! assert_eq!(kept.weights(), [2.0]);
//! # Ok::<(), hypergraph_core::Error>(())
//! ```

pub mod connectivity;
mod cut;
mod edge;
mod error;
mod features;
pub mod generate;
mod hypergraph;
mod incidence;
#[doc(hidden)]
pub mod internal;
mod merge;
mod observer;
mod parameters;
mod seed;
mod selection;

pub use cut::{CutFunction, CutTracker};
pub use edge::Edge;
pub use error::{Error, Result};
pub use features::Features;
pub use hypergraph::{Hypergraph, Kind, MAX_WEIGHT, Vertex};
pub use incidence::Incidence;
pub use observer::{Observer, Progress, Silent};
pub use parameters::{Epsilon, Evidence, Objective, Size};
pub use seed::Seed;
pub use selection::Selection;
