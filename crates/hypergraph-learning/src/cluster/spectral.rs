//! Spectral clustering: k-means on the lowest eigenvectors, with each vertex's row scaled to length 1.
//!
//! On sparse input the plain eigenvectors sit on pieces that dangle by one edge. There each vertex gets one
//! more edge of the median weight, which leads nowhere and so damps such pieces (Qin and Rohe, "Regularized
//! Spectral Clustering under the Degree-Corrected Stochastic Blockmodel").

use hypergraph_core::connectivity::Partition;
use hypergraph_core::{Hypergraph, Observer, Result, Seed, Vertex};
use rand::seq::index::sample;
use rayon::prelude::*;

use super::diffusion::diffuse;
use super::means::Centres;
use super::{Goal, least, normalised_cut, sizes};
use crate::embedding::Embedding;
use crate::parameters::LEARNING;
use crate::support::Support;

/// Time grows with the vertices times the square of the clusters. That product is held to `MOST_WORK`
/// beyond `FEW` clusters, and their number to `MOST`.
const FEW: usize = 32;
const MOST: usize = 256;
const MOST_WORK: usize = 1 << 26;

/// The cluster of each vertex. None is empty, but some may be too small.
pub(super) enum Found {
    Plain(Vec<Vertex>),
    Regularised(Vec<Vertex>),
    /// The eigenvectors would take too long.
    Nothing,
}

/// Plain eigenvectors are tried where they are cheap or few vertices dangle, and are taken if they give
/// clusters of the least size.
pub(super) fn split(
    support: &Support,
    goal: Goal,
    may_regularise: bool,
    seed: Seed,
    observer: &dyn Observer,
) -> Result<Found> {
    let (graph, size, count) = (&support.graph, support.vertices.len(), goal.count);
    if count > MOST || (count > FEW && size > MOST_WORK / count.pow(2)) {
        return Ok(Found::Nothing);
    }
    if !may_regularise || size <= LEARNING.small_input || leaf_share(graph) < LEARNING.leaf_share {
        let Some(labels) = rounded(support, count, 0.0, seed, observer)? else {
            return Ok(Found::Nothing);
        };
        if sizes(&labels, count).iter().all(|&size| size >= goal.min_size) {
            return Ok(Found::Plain(labels));
        }
    }
    let median =
        *graph.weights().to_vec().select_nth_unstable_by(graph.edge_count() / 2, f64::total_cmp).1;
    let Some(labels) = rounded(support, count, median, seed, observer)? else {
        return Ok(Found::Nothing);
    };
    Ok(Found::Regularised(diffuse(support, labels, count, observer)?))
}

fn leaf_share(graph: &Hypergraph) -> f64 {
    let mut edges = vec![0u32; graph.vertex_count()];
    graph.edges().flat_map(|edge| edge.pins()).for_each(|&vertex| edges[vertex as usize] += 1);
    edges.iter().filter(|&&edges| edges == 1).count() as f64 / edges.len() as f64
}

fn rounded(
    support: &Support,
    count: usize,
    regularisation: f64,
    seed: Seed,
    observer: &dyn Observer,
) -> Result<Option<Vec<Vertex>>> {
    let embedding = Embedding::<f32>::new(&support.graph, regularisation)?;
    let tolerance = if regularisation > 0.0 {
        LEARNING.regularised_tolerance
    } else {
        LEARNING.plain_tolerance
    };
    let limits = (tolerance, LEARNING.embedding_passes);
    let (mut points, true) = embedding.lowest(count, limits, seed, observer)? else {
        return Ok(None);
    };
    for mut point in points.column_iter_mut() {
        point.try_normalize_mut(0.0);
    }
    let seen = LEARNING.sampled_points.max(LEARNING.points_per_cluster * count);
    let drawn = (points.ncols() > seen)
        .then(|| points.select_columns(&sample(&mut seed.rng(), points.ncols(), seen).into_vec()));
    let round = |restart| {
        observer.report("rounding the eigenvectors", 0, 0)?;
        let centres = Centres::fit(drawn.as_ref().unwrap_or(&points), count, seed.derive(restart));
        // The true cut needs every vertex.
        let cost = match &drawn {
            Some(drawn) => centres.spread(drawn),
            None => normalised_cut(
                &support.graph,
                &Partition::from_small_labels(centres.assign(&points)),
            )?,
        };
        Ok((cost, centres))
    };
    let roundings: Vec<_> =
        (0..LEARNING.restarts).into_par_iter().map(round).collect::<Result<_>>()?;
    Ok(Some(roundings[least(roundings.iter().map(|rounding| rounding.0))].1.assign(&points)))
}
