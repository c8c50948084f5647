//! Directed hypergraphs that resist sparsification.
//!
//! - [`one_way_bipartite`] needs all of its `n^2` arcs, at any error below 1.
//! - [`Unsparsifiable`] needs all of its `n^2 / (8 epsilon)` hyperarcs.
//! - [`HiddenTails`] hides `n` bits in each of those, which every reweighted sparsifier keeps.
//! - [`HalvedArcs`] keeps a random half of them, which any sketch of the cuts must remember.
//!
//! Here `n` is `side`, the number of vertices in each part. The sources are `0..side` and the
//! sinks are `side..2 * side`.

mod halved_arcs;
mod hidden_tails;
mod layout;
mod unsparsifiable;

pub use halved_arcs::HalvedArcs;
pub use hidden_tails::HiddenTails;
pub use unsparsifiable::Unsparsifiable;

use hypergraph_core::generate::{Family, Generator};
use hypergraph_core::{Hypergraph, Result, refuse_if};

/// The most hyperarcs in an [`Unsparsifiable`], and the most candidates in a [`HalvedArcs`].
pub const ARC_LIMIT: usize = 10_000_000;

/// One arc of weight 1 from each of `side` sources to each of `side` sinks, in O(side^2) time.
///
/// A source together with all sinks but one cuts a single arc, so none can be spared.
///
/// ```
/// assert_eq!(lower_bounds::directed::one_way_bipartite(5)?.edge_count(), 25);
/// # Ok::<(), hypergraph_core::Error>(())
/// ```
///
/// # Errors
/// If `side` is 0, or the graph is past the limits of [`Generator`].
pub fn one_way_bipartite(side: usize) -> Result<Hypergraph> {
    refuse_if!(side == 0, "side", side, "the nearest valid side is 1");
    Generator::new(Family::Bipartite).vertices(side.saturating_mul(2)).generate()
}
