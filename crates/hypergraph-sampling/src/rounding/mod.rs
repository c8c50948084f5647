//! Rounds probabilities to a sample, all together.

mod order;
pub(crate) mod repair;

use hypergraph_core::connectivity::components;
use hypergraph_core::{Error, Hypergraph, Result, Seed, Selection};
use laplacian::clusters::ClusterTree;
use rand::RngExt;

use crate::Scores;
use crate::sampler::check_oversampling;
use crate::scores::probability;

/// Systematic sampling (Madow, "On the Theory of Systematic Sampling, II"), then a repair of
/// connectivity.
///
/// The edges are sorted so that those of one light vertex lie together. With `u` uniform in
/// `[0, 1)`, edge `k` is kept if `u + p_1 + ... + p_k` passes an integer, and gets the weight
/// `w_k / p_k`. So every energy is right on average, and each vertex keeps about its expected
/// number of edges. Edges are then added until the sample connects all that the hypergraph does.
#[derive(Clone, Debug)]
pub struct Rounding {
    order: Vec<u32>,
    edge_count: usize,
    components: usize,
}

impl Rounding {
    /// Sorts the edges of `graph`, whose clusters are `tree`.
    ///
    /// # Errors
    /// If the tree has another number of vertices.
    pub fn new(graph: &Hypergraph, tree: &ClusterTree) -> Result<Self> {
        Error::check_vertices("tree", tree.vertex_count(), graph.vertex_count())?;
        let order = order::by_lightest_vertices(graph, tree);
        Ok(Self { order, edge_count: graph.edge_count(), components: components(graph).count() })
    }

    /// Draws from the hypergraph that was sorted. A sampled edge's weight is divided by its
    /// probability. Takes a pass over the edges, or over the pins if they are directed.
    ///
    /// # Errors
    /// If `graph` or `scores` has another number of edges, or `oversampling` is negative or NaN.
    pub fn draw(
        &self,
        graph: &Hypergraph,
        scores: &Scores,
        oversampling: f64,
        seed: Seed,
    ) -> Result<Selection> {
        Error::check_length("the hypergraph's edges", graph.edge_count(), self.edge_count)?;
        Error::check_length("scores", scores.0.len(), self.edge_count)?;
        let sample =
            self.connect(graph, scores, self.systematic(graph, scores, oversampling, seed)?)?;
        Ok(if self.is_whole(&sample) { Selection::with_energy(graph) } else { sample })
    }

    pub(crate) fn systematic(
        &self,
        graph: &Hypergraph,
        scores: &Scores,
        oversampling: f64,
        seed: Seed,
    ) -> Result<Selection> {
        check_oversampling(oversampling)?;
        let mut kept = Vec::new();
        let mut fraction: f64 = seed.rng().random();
        for index in self.order.iter().map(|&index| index as usize) {
            let inclusion = probability(scores.0[index], oversampling);
            if inclusion < 1.0 {
                fraction += inclusion;
                if fraction < 1.0 {
                    continue;
                }
                fraction -= 1.0;
            }
            kept.push((index, graph.weights()[index] / inclusion));
        }
        Selection::new(kept)
    }

    /// Adds edges of `graph`, which may be a draw, until `sample` connects all that it does.
    pub(crate) fn connect(
        &self,
        graph: &Hypergraph,
        scores: &Scores,
        sample: Selection,
    ) -> Result<Selection> {
        repair::connect(graph, scores, Some(self.components), sample)
    }

    /// Whether a draw has kept every edge that can have energy, and so is exact.
    pub fn is_whole(&self, sample: &Selection) -> bool {
        sample.len() == self.order.len()
    }
}
