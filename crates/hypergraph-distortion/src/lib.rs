//! How far a sparsifier H is from its original G: the largest `|Q_H(x) / Q_G(x) - 1|`.
//!
//! - [`measure`] searches for the worst vector and returns it as a [`Witness`]. Where a
//!   [`RatioRange`] or a [`certificate`] can be had, it adds that upper bound.
//! - [`Gauge`] prepares one original for many sparsifiers.
//! - [`anneal_cuts`] is the cut search on its own, for any two
//!   [`CutFunction`](hypergraph_core::CutFunction)s.
//!
//! Invariants: every error reported is that of a returned vector, evaluated afresh in double
//! precision, so it is a lower bound on the true error. Results depend on the seed and not on the
//! number of threads. The sparsifier need not be a part of the original.
//!
//! ```
//! use hypergraph_core::{Hypergraph, Selection};
//! use hypergraph_distortion::{Search, measure};
//!
//! let triangle = Hypergraph::from_edges([[0, 1], [1, 2], [0, 2]])?;
//! let path = triangle.select(&Selection::new([(0, 1.5), (1, 1.5)])?)?;
//! let distortion = measure(&triangle, &path, &Search::new())?;
//! assert!((distortion.error() - 0.5).abs() < 1e-9);
//! # Ok::<(), hypergraph_core::Error>(())
//! ```

mod adversary;
mod bounds;
pub mod certificate;
mod contraction;
mod cuts;
mod distortion;
mod gauge;
#[doc(hidden)]
pub mod internal;
mod linear;
mod measure;
mod objectives;
mod options;
mod parameters;
mod probes;
mod range;
mod ratio_range;
mod released;
mod scales;
mod search;
mod sparse;
mod spectral;
mod task;
mod view;
mod witness;

pub use cuts::anneal_cuts;
pub use distortion::Distortion;
pub use gauge::Gauge;
pub use linear::LinearRanges;
pub use measure::measure;
pub use options::Search;
pub use ratio_range::{RANGE_LIMIT, RatioRange};
pub use witness::{Extremes, Witness};
