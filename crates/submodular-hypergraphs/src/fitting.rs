//! The search for a size, with a closure as its check.

use hypergraph_core::{Epsilon, Result, Seed, Selection};
use hypergraph_sampling::{Check, Sampler, fit_error};

/// The smallest draw found for which `error` is at most `epsilon`, and that error. The draw that
/// is returned was measured once more with a fresh seed.
pub(crate) fn smallest_within(
    sampler: &dyn Sampler,
    epsilon: Epsilon,
    seed: Seed,
    error: impl Fn(&Selection, Seed) -> Result<f64>,
) -> Result<(Selection, f64)> {
    fit_error(sampler, &mut ClosureCheck(error), epsilon.get(), seed)
}

struct ClosureCheck<F>(F);

impl<F: Fn(&Selection, Seed) -> Result<f64>> Check for ClosureCheck<F> {
    type Report = f64;

    fn estimate(&mut self, sample: &mut Selection, seed: Seed) -> Result<f64> {
        self.0(sample, seed)
    }

    fn confirm(&mut self, sample: &mut Selection, seed: Seed) -> Result<(f64, f64)> {
        self.0(sample, seed).map(|error| (error, error))
    }
}
