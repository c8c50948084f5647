//! Finds the [`Obstacle`] of a run that kept most edges. An option is blamed only after a draw or a run
//! without it, so that the advice works.

use hypergraph_core::connectivity::strong_components;
use hypergraph_core::internal::Profile;
use hypergraph_core::{Epsilon, Error, Hypergraph, Objective, Result, Seed};
use hypergraph_distortion::internal::joins;

use crate::sparsifiable::{AnySampler, Sealed};
use crate::{Constants, Method, Obstacle, Options, Sparsifier};

/// Whether keeping this many of the `distinct` edges asks for a reason.
pub fn keeps_most(kept: usize, distinct: usize, options: &Options<'_>) -> bool {
    kept as f64 > options.parameters.diagnosis.most * distinct as f64
}

/// Why `sampler` had to keep so many edges of `input`. `again` runs that with other options.
pub fn diagnose<G: Sealed>(
    (input, profile): (&G, Profile),
    (sampler, kept): (&AnySampler<'_>, usize),
    options: &Options<'_>,
    again: impl FnOnce(&Options<'_>) -> Result<Sparsifier>,
    seed: Seed,
) -> Result<Option<Obstacle>> {
    let (graph, parameters) = (input.support(), &options.parameters.diagnosis);
    let Some(epsilon) =
        options.target.epsilon().filter(|_| keeps_most(kept, profile.edges, options))
    else {
        return Ok(None);
    };
    // The trials of another run are not this one's.
    let options = &options.on_trial(&|_| ());
    let by_default = options.method(Method::Auto).constants(Constants::Measured).faults(0);
    let (gauge, own);
    let default = if options.method == Method::Auto {
        Some(sampler)
    } else {
        // It may refuse a splitting function that another method takes.
        gauge = unless_refused(input.gauge(profile, options, seed))?;
        let sampler = gauge.as_ref().map(|gauge| input.sampler(Some(gauge), &by_default, seed));
        own = sampler.map(unless_refused).transpose()?.flatten();
        own.as_ref()
    };
    // What the default method is forecast to keep for an error.
    let drawn = |error| default?.forecast(&profile, error, options).map(|one| one.kept_edges());
    // A change helps if it saves more than a run would try another size for.
    let helps = |size: usize| (size as f64) < (1.0 - options.parameters.tuning.slack) * kept as f64;
    let is_enough =
        |size: Option<usize>| size.is_some_and(|size| !keeps_most(size, profile.edges, options));

    let (edges, one_way) = (profile.edges as f64, one_way_share(graph));
    if let Some(least) =
        default.map(|one| one.least_size(seed)).transpose()?.filter(|&least| !helps(least))
    {
        return Ok(Some(match one_way > 0.5 {
            true => Obstacle::OneWayArcs { share: one_way },
            false => Obstacle::Indispensable { share: least as f64 / edges },
        }));
    }
    if options.method != Method::Auto {
        let own = match options.constants {
            Constants::Paper => Obstacle::PaperConstants { keep_all: kept == graph.edge_count() },
            _ => Obstacle::Method,
        };
        // A forecast knows too little of a range.
        if default.is_none() || (!options.certify && is_enough(drawn(epsilon))) {
            return Ok(default.and(Some(own)));
        }
        let tuned = again(&by_default.verify(options.certify).effort(1))?;
        return Ok(tuned.obstacle().filter(|_| !helps(tuned.selection().len())).or(Some(own)));
    }
    if options.certify && profile.rank > 2 && options.objective != Objective::Linear {
        let measured = again(&options.certify(false).verify(false).effort(1))?;
        return Ok(match measured.obstacle() {
            Some(obstacle) if !helps(measured.selection().len()) => Some(obstacle),
            _ => Some(Obstacle::LooseRange { measured_edges: measured.selection().len() }),
        });
    }
    let usual = Epsilon::default().get();
    let per_vertex = profile.density();
    // The edges needed go as the inverse square of epsilon. Where it is small and they are few,
    // the greater factor is named.
    let is_greater =
        per_vertex < parameters.few && (usual / epsilon).powi(2) > parameters.few / per_vertex;
    Ok(Some(if epsilon < usual && (is_greater || is_enough(drawn(usual))) {
        Obstacle::SmallEpsilon
    } else if one_way > 0.5 {
        Obstacle::OneWayArcs { share: one_way }
    } else if per_vertex < parameters.few {
        Obstacle::FewEdges { per_vertex }
    } else {
        Obstacle::LightCuts
    }))
}

/// The share of the edges that lead between strong components.
fn one_way_share(graph: &Hypergraph) -> f64 {
    if !graph.is_directed() {
        return 0.0;
    }
    let parts = strong_components(graph);
    graph.edges().filter(|&edge| joins(edge, &parts)).count() as f64 / graph.edge_count() as f64
}

fn unless_refused<T>(result: Result<T>) -> Result<Option<T>> {
    match result {
        Err(Error::Cancelled) => Err(Error::Cancelled),
        other => Ok(other.ok()),
    }
}
