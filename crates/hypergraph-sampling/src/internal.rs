//! What hyperthin's crates share among themselves. It is not part of the API, and any release may
//! change it.

use std::borrow::Cow;

use hypergraph_core::{Hypergraph, Result, Selection};
use hypergraph_distortion::internal::{Domain, equal_spoke_factors};
use laplacian::clusters::ClusterTree;
use laplacian::internal::StructureParameters;

pub use crate::parameters::SamplingParameters;
use crate::parameters::Scoring;
use crate::rounding::repair;
use crate::{Balanced, Scores};

#[doc(hidden)]
impl<'g> Balanced<'g> {
    /// As [`new`](Self::new), with the clusters of `graph` and other parameters.
    pub fn prepare(
        graph: &'g Hypergraph,
        clusters: &'g ClusterTree,
        own: &SamplingParameters,
        structure: &StructureParameters,
    ) -> Self {
        Self::with_parameters(graph, Cow::Borrowed(clusters), Scoring { own, structure })
    }

    /// Favours the edges that loosen the certified range most when they are dropped: those whose
    /// quadratic forms lie far apart. The variance that an edge adds goes as the square of their ratio.
    #[must_use]
    pub fn for_range(mut self, domain: Domain) -> Self {
        for (score, edge) in self.scores.0.iter_mut().zip(self.graph.edges()) {
            let [below, above] = equal_spoke_factors(edge.pins().len(), domain);
            *score *= (above / below).powi(2);
        }
        self
    }

    /// The clusters whose cuts a draw keeps.
    pub fn clusters(&self) -> &ClusterTree {
        &self.tree
    }

    /// The size of the least draw, which only keeps every positive cut positive.
    pub fn least_size(&self) -> Result<usize> {
        Ok(repair::connect(self.graph, &self.scores, None, Selection::default())?.len())
    }

    /// A few edges of `sample` that connect all that it does.
    ///
    /// # Errors
    /// If `sample` names an edge that the hypergraph does not have.
    pub fn backbone(&self, sample: &Selection) -> Result<Vec<usize>> {
        self.backbone_from(sample, Selection::default())
    }

    /// A backbone that includes the edges at these `positions` in `sample`.
    pub(crate) fn backbone_from(
        &self,
        sample: &Selection,
        positions: Selection,
    ) -> Result<Vec<usize>> {
        let sparse = self.graph.select(sample)?;
        let scores = Scores(sample.indices().iter().map(|&index| self.scores.0[index]).collect());
        let backbone = self.rounding().connect(&sparse, &scores, positions)?;
        Ok(backbone.indices().iter().map(|&position| sample.indices()[position]).collect())
    }
}
