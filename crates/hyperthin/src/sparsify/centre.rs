//! Scales a sample, so that its ratios lie evenly around 1.
//!
//! The objective is `min_c max((1 + s)(c high - 1), 1 - c low)`, for the extreme ratios found and
//! the [shortfall](super::Margins::upward) `s`. The update is `c = (2 + s) / (low + (1 + s) high)`,
//! the best approximation by a constant in the sense of Chebyshev.

use hypergraph_core::{Result, Selection};
use hypergraph_distortion::Distortion;
use hypergraph_sampling::Stage;

use super::Run;

impl Run<'_> {
    /// The centred sample, and its error if its ratios ran from `low` to `high`. Only the default
    /// method's samples change.
    pub fn centred(&self, sample: &Selection, [low, high]: [f64; 2]) -> Result<(Selection, f64)> {
        let factor = self.centring_factor([low, high]);
        Ok((scaled(sample, factor)?, (1.0 - factor * low).max(factor * high - 1.0)))
    }

    /// The same after a search. Scaling moves no witness and scales the range, so neither is
    /// computed again.
    pub fn centre(&self, sample: Selection, found: Distortion) -> Result<(Selection, Distortion)> {
        let range = found.range().filter(|_| self.aims_at_range);
        let factor = self.centring_factor(range.map_or(ends(&found), |r| [r.low(), r.high()]));
        if factor == 1.0 {
            return Ok((sample, found));
        }
        let sample = scaled(&sample, factor)?;
        let again = self.input.reevaluate(&sample, found.clone())?;
        Ok((sample, again.with_scaled_bounds(&found, (factor, factor), 0.0)))
    }

    fn centring_factor(&self, [low, high]: [f64; 2]) -> f64 {
        let (upward, is_lost) = (self.margins.upward, low == 0.0 || high.is_infinite());
        if is_lost || !self.runs(Stage::Centring) {
            return 1.0;
        }
        (2.0 + upward) / (low + high + upward * high)
    }
}

/// The least and the greatest ratio found.
pub fn ends(found: &Distortion) -> [f64; 2] {
    [found.extremes().lowest().ratio(), found.extremes().highest().ratio()]
}

pub fn scaled(sample: &Selection, factor: f64) -> Result<Selection> {
    Selection::new(sample.iter().map(|(edge, weight)| (edge, weight * factor)))
}
