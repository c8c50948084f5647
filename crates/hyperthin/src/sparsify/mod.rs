//! The driver of every run, on plain and on submodular input: prepare, draw, tune, confirm.
//!
//! The default method on plain input tunes one draw, in [`descent`] and [`landing`]. The others draw
//! until one passes.

mod centre;
mod confirm;
mod descent;
mod diagnose;
mod headroom;
mod landing;
mod pace;
mod prepare;

use hypergraph_core::{Result, Seed, Selection};
use hypergraph_distortion::{Distortion, Search};
use hypergraph_sampling::{Check, Stage, fit_error, fit_size};

use crate::sparsifiable::Input;
use crate::{Constants, Method, Obstacle, Options, Sparsifiable, Sparsifier, Target};
use confirm::Margins;
pub use confirm::final_search;
use headroom::Headroom;
use pace::Pace;
use prepare::{AnyGauge, AnySampler};

/// Keeps a small reweighted subset of the edges, to meet an error or a size.
///
/// Equal edges are merged into their first copy, and those that can have no energy are dropped.
/// A submodular hypergraph has only cuts, so its objective is always those.
///
/// The default method makes a few hundred passes over the input, and tunes in time that follows the
/// output. A size without verification takes about ten passes. Memory is linear in the pins. The
/// observer is told of the run as a whole, and its progress never goes back.
///
/// # Errors
/// If the options do not fit each other or the kind of hypergraph, a range that they ask for
/// cannot be had, or a size needs weights above the limit,
/// [`Error::SizeTooSmall`](crate::Error::SizeTooSmall) if the method cannot reach the size, and
/// [`Error::Cancelled`](crate::Error::Cancelled) if the observer cancels.
pub fn sparsify<G: Sparsifiable>(graph: &G, options: &Options<'_>) -> Result<Sparsifier> {
    let [prepare, draw, tune, confirm] = [0, 1, 2, 3].map(|stage| options.seed.derive(stage));
    let pace = &Pace::new(options.observer);
    let options = &options.observer(pace);

    // Prepare: merge equal edges, find the clusters, and score the edges.
    let preparing = if options.searches() { 0.04 } else { 0.4 };
    pace.begin(preparing);
    options.observer.report("merging equal hyperedges", 0, 0)?;
    let merged = prepare::distinct_edges(graph.view(), options)?;
    let input_edges = graph.view().edges().edge_count();
    let size =
        if let Target::Size(size) = options.target { Some(size.of(input_edges)) } else { None };
    let headroom = Headroom::of(&merged, size)?;
    let merged = headroom.lowered(merged)?;
    let differs = merged.len() < input_edges || headroom.is_needed();
    let distinct = differs.then(|| graph.selected(&merged)).transpose()?;
    // Of the selection only the indices are needed again, and they take a quarter of its memory.
    let firsts = Vec::from_iter(merged.indices().iter().map(|&index| index as u32));
    drop(merged);
    let input = distinct.as_ref().unwrap_or(graph).view();
    pace.begin(2.0 * preparing);
    options.observer.report("scoring hyperedges", 0, 0)?;
    let gauge = options.searches().then(|| AnyGauge::new(input, prepare)).transpose()?;
    let sampler = AnySampler::new(input, gauge.as_ref(), options, prepare)?;
    let margins = gauge.as_ref().map(|_| Margins::of(input, options)).unwrap_or_default();
    let aims_at_range = confirm::aims_at_range(input, options);
    let run = Run { input, gauge: gauge.as_ref(), margins, aims_at_range, options, pace };

    // Draw, tune and confirm.
    let mut proof = None;
    let tuned = gauge.as_ref().and_then(AnyGauge::plain).filter(|_| run.runs(Stage::Reweighting));
    let of_size = |size: usize| match (&sampler, tuned) {
        (AnySampler::Balanced(sampler), Some(gauge)) => {
            run.land_on_size((gauge, sampler), size, tune)
        }
        _ => {
            let drawn = fit_size(sampler.get(), size, draw)?;
            pace.begin(1.0);
            run.confirm(drawn, confirm)
        }
    };
    let (mut sample, mut distortion) = match (options.target, &sampler) {
        (Target::Size(size), _) => of_size(size.of(input_edges))?,
        (Target::Epsilon(epsilon), AnySampler::Balanced(sampler)) if let Some(gauge) = tuned => {
            run.land_on_error((gauge, sampler), epsilon.get(), tune)?
        }
        (Target::Epsilon(epsilon), AnySampler::Published(published))
            if options.constants == Constants::Paper =>
        {
            let drawn;
            (drawn, proof) = published.draw_as_published(epsilon, draw)?;
            pace.begin(1.0);
            run.confirm(drawn, confirm)?
        }
        // Without tuning, several sizes are drawn, and the best is confirmed.
        (Target::Epsilon(epsilon), _) => {
            let check = &mut &run;
            #[cfg(feature = "spanners")]
            let check = &mut spanners::FaultCheck::new(
                *check,
                input.edges(),
                options.faults,
                options.observer,
            )?
            .objective(options.objective);
            fit_error(sampler.get(), check, epsilon.get(), draw)?
        }
    };
    let mut obstacle = None;
    if let Some(capped) = headroom.capped(&sample)? {
        let is_cause = !diagnose::keeps_most(sample.len(), input.edges());
        (sample, distortion) =
            run.confirm_capped((capped, headroom), of_size, confirm.derive(0))?;
        let keeps_most = diagnose::keeps_most(sample.len(), input.edges());
        obstacle = (is_cause && keeps_most && size.is_none()).then_some(Obstacle::WeightLimit);
    }
    let distortion = distortion.map(|found| confirm::hold_to_target(found, options)).transpose()?;
    if obstacle.is_none() {
        obstacle =
            run.diagnose((&sampler, sample.len()), |other| sparsify(graph, other), prepare)?;
    }
    let of_input =
        |(edge, weight): (usize, f64)| (firsts[edge] as usize, headroom.restored(weight));
    let selection = Selection::new(sample.iter().map(of_input))?;
    Ok(Sparsifier { selection, distortion, proof, distinct_edges: firsts.len(), obstacle })
}

/// A sample and what is known of its error.
type Outcome = (Selection, Option<Distortion>);

/// What was prepared for the later steps.
struct Run<'a> {
    input: Input<'a>,
    /// Absent if no search runs.
    gauge: Option<&'a AnyGauge<'a>>,
    margins: Margins,
    /// Whether tuning lowers the certified range, in place of the error that a search finds.
    aims_at_range: bool,
    options: &'a Options<'a>,
    pace: &'a Pace<'a>,
}

impl Run<'_> {
    /// Whether this is the default method, and has this stage.
    fn runs(&self, stage: Stage) -> bool {
        self.options.method == Method::Auto && self.options.without != Some(stage)
    }
}

/// Measures the draws of the search for a size.
impl Check for &Run<'_> {
    type Report = Option<Distortion>;

    fn estimate(&mut self, sample: &mut Selection, seed: Seed) -> Result<f64> {
        self.pace.begin(0.15);
        let predicted;
        (*sample, predicted) = self.predict(sample, seed.derive(1))?;
        Ok(predicted)
    }

    fn slack(&self) -> f64 {
        self.margins.slack
    }

    fn confirm(&mut self, sample: &mut Selection, seed: Seed) -> Result<(f64, Self::Report)> {
        self.pace.begin(0.7);
        let found;
        (*sample, found) = Run::confirm(self, std::mem::take(sample), seed)?;
        let Some(found) = found else { return Ok((0.0, None)) };
        Ok((self.held_against_epsilon(&found), Some(found)))
    }
}

/// Searches for the vector on which two hypergraphs differ most: see
/// [`distortion::measure`](crate::distortion::measure), and `submodular::measure` for splitting
/// functions.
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
