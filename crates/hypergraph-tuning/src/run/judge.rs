//! Confirms a sample by a search with a fresh seed, as a held-out test does a fitted model.
//!
//! A longer search finds a little more, so the figure that must meet epsilon is
//! `error (1 + margin / sqrt(effort))`, or an upper bound if that is less.
//!
//! The sample is also centred: scaled so that its ratios lie evenly around 1. The objective is
//! `min_c max((1 + s)(c high - 1), 1 - c low)`, for the extreme ratios found and the
//! [upward shortfall](Allowance::upward) `s`. So `c = (2 + s) / (low + (1 + s) high)`.

use hypergraph_core::{Result, Seed, Selection};

use crate::objective::{Allowance, Bounding, Finding, ObjectiveFunction, Request};
use crate::pace::Pace;
use crate::parameters::TuningParameters;
use crate::trial::Trial;

/// What a run was asked for.
#[derive(Clone, Copy)]
pub struct Plan<'a> {
    /// The error to meet, if the target is one.
    pub epsilon: Option<f64>,
    /// How long to tune. With 0 a sample is only centred, and its search is brief.
    pub effort: usize,
    /// Whether the weights may be tuned and centred. A published method's may not.
    pub adjusts_weights: bool,
    /// The numbers that steer it.
    pub parameters: &'a TuningParameters,
    /// Who is told of progress.
    pub pace: &'a Pace<'a>,
    /// Who is told of each trial.
    pub on_trial: &'a dyn Fn(Trial),
}

/// Turns a sample into a sparsifier.
pub type Select<'a, Graph> = &'a dyn Fn(&Selection) -> Result<Graph>;

pub struct Judge<'a, O: ObjectiveFunction + ?Sized> {
    pub objective: &'a O,
    select: Select<'a, O::Graph>,
    /// How many the original has.
    edges: usize,
    pub allowance: Allowance,
    pub plan: Plan<'a>,
    /// What the last confirmation found, from which the next one also starts.
    pub known: Option<O::Found>,
}

impl<'a, O: ObjectiveFunction + ?Sized> Judge<'a, O> {
    pub fn new(
        objective: &'a O,
        select: Select<'a, O::Graph>,
        edges: usize,
        plan: Plan<'a>,
    ) -> Self {
        let mut allowance = objective.allowance();
        if !plan.adjusts_weights {
            allowance.upward = 0.0;
        }
        Self { objective, select, edges, allowance, plan, known: None }
    }

    pub fn is_whole(&self, sample: &Selection) -> bool {
        sample.len() == self.edges
    }

    /// Whether a sample can pass on the word of a search, which may miss an error.
    pub fn is_searched(&self) -> bool {
        matches!(self.allowance.bounding, Bounding::Last | Bounding::Each)
    }

    pub fn search_effort(&self) -> f64 {
        match self.plan.effort {
            0 => self.plan.parameters.long_effort.recip(),
            1 => 1.0,
            _ => self.plan.parameters.long_effort,
        }
    }

    /// The factor on an error that a search has found.
    fn margin(&self) -> f64 {
        // Centring takes half of the shortfall on one side into the error that is found.
        let Allowance { margin, upward, bounding, .. } = self.allowance;
        if bounding == Bounding::Tight {
            return 1.0 + margin;
        }
        1.0 + (margin / self.search_effort().sqrt() - upward.abs() / 2.0).max(0.0)
    }

    /// The factor on an error that is predicted.
    pub fn expected_margin(&self) -> f64 {
        if self.allowance.bounding == Bounding::Decisive { 1.0 } else { self.margin() }
    }

    /// What centring makes of an error that is even on both sides.
    pub fn skewed(&self, error: f64) -> f64 {
        self.centred_error([1.0 - error, 1.0 + error])
    }

    /// The error that the run aims to lower.
    pub fn error(&self, found: &O::Found) -> f64 {
        distance(self.deciding_ratios(found), 1.0)
    }

    /// The figure that must meet epsilon.
    pub fn with_margin(&self, found: &O::Found) -> f64 {
        let searched = distance(found.ratios(), 1.0) * self.margin();
        match found.bound() {
            Some(bound) if !self.is_searched() => bound,
            bound => bound.map_or(searched, |bound| bound.min(searched)),
        }
    }

    /// Whether the sample would meet an epsilon, on the word of the search alone.
    pub fn may_pass(&self, found: &O::Found) -> bool {
        let epsilon = self.plan.epsilon.unwrap_or(f64::MAX);
        self.with_margin(found) <= epsilon && found.bound().is_none_or(|bound| bound > epsilon)
    }

    /// The error that a confirmation is expected to find, from a quick search.
    pub fn predict(&self, sample: &Selection, seed: Seed) -> Result<f64> {
        if self.is_whole(sample) {
            return Ok(0.0);
        }
        let request = self.request(sample, self.search_effort(), seed);
        let ends = self.objective.estimate(&(self.select)(sample)?, &request)?;
        // A quick search finds less, by about half of the margin.
        let shortfall = 1.0 + (self.expected_margin() - 1.0) / 2.0;
        Ok(self.centred_error(ends) * shortfall)
    }

    /// Searches a sample and centres it.
    pub fn confirm(
        &mut self,
        sample: &mut Selection,
        effort: f64,
        stand_ins: &[Selection],
        seed: Seed,
    ) -> Result<O::Found> {
        let mut sparsifier = (self.select)(sample)?;
        let request = Request { stand_ins, ..self.request(sample, effort, seed) };
        let mut found = self.objective.search(&sparsifier, &request)?;
        if self.allowance.bounding == Bounding::Decisive {
            found = self.bound(&sparsifier, found, seed)?;
        }
        let factor = self.centring_factor(self.deciding_ratios(&found));
        if factor != 1.0 && !self.is_whole(sample) {
            *sample = sample.scaled(factor)?;
            sparsifier = (self.select)(sample)?;
            found = self.objective.evaluate(&sparsifier, found, factor)?;
        }
        if matches!(self.allowance.bounding, Bounding::Each | Bounding::Decisive) {
            found = self.bound(&sparsifier, found, seed)?;
        }
        Ok(self.known.insert(found).clone())
    }

    /// Searches a sample, and leaves its weights alone.
    pub fn measure(&self, sample: &Selection, seed: Seed) -> Result<O::Found> {
        let sparsifier = (self.select)(sample)?;
        let request = self.request(sample, self.search_effort(), seed);
        let found = self.objective.search(&sparsifier, &request)?;
        match self.allowance.bounding {
            Bounding::Last => Ok(found),
            _ => self.bound(&sparsifier, found, seed),
        }
    }

    /// Adds a bound that no trial needed. At effort 0 a loose one would take longer than the rest of the run.
    pub fn last_bound(&self, sample: &Selection, found: O::Found, seed: Seed) -> Result<O::Found> {
        match self.allowance.bounding {
            Bounding::Last if self.plan.effort == 0 => Ok(found),
            Bounding::Each | Bounding::Decisive => Ok(found),
            _ => self.bound(&(self.select)(sample)?, found, seed),
        }
    }

    fn bound(&self, sparsifier: &O::Graph, found: O::Found, seed: Seed) -> Result<O::Found> {
        if found.bound().is_some() {
            return Ok(found);
        }
        self.objective.bound(sparsifier, found, &Request::new(1.0, seed, self.plan.pace))
    }

    fn request<'r>(
        &'r self,
        sample: &'r Selection,
        effort: f64,
        seed: Seed,
    ) -> Request<'r, O::Found> {
        let (observer, known) = (self.plan.pace, self.known.as_ref());
        Request { effort, seed, observer, sample: Some(sample), known, stand_ins: &[] }
    }

    fn deciding_ratios(&self, found: &O::Found) -> [f64; 2] {
        let range = found.range_ends().filter(|_| self.allowance.bounding == Bounding::Decisive);
        range.unwrap_or(found.ratios())
    }

    fn centring_factor(&self, [low, high]: [f64; 2]) -> f64 {
        let (upward, is_lost) = (self.allowance.upward, low == 0.0 || high.is_infinite());
        if is_lost || !self.plan.adjusts_weights {
            return 1.0;
        }
        (2.0 + upward) / (low + high + upward * high)
    }

    fn centred_error(&self, ends: [f64; 2]) -> f64 {
        distance(ends, self.centring_factor(ends))
    }
}

/// The error of ratios from `low` to `high`, once they are multiplied by `factor`.
fn distance([low, high]: [f64; 2], factor: f64) -> f64 {
    (1.0 - factor * low).max(factor * high - 1.0)
}
