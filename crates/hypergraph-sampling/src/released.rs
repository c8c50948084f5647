//! Methods that a release had in its docs, and that therefore keep working. They are hidden, as no run
//! needs them any more.

use std::borrow::Cow;

use hypergraph_core::{Result, Selection};
use hypergraph_distortion::Gauge;

use crate::Balanced;

#[doc(hidden)]
impl<'g> Balanced<'g> {
    /// As [`new`](Self::new), with the clusters that a gauge has found in its original.
    pub fn from_gauge(gauge: &'g Gauge<'g>) -> Self {
        Self::by_default(gauge.original(), Cow::Borrowed(gauge.clusters()))
    }

    /// The probabilities of the edges in a draw of the size of `sample`. Enough of
    /// them are 1 to keep every positive cut positive.
    ///
    /// # Errors
    /// If `sample` names an edge that the hypergraph does not have.
    pub fn chances(&self, sample: &Selection) -> Result<Vec<f64>> {
        let oversampling = self.scores.oversampling_for(sample.len());
        let mut chances: Vec<f64> = self.scores.probabilities(oversampling).collect();
        // An edge out of range is refused by the backbone.
        let is_certain = |(position, &index): (usize, &usize)| {
            (position, f64::from(chances.get(index).is_some_and(|&chance| chance >= 1.0)))
        };
        let certain = Selection::new(sample.indices().iter().enumerate().map(is_certain))?;
        for index in self.backbone_from(sample, certain)? {
            chances[index] = 1.0;
        }
        Ok(chances)
    }
}
