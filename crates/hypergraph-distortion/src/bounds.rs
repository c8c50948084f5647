//! Chooses among the certificates, and adds the best bound to what a search found.

use hypergraph_core::{Error, Hypergraph, Result};

use crate::certificate::{self, GRAPH_SPECTRUM_LIMIT, PAIR_BOUND_LIMIT};
use crate::range::certified_range;
use crate::search::unless_unstable;
use crate::{Distortion, RANGE_LIMIT, RatioRange, Search};

/// What a ratio that is exact in real numbers may be off by, as a part of it: the rounding of two
/// sums of 2^22 positive terms.
const ROUNDING: f64 = 1e-9;

/// The low end of the exact spectrum is tight enough if the range ends within this part of it.
const TIGHT: f64 = 1e-3;

/// Allows for rounding in a bound on the error that is exact in real numbers.
pub fn rounded_up(bound: f64) -> Option<f64> {
    bound.is_finite().then_some(bound + (1.0 + bound) * ROUNDING)
}

/// For a sparsifier with the very energy of the original.
pub fn of_equals(found: Distortion, original: &Hypergraph) -> Distortion {
    let range = RatioRange::certain(1.0, 1.0).filter(|_| !original.is_directed());
    Distortion { upper_bound: Some(0.0), range, ..found }
}

/// For witnesses that are the extremes of all cuts.
pub fn of_all_cuts(
    found: Distortion,
    original: &Hypergraph,
    sparsifier: &Hypergraph,
) -> Distortion {
    if original.is_directed() || sparsifier.is_directed() {
        return Distortion { upper_bound: rounded_up(found.error()), ..found };
    }
    let (low, high) = (found.cut.lowest.ratio, found.cut.highest.ratio);
    found.with_range(RatioRange::certain(low * (1.0 - ROUNDING), high * (1.0 + ROUNDING)))
}

impl Distortion {
    /// Adds the bounds to what a search without certificates found.
    ///
    /// # Errors
    /// As [`measure`](crate::measure).
    #[doc(hidden)]
    pub fn certified(
        self,
        original: &Hypergraph,
        sparsifier: &Hypergraph,
        search: &Search<'_>,
    ) -> Result<Self> {
        certify(self, original, sparsifier, search)
    }
}

/// Computes the bounds that this input can have.
pub fn certify(
    mut found: Distortion,
    original: &Hypergraph,
    sparsifier: &Hypergraph,
    search: &Search<'_>,
) -> Result<Distortion> {
    let (both, vertices) = ([original, sparsifier], original.vertex_count());
    let is_graph = both.into_iter().all(certificate::is_ordinary_graph);
    let mut range = None;
    if is_graph
        && vertices <= GRAPH_SPECTRUM_LIMIT
        && let Some(exact) = unless_unstable(certificate::graph_spectrum(original, sparsifier))?
    {
        range = certificate::proved_range(original, sparsifier, &exact)?;
        found.spectral.iter_mut().for_each(|spectral| spectral.absorb(exact.clone()));
        if range.is_some_and(|range| range.low() >= (1.0 - TIGHT) * exact.lowest.ratio) {
            return Ok(found.with_range(range));
        }
    }
    let pair_bound = (found.spectral.is_some() && vertices <= PAIR_BOUND_LIMIT)
        .then(|| certificate::pair_bound(original, sparsifier).map(rounded_up))
        .transpose()?
        .flatten();
    if both.into_iter().any(Hypergraph::is_directed) {
        return Ok(Distortion { upper_bound: pair_bound, ..found });
    }
    let by_pairs = pair_bound.and_then(|bound| RatioRange::certain(1.0 - bound, 1.0 + bound));
    let by_forms = (is_graph || vertices <= RANGE_LIMIT || search.requires_range)
        .then(|| unless_unstable(certified_range(original, sparsifier, found.extremes(), search)))
        .transpose()?;
    let ranges = [range, by_pairs, by_forms.flatten().flatten()];
    let range = ranges.into_iter().flatten().reduce(RatioRange::within);
    if search.requires_range && range.is_none() && found.error().is_finite() {
        let cause = "no range could be proved in double precision; leave out certify, and the \
                     error is measured";
        return Err(Error::numerical("the certified range", cause));
    }
    Ok(found.with_range(range))
}
