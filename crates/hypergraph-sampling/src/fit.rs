//! Finds the oversampling that meets a size or an error.

use hypergraph_core::{Error, Result, Seed, Selection, refuse_if};
use hypergraph_tuning::internal::{Examiner, TuningParameters, smallest_within};

use crate::Sampler;
use crate::parameters::SamplingParameters;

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
        TuningParameters::DEFAULT.widest_slack / 2.0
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
    fit_within(sampler, (size, &Selection::len), sampler.oversampling_for_size(size), seed)
}

/// A greatest size, and the size of a sample.
type Limit<'a> = (usize, &'a dyn Fn(&Selection) -> usize);

/// As [`fit_size`], for any measure of size. The search starts at this `oversampling`.
///
/// # Errors
/// As [`fit_size`].
pub fn fit_within(
    sampler: &dyn Sampler,
    limit @ (size, size_of): Limit<'_>,
    mut oversampling: f64,
    seed: Seed,
) -> Result<Selection> {
    let tolerance = SamplingParameters::DEFAULT.tolerance;
    let (mut low, mut high) = (0.0, f64::INFINITY);
    let mut best: Option<Selection> = None;
    let mut smallest = None;
    for draws in 0..TuningParameters::DEFAULT.most_draws as i32 {
        let sample = sampler.draw(oversampling, seed)?;
        let count = size_of(&sample);
        if count <= size {
            if count as f64 >= (1.0 - tolerance) * size as f64 || oversampling == f64::INFINITY {
                return Ok(sample);
            }
            low = oversampling;
            best = best.filter(|best| size_of(best) > count).or(Some(sample));
        } else {
            high = oversampling;
            if draws >= 2 && best.is_none() && smallest.is_none() {
                smallest = Some(least_within(sampler, limit, seed)?);
            }
        }
        if high <= low * (1.0 + tolerance / 2.0) {
            break;
        }
        // Each miss doubles the step, in case the size hardly follows the oversampling.
        let aim = (1.0 - tolerance / 2.0) * size as f64;
        let step = (aim / count.max(1) as f64).powf(2_f64.powi(draws));
        // Multiplying cannot move an oversampling of 0 or infinity, so the search goes on from 1.
        let from = if oversampling.is_normal() { oversampling } else { 1.0 };
        let guess = from * step.clamp(tolerance, tolerance.recip());
        let middle = low.sqrt() * high.sqrt();
        let leaves = middle.is_normal() && !(low < guess && guess < high);
        oversampling = if leaves { middle } else { guess.clamp(low, high) };
    }
    best.or(smallest).map_or_else(|| least_within(sampler, limit, seed), Ok)
}

fn least_within(
    sampler: &dyn Sampler,
    (size, size_of): Limit<'_>,
    seed: Seed,
) -> Result<Selection> {
    let smallest = sampler.draw(0.0, seed)?;
    match size_of(&smallest) {
        works if works > size => Err(Error::SizeTooSmall { asked: size, works }),
        _ => Ok(smallest),
    }
}

/// The smallest draw found whose confirmed error is at most `target`, with its report.
///
/// Steers by quick estimates, usually three to five, and confirms only the best draw.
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
    let (guess, slack) = (sampler.oversampling_for_error(target), check.slack());
    let checked = &mut Checked { sampler, check };
    smallest_within(checked, guess, (target, slack), &TuningParameters::DEFAULT, seed)
}

struct Checked<'a, C> {
    sampler: &'a dyn Sampler,
    check: &'a mut C,
}

impl<C: Check> Examiner for Checked<'_, C> {
    type Sample = Selection;
    type Outcome = (Selection, C::Report);

    fn estimate(
        &mut self,
        oversampling: f64,
        _: Option<&Selection>,
        seed: Seed,
    ) -> Result<(Selection, usize, f64)> {
        let mut sample = self.sampler.draw(oversampling, seed)?;
        let (error, size) = (self.check.estimate(&mut sample, seed.derive(1))?, sample.len());
        Ok((sample, size, error))
    }

    fn confirm(&mut self, sample: &mut Selection, seed: Seed) -> Result<(f64, Self::Outcome)> {
        let (error, report) = self.check.confirm(sample, seed)?;
        Ok((error, (std::mem::take(sample), report)))
    }
}
