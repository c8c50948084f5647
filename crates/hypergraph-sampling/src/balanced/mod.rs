//! The default sampler.

mod calibrate;
mod importance;
mod light_arcs;
mod one_way;
mod order;
mod repair;

use std::borrow::Cow;

use hypergraph_core::{Hypergraph, Result, Seed, Selection};
use laplacian::clusters::ClusterTree;
use rand::RngExt;

use crate::sampler::check_oversampling;
use crate::scores::probability;
use crate::{Sampler, Scores};

/// The default sampler. No draw turns a positive cut into zero.
///
/// 1. An edge is scored by its share of the cuts around its lightest vertices and clusters.
/// 2. Edges are sorted so that those of one light vertex lie together, and are sampled at even
///    steps along that order. Each vertex then keeps about its expected number.
/// 3. Edges are added until the sample connects all that the original does.
/// 4. Weights are rescaled until each vertex and cluster has about its original cut.
///
/// Building it takes a few passes over the pins and one sort of the edges. A draw takes a pass
/// over the edges (over the pins, if directed) and a few dozen over the sample.
#[derive(Clone, Debug)]
pub struct Balanced<'g> {
    graph: &'g Hypergraph,
    tree: Cow<'g, ClusterTree>,
    scores: Scores,
    order: Vec<u32>,
    components: usize,
}

impl<'g> Balanced<'g> {
    /// Prepares to sample `graph`. [Merge](Hypergraph::merge_equal_edges) its equal edges first,
    /// or a sample may hold several copies of one.
    pub fn new(graph: &'g Hypergraph, seed: Seed) -> Self {
        Self::build(graph, Cow::Owned(ClusterTree::new(graph, seed)))
    }

    /// As [`new`](Self::new), with the clusters that a gauge has found in its original.
    pub fn from_gauge(gauge: &'g hypergraph_distortion::Gauge<'g>) -> Self {
        Self::build(gauge.original(), Cow::Borrowed(gauge.clusters()))
    }

    fn build(graph: &'g Hypergraph, tree: Cow<'g, ClusterTree>) -> Self {
        let (scores, (order, components)) = rayon::join(
            || Scores(importance::scores(graph, &tree)),
            || {
                (
                    order::by_lightest_vertices(graph, &tree),
                    hypergraph_core::connectivity::components(graph).count(),
                )
            },
        );
        Self { graph, tree, scores, order, components }
    }

    /// The scores in use.
    pub fn scores(&self) -> &Scores {
        &self.scores
    }
}

impl Sampler for Balanced<'_> {
    fn draw(&self, oversampling: f64, seed: Seed) -> Result<Selection> {
        check_oversampling(oversampling)?;
        let mut kept = Vec::new();
        let mut is_exact = true;
        let mut owed: f64 = seed.rng().random();
        for index in self.order.iter().map(|&index| index as usize) {
            let chance = probability(self.scores.0[index], oversampling);
            if chance < 1.0 {
                is_exact = false;
                owed += chance;
                if owed < 1.0 {
                    continue;
                }
                owed -= 1.0;
            }
            kept.push((index, self.graph.weights()[index] / chance));
        }
        let sample = Selection::new(kept)?;
        if is_exact {
            return Ok(sample);
        }
        let connected = if self.graph.is_directed() {
            repair::restore_paths(self.graph, &self.scores, sample)?
        } else {
            repair::restore_components(self.graph, &self.scores, self.components, sample)?
        };
        calibrate::match_cuts(self.graph, &self.tree, &connected)
    }

    fn oversampling_for_size(&self, size: usize) -> f64 {
        self.scores.oversampling_for(size)
    }

    fn oversampling_for_error(&self, error: f64) -> f64 {
        0.75 * error.powi(-2)
    }
}
