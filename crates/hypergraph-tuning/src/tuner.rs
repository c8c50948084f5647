//! Tunes the weights of a sample against the vectors that adversaries find while the weights move.
//!
//! The objective is `min_w max_x |log(Q_w(x) / Q_G(x))|`. Let `q_ej` be edge `e`'s energy on vector
//! `j`, where `Q_G` is 1 and `Q_w` is `R_j`, and let `r_j` be the signed part of `log R_j` that is not
//! tolerated. Then `c_ej = -r_j R_j q_ej / sum_f q_fj^2` is the least change of `log w` that removes
//! `r_j`. The update is
//!
//! `w_e' = w_e exp(a sum_j c_ej)`, with `a = min(rate, sum_j |c_j|^2 / |sum_j c_j|^2)`.
//!
//! This is the multiplicative weights method (Arora, Hazan and Kale, "The Multiplicative Weights
//! Update Method: a Meta-Algorithm and Applications"), and as there, the result is an average. The
//! step `a` shrinks where several vectors ask for the same change, so that their sum cannot
//! overshoot (Pierra, "Decomposition through formalization in a product space").

use hypergraph_core::{Hypergraph, Observer, Result};
use rayon::prelude::*;

use crate::objective::{Adversary, Response};
use crate::parameters::TuningParameters;
use crate::pruning::Pruning;
use crate::sample::Sample;

/// Adversaries, with what is needed to answer them.
pub struct Tuner<'a> {
    original: &'a Hypergraph,
    degrees: Vec<f64>,
    opponents: Vec<Opponent<'a>>,
    parameters: &'a TuningParameters,
}

/// An adversary, and the change of `log w` that its last round asks for.
struct Opponent<'a> {
    adversary: Box<dyn Adversary + 'a>,
    /// A running average of its worst `|log R|`, and the number of rounds in it.
    level: f64,
    rounds: usize,
    /// That worst error in each round since the weights began to be averaged.
    errors: Vec<f64>,
    /// For each edge, its change and its largest share of a vector's energy.
    changes: Vec<[f32; 2]>,
    /// The sum of the squares of the changes, if the vectors shared no edge.
    apart: f64,
}

impl<'a> Tuner<'a> {
    /// For samples of `original`.
    pub fn new(
        original: &'a Hypergraph,
        adversaries: Vec<Box<dyn Adversary + 'a>>,
        parameters: &'a TuningParameters,
    ) -> Self {
        let opponent = |adversary| Opponent {
            adversary,
            level: 0.0,
            rounds: 0,
            errors: vec![],
            changes: vec![],
            apart: 0.0,
        };
        let opponents = adversaries.into_iter().map(opponent).collect();
        Self { original, degrees: original.energy_degrees(), opponents, parameters }
    }

    /// Lets the first adversary climb from the vectors of another search.
    pub fn learn(&mut self, vectors: [&[f64]; 2]) {
        self.opponents.iter_mut().take(1).for_each(|one| one.adversary.learn(vectors));
    }

    /// Prunes `sample` towards the size in `goal`, and then averages its weights. Returns the median error
    /// that the adversaries found in those last rounds, taken evenly on both sides.
    ///
    /// # Errors
    /// If `sample` does not fit the original, or the observer cancels.
    pub fn tune(
        &mut self,
        sample: &mut Sample,
        goal: Option<(Pruning<'_>, usize)>,
        rounds: usize,
        observer: &dyn Observer,
    ) -> Result<f64> {
        self.opponents.iter_mut().for_each(|one| (one.level, one.rounds) = (0.0, 0));
        let mut limits = self.take_up(sample)?;
        let (original, parameters) = (self.original, self.parameters);
        let size_of = |sample: &Sample| goal.map_or(0, |goal| goal.0.size_of(original, sample));
        let mut present = size_of(sample);
        let first_size = present as f64;
        let usual = (parameters.pruning_part * rounds as f64) as usize;
        let pruned_by =
            goal.map_or(usual, |goal| self.pruning_rounds(first_size / goal.1 as f64, usual));
        let rounds = rounds - usual + pruned_by;
        let mut averages = Vec::new();
        for round in 0..rounds {
            observer.report("tuning the weights", round, rounds)?;
            if round == pruned_by {
                self.opponents.iter_mut().for_each(|one| one.errors.clear());
            }
            self.play(sample, &limits, round)?;
            if round >= pruned_by {
                let share = ((1 + round - pruned_by) as f64).recip();
                averages.resize(sample.members.len(), 0.0);
                let pairs = averages.iter_mut().zip(&sample.members);
                pairs.for_each(|(mean, member)| *mean += share * (member.weight - *mean));
            } else if let Some((pruning, size)) = goal.filter(|goal| goal.1 < present) {
                // The size falls evenly, in steps that are worth the repacking of the sample.
                let part = (round + 1) as f64 / pruned_by as f64;
                let due = (first_size * (size as f64 / first_size).powf(part)).round() as usize;
                let count = present.saturating_sub(due.max(size));
                if part == 1.0 || count as f64 >= parameters.pruning_step * present as f64 {
                    pruning.prune(self.original, sample, count, parameters)?;
                    if part == 1.0 {
                        pruning.meet_pins(self.original, sample, size, parameters)?;
                    }
                    (limits, present) = (self.take_up(sample)?, size_of(sample));
                }
            }
        }
        sample.members.iter_mut().zip(averages).for_each(|(member, mean)| member.weight = mean);
        // The first rounds after pruning find errors that they also remove, which a median leaves out.
        self.opponents.iter_mut().for_each(|one| one.errors.sort_by(f64::total_cmp));
        let median =
            |one: &Opponent<'_>| *one.errors.get(one.errors.len() / 2).unwrap_or(&one.level);
        Ok(self.worst(median).tanh())
    }

    /// The rounds in which a sample shrinks by `factor`, at the pace at which a head start takes the `usual`
    /// ones, and at most one step a round. So a trial that prunes a little from the last one is cheap.
    fn pruning_rounds(&self, factor: f64, usual: usize) -> usize {
        let TuningParameters { pruning_step, head_start, largest_step, .. } = *self.parameters;
        let pace = pruning_step.min(head_start.ln() / usual as f64);
        (factor.min(largest_step).ln() / pace).ceil() as usize
    }

    /// Gives the adversaries a new set of edges, and returns the limits of their weights.
    fn take_up(&mut self, sample: &Sample) -> Result<Vec<(f64, f64)>> {
        let selection = sample.selection()?;
        self.opponents.par_iter_mut().try_for_each(|one| one.adversary.set_sample(&selection))?;
        Ok(selection.iter().map(|(edge, weight)| self.limits(edge, weight)).collect())
    }

    /// One round: the adversaries climb, and the weights answer.
    fn play(&mut self, sample: &mut Sample, limits: &[(f64, f64)], round: usize) -> Result<()> {
        let (worst, parameters) = (self.worst(|one| one.level), self.parameters);
        let is_awake = |(number, one): &(usize, &mut Opponent<'_>)| {
            let is_due = one.rounds == 0 || (round + number).is_multiple_of(parameters.rest);
            is_due || one.level >= parameters.tolerated * worst
        };
        let awake = self.opponents.iter_mut().enumerate().filter(is_awake);
        let mut awake = Vec::from_iter(awake.map(|(_, one)| one));
        let weights = Vec::from_iter(sample.members.iter().map(|member| member.weight));
        awake.par_iter_mut().try_for_each(|one| one.respond(&weights, worst, parameters))?;

        let mut changes = vec![0.0_f32; weights.len()];
        for opponent in &awake {
            let edges = sample.members.iter_mut().zip(&mut changes);
            for ((member, sum), &[change, share]) in edges.zip(&opponent.changes) {
                *sum += change;
                member.exposure += (f64::from(share.min(1.0)) / member.weight).powi(2);
            }
        }
        let apart: f64 = awake.iter().map(|one| one.apart).sum();
        let together: f64 = changes.iter().map(|&change| f64::from(change).powi(2)).sum();
        let step = parameters.rate.min(apart / together) as f32;
        let most_change = parameters.largest_change;
        for ((member, &(least, most)), change) in sample.members.iter_mut().zip(limits).zip(changes)
        {
            // This is `exp(change)` to second order, and much cheaper.
            let half = (step * change).clamp(-most_change, most_change) / 2.0;
            if half.is_finite() {
                let factor = f64::from((1.0 + half) / (1.0 - half));
                member.weight = (member.weight * factor).max(least).min(most);
            }
        }
        Ok(())
    }

    /// The rounds that this `part` of the usual work of one trial buys.
    pub fn affordable_rounds(&self, part: f64) -> usize {
        let each = self.opponents.first().map_or(0, |one| one.adversary.work());
        self.parameters.most_rounds.min((part * self.parameters.work / each as f64) as usize)
    }

    fn worst(&self, error: impl Fn(&Opponent<'_>) -> f64) -> f64 {
        let counted = self.opponents.iter().filter(|one| !one.adversary.is_auxiliary());
        counted.map(error).fold(0.0, f64::max)
    }

    /// The least and the greatest weight of an edge that starts at `weight`.
    fn limits(&self, index: usize, weight: f64) -> (f64, f64) {
        let edge = self.original.edge(index);
        // At twice a vertex's degree, the edge is by itself an error of 1 there.
        let degrees = edge.pins().iter().map(|&v| self.degrees[v as usize]);
        let most = 2.0 * degrees.fold(f64::INFINITY, f64::min);
        (weight.min(self.parameters.least_part * edge.weight()), weight.max(most))
    }
}

impl Opponent<'_> {
    /// Errors are tolerated up to a part of `worst`, or of its own level if that is higher.
    fn respond(
        &mut self,
        weights: &[f64],
        worst: f64,
        parameters: &TuningParameters,
    ) -> Result<()> {
        let TuningParameters { tolerated, least_rounds, least_part, .. } = *parameters;
        let responses = self.adversary.climb(weights, tolerated * self.level.max(worst))?;
        // No weight can answer a ratio beyond these, so it says no more than they do.
        let ratio = |one: &Response| one.ratio.clamp(least_part, least_part.recip());
        let error = |one: &Response| one.sign * ratio(one).ln();
        self.rounds += 1;
        let share = 2.0 / (1 + self.rounds.min(least_rounds)) as f64;
        let found = *self.errors.push_mut(responses.iter().map(error).fold(0.0, f64::max));
        self.level += share * (found - self.level);

        let level = self.level.max(worst);
        let factor = |one: &Response| {
            let excess = error(one) - tolerated * level;
            let is_active = excess > 0.0 && one.squares > 0.0;
            if is_active { -one.sign * ratio(one) * excess / one.squares } else { 0.0 }
        };
        self.apart = responses.iter().map(|one| factor(one).powi(2) * one.squares).sum();
        self.changes.clear();
        self.changes.resize(weights.len(), [0.0; 2]);
        let factors = Vec::from_iter(responses.iter().map(|one| factor(one) as f32));
        self.adversary.energies(&factors, &mut self.changes)
    }
}
