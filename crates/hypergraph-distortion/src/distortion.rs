use hypergraph_core::Evidence;
use hypergraph_tuning::internal::Finding;

use crate::ratio_range::RatioRange;
use crate::witness::{Extremes, Witness};

/// What a search found, and the upper bound if one could be computed.
#[derive(Clone, Debug, PartialEq)]
pub struct Distortion {
    pub(crate) cut: Extremes,
    pub(crate) spectral: Option<Extremes>,
    pub(crate) upper_bound: Option<f64>,
    pub(crate) range: Option<RatioRange>,
}

impl Distortion {
    pub(crate) fn of(cut: Extremes, spectral: Option<Extremes>) -> Self {
        Self { cut, spectral, upper_bound: None, range: None }
    }

    pub(crate) fn with_range(self, range: Option<RatioRange>) -> Self {
        Self { upper_bound: range.map(RatioRange::error), range, ..self }
    }

    /// Those of the cuts, and then those of all vectors.
    pub(crate) fn witnesses_mut(&mut self) -> impl Iterator<Item = &mut Witness> {
        let extremes = [&mut self.cut].into_iter().chain(&mut self.spectral);
        extremes.flat_map(|both| [&mut both.lowest, &mut both.highest])
    }

    /// The worst cuts found.
    pub fn cut(&self) -> &Extremes {
        &self.cut
    }

    /// The worst vectors found, cuts included. Absent if only cuts were asked for.
    pub fn spectral(&self) -> Option<&Extremes> {
        self.spectral.as_ref()
    }

    /// The least and greatest ratio found for the objective asked for.
    pub fn extremes(&self) -> &Extremes {
        self.spectral().unwrap_or(&self.cut)
    }

    /// The worst vector found for the objective asked for.
    pub fn witness(&self) -> &Witness {
        self.extremes().worst()
    }

    /// The error of the [`witness`](Self::witness): a lower bound on the true error. It is
    /// infinite if the sparsifier has energy where the original has none.
    pub fn error(&self) -> f64 {
        self.witness().error()
    }

    /// The certified bound on the true error, for the objective asked for. Absent if none could be
    /// computed, or if it does not meet the epsilon that the result was [held to](Self::held_to).
    pub fn upper_bound(&self) -> Option<f64> {
        self.upper_bound
    }

    /// Bounds on every ratio of the objective asked for.
    ///
    /// Undirected input has them up to [`RANGE_LIMIT`](crate::RANGE_LIMIT) vertices, and at any size
    /// if it is an ordinary graph or they are [required](crate::Search::require_range). There are
    /// none where a ratio is infinite, or where rounding leaves the proof in doubt.
    pub fn range(&self) -> Option<RatioRange> {
        self.range
    }

    /// Drops the upper bound if it is above `epsilon`, so that the result is certified only if it
    /// meets that. The range stays.
    #[must_use]
    pub fn held_to(self, epsilon: f64) -> Self {
        Self { upper_bound: self.upper_bound.filter(|&bound| bound <= epsilon), ..self }
    }

    /// [`Evidence::Certified`] if there is an upper bound, and otherwise [`Evidence::Measured`].
    pub fn evidence(&self) -> Evidence {
        if self.upper_bound.is_some() { Evidence::Certified } else { Evidence::Measured }
    }
}

impl Finding for Distortion {
    fn ratios(&self) -> [f64; 2] {
        [self.extremes().lowest.ratio, self.extremes().highest.ratio]
    }

    fn range_ends(&self) -> Option<[f64; 2]> {
        self.range.map(|range| [range.low(), range.high()])
    }

    fn bound(&self) -> Option<f64> {
        self.upper_bound
    }

    fn vectors(&self) -> [&[f64]; 2] {
        [&self.extremes().lowest.values, &self.extremes().highest.values]
    }
}
