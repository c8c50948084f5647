use hypergraph_core::{Error, Result};

/// How much each edge matters. At oversampling `c`, an edge is kept with probability
/// `min(1, c * score)`.
#[derive(Clone, Debug, PartialEq)]
pub struct Scores(pub(crate) Vec<f64>);

impl Scores {
    /// One score an edge. An edge with score 0 is never kept.
    ///
    /// # Errors
    /// If a score is negative, infinite or NaN.
    pub fn new(scores: Vec<f64>) -> Result<Self> {
        match scores.iter().find(|score| !(0.0..f64::INFINITY).contains(*score)) {
            Some(score) => {
                Err(Error::invalid("score", score, "it must be finite and not negative"))
            }
            None => Ok(Self(scores)),
        }
    }

    /// The scores.
    pub fn values(&self) -> &[f64] {
        &self.0
    }

    /// Each edge's probability of being kept.
    pub fn probabilities(&self, oversampling: f64) -> impl ExactSizeIterator<Item = f64> + Clone {
        self.0.iter().map(move |&score| probability(score, oversampling))
    }

    /// The oversampling at which the probabilities sum to `size`, or infinity if they cannot sum
    /// to more. Takes a few passes over the scores.
    pub fn oversampling_for(&self, size: usize) -> f64 {
        self.oversampling_at(std::iter::repeat(1), size)
    }

    /// The same, where each edge adds its cost to the size.
    pub(crate) fn oversampling_at(
        &self,
        costs: impl Iterator<Item = usize> + Clone,
        size: usize,
    ) -> f64 {
        let edges = || self.0.iter().copied().zip(costs.clone());
        if edges().filter(|edge| edge.0 > 0.0).map(|edge| edge.1).sum::<usize>() <= size {
            return f64::INFINITY;
        }
        // Newton's method on a concave, piecewise linear sum rises to the root and stops on it.
        let mut oversampling = 0.0;
        loop {
            let (certain, slope) = edges().fold((0, 0.0), |(certain, slope), (score, cost)| {
                match oversampling * score >= 1.0 {
                    true => (certain + cost, slope),
                    false => (certain, slope + score * cost as f64),
                }
            });
            let next = size.saturating_sub(certain) as f64 / slope;
            if next.is_nan() || next <= oversampling * (1.0 + 1e-12) {
                return oversampling;
            }
            oversampling = next;
        }
    }
}

#[inline]
pub(crate) fn probability(score: f64, oversampling: f64) -> f64 {
    if score > 0.0 { (oversampling * score).min(1.0) } else { 0.0 }
}

/// Keeps the score of an edge that has energy from underflowing to zero.
#[inline]
pub(crate) fn positive(score: f64) -> f64 {
    score.max(f64::MIN_POSITIVE)
}
