//! Tunes a sample against the vectors that an [`Adversary`] finds while the weights move.
//!
//! The objective is `min_w max_x |Q_w(x) / Q_G(x) - 1|`. Let `q_ej` be edge `e`'s energy on vector
//! `j`, where `Q_G` is 1, and let `r_j` be the signed part of that vector's error that is not
//! tolerated. Then `c_ej = -r_j q_ej / sum_f q_fj^2` is the least change of `log w` that removes
//! `r_j`. The update is
//!
//! `w_e' = w_e exp(a sum_j c_ej)`, with `a = min(rate, overlap sum_j |c_j|^2 / |sum_j c_j|^2)`.
//!
//! This is the multiplicative weights method (Arora, Hazan and Kale, "The Multiplicative Weights
//! Update Method: a Meta-Algorithm and Applications"), and as there, the result is an average. The
//! step `a` shrinks where several vectors ask for the same change, so that their sum cannot
//! overshoot (Pierra, "Decomposition through formalization in a product space"). Each weight also
//! stays between bounds. Between runs of steps, edges leave and enter by an [`exchange`].

mod adversary;
mod archive;
mod exchange;
mod members;
mod relaxation;
mod restore;

use hypergraph_core::{Error, Objective, Observer, Result, Seed, Selection, parameters};
use rayon::prelude::*;

use crate::stand_ins::StandIns;
use crate::witness::Direction;
use crate::{Extremes, Gauge, Search, sparse};
use adversary::{Adversary, Quarry};
use exchange::{Chances, Exchange};
use members::{Correction, Member, Seen, selection};
use relaxation::looseness;

parameters!(const TUNING: Tuning {
    /// Steps between two corrections. Fitted on the real sets.
    period: usize = 3,
    /// Steps until a lane starts again. Fitted on the real sets.
    lifetime: usize = 48,
    /// Steps until a lane's vector counts. Fitted on the real sets.
    burn_in: usize = 6,
    /// The annealing stops here, because the maxima keep moving. Fitted on the real sets.
    last_progress: f32 = 0.7,
    /// An error is tolerated up to this part of the recent worst. Fitted on the real sets.
    tolerated_part: f32 = 0.7,
    /// The part of the latest worst in that running average. Fitted on the real sets.
    recent: f32 = 0.15,
    /// Less is tolerated of high ratios, which are harder to find. Fitted on the real sets.
    upward_bias: f32 = 0.06,
    /// The part of an excess that one update removes. Fitted on the real sets.
    rate: f64 = 0.8,
    /// The most that it removes where vectors overlap. Derived: below 2, a projection comes nearer
    /// to every point that meets the constraints.
    overlap: f64 = 1.3,
    /// The most that `log w` moves at once. Derived: `exp` is approximated to 0.1% up to here.
    largest_change: f32 = 0.2,
    /// No weight falls below this part of the original one. Derived: as in calibration.
    least_part: f64 = 0.05,
    /// Of the eight lanes of a direction, those that may start from grown vectors. Fitted on the
    /// real sets.
    grown_lanes: usize = 4,
    /// Sets of vectors that an exchange looks back on. Fitted on the real sets.
    remembered: usize = 2,
    /// A scale whose errors are below this part of the worst works in only one round in this many.
    /// Fitted on the `awkward` benchmark.
    rest: (f32, usize) = (0.85, 4),
    /// Up to this [`looseness`], the range's eigenvectors are nearly the worst vectors, and tuning
    /// against both lowers both. At 1.8 it raises the error. Fitted on the real sets.
    near_quadratic: f64 = 1.2,
    /// Even then, the range is left alone while its error is this many times the true one, as a
    /// few large edges can make it. Fitted on the `awkward` benchmark.
    near_range: f32 = 1.5,
    /// The epochs of [`Gauge::refine`], the steps of each for a unit of effort, the epochs that end
    /// in an exchange, and the part that one exchanges. Fitted on the real sets.
    refining: (usize, usize, usize, f64) = (20, 18, 15, 0.02),
});

impl Gauge<'_> {
    /// A sample of no more edges, which usually has a smaller error. It has been fitted to this
    /// search, so measure it with another seed.
    ///
    /// `chances` has each original edge's probability of being sampled. A kept edge with a chance
    /// of 1 stays, and an edge with a chance of 0 never enters.
    ///
    /// Each unit of effort takes about 1,000 passes over the pins. If `search` requires a range,
    /// that is what is lowered, and otherwise the error of its objective.
    ///
    /// # Errors
    /// If `sample` or `chances` does not fit the original, the effort is too high, or the observer
    /// cancels.
    #[doc(hidden)]
    pub fn refine(
        &self,
        sample: &Selection,
        chances: &[f64],
        search: &Search<'_>,
    ) -> Result<Selection> {
        search.check_effort()?;
        Error::check_length("chances", chances.len(), self.graph.edge_count())?;
        self.graph.select(sample)?;
        let mut tuner = Tuner::new(StandIns::new(self, search.seed)?, sample, search)?;
        let (epochs, steps, exchanges, part) = TUNING.refining;
        for epoch in 0..epochs {
            tuner.advance(search.effort * steps, 3.0, search.observer)?;
            if epoch < exchanges {
                tuner.exchange(&|edge| chances[edge], sample.len(), part)?;
            }
        }
        tuner.sample()
    }
}

/// A sample whose weights and edges are being tuned, with the adversaries that climb against it.
pub struct Tuner<'a> {
    stand_ins: StandIns<'a>,
    members: Vec<Member>,
    adversaries: Vec<Adversary>,
    /// Whether the adversaries have yet to take up a change of the members.
    is_stale: bool,
    seed: Seed,
    rounds: usize,
    exchanges: usize,
}

/// See [`Tuner::checkpoint`].
pub struct Checkpoint(Vec<Member>);

impl<'a> Tuner<'a> {
    /// If `search` requires a range, that is what is lowered. `sample` must fit the original.
    pub fn new(stand_ins: StandIns<'a>, sample: &Selection, search: &Search<'_>) -> Result<Self> {
        let mut adversaries: Vec<Adversary> = Vec::new();
        for (number, view) in stand_ins.views().enumerate() {
            let graph = view.gauge.graph;
            let is_near = || !graph.is_directed() && looseness(graph) <= TUNING.near_quadratic;
            // The whole has two adversaries, which can work at the same time.
            let quarries: &[_] = match (search.requires_range, search.objective, number) {
                (true, objective, 0) => &[Quarry::Range(objective); 2],
                (true, objective, _) => &[Quarry::Range(objective)],
                (_, Objective::Cut, _) => &[Quarry::Cuts, Quarry::Vectors],
                _ if is_near() => &[Quarry::Vectors, Quarry::Range(Objective::Spectral)],
                (_, _, 0) => &[Quarry::Vectors; 2],
                _ => &[Quarry::Vectors],
            };
            for &quarry in quarries {
                let seed = search.seed.derive(1).derive(adversaries.len() as u64);
                let adversary =
                    adversaries.push_mut(Adversary::new(&stand_ins, number, quarry, seed)?);
                adversary.is_auxiliary = quarry != quarries[0];
                adversary.is_logarithmic = search.requires_range;
            }
        }
        let (members, is_stale, seed) = (Vec::new(), true, search.seed.derive(0));
        let mut tuner =
            Self { stand_ins, members, adversaries, is_stale, seed, rounds: 0, exchanges: 0 };
        tuner.set_sample(sample);
        Ok(tuner)
    }

    /// The original and its stand-ins.
    pub fn stand_ins(&self) -> &StandIns<'a> {
        &self.stand_ins
    }

    /// As [`StandIns::set_samples`].
    pub fn set_stand_ins(&mut self, samples: Vec<Selection>) -> Result<()> {
        self.stand_ins.set_samples(samples)?;
        self.adversaries.iter_mut().try_for_each(|one| one.take_up_stand_ins(&self.stand_ins))
    }

    /// Goes on with another sample, and the same vectors.
    pub fn set_sample(&mut self, sample: &Selection) {
        let member = |(index, weight)| Member::new(self.stand_ins.gauge, index, weight);
        self.rewind(Checkpoint(sample.iter().map(member).collect()));
    }

    /// The present sample, with what has been learnt of its edges.
    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint(self.members.clone())
    }

    /// Goes on with an earlier sample, and the same vectors.
    pub fn rewind(&mut self, checkpoint: Checkpoint) {
        (self.members, self.is_stale) = (checkpoint.0, true);
        self.adversaries.iter_mut().for_each(Adversary::forget);
    }

    /// The tuned sample.
    pub fn sample(&self) -> Result<Selection> {
        selection(&self.members, |member| member.average)
    }

    /// Its number of edges.
    pub fn size(&self) -> usize {
        self.members.len()
    }

    /// A running average of the worst error that the adversaries find. For a range, it is the
    /// logarithm of the ratio.
    pub fn level(&self) -> f64 {
        let counted = self.adversaries.iter().filter(|one| !one.is_auxiliary);
        counted.filter_map(|one| one.level).fold(0.0, f32::max).into()
    }

    /// Lets the adversaries climb from vectors that another search has found.
    pub fn learn(&mut self, found: &Extremes) {
        for direction in Direction::BOTH {
            self.adversaries[0].resume(direction, [found.toward(direction).values()].into_iter());
        }
    }

    /// Grows sparse vectors, which an ascent from random starts seldom finds, and lets the
    /// adversaries climb from them. It reads about `work` pins in each direction.
    pub fn grow_starts(&mut self, work: usize, search: &Search<'_>) -> Result<()> {
        let worst = self.level() as f32;
        for team in self.adversaries.chunk_by_mut(|a, b| a.view == b.view) {
            if matches!(team[0].quarry, Quarry::Range(_)) || team[0].rests(worst) {
                continue;
            }
            let (view, number) = (self.stand_ins.view(team[0].view), team[0].view);
            let (_, sparsifier) = Seen::new(&self.stand_ins, number, &self.members)?;
            let search = search.seed(self.seed.derive(1).derive(self.rounds as u64));
            let starts = sparse::grow(view, &sparsifier, work, &search)?;
            let count = team.iter().filter(|one| !one.is_auxiliary).count();
            for (turn, adversary) in team[..count].iter_mut().enumerate() {
                for direction in Direction::BOTH {
                    let own = starts.iter().filter(|start| start.direction == direction);
                    let own = own.skip(turn).step_by(count).take(TUNING.grown_lanes);
                    adversary.resume(direction, own.map(|start| &start.values[..]));
                }
            }
        }
        Ok(())
    }

    /// Drops or adds edges to come as near to `size` as one exchange can, and replaces about the
    /// `part` of them.
    pub fn exchange(&mut self, chances: Chances<'_>, size: usize, part: f64) -> Result<()> {
        let optional = self.members.iter().filter(|member| chances(member.index) < 1.0).count();
        let count = (part * optional as f64).ceil() as usize;
        if count == 0 && size == self.size() {
            return Ok(());
        }
        let Self { stand_ins, exchanges: turn, seed, .. } = self;
        let exchange = Exchange { stand_ins, chances, turn: *turn, seed: seed.derive(0) };
        exchange.run(&mut self.members, &self.adversaries, size, count)?;
        (self.exchanges, self.is_stale) = (self.exchanges + 1, true);
        Ok(())
    }

    /// Moves the weights for some steps. Their running average spans `span` times as many.
    pub fn advance(&mut self, steps: usize, span: f64, observer: &dyn Observer) -> Result<()> {
        let Self { stand_ins, members, .. } = self;
        if std::mem::take(&mut self.is_stale) {
            self.adversaries.par_iter_mut().try_for_each(|one| one.take_up(stand_ins, members))?;
        }
        let period = TUNING.period;
        let rounds = steps.div_ceil(period);
        let stride = rounds.div_ceil(TUNING.remembered);
        for round in 0..rounds {
            observer.report("tuning the weights", round, rounds)?;
            self.rounds += 1;
            let worst = self.level() as f32;
            let Self { stand_ins, members, adversaries, .. } = self;
            let is_due = |one: &Adversary| (self.rounds + one.view).is_multiple_of(TUNING.rest.1);
            let mut awake = Vec::from_iter(
                adversaries.iter_mut().filter(|one| !one.rests(worst) || is_due(one)),
            );
            awake.par_iter_mut().try_for_each(|adversary| {
                let view = stand_ins.view(adversary.view);
                adversary.climb(view, members, period)?;
                adversary.correct(view, worst, (rounds - 1 - round).is_multiple_of(stride))
            })?;
            let is_far = |one: &Adversary| {
                let is_of_range = one.is_auxiliary && one.quarry != Quarry::Vectors;
                is_of_range && one.level > Some(TUNING.near_range * worst)
            };
            let corrections = awake.iter().filter(|one| !is_far(one)).map(|one| &one.correction);
            update(members, corrections, (span * rounds as f64).recip().min(1.0));
        }
        Ok(())
    }
}

/// Applies the corrections. The new weights make up the part `memory` of their averages.
fn update<'a>(
    members: &mut [Member],
    corrections: impl Iterator<Item = &'a Correction>,
    memory: f64,
) {
    let (mut changes, mut apart) = (vec![(0.0_f32, 0.0_f32); members.len()], 0.0);
    for correction in corrections {
        apart += correction.apart;
        for &(place, change, share) in &correction.edges {
            let (sum, squares) = &mut changes[place as usize];
            (*sum, *squares) = (*sum + change, *squares + share * share);
        }
    }
    let together: f64 = changes.iter().map(|change| f64::from(change.0).powi(2)).sum();
    let step = TUNING.rate.min(TUNING.overlap * apart / together) as f32;
    for (member, (change, squares)) in members.iter_mut().zip(changes) {
        member.exposure += f64::from(squares.min(1.0)) / member.weight / member.weight;
        // This is `exp(change)` to second order, and much cheaper.
        let half = (step * change).clamp(-TUNING.largest_change, TUNING.largest_change) / 2.0;
        if half.is_finite() {
            member.set_weight(member.weight * f64::from((1.0 + half) / (1.0 - half)));
        }
        member.average += memory * (member.weight - member.average);
    }
}
