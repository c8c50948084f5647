//! Improves a sample by playing it against the ascent.

use hypergraph_core::{Error, Result, Selection};
use laplacian::batch::{LANES, Lanes, PackedEdges};

use super::climb::Climb;
use super::exchange::{Exchange, Member, selection};
use super::starts;
use crate::{Gauge, Search};

const STEPS_PER_EFFORT: usize = 400;
/// Edges are traded this often, each time this part of them, in the first part of the steps.
const TRADE_STEPS: usize = 12;
const TRADED_PART: f64 = 0.013;
const TRADING_PART: f64 = 0.7;
/// Steps until a lane starts again, and until it is more than noise.
const LIFE: usize = 48;
const WARM_STEPS: usize = 6;
/// A lane never cools fully, because its peak keeps moving.
const LAST_COOLNESS: f32 = 0.7;
/// Only the error above this part of the recent worst is corrected, at this rate.
const TOLERATED_PART: f32 = 0.8;
const RATE: f32 = 0.6;
/// High ratios are harder to find than low ones, so those that are found count for more.
const UPWARD_BIAS: f32 = 0.06;
/// The most that the logarithm of a weight moves at once.
const LARGEST_CHANGE: f32 = 0.2;
/// The running average spans about this part of the steps.
const AVERAGED_PART: f64 = 0.15;

impl Gauge<'_> {
    /// A sample of no more edges, which usually has a smaller error.
    ///
    /// Sixteen vectors climb toward the worst ratios without pause. The edges that carry their
    /// energy are made lighter or heavier to pull those ratios back, and the least useful edges
    /// are traded for others that they load. The result has a running average of the weights. It
    /// has been fitted to this search, so measure it with another seed.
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
    pub fn refine(
        &self,
        sample: &Selection,
        chances: &[f64],
        search: &Search<'_>,
    ) -> Result<Selection> {
        search.check_effort()?;
        Error::check_length("chances", chances.len(), self.graph.edge_count())?;
        let pack = |sample: &Selection| {
            self.graph.select(sample).map(|h| PackedEdges::new(&h, self.scale))
        };
        let mut packed = pack(sample)?;
        let steps = search.effort * STEPS_PER_EFFORT;
        let mut members: Vec<Member> = sample
            .iter()
            .map(|(index, weight)| Member { index, weight, average: weight })
            .collect();
        let mut exchange = Exchange::new(self, chances, &members);
        let trades = sample.indices().iter().any(|&index| chances[index] < 1.0);
        let mut rng = search.seed.derive(0).rng();
        let mut weights = sample.weights().to_vec();
        let mut shares = vec![Lanes::default(); members.len()];

        let signs = Lanes::from_fn(|lane| if lane % 2 == 0 { 1.0 } else { -1.0 });
        let mut fresh = starts::random(self, search.seed);
        let mut climb = Climb::new(signs, fresh.clone());
        let mut ages = [0; LANES];
        let mut level = None;
        for step in 1..=steps {
            search.observer.report("tuning the weights", step, steps)?;
            if step % LIFE == 1 {
                fresh = starts::random(self, search.seed.derive(step as u64));
            }
            // Lanes start again in turn, so that some always explore and some always bite.
            for (lane, age) in ages.iter_mut().enumerate() {
                *age += 1;
                if (step + lane * LIFE / LANES).is_multiple_of(LIFE) {
                    *age = 0;
                    climb.restart(lane, fresh.iter().map(|x| x[lane]));
                }
            }
            climb.errors = [f32::NEG_INFINITY; LANES];
            climb.step(
                self,
                &packed,
                Lanes::from_fn(|l| LAST_COOLNESS * ages[l] as f32 / LIFE as f32),
            )?;
            let top = climb.errors.iter().fold(1e-6, |top, &error| error.min(1.0).max(top));
            if step < WARM_STEPS || step % 2 == 1 {
                continue;
            }
            let level = *level.insert(0.9 * level.unwrap_or(top) + 0.1 * top);

            // Each edge's share of each vector's energy, which is 1 in the original.
            let mut concentration = Lanes::default();
            packed.squared_gaps(&climb.best, |edge, gaps| {
                let weight = (weights[edge] * self.scale) as f32;
                let share = Lanes::from_fn(|lane| (gaps[lane] * weight).min(1e6));
                concentration = Lanes::from_fn(|l| concentration[l] + share[l] * share[l]);
                shares[edge] = share;
            })?;
            // The least change of the log weights that takes a part of each lane's excess away.
            let pulls = Lanes::from_fn(|lane| {
                let excess = climb.errors[lane].min(1.0)
                    + (UPWARD_BIAS * signs[lane] - TOLERATED_PART) * level;
                let bites = ages[lane] >= WARM_STEPS && excess > 0.0 && concentration[lane] > 1e-12;
                if bites { -signs[lane] * RATE * excess / concentration[lane] } else { 0.0 }
            });
            let memory = (AVERAGED_PART * steps as f64 / 2.0).recip();
            for (Member { weight, average, .. }, share) in members.iter_mut().zip(&shares) {
                let change: f32 = share.iter().zip(*pulls).map(|(share, pull)| share * pull).sum();
                // This is `exp(change)` to second order, and much cheaper.
                let half = change.clamp(-LARGEST_CHANGE, LARGEST_CHANGE) / 2.0;
                *weight *= f64::from((1.0 + half) / (1.0 - half));
                *average += memory * (*weight - *average);
            }
            if trades && (step as f64) < TRADING_PART * steps as f64 && step % 4 == 0 {
                exchange.watch(&climb.best, pulls)?;
                if step % TRADE_STEPS == 0 {
                    let count = (TRADED_PART * members.len() as f64).ceil() as usize;
                    exchange.trade(&mut members, count, &mut rng);
                    packed = pack(&selection(&members, |_| 1.0)?)?;
                }
            }
            weights.iter_mut().zip(&members).for_each(|(weight, member)| *weight = member.weight);
            packed.set_weights(&weights)?;
        }
        selection(&members, |member| member.average)
    }
}
