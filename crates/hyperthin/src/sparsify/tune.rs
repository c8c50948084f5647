//! Tunes a draw of the default method. Nothing else changes a sample once it is drawn.

use hypergraph_core::{Objective, Result, Seed, Selection, parameters};
use hypergraph_distortion::Distortion;
use hypergraph_distortion::certificate::ALL_CUTS_LIMIT;
use hypergraph_sampling::Stage;

use super::{AnyGauge, AnySampler, Run, final_search};
use crate::Method;

// Edges are exchanged only where the search's vectors say enough about those outside the
// sample. Past these limits, exchanges raised the error.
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
                && graph.vertex_count() <= EXCHANGE_LIMITS.vertices
                && EXCHANGE_LIMITS.edges_per_kept * sample.len() <= graph.edge_count();
            let chances =
                if exchanges { sampler.chances(&sample)? } else { vec![1.0; graph.edge_count()] };
            let search = search.seed(seed.derive(0)).require_range(self.aims_at_range);
            sample = gauge.refine(&sample, &chances, &search)?;
        }
        let (ends, margin) = self.predict(gauge, &sample, seed.derive(1))?;
        let factor = if self.runs(Stage::Centring) {
            centring_factor(ends, self.margins.upward)
        } else {
            1.0
        };
        let error = (1.0 - factor * ends[0]).max(factor * ends[1] - 1.0);
        Ok((scaled(&sample, factor)?, error * margin))
    }

    /// The least and the greatest ratio by a quick method, and how much larger an error to expect.
    fn predict(
        &self,
        gauge: &AnyGauge<'_>,
        sample: &Selection,
        seed: Seed,
    ) -> Result<([f64; 2], f64)> {
        let (graph, search) =
            (self.input.edges(), final_search(self.input, self.options).seed(seed));
        if let Some(gauge) = gauge.plain().filter(|_| self.aims_at_range)
            && let Some(ends) = gauge.estimate_range(&graph.select(sample)?, &search)?
        {
            return Ok((ends, 1.0));
        }
        let only_cuts = gauge.plain().is_none() || self.options.objective == Objective::Cut;
        let enumerates = only_cuts && graph.vertex_count() <= ALL_CUTS_LIMIT;
        let quick = search.effort(0).require_range(false).certify(enumerates);
        let found = gauge.measure(sample, &quick)?;
        Ok((ends(&found), found.upper_bound().map_or(self.margins.predicted, |_| 1.0)))
    }
}

/// The least and the greatest ratio found.
pub fn ends(found: &Distortion) -> [f64; 2] {
    [found.extremes().lowest().ratio(), found.extremes().highest().ratio()]
}

/// The best single factor on the weights.
///
/// The objective is `min_c max((1 + s)(c high - 1), 1 - c low)`, for the extreme ratios found and
/// the [shortfall](super::Margins::upward) `s`. The update is `c = (2 + s) / (low + (1 + s) high)`,
/// the best approximation by a constant in the sense of Chebyshev.
pub fn centring_factor([low, high]: [f64; 2], upward: f64) -> f64 {
    let is_lost = low == 0.0 || high.is_infinite();
    if is_lost { 1.0 } else { (2.0 + upward) / (low + high + upward * high) }
}

pub fn scaled(sample: &Selection, factor: f64) -> Result<Selection> {
    Selection::new(sample.iter().map(|(edge, weight)| (edge, weight * factor)))
}
