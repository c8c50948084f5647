//! Composes a run from the crates underneath: it reduces the input without loss, chooses the sampler
//! and the objective, and gives both to `hypergraph-tuning`.

mod diagnose;
mod headroom;
mod prepare;
mod target;

use hypergraph_core::internal::{ActiveVertices, Profile};
use hypergraph_core::{Error, Result, Selection, refuse_if};
use hypergraph_distortion::{Distortion, Search};
use hypergraph_tuning::Forecast;
use hypergraph_tuning::internal::Pace;

use crate::sparsifiable::AnySampler;
use crate::{Method, Obstacle, Options, Sparsifiable, Sparsifier};
pub use diagnose::keeps_most;
use prepare::Reduced;
use target::{Job, Met};

/// Keeps a small reweighted subset of the edges, to meet an error or a size.
///
/// Equal edges are merged into their first copy, and those that can have no energy are dropped.
/// If a size allows all that is left, or the [`forecast`] for an epsilon says that little more can go,
/// that is the result. A submodular hypergraph has only cuts, so its objective is always those.
///
/// The default method makes a few hundred passes over the input, and tunes in time that follows the
/// output. A size without verification takes about ten passes. Memory is linear in the pins. The
/// observer is told of the run as a whole, and its progress never goes back.
///
/// # Errors
/// If the options do not fit each other or the kind of hypergraph, a range that they ask for
/// cannot be had, or a size needs weights above the limit,
/// [`Error::SizeTooSmall`](crate::Error::SizeTooSmall) if the method cannot reach the size, and
/// [`Error::Cancelled`](crate::Error::Cancelled) if the observer cancels.
pub fn sparsify<G: Sparsifiable>(graph: &G, options: &Options<'_>) -> Result<Sparsifier> {
    let [prepare, sample] = [0, 1].map(|stage| options.seed.derive(stage));
    let pace = &Pace::new(options.observer);
    let options = &options.observer(pace);
    let preparing = if options.searches() { 0.05 } else { 0.5 };
    pace.begin(preparing);
    pace.report("merging equal hyperedges")?;
    let distinct = graph.distinct_edges(options)?;
    let budget = options.target.budget(graph.support());
    if budget.is_some_and(|budget| budget.most >= budget.unit.size(graph.support(), &distinct)) {
        return Ok(lossless(graph, distinct, options));
    }
    let reduced = Reduced::new(graph, distinct, budget)?;
    let (input, headroom) = (&*reduced.graph, reduced.headroom);
    let (profile, distinct_edges) = (profile_of(input), input.support().edge_count());

    pace.begin(preparing);
    pace.report("scoring hyperedges")?;
    let needs_gauge = options.searches() || options.method == Method::Auto;
    let gauge = needs_gauge.then(|| input.gauge(profile, options, prepare)).transpose()?;
    let sampler = input.sampler(gauge.as_ref(), options, prepare)?;
    let forecast = forecast_of(&sampler, &profile, options);

    let job = Job { graph: input, sampler: &sampler, budget, headroom, options, pace };
    let met = match &gauge {
        _ if options.effort <= 1 && forecast.is_some_and(|one| !one.is_worthwhile()) => {
            let found = options.verify.then(|| input.lossless(profile.vertices, options));
            Met { sample: Selection::all(input.support()), found, ..Met::default() }
        }
        Some(gauge) if options.searches() => job.run(&*G::objective(gauge, options)?, sample)?,
        _ => job.draw_unchecked(sample)?,
    };
    let Met { sample, found, proof, trials, is_at_weight_limit } = met;
    let found = found.map(|found| hold_to_target(found, options)).transpose()?;
    let obstacle = if is_at_weight_limit {
        Some(Obstacle::WeightLimit)
    } else {
        let again = |other: &Options<'_>| sparsify(graph, other);
        diagnose::diagnose((input, profile), (&sampler, sample.len()), options, again, prepare)?
    };
    let distortion = found.map(|found| found.padded(reduced.active.clone()));
    let selection = reduced.of_input(&sample)?;
    Ok(Sparsifier { selection, distortion, proof, distinct_edges, obstacle, trials, forecast })
}

/// About how many edges [`sparsify`] would keep, from the default method's scores alone. It takes about
/// ten passes over the input.
///
/// ```
/// use hyperthin::{Hypergraph, Options, forecast};
///
/// let path = Hypergraph::from_edges((0..100).map(|v| [v, v + 1]))?;
/// assert!(!forecast(&path, &Options::default())?.is_worthwhile());
/// # Ok::<(), hyperthin::Error>(())
/// ```
///
/// # Errors
/// As [`sparsify`], and if the options have a size or another method.
pub fn forecast<G: Sparsifiable>(graph: &G, options: &Options<'_>) -> Result<Forecast> {
    let cause = "only the method auto has a forecast";
    refuse_if!(options.method != Method::Auto, "method", options.method, cause);
    let reduced = Reduced::new(graph, graph.distinct_edges(options)?, None)?;
    options.observer.report("scoring hyperedges", 0, 0)?;
    let (input, seed) = (&*reduced.graph, options.seed.derive(0));
    let profile = profile_of(input);
    let gauge = input.gauge(profile, options, seed)?;
    let forecast = forecast_of(&input.sampler(Some(&gauge), options, seed)?, &profile, options);
    forecast.ok_or_else(|| Error::invalid("target", "of a size", "a forecast is for an epsilon"))
}

/// Under a splitting function, an edge of one vertex can be cut, and counts too.
fn profile_of<G: Sparsifiable>(distinct: &G) -> Profile {
    Profile { edges: distinct.support().edge_count(), ..Profile::of(distinct.support()) }
}

fn forecast_of(
    sampler: &AnySampler<'_>,
    profile: &Profile,
    options: &Options<'_>,
) -> Option<Forecast> {
    sampler.forecast(profile, options.target.epsilon()?, options)
}

/// The result that keeps all `distinct` edges.
fn lossless<G: Sparsifiable>(graph: &G, distinct: Selection, options: &Options<'_>) -> Sparsifier {
    let distortion = options.verify.then(|| {
        let active = ActiveVertices::of(&[graph.support()]);
        let isolated = active.as_ref().map_or(0, ActiveVertices::isolated_count);
        graph.lossless(graph.support().vertex_count() - isolated, options).padded(active)
    });
    Sparsifier {
        distinct_edges: distinct.len(),
        selection: distinct,
        distortion,
        proof: None,
        obstacle: None,
        trials: Vec::new(),
        forecast: None,
    }
}

/// Leaves a result certified only if its bound meets the epsilon, and refuses it otherwise if it
/// had to be.
fn hold_to_target(found: Distortion, options: &Options<'_>) -> Result<Distortion> {
    let Some(epsilon) = options.target.epsilon() else { return Ok(found) };
    if let Some(bound) = found.upper_bound().filter(|&bound| options.certifies() && bound > epsilon)
    {
        let cause = format!("the certified range allows an error of {bound:.4}");
        return Err(Error::invalid("epsilon", epsilon, cause));
    }
    Ok(found.held_to(epsilon))
}

/// Searches for the vector on which two hypergraphs differ most: see
/// [`distortion::measure`](crate::distortion::measure), and `submodular::measure` for splitting
/// functions.
///
/// # Errors
/// If the two have different numbers of vertices, the effort is too high, a
/// [required](Search::require_range) range cannot be had, or the observer cancels.
pub fn verify<G: Sparsifiable>(
    original: &G,
    sparsifier: &G,
    search: &Search<'_>,
) -> Result<Distortion> {
    original.measure(sparsifier, search)
}
