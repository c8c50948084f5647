use hypergraph_core::{Error, Evidence, Hypergraph, Result};

use crate::bounds::rounded_up;
use crate::witness::ratio;
use crate::{Extremes, RatioRange, Witness};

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

    /// The cuts that a search found, such as [`anneal_cuts`](crate::anneal_cuts), with no bound.
    #[doc(hidden)]
    pub fn of_cuts(cut: Extremes) -> Self {
        Self::of(cut, None)
    }

    /// The certified error of two cut functions that are given in full: entry `s` of a table is
    /// the value of the set of the bits of `s`.
    ///
    /// # Errors
    /// If the tables do not have one length, a power of two.
    #[doc(hidden)]
    pub fn of_all_cuts(original: &[f64], sparsifier: &[f64]) -> Result<Self> {
        Error::check_length("original", original.len(), original.len().next_power_of_two())?;
        Error::check_length("sparsifier", sparsifier.len(), original.len())?;
        let vertices = original.len().ilog2() as usize;
        let ratios = || sparsifier.iter().zip(original).map(|(&h, &g)| ratio(h, g)).enumerate();
        let by_ratio = |a: &(usize, f64), b: &(usize, f64)| a.1.total_cmp(&b.1);
        let mut cut = Extremes::none(vertices);
        for (set, ratio) in ratios().min_by(by_ratio).into_iter().chain(ratios().max_by(by_ratio)) {
            let inside: Vec<bool> = (0..vertices).map(|v| set >> v & 1 == 1).collect();
            cut.offer(Witness::of_set(&inside, ratio));
        }
        Ok(Self { upper_bound: rounded_up(cut.worst().error()), ..Self::of_cuts(cut) })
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

    /// The bounds of `old`, for a sparsifier whose weights have since been multiplied by factors
    /// from `least` to `most`, and moved by up to `shift` times their weights in the original.
    #[doc(hidden)]
    #[must_use]
    pub fn with_scaled_bounds(self, old: &Self, (least, most): (f64, f64), shift: f64) -> Self {
        if let Some(range) = old.range {
            return self.with_range(Some(range.scaled(least, most, shift)));
        }
        let widened = |bound: f64| (1.0 - least * (1.0 - bound)).max(most * (1.0 + bound) - 1.0);
        let upper_bound = old.upper_bound.and_then(|bound| rounded_up(widened(bound) + shift));
        Self { upper_bound, ..self }
    }

    /// The same witnesses on a sparsifier that has changed a little, with no new search and no
    /// bounds. Takes one pass over the pins.
    ///
    /// # Errors
    /// If a hypergraph has another number of vertices than the witnesses.
    #[doc(hidden)]
    pub fn reevaluated(self, original: &Hypergraph, sparsifier: &Hypergraph) -> Result<Self> {
        let all = [Some(self.cut), self.spectral].into_iter().flatten();
        let vectors = all.flat_map(|old| [old.lowest.values, old.highest.values]).collect();
        let mut witnesses = Witness::all(original, sparsifier, vectors)?.into_iter();
        let mut again = || {
            let mut new = Extremes::none(original.vertex_count());
            witnesses.by_ref().take(2).map(|witness| new.offer(witness)).last().map(|()| new)
        };
        let cut = again().unwrap_or_else(|| Extremes::none(original.vertex_count()));
        let mut spectral = again();
        spectral.iter_mut().for_each(|spectral| spectral.absorb(cut.clone()));
        Ok(Self::of(cut, spectral))
    }
}
