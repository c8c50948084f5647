//! Two published spectral sparsifiers of directed hypergraphs, and their building blocks.
//!
//! - Oko, Sakaue and Tanigawa, *Nearly Tight Spectral Sparsification of Directed Hypergraphs*: a
//!   [`Coreset`] holds the heaviest hyperarcs on each vertex pair, [`Coreset::halve`] keeps it and
//!   half of the rest, and [`CoresetSampler`] repeats that step.
//! - Kapralov, Krauthgamer, Tardos and Yoshida, *Towards Tight Bounds for Spectral Sparsification
//!   of Hypergraphs*: [`overlaps`] peels the hyperarcs by the weight on their vertex pairs, and
//!   [`OverlapSampler`] samples each of the [`overlap_groups`] at one rate.
//!
//! A *pair* of a hyperarc is a vertex of its tail and a different vertex of its head. Both methods
//! pay off only when many hyperarcs share each pair. Costs are stated in `P`, the number of pairs
//! summed over the hyperarcs, which [`PairIndex`] limits.
//!
//! Invariants: undirected input is refused; hyperarcs that can have no energy are ignored; and a
//! draw depends on the hypergraph, the oversampling and the seed alone.
//!
//! ```
//! use directed_coreset::CoresetSampler;
//! use hypergraph_core::generate::{Family, Generator};
//! use hypergraph_core::{Seed, Silent};
//! use hypergraph_sampling::fit_size;
//!
//! let graph = Generator::new(Family::Directed).vertices(12).edges(5000).generate()?;
//! let kept = fit_size(&CoresetSampler::new(&graph, &Silent)?, 1000, Seed::default())?;
//! assert!((500..=1000).contains(&kept.len()));
//! # Ok::<(), hypergraph_core::Error>(())
//! ```

mod coreset;
mod coreset_sampler;
mod overlap;
mod overlap_sampler;

pub use coreset::Coreset;
pub use coreset_sampler::CoresetSampler;
pub use overlap::{OverlapGroup, overlap_groups, overlaps};
pub use overlap_sampler::OverlapSampler;

use hypergraph_core::{Hypergraph, Result, refuse_if};
use hypergraph_sampling::pairs::PairIndex;

/// The pairs of a hypergraph that must be directed.
fn directed_pairs(graph: &Hypergraph) -> Result<PairIndex> {
    let cause = "coresets and overlaps are defined for directed hypergraphs only";
    refuse_if!(!graph.is_directed(), "hypergraph kind", "undirected", cause);
    PairIndex::new(graph)
}
