//! Carries out the steps that [`next_step`] chooses.

use hypergraph_core::{Result, Seed};

use crate::parameters::TuningParameters;
use crate::sizing::{Point, Step, next_step, parent};

/// Makes samples and judges them. Errors include their margins, and are held against the target.
pub trait Examiner {
    /// A sample that may yet be confirmed.
    type Sample;
    /// A confirmed sample, with what is known of it.
    type Outcome;

    /// A sample, its size, and the error that a confirmation is expected to find. `larger` is an
    /// earlier sample, from which it may be pruned.
    fn estimate(
        &mut self,
        oversampling: f64,
        larger: Option<&Self::Sample>,
        seed: Seed,
    ) -> Result<(Self::Sample, usize, f64)>;

    /// The error that a thorough search finds.
    fn confirm(&mut self, sample: &mut Self::Sample, seed: Seed) -> Result<(f64, Self::Outcome)>;
}

/// The smallest sample found whose confirmed error is at most `target`. The last resort is that of an
/// infinite oversampling.
///
/// # Errors
/// What the examiner returns.
pub fn smallest_within<E: Examiner>(
    examiner: &mut E,
    first_guess: f64,
    (target, slack): (f64, f64),
    parameters: &TuningParameters,
    seed: Seed,
) -> Result<E::Outcome> {
    let (mut points, mut samples, mut outcomes) = (Vec::<Point>::new(), Vec::new(), Vec::new());
    // Multiplying cannot move an oversampling of 0 or infinity.
    let mut step = Step::Try(if first_guess.is_normal() { first_guess } else { 1.0 });
    let seed_of = |index: usize, task| seed.derive(index as u64).derive(task);
    loop {
        match step {
            Step::Try(oversampling) => {
                let larger = parent(&points, oversampling, target).map(|index| &samples[index]);
                let (sample, size, estimate) =
                    examiner.estimate(oversampling, larger, seed_of(points.len(), 0))?;
                points.push(Point { oversampling, size, estimate, confirmed: None });
                samples.push(sample);
                outcomes.push(None);
            }
            Step::Confirm(index) => {
                let (error, outcome) = examiner.confirm(&mut samples[index], seed_of(index, 1))?;
                points[index].confirmed = Some(error);
                outcomes[index] = (error <= target).then_some(outcome);
            }
            Step::Accept(index) if let Some(outcome) = outcomes[index].take() => {
                return Ok(outcome);
            }
            Step::Accept(_) | Step::KeepAll => {
                let (mut whole, ..) = examiner.estimate(f64::INFINITY, None, seed)?;
                return Ok(examiner.confirm(&mut whole, seed)?.1);
            }
        }
        step = next_step(&points, target, slack, parameters);
    }
}
