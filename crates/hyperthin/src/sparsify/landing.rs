//! Lands a [`Descent`] on its target.
//!
//! For an epsilon, the objective is the least oversampling `c` whose confirmed error meets it. The
//! first leg steers by the errors that tuning finds. Each leg is then searched with a fresh seed, and
//! the update is `c' = c (error / aim)^exponent`. The smallest sample that passed is the result.

use hypergraph_core::{Objective, Result, Seed, Selection, parameters};
use hypergraph_distortion::certificate::ALL_CUTS_LIMIT;
use hypergraph_distortion::{Distortion, Gauge, Witness};
use hypergraph_sampling::{Balanced, Sampler, fit_size};

use super::descent::{DESCENT, Descent, Goal};
use super::{Outcome, Run, confirm, final_search};

parameters!(const LANDING: Landing {
    /// What a search finds over the level of tuning, at rank 3; and what each doubling of the rank
    /// adds. Fitted on the real sets.
    shortfall: (f64, f64) = (0.95, 0.022),
    /// The same for cuts, as a factor on that. Fitted on the real sets.
    cut_shortfall: f64 = 1.2,
    /// The same for arcs. Fitted on the real sets.
    directed_shortfall: f64 = 1.07,
    /// The same for a [sparse](Descent::is_sparse) input, where tuning removes each error soon after
    /// it has counted. Fitted on the `cost` benchmark.
    sparse_shortfall: f64 = 0.88,
    /// The same for the range of an ordinary graph, or any that is required. Fitted on the real sets.
    range_shortfall: f64 = 0.96,
    /// The part of epsilon at which a leg aims, on a small and on a large input. Fitted on the real
    /// sets.
    aim: (f64, f64) = (0.98, 0.955),
    /// A graph's range is this much wider than its error. Derived: the slack of the range, and as
    /// much again for the rounding of weights.
    range_margin: f64 = 1.02,
    /// A later leg has at least this part of the steps of the first. Fitted on the real sets.
    later_steps: f64 = 0.6,
    /// A factor on the steps of each leg, on a small and on a large input. On a small one, the search
    /// that ends a leg would take longer than its steps. Fitted on the real sets.
    step_factor: (f64, f64) = (2.5, 1.0),
    /// The part of the edges that a further leg must be expected to save, on a small and on a large
    /// input. Fitted on the real sets.
    least_gain: (f64, f64) = (0.02, 0.2),
    /// An input is large from this many pins. Fitted on the real sets.
    large: f64 = 6e5,
    /// Legs that may try to shrink a sample that has passed, at effort 1. Fitted on the real sets.
    shrinking_legs: f64 = 3.0,
    /// Until a leg has failed for each unit of effort, the tuning of the next one is expected to be
    /// worth this factor on the oversampling. Fitted on the real sets.
    further_tuning: f64 = 0.95,
    /// Once a search finds this many times what tuning predicts, a sample that passes is searched
    /// again. Fitted on the `awkward` benchmark.
    surprise: f64 = 1.4,
    /// How many times as long that search is, and that of a size on a small input. Fitted on the
    /// `awkward` benchmark.
    longer_effort: usize = 3,
    /// The witnesses of earlier legs from which a search also starts. Derived: one pass takes them.
    known: usize = 8,
    /// The least and the greatest factor of one update. Derived: as in the search for a size.
    step: (f64, f64) = (0.2, 8.0),
    /// The least rise after one failure, which doubles with each further one. Fitted on the real
    /// sets.
    least_rise: f64 = 0.01,
    /// The most legs. Derived: with those rises they reach any size.
    legs: u64 = 40,
});

/// The sample at the end of a leg.
struct Trial {
    oversampling: f64,
    sample: Selection,
    /// Absent if its range has only been estimated.
    found: Option<Distortion>,
    /// The figure that must meet epsilon.
    error: f64,
}

impl Trial {
    fn witnesses(&self) -> impl Iterator<Item = Witness> {
        let extremes = self.found.iter().map(Distortion::extremes);
        extremes.flat_map(|both| [both.lowest().clone(), both.highest().clone()])
    }
}

/// From 0 for a tiny input to 1 for a large one.
fn largeness(descent: &Descent<'_>) -> f64 {
    (descent.tuner.stand_ins().pins_at_all_scales() as f64 / LANDING.large).powi(3).min(1.0)
}

impl<'a> Run<'a> {
    /// A tuned sample of at most `size` edges.
    pub fn land_on_size(
        &'a self,
        (gauge, sampler): (&'a Gauge<'a>, &'a Balanced<'a>),
        size: usize,
        seed: Seed,
    ) -> Result<Outcome> {
        let drawn = fit_size(sampler, size, seed.derive(0))?;
        let end = sampler.oversampling_for_size(drawn.len());
        if !end.is_normal() {
            self.pace.begin(1.0);
            return self.confirm(drawn, seed.derive(2));
        }
        self.pace.begin(0.4);
        let mut descent = Descent::new(self, gauge, sampler, end, seed.derive(1))?;
        let (goal, steps) = (Goal::Size(drawn.len()), descent.steps());
        descent.leg(goal, steps)?;
        if descent.tuner.size() > size {
            // The larger draw was not worth tuning, or too many of its edges had to stay.
            descent.start_from(&drawn, end)?;
            descent.leg(goal, steps)?;
        }
        self.pace.begin(0.7);
        // An epsilon would search a small input after several legs, and a size has only this one.
        // A range is computed, so a longer search adds nothing to it.
        let searches_longer = largeness(&descent) < 1.0 && !self.aims_at_range;
        let effort = if searches_longer { LANDING.longer_effort } else { 1 };
        let trial = self.assess(&descent, &[], effort, seed.derive(2))?;
        drop(descent);
        self.pace.begin(1.0);
        self.finish(trial, seed.derive(3))
    }

    /// The smallest tuned sample found whose confirmed error meets `epsilon`.
    pub fn land_on_error(
        &'a self,
        (gauge, sampler): (&'a Gauge<'a>, &'a Balanced<'a>),
        epsilon: f64,
        seed: Seed,
    ) -> Result<Outcome> {
        let (mut expected, mut limit) = (sampler.oversampling_for_error(epsilon), epsilon);
        // Only a range can turn out worse than its trial, and it seldom does.
        for attempt in 0..3 {
            let seed = seed.derive(attempt);
            self.pace.begin(0.4);
            let descent = Descent::new(self, gauge, sampler, expected, seed.derive(0))?;
            let Some(trial) = self.smallest_trial(descent, limit, seed.derive(1))? else { break };
            let (oversampling, predicted) = (trial.oversampling, trial.error);
            self.pace.begin(0.98);
            let (sample, found) = self.finish(trial, seed.derive(2))?;
            let error = found.as_ref().map_or(0.0, |found| self.held_against_epsilon(found));
            if error <= epsilon {
                return Ok((sample, found));
            }
            (expected, limit) =
                (oversampling, limit * (predicted / error).clamp(0.5, LANDING.aim.0));
        }
        self.confirm(Selection::all(self.input.edges()), seed)
    }

    /// Runs legs until a smaller sample within `limit` is not worth another.
    fn smallest_trial(
        &self,
        mut descent: Descent<'_>,
        limit: f64,
        seed: Seed,
    ) -> Result<Option<Trial>> {
        // On a large input a further leg costs more, and the run takes fewer chances.
        let largeness = largeness(&descent);
        let patience = (self.options.effort as f64).sqrt();
        let between = |(small, large): (f64, f64)| small + (large - small) * largeness / patience;
        let least_gain = between(LANDING.least_gain) / patience;
        // A higher effort has longer legs already, and spends its time on more of them.
        let step_factor = between(LANDING.step_factor) / patience;
        let aim = limit * if self.aims_at_range { LANDING.aim.0 } else { between(LANDING.aim) };

        let mut goal = Goal::Level(self.level_for(aim, descent.is_sparse()));
        let mut steps = (step_factor.max(1.0) * descent.steps() as f64) as usize;
        let mut best: Option<Trial> = None;
        let (mut failures, mut shrinkings) = (0, 0.0);
        let (mut known, mut hides_errors) = (Vec::new(), false);
        for leg in 0..LANDING.legs {
            descent.leg(goal, steps)?;
            self.pace.begin(0.6);
            let mut trial = self.assess(&descent, &known, 1, seed.derive(leg))?;
            // Where the search finds far more than tuning did, errors are hard to find.
            let seen = LANDING.surprise * descent.tuner.level();
            hides_errors |=
                steps > 0 && !self.aims_at_range && self.level_for(trial.error, false) > seen;
            known.extend(trial.witnesses());
            if hides_errors && trial.error <= limit && trial.error > limit / 2.0 {
                trial = self.assess(
                    &descent,
                    &known,
                    LANDING.longer_effort,
                    seed.derive(leg).derive(0),
                )?;
                known.extend(trial.witnesses());
            }
            known.drain(..known.len().saturating_sub(LANDING.known));
            trial.found.iter().for_each(|found| descent.tuner.learn(found.extremes()));
            let (last, passes) = (trial.oversampling, trial.error <= limit);
            let (least, most) = LANDING.step;
            let mut factor = (trial.error / aim).powf(DESCENT.exponent).max(least).min(most);
            if !passes {
                // Step further each time, in case the error has stopped following the size.
                factor = factor.max(1.0 + LANDING.least_rise * 2f64.powi(failures));
                failures += 1;
            } else if best.as_ref().is_none_or(|best| trial.sample.len() < best.sample.len()) {
                best = Some(trial);
            }
            if let Some(best) = &best {
                if !passes {
                    factor = factor.min((best.oversampling / last).sqrt());
                } else if failures < self.options.effort as i32 {
                    factor *= LANDING.further_tuning;
                }
                // A sample with far less error than allowed says little of where the target lies.
                let is_far = best.error < aim / 2.0;
                shrinkings += if is_far { 0.25 } else { 1.0 };
                let worthwhile = (1.0 - least_gain) * best.sample.len() as f64;
                let saves = descent.counts_at(last * factor).0 <= worthwhile;
                if !saves && is_far && passes {
                    // Where most edges are certain, the size hardly follows the oversampling.
                    factor = descent.oversampling_for(worthwhile as usize) / last;
                } else if !saves {
                    break;
                }
                if shrinkings > LANDING.shrinking_legs * patience || !factor.is_normal() {
                    break;
                }
            }
            self.pace.begin(0.3);
            goal = Goal::Expected;
            let fall = descent.approach(last * factor)? / DESCENT.head_start.ln();
            let part = step_factor * fall.clamp(LANDING.later_steps, 1.0);
            steps = (part * descent.steps() as f64) as usize;
        }
        Ok(best)
    }

    /// The level of tuning at which a trial is expected to have this error.
    fn level_for(&self, error: f64, is_sparse: bool) -> f64 {
        if self.aims_at_range {
            return error.atanh() / LANDING.range_shortfall;
        }
        let (graph, (base, per_doubling)) = (self.input.edges(), LANDING.shortfall);
        let factors = [
            (self.options.objective == Objective::Cut, LANDING.cut_shortfall),
            (graph.is_directed(), LANDING.directed_shortfall),
            (is_sparse, LANDING.sparse_shortfall),
        ];
        let of_kind: f64 = factors.iter().filter(|one| one.0).map(|one| one.1).product();
        let shortfall = of_kind * (base + per_doubling * confirm::rank_doublings(graph));
        error / (shortfall * self.margins.confirmed * (1.0 + self.margins.upward / 2.0))
    }

    /// Searches the tuned sample and centres it. A range is left for [`finish`](Self::finish).
    fn assess(
        &self,
        descent: &Descent<'_>,
        known: &[Witness],
        effort: usize,
        seed: Seed,
    ) -> Result<Trial> {
        let (graph, oversampling) = (self.input.edges(), descent.oversampling);
        let (sample, stand_ins) = (descent.tuner.sample()?, descent.tuner.stand_ins());
        let search = final_search(self.input, self.options).seed(seed);
        let search = search.effort(effort * search.chosen_effort());
        let is_whole = sample.len() == graph.edge_count();
        let sample = if is_whole { Selection::all(graph) } else { sample };
        let is_exact = is_whole || graph.vertex_count() <= ALL_CUTS_LIMIT;
        if self.options.certify
            && !is_exact
            && let Some(ends) = descent.gauge.estimate_range(&graph.select(&sample)?, &search)?
        {
            let (sample, error) = self.centred(&sample, ends)?;
            return Ok(Trial { oversampling, sample, found: None, error });
        }
        let search = search.certify(is_exact);
        let found = stand_ins.measure(&sample, known, &search)?;
        let (sample, mut found) = self.centre(sample, found)?;
        if found.upper_bound().is_some() && found.range().is_none() {
            // A bound without a range only widens when the weights are scaled.
            found = stand_ins.measure(&sample, known, &search)?;
        }
        let error = match found.upper_bound() {
            None if self.aims_at_range && !self.options.certify => {
                found.error() * LANDING.range_margin
            }
            _ => self.held_against_epsilon(&found),
        };
        Ok(Trial { oversampling, sample, found: Some(found), error })
    }

    /// Adds what a trial lacks of the result.
    fn finish(&self, Trial { sample, found, .. }: Trial, seed: Seed) -> Result<Outcome> {
        let Some(found) = found.filter(|_| self.options.verify) else {
            return self.confirm(sample, seed);
        };
        let graph = self.input.edges();
        if found.upper_bound().is_some() || graph.is_directed() {
            return Ok((sample, Some(found)));
        }
        let search = final_search(self.input, self.options).seed(seed);
        let found = found.certified(graph, &graph.select(&sample)?, &search)?;
        Ok((sample, Some(found)))
    }
}
