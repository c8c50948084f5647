//! Upper bounds on the error of small inputs, without randomness. Larger undirected inputs have a
//! [`RatioRange`](crate::RatioRange).
//!
//! | Certificate | Objective | Input |
//! |---|---|---|
//! | [`all_cuts`] | cut, exact | up to [`ALL_CUTS_LIMIT`] vertices |
//! | [`pair_bound`] | spectral, an upper bound | up to [`PAIR_BOUND_LIMIT`] vertices |
//! | [`graph_spectrum`] | spectral, exact | ordinary graphs of up to [`GRAPH_SPECTRUM_LIMIT`] vertices |
//!
//! Each compares any two hypergraphs on the same vertices, and holds up to the rounding that it
//! states. Vectors on which both energies are zero do not count. Equal edges count as one, whose
//! weight is their sum in double precision.

mod cuts;
mod pairs;
mod pencil;
mod small;
mod spectrum;
#[cfg(test)]
mod tests;

pub use cuts::{ALL_CUTS_LIMIT, all_cuts};
pub use pairs::{PAIR_BOUND_LIMIT, pair_bound};
pub(crate) use spectrum::proved_range;
pub use spectrum::{GRAPH_SPECTRUM_LIMIT, graph_spectrum};
