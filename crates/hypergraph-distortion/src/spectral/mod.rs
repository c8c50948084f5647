//! The search over real vectors: rounds of [`ascent`] from many starts.
//!
//! Later rounds start from `x + t y`, for two of the best local maxima so far and a random `t`.
//! This is a memetic algorithm (Moscato, "On Evolution, Search, Optimization, Genetic Algorithms
//! and Martial Arts: Towards Memetic Algorithms"). On arcs, many [`spikes`] first get a short ascent,
//! and the best of them start the first round.

mod ascent;
mod spikes;
pub mod starts;

use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};

use hypergraph_core::{Hypergraph, Result, Seed, parameters};
use laplacian::batch::{LANES, Lanes, PackedEdges};
use rand::RngExt;
use rayon::prelude::*;

use crate::probes::Probe;
use crate::stand_ins::View;
use crate::witness::Direction;
use crate::{Extremes, Search, Witness};
pub use ascent::{ASCENT, Ascent, Energies};

parameters!(const ROUNDS: RoundParameters {
    /// Steps in a round. Fitted on the real sets.
    steps: usize = 60,
    /// The last of them run on the original, even if it has stand-ins. Fitted on the real sets.
    finishing_steps: usize = 14,
    /// The fewest and the most rounds at effort 1. Fitted on the real sets.
    per_effort: (usize, usize) = (3, 8),
    /// Between those, the rounds times the pins come to this. Fitted on the real sets.
    pins_per_effort: usize = 1_500_000,
    /// When a run checks its own sample of a large original, the rounds going up and down. Growth
    /// finds the high ratios nearly as well. Fitted on the real sets.
    large: [usize; 2] = [2, 4],
    /// The rounds in place of those, where the sample keeps more than this part of the pins. Only
    /// then does one pass serve both energies, as its gradient lags. Fitted on the real sets.
    mostly_kept: (f64, [usize; 2]) = (0.5, [2, 3]),
    /// Stand-ins steer a search if the original has this many times the sample's pins. Tuning has
    /// fitted the sample to them, so they hide its worst vectors a little. Fitted on the real sets.
    steered_from: usize = 12,
    /// It must also have this many. Fitted on the real sets.
    steered_pins: usize = 3_000_000,
    /// Local maxima with a larger cosine count as one. Fitted on the real sets.
    same_direction: f64 = 0.9,
    /// The annealing progress at which a local maximum starts again, in the last round and before
    /// it. Fitted on the real sets.
    resumed_at: (f32, f32) = (0.6, 0.3),
    /// The same for a known witness, and at most for a sum of two. Fitted on the real sets.
    seeded_at: f32 = 0.4,
    /// The local maxima that are returned, for each unit of effort and once more. Fitted on the
    /// real sets.
    returned: usize = 4,
    /// On arcs, the spikes that are tried for each round, and how many go on. Fitted on the real sets.
    spikes: (usize, usize) = (24, 12),
    /// The steps of such a try, and its annealing progress. Fitted on the real sets.
    trying: (usize, Range<f32>) = (20, 0.1..0.7),
});

/// A local maximum of the error, at unit energy.
struct Peak {
    values: Vec<f32>,
    error: f32,
}

impl Peak {
    fn widened(&self) -> Vec<f64> {
        self.values.iter().map(|&value| f64::from(value)).collect()
    }
}

/// Improves on `found`, and returns the best local maxima in each direction, best first. Some
/// lanes start from `found` and from the `hints`.
pub fn ascend(
    view: View<'_>,
    sparsifier: &Hypergraph,
    search: &Search<'_>,
    hints: &[&Probe],
    found: &mut Extremes,
) -> Result<Vec<Probe>> {
    search.observer.report("searching for the error", 0, 0)?;
    let gauge = view.gauge;
    let affordable = ROUNDS.pins_per_effort / view.pass_work().max(1);
    let is_own = view.kept.is_some() || view.scale.is_some();
    let is_mostly_kept =
        sparsifier.pin_count() as f64 > ROUNDS.mostly_kept.0 * gauge.graph.pin_count() as f64;
    let rounds = match search.effort {
        0 => [1; 2],
        1 if is_own && view.is_large() && is_mostly_kept => ROUNDS.mostly_kept.1,
        1 if is_own && view.is_large() => ROUNDS.large,
        effort => [effort * affordable.clamp(ROUNDS.per_effort.0, ROUNDS.per_effort.1); 2],
    };
    let kept = view.kept.filter(|_| is_mostly_kept);
    let is_steered = !view.samples.is_empty()
        && gauge.graph.pin_count()
            >= (ROUNDS.steered_from * sparsifier.pin_count()).max(ROUNDS.steered_pins);
    let packed = PackedEdges::new(sparsifier, gauge.scale);
    // Where stand-ins steer, nothing else needs the original packed, so it is not kept.
    let own = is_steered.then(|| PackedEdges::new(gauge.graph, gauge.scale));
    let original = own.as_ref().unwrap_or_else(|| gauge.packed());
    let rounds = Rounds {
        view,
        is_steered,
        original,
        sparsifier: packed,
        search,
        rounds,
        kept,
        steps_done: AtomicUsize::new(0),
    };
    let run = |direction: Direction| -> Result<_> {
        let known = Some(found.toward(direction)).filter(|witness| witness.error() > 0.0);
        let own = hints.iter().filter(|hint| hint.direction == direction);
        let starts = known.map(Witness::values).into_iter().chain(own.map(|hint| &hint.values[..]));
        let mut starts = Vec::from_iter(starts.map(starts::narrowed));
        if gauge.graph.is_directed() && search.effort > 0 {
            let count = ROUNDS.spikes.0 * rounds.rounds[direction as usize];
            let spikes = spikes::ranked(gauge, sparsifier, direction)?.take(count);
            starts = rounds.most_promising(direction, starts.into_iter().chain(spikes))?;
        }
        let peaks = rounds.run(direction, starts)?;
        // Single precision can misjudge a peak where weights differ widely, so check several.
        let exact = |peak: &Peak| Witness::new(gauge.graph, sparsifier, peak.widened());
        let mut witnesses = Vec::new();
        for peak in &peaks {
            let witness = witnesses.push_mut(exact(peak)?);
            if (witness.error() - f64::from(peak.error)).abs() < 1e-3 {
                break;
            }
        }
        let probe = |peak: Peak| Probe { direction, values: peak.widened() };
        let wanted = ROUNDS.returned * (1 + search.effort);
        Ok((Vec::from_iter(peaks.into_iter().take(wanted).map(probe)), witnesses))
    };
    let results: Vec<_> = Direction::BOTH.into_par_iter().map(run).collect::<Result<_>>()?;
    let mut all_peaks = Vec::new();
    for (peaks, witnesses) in results {
        all_peaks.extend(peaks);
        witnesses.into_iter().for_each(|witness| found.offer(witness));
    }
    Ok(all_peaks)
}

struct Rounds<'a> {
    view: View<'a>,
    original: &'a PackedEdges,
    sparsifier: PackedEdges,
    search: &'a Search<'a>,
    is_steered: bool,
    /// For each direction.
    rounds: [usize; 2],
    /// The sparsifier's weights, if one pass serves both.
    kept: Option<&'a [f32]>,
    steps_done: AtomicUsize,
}

impl Rounds<'_> {
    /// Where the best of these starts stand after a short ascent.
    fn most_promising(
        &self,
        direction: Direction,
        starts: impl Iterator<Item = Vec<f32>>,
    ) -> Result<Vec<Vec<f32>>> {
        let (gauge, (steps, span)) = (self.view.gauge, ROUNDS.trying);
        let (mut starts, mut peaks) = (starts.peekable(), Vec::new());
        while starts.peek().is_some() {
            let signs = Lanes::from_fn(|_| direction.sign() as f32);
            let mut ascent = Ascent::new(signs, vec![Lanes::default(); gauge.graph.vertex_count()]);
            (0..LANES).zip(&mut starts).for_each(|(lane, start)| ascent.restart(lane, start));
            for step in 0..steps {
                let progress = span.start + (span.end - span.start) * step as f32 / steps as f32;
                ascent.step(gauge, self.energies(), Lanes::from_fn(|_| progress))?;
                self.search.observer.report("searching for the error", 0, 0)?;
            }
            peaks = self.with_peaks_of(&ascent, peaks);
        }
        Ok(peaks.into_iter().take(ROUNDS.spikes.1).map(|peak| peak.values).collect())
    }

    /// The best distinct peaks, highest first.
    fn run(&self, direction: Direction, mut hints: Vec<Vec<f32>>) -> Result<Vec<Peak>> {
        let mut peaks: Vec<Peak> = Vec::new();
        let steps = ROUNDS.steps;
        let (rounds, total) =
            (self.rounds[direction as usize], (self.rounds[0] + self.rounds[1]) * steps);
        for round in 0..rounds {
            let seed = self.search.seed.derive(direction as u64).derive(round as u64);
            let signs = Lanes::from_fn(|_| direction.sign() as f32);
            let mut ascent = Ascent::new(signs, starts::random(self.view.gauge, seed));
            let mut first_progress = Lanes::default();
            for (lane, hint) in (0..LANES).map(|lane| 3 * lane % LANES).zip(hints.drain(..)) {
                ascent.restart(lane, hint);
                first_progress[lane] = ROUNDS.seeded_at;
            }
            if !peaks.is_empty() {
                let is_last = round + 1 == rounds;
                first_progress = recombine(&peaks, is_last, seed.derive(0), &mut ascent);
            }
            for step in 0..steps {
                let elapsed = step as f32 / (steps - 1) as f32;
                let progress = Lanes::from_fn(|l| first_progress[l] * (1.0 - elapsed) + elapsed);
                // A stand-in steers, but only the original can judge.
                let finishing = steps - ROUNDS.finishing_steps;
                if step == finishing && self.is_steered {
                    ascent.errors = [f32::NEG_INFINITY; LANES];
                }
                let energies = match self.is_steered && step < finishing {
                    true => Energies::Apart([self.view.in_turn(step).1, &self.sparsifier]),
                    false => self.energies(),
                };
                ascent.step(self.view.gauge, energies, progress)?;
                let done = self.steps_done.fetch_add(1, Ordering::Relaxed) + 1;
                self.search.observer.report("searching for the error", done, total)?;
            }
            peaks = self.with_peaks_of(&ascent, peaks);
        }
        Ok(peaks)
    }

    fn energies(&self) -> Energies<'_> {
        let apart = Energies::Apart([self.original, &self.sparsifier]);
        self.kept.map_or(apart, |kept| Energies::Joint(self.original, kept))
    }

    fn with_peaks_of(&self, ascent: &Ascent, mut peaks: Vec<Peak>) -> Vec<Peak> {
        peaks.extend((0..LANES).filter(|&lane| ascent.errors[lane].is_finite()).map(|lane| {
            let values = ascent.best.iter().map(|x| x[lane]).collect();
            Peak { values, error: ascent.errors[lane] }
        }));
        peaks.sort_by(|a, b| b.error.total_cmp(&a.error));
        self.distinct(peaks)
    }

    /// Drops each peak that points nearly the same way as a higher one, so that later rounds do
    /// not collapse onto one peak.
    fn distinct(&self, peaks: Vec<Peak>) -> Vec<Peak> {
        let inner = |a: &Peak, b: &Peak| -> f64 {
            let degrees =
                self.view.gauge.tree.own_cuts().iter().map(|c| c.leaving() + c.entering());
            let terms = a.values.iter().zip(&b.values).map(|(&a, &b)| f64::from(a) * f64::from(b));
            terms.zip(degrees).map(|(product, degree)| product * degree).sum()
        };
        let mut kept: Vec<(Peak, f64)> = Vec::new();
        for peak in peaks {
            let norm = inner(&peak, &peak).sqrt();
            let differs = |(other, length): &(Peak, f64)| {
                inner(&peak, other).abs() < ROUNDS.same_direction * norm * length
            };
            if kept.len() < LANES && kept.iter().all(differs) {
                kept.push((peak, norm));
            }
        }
        kept.into_iter().map(|(peak, _)| peak).collect()
    }
}

/// Restarts some lanes from the peaks, alone or summed in pairs, and returns each lane's first
/// annealing progress. The other lanes keep their fresh starts.
fn recombine(peaks: &[Peak], is_last: bool, seed: Seed, ascent: &mut Ascent) -> Lanes {
    let mut rng = seed.rng();
    let mut progress = Lanes::default();
    let restarted = if is_last { LANES } else { LANES / 2 };
    for lane in 0..restarted {
        let mut pick = || &peaks[(rng.random::<f32>().powi(2) * peaks.len() as f32) as usize];
        let (first, second) = (pick(), pick());
        if lane < restarted / 4 {
            let peak = &peaks[lane % peaks.len()];
            ascent.restart(lane, peak.values.iter().copied());
            progress[lane] = if is_last { ROUNDS.resumed_at.0 } else { ROUNDS.resumed_at.1 };
        } else {
            let share = rng.random_range(-1.0..1.0);
            ascent
                .restart(lane, first.values.iter().zip(&second.values).map(|(a, b)| a + share * b));
            progress[lane] = rng.random_range(0.0..ROUNDS.seeded_at);
        }
    }
    progress
}
