//! Tunes a sample against the vectors that an [`Ascent`] finds while the weights move.
//!
//! The objective is `min_w max_x |Q_w(x) / Q_G(x) - 1|`. Let `q_ej` be edge `e`'s energy on vector
//! `j`, where `Q_G` is 1, and let `r_j` be the signed part of that vector's error that is not
//! tolerated. The update is
//!
//! `w_e' = w_e exp(-rate sum_j r_j q_ej / sum_f q_fj^2)`,
//!
//! which for one vector is the least change of `log w` that removes the part `rate` of its excess.
//! This is the multiplicative weights method (Arora, Hazan and Kale, "The Multiplicative Weights
//! Update Method: a Meta-Algorithm and Applications"), and as there, the result is an average.

mod exchange;

use hypergraph_core::{Error, Result, Selection, parameters};
use laplacian::batch::{LANES, Lanes, PackedEdges};

use crate::spectral::{Ascent, starts};
use crate::{Gauge, Search};
use exchange::{EXCHANGE, Exchange, Member, selection};

parameters!(const TUNING: Tuning {
    /// Steps for each unit of effort. Fitted on the real sets.
    steps: usize = 400,
    /// Steps until a lane starts again. Fitted on the real sets.
    lifetime: usize = 48,
    /// Steps until a lane's vector counts. Fitted on the real sets.
    burn_in: usize = 6,
    /// The annealing stops here, because the maxima keep moving. Fitted on the real sets.
    last_progress: f32 = 0.7,
    /// An error is tolerated up to this part of the recent worst. Fitted on the real sets.
    tolerated_part: f32 = 0.8,
    /// The parts of its old value and of the latest worst in that. Fitted on the real sets.
    recent: (f32, f32) = (0.9, 0.1),
    /// Less is tolerated of high ratios, which are harder to find. Fitted on the real sets.
    upward_bias: f32 = 0.06,
    /// The part of an excess that one update removes. Fitted on the real sets.
    rate: f32 = 0.6,
    /// The most that `log w` moves at once. Derived: `exp` is approximated to 0.1% up to here.
    largest_change: f32 = 0.2,
    /// The running average spans about this part of the steps. Fitted on the real sets.
    averaged_part: f64 = 0.15,
});

impl Gauge<'_> {
    /// A sample of no more edges, which usually has a smaller error. It has been fitted to this
    /// search, so measure it with another seed.
    ///
    /// `chances` has each original edge's probability of being sampled. A kept edge with a chance
    /// of 1 stays, and an edge with a chance of 0 never enters.
    ///
    /// Each unit of effort takes about 500 passes over the pins. The objective is not used: cuts
    /// are among the vectors.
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
        let pack = |kept: &Selection| Ok(PackedEdges::new(&self.graph.select(kept)?, self.scale));
        let mut packed = pack(sample)?;
        let steps = search.effort * TUNING.steps;
        let member = |(index, weight)| Member { index, weight, average: weight };
        let mut members: Vec<Member> = sample.iter().map(member).collect();
        let mut exchange = Exchange::new(self, chances, &members);
        let exchanges = sample.indices().iter().any(|&index| chances[index] < 1.0);
        let mut rng = search.seed.derive(0).rng();
        let mut weights = sample.weights().to_vec();
        let mut shares = vec![Lanes::default(); members.len()];

        let signs = Lanes::from_fn(|lane| if lane % 2 == 0 { 1.0 } else { -1.0 });
        let mut fresh = starts::random(self, search.seed);
        let mut ascent = Ascent::new(signs, fresh.clone());
        let mut ages = [0_usize; LANES];
        let mut level = None;
        for step in 1..=steps {
            search.observer.report("tuning the weights", step, steps)?;
            if step % TUNING.lifetime == 1 {
                fresh = starts::random(self, search.seed.derive(step as u64));
            }
            // Lanes start again in turn, so that some are always new and some have converged.
            for (lane, age) in ages.iter_mut().enumerate() {
                *age += 1;
                if (step + lane * TUNING.lifetime / LANES).is_multiple_of(TUNING.lifetime) {
                    *age = 0;
                    ascent.restart(lane, fresh.iter().map(|x| x[lane]));
                }
            }
            ascent.errors = [f32::NEG_INFINITY; LANES];
            let progress = |l| TUNING.last_progress * ages[l] as f32 / TUNING.lifetime as f32;
            ascent.step(self, &packed, Lanes::from_fn(progress))?;
            let top = ascent.errors.iter().fold(1e-6, |top, &error| error.min(1.0).max(top));
            // The weights move at every second step.
            if step < TUNING.burn_in || step % 2 == 1 {
                continue;
            }
            let (old, new) = TUNING.recent;
            let level = *level.insert(old * level.unwrap_or(top) + new * top);

            // Each edge's share of each vector's energy, which is 1 in the original.
            let mut squares = Lanes::default();
            packed.squared_gaps(&ascent.best, |edge, gaps| {
                let weight = (weights[edge] * self.scale) as f32;
                let share = Lanes::from_fn(|lane| (gaps[lane] * weight).min(1e6));
                squares = Lanes::from_fn(|l| squares[l] + share[l] * share[l]);
                shares[edge] = share;
            })?;
            let multipliers = Lanes::from_fn(|lane| {
                let excess = ascent.errors[lane].min(1.0)
                    + (TUNING.upward_bias * signs[lane] - TUNING.tolerated_part) * level;
                let is_active =
                    ages[lane] >= TUNING.burn_in && excess > 0.0 && squares[lane] > 1e-12;
                if is_active { -signs[lane] * TUNING.rate * excess / squares[lane] } else { 0.0 }
            });
            let memory = (TUNING.averaged_part * steps as f64 / 2.0).recip();
            for (Member { weight, average, .. }, share) in members.iter_mut().zip(&shares) {
                let change: f32 = share.iter().zip(*multipliers).map(|(q, m)| q * m).sum();
                // This is `exp(change)` to second order, and much cheaper.
                let half = change.clamp(-TUNING.largest_change, TUNING.largest_change) / 2.0;
                *weight *= f64::from((1.0 + half) / (1.0 - half));
                *average += memory * (*weight - *average);
            }
            let is_early = (step as f64) < EXCHANGE.until * steps as f64;
            if exchanges && is_early && step % EXCHANGE.record_period == 0 {
                exchange.record(&ascent.best, multipliers)?;
                if step % EXCHANGE.period == 0 {
                    let count = (EXCHANGE.part * members.len() as f64).ceil() as usize;
                    exchange.swap(&mut members, count, &mut rng);
                    packed = pack(&selection(&members, |_| 1.0)?)?;
                }
            }
            weights.iter_mut().zip(&members).for_each(|(weight, member)| *weight = member.weight);
            packed.set_weights(&weights)?;
        }
        selection(&members, |member| member.average)
    }
}
