//! The error over cuts with splitting functions, as the objective of a run.

use hypergraph_core::{Result, Seed, Selection, parameters};
use hypergraph_distortion::{Distortion, Search, anneal_cuts};
use hypergraph_tuning::internal::{Adversary, Allowance, Bounding, ObjectiveFunction, Request};

use crate::search::sets_of;
use crate::{Gauge, SubmodularHypergraph};

parameters!(const CONFIRMING: Confirming {
    /// Only annealing searches here, and it gains more from a longer run than the search of plain
    /// input. So a run searches this many times as long. Fitted on the `submodular` benchmark.
    effort: f64 = 4.0,
    /// And it leaves this margin. Fitted on the `submodular` benchmark.
    margin: f64 = 0.15,
});

/// It has no adversary, so its samples are only centred.
pub struct SplittingObjective<'a>(pub &'a Gauge<'a>);

impl SplittingObjective<'_> {
    /// The cuts of `found` on other weights, with a quick search from them.
    ///
    /// # Errors
    /// If the three differ in their numbers of vertices.
    pub fn reevaluate(
        original: &SubmodularHypergraph,
        sparsifier: &SubmodularHypergraph,
        found: &Distortion,
    ) -> Result<Distortion> {
        let quick = Search::new().effort(0);
        anneal_cuts(original, sparsifier, &sets_of(found.cut()), &quick).map(Distortion::of_cuts)
    }
}

impl ObjectiveFunction for SplittingObjective<'_> {
    type Graph = SubmodularHypergraph;
    type Found = Distortion;

    fn allowance(&self) -> Allowance {
        let bounding = if self.0.all_cuts.is_some() { Bounding::Decisive } else { Bounding::Last };
        Allowance {
            work: 1.0,
            margin: CONFIRMING.margin,
            widest_margin: CONFIRMING.margin,
            upward: 0.0,
            bounding,
            over_adversaries: None,
        }
    }

    fn evaluate(&self, sparsifier: &Self::Graph, found: Distortion, _: f64) -> Result<Distortion> {
        Self::reevaluate(self.0.graph, sparsifier, &found)
    }

    fn search(
        &self,
        sparsifier: &Self::Graph,
        request: &Request<'_, Distortion>,
    ) -> Result<Distortion> {
        // A part of the original has its functions, so equal weights mean equal cuts.
        if request.sample.is_some() && sparsifier.support() == self.0.graph.support() {
            return Ok(Distortion::of_equals(sparsifier.vertex_count(), false, false));
        }
        let effort = (CONFIRMING.effort * request.effort).ceil() as usize;
        let search = Search::new().effort(effort).seed(request.seed).observer(request.observer);
        self.0.measure(sparsifier, &search)
    }

    fn bound(
        &self,
        sparsifier: &Self::Graph,
        found: Distortion,
        request: &Request<'_, Distortion>,
    ) -> Result<Distortion> {
        if self.0.all_cuts.is_some() { self.search(sparsifier, request) } else { Ok(found) }
    }

    fn adversaries(&self, _: &[Selection], _: Seed) -> Result<Vec<Box<dyn Adversary + '_>>> {
        Ok(Vec::new())
    }
}
