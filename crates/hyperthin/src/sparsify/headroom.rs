//! Keeps a run clear of the limit on weights.
//!
//! A kept edge takes on the weight of those that it replaces, and may pass [`MAX_WEIGHT`]. So heavy
//! input is divided by a power of two, which is exact and changes no ratio. A weight of the result
//! that would then be above the limit is cut down to it. If that spoils the error, more edges stay.

use hypergraph_core::{MAX_WEIGHT, Result, Seed, Selection};

use super::{Outcome, Run, centre, final_search};
use crate::Constants;

/// The room that a run is given above the total weight. Derived: the most edges, squared.
const ROOM: f64 = (1_u128 << 64) as f64;

/// What the weights of the input are multiplied by during a run.
#[derive(Clone, Copy)]
pub struct Headroom(f64);

impl Headroom {
    pub fn of(edges: &Selection) -> Self {
        let excess = edges.weights().iter().sum::<f64>() * ROOM / MAX_WEIGHT;
        let factor = 0.5_f64.powi(excess.max(1.0).log2().ceil() as i32);
        let is_exact = edges.weights().iter().all(|weight| weight * factor / factor == *weight);
        Self(if is_exact { factor } else { 1.0 })
    }

    pub fn is_needed(self) -> bool {
        self.0 < 1.0
    }

    pub fn lowered(self, edges: Selection) -> Result<Selection> {
        if self.is_needed() { centre::scaled(&edges, self.0) } else { Ok(edges) }
    }

    pub fn restored(self, weight: f64) -> f64 {
        weight / self.0
    }

    /// The sample with its weights cut down to the limit, if any is above it.
    pub fn capped(self, sample: &Selection) -> Result<Option<Selection>> {
        let limit = MAX_WEIGHT * self.0;
        let capped =
            || Selection::new(sample.iter().map(|(edge, weight)| (edge, weight.min(limit))));
        sample.weights().iter().any(|&weight| weight > limit).then(capped).transpose()
    }
}

impl Run<'_> {
    /// A [capped](Headroom::capped) sample that meets the target, with its error. While the cap spoils
    /// that error, `of_size` draws twice as many edges, which are lighter.
    pub fn confirm_capped(
        &self,
        (mut sample, headroom): (Selection, Headroom),
        of_size: impl Fn(usize) -> Result<Outcome>,
        seed: Seed,
    ) -> Result<Outcome> {
        let Self { options, input, .. } = self;
        let search = final_search(*input, options).seed(seed);
        // The search knows nothing of faults, nor does a proof hold for other weights.
        let is_judged = options.faults == 0 && options.constants == Constants::Measured;
        let mut size = sample.len();
        loop {
            let found = self.gauge.map(|gauge| gauge.measure(&sample, &search)).transpose()?;
            let error = found.as_ref().filter(|_| is_judged).map(|f| self.held_against_epsilon(f));
            if options.target.epsilon().is_none_or(|most| error.is_some_and(|error| error <= most))
            {
                return Ok((sample, found.filter(|_| options.verify)));
            }
            size *= 2;
            if !is_judged || size >= input.edges().edge_count() {
                return self.confirm(Selection::all(input.edges()), seed);
            }
            let (larger, _) = of_size(size)?;
            sample = headroom.capped(&larger)?.unwrap_or(larger);
        }
    }
}
