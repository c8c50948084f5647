use std::borrow::Cow;

use hypergraph_core::{Hypergraph, Result, Selection};
use hypergraph_distortion::{Distortion, Gauge, measure};
use hypergraph_sampling::{Check, Proof, fit_error, fit_size};
use spanners::FaultCheck;

use crate::judge::{Judge, final_search};
use crate::{Constants, Method, Obstacle, Options, Sparsifier, Target, samplers};

/// Keeps a small reweighted subset of the edges, to meet an error or a size.
///
/// Equal edges are merged into their first copy, and those that can have no energy are dropped.
/// Time is a few thousand passes over the pins for an epsilon, about a thousand for a size, and
/// about ten for a size without verification. Memory is linear in the pins.
///
/// # Errors
/// If the options do not fit each other or the kind of hypergraph,
/// [`Error::SizeTooSmall`](crate::Error::SizeTooSmall) if the method cannot reach the size, and
/// [`Error::Cancelled`](crate::Error::Cancelled) if the observer cancels.
pub fn sparsify(graph: &Hypergraph, options: &Options<'_>) -> Result<Sparsifier> {
    options.check(graph.kind())?;
    options.observer.report("merging equal hyperedges", 0, 0)?;
    let merged = if options.faults == 0 {
        graph.merge_equal_edges()?
    } else {
        let edges = graph.edges().enumerate().filter(|(_, edge)| edge.can_have_energy());
        Selection::new(edges.map(|(index, edge)| (index, edge.weight())))?
    };
    let distinct = if merged.len() == graph.edge_count() {
        Cow::Borrowed(graph)
    } else {
        Cow::Owned(graph.select(&merged)?)
    };
    let (sample, distortion, proof) = sample(&distinct, graph.edge_count(), options)?;
    Ok(Sparsifier {
        selection: merged.then(&sample)?,
        distortion,
        proof,
        distinct_edges: merged.len(),
        obstacle: Obstacle::diagnose(&distinct, sample.len(), options),
    })
}

/// Sparsifies a hypergraph whose edges are distinct. A share is taken of `input_edges`.
fn sample(
    graph: &Hypergraph,
    input_edges: usize,
    options: &Options<'_>,
) -> Result<(Selection, Option<Distortion>, Option<Proof>)> {
    options.observer.report("scoring hyperedges", 0, 0)?;
    let [prepare_seed, draw_seed, tune_seed, final_seed] =
        [0, 1, 2, 3].map(|n| options.seed.derive(n));
    match options.target {
        Target::Epsilon(epsilon) if options.constants == Constants::Paper => {
            let sampler = samplers::published(graph, options, prepare_seed)?;
            let (sample, proof) = sampler.draw_as_published(epsilon, draw_seed)?;
            let search =
                || measure(graph, &graph.select(&sample)?, &final_search(options, final_seed));
            let distortion = options.verify.then(search).transpose()?;
            Ok((sample, distortion, proof))
        }
        Target::Epsilon(epsilon) => {
            let gauge = Gauge::new(graph, prepare_seed);
            let sampler = samplers::sampler(graph, Some(&gauge), options, prepare_seed)?;
            let judge = Judge::new(&gauge, options);
            let mut judge = FaultCheck::new(judge, graph, options.faults, options.observer)?
                .objective(options.objective);
            let (sample, distortion) = fit_error(&*sampler, &mut judge, epsilon.get(), draw_seed)?;
            Ok((sample, distortion, None))
        }
        Target::Size(size) => {
            let gauge = options.verify.then(|| Gauge::new(graph, prepare_seed));
            let sampler = samplers::sampler(graph, gauge.as_ref(), options, prepare_seed)?;
            let mut sample = fit_size(&*sampler, size.of(input_edges), draw_seed)?;
            let Some(gauge) = &gauge else { return Ok((sample, None, None)) };
            let mut judge = Judge::new(gauge, options);
            if options.method == Method::Auto {
                judge.estimate(&mut sample, tune_seed)?;
            }
            let distortion = judge.measure(&sample, final_seed)?;
            Ok((sample, Some(distortion), None))
        }
    }
}
