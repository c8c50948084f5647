use hypergraph_core::{Evidence, Hypergraph};
use hypergraph_tuning::internal::Finding;

use crate::linear::{Linear, LinearRanges, of_vertices};
use crate::ratio_range::RatioRange;
use crate::witness::{Extremes, Witness};

/// What a search found, and the upper bound if one could be computed.
#[derive(Clone, Debug, PartialEq)]
pub struct Distortion {
    pub(crate) cut: Extremes,
    pub(crate) spectral: Option<Extremes>,
    pub(crate) linear: Option<Box<Linear>>,
    pub(crate) upper_bound: Option<f64>,
    pub(crate) range: Option<RatioRange>,
}

impl Distortion {
    pub(crate) fn of(cut: Extremes, spectral: Option<Extremes>) -> Self {
        Self { cut, spectral, linear: None, upper_bound: None, range: None }
    }

    /// For the linear objective, from the worst vectors of the `form`. It compares every degree.
    pub(crate) fn of_linear(
        original: &Hypergraph,
        sparsifier: &Hypergraph,
        form: Extremes,
    ) -> Self {
        let found = Linear::with(form, of_vertices(&original.degrees(), &sparsifier.degrees()));
        let cut = of_vertices(&original.energy_degrees(), &sparsifier.energy_degrees());
        Self { linear: Some(Box::new(found)), ..Self::of(cut, None) }
    }

    pub(crate) fn with_linear_ranges(mut self, ranges: Option<LinearRanges>) -> Self {
        self.linear.iter_mut().for_each(|linear| linear.ranges = ranges);
        self.with_range(ranges.map(LinearRanges::both))
    }

    /// With the ranges of `old`, [scaled](RatioRange::scaled).
    pub(crate) fn with_scaled_ranges(self, old: &Self, least: f64, most: f64, shift: f64) -> Self {
        let scaled = |range: RatioRange| range.scaled(least, most, shift);
        match (old.linear_ranges(), &self.linear) {
            (Some(old), Some(new)) => {
                let ranges = new.ranges_with(scaled(old.form));
                self.with_linear_ranges(ranges)
            }
            _ => self.with_range(old.range.map(scaled)),
        }
    }

    pub(crate) fn with_range(self, range: Option<RatioRange>) -> Self {
        Self { upper_bound: range.map(RatioRange::error), range, ..self }
    }

    /// Those of the cuts, and then those of all vectors.
    pub(crate) fn witnesses_mut(&mut self) -> impl Iterator<Item = &mut Witness> {
        let extremes = [&mut self.cut].into_iter().chain(&mut self.spectral);
        let linear = self.linear.iter_mut().map(|linear| &mut **linear);
        let extremes = extremes
            .chain(linear.flat_map(|Linear { form, degrees, both, .. }| [form, degrees, both]));
        extremes.flat_map(|both| [&mut both.lowest, &mut both.highest])
    }

    /// The worst cuts found. The linear objective tries only those around single vertices.
    pub fn cut(&self) -> &Extremes {
        &self.cut
    }

    /// The worst vectors found, cuts included. Absent unless the objective is the spectral one.
    pub fn spectral(&self) -> Option<&Extremes> {
        self.spectral.as_ref()
    }

    /// The least and greatest ratio found for the objective asked for. Where that is the ratio of a
    /// vertex's degrees, the witness is the 0/1 vector of that vertex.
    pub fn extremes(&self) -> &Extremes {
        self.linear.as_ref().map(|linear| &linear.both).or(self.spectral()).unwrap_or(&self.cut)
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
    /// if it is an ordinary graph, the objective is the linear one or they are
    /// [required](crate::Search::require_range). There are none where a ratio is infinite, or where
    /// rounding leaves the proof in doubt.
    pub fn range(&self) -> Option<RatioRange> {
        self.range
    }

    /// The parts of that range, if the objective is the linear one.
    pub fn linear_ranges(&self) -> Option<LinearRanges> {
        self.linear.as_ref()?.ranges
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
        let extremes = self.of_linear_form().unwrap_or(self.extremes());
        [&extremes.lowest.values, &extremes.highest.values]
    }
}
