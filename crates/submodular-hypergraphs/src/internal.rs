//! What hyperthin's crates share among themselves. It is not part of the API, and any release may
//! change it.

use hypergraph_core::internal::ActiveVertices;
use hypergraph_core::{Result, Seed};
use hypergraph_sampling::Scores;

pub use crate::objective::SplittingObjective;
use crate::{DefaultSampler, Gauge, SubmodularHypergraph};

#[doc(hidden)]
impl<'g> DefaultSampler<'g> {
    /// As [`new`](Self::new), with the clusters that a gauge has found in its original.
    pub fn from_gauge(gauge: &Gauge<'g>, seed: Seed) -> Result<Self> {
        Self::build(gauge.graph, gauge.surrogate.clone(), seed)
    }

    /// The scores in use.
    pub fn scores(&self) -> &Scores {
        &self.scores
    }
}

#[doc(hidden)]
impl SubmodularHypergraph {
    /// On the `active` vertices alone. They keep their order, so each function stays as it is.
    #[must_use]
    pub fn compacted(mut self, active: &ActiveVertices) -> Self {
        active.compact(&mut self.support);
        self
    }
}
