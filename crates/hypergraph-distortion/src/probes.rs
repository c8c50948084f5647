//! Probes from linear algebra: the extreme generalised eigenvectors of the two clique expansions.
//!
//! They come from Laplacian solves, which see a bottleneck however light it is, and use nothing of
//! the clusters that guide the sampler and the ascent. On ordinary graphs and for the linear form
//! they are the worst vectors. Elsewhere they and their threshold sets are candidates, scored with the true energy.

use hypergraph_core::connectivity::components;
use hypergraph_core::internal::Profile;
use hypergraph_core::{Edge, Error, Hypergraph, Result};
use laplacian::internal::pencil::{Form, Preconditioner, Stars, greatest_ratios};
use laplacian::internal::spoke_weight;
use rayon::prelude::*;

use crate::contraction::joins;
use crate::cuts;
use crate::options::Search;
use crate::task::{Domain, Task};
use crate::witness::{Direction, Probe};

/// Linear algebra may give up on a badly conditioned input. The other searches run all the same.
pub(crate) fn unless_unstable<T>(result: Result<T>) -> Result<Option<T>> {
    match result {
        Err(Error::Numerical { .. }) => Ok(None),
        other => other.map(Some),
    }
}

/// A few vectors for each direction, or none if the solver fails. They are computed closely only
/// if the expansions are exact, as on ordinary graphs.
pub(crate) fn eigenvectors(
    original: &Hypergraph,
    sparsifier: &Hypergraph,
    is_exact: bool,
    task: Task<'_>,
) -> Result<Vec<Probe>> {
    let factor = |edge: Edge<'_>| match task.domain {
        Domain::Linear => edge.weight(),
        _ => spoke_weight(edge),
    };
    let stars = |graph: &Hypergraph| {
        let mut stars = Stars::new(graph.vertex_count());
        stars.add_edges(graph.edges(), factor);
        stars
    };
    // Solves use the smaller of the two, with the edges of the other that join its components.
    let is_smaller = sparsifier.pin_count() <= original.pin_count();
    let (smaller, larger) =
        if is_smaller { (sparsifier, original) } else { (original, sparsifier) };
    let (mut solved, parts) = (stars(smaller), components(smaller));
    solved.add_edges(larger.edges().filter(|&edge| joins(edge, &parts)), factor);
    let Some(solver) = unless_unstable(Preconditioner::new(&solved))? else {
        return Ok(Vec::new());
    };
    drop(solved);

    let forest = solver.forest();
    let form = |graph| unless_unstable(Form::new(forest, stars(graph)));
    let Some((below, above)) = form(original)?.zip(form(sparsifier)?) else {
        return Ok(Vec::new());
    };
    let parameters = task.parameters;
    let period = parameters.eigen_period;
    let (settled, steps) = match is_exact {
        true => (parameters.eigen_tolerance, parameters.eigen_steps),
        false => (parameters.probe_tolerance, parameters.probe_steps),
    };
    let limits = (1.0, steps, period);
    let toward = |direction: Direction| -> Result<Vec<Probe>> {
        let forms = if direction == Direction::Up { [&above, &below] } else { [&below, &above] };
        let seed = task.seed.derive(5).derive(direction as u64);
        let mut vectors = solver.solve(&forest.random_flows(seed))?;
        let tolerance = |ratio: f64| settled * (ratio - 1.0).abs();
        greatest_ratios(forms, &solver, &mut vectors, limits, tolerance, task.observer)?;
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

fn of_any(
    original: &Hypergraph,
    sparsifier: &Hypergraph,
    domain: Domain,
    search: &Search<'_>,
) -> Result<Vec<Probe>> {
    let is_exact = domain == Domain::Linear
        || [original, sparsifier].iter().all(|one| Profile::of(one).is_ordinary_graph());
    eigenvectors(original, sparsifier, is_exact, Task::new(search, domain))
}

/// The worst threshold set of each eigenvector of the two expansions, as starts for
/// [`anneal_cuts`](crate::anneal_cuts).
///
/// # Errors
/// If the observer cancels.
pub fn probe_sets(
    original: &Hypergraph,
    sparsifier: &Hypergraph,
    search: &Search<'_>,
) -> Result<Vec<Vec<bool>>> {
    let probes = of_any(original, sparsifier, Domain::Binary, search)?;
    probes.par_iter().map(|probe| cuts::best_threshold(original, sparsifier, probe)).collect()
}

/// Those sets as vectors of zeros and ones and, if the domain has them, the eigenvectors themselves.
/// They can be scored on a hypergraph that `original` only stands in for.
///
/// # Errors
/// If the observer cancels.
pub fn probe_vectors(
    original: &Hypergraph,
    sparsifier: &Hypergraph,
    domain: Domain,
    search: &Search<'_>,
) -> Result<Vec<Vec<f64>>> {
    let probes = of_any(original, sparsifier, domain, search)?;
    let mut vectors = cuts::thresholds(original, sparsifier, &Vec::from_iter(&probes))?;
    if domain != Domain::Binary {
        vectors.extend(probes.into_iter().map(|probe| probe.values));
    }
    Ok(vectors)
}
