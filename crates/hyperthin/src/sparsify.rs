use std::borrow::Cow;

use hypergraph_core::Result;
use hypergraph_distortion::{Distortion, Search};

use crate::{Obstacle, Options, Sparsifiable, Sparsifier};

/// Keeps a small reweighted subset of the edges, to meet an error or a size.
///
/// Equal edges are merged into their first copy, and those that can have no energy are dropped.
/// A submodular hypergraph has only cuts, so its objective is always those.
///
/// Time is a few thousand passes over the pins for an epsilon, about a thousand for a size, and
/// about ten for a size without verification. Memory is linear in the pins.
///
/// # Errors
/// If the options do not fit each other or the kind of hypergraph,
/// [`Error::SizeTooSmall`](crate::Error::SizeTooSmall) if the method cannot reach the size, and
/// [`Error::Cancelled`](crate::Error::Cancelled) if the observer cancels.
pub fn sparsify<G: Sparsifiable>(graph: &G, options: &Options<'_>) -> Result<Sparsifier> {
    options.observer.report("merging equal hyperedges", 0, 0)?;
    let merged = graph.distinct(options)?;
    let input_edges = graph.edges_alone().edge_count();
    let distinct = if merged.len() == input_edges {
        Cow::Borrowed(graph)
    } else {
        Cow::Owned(graph.selected(&merged)?)
    };
    options.observer.report("scoring hyperedges", 0, 0)?;
    let (sample, distortion, proof) = distinct.sample(input_edges, options)?;
    Ok(Sparsifier {
        selection: merged.then(&sample)?,
        distortion,
        proof,
        distinct_edges: merged.len(),
        obstacle: Obstacle::diagnose(distinct.edges_alone(), sample.len(), options),
    })
}

/// Searches for the vector on which two hypergraphs differ most: see
/// [`distortion::measure`](crate::distortion::measure) and
/// [`submodular::measure`](crate::submodular::measure).
///
/// # Errors
/// If the two have different numbers of vertices, the effort is too high, or the observer cancels.
pub fn verify<G: Sparsifiable>(
    original: &G,
    sparsifier: &G,
    search: &Search<'_>,
) -> Result<Distortion> {
    original.measure(sparsifier, search)
}
