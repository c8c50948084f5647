//! The default sampler.

mod importance;
mod light_arcs;
mod one_way;
mod ranked;

use std::borrow::Cow;

use hypergraph_core::{Hypergraph, Objective, Result, Seed, Selection};
use hypergraph_distortion::{Gauge, equal_spoke_factors};
use laplacian::clusters::ClusterTree;

use crate::{Calibration, Independent, Rounding, Sampler, Scores, Stage};

/// The default sampler. No draw turns a positive cut into zero.
///
/// 1. An edge is scored by its share of the cuts around its lightest vertices and clusters.
/// 2. Edges are drawn by systematic sampling, along an order in which those of one light vertex lie
///    together. Each vertex then keeps about its expected number.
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
    rounding: Rounding,
    without: Option<Stage>,
}

impl<'g> Balanced<'g> {
    /// Prepares to sample `graph`. [Merge](Hypergraph::merge_equal_edges) its equal edges first,
    /// or a sample may hold several copies of one.
    pub fn new(graph: &'g Hypergraph, seed: Seed) -> Self {
        Self::prepare(graph, None, None, seed)
    }

    /// As [`new`](Self::new), with the clusters that a gauge has found in its original.
    #[doc(hidden)]
    pub fn from_gauge(gauge: &'g Gauge<'g>) -> Self {
        Self::prepare(gauge.original(), Some(gauge.clusters()), None, Seed::default())
    }

    /// As [`new`](Self::new), with the clusters of `graph` if they are known, and `without` a
    /// stage.
    #[doc(hidden)]
    pub fn prepare(
        graph: &'g Hypergraph,
        clusters: Option<&'g ClusterTree>,
        without: Option<Stage>,
        seed: Seed,
    ) -> Self {
        let tree = match without {
            Some(Stage::Clusters) => Cow::Owned(ClusterTree::with_levels(graph, 0, seed)),
            _ => clusters.map_or_else(|| Cow::Owned(ClusterTree::new(graph, seed)), Cow::Borrowed),
        };
        let scores = || match without {
            Some(Stage::Scores) => Independent::uniform(graph).scores().clone(),
            _ => Scores(importance::scores(graph, &tree, without)),
        };
        let rounding = || Rounding::new(graph, &tree).expect("the tree is this hypergraph's own");
        let (scores, rounding) = rayon::join(scores, rounding);
        Self { graph, tree, scores, rounding, without }
    }

    /// Favours the edges that loosen the certified range most when they are dropped: those whose
    /// quadratic forms lie far apart.
    #[doc(hidden)]
    #[must_use]
    pub fn for_range(mut self, objective: Objective) -> Self {
        for (score, edge) in self.scores.0.iter_mut().zip(self.graph.edges()) {
            let [below, above] = equal_spoke_factors(edge.pins().len(), objective);
            *score *= (above / below).powi(importance::SCORING.looseness_power);
        }
        self
    }

    /// The scores in use.
    pub fn scores(&self) -> &Scores {
        &self.scores
    }

    /// The probabilities with which [`Gauge::refine`] may exchange the edges of a draw. Enough of
    /// them are 1 to keep every positive cut positive.
    ///
    /// # Errors
    /// If `sample` names an edge that the hypergraph does not have.
    #[doc(hidden)]
    pub fn chances(&self, sample: &Selection) -> Result<Vec<f64>> {
        let sparse = self.graph.select(sample)?;
        let oversampling = self.scores.oversampling_for(sample.len());
        let mut chances: Vec<f64> = self.scores.probabilities(oversampling).collect();
        let scores = Scores(sample.indices().iter().map(|&index| self.scores.0[index]).collect());
        let is_certain =
            |(position, &index): (usize, &usize)| (position, f64::from(chances[index] >= 1.0));
        let certain = Selection::new(sample.indices().iter().enumerate().map(is_certain))?;
        for &position in self.rounding.connect(&sparse, &scores, certain)?.indices() {
            chances[sample.indices()[position]] = 1.0;
        }
        Ok(chances)
    }

    /// A few edges of `sample` that connect all that it does.
    ///
    /// # Errors
    /// If `sample` names an edge that the hypergraph does not have.
    #[doc(hidden)]
    pub fn backbone(&self, sample: &Selection) -> Result<Vec<usize>> {
        let sparse = self.graph.select(sample)?;
        let scores = Scores(sample.indices().iter().map(|&index| self.scores.0[index]).collect());
        let backbone = self.rounding.connect(&sparse, &scores, Selection::default())?;
        Ok(backbone.indices().iter().map(|&position| sample.indices()[position]).collect())
    }
}

impl Sampler for Balanced<'_> {
    fn draw(&self, oversampling: f64, seed: Seed) -> Result<Selection> {
        let (graph, scores, runs) = (self.graph, &self.scores, |stage| self.without != Some(stage));
        let mut sample = if runs(Stage::SystematicSampling) {
            self.rounding.systematic(graph, scores, oversampling, seed)?
        } else {
            Independent::new(graph, scores.clone())?.draw(oversampling, seed)?
        };
        if runs(Stage::Repair) {
            sample = self.rounding.connect(graph, scores, sample)?;
        }
        if self.rounding.is_whole(&sample) {
            return Ok(Selection::with_energy(graph));
        } else if !runs(Stage::Calibration) {
            return Ok(sample);
        }
        let cuts = self.tree.own_cuts().iter().flat_map(|cut| [cut.leaving(), cut.entering()]);
        let mut calibration = Calibration::new(cuts.collect());
        self.tree.crossings(&self.graph.select(&sample)?, |edge, node, way| {
            calibration.add(2 * node + way as usize, edge, 1.0);
        })?;
        calibration.into_fitted(&sample, self.graph.weights())
    }

    fn oversampling_for_size(&self, size: usize) -> f64 {
        self.scores.oversampling_for(size)
    }

    fn oversampling_for_error(&self, error: f64) -> f64 {
        // A large edge holds many pairs of vertices, each of which can be off.
        let size = self.graph.pin_count() as f64 / self.graph.edge_count().max(1) as f64;
        let (base, per_doubling) = importance::SCORING.first_guess;
        // The worst of many vertices is worse, and most of all where edges are pairs.
        let pairs = self.graph.edges().filter(|edge| edge.pins().len() == 2).count() as f64;
        let many =
            (self.graph.vertex_count() as f64).log(importance::SCORING.many_vertices).max(1.0);
        let of_pairs = 1.0 + (many * many - 1.0) * pairs / self.graph.edge_count().max(1) as f64;
        (base + per_doubling * (size / 3.0).log2().max(0.0)) * of_pairs * error.powi(-2)
    }
}
