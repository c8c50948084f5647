//! Confirms a sample by a longer search with a fresh seed, as a held-out test does a fitted model.
//!
//! A still longer search finds a little more, so without an upper bound a sample passes only if
//! `error (1 + margin) <= epsilon`.

use hypergraph_core::{Hypergraph, Result, Seed, Selection, parameters};
use hypergraph_distortion::{Distortion, Search};
use hypergraph_sampling::Stage;

use super::{Run, tune};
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
    /// Arcs whose weights span this ratio get the greatest margin. Fitted on generated weights.
    directed_span: f64 = 3e3,
    /// How much less a quick search finds, as a part of the margin. Fitted on the real sets.
    shortfall: f64 = 0.5,
    /// The [slack](hypergraph_sampling::Check::slack) for each pin, as draws of a large input are
    /// slow; and its least and greatest value. Fitted on the real sets.
    slack: (f64, f64, f64) = (2e-7, 0.03, 0.13),
    /// With splitting functions only annealing searches, and it gains more from a longer run.
    /// Fitted on the `submodular` benchmark.
    submodular: Margins = Margins { confirmed: 1.15, predicted: 1.27, slack: 0.04 },
    /// The effort of that final search. Fitted on the `submodular` benchmark.
    submodular_effort: usize = 4,
});

/// The factors on the errors of the final and the quick search, and the slack of the size search.
#[derive(Clone, Copy, Default)]
pub struct Margins {
    pub confirmed: f64,
    pub predicted: f64,
    pub slack: f64,
}

impl Margins {
    pub fn of(input: Input<'_>, options: &Options<'_>) -> Self {
        let Input::Plain(graph) = input else { return CONFIRMATION.submodular };
        let margin = if options.without == Some(Stage::Margin) { 0.0 } else { margin(graph) };
        let (per_pin, least, most) = CONFIRMATION.slack;
        let predicted = 1.0 + margin * (1.0 + CONFIRMATION.shortfall);
        let slack = (per_pin * graph.pin_count() as f64).clamp(least, most);
        Self { confirmed: 1.0 + margin, predicted, slack }
    }
}

/// Large edges and many vertices give the ratio more local maxima for a search to miss.
fn margin(graph: &Hypergraph) -> f64 {
    let Confirmation { margin: (least, most), base: (rank, vertices), .. } = CONFIRMATION;
    let weights = || graph.weights().iter().copied();
    let span = weights().fold(0.0, f64::max) / weights().fold(f64::INFINITY, f64::min);
    if graph.is_directed() && span >= CONFIRMATION.directed_span {
        return most;
    }
    let squares: f64 = graph.edges().map(|edge| (edge.pins().len() as f64).powi(2)).sum();
    let doublings = (squares / graph.pin_count() as f64 / rank).log2().max(0.0);
    let doublings = doublings + (graph.vertex_count() as f64 / vertices).log2().max(0.0);
    (least + CONFIRMATION.per_doubling * doublings).min(most)
}

/// The search whose result is reported, without its seed.
pub fn final_search<'a>(input: Input<'_>, options: &Options<'a>) -> Search<'a> {
    let is_plain = matches!(input, Input::Plain(_));
    let effort = if is_plain { 1 } else { CONFIRMATION.submodular_effort };
    Search::new().objective(options.objective).observer(options.observer).effort(effort)
}

impl Run<'_> {
    /// Measures a sample, if that was asked for. This search finds more than the quick one did, so
    /// a tuned sample is centred once more. Scaling moves no witness, so they are used again.
    pub fn confirm(
        &self,
        sample: Selection,
        seed: Seed,
    ) -> Result<(Selection, Option<Distortion>)> {
        let Some(gauge) = self.gauge.filter(|_| self.options.verify) else {
            return Ok((sample, None));
        };
        let found = gauge.measure(&sample, &final_search(self.input, self.options).seed(seed))?;
        if !self.runs(Stage::Centring) || found.upper_bound().is_some() {
            return Ok((sample, Some(found)));
        }
        let (sample, _) = tune::centred(sample, &found)?;
        let found = self.input.reevaluate(&sample, found)?;
        Ok((sample, Some(found)))
    }
}
