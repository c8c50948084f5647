//! Builds the sampler of each method.

use directed_coreset::{CoresetSampler, OverlapSampler};
use expander_decomposition::ExpanderSampler;
use hypergraph_core::{Error, Hypergraph, Result, Seed};
use hypergraph_sampling::{Balanced, Independent, PairDegree, Published, Sampler};
use spanners::SpannerSampler;

use crate::{Method, Options};

pub fn sampler<'a>(
    graph: &'a Hypergraph,
    options: &Options<'a>,
    seed: Seed,
) -> Result<Box<dyn Sampler + 'a>> {
    Ok(match options.method {
        Method::Auto => Box::new(Balanced::new(graph, seed)),
        Method::Resistance => Box::new(Independent::by_resistance(graph, seed, options.observer)?),
        Method::Uniform => Box::new(Independent::uniform(graph)),
        _ => published(graph, options, seed)?,
    })
}

pub fn published<'a>(
    graph: &'a Hypergraph,
    options: &Options<'a>,
    seed: Seed,
) -> Result<Box<dyn Published + 'a>> {
    let observer = options.observer;
    Ok(match options.method {
        Method::PairDegree => Box::new(PairDegree::new(graph)?),
        Method::Expander => Box::new(ExpanderSampler::new(graph, seed, observer)?),
        Method::Spanner => Box::new(SpannerSampler::new(graph, observer)?.faults(options.faults)),
        Method::Coreset => Box::new(CoresetSampler::new(graph, observer)?),
        Method::Overlap => Box::new(OverlapSampler::new(graph)?),
        other => return Err(Error::invalid("method", other, "it has no paper's constants")),
    })
}
