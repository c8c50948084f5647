use directed_coreset::{CoresetSampler, OverlapSampler};
#[cfg(feature = "expander")]
use expander_decomposition::ExpanderSampler;
use hypergraph_core::internal::{ActiveVertices, Profile};
use hypergraph_core::{Error, Hypergraph, Objective, Result, Seed, Selection};
use hypergraph_distortion::internal::{domain, gauge, objective_function};
use hypergraph_distortion::{Distortion, Gauge, Search};
use hypergraph_sampling::internal::WithLoops;
use hypergraph_sampling::{Balanced, Independent, PairDegree, Sampler};
#[cfg(feature = "spanners")]
use spanners::SpannerSampler;

use super::sealed::{AnyObjective, AnySampler, Sealed};
use crate::{Method, Options};

impl Sealed for Hypergraph {
    type Gauge<'a> = Gauge<'a>;

    fn support(&self) -> &Hypergraph {
        self
    }

    fn selected(&self, selection: &Selection) -> Result<Self> {
        self.select(selection)
    }

    fn compact(mut self, active: &ActiveVertices) -> Self {
        active.compact(&mut self);
        self
    }

    fn distinct_edges(&self, options: &Options<'_>) -> Result<Selection> {
        if self.is_directed() {
            options.search().check_without_range("a directed hypergraph")?;
        }
        let kind = if self.is_directed() { "a directed" } else { "a plain undirected" };
        options.check(&format!("{kind} hypergraph"), |method| method.fits(self.kind()))?;
        if options.faults == 0 {
            self.distinct_for(options.objective)
        } else {
            Ok(Selection::with_energy(self))
        }
    }

    fn lossless(&self, vertex_count: usize, options: &Options<'_>) -> Distortion {
        Distortion::of_plain_equals(vertex_count, domain(options.objective), self.is_directed())
    }

    fn gauge(&self, profile: Profile, options: &Options<'_>, seed: Seed) -> Result<Gauge<'_>> {
        Ok(gauge(self, profile, options.parameters.structure, seed))
    }

    fn objective<'a, 'g: 'a>(
        gauge: &'a Gauge<'g>,
        options: &Options<'a>,
    ) -> Result<Box<AnyObjective<'a, Self>>> {
        objective_function(gauge, &options.search())
    }

    fn sampler<'a, 'g: 'a>(
        &'a self,
        gauge: Option<&'a Gauge<'g>>,
        options: &Options<'a>,
        seed: Seed,
    ) -> Result<AnySampler<'a>> {
        let Options { method, objective, parameters, .. } = *options;
        if let (Method::Auto, Some(gauge)) = (method, gauge) {
            let (clusters, own) = (gauge.clusters(), &parameters.sampling);
            let plain = || Balanced::prepare(self, clusters, own, &parameters.structure);
            let sampler = match objective {
                Objective::Linear => Balanced::by_leverage(self, clusters, own),
                _ if options.certify => plain().for_range(domain(objective)),
                _ => plain(),
            };
            return Ok(AnySampler::Balanced(Box::new(sampler.for_unit(options.target.unit()))));
        }
        let sampler: Box<dyn Sampler> = match other_sampler(self, options, seed)? {
            AnySampler::Published(sampler) if objective == Objective::Linear => sampler,
            AnySampler::Other(sampler, _) if objective == Objective::Linear => sampler,
            sampler => return Ok(sampler),
        };
        Ok(AnySampler::Other(Box::new(WithLoops::new(self, sampler)?), None))
    }

    fn measure(&self, sparsifier: &Self, search: &Search<'_>) -> Result<Distortion> {
        hypergraph_distortion::measure(self, sparsifier, search)
    }

    fn reevaluate(&self, sparsifier: &Self, old: Distortion) -> Result<Distortion> {
        old.reevaluated(self, sparsifier)
    }
}

/// That of any method but the default.
fn other_sampler<'a>(
    graph: &'a Hypergraph,
    options: &Options<'a>,
    seed: Seed,
) -> Result<AnySampler<'a>> {
    let Options { method, observer, .. } = *options;
    let other = |sampler: Independent<'a>| Ok(AnySampler::Other(Box::new(sampler), None));
    Ok(AnySampler::Published(match method {
        Method::Uniform => return other(Independent::uniform(graph)),
        Method::Resistance => return other(Independent::by_resistance(graph, seed, observer)?),
        Method::PairDegree => Box::new(PairDegree::new(graph)?),
        #[cfg(feature = "expander")]
        Method::Expander => Box::new(ExpanderSampler::new(graph, seed, observer)?),
        #[cfg(feature = "spanners")]
        Method::Spanner => Box::new(SpannerSampler::new(graph, observer)?.faults(options.faults)),
        Method::Coreset => Box::new(CoresetSampler::new(graph, observer)?),
        Method::Overlap => Box::new(OverlapSampler::new(graph)?),
        _ => return Err(Error::invalid("method", method, "it does not take this input")),
    }))
}
