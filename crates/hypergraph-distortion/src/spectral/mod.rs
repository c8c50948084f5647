//! The search over real vectors: rounds of ascent that breed from the best vectors so far.

mod climb;
mod exchange;
mod refine;
mod starts;

use std::sync::atomic::{AtomicUsize, Ordering};

use hypergraph_core::{Hypergraph, Result, Seed};
use laplacian::batch::{LANES, Lanes, PackedEdges};
use rand::RngExt;
use rayon::prelude::*;

use crate::witness::Direction;
use crate::{Extremes, Gauge, Search, Witness};
use climb::Climb;

/// Steps in a round.
const STEPS: usize = 60;
/// Peaks with a larger cosine count as one.
const SAME_DIRECTION: f64 = 0.9;
/// Effort 1 runs at least this many rounds. Smaller inputs get more, until they have visited about
/// `PINS_PER_EFFORT` pins a step.
const LEAST_ROUNDS: usize = 3;
const MOST_ROUNDS: usize = 8;
const PINS_PER_EFFORT: usize = 1_500_000;

/// A local maximum of the error, at unit energy.
pub struct Peak {
    pub direction: Direction,
    pub values: Vec<f32>,
    error: f32,
}

impl Peak {
    pub fn widened(&self) -> Vec<f64> {
        self.values.iter().map(|&value| f64::from(value)).collect()
    }
}

/// Improves on `found`, which also gives starts, and returns the best peaks in both directions.
pub fn ascend(
    gauge: &Gauge<'_>,
    sparsifier: &Hypergraph,
    search: &Search<'_>,
    found: &mut Extremes,
) -> Result<Vec<Peak>> {
    let affordable = PINS_PER_EFFORT / gauge.graph.pin_count().max(1);
    let ascent = Ascent {
        gauge,
        sparsifier: PackedEdges::new(sparsifier, gauge.scale),
        search,
        rounds: (search.effort * affordable.clamp(LEAST_ROUNDS, MOST_ROUNDS)).max(1),
        steps_done: AtomicUsize::new(0),
    };
    let run = |direction: Direction| -> Result<_> {
        let peaks = ascent.run(direction, found.toward(direction))?;
        // Single precision can misjudge a peak where weights differ widely, so check several.
        let exact = |peak: &Peak| Witness::new(gauge.graph, sparsifier, peak.widened());
        let mut witnesses = Vec::new();
        for peak in &peaks {
            let witness = exact(peak)?;
            let is_true = (witness.error() - f64::from(peak.error)).abs() < 1e-3;
            witnesses.push(witness);
            if is_true {
                break;
            }
        }
        Ok((peaks, witnesses))
    };
    let results: Vec<_> = Direction::BOTH.into_par_iter().map(run).collect::<Result<_>>()?;
    let mut all_peaks = Vec::new();
    for (peaks, witnesses) in results {
        all_peaks.extend(peaks);
        witnesses.into_iter().for_each(|witness| found.offer(witness));
    }
    Ok(all_peaks)
}

struct Ascent<'a> {
    gauge: &'a Gauge<'a>,
    sparsifier: PackedEdges,
    search: &'a Search<'a>,
    rounds: usize,
    steps_done: AtomicUsize,
}

impl Ascent<'_> {
    /// The best distinct peaks, highest first.
    fn run(&self, direction: Direction, hint: &Witness) -> Result<Vec<Peak>> {
        let mut peaks: Vec<Peak> = Vec::new();
        for round in 0..self.rounds {
            let seed = self.search.seed.derive(direction as u64).derive(round as u64);
            let signs = Lanes::from_fn(|_| direction.sign() as f32);
            let mut climb = Climb::new(signs, starts::random(self.gauge, seed));
            let mut first_coolness = Lanes::default();
            if round == 0 && hint.error() > 0.0 {
                climb.restart(0, starts::narrowed(hint.values()));
                first_coolness[0] = 0.4;
            }
            if !peaks.is_empty() {
                let is_last = round + 1 == self.rounds;
                first_coolness = breed(&peaks, is_last, seed.derive(0), &mut climb);
            }
            for step in 0..STEPS {
                let progress = step as f32 / (STEPS - 1) as f32;
                let coolness = Lanes::from_fn(|l| first_coolness[l] * (1.0 - progress) + progress);
                climb.step(self.gauge, &self.sparsifier, coolness)?;
                let done = self.steps_done.fetch_add(1, Ordering::Relaxed) + 1;
                self.search.observer.report(
                    "searching for the error",
                    done,
                    2 * self.rounds * STEPS,
                )?;
            }
            peaks.extend((0..LANES).filter(|&lane| climb.errors[lane].is_finite()).map(|lane| {
                let values = climb.best.iter().map(|x| x[lane]).collect();
                Peak { direction, values, error: climb.errors[lane] }
            }));
            peaks.sort_by(|a, b| b.error.total_cmp(&a.error));
            peaks = self.distinct(peaks);
        }
        Ok(peaks)
    }

    /// Drops each peak that points nearly the same way as a higher one, so that breeding does not
    /// collapse onto one peak.
    fn distinct(&self, peaks: Vec<Peak>) -> Vec<Peak> {
        let inner = |a: &Peak, b: &Peak| -> f64 {
            let terms = a.values.iter().zip(&b.values).zip(self.gauge.tree.own_cuts());
            terms
                .map(|((&a, &b), cut)| {
                    f64::from(a) * f64::from(b) * (cut.leaving() + cut.entering())
                })
                .sum()
        };
        let mut kept: Vec<(Peak, f64)> = Vec::new();
        for peak in peaks {
            let norm = inner(&peak, &peak).sqrt();
            let differs = |(other, length): &(Peak, f64)| {
                inner(&peak, other).abs() < SAME_DIRECTION * norm * length
            };
            if kept.len() < LANES && kept.iter().all(differs) {
                kept.push((peak, norm));
            }
        }
        kept.into_iter().map(|(peak, _)| peak).collect()
    }
}

/// Restarts some lanes from the peaks, alone or blended in pairs, and returns each lane's first
/// coolness. The other lanes keep their fresh starts.
fn breed(peaks: &[Peak], is_last: bool, seed: Seed, climb: &mut Climb) -> Lanes {
    let mut rng = seed.rng();
    let mut coolness = Lanes::default();
    let bred = if is_last { LANES } else { LANES / 2 };
    for lane in 0..bred {
        let mut pick = || &peaks[(rng.random::<f32>().powi(2) * peaks.len() as f32) as usize];
        let (first, second) = (pick(), pick());
        if lane < bred / 4 {
            let peak = &peaks[lane % peaks.len()];
            climb.restart(lane, peak.values.iter().copied());
            coolness[lane] = if is_last { 0.6 } else { 0.3 };
        } else {
            let share = rng.random_range(-1.0..1.0);
            climb
                .restart(lane, first.values.iter().zip(&second.values).map(|(a, b)| a + share * b));
            coolness[lane] = rng.random_range(0.0..0.4);
        }
    }
    coolness
}
