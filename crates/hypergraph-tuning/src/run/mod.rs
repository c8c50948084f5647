//! A run: it draws a sample, tunes and prunes it, and confirms the size that lands on its target.

mod judge;
mod tuning;

use hypergraph_core::{Hypergraph, Result, Seed, Selection};

use crate::objective::{Bounding, Finding, ObjectiveFunction};
use crate::pruning::Pruning;
use crate::sample::Sample;
use crate::schedule::{Examiner, smallest_within};
use crate::trial::Trial;
pub use judge::Plan;
use judge::{Judge, Select};
use tuning::{Draw, Tuning};

/// A sample and what is known of its error.
pub type Outcome<Found> = (Selection, Found);

/// Where the samples of a run come from.
#[derive(Clone, Copy)]
pub struct Source<'a> {
    /// The vertices and weights of the edges to choose among.
    pub original: &'a Hypergraph,
    /// Draws a sample at an oversampling.
    pub draw: Draw<'a>,
    /// Absent if the draws are not to be tuned.
    pub pruning: Option<Pruning<'a>>,
}

/// The trials of one sampler under one objective.
pub struct Run<'a, O: ObjectiveFunction + ?Sized> {
    judge: Judge<'a, O>,
    source: Source<'a>,
    /// Absent if nothing is tuned.
    tuning: Option<Tuning<'a, O>>,
    /// Whether a search has found far more than was predicted.
    hides_errors: bool,
    /// The predicted error of each trial that was a new draw, in the order of their rising sizes.
    drawn_errors: Vec<f64>,
    trials: Vec<Trial>,
}

impl<'a, O: ObjectiveFunction + ?Sized> Run<'a, O> {
    /// Nothing is done until a target is given.
    pub fn new(
        objective: &'a O,
        select: Select<'a, O::Graph>,
        source: Source<'a>,
        plan: Plan<'a>,
    ) -> Self {
        let Source { original, draw, pruning } = source;
        let judge = Judge::new(objective, select, original.edge_count(), plan);
        let pruning =
            pruning.filter(|_| plan.effort > 0 && judge.allowance.over_adversaries.is_some());
        let tuning = pruning.map(|pruning| Tuning::new(objective, original, draw, pruning, plan));
        Self {
            judge,
            source,
            tuning,
            hides_errors: false,
            drawn_errors: vec![],
            trials: Vec::new(),
        }
    }

    /// The smallest sample found whose confirmed error meets `epsilon`. `guess` is the oversampling that
    /// a tuned sample is expected to need, and the first trial has at most the oversampling `most`.
    ///
    /// # Errors
    /// What the objective or a draw returns.
    pub fn meet_error(
        &mut self,
        epsilon: f64,
        (guess, most): (f64, f64),
        seed: Seed,
    ) -> Result<Outcome<O::Found>> {
        let (parameters, is_tuned) = (self.judge.plan.parameters, self.tuning.is_some());
        // Without pruning, a sample must be about as large as the draw that pruning starts from.
        let guess = if is_tuned { guess } else { parameters.head_start * guess };
        // It errs upwards, as only a trial that passes can be the result, or be pruned to it.
        let guess = most.min(parameters.head_start.sqrt() * guess);
        let slack = match self.tuning_at(guess) {
            Some(tuning) => {
                let rounds = tuning.rounds(guess, seed.derive(0))?;
                tuning.slack(rounds)
            }
            None if is_tuned => parameters.slack,
            None => parameters.widest_slack / self.judge.search_effort().sqrt(),
        };
        let (sample, found) =
            smallest_within(self, guess, (epsilon, slack), parameters, seed.derive(1))?;
        if self.judge.allowance.bounding != Bounding::Tight {
            return Ok((sample, found));
        }
        self.judge.plan.pace.begin(0.9);
        let found = self.judge.last_bound(&sample, found, seed.derive(2))?;
        if self.judge.with_margin(&found) <= epsilon {
            return Ok((sample, found));
        }
        self.judge.allowance.bounding = Bounding::Decisive;
        smallest_within(self, guess, (epsilon, slack), parameters, seed.derive(3))
    }

    /// A confirmed sample that is no larger than `drawn`, which has this oversampling.
    ///
    /// # Errors
    /// What the objective or a draw returns.
    pub fn meet_size(
        &mut self,
        drawn: &Selection,
        oversampling: f64,
        seed: Seed,
    ) -> Result<Outcome<O::Found>> {
        let (mut sample, original) = (Sample::new(drawn, oversampling), self.source.original);
        if let Some(tuning) = self.tuning_at(oversampling) {
            // The one trial of a size gets the rounds of the several that an epsilon takes.
            let rounds = 2 * tuning.rounds(oversampling, seed.derive(0))?;
            let mut pruned = tuning.draw_above(oversampling, rounds, seed.derive(1))?;
            let pruning = tuning.pruning;
            let size = pruning.size_of(original, &sample);
            self.tune(&mut pruned, size, rounds, seed.derive(2))?;
            // Too many edges of the larger draw may have had to stay.
            if pruning.size_of(original, &pruned) <= size {
                sample = pruned;
            }
        }
        Ok(self.confirm(&mut sample, seed.derive(3))?.1)
    }

    /// Searches a sample as it is. Returns the error to hold against a target, and what was found.
    ///
    /// # Errors
    /// What the objective returns.
    pub fn measure(&mut self, sample: &Selection, seed: Seed) -> Result<(f64, O::Found)> {
        self.judge.plan.pace.begin(0.7);
        let found = self.judge.measure(sample, seed)?;
        self.record(sample.len(), self.judge.error(&found), true);
        Ok((self.judge.with_margin(&found), found))
    }

    /// What [`measure`](Self::measure) is expected to hold against a target, from a quick search.
    ///
    /// # Errors
    /// What the objective returns.
    pub fn predict(&mut self, sample: &mut Selection, seed: Seed) -> Result<f64> {
        self.restore_whole(sample);
        self.judge.plan.pace.begin(0.15);
        let error = self.judge.predict(sample, seed)?;
        self.record(sample.len(), error, false);
        Ok(error * self.judge.expected_margin())
    }

    /// Adds the bound to the result if it has none yet, and returns it with all trials.
    ///
    /// # Errors
    /// What the objective returns.
    pub fn finish(
        self,
        result: Option<(&Selection, O::Found)>,
        seed: Seed,
    ) -> Result<(Option<O::Found>, Vec<Trial>)> {
        let Self { judge, trials, tuning, .. } = self;
        drop(tuning);
        judge.plan.pace.begin(1.0);
        let bounded = result.map(|(sample, found)| judge.last_bound(sample, found, seed));
        Ok((bounded.transpose()?, trials))
    }

    fn record(&mut self, size: usize, error: f64, is_confirmed: bool) {
        let trial = Trial { size, error, is_confirmed };
        self.trials.push(trial);
        (self.judge.plan.on_trial)(trial);
    }

    /// A sample of all edges is best at their own weights.
    fn restore_whole(&self, sample: &mut Selection) {
        if self.judge.is_whole(sample) {
            *sample = Selection::all(self.source.original);
        }
    }

    /// Nothing is tuned where every edge stays.
    fn tuning_at(&mut self, oversampling: f64) -> Option<&mut Tuning<'a, O>> {
        let edges = self.source.original.edge_count();
        self.tuning
            .as_mut()
            .filter(|one| oversampling.is_normal() && one.pruning.size_at(oversampling) < edges)
    }

    /// Tunes while pruning to `size`, and notes the error that a search is then expected to find.
    fn tune(&mut self, sample: &mut Sample, size: usize, rounds: usize, seed: Seed) -> Result<()> {
        let Self { judge, tuning: Some(tuning), .. } = self else { return Ok(()) };
        let Plan { parameters, pace, .. } = judge.plan;
        pace.begin(0.15);
        let goal = (parameters.head_start > 1.0).then_some((tuning.pruning, size));
        let tuner = tuning.tuner(sample.oversampling, seed)?;
        judge.known.iter().for_each(|found| tuner.learn(found.vectors()));
        let level = judge.skewed(tuner.tune(sample, goal, rounds, pace)?);
        sample.predicted = judge.allowance.over_adversaries.map(|factor| factor * level);
        Ok(())
    }
}

impl<O: ObjectiveFunction + ?Sized> Examiner for Run<'_, O> {
    type Sample = Sample;
    type Outcome = Outcome<O::Found>;

    fn estimate(
        &mut self,
        oversampling: f64,
        larger: Option<&Sample>,
        seed: Seed,
    ) -> Result<(Sample, usize, f64)> {
        let prunes = self.judge.plan.parameters.head_start > 1.0;
        let has_size_helped = self.drawn_errors.is_sorted_by(|smaller, larger| smaller > larger);
        let Some(tuning) = self.tuning_at(oversampling) else {
            let mut drawn = (self.source.draw)(oversampling, seed.derive(0))?;
            let error = self.predict(&mut drawn, seed.derive(1))?;
            return Ok((Sample::new(&drawn, oversampling), drawn.len(), error));
        };
        let rounds = tuning.rounds(oversampling, seed.derive(0))?;
        // Pruning loses the even spread of a draw. Where a larger size has not helped, that is the likely
        // cause of the error, so further draws get no rounds for it.
        let rounds_to_prune = if has_size_helped { rounds } else { 0 };
        // A sample that was not tuned has no backbone.
        let larger = larger.filter(|one| prunes && one.predicted.is_some());
        let mut sample = match larger {
            Some(larger) => Sample { oversampling, ..larger.clone() },
            None => tuning.draw_above(oversampling, rounds_to_prune, seed.derive(1))?,
        };
        let size = tuning.pruning.size_at(oversampling);
        self.tune(&mut sample, size, rounds, seed.derive(2))?;
        let (size, error) = (sample.members.len(), sample.predicted.unwrap_or(f64::INFINITY));
        self.drawn_errors.extend(larger.is_none().then_some(error));
        self.record(size, error, false);
        Ok((sample, size, error * self.judge.expected_margin()))
    }

    fn confirm(&mut self, sample: &mut Sample, seed: Seed) -> Result<(f64, Self::Outcome)> {
        let Plan { effort, parameters, pace, .. } = self.judge.plan;
        // Where the work allows, the weights settle on the final edges for twice as long as in a trial.
        if let Some(tuning) = self.tuning_at(sample.oversampling) {
            let rounds = effort * tuning.affordable_rounds(sample.oversampling, seed.derive(0))?;
            if rounds >= parameters.least_rounds {
                self.tune(sample, usize::MAX, 2 * rounds, seed.derive(1))?;
            }
        }
        let (mut kept, effort) = (sample.selection()?, self.judge.search_effort());
        self.restore_whole(&mut kept);
        let stand_ins = self.tuning.as_mut().map_or(&[][..], |tuning| {
            tuning.tuner = None;
            &tuning.stand_ins
        });
        pace.begin(0.7);
        let mut found = self.judge.confirm(&mut kept, effort, stand_ins, seed.derive(2))?;
        let is_surprise = |predicted| self.judge.error(&found) > parameters.surprise * predicted;
        self.hides_errors |= self.judge.is_searched() && sample.predicted.is_some_and(is_surprise);
        if self.hides_errors {
            self.judge.allowance.margin = self.judge.allowance.widest_margin;
        }
        if self.hides_errors && self.judge.may_pass(&found) {
            let effort = parameters.long_effort * effort;
            found = self.judge.confirm(&mut kept, effort, stand_ins, seed.derive(3))?;
        }
        self.record(kept.len(), self.judge.error(&found), true);
        Ok((self.judge.with_margin(&found), (kept, found)))
    }
}
