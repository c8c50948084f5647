//! Finds the oversampling that meets a size or an error.
//!
//! The objective is the least oversampling `c` with `error(c) <= target`. From one draw the update
//! is `c' = c (error / target)^exponent`. Once draws on both sides are known, it interpolates
//! between them in `log c` and `log error`. This is the method of false position, kept away from
//! the ends by bisection (Brent, "Algorithms for Minimization without Derivatives").

use hypergraph_core::{Error, Result, Seed, Selection, parameters, refuse_if};

use crate::Sampler;

parameters!(const SIZING: Sizing {
    /// The most draws. Derived: bisection takes 2^1000 down to the `resolution` in 20, and as many
    /// are left for finding the interval.
    draws: usize = 40,
    /// An interval of this ratio is closed. Derived: a fifth of the shortfall allowed in size.
    resolution: f64 = 1.001,
    /// A size may fall short by one part in this many. Derived: the error then grows by 0.25%.
    size_parts: usize = 200,
    /// Draws spent on shrinking a sparsifier that passes. Fitted on the real sets.
    refining_draws: usize = 3,
    /// Draws spent on leaving a first guess that keeps far too much. Fitted on the laws in `tests/fit.rs`.
    exact_draws: u64 = 8,
    /// That is one whose error is below this part of the aim. Derived: the size is then at least
    /// half as large again as it need be.
    near: f64 = 0.78,
    /// Sizes or errors this close are not worth another draw. Fitted on the real sets.
    slack: f64 = 0.04,
    /// It would be 2 if the error fell as the root of the size. Fitted on the real sets.
    exponent: f64 = 1.7,
    /// The least and greatest factor of one extrapolation. Fitted on the laws in `tests/fit.rs`.
    step: (f64, f64) = (0.2, 8.0),
    /// How near to an end of the interval a guess may lie. Derived: each draw removes 15%.
    inset: f64 = 0.15,
});

/// Measures the sparsifiers that [`fit_error`] draws.
pub trait Check {
    /// What a confirmed sparsifier comes with.
    type Report;

    /// A quick measurement, which steers the search. It may first improve the weights.
    ///
    /// # Errors
    /// Any error ends the search.
    fn estimate(&mut self, sample: &mut Selection, seed: Seed) -> Result<f64>;

    /// An estimate this part below the target is not worth another draw. Slow checks want more.
    fn slack(&self) -> f64 {
        SIZING.slack
    }

    /// A thorough measurement with a fresh seed. Returns the error to hold against the target, and
    /// the report. It may scale the weights, which moves no witness.
    ///
    /// # Errors
    /// Any error ends the search.
    fn confirm(&mut self, sample: &mut Selection, seed: Seed) -> Result<(f64, Self::Report)>;
}

/// The largest draw found that has at most `size` edges.
///
/// Takes one draw if the sampler guesses its oversampling well, and at most about forty.
///
/// # Errors
/// [`Error::SizeTooSmall`] if even the smallest draw is larger, or what the sampler returns.
pub fn fit_size(sampler: &dyn Sampler, size: usize, seed: Seed) -> Result<Selection> {
    let mut oversampling = sampler.oversampling_for_size(size);
    let (mut low, mut high) = (0.0, f64::INFINITY);
    let mut best: Option<Selection> = None;
    let mut smallest = None;
    for draws in 0..SIZING.draws {
        let sample = sampler.draw(oversampling, seed)?;
        let count = sample.len();
        if count <= size {
            if count >= size - size / SIZING.size_parts || oversampling == f64::INFINITY {
                return Ok(sample);
            }
            low = oversampling;
            best = best.filter(|best| best.len() > count).or(Some(sample));
        } else {
            high = oversampling;
            if draws >= 2 && best.is_none() && smallest.is_none() {
                smallest = Some(smallest_within(sampler, size, seed)?);
            }
        }
        if high <= low * SIZING.resolution {
            break;
        }
        // Each miss doubles the step, in case the size hardly follows the oversampling.
        let step = (size as f64 * 0.998 / count.max(1) as f64).powi(1 << draws.min(10));
        oversampling = inside(scalable(oversampling) * step.clamp(1e-3, 1e3), low, high);
    }
    best.or(smallest).map_or_else(|| smallest_within(sampler, size, seed), Ok)
}

fn smallest_within(sampler: &dyn Sampler, size: usize, seed: Seed) -> Result<Selection> {
    let smallest = sampler.draw(0.0, seed)?;
    match smallest.len() {
        works if works > size => Err(Error::SizeTooSmall { asked: size, works }),
        _ => Ok(smallest),
    }
}

/// Multiplying cannot move an oversampling of 0 or infinity, so the search goes on from 1.
fn scalable(oversampling: f64) -> f64 {
    if oversampling.is_normal() { oversampling } else { 1.0 }
}

/// The guess if it lies well inside the interval, and otherwise the geometric middle.
fn inside(guess: f64, low: f64, high: f64) -> f64 {
    if low == 0.0 || high == f64::INFINITY {
        return guess.clamp(low, high);
    }
    let place = (guess / low).ln() / (high / low).ln();
    low * (high / low).powf(if (0.0..=1.0).contains(&place) {
        place.clamp(SIZING.inset, 1.0 - SIZING.inset)
    } else {
        0.5
    })
}

struct Trial {
    oversampling: f64,
    error: f64,
    size: usize,
    /// Kept while it may still be confirmed.
    sample: Option<Selection>,
}

/// The smallest draw found whose confirmed error is at most `target`, with its report.
///
/// Interpolates between quick estimates, usually three to five, and confirms only the best draw.
/// If that fails, the search aims lower and goes on. Its last resort is to keep every edge.
///
/// # Errors
/// If `target` is not positive, or what the sampler or the check returns.
pub fn fit_error<C: Check>(
    sampler: &dyn Sampler,
    check: &mut C,
    target: f64,
    seed: Seed,
) -> Result<(Selection, C::Report)> {
    refuse_if!(target.is_nan() || target <= 0.0, "target", target, "it must be positive");
    let mut trials: Vec<Trial> = Vec::new();
    // The estimate to aim at, lowered whenever a confirmation finds more than was estimated.
    let mut aim = target;
    let mut shortfalls = Vec::new();
    let mut refinements = 0;
    let mut next = Some(scalable(sampler.oversampling_for_error(target)));
    for round in 0..SIZING.draws as u64 {
        let seed = seed.derive(round);
        if let Some(oversampling) = next {
            let mut sample = sampler.draw(oversampling, seed)?;
            let error = check.estimate(&mut sample, seed.derive(1))?;
            let (size, sample) = (sample.len(), (error <= aim).then_some(sample));
            trials.push(Trial { oversampling, error, size, sample });
        } else if let Some(best) = smallest_passing(&trials, aim) {
            let trial = &mut trials[best];
            let mut sample = trial.sample.take().unwrap_or_default();
            let (error, report) = check.confirm(&mut sample, seed.derive(2))?;
            if error <= target {
                return Ok((sample, report));
            }
            // The best draw's estimate is apt to be low by luck, so one gap is only partly trusted.
            shortfalls.push((trial.error / error).max(0.1).ln());
            let usual = shortfalls.iter().sum::<f64>() / (shortfalls.len() as f64 + 0.5);
            aim = (aim * (1.0 - SIZING.slack / 3.0)).min(target * usual.exp());
            trial.error = error;
            refinements = refinements.min(SIZING.refining_draws - 2);
        }
        let best = smallest_passing(&trials, aim).map(|best| &trials[best]);
        // A draw with far less error than allowed says little of where the target lies.
        let is_informed =
            |best: &Trial| best.error > SIZING.near * aim || round >= SIZING.exact_draws;
        refinements += usize::from(best.is_some_and(is_informed));
        next = next_oversampling(&trials, best, aim, check.slack())
            .filter(|_| best.is_none() || refinements <= SIZING.refining_draws);
    }
    let mut whole = sampler.draw(f64::INFINITY, seed)?;
    let (_, report) = check.confirm(&mut whole, seed)?;
    Ok((whole, report))
}

fn smallest_passing(trials: &[Trial], aim: f64) -> Option<usize> {
    let passes = |&index: &usize| trials[index].sample.is_some() && trials[index].error <= aim;
    (0..trials.len()).filter(passes).min_by(|&a, &b| {
        trials[a]
            .size
            .cmp(&trials[b].size)
            .then(trials[a].oversampling.total_cmp(&trials[b].oversampling))
    })
}

/// Where to draw next, or nothing if `best` is as small as is worth looking for.
fn next_oversampling(trials: &[Trial], best: Option<&Trial>, aim: f64, slack: f64) -> Option<f64> {
    let high = best.map_or(f64::INFINITY, |best| best.oversampling);
    let failed = trials.iter().filter(|trial| trial.oversampling < high && trial.error > aim);
    let worse = failed.clone().max_by(|a, b| a.oversampling.total_cmp(&b.oversampling));
    let goal = aim * (1.0 - slack / 2.0);
    let factor = |trial: &Trial| (trial.error / goal).powf(SIZING.exponent);
    let extrapolate = |t: &Trial| t.oversampling * factor(t).clamp(SIZING.step.0, SIZING.step.1);
    let Some(best) = best else {
        // Step further after each failure, in case the error has stopped following the
        // oversampling.
        let least_step = 1.0 + 0.01 * 2f64.powi(failed.count().min(14) as i32);
        return Some(
            worse.map_or(1.0, |worse| extrapolate(worse).max(worse.oversampling * least_step)),
        );
    };
    if best.error >= aim * (1.0 - slack) || best.size == 0 {
        return None;
    }
    let Some(worse) = worse else {
        let exact_draws = trials.iter().filter(|trial| trial.error == 0.0).count() as i32;
        let fixed_step = best.oversampling * SIZING.step.0.powi(exact_draws);
        return Some(if best.error > 0.0 { extrapolate(best) } else { fixed_step });
    };
    if best.size as f64 <= worse.size as f64 * (1.0 + slack) {
        // A failure next to a clear pass was more likely bad luck than the edge of the possible.
        let is_clear = best.error > 0.5 * aim && best.error < aim * (1.0 - 3.0 * slack);
        return is_clear.then(|| (extrapolate(best) * best.oversampling).sqrt());
    }
    let place = if best.error > 0.0 {
        (worse.error / goal).ln() / (worse.error / best.error).ln()
    } else {
        0.5
    };
    let low = worse.oversampling;
    Some(inside(low * (high / low).powf(place), low, high))
}
