//! Tunes a draw of the default method. Nothing else changes a sample once it is drawn.

use hypergraph_core::{Result, Seed, Selection, parameters};
use hypergraph_distortion::Distortion;
use hypergraph_distortion::certificate::ALL_CUTS_LIMIT;
use hypergraph_sampling::Stage;

use super::{AnySampler, Run, final_search};
use crate::Method;

// Edges are exchanged only where the search's vectors say enough about those outside the
// sample. On directed input, and past these limits, exchanges raised the error.
parameters!(const EXCHANGE_LIMITS: ExchangeLimits {
    /// The most vertices. Fitted on retail.
    vertices: usize = 4000,
    /// The sample holds at most one edge in this many. Fitted on retail.
    edges_per_kept: usize = 3,
});

impl Run<'_> {
    /// Whether this is the default method, and has this stage.
    pub fn runs(&self, stage: Stage) -> bool {
        self.options.method == Method::Auto && self.options.without != Some(stage)
    }

    /// The tuned sample, and what a quick search predicts that [`Run::confirm`] will say of it. The
    /// draws of other methods stay as they are. Without a gauge nothing is done or predicted.
    pub fn tune(&self, mut sample: Selection, seed: Seed) -> Result<(Selection, f64)> {
        let (graph, search) = (self.input.edges(), final_search(self.input, self.options));
        let Some(gauge) = self.gauge else { return Ok((sample, f64::INFINITY)) };
        if sample.len() == graph.edge_count() {
            return Ok((Selection::all(graph), 0.0));
        }
        if let (Some(gauge), AnySampler::Balanced(sampler)) = (gauge.plain(), self.sampler)
            && self.runs(Stage::Reweighting)
        {
            let exchanges = self.runs(Stage::Exchange)
                && !graph.is_directed()
                && graph.vertex_count() <= EXCHANGE_LIMITS.vertices
                && EXCHANGE_LIMITS.edges_per_kept * sample.len() <= graph.edge_count();
            let chances =
                if exchanges { sampler.chances(&sample)? } else { vec![1.0; graph.edge_count()] };
            sample = gauge.refine(&sample, &chances, &search.seed(seed.derive(0)))?;
        }
        let is_tiny = graph.vertex_count() <= ALL_CUTS_LIMIT;
        let quick = search.seed(seed.derive(1)).effort(0).certify(is_tiny);
        let found = gauge.measure(&sample, &quick)?;
        let (mut error, mut bound) = (found.error(), found.upper_bound());
        if self.runs(Stage::Centring) {
            (sample, error) = centred(sample, &found)?;
            if bound.is_some() {
                bound = gauge.measure(&sample, &quick)?.upper_bound();
            }
        }
        Ok((sample, bound.unwrap_or(error * self.margins.predicted)))
    }
}

/// The sample with its weights times the best single factor, and the error that is then left.
///
/// The objective is `min_c max(c high - 1, 1 - c low)`, for the extreme ratios found. The update is
/// `c = 2 / (low + high)`, the best approximation by a constant in the sense of Chebyshev.
pub fn centred(sample: Selection, found: &Distortion) -> Result<(Selection, f64)> {
    let (low, high) = (found.extremes().lowest().ratio(), found.extremes().highest().ratio());
    if low == 0.0 || high.is_infinite() {
        return Ok((sample, found.error()));
    }
    let factor = 2.0 / (low + high);
    let scaled = Selection::new(sample.iter().map(|(edge, weight)| (edge, weight * factor)))?;
    Ok((scaled, high * factor - 1.0))
}
