//! Keeps a small reweighted subset of a hypergraph's edges with nearly the same cuts and Laplacian
//! energy, and says how near.
//!
//! [`sparsify`] is the entry point, [`Options`] say what it should do, and [`verify`] measures any
//! sparsifier. [`io`] reads and writes files. Input with few edges for each vertex shrinks by
//! [`coarsening`] instead. The other modules are the crates underneath, each of
//! which is useful on its own.
//!
//! Invariants: every vertex is kept; the same input, options and seed give the same result on one
//! machine at any number of threads; and each error comes with its [`Evidence`].
//!
//! ```
//! use hyperthin::{Options, generate::{Family, Generator}, sparsify};
//!
//! let graph = Generator::new(Family::Planted).vertices(100).edges(10_000).generate()?;
//! let result = sparsify(&graph, &Options::epsilon(0.3)?)?;
//! let small = graph.select(result.selection())?;
//! assert!(small.edge_count() < 2_500 && result.error().is_some_and(|error| error <= 0.3));
//! # Ok::<(), hyperthin::Error>(())
//! ```
//!
//! The features `expander`, `spanners`, `submodular` and `lower-bounds` each add the module of that
//! name, with its [`Method`]s, `partitioning` adds the module that splits a hypergraph into balanced
//! parts, `projection` the one that turns it into a sparse ordinary graph, and `parquet` adds Parquet to [`io`]. All are on by default.

#[doc(hidden)]
pub mod internal;
mod method;
mod obstacle;
mod options;
mod rounded;
mod sparsifiable;
mod sparsifier;
mod sparsify;
pub mod stream;

pub use hypergraph_core::{
    CutFunction, CutTracker, Edge, Epsilon, Error, Evidence, Features, Hypergraph, Kind, Objective,
    Observer, Progress, Result, Seed, Selection, Silent, Size, Vertex, connectivity, generate,
};
pub use hypergraph_distortion::{
    self as distortion, Distortion, Extremes, LinearRanges, RatioRange, Search, Witness,
};
pub use hypergraph_tuning::{Forecast, Trial};
#[cfg(feature = "spanners")]
pub use spanners;
pub use {hypergraph_io as io, hypergraph_sampling as sampling, laplacian};

pub use directed_coreset as coreset;
#[cfg(feature = "expander")]
pub use expander_decomposition as expander;
pub use hypergraph_coarsening as coarsening;
pub use hypergraph_learning as learning;
#[cfg(feature = "partitioning")]
pub use hypergraph_partitioning as partitioning;
#[cfg(feature = "projection")]
pub use hypergraph_projection as projection;
#[cfg(feature = "lower-bounds")]
pub use lower_bounds;
pub use method::{Constants, Method};
pub use obstacle::Obstacle;
pub use options::{Options, Target};
pub use rounded::Rounded;
pub use sparsifiable::Sparsifiable;
pub use sparsifier::Sparsifier;
pub use sparsify::{forecast, sparsify, verify};
#[cfg(feature = "submodular")]
pub use submodular_hypergraphs as submodular;
