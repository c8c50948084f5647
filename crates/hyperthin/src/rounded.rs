//! Checks the error of the weights that a file format holds, before anything is written.

use hypergraph_core::{Error, Evidence, Hypergraph, Result, Selection, refuse_if};
use hypergraph_io::{Format, WriteOptions};
use hypergraph_sampling::Proof;

use crate::stream::{Recheck, Summary};
use crate::{Options, Sparsifiable, Sparsifier};

/// With a size as the target, rounding that adds more than this to the error earns a warning.
const NOTABLE: f64 = 0.01;

/// A proof that rounding widens by less than this part is withheld without a refusal.
const NEGLIGIBLE_CHANGE: f64 = 1e-3;

/// How far the weights of a sparsifier have moved. A ratio `R` moves by at most `part R + shift`.
#[derive(Clone, Copy, Default)]
pub(crate) struct Movement {
    /// The largest change of a weight that is at least the original one, as a part of itself.
    pub part: f64,
    /// The largest change of a lighter one, as a part of the original weight. So a tiny weight,
    /// which rounding changes greatly, counts for as little as it does in any energy.
    pub shift: f64,
}

impl Movement {
    /// A ratio that can move by at most this keeps its witness, which is only evaluated again. It
    /// is less than two searches differ by.
    const SLIGHT: f64 = 0.01;

    pub fn of(old: &Selection, new: &[f64], original: &[f64]) -> Self {
        old.iter().zip(new).fold(Self::default(), |so_far, ((edge, old), new)| {
            match original.get(edge).filter(|&&original| old < original) {
                Some(original) => {
                    Self { shift: so_far.shift.max((new - old).abs() / original), ..so_far }
                }
                None => Self { part: so_far.part.max((new / old - 1.0).abs()), ..so_far },
            }
        })
    }

    pub fn is_slight(self) -> bool {
        self.part + self.shift <= Self::SLIGHT
    }
}

/// A result that may be written in some format. Write the result that was checked, with these
/// `options`: the writer rounds its weights in the same way.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Rounded<T> {
    /// The result as a reader of the file gets it, with the error of those weights.
    pub result: T,
    /// How to write it. A result without an error keeps the writer's own limit on rounding, unless
    /// rounding can move no ratio by more than 0.01.
    pub options: WriteOptions,
    /// Says so if rounding adds much to the error.
    pub warning: Option<String>,
}

impl Sparsifier {
    /// Measures the weights as `format` rounds them. `original` and `options` are those of the run.
    ///
    /// The rounding also widens a proof, and one that no longer meets epsilon is withheld.
    ///
    /// # Errors
    /// If rounding takes the error above epsilon, or above 1 with a size; if it does so to the
    /// range of a run that had to certify, or by more than a trifle to a proof that no bound
    /// replaces; if the format cannot hold the weights; or if the observer cancels.
    pub fn check_rounding<G: Sparsifiable>(
        &self,
        original: &G,
        format: Format,
        options: &Options<'_>,
    ) -> Result<Rounded<Self>> {
        let kept = original.support().select(self.selection())?;
        let remeasure = |weights| self.clone().with_weights(original, weights, options);
        let epsilon = options.target.epsilon();
        let promised = |result: &Self| match result.range() {
            Some(range) if options.certifies() => Some(range.error()),
            // A proof without a search has no error found, but its rounding must still be counted.
            _ => result.error().or(result.proof.map(|_| 0.0)),
        };
        let mut rounded = check(self, &kept, format, epsilon, promised, remeasure)?;
        if promised(self).is_none()
            && let Some(weights) = rounded_weights(&kept, format)?
            && Movement::of(self.selection(), &weights, original.support().weights()).is_slight()
        {
            rounded.options = rounded.options.weight_tolerance(f64::INFINITY);
        }
        if let Some((before, after)) = self.proof().zip(rounded.result.proof)
            && after != before
            && Some(after.error()) > epsilon
        {
            rounded.result.proof = None;
            let message = growth(format, "proved error", before.error(), after.error());
            let change = largest_change(rounded.result.selection.weights(), kept.weights());
            if rounded.result.evidence() != Evidence::Certified {
                refuse_if!(change >= NEGLIGIBLE_CHANGE, "output", "format", message);
                rounded.warning = Some(message);
            }
        }
        Ok(rounded)
    }
}

impl Summary {
    /// As [`Sparsifier::check_rounding`], and with its result if a stream held the whole input.
    /// Otherwise the rounding counts as [one more level](Self::with_weights), and a proof that it
    /// takes above epsilon is withheld. If the input can be read again, `read` must push all of it
    /// into its argument, and the error is measured.
    ///
    /// # Errors
    /// As [`Sparsifier::check_rounding`] and [`Recheck::finish`], and what `read` returns.
    pub fn check_rounding<E: From<Error>>(
        &self,
        read: Option<impl FnOnce(&mut Recheck<'_>) -> Result<(), E>>,
        format: Format,
        options: &Options<'_>,
    ) -> Result<Rounded<Self>, E> {
        if let Some(rounded) = self.rounded_on_input(format, options) {
            return Ok(rounded?);
        }
        let epsilon = options.target.epsilon();
        let mut rounded = check(self, self.graph(), format, epsilon, Self::error, |weights| {
            let summary = self.clone().with_weights(weights)?;
            if let Some(read) = read { summary.rechecked(read) } else { Ok(summary) }
        })?;
        if let Some(before) = self.proof()
            && let Some(weights) = rounded_weights(self.graph(), format)?
        {
            if self.error().is_none() {
                // The check above has left the weights as they were.
                rounded.result = rounded.result.with_weights(weights)?;
            }
            let after = rounded.result.proof().unwrap_or(before);
            if after != before && Some(after.error()) > epsilon {
                rounded.result.withhold_proof();
                rounded.warning =
                    Some(growth(format, "proved error", before.error(), after.error()));
            }
        }
        Ok(rounded)
    }
}

impl Rounded<Option<f64>> {
    /// The largest part by which `format` moves a weight of `kept`.
    #[doc(hidden)]
    pub fn change(kept: &Hypergraph, format: Format) -> Result<f64> {
        Ok(rounded_weights(kept, format)?.map_or(0.0, |new| largest_change(&new, kept.weights())))
    }

    /// For edges that promise exact cuts, of which any rounding earns a warning. The writer refuses a
    /// large one, so show the warning only once they are written.
    #[doc(hidden)]
    pub fn of_exact(kept: &Hypergraph, format: Format) -> Result<Self> {
        let change = Self::change(kept, format)?;
        let warning = (change > 0.0).then(|| {
            format!(
                "{format} holds integer weights, so each cut may be off by {change:.1e} of itself; hif \
                 (.hif) keeps all weights exactly"
            )
        });
        Ok(Self { result: Some(change), options: WriteOptions::new().format(format), warning })
    }

    /// The check of a sparsifier where only the kept edges and their error are left. If no weight moves by
    /// more than the part `d`, an error of `e` grows to at most `(1 + e)(1 + d) - 1`.
    #[doc(hidden)]
    pub fn of_error(
        kept: &Hypergraph,
        error: Option<f64>,
        format: Format,
        epsilon: Option<f64>,
    ) -> Result<Self> {
        let change = |weights: &[f64]| largest_change(weights, kept.weights());
        let grown = |new: Vec<f64>| Ok(error.map(|e| (1.0 + e) * (1.0 + change(&new)) - 1.0));
        check(&error, kept, format, epsilon, |&error| error, grown)
    }
}

#[cfg(feature = "projection")]
impl Rounded<crate::RatioRange> {
    /// The range of a projection once `format` has rounded its weights.
    #[doc(hidden)]
    pub fn of_projection(
        found: &crate::projection::Projection,
        format: Format,
        epsilon: Option<f64>,
    ) -> Result<Self> {
        let range = found.range();
        let Rounded { options, warning, .. } = match epsilon {
            Some(_) => Rounded::of_error(found.graph(), Some(range.error()), format, epsilon),
            None => Rounded::of_exact(found.graph(), format),
        }?;
        let change = Rounded::change(found.graph(), format)?;
        let result =
            if change > 0.0 { range.scaled(1.0 - change, 1.0 + change, 0.0) } else { range };
        Ok(Self { result, options, warning })
    }
}

/// The proof for weights that have moved by up to the part `change`.
pub(crate) fn widened(proof: Proof, change: f64) -> Proof {
    Proof::new((1.0 + proof.error()) * (1.0 + change) - 1.0, proof.failure_probability())
}

pub(crate) fn largest_change(new: &[f64], old: &[f64]) -> f64 {
    new.iter().zip(old).map(|(new, old)| (new / old - 1.0).abs()).fold(0.0, f64::max)
}

fn rounded_weights(kept: &Hypergraph, format: Format) -> Result<Option<Vec<f64>>> {
    format.rounded_weights(kept).map_err(|cause| Error::invalid("format", format, cause))
}

fn growth(format: Format, what: &str, before: f64, after: f64) -> String {
    format!(
        "{format} holds 32-bit integer weights, and rounding to them takes the {what} from \
         {before:.4} to {after:.4}; the list format (.txt) keeps weights exactly"
    )
}

fn check<T: Clone, E: From<Error>>(
    exact: &T,
    kept: &Hypergraph,
    format: Format,
    epsilon: Option<f64>,
    error: impl Fn(&T) -> Option<f64>,
    remeasure: impl FnOnce(Vec<f64>) -> Result<T, E>,
) -> Result<Rounded<T>, E> {
    let options = WriteOptions::new().format(format);
    let Some((before, weights)) = error(exact).zip(rounded_weights(kept, format)?) else {
        return Ok(Rounded { result: exact.clone(), options, warning: None });
    };
    let result = remeasure(weights)?;
    let after = error(&result).unwrap_or(before);
    let message = growth(format, "error", before, after);
    // A size sets no limit on the error, but from 1 on the output says nothing.
    if after > epsilon.unwrap_or((before + NOTABLE).max(1.0)) {
        return Err(Error::invalid("output", "format", message).into());
    }
    let warning = (epsilon.is_none() && after > before + NOTABLE).then_some(message);
    Ok(Rounded { result, options: options.weight_tolerance(f64::INFINITY), warning })
}
