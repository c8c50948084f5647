use directed_coreset::{CoresetSampler, OverlapSampler};
#[cfg(feature = "expander")]
use expander_decomposition::ExpanderSampler;
use hypergraph_core::internal::{ActiveVertices, Profile};
use hypergraph_core::{Error, Hypergraph, Result, Seed, Selection};
use hypergraph_distortion::internal::{Domain, domain, gauge, objective_function};
use hypergraph_distortion::{Distortion, Gauge, Search};
use hypergraph_sampling::{Balanced, Independent, PairDegree};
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
            self.merge_equal_edges()
        } else {
            Ok(Selection::with_energy(self))
        }
    }

    fn lossless(&self, vertex_count: usize, options: &Options<'_>) -> Distortion {
        let has_spectral = domain(options.objective) == Domain::Real;
        Distortion::of_equals(vertex_count, has_spectral, !self.is_directed())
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
        let Options { method, observer, parameters, .. } = *options;
        let other = |sampler: Independent<'a>| Ok(AnySampler::Other(Box::new(sampler), None));
        Ok(AnySampler::Published(match method {
            Method::Auto if let Some(gauge) = gauge => {
                let sampler = Balanced::prepare(
                    self,
                    gauge.clusters(),
                    &parameters.sampling,
                    &parameters.structure,
                );
                return Ok(AnySampler::Balanced(Box::new(match options.certify {
                    true => sampler.for_range(domain(options.objective)),
                    false => sampler,
                })));
            }
            Method::Uniform => return other(Independent::uniform(self)),
            Method::Resistance => return other(Independent::by_resistance(self, seed, observer)?),
            Method::PairDegree => Box::new(PairDegree::new(self)?),
            #[cfg(feature = "expander")]
            Method::Expander => Box::new(ExpanderSampler::new(self, seed, observer)?),
            #[cfg(feature = "spanners")]
            Method::Spanner => {
                Box::new(SpannerSampler::new(self, observer)?.faults(options.faults))
            }
            Method::Coreset => Box::new(CoresetSampler::new(self, observer)?),
            Method::Overlap => Box::new(OverlapSampler::new(self)?),
            _ => return Err(Error::invalid("method", method, "it does not take this input")),
        }))
    }

    fn measure(&self, sparsifier: &Self, search: &Search<'_>) -> Result<Distortion> {
        hypergraph_distortion::measure(self, sparsifier, search)
    }

    fn reevaluate(&self, sparsifier: &Self, old: Distortion) -> Result<Distortion> {
        old.reevaluated(self, sparsifier)
    }
}
