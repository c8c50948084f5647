//! Probes from linear algebra: the extreme generalised eigenvectors of the two clique expansions.
//!
//! They come from Laplacian solves, which see a bottleneck however light it is, and use nothing of
//! the clusters that guide the sampler and the ascent. On ordinary graphs they are the worst
//! vectors. Elsewhere they and their threshold sets are candidates, scored with the true energy.

use hypergraph_core::connectivity::components;
use hypergraph_core::{Hypergraph, Objective, Result, parameters};
use laplacian::pencil::{Form, Preconditioner, Stars, greatest_ratios};
use rayon::prelude::*;

use crate::certificate::is_ordinary_graph;
use crate::contraction::joins;
use crate::search::unless_unstable;
use crate::witness::Direction;
use crate::{Search, cuts};

parameters!(const PROBING: Probing {
    /// The most steps, and the part of the error that a few steps must add, on ordinary graphs.
    /// Fitted on generated graphs.
    exact: (usize, f64) = (200, 2e-4),
    /// The same where the expansions only stand in for the energy. Fitted on the `awkward`
    /// benchmark, where a missed bottleneck stands out within a few steps.
    rough: (usize, f64) = (24, 5e-2),
});

/// A candidate for the highest or the lowest ratio.
pub(crate) struct Probe {
    pub direction: Direction,
    pub values: Vec<f64>,
}

/// A few vectors for each direction, or none if the solver fails.
pub(crate) fn eigenvectors(
    original: &Hypergraph,
    sparsifier: &Hypergraph,
    search: &Search<'_>,
) -> Result<Vec<Probe>> {
    // Solves use the sparsifier, which is smaller, with the edges that join its components.
    let mut solved = Stars::cliques(sparsifier);
    let parts = components(sparsifier);
    solved.add_cliques(original.edges().filter(|&edge| joins(edge, &parts)));
    let Some(solver) = unless_unstable(Preconditioner::new(&solved))? else {
        return Ok(Vec::new());
    };
    drop(solved);

    let forest = solver.forest();
    let form = |graph| unless_unstable(Form::new(forest, Stars::cliques(graph)));
    let Some((below, above)) = form(original)?.zip(form(sparsifier)?) else {
        return Ok(Vec::new());
    };
    let is_exact = is_ordinary_graph(original) && is_ordinary_graph(sparsifier);
    let (steps, settled) = if is_exact { PROBING.exact } else { PROBING.rough };
    let toward = |direction: Direction| -> Result<Vec<Probe>> {
        let forms = if direction == Direction::Up { [&above, &below] } else { [&below, &above] };
        let seed = search.seed.derive(5).derive(direction as u64);
        let mut vectors = solver.solve(&forest.random_flows(seed))?;
        let tolerance = |ratio: f64| settled * (ratio - 1.0).abs();
        greatest_ratios(forms, &solver, &mut vectors, (1.0, steps), tolerance, search.observer)?;
        let columns = vectors.column_iter().filter(|x| x.iter().all(|value| value.is_finite()));
        Ok(columns.map(|x| Probe { direction, values: forest.values(x.as_slice()) }).collect())
    };
    let both: Vec<_> = (Direction::BOTH.into_par_iter())
        .map(|direction| unless_unstable(toward(direction)))
        .collect::<Result<_>>()?;
    let mut probes: Vec<Probe> = both.into_iter().flatten().flatten().collect();
    if original.is_directed() || sparsifier.is_directed() {
        // The expansions cannot tell a vector from its negative, but arcs can.
        let negated = |probe: &Probe| Probe {
            values: probe.values.iter().map(|value| -value).collect(),
            ..*probe
        };
        probes.extend(probes.iter().map(negated).collect::<Vec<_>>());
    }
    Ok(probes)
}

/// The worst threshold set of each eigenvector of the two expansions, as starts for
/// [`anneal_cuts`](crate::anneal_cuts).
///
/// # Errors
/// If the observer cancels.
#[doc(hidden)]
pub fn probe_sets(
    original: &Hypergraph,
    sparsifier: &Hypergraph,
    search: &Search<'_>,
) -> Result<Vec<Vec<bool>>> {
    let probes = eigenvectors(original, sparsifier, search)?;
    probes.par_iter().map(|probe| cuts::best_threshold(original, sparsifier, probe)).collect()
}

/// Those sets as vectors of zeros and ones and, unless only cuts count, the eigenvectors themselves.
/// They can be scored on a hypergraph that `original` only stands in for.
///
/// # Errors
/// If the observer cancels.
#[doc(hidden)]
pub fn probe_vectors(
    original: &Hypergraph,
    sparsifier: &Hypergraph,
    search: &Search<'_>,
) -> Result<Vec<Vec<f64>>> {
    let probes = eigenvectors(original, sparsifier, search)?;
    let mut vectors = cuts::thresholds(original, sparsifier, &Vec::from_iter(&probes))?;
    if search.objective != Objective::Cut {
        vectors.extend(probes.into_iter().map(|probe| probe.values));
    }
    Ok(vectors)
}
