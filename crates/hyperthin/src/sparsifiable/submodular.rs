use hypergraph_core::internal::{ActiveVertices, Profile};
use hypergraph_core::{Error, Hypergraph, Result, Seed, Selection};
use hypergraph_distortion::{Distortion, Search};
use hypergraph_sampling::{Independent, Scores};
use submodular_hypergraphs::internal::SplittingObjective;
use submodular_hypergraphs::{DefaultSampler, Gauge, ImportanceSampler, SubmodularHypergraph};

use super::sealed::{AnyObjective, AnySampler, Sealed};
use crate::{Method, Options};

impl Sealed for SubmodularHypergraph {
    type Gauge<'a> = Gauge<'a>;

    fn support(&self) -> &Hypergraph {
        self.support()
    }

    fn selected(&self, selection: &Selection) -> Result<Self> {
        self.select(selection)
    }

    fn compact(self, active: &ActiveVertices) -> Self {
        self.compacted(active)
    }

    fn distinct_edges(&self, options: &Options<'_>) -> Result<Selection> {
        let described = "a hypergraph with splitting functions";
        options.search().check_without_range(described)?;
        options.check(described, Method::fits_submodular)?;
        self.merge_equal_edges()
    }

    fn lossless(&self, vertex_count: usize, _: &Options<'_>) -> Distortion {
        Distortion::of_equals(vertex_count, false, false)
    }

    fn gauge(&self, _: Profile, _: &Options<'_>, seed: Seed) -> Result<Gauge<'_>> {
        Gauge::new(self, seed)
    }

    fn objective<'a, 'g: 'a>(
        gauge: &'a Gauge<'g>,
        _: &Options<'a>,
    ) -> Result<Box<AnyObjective<'a, Self>>> {
        Ok(Box::new(SplittingObjective(gauge)))
    }

    fn sampler<'a, 'g: 'a>(
        &'a self,
        gauge: Option<&'a Gauge<'g>>,
        options: &Options<'a>,
        seed: Seed,
    ) -> Result<AnySampler<'a>> {
        Ok(AnySampler::Published(Box::new(match options.method {
            Method::Auto if let Some(gauge) = gauge => {
                let sampler = DefaultSampler::from_gauge(gauge, seed)?;
                let sampler = sampler.for_unit(self.support(), options.target.unit());
                let scores = sampler.scores().clone();
                return Ok(AnySampler::Other(Box::new(sampler), Some(scores)));
            }
            Method::Uniform => {
                let score = self.vertex_count() as f64 / self.edge_count().max(1) as f64;
                let scores = Scores::new(vec![score; self.edge_count()])?;
                return Ok(AnySampler::Other(
                    Box::new(Independent::new(self.support(), scores)?),
                    None,
                ));
            }
            Method::General => ImportanceSampler::general(self)?,
            Method::Monotone => ImportanceSampler::monotone(self)?,
            Method::Spread => ImportanceSampler::spread(self, seed)?,
            method => return Err(Error::invalid("method", method, "it does not take this input")),
        })))
    }

    fn measure(&self, sparsifier: &Self, search: &Search<'_>) -> Result<Distortion> {
        submodular_hypergraphs::measure(self, sparsifier, search)
    }

    fn reevaluate(&self, sparsifier: &Self, old: Distortion) -> Result<Distortion> {
        SplittingObjective::reevaluate(self, sparsifier, &old)
    }
}
