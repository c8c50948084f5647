//! What hyperthin's crates share among themselves. It is not part of the API, and any release may
//! change it.

use std::borrow::Cow;

use hypergraph_core::internal::{Budget, Unit};
use hypergraph_core::{Edge, Hypergraph, Result, Seed, Selection};
use hypergraph_distortion::internal::{Domain, equal_spoke_factors};
use laplacian::clusters::ClusterTree;
use laplacian::internal::StructureParameters;

pub use crate::fit::fit_within;
pub use crate::parameters::SamplingParameters;
use crate::parameters::Scoring;
use crate::rounding::repair;
use crate::scores::positive;
use crate::{Balanced, Sampler, Scores};

#[doc(hidden)]
impl Scores {
    /// Divides each score by the root of its edge's cost, which leaves the least variance for a total cost
    /// (Neyman, "On the Two Different Aspects of the Representative Method"). The error is that of the
    /// worst vertex, so costs count only against the mean of those at the edge's lightest vertex.
    #[must_use]
    pub fn for_unit(mut self, graph: &Hypergraph, unit: Unit) -> Self {
        if unit == Unit::Edges {
            return self;
        }
        let root = |edge: Edge<'_>| (unit.cost(edge) as f64).sqrt();
        let (degrees, mut roots) = (graph.degrees(), vec![0.0; graph.vertex_count()]);
        for edge in graph.edges() {
            let own = edge.weight() * root(edge);
            edge.pins().iter().for_each(|&v| roots[v as usize] += own);
        }
        for (score, edge) in self.0.iter_mut().zip(graph.edges()).filter(|(score, _)| **score > 0.0)
        {
            let pins = edge.pins().iter().map(|&v| v as usize);
            if let Some(v) = pins.min_by(|&a, &b| degrees[a].total_cmp(&degrees[b])) {
                *score = positive(*score * (roots[v] / degrees[v] / root(edge)));
            }
        }
        self
    }

    /// The oversampling at which a draw from `graph` is expected to use up `budget`.
    pub fn oversampling_within(&self, graph: &Hypergraph, budget: Budget) -> f64 {
        self.oversampling_at(graph.edges().map(|edge| budget.unit.cost(edge)), budget.most)
    }
}

/// Another sampler's draws, with every edge of one vertex. The linear objective counts those in its
/// degrees.
pub struct WithLoops<'g> {
    sampler: Box<dyn Sampler + 'g>,
    loops: Selection,
}

impl<'g> WithLoops<'g> {
    /// `sampler` must draw from `graph`.
    ///
    /// # Errors
    /// None, as the weights of a hypergraph are valid.
    pub fn new(graph: &Hypergraph, sampler: Box<dyn Sampler + 'g>) -> Result<Self> {
        let loops = graph.edges().enumerate().filter(|(_, edge)| edge.is_loop());
        Ok(Self {
            sampler,
            loops: Selection::new(loops.map(|(index, edge)| (index, edge.weight())))?,
        })
    }
}

impl Sampler for WithLoops<'_> {
    fn draw(&self, oversampling: f64, seed: Seed) -> Result<Selection> {
        Selection::new(self.sampler.draw(oversampling, seed)?.iter().chain(self.loops.iter()))
    }

    fn oversampling_for_size(&self, size: usize) -> f64 {
        self.sampler.oversampling_for_size(size.saturating_sub(self.loops.len()))
    }

    fn oversampling_for_error(&self, error: f64) -> f64 {
        self.sampler.oversampling_for_error(error)
    }
}

#[doc(hidden)]
impl<'g> Balanced<'g> {
    /// As [`new`](Self::new), with the clusters of `graph` and other parameters.
    pub fn prepare(
        graph: &'g Hypergraph,
        clusters: &'g ClusterTree,
        own: &SamplingParameters,
        structure: &StructureParameters,
    ) -> Self {
        Self::with_parameters(graph, Cow::Borrowed(clusters), Scoring { own, structure })
    }

    /// Favours the edges that loosen the certified range most when they are dropped: those whose
    /// quadratic forms lie far apart. The variance that an edge adds goes as the square of their ratio.
    #[must_use]
    pub fn for_range(mut self, domain: Domain) -> Self {
        for (score, edge) in self.scores.0.iter_mut().zip(self.graph.edges()) {
            let [below, above] = equal_spoke_factors(edge.pins().len(), domain);
            *score *= (above / below).powi(2);
        }
        self
    }

    /// With [`Scores::for_unit`].
    #[must_use]
    pub fn for_unit(mut self, unit: Unit) -> Self {
        self.scores = self.scores.for_unit(self.graph, unit);
        self
    }

    /// The clusters whose cuts a draw keeps.
    pub fn clusters(&self) -> &ClusterTree {
        &self.tree
    }

    /// The size of the least draw, which only keeps every positive cut positive.
    pub fn least_size(&self) -> Result<usize> {
        let least = repair::connect(self.graph, &self.scores, None, Selection::default())?;
        Ok(self.with_loops(least, 0.0)?.len())
    }

    /// A few edges of `sample` that connect all that it does.
    ///
    /// # Errors
    /// If `sample` names an edge that the hypergraph does not have.
    pub fn backbone(&self, sample: &Selection) -> Result<Vec<usize>> {
        self.backbone_from(sample, Selection::default())
    }

    /// A backbone that includes the edges at these `positions` in `sample`.
    pub(crate) fn backbone_from(
        &self,
        sample: &Selection,
        positions: Selection,
    ) -> Result<Vec<usize>> {
        let sparse = self.graph.select(sample)?;
        let scores = Scores(sample.indices().iter().map(|&index| self.scores.0[index]).collect());
        let backbone = self.rounding().connect(&sparse, &scores, positions)?;
        Ok(backbone.indices().iter().map(|&position| sample.indices()[position]).collect())
    }
}
