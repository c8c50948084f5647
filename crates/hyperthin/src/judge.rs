//! Tunes and measures the draws of a sampler.

use hypergraph_core::{Hypergraph, Result, Seed, Selection};
use hypergraph_distortion::certificate::ALL_CUTS_LIMIT;
use hypergraph_distortion::{Distortion, Gauge, Search};
use hypergraph_sampling::{Balanced, Check};

use crate::Options;

/// How far below epsilon a measured error must stay, because a longer search finds a little more.
/// Large edges and many vertices give the ratio more peaks, so each doubling widens the margin.
const MARGIN: f64 = 0.04;
const MARGIN_PER_DOUBLING: f64 = 0.015;
const WIDEST_MARGIN: f64 = 0.15;
/// Arcs that differ this much in weight leave narrow ridges, on which the search is weakest.
const RIDGED_SPAN: f64 = 3e3;
/// A glance falls short of the final search by about this part of the margin.
const GLANCE_SHORTFALL: f64 = 0.5;

const MOST_TRADING_VERTICES: usize = 4000;

/// The larger the input, the dearer a draw, and the sooner one that passes is good enough.
const SLACK_PER_PIN: f64 = 2e-7;
const LEAST_SLACK: f64 = 0.03;
const MOST_SLACK: f64 = 0.13;

/// The search whose result is reported.
pub fn final_search<'a>(options: &Options<'a>, seed: Seed) -> Search<'a> {
    Search::new().objective(options.objective).observer(options.observer).seed(seed)
}

/// Scales the weights so that the error found is the same in both directions, and returns it.
pub fn centre(sample: &mut Selection, found: &Distortion) -> Result<f64> {
    let (low, high) = (found.extremes().lowest().ratio(), found.extremes().highest().ratio());
    if low == 0.0 || high.is_infinite() {
        return Ok(found.error());
    }
    let factor = 2.0 / (low + high);
    *sample = Selection::new(sample.iter().map(|(edge, weight)| (edge, weight * factor)))?;
    Ok(high * factor - 1.0)
}

fn margin(graph: &Hypergraph) -> f64 {
    let weights = || graph.weights().iter().copied();
    let span = weights().fold(0.0, f64::max) / weights().fold(f64::INFINITY, f64::min);
    if graph.is_directed() && span >= RIDGED_SPAN {
        return WIDEST_MARGIN;
    }
    let squares: f64 = graph.edges().map(|edge| (edge.pins().len() as f64).powi(2)).sum();
    let doublings = (squares / graph.pin_count() as f64 / 3.0).log2().max(0.0);
    let doublings = doublings + (graph.vertex_count() as f64 / 4000.0).log2().max(0.0);
    (MARGIN + MARGIN_PER_DOUBLING * doublings).min(WIDEST_MARGIN)
}

pub struct Judge<'a> {
    gauge: &'a Gauge<'a>,
    /// The default method's sampler, whose draws are tuned.
    balanced: Option<&'a Balanced<'a>>,
    options: &'a Options<'a>,
    margin: f64,
}

impl<'a> Judge<'a> {
    pub fn new(
        gauge: &'a Gauge<'a>,
        balanced: Option<&'a Balanced<'a>>,
        options: &'a Options<'a>,
    ) -> Self {
        Self { gauge, balanced, options, margin: margin(gauge.original()) }
    }

    fn select(&self, sample: &Selection) -> Result<Hypergraph> {
        self.gauge.original().select(sample)
    }

    /// The final search. It finds more than a glance did, so the weights are centred again.
    pub fn measure(&self, sample: &mut Selection, seed: Seed) -> Result<Distortion> {
        let found = self.gauge.measure(&self.select(sample)?, &final_search(self.options, seed))?;
        if self.balanced.is_none() || found.upper_bound().is_some() {
            return Ok(found);
        }
        centre(sample, &found)?;
        found.reevaluated(self.gauge.original(), &self.select(sample)?)
    }
}

impl Check for Judge<'_> {
    type Report = Option<Distortion>;

    /// Improves the default method's weights, and predicts what `confirm` will say.
    fn estimate(&mut self, sample: &mut Selection, seed: Seed) -> Result<f64> {
        let graph = self.gauge.original();
        let tunes = self.balanced.is_some();
        if sample.len() == graph.edge_count() {
            *sample = Selection::all(graph);
            return Ok(0.0);
        }
        if let Some(balanced) = self.balanced {
            // Trades rest on what the vectors show. They show too little of a directed input, of
            // many vertices, or of a sample that is already much of the whole: there errors grew.
            let is_blind = graph.is_directed()
                || graph.vertex_count() > MOST_TRADING_VERTICES
                || 3 * sample.len() > graph.edge_count();
            let chances =
                if is_blind { vec![1.0; graph.edge_count()] } else { balanced.chances(sample)? };
            *sample =
                self.gauge.refine(sample, &chances, &final_search(self.options, seed.derive(0)))?;
        }
        let is_tiny = graph.vertex_count() <= ALL_CUTS_LIMIT;
        let glance = final_search(self.options, seed.derive(1)).effort(0).certify(is_tiny);
        let mut found = self.gauge.measure(&self.select(sample)?, &glance)?;
        let error = if tunes { centre(sample, &found)? } else { found.error() };
        if tunes && found.upper_bound().is_some() {
            found = self.gauge.measure(&self.select(sample)?, &glance)?;
        }
        Ok(found.upper_bound().unwrap_or(error * (1.0 + self.margin * (1.0 + GLANCE_SHORTFALL))))
    }

    fn slack(&self) -> f64 {
        (SLACK_PER_PIN * self.gauge.original().pin_count() as f64).clamp(LEAST_SLACK, MOST_SLACK)
    }

    fn confirm(&mut self, sample: &mut Selection, seed: Seed) -> Result<(f64, Self::Report)> {
        if !self.options.verify {
            return Ok((0.0, None));
        }
        let found = self.measure(sample, seed)?;
        Ok((found.upper_bound().unwrap_or(found.error() * (1.0 + self.margin)), Some(found)))
    }
}
