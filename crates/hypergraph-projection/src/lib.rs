//! Turns a hypergraph into an ordinary graph, without forming all pairs of its edges.
//!
//! The *clique graph* joins every two vertices that share an edge, by a [`Weighting`]. A [`Projector`]
//! gives a sparse graph whose Laplacian is certified to be near that of the clique graph, or the clique
//! graph itself. The [`Projection`] becomes a petgraph graph or a sprs matrix.
//!
//! Invariants: every vertex is kept, and only vertices that share an edge are joined. The range is
//! certified against the hypergraph itself. Results do not depend on the number of threads.
//!
//! ```
//! use hypergraph_core::Hypergraph;
//! use hypergraph_projection::Projector;
//!
//! let crowd = Hypergraph::from_edges([Vec::from_iter(0..500)])?;
//! let sparse = Projector::new().project(&crowd)?;
//! assert!(sparse.graph().edge_count() < 500 * 499 / 2 / 10 && sparse.range().error() <= 0.3);
//! # Ok::<(), hypergraph_core::Error>(())
//! ```

mod parameters;
mod pool;
mod projection;
mod projector;
mod thinning;
mod weighting;

pub use projection::Projection;
pub use projector::Projector;
pub use weighting::Weighting;
