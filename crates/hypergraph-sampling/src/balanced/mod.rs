//! The default sampler.

mod importance;
mod leverage;
mod light_arcs;
mod one_way;
mod ranked;

use std::borrow::Cow;
use std::sync::OnceLock;

use hypergraph_core::{Hypergraph, Result, Seed, Selection};
use laplacian::clusters::ClusterTree;
use laplacian::internal::StructureParameters;

use crate::parameters::{SamplingParameters, Scoring};
use crate::{Calibration, Rounding, Sampler, Scores};
use leverage::{LEVERAGE, NodeForms, keeps_loop};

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
    pub(crate) graph: &'g Hypergraph,
    pub(crate) tree: Cow<'g, ClusterTree>,
    pub(crate) scores: Scores,
    /// Present if it samples for the linear objective.
    forms: Option<NodeForms>,
    /// A forecast needs only the scores, so this waits for the first draw.
    rounding: OnceLock<Rounding>,
    parameters: SamplingParameters,
}

impl<'g> Balanced<'g> {
    /// Prepares to sample `graph`. [Merge](Hypergraph::merge_equal_edges) its equal edges first,
    /// or a sample may hold several copies of one.
    pub fn new(graph: &'g Hypergraph, seed: Seed) -> Self {
        Self::by_default(graph, Cow::Owned(ClusterTree::new(graph, seed)))
    }

    pub(crate) fn by_default(graph: &'g Hypergraph, tree: Cow<'g, ClusterTree>) -> Self {
        let (own, structure) = (&SamplingParameters::DEFAULT, &StructureParameters::DEFAULT);
        Self::with_parameters(graph, tree, Scoring { own, structure })
    }

    pub(crate) fn with_parameters(
        graph: &'g Hypergraph,
        tree: Cow<'g, ClusterTree>,
        scoring: Scoring<'_>,
    ) -> Self {
        let scores = Scores(importance::scores(graph, &tree, scoring));
        Self {
            graph,
            tree,
            scores,
            forms: None,
            rounding: OnceLock::new(),
            parameters: *scoring.own,
        }
    }

    /// For the linear form and the degrees of `graph`, whose edges must all count there.
    #[doc(hidden)]
    pub fn by_leverage(
        graph: &'g Hypergraph,
        tree: &'g ClusterTree,
        parameters: &SamplingParameters,
    ) -> Self {
        let forms = NodeForms::new(graph, tree);
        let scores = Scores(forms.scores(graph, tree, parameters));
        let (tree, forms, parameters) = (Cow::Borrowed(tree), Some(forms), *parameters);
        Self { graph, tree, scores, forms, rounding: OnceLock::new(), parameters }
    }

    pub(crate) fn rounding(&self) -> &Rounding {
        if let Some(rounding) = self.rounding.get() {
            return rounding;
        }
        // The sort is parallel, and a thread that waited for it could steal a draw that waits in turn.
        let sorted =
            Rounding::new(self.graph, &self.tree).expect("the tree is this hypergraph's own");
        self.rounding.get_or_init(|| sorted)
    }

    fn calibration(&self, sample: &Hypergraph) -> Result<Calibration> {
        if let Some(forms) = &self.forms {
            return Ok(forms.calibration(sample, &self.tree));
        }
        let cuts = self.tree.own_cuts().iter().flat_map(|cut| [cut.leaving(), cut.entering()]);
        let mut calibration = Calibration::new(cuts.collect());
        self.tree.crossings(sample, |edge, node, way| {
            calibration.add(2 * node + way as usize, edge, 1.0);
        })?;
        Ok(calibration)
    }

    /// Adds the edges of one vertex that the linear objective needs at this oversampling.
    pub(crate) fn with_loops(&self, sample: Selection, oversampling: f64) -> Result<Selection> {
        if self.forms.is_none() {
            return Ok(sample);
        }
        let edges = self.graph.edges().zip(&self.scores.0).enumerate();
        let kept =
            edges.filter(|(_, (edge, score))| edge.is_loop() && keeps_loop(**score, oversampling));
        Selection::new(sample.iter().chain(kept.map(|(index, (edge, _))| (index, edge.weight()))))
    }

    /// The scores in use.
    pub fn scores(&self) -> &Scores {
        &self.scores
    }
}

impl Sampler for Balanced<'_> {
    fn draw(&self, oversampling: f64, seed: Seed) -> Result<Selection> {
        let sample = self.rounding().draw(self.graph, &self.scores, oversampling, seed)?;
        let sample = match self.rounding().is_whole(&sample) {
            true => sample,
            false => {
                let calibration = self.calibration(&self.graph.select(&sample)?)?;
                calibration.into_fitted(&sample, self.graph.weights(), &self.parameters)?
            }
        };
        self.with_loops(sample, oversampling)
    }

    fn oversampling_for_size(&self, size: usize) -> f64 {
        self.scores.oversampling_for(size)
    }

    fn oversampling_for_error(&self, error: f64) -> f64 {
        let part = if self.forms.is_some() { LEVERAGE.first_guess } else { 1.0 };
        part * self.parameters.first_guess
            * (self.graph.vertex_count() as f64).ln().max(1.0)
            * error.powi(-2)
    }
}
