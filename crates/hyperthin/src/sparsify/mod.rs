//! The driver of every run, on plain and on submodular input: prepare, draw, tune, confirm.

mod confirm;
mod prepare;
mod tune;

use hypergraph_core::{Result, Seed, Selection};
use hypergraph_distortion::{Distortion, Search};
use hypergraph_sampling::{Check, fit_error, fit_size};
use spanners::FaultCheck;

use crate::sparsifiable::Input;
use crate::{Constants, Method, Obstacle, Options, Sparsifiable, Sparsifier, Target};
use confirm::Margins;
pub use confirm::final_search;
use prepare::{AnyGauge, AnySampler};

/// Keeps a small reweighted subset of the edges, to meet an error or a size.
///
/// Equal edges are merged into their first copy, and those that can have no energy are dropped.
/// A submodular hypergraph has only cuts, so its objective is always those.
///
/// Time is a few thousand passes over the pins for an epsilon, about a thousand for a size, and
/// about ten for a size without verification. Memory is linear in the pins.
///
/// # Errors
/// If the options do not fit each other or the kind of hypergraph, or a range that they ask for
/// cannot be had,
/// [`Error::SizeTooSmall`](crate::Error::SizeTooSmall) if the method cannot reach the size, and
/// [`Error::Cancelled`](crate::Error::Cancelled) if the observer cancels.
pub fn sparsify<G: Sparsifiable>(graph: &G, options: &Options<'_>) -> Result<Sparsifier> {
    let [prepare, draw, tune, confirm] = [0, 1, 2, 3].map(|stage| options.seed.derive(stage));

    // Prepare: merge equal edges, find the clusters, and score the edges.
    options.observer.report("merging equal hyperedges", 0, 0)?;
    let merged = prepare::distinct_edges(graph.view(), options)?;
    let input_edges = graph.view().edges().edge_count();
    let distinct = (merged.len() < input_edges).then(|| graph.selected(&merged)).transpose()?;
    let input = distinct.as_ref().unwrap_or(graph).view();
    options.observer.report("scoring hyperedges", 0, 0)?;
    let gauge = options.searches().then(|| AnyGauge::new(input, prepare)).transpose()?;
    let sampler = AnySampler::new(input, gauge.as_ref(), options, prepare)?;
    let margins = gauge.as_ref().map(|_| Margins::of(input, options)).unwrap_or_default();
    let aims_at_range = confirm::aims_at_range(input, options);
    let run =
        Run { input, gauge: gauge.as_ref(), sampler: &sampler, margins, aims_at_range, options };

    // Draw, tune and confirm.
    let mut proof = None;
    let (sample, distortion) = match (options.target, &sampler) {
        (Target::Size(size), _) => {
            let drawn = fit_size(sampler.get(), size.of(input_edges), draw)?;
            let is_default = options.method == Method::Auto;
            let tuned = if is_default { run.tune(drawn, tune)?.0 } else { drawn };
            run.confirm(tuned, confirm)?
        }
        (Target::Epsilon(epsilon), AnySampler::Published(published))
            if options.constants == Constants::Paper =>
        {
            let drawn;
            (drawn, proof) = published.draw_as_published(epsilon, draw)?;
            run.confirm(drawn, confirm)?
        }
        // The size is unknown, so several sizes are drawn and tuned, and the best is confirmed.
        (Target::Epsilon(epsilon), _) => {
            let steps = FaultCheck::new(&run, input.edges(), options.faults, options.observer)?;
            fit_error(sampler.get(), &mut steps.objective(options.objective), epsilon.get(), draw)?
        }
    };
    let distortion = distortion.map(|found| confirm::hold_to_target(found, options)).transpose()?;
    let obstacle = Obstacle::diagnose(input.edges(), sample.len(), options);
    let (selection, distinct_edges) = (merged.then(&sample)?, merged.len());
    Ok(Sparsifier { selection, distortion, proof, distinct_edges, obstacle })
}

/// What was prepared, for [`Run::tune`] and [`Run::confirm`].
struct Run<'a> {
    input: Input<'a>,
    /// Absent if no search runs.
    gauge: Option<&'a AnyGauge<'a>>,
    sampler: &'a AnySampler<'a>,
    margins: Margins,
    /// Whether tuning lowers the certified range, in place of the error that a search finds.
    aims_at_range: bool,
    options: &'a Options<'a>,
}

/// Hands the last two steps to the search for a size.
impl Check for &Run<'_> {
    type Report = Option<Distortion>;

    fn estimate(&mut self, sample: &mut Selection, seed: Seed) -> Result<f64> {
        let predicted;
        (*sample, predicted) = self.tune(std::mem::take(sample), seed)?;
        Ok(predicted)
    }

    fn slack(&self) -> f64 {
        self.margins.slack
    }

    fn confirm(&mut self, sample: &mut Selection, seed: Seed) -> Result<(f64, Self::Report)> {
        let found;
        (*sample, found) = Run::confirm(self, std::mem::take(sample), seed)?;
        let Some(found) = found else { return Ok((0.0, None)) };
        Ok((self.held_against_epsilon(&found), Some(found)))
    }
}

/// Searches for the vector on which two hypergraphs differ most: see
/// [`distortion::measure`](crate::distortion::measure) and
/// [`submodular::measure`](crate::submodular::measure).
///
/// # Errors
/// If the two have different numbers of vertices, the effort is too high, a
/// [required](Search::require_range) range cannot be had, or the observer cancels.
pub fn verify<G: Sparsifiable>(
    original: &G,
    sparsifier: &G,
    search: &Search<'_>,
) -> Result<Distortion> {
    original.measure(sparsifier, search)
}
