use std::borrow::Cow;
use std::sync::OnceLock;

use hypergraph_core::{Hypergraph, Result, Selection};
use hypergraph_distortion::{Distortion, Gauge};
use hypergraph_sampling::{Balanced, Check, Independent, Sampler, fit_error, fit_size};

use crate::judge::Judge;
use crate::{Method, Obstacle, Options, Sparsifier, Target};

/// Keeps a small reweighted subset of the edges, to meet an error or a size.
///
/// Equal edges are merged into their first copy, and those that can have no energy are dropped.
/// Time is a few thousand passes over the pins for an epsilon, about a thousand for a size, and
/// about ten for a size without verification. Memory is linear in the pins.
///
/// # Errors
/// [`Error::SizeTooSmall`](crate::Error::SizeTooSmall) if the size cannot keep every positive cut
/// positive, and [`Error::Cancelled`](crate::Error::Cancelled) if the observer cancels.
pub fn sparsify(graph: &Hypergraph, options: &Options<'_>) -> Result<Sparsifier> {
    options.observer.report("merging equal hyperedges", 0, 0)?;
    let merged = graph.merge_equal_edges()?;
    let distinct = if merged.len() == graph.edge_count() {
        Cow::Borrowed(graph)
    } else {
        Cow::Owned(graph.select(&merged)?)
    };
    let (sample, distortion) = sample(&distinct, graph.edge_count(), options)?;
    let obstacle = match options.target {
        Target::Epsilon(epsilon) => {
            Obstacle::diagnose(&distinct, sample.len(), epsilon.get(), options.method)
        }
        Target::Size(_) => None,
    };
    Ok(Sparsifier {
        selection: merged.then(&sample)?,
        distortion,
        distinct_edges: merged.len(),
        obstacle,
    })
}

/// Sparsifies a hypergraph whose edges are distinct. A share is taken of `input_edges`.
fn sample(
    graph: &Hypergraph,
    input_edges: usize,
    options: &Options<'_>,
) -> Result<(Selection, Option<Distortion>)> {
    options.observer.report("scoring hyperedges", 0, 0)?;
    let [prepare_seed, draw_seed, tune_seed, final_seed] =
        [0, 1, 2, 3].map(|n| options.seed.derive(n));
    let prepared = OnceLock::new();
    let gauge = || prepared.get_or_init(|| Gauge::new(graph, prepare_seed));
    let searches = options.verify || matches!(options.target, Target::Epsilon(_));
    let sampler: Box<dyn Sampler> = match options.method {
        Method::Auto if searches => Box::new(Balanced::from_gauge(gauge())),
        Method::Auto => Box::new(Balanced::new(graph, prepare_seed)),
        Method::Resistance => {
            Box::new(Independent::by_resistance(graph, prepare_seed, options.observer)?)
        }
        Method::Uniform => Box::new(Independent::uniform(graph)),
    };
    match options.target {
        Target::Epsilon(epsilon) => {
            fit_error(&*sampler, &mut Judge::new(gauge(), options), epsilon.get(), draw_seed)
        }
        Target::Size(size) => {
            let mut sample = fit_size(&*sampler, size.of(input_edges), draw_seed)?;
            if !options.verify {
                return Ok((sample, None));
            }
            let mut judge = Judge::new(gauge(), options);
            judge.estimate(&mut sample, tune_seed)?;
            let distortion = judge.measure(&sample, final_seed)?;
            Ok((sample, Some(distortion)))
        }
    }
}
