//! What hyperthin's crates share among themselves. It is not part of the API, and any release may
//! change it.

use hypergraph_core::internal::{ActiveVertices, Unit};
use hypergraph_core::{Hypergraph, Result, Seed};
use hypergraph_sampling::Scores;

pub use crate::objective::SplittingObjective;
use crate::{DefaultSampler, Gauge, SubmodularHypergraph};

#[doc(hidden)]
impl<'g> DefaultSampler<'g> {
    /// As [`new`](Self::new), with the clusters that a gauge has found in its original.
    pub fn from_gauge(gauge: &Gauge<'g>, seed: Seed) -> Result<Self> {
        Self::build(gauge.graph, gauge.surrogate.clone(), seed)
    }

    /// With [`Scores::for_unit`].
    #[must_use]
    pub fn for_unit(mut self, graph: &Hypergraph, unit: Unit) -> Self {
        self.scores = self.scores.for_unit(graph, unit);
        self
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
