//! Samplers that keep a reweighted subset of a hypergraph's edges, and the search for their size.
//!
//! - A [`Sampler`] has one parameter, its oversampling. [`Balanced`] is the default one: it scores
//!   by degree and cluster, samples systematically, repairs connectivity and calibrates weights.
//!   [`Independent`] tosses a coin for each edge, and is the baseline.
//! - [`PairDegree`] is the sampler of Soma and Yoshida, and [`halving`] the loop of Oko, Sakaue
//!   and Tanigawa. A [`Published`] sampler also runs with its paper's constants.
//! - [`fit_size`] finds the oversampling for a number of edges, and [`fit_error`] that for an error
//!   under a [`Check`].
//! - [`Scores`], [`Rounding`] and [`Calibration`] are the steps, for samplers of your own.
//!
//! Invariant: a draw depends on the hypergraph, the oversampling and the seed alone.
//!
//! ```
//! use hypergraph_core::Seed;
//! use hypergraph_core::generate::{Family, Generator};
//! use hypergraph_sampling::{Balanced, fit_size};
//!
//! let graph = Generator::new(Family::Uniform).vertices(50).edges(5000).generate()?;
//! let sampler = Balanced::new(&graph, Seed::default());
//! assert!(fit_size(&sampler, 500, Seed::default())?.len() <= 500);
//! # Ok::<(), hypergraph_core::Error>(())
//! ```

mod balanced;
mod calibration;
mod fit;
pub mod halving;
mod independent;
#[doc(hidden)]
pub mod internal;
mod pair_degree;
#[doc(hidden)]
pub mod pairs;
mod parameters;
mod published;
mod released;
mod rounding;
mod sampler;
mod scores;

pub use balanced::Balanced;
pub use calibration::Calibration;
pub use fit::{Check, fit_error, fit_size};
pub use independent::Independent;
pub use pair_degree::PairDegree;
pub use published::{PaperDraw, Proof, Published};
pub use rounding::Rounding;
pub use sampler::Sampler;
pub use scores::Scores;
