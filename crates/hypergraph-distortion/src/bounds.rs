//! Chooses among the certificates, and adds the best bound to what a search found.

use hypergraph_core::internal::Profile;
use hypergraph_core::{Error, Hypergraph, Objective, Result};

use crate::certificate::{self, GRAPH_SPECTRUM_LIMIT, PAIR_BOUND_LIMIT};
use crate::distortion::Distortion;
use crate::gauge::Gauge;
use crate::probes::unless_unstable;
use crate::range;
use crate::ratio_range::{RANGE_LIMIT, ROUNDING, RatioRange, rounded_up};
use crate::task::Task;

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

/// Computes the bounds that this input can have.
pub fn certify(
    mut found: Distortion,
    gauge: &Gauge<'_>,
    sparsifier: &Hypergraph,
    requires_range: bool,
    task: Task<'_>,
) -> Result<Distortion> {
    let original = gauge.graph;
    let (both, vertices) = ([original, sparsifier], original.vertex_count());
    let is_graph = gauge.profile.is_ordinary_graph() && Profile::of(sparsifier).is_ordinary_graph();
    let mut range = None;
    if is_graph
        && vertices <= GRAPH_SPECTRUM_LIMIT
        && let Some(exact) = unless_unstable(certificate::graph_spectrum(original, sparsifier))?
    {
        range = certificate::proved_range(original, sparsifier, &exact)?;
        found.spectral.iter_mut().for_each(|spectral| spectral.absorb(exact.clone()));
        // The random test could not do better.
        let tight = (1.0 - task.parameters.range_slack) * exact.lowest.ratio;
        if range.is_some_and(|range| range.low() >= tight) {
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
    let by_forms = (is_graph || vertices <= RANGE_LIMIT || requires_range)
        .then(|| unless_unstable(range::ends(original, sparsifier, found.extremes(), task, true)))
        .transpose()?;
    let ranges = [range, by_pairs, by_forms.flatten().flatten().map(RatioRange::tested)];
    let range = ranges.into_iter().flatten().reduce(RatioRange::within);
    if requires_range && range.is_none() && found.error().is_finite() {
        let cause = "no range could be proved in double precision; leave out certify, and the \
                     error is measured";
        return Err(Error::numerical("the certified range", cause));
    }
    Ok(found.with_range(range))
}

/// Whether the sparsifier is the original, at most with its equal edges merged.
pub fn have_equal_energy(
    original: &Hypergraph,
    sparsifier: &Hypergraph,
    objective: Objective,
) -> bool {
    let weight = |graph: &Hypergraph| -> f64 {
        graph.edges().filter(|edge| edge.can_have_energy()).map(|edge| edge.weight()).sum()
    };
    let merged = |graph: &Hypergraph| graph.select(&graph.distinct_for(objective).ok()?).ok();
    let is_near = || (weight(original) - weight(sparsifier)).abs() <= ROUNDING * weight(original);
    original == sparsifier
        || (is_near() && merged(original).is_some_and(|first| Some(first) == merged(sparsifier)))
}
