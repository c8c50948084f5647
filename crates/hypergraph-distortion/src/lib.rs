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

mod bounds;
pub mod certificate;
mod contraction;
mod cuts;
mod distortion;
mod gauge;
mod probes;
mod range;
mod scales;
mod search;
mod sparse;
mod spectral;
mod stand_ins;
mod tuning;
mod witness;

pub use cuts::anneal_cuts;
pub use distortion::Distortion;
pub use gauge::Gauge;
pub use probes::{probe_sets, probe_vectors};
pub use range::{RANGE_LIMIT, RatioRange, equal_spoke_factors};
pub use search::{Search, measure};
pub use witness::{Extremes, Witness};
#[doc(hidden)]
pub use {
    contraction::{Contraction, joins},
    stand_ins::StandIns,
    tuning::{Checkpoint, Tuner},
};
