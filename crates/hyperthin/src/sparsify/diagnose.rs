//! Finds the [`Obstacle`] of a run that kept most edges. An option is blamed only after a draw or a run
//! without it, so that the advice works.

use hypergraph_core::connectivity::strong_components;
use hypergraph_core::{Epsilon, Error, Hypergraph, Result, Seed, parameters};
use hypergraph_distortion::joins;
use hypergraph_sampling::Sampler;

use super::Run;
use super::prepare::AnySampler;
use crate::{Constants, Method, Obstacle, Options, Sparsifier};

parameters!(const DIAGNOSIS: Diagnosis {
    /// Keeping more than this part of the distinct edges asks for a reason. Derived: the result is
    /// then not worth its error for most uses.
    most: f64 = 2.0 / 3.0,
    /// A change helps if it keeps less than this part as many. Derived: the least saving for which a
    /// run tries another size.
    helps: f64 = 0.98,
    /// Fewer edges than this for each vertex are few. Derived: a dense input keeps several for each.
    few: f64 = 10.0,
});

/// Whether keeping this many of the distinct edges asks for a reason.
pub fn keeps_most(kept: usize, graph: &Hypergraph) -> bool {
    kept as f64 > DIAGNOSIS.most * graph.edge_count() as f64
}

impl Run<'_> {
    /// Why `sampler` had to keep so many edges. `again` runs the same input with other options.
    pub fn diagnose(
        &self,
        (sampler, kept): (&AnySampler<'_>, usize),
        again: impl FnOnce(&Options<'_>) -> Result<Sparsifier>,
        seed: Seed,
    ) -> Result<Option<Obstacle>> {
        let (graph, options) = (self.input.edges(), self.options);
        let Some(epsilon) = options.target.epsilon().filter(|_| keeps_most(kept, graph)) else {
            return Ok(None);
        };
        let by_default = options.method(Method::Auto).constants(Constants::Measured).faults(0);
        let own;
        let default = if options.method == Method::Auto {
            Some(sampler.get())
        } else {
            own = AnySampler::new(self.input, self.gauge, &by_default, seed);
            match &own {
                Err(Error::Cancelled) => return Err(Error::Cancelled),
                // It may refuse a splitting function that another method takes.
                own => own.as_ref().ok().map(AnySampler::get),
            }
        };
        // What the default method draws for an error, or its least sample.
        let drawn = |error: Option<f64>| {
            let draw = |default: &dyn Sampler| {
                let oversampling = error.map_or(0.0, |error| default.oversampling_for_error(error));
                default.draw(oversampling, seed).map(|sample| sample.len())
            };
            default.map(draw).transpose()
        };
        let helps = |size: usize| (size as f64) < DIAGNOSIS.helps * kept as f64;
        let is_enough = |size: Option<usize>| size.is_some_and(|size| !keeps_most(size, graph));

        let (edges, one_way) = (graph.edge_count() as f64, one_way_share(graph));
        if let Some(least) = drawn(None)?.filter(|&least| !helps(least)) {
            return Ok(Some(match one_way > 0.5 {
                true => Obstacle::OneWayArcs { share: one_way },
                false => Obstacle::Indispensable { share: least as f64 / edges },
            }));
        }
        if options.method != Method::Auto {
            let own = match options.constants {
                Constants::Paper => {
                    Obstacle::PaperConstants { keep_all: kept == graph.edge_count() }
                }
                _ => Obstacle::Method,
            };
            // A draw has no range to meet, and is larger than what tuning leaves of it.
            if default.is_none() || (!options.certify && is_enough(drawn(Some(epsilon))?)) {
                return Ok(default.and(Some(own)));
            }
            let tuned = again(&by_default.verify(options.certify).effort(1))?;
            return Ok(tuned.obstacle().filter(|_| !helps(tuned.selection().len())).or(Some(own)));
        }
        if options.certify && graph.rank() > 2 {
            let measured = again(&options.certify(false).verify(false).effort(1))?;
            return Ok(match measured.obstacle() {
                Some(obstacle) if !helps(measured.selection().len()) => Some(obstacle),
                _ => Some(Obstacle::LooseRange { measured_edges: measured.selection().len() }),
            });
        }
        let usual = Epsilon::default().get();
        let active = graph.degrees().iter().filter(|&&degree| degree > 0.0).count();
        let per_vertex = edges / active as f64;
        // The edges needed go as the inverse square of epsilon. Where it is small and they are few,
        // the greater factor is named.
        let is_greater =
            per_vertex < DIAGNOSIS.few && (usual / epsilon).powi(2) > DIAGNOSIS.few / per_vertex;
        Ok(Some(if epsilon < usual && (is_greater || is_enough(drawn(Some(usual))?)) {
            Obstacle::SmallEpsilon
        } else if one_way > 0.5 {
            Obstacle::OneWayArcs { share: one_way }
        } else if per_vertex < DIAGNOSIS.few {
            Obstacle::FewEdges { per_vertex }
        } else {
            Obstacle::LightCuts
        }))
    }
}

/// The share of the edges that lead between strong components.
fn one_way_share(graph: &Hypergraph) -> f64 {
    let parts = strong_components(graph);
    graph.edges().filter(|&edge| joins(edge, &parts)).count() as f64 / graph.edge_count() as f64
}
