//! Tunes a sample against the vectors that an [`Adversary`] finds while the weights move.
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

mod adversary;
mod exchange;
mod relaxation;

use hypergraph_core::{Error, Objective, Result, Selection, parameters};
use rayon::prelude::*;

use crate::scales::Scale;
use crate::{Gauge, Search};
use adversary::Adversary;
use exchange::{EXCHANGE, Exchange, Member, selection};
use relaxation::{Relaxation, looseness};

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
    /// Up to this [`looseness`], the range's eigenvectors are nearly the worst vectors, and tuning
    /// against both lowers both. At 1.8 it raises the error. Fitted on the real sets.
    near_quadratic: f64 = 1.2,
    /// Even then, the range is left alone while its error is this many times the true one, as a
    /// few large edges can make it. Fitted on the `awkward` benchmark.
    near_range: f32 = 1.5,
});

impl Gauge<'_> {
    /// A sample of no more edges, which usually has a smaller error. It has been fitted to this
    /// search, so measure it with another seed.
    ///
    /// `chances` has each original edge's probability of being sampled. A kept edge with a chance
    /// of 1 stays, and an edge with a chance of 0 never enters.
    ///
    /// Each unit of effort takes about 500 passes over the pins. If `search` requires a range,
    /// that is what is lowered. Otherwise the objective is not used: cuts are among the vectors.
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
        let steps = search.effort * TUNING.steps;
        let mut members: Vec<Member> = sample.iter().map(Member::new).collect();
        let mut exchange = Exchange::new(self, chances, &members);
        let exchanges = sample.indices().iter().any(|&index| chances[index] < 1.0);
        let mut rng = search.seed.derive(0).rng();

        let scales: Vec<Scale> = Scale::all(self.graph).collect::<Result<_>>()?;
        let gauges: Vec<_> =
            scales.iter().map(|one| Gauge::new(&one.original, search.seed)).collect();
        let mut adversaries = self.adversaries(None, search);
        for (scale, gauge) in scales.iter().zip(&gauges) {
            adversaries.extend(gauge.adversaries(Some(scale), search));
        }
        for adversary in &mut adversaries {
            adversary.set_members(&members)?;
        }
        for step in 1..=steps {
            search.observer.report("tuning the weights", step, steps)?;
            adversaries.par_iter_mut().try_for_each(|adversary| adversary.climb(step))?;
            // The weights move at every second step.
            if step < TUNING.burn_in || step % 2 == 1 {
                continue;
            }
            let may_exchange = exchanges && (step as f64) < EXCHANGE.until * steps as f64;
            let mut changes = vec![0.0; members.len()];
            let mut of_energy = f32::INFINITY;
            for adversary in &mut adversaries {
                let level = adversary.update_level();
                if !adversary.is_of_range() {
                    of_energy = level;
                } else if level > TUNING.near_range * of_energy {
                    continue;
                }
                let multipliers = adversary.correct(level, &mut changes)?;
                if may_exchange && step % EXCHANGE.record_period == 0 {
                    exchange.record(adversary, multipliers)?;
                }
            }
            let memory = (TUNING.averaged_part * steps as f64 / 2.0).recip();
            for (Member { weight, average, .. }, change) in members.iter_mut().zip(changes) {
                // This is `exp(change)` to second order, and much cheaper.
                let half = change.clamp(-TUNING.largest_change, TUNING.largest_change) / 2.0;
                *weight *= f64::from((1.0 + half) / (1.0 - half));
                *average += memory * (*weight - *average);
            }
            if may_exchange && step % EXCHANGE.period == 0 {
                let count = (EXCHANGE.part * members.len() as f64).ceil() as usize;
                exchange.swap(&mut members, count, &mut rng)?;
                adversaries.iter_mut().try_for_each(|one| one.set_members(&members))?;
            }
            adversaries.iter_mut().try_for_each(|adversary| adversary.set_weights(&members))?;
        }
        selection(&members, |member| member.average)
    }

    /// One against the true energy, one against the range, or both where the two nearly agree.
    fn adversaries<'a>(
        &'a self,
        scale: Option<&'a Scale>,
        search: &Search<'_>,
    ) -> Vec<Adversary<'a>> {
        let of_energy = || Adversary::new(self, scale, None, search.seed);
        let of_range = |objective| {
            let relaxation = Relaxation::new(self.graph, objective, self.scale);
            Adversary::new(self, scale, Some(relaxation), search.seed.derive(1))
        };
        if self.graph.is_directed() {
            vec![of_energy()]
        } else if search.requires_range {
            let mut adversary = of_range(search.objective);
            adversary.is_logarithmic = true;
            vec![adversary]
        } else if looseness(self.graph) <= TUNING.near_quadratic {
            vec![of_energy(), of_range(Objective::Spectral)]
        } else {
            vec![of_energy()]
        }
    }
}
