//! Improves a sparsifier's weights by playing them against the ascent.

use hypergraph_core::{Hypergraph, Result};
use laplacian::batch::{LANES, Lanes, PackedEdges};

use super::climb::Climb;
use super::starts;
use crate::{Gauge, Search};

const STEPS_PER_EFFORT: usize = 300;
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
    /// New weights for the sparsifier's edges, which usually have a smaller error.
    ///
    /// Sixteen vectors climb toward the worst ratios without pause, while the edges that carry
    /// their energy are made lighter or heavier to pull those ratios back. The result is a running
    /// average of the weights, and is positive wherever the input is. It has been fitted to this
    /// search, so measure it with another seed.
    ///
    /// Each unit of effort takes 300 passes over the pins. The objective is not used: cuts are
    /// among the vectors.
    ///
    /// # Errors
    /// As [`measure`](crate::measure).
    pub fn reweight(&self, sparsifier: &Hypergraph, search: &Search<'_>) -> Result<Vec<f64>> {
        search.check_effort()?;
        self.check_vertices(sparsifier)?;
        let steps = search.effort * STEPS_PER_EFFORT;
        let mut packed = PackedEdges::new(sparsifier, self.scale);
        let mut weights = sparsifier.weights().to_vec();
        let mut average = weights.clone();
        let mut shares = vec![Lanes::default(); weights.len()];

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
            for ((weight, average), share) in weights.iter_mut().zip(&mut average).zip(&shares) {
                let change: f32 = share.iter().zip(*pulls).map(|(share, pull)| share * pull).sum();
                // This is `exp(change)` to second order, and much cheaper.
                let half = change.clamp(-LARGEST_CHANGE, LARGEST_CHANGE) / 2.0;
                *weight *= f64::from((1.0 + half) / (1.0 - half));
                *average += memory * (*weight - *average);
            }
            packed.set_weights(&weights)?;
        }
        Ok(average)
    }
}
