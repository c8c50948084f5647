//! The search over real vectors: rounds of [`ascent`] from many starts.
//!
//! Later rounds start from `x + t y`, for two of the best local maxima so far and a random `t`.
//! This is a memetic algorithm (Moscato, "On Evolution, Search, Optimization, Genetic Algorithms
//! and Martial Arts: Towards Memetic Algorithms"). On arcs, many [`spikes`] first get a short ascent,
//! and the best of them start the first round.

pub mod ascent;
mod spikes;
pub mod starts;

use std::sync::atomic::{AtomicUsize, Ordering};

use hypergraph_core::{Hypergraph, Result, Seed, Selection};
use laplacian::batch::{LANES, Lanes, PackedEdges};
use rand::RngExt;
use rayon::prelude::*;

use crate::gauge::Gauge;
use crate::parameters::SearchParameters;
use crate::task::Task;
use crate::view::View;
use crate::witness::{Direction, Extremes, Probe, Witness};
use ascent::{Ascent, Energies};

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
/// lanes start from `found` and from the `hints`. `sample` is the sparsifier as a part of the view's
/// original, if it is known to be one.
pub fn ascend(
    (view, stand_ins): (View<'_>, &[Selection]),
    (sparsifier, sample): (&Hypergraph, Option<&Selection>),
    task: Task<'_>,
    hints: &[&Probe],
    found: &mut Extremes,
) -> Result<Vec<Probe>> {
    task.observer.report("searching for the error", 0, 0)?;
    let (gauge, parameters) = (view.gauge, task.parameters);
    // Where most pins are kept, one pass serves both energies, although its gradient lags.
    let is_mostly_kept = 2 * sparsifier.pin_count() > gauge.profile.pins;
    let kept = sample.filter(|_| is_mostly_kept).map(|sample| gauge.spread(sample.iter()));
    let is_steered = gauge.profile.pins >= parameters.steered_pins && !stand_ins.is_empty();
    // Where stand-ins steer, nothing else needs the original packed, so it is not kept.
    let own = is_steered.then(|| PackedEdges::new(gauge.graph, gauge.scale));
    let rounds = Rounds {
        gauge,
        original: own.as_ref().unwrap_or_else(|| gauge.packed()),
        stand_ins: if is_steered { view.packed(stand_ins)? } else { Vec::new() },
        sparsifier: PackedEdges::new(sparsifier, gauge.scale),
        task,
        count: task.times(view.rounds(parameters)),
        kept,
        steps_done: AtomicUsize::new(0),
    };
    let run = |direction: Direction| -> Result<_> {
        let known = Some(found.toward(direction)).filter(|witness| witness.error() > 0.0);
        let own = hints.iter().filter(|hint| hint.direction == direction);
        let starts = known.map(Witness::values).into_iter().chain(own.map(|hint| &hint.values[..]));
        let mut starts = Vec::from_iter(starts.map(starts::narrowed));
        if gauge.profile.is_directed && task.effort > 0.0 {
            let spikes =
                spikes::ranked(gauge, sparsifier, direction)?.take(LANES * (rounds.count + 1));
            starts = rounds.most_promising(direction, starts.into_iter().chain(spikes))?;
        }
        let peaks = rounds.run(direction, starts)?;
        // Single precision can misjudge a peak where weights differ widely, so check several.
        let exact = |peak: &Peak| Witness::new(gauge.graph, sparsifier, peak.widened());
        let mut witnesses = Vec::new();
        for peak in &peaks {
            let witness = witnesses.push_mut(exact(peak)?);
            if (witness.error() - f64::from(peak.error)).abs() < f64::from(f32::EPSILON).sqrt() {
                break;
            }
        }
        let probe = |peak: Peak| Probe { direction, values: peak.widened() };
        let wanted = LANES / 4 * (1 + task.effort as usize);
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
    gauge: &'a Gauge<'a>,
    original: &'a PackedEdges,
    /// Empty unless they steer.
    stand_ins: Vec<PackedEdges>,
    sparsifier: PackedEdges,
    task: Task<'a>,
    /// In each direction.
    count: usize,
    /// The sparsifier's weights, if one pass serves both.
    kept: Option<Vec<f32>>,
    steps_done: AtomicUsize,
}

impl Rounds<'_> {
    /// Where the best of these starts stand after a short ascent.
    fn most_promising(
        &self,
        direction: Direction,
        starts: impl Iterator<Item = Vec<f32>>,
    ) -> Result<Vec<Vec<f32>>> {
        let (gauge, parameters) = (self.gauge, self.task.parameters);
        let steps = parameters.finishing(parameters.ascent_steps);
        let (mut starts, mut peaks) = (starts.peekable(), Vec::new());
        while starts.peek().is_some() {
            let signs = Lanes::from_fn(|_| direction.sign() as f32);
            let mut ascent =
                Ascent::new(signs, vec![Lanes::default(); gauge.graph.vertex_count()], parameters);
            (0..LANES).zip(&mut starts).for_each(|(lane, start)| ascent.restart(lane, start));
            for step in 0..steps {
                let progress = (1.0 - parameters.resumed_at) * (step + 1) as f32 / steps as f32;
                ascent.step(gauge, self.energies(), Lanes::from_fn(|_| progress))?;
                self.task.observer.report("searching for the error", 0, 0)?;
            }
            peaks = self.with_peaks_of(&ascent, peaks);
        }
        Ok(peaks.into_iter().take(LANES * 3 / 4).map(|peak| peak.values).collect())
    }

    /// The best distinct peaks, highest first.
    fn run(&self, direction: Direction, mut hints: Vec<Vec<f32>>) -> Result<Vec<Peak>> {
        let mut peaks: Vec<Peak> = Vec::new();
        let (rounds, parameters) = (self.count, self.task.parameters);
        let (steps, total) = (parameters.ascent_steps, 2 * rounds * parameters.ascent_steps);
        for round in 0..rounds {
            let seed = self.task.seed.derive(direction as u64).derive(round as u64);
            let signs = Lanes::from_fn(|_| direction.sign() as f32);
            let mut ascent = Ascent::new(signs, starts::random(self.gauge, seed), parameters);
            let mut first_progress = Lanes::default();
            for (lane, hint) in (0..LANES).map(|lane| 3 * lane % LANES).zip(hints.drain(..)) {
                ascent.restart(lane, hint);
                first_progress[lane] = parameters.resumed_at;
            }
            if !peaks.is_empty() {
                let is_last = round + 1 == rounds;
                first_progress =
                    recombine(&peaks, is_last, parameters, seed.derive(0), &mut ascent);
            }
            for step in 0..steps {
                let elapsed = step as f32 / (steps - 1) as f32;
                let progress = Lanes::from_fn(|l| first_progress[l] * (1.0 - elapsed) + elapsed);
                // A stand-in steers, but only the original can judge.
                let (finishing, turn) =
                    (steps - parameters.finishing(steps), step.checked_rem(self.stand_ins.len()));
                if step == finishing && turn.is_some() {
                    ascent.errors = [f32::NEG_INFINITY; LANES];
                }
                let energies = match turn.filter(|_| step < finishing) {
                    Some(turn) => Energies::Apart([&self.stand_ins[turn], &self.sparsifier]),
                    None => self.energies(),
                };
                ascent.step(self.gauge, energies, progress)?;
                let done = self.steps_done.fetch_add(1, Ordering::Relaxed) + 1;
                self.task.observer.report("searching for the error", done, total)?;
            }
            peaks = self.with_peaks_of(&ascent, peaks);
        }
        Ok(peaks)
    }

    fn energies(&self) -> Energies<'_> {
        let apart = Energies::Apart([self.original, &self.sparsifier]);
        self.kept.as_ref().map_or(apart, |kept| Energies::Joint(self.original, kept))
    }

    fn with_peaks_of(&self, ascent: &Ascent<'_>, mut peaks: Vec<Peak>) -> Vec<Peak> {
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
            let degrees = self.gauge.tree.own_cuts().iter().map(|c| c.leaving() + c.entering());
            let terms = a.values.iter().zip(&b.values).map(|(&a, &b)| f64::from(a) * f64::from(b));
            terms.zip(degrees).map(|(product, degree)| product * degree).sum()
        };
        let mut kept: Vec<(Peak, f64)> = Vec::new();
        for peak in peaks {
            let norm = inner(&peak, &peak).sqrt();
            let differs = |(other, length): &(Peak, f64)| {
                inner(&peak, other).abs() < self.task.parameters.same_direction * norm * length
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
fn recombine(
    peaks: &[Peak],
    is_last: bool,
    parameters: &SearchParameters,
    seed: Seed,
    ascent: &mut Ascent<'_>,
) -> Lanes {
    let mut rng = seed.rng();
    let mut progress = Lanes::default();
    let restarted = if is_last { LANES } else { LANES / 2 };
    for lane in 0..restarted {
        let mut pick = || &peaks[(rng.random::<f32>().powi(2) * peaks.len() as f32) as usize];
        let (first, second) = (pick(), pick());
        if lane < restarted / 4 {
            let peak = &peaks[lane % peaks.len()];
            ascent.restart(lane, peak.values.iter().copied());
            progress[lane] = parameters.resumed_at;
        } else {
            let share = rng.random_range(-1.0..1.0);
            ascent
                .restart(lane, first.values.iter().zip(&second.values).map(|(a, b)| a + share * b));
            progress[lane] = rng.random_range(0.0..parameters.resumed_at);
        }
    }
    progress
}
