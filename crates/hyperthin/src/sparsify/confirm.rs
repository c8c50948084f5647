//! Confirms a sample by a longer search with a fresh seed, as a held-out test does a fitted model.
//!
//! A still longer search finds a little more, so a sample passes only if
//! `error (1 + margin) <= epsilon`, or if its upper bound meets epsilon. A run that must certify
//! takes the bound alone.

use hypergraph_core::{Error, Hypergraph, Objective, Result, Seed, Selection, parameters};
use hypergraph_distortion::certificate::{ALL_CUTS_LIMIT, is_ordinary_graph};
use hypergraph_distortion::{Distortion, Search};
use hypergraph_sampling::Stage;

use super::{Outcome, Run, centre};
use crate::Options;
use crate::sparsifiable::Input;

// Margins and shortfalls are fitted so that a search at effort 10 stays within epsilon.
parameters!(const CONFIRMATION: Confirmation {
    /// The least and the greatest margin. Fitted on the real sets.
    margin: (f64, f64) = (0.04, 0.15),
    /// What each doubling of the rank or the vertices adds to it. Fitted on the real sets.
    per_doubling: f64 = 0.015,
    /// The rank and the vertices from which doublings count. Fitted on the real sets.
    base: (f64, f64) = (3.0, 4000.0),
    /// The [upward shortfall](Margins::upward), over what the rank adds to the margin. Fitted on
    /// the real sets.
    upward: f64 = 1.6,
    /// Arcs whose weights span this ratio add this much to the margin. Fitted on the `awkward`
    /// benchmark.
    directed_span: (f64, f64) = (3e3, 0.04),
    /// Long tuning hides errors from a short search, and many legs give one more chances to miss. So
    /// a run above effort 1 searches at this effort, and needs only this part of the margin. Fitted
    /// on the real sets.
    patient: (usize, f64) = (3, 0.6),
    /// How much less a quick search finds, as a part of the margin. Fitted on the real sets.
    shortfall: f64 = 0.5,
    /// The [slack](hypergraph_sampling::Check::slack) for each pin, as draws of a large input are
    /// slow; and its least and greatest value. Fitted on the real sets.
    slack: (f64, f64, f64) = (2e-7, 0.03, 0.13),
    /// With splitting functions only annealing searches, and it gains more from a longer run.
    /// Fitted on the `submodular` benchmark.
    submodular: Margins = Margins { confirmed: 1.15, predicted: 1.27, slack: 0.04, upward: 0.0 },
    /// The effort of that final search. Fitted on the `submodular` benchmark.
    submodular_effort: usize = 4,
});

/// The factors on the errors of the final and the quick search, and the slack of the size search.
#[derive(Clone, Copy, Default)]
pub struct Margins {
    pub confirmed: f64,
    pub predicted: f64,
    pub slack: f64,
    /// The part by which the search falls short of the highest ratio's error, more than of the
    /// lowest's. With large edges the highest are narrow peaks, and there are very many.
    pub upward: f64,
}

impl Margins {
    pub fn of(input: Input<'_>, options: &Options<'_>) -> Self {
        let Some(graph) = input.plain() else { return CONFIRMATION.submodular };
        let of_rank = CONFIRMATION.per_doubling * rank_doublings(graph);
        let is_even = options.certify || options.objective == Objective::Cut;
        let upward =
            if is_even { 0.0 } else { (CONFIRMATION.upward * of_rank).min(CONFIRMATION.margin.1) };
        // Centring takes half of the upward shortfall into the error that is found.
        let whole =
            if options.without == Some(Stage::Margin) { 0.0 } else { margin(graph, of_rank) };
        let part = if options.effort > 1 { CONFIRMATION.patient.1 } else { 1.0 };
        let confirmed = 1.0 + part * (whole - upward / 2.0).max(0.0);
        let (per_pin, least, most) = CONFIRMATION.slack;
        let slack = (per_pin * graph.pin_count() as f64).clamp(least, most);
        Self { confirmed, predicted: confirmed + CONFIRMATION.shortfall * whole, slack, upward }
    }
}

/// How often the size of the edge at a random pin has doubled from the base.
pub fn rank_doublings(graph: &Hypergraph) -> f64 {
    let squares: f64 = graph.edges().map(|edge| (edge.pins().len() as f64).powi(2)).sum();
    (squares / graph.pin_count() as f64 / CONFIRMATION.base.0).log2().max(0.0)
}

/// Large edges and many vertices give the ratio more local maxima for a search to miss.
fn margin(graph: &Hypergraph, of_rank: f64) -> f64 {
    let Confirmation { margin: (least, most), base: (_, vertices), .. } = CONFIRMATION;
    let weights = || graph.weights().iter().copied();
    let span = weights().fold(0.0, f64::max) / weights().fold(f64::INFINITY, f64::min);
    let (wide, of_wide) = CONFIRMATION.directed_span;
    let of_arcs = if graph.is_directed() && span >= wide { of_wide } else { 0.0 };
    let doublings = (graph.vertex_count() as f64 / vertices).log2().max(0.0);
    (least + of_rank + of_arcs + CONFIRMATION.per_doubling * doublings).min(most)
}

/// The search whose result is reported, without its seed.
pub fn final_search<'a>(input: Input<'_>, options: &Options<'a>) -> Search<'a> {
    let effort = match input.plain() {
        Some(_) if options.effort > 1 => CONFIRMATION.patient.0,
        Some(_) => 1,
        None => CONFIRMATION.submodular_effort,
    };
    let search = Search::new().objective(options.objective).observer(options.observer);
    search.effort(effort).require_range(options.certify)
}

/// Whether the range was asked for, or is the spectral error itself, as on an ordinary graph.
pub fn aims_at_range(input: Input<'_>, options: &Options<'_>) -> bool {
    let is_graph = input.plain().is_some_and(is_ordinary_graph);
    options.certify || (is_graph && options.objective == Objective::Spectral)
}

/// Leaves a result certified only if its bound meets the epsilon, and refuses it otherwise if it
/// had to be.
pub fn hold_to_target(found: Distortion, options: &Options<'_>) -> Result<Distortion> {
    let Some(epsilon) = options.target.epsilon() else { return Ok(found) };
    if let Some(bound) = found.upper_bound().filter(|&bound| options.certify && bound > epsilon) {
        let cause = format!("the certified range allows an error of {bound:.4}");
        return Err(Error::invalid("epsilon", epsilon, cause));
    }
    Ok(found.held_to(epsilon))
}

impl Run<'_> {
    /// The centred draw, and what a quick search predicts that [`Run::confirm`] will say of it.
    pub fn predict(&self, sample: &Selection, seed: Seed) -> Result<(Selection, f64)> {
        let (graph, search) =
            (self.input.edges(), final_search(self.input, self.options).seed(seed));
        let Some(gauge) = self.gauge else { return Ok((sample.clone(), f64::INFINITY)) };
        if sample.len() == graph.edge_count() {
            return Ok((Selection::all(graph), 0.0));
        }
        if let Some(gauge) = gauge.plain().filter(|_| self.aims_at_range)
            && let Some(ends) = gauge.estimate_range(&graph.select(sample)?, &search)?
        {
            return self.centred(sample, ends);
        }
        let only_cuts = gauge.plain().is_none() || self.options.objective == Objective::Cut;
        let enumerates = only_cuts && graph.vertex_count() <= ALL_CUTS_LIMIT;
        let found =
            gauge.measure(sample, &search.effort(0).require_range(false).certify(enumerates))?;
        let (sample, error) = self.centred(sample, centre::ends(&found))?;
        Ok((sample, error * found.upper_bound().map_or(self.margins.predicted, |_| 1.0)))
    }

    /// Measures a sample, if that was asked for, and centres it on what was found.
    pub fn confirm(&self, sample: Selection, seed: Seed) -> Result<Outcome> {
        let Some(gauge) = self.gauge.filter(|_| self.options.verify) else {
            return Ok((sample, None));
        };
        let found = gauge.measure(&sample, &final_search(self.input, self.options).seed(seed))?;
        self.centre(sample, found).map(|(sample, found)| (sample, Some(found)))
    }

    /// The figure that must meet epsilon.
    pub fn held_against_epsilon(&self, found: &Distortion) -> f64 {
        let bound = found.upper_bound().unwrap_or(f64::INFINITY);
        if self.options.certify { bound } else { bound.min(found.error() * self.margins.confirmed) }
    }
}
