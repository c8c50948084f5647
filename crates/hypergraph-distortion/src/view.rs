//! The original at one scale of weight, and the samples that stand in for it there, so that the cost of
//! a step follows the sparsifier.
//!
//! Each step of an ascent takes its gradient from the next of a few independent samples, each
//! several times the size of the sparsifier. Their errors average out over the steps, as in
//! stochastic gradient ascent (Robbins and Monro, "A Stochastic Approximation Method").
//!
//! A stand-in may share the sampler's blind spots, so it only steers. The exact checks and the
//! eigenvectors use the original, each ascent of a search ends on it, and every error that is
//! reported is evaluated on it.

use hypergraph_core::{Hypergraph, Result, Selection};
use laplacian::batch::PackedEdges;

use crate::gauge::Gauge;
use crate::parameters::SearchParameters;
use crate::scales::Scale;

#[derive(Clone, Copy)]
pub struct View<'a> {
    pub whole: &'a Gauge<'a>,
    /// Absent for the whole.
    pub scale: Option<&'a Scale>,
    /// The original at this scale.
    pub gauge: &'a Gauge<'a>,
}

impl<'a> View<'a> {
    pub fn new(whole: &'a Gauge<'a>, scale: Option<&'a Scale>) -> Self {
        Self { whole, scale, gauge: scale.map_or(whole, Scale::gauge) }
    }

    /// The cost of a pass over this many pins and all vertices, in pins.
    pub fn work(self, pins: usize, parameters: &SearchParameters) -> usize {
        pins + parameters.vertex_work * self.gauge.profile.vertices
    }

    /// How many passes over the original take as long as one over the least large original.
    pub fn smallness(self, parameters: &SearchParameters) -> f64 {
        parameters.large / self.work(self.gauge.profile.pins, parameters) as f64
    }

    /// The rounds of ascents in a search at effort 1.
    pub fn rounds(self, parameters: &SearchParameters) -> f64 {
        (parameters.rounds * self.smallness(parameters).max(1.0)).min(parameters.most_rounds)
    }

    /// A sample as seen at this scale, and those of its edges that this begins with.
    pub fn see(self, sample: &Selection) -> Result<(Hypergraph, Selection)> {
        let original = self.whole.graph;
        let Some(scale) = self.scale else { return Ok((original.select(sample)?, sample.clone())) };
        let held = Selection::new(sample.iter().filter(|&(e, _)| scale.holds(original.edge(e))))?;
        Ok((scale.contract(&original.select(&held)?)?, held))
    }

    /// Each stand-in, for the batch kernels.
    pub fn packed(self, stand_ins: &[Selection]) -> Result<Vec<PackedEdges>> {
        let pack = |sample| Ok(PackedEdges::new(&self.see(sample)?.0, self.gauge.scale));
        stand_ins.iter().map(pack).collect()
    }

    /// The mean of the stand-ins, if it has under half of the original's pins.
    pub fn mean(self, stand_ins: &[Selection]) -> Result<Option<Hypergraph>> {
        let all = || stand_ins.iter().flat_map(Selection::iter);
        let pins: usize = all().map(|(edge, _)| self.whole.graph.edge(edge).pins().len()).sum();
        if !(1..self.whole.profile.pins / 2).contains(&pins) {
            return Ok(None);
        }
        let mean = all().map(|(edge, weight)| (edge, weight / stand_ins.len() as f64));
        Ok(Some(self.see(&Selection::new(mean)?)?.0))
    }
}
