//! Prepares the input: its distinct edges, a gauge to measure against, and the method's sampler.

use directed_coreset::{CoresetSampler, OverlapSampler};
#[cfg(feature = "expander")]
use expander_decomposition::ExpanderSampler;
use hypergraph_core::{Error, Result, Seed, Selection};
use hypergraph_distortion::{Distortion, Gauge, Search};
use hypergraph_sampling::{Balanced, Independent, PairDegree, Published, Sampler};
#[cfg(feature = "spanners")]
use spanners::SpannerSampler;
#[cfg(feature = "submodular")]
use submodular_hypergraphs::{
    DefaultSampler, Gauge as CutGauge, ImportanceSampler, SubmodularHypergraph,
};

#[cfg(feature = "submodular")]
use crate::sparsifiable::Input::Submodular;
use crate::sparsifiable::Input::{self, Plain};
use crate::{Method, Options};

/// Checks the options, and returns what is left before any sampling.
pub fn distinct_edges(input: Input<'_>, options: &Options<'_>) -> Result<Selection> {
    let search = Search::new().require_range(options.certify);
    match input {
        Plain(graph) => {
            if graph.is_directed() {
                search.check_without_range("a directed hypergraph")?;
            }
            let kind = if graph.is_directed() { "a directed" } else { "a plain undirected" };
            options.check(&format!("{kind} hypergraph"), |method| method.fits(graph.kind()))?;
            if options.faults == 0 {
                graph.merge_equal_edges()
            } else {
                Ok(Selection::with_energy(graph))
            }
        }
        #[cfg(feature = "submodular")]
        Submodular(graph) => {
            let described = "a hypergraph with splitting functions";
            search.check_without_range(described)?;
            let cause = format_args!("{described} is not tuned");
            hypergraph_core::refuse_if!(options.effort > 1, "effort", options.effort, cause);
            options.check(described, Method::fits_submodular)?;
            graph.merge_equal_edges()
        }
    }
}

pub enum AnyGauge<'g> {
    Plain(Gauge<'g>),
    #[cfg(feature = "submodular")]
    Submodular(&'g SubmodularHypergraph, CutGauge<'g>),
}

impl<'g> AnyGauge<'g> {
    pub fn new(input: Input<'g>, seed: Seed) -> Result<Self> {
        Ok(match input {
            Plain(graph) => Self::Plain(Gauge::new(graph, seed)),
            #[cfg(feature = "submodular")]
            Submodular(graph) => Self::Submodular(graph, CutGauge::new(graph, seed)?),
        })
    }

    pub fn plain(&self) -> Option<&Gauge<'g>> {
        match self {
            Self::Plain(gauge) => Some(gauge),
            #[cfg(feature = "submodular")]
            Self::Submodular(..) => None,
        }
    }

    pub fn measure(&self, sample: &Selection, search: &Search<'_>) -> Result<Distortion> {
        match self {
            Self::Plain(gauge) => gauge.measure(&gauge.original().select(sample)?, search),
            #[cfg(feature = "submodular")]
            Self::Submodular(graph, gauge) => gauge.measure(&graph.select(sample)?, search),
        }
    }
}

pub enum AnySampler<'a> {
    /// The default on plain input, whose probabilities tuning needs.
    Balanced(Balanced<'a>),
    Published(Box<dyn Published + 'a>),
    Other(Box<dyn Sampler + 'a>),
}

impl<'a> AnySampler<'a> {
    /// The method must fit the input. The default takes its clusters from `gauge`, if there is one.
    pub fn new(
        input: Input<'a>,
        gauge: Option<&'a AnyGauge<'a>>,
        options: &Options<'a>,
        seed: Seed,
    ) -> Result<Self> {
        let Options { method, observer, .. } = *options;
        Ok(match (input, method) {
            (Plain(graph), Method::Auto) => {
                let clusters = gauge.and_then(AnyGauge::plain).map(Gauge::clusters);
                let sampler = Balanced::prepare(graph, clusters, options.without, seed);
                let objective = options.objective;
                Self::Balanced(if options.certify { sampler.for_range(objective) } else { sampler })
            }
            #[cfg(feature = "submodular")]
            (Submodular(graph), Method::Auto) => Self::other(match gauge {
                Some(AnyGauge::Submodular(_, gauge)) => DefaultSampler::from_gauge(gauge, seed)?,
                _ => DefaultSampler::new(graph, seed)?,
            }),
            (Plain(graph), Method::Uniform) => Self::other(Independent::uniform(graph)),
            #[cfg(feature = "submodular")]
            (Submodular(graph), Method::Uniform) => {
                let score = graph.vertex_count() as f64 / graph.edge_count().max(1) as f64;
                let scores = hypergraph_sampling::Scores::new(vec![score; graph.edge_count()])?;
                Self::other(Independent::new(graph.support(), scores)?)
            }
            (Plain(graph), Method::Resistance) => {
                Self::other(Independent::by_resistance(graph, seed, observer)?)
            }
            _ => Self::Published(match (input, method) {
                (Plain(g), Method::PairDegree) => Box::new(PairDegree::new(g)?),
                #[cfg(feature = "expander")]
                (Plain(g), Method::Expander) => Box::new(ExpanderSampler::new(g, seed, observer)?),
                #[cfg(feature = "spanners")]
                (Plain(g), Method::Spanner) => {
                    Box::new(SpannerSampler::new(g, observer)?.faults(options.faults))
                }
                (Plain(g), Method::Coreset) => Box::new(CoresetSampler::new(g, observer)?),
                (Plain(g), Method::Overlap) => Box::new(OverlapSampler::new(g)?),
                #[cfg(feature = "submodular")]
                (Submodular(g), Method::General) => Box::new(ImportanceSampler::general(g)?),
                #[cfg(feature = "submodular")]
                (Submodular(g), Method::Monotone) => Box::new(ImportanceSampler::monotone(g)?),
                #[cfg(feature = "submodular")]
                (Submodular(g), Method::Spread) => Box::new(ImportanceSampler::spread(g, seed)?),
                _ => return Err(Error::invalid("method", method, "it does not take this input")),
            }),
        })
    }

    fn other(sampler: impl Sampler + 'a) -> Self {
        Self::Other(Box::new(sampler))
    }

    pub fn get(&self) -> &dyn Sampler {
        match self {
            Self::Balanced(sampler) => sampler,
            Self::Published(sampler) => &**sampler,
            Self::Other(sampler) => &**sampler,
        }
    }
}
