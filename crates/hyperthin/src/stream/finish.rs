//! From a stream's samples to its result.

use std::sync::Arc;

use hypergraph_core::{Epsilon, Error, Result, refuse_if};
use hypergraph_distortion::internal::{domain, probe_vectors};
use hypergraph_distortion::{Search, measure};

use super::budget::STREAM;
use super::recheck::witnesses;
use super::running::searches;
use super::sample::Sample;
use super::state::Goal;
use super::summary::remainder;
use super::{Recheck, Stream, Summary};
use crate::{Options, Target};

/// What stands for the input, with its estimated error unless it is the input.
struct Base {
    sample: Arc<Sample>,
    input_edges: u64,
    input_pins: u64,
    levels: Option<Vec<f64>>,
    /// The vectors on which the samples differ most, where the average is least to be trusted.
    doubtful: Vec<Vec<f64>>,
}

impl Base {
    fn error(&self) -> Option<f64> {
        self.levels.as_ref()?.first().copied()
    }

    fn sparsify(&self, epsilon: Option<f64>, options: &Options<'_>) -> Result<Summary> {
        let epsilon = epsilon.map(Epsilon::new).transpose()?;
        let target = match options.target {
            Target::Pins(pins) => Target::Pins(pins.of(self.input_pins as usize).into()),
            other => epsilon.map_or(other, Target::Epsilon),
        };
        let options = Options { target, ..*options };
        Summary::next_level(&self.sample, self.input_edges, self.levels.clone(), &options)
    }

    /// As [`sparsify`](Self::sparsify), with the vectors that a second reading should try.
    fn sparsify_and_probe(&self, epsilon: Option<f64>, options: &Options<'_>) -> Result<Summary> {
        let summary = self.sparsify(epsilon, options)?;
        let search = Search::new().objective(options.objective).observer(options.observer);
        let search = search.seed(options.seed.derive(11));
        let mut probes =
            probe_vectors(&self.sample.graph, summary.graph(), domain(options.objective), &search)?;
        probes.extend(self.doubtful.iter().cloned());
        Ok(summary.with_probes(probes))
    }

    /// What the product rule leaves of epsilon, with the first level's error.
    fn split(&self, options: &Options<'_>) -> Option<(f64, f64, f64)> {
        let Target::Epsilon(epsilon) = options.target else { return None };
        let first = STREAM.caution * self.error()?;
        Some((epsilon.get(), first, remainder(epsilon.get(), first)))
    }
}

/// What a search on the input may find, where a second reading found `error`. The reading's vectors
/// could not climb on the first level's error, which is independent and so adds in quadrature.
fn with_margin(error: f64, first: f64) -> f64 {
    error.hypot(first)
}

impl Stream {
    /// Ends the input and sparsifies what is held, within what is left of epsilon. The evidence is
    /// `estimated`, unless no edge had to be dropped: then the result is that of
    /// [`sparsify`](crate::sparsify), and holds on to the input so that
    /// [`check_rounding`](Summary::check_rounding) can keep its evidence.
    ///
    /// # Errors
    /// As [`sparsify`](crate::sparsify); if the cap is too small for the target; or if `options`
    /// ask for a search and those of [`new`](Self::new) did not.
    pub fn finish(self, options: &Options<'_>) -> Result<Summary> {
        let base = self.into_base(options)?;
        base.sparsify(base.split(options).map(|(_, _, left)| left), options)
    }

    /// As [`finish`](Self::finish), for input that can be read again: `read` must push all of it
    /// into the [`Recheck`] that it is given. The evidence is then `measured`, and with an epsilon
    /// the result is smaller, because independent errors add up to less than their product.
    ///
    /// `read` is not called if no edge had to be dropped, or without verification. It is called
    /// again, three times at most, if the error found leaves no margin below epsilon.
    ///
    /// # Errors
    /// As [`finish`](Self::finish) and [`Recheck::finish`], what `read` returns, and
    /// [`Error::Numerical`] if the last reading still finds too large an error.
    pub fn finish_rereading<E: From<Error>>(
        self,
        options: &Options<'_>,
        mut read: impl FnMut(&mut Recheck<'_>) -> Result<(), E>,
    ) -> Result<Summary, E> {
        let base = self.into_base(options)?;
        let split = base.split(options);
        if base.error().is_none() || !options.verify {
            return Ok(base.sparsify(split.map(|(_, _, left)| left), options)?);
        }
        let mut allowed = split.map(|(epsilon, first, left)| {
            let in_quadrature = (epsilon * epsilon - first * first).sqrt();
            (epsilon - first / 2.0).min(in_quadrature).max(left)
        });
        let mut error = 0.0;
        for _ in 0..STREAM.readings {
            let summary = base.sparsify_and_probe(allowed, options)?.rechecked(&mut read)?;
            error = summary.error().unwrap_or(f64::INFINITY);
            if split.is_none_or(|(epsilon, first, _)| with_margin(error, first) <= epsilon) {
                return Ok(summary);
            }
            allowed = allowed.map(|allowed| 0.7 * allowed);
        }
        let cause = format!(
            "the input shows an error of {error:.3}, too near epsilon or above it; allow more \
             memory, and make sure that the input does not change between readings"
        );
        Err(Error::numerical("streaming", cause).into())
    }

    fn into_base(self, options: &Options<'_>) -> Result<Base> {
        let mut state = self.0;
        let searches = searches(options)?;
        let cause = "the stream was made for a size without verification";
        refuse_if!(searches && !state.budget.searches, "options", "with a search", cause);
        state.check_objective(options.objective)?;
        let (input_edges, input_pins) = (state.input_edges, state.input_pins());
        options.observer.report("reducing the last hyperedges", 0, 0)?;
        if let Some(sample) = state.close(Goal::of(options.target))? {
            return Ok(Base {
                sample: Arc::new(sample),
                input_edges,
                input_pins,
                levels: Some(Vec::new()),
                doubtful: Vec::new(),
            });
        }
        let sample = Arc::new(state.average()?);
        if !searches {
            return Ok(Base {
                sample,
                input_edges,
                input_pins,
                levels: None,
                doubtful: Vec::new(),
            });
        }
        state.samples.truncate(1);
        let search = Search::new().objective(options.objective).observer(options.observer);
        let search = search.seed(options.seed.derive(10)).certify(false);
        let found = measure(&sample.graph, &state.samples[0].graph, &search)?;
        let (error, doubtful) = (found.error(), witnesses(&found).map(Vec::from).collect());
        match options.target {
            Target::Epsilon(epsilon) if STREAM.caution * error >= epsilon.get() => {
                Err(state.refuse_epsilon(error, epsilon))
            }
            _ => Ok(Base { sample, input_edges, input_pins, levels: Some(vec![error]), doubtful }),
        }
    }
}
