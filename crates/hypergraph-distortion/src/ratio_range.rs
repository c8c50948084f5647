/// The most vertices at which a hypergraph gets a [`RatioRange`] unasked. An ordinary graph always
/// does.
pub const RANGE_LIMIT: usize = 4000;

/// What a ratio that is exact in real numbers may be off by, as a part of it: the rounding of two
/// sums of 2^22 positive terms.
pub const ROUNDING: f64 = 1e-9;

/// Allows for rounding in a bound on the error that is exact in real numbers.
pub fn rounded_up(bound: f64) -> Option<f64> {
    bound.is_finite().then_some(bound + (1.0 + bound) * ROUNDING)
}

/// Bounds on the sparsifier's energy over the original's, for every vector of the objective.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct RatioRange {
    low: f64,
    high: f64,
    failure_probability: f64,
}

impl RatioRange {
    #[doc(hidden)]
    pub fn certain(low: f64, high: f64) -> Option<Self> {
        high.is_finite().then_some(Self { low: low.max(0.0), high, failure_probability: 0.0 })
    }

    /// A range that passed the random test. Its failure probability covers 10,000 tests, and a run
    /// makes at most 500.
    pub(crate) fn tested([low, high]: [f64; 2]) -> Self {
        Self { low, high, failure_probability: 1e-9 }
    }

    /// No ratio is less.
    pub fn low(self) -> f64 {
        self.low
    }

    /// No ratio is greater.
    pub fn high(self) -> f64 {
        self.high
    }

    /// The most that the probability of a ratio outside the range can be, over the seed. It is 0
    /// where the range was computed without randomness.
    pub fn failure_probability(self) -> f64 {
        self.failure_probability
    }

    /// The bound on the error: how far the farther end is from 1.
    pub fn error(self) -> f64 {
        (1.0 - self.low).max(self.high - 1.0)
    }

    /// The range after each weight of the sparsifier is multiplied by a factor between these two,
    /// and moved by up to `shift` times its weight in the original.
    #[doc(hidden)]
    #[must_use]
    pub fn scaled(self, least: f64, most: f64, shift: f64) -> Self {
        let margin = 4.0 * f64::EPSILON;
        let (low, high) = (self.low * least * (1.0 - margin), self.high * most * (1.0 + margin));
        Self { low: (low - shift).max(0.0), high: high + shift, ..self }
    }

    /// The least range that holds both.
    pub(crate) fn around(self, other: Self) -> Self {
        self.with_ends(other, self.low.min(other.low), self.high.max(other.high))
    }

    /// Bounds on a ratio in this range over one in the `other`.
    pub(crate) fn over(self, other: Self) -> Self {
        let margin = 4.0 * f64::EPSILON;
        // Where both are 0, so is the ratio.
        let (low, high) = ((self.low / other.high).max(0.0), (self.high / other.low).max(0.0));
        self.with_ends(other, low * (1.0 - margin), high * (1.0 + margin))
    }

    /// A range that rests on both.
    fn with_ends(self, other: Self, low: f64, high: f64) -> Self {
        Self {
            low,
            high,
            failure_probability: self.failure_probability + other.failure_probability,
        }
    }

    /// What two true ranges have in common.
    pub(crate) fn within(self, other: Self) -> Self {
        let inside = |a: Self, b: Self| a.low >= b.low && a.high <= b.high;
        let (low, high) = (self.low.max(other.low), self.high.min(other.high));
        if inside(self, other) { self } else { self.with_ends(other, low, high) }
    }
}
