use hypergraph_core::{Hypergraph, Result, Selection};
use hypergraph_distortion::{Distortion, Search, anneal_cuts};
use submodular_hypergraphs::SubmodularHypergraph;

/// What [`sparsify`](crate::sparsify) and [`verify`](crate::verify) take: a [`Hypergraph`] or a
/// [`SubmodularHypergraph`]. It cannot be implemented elsewhere.
pub trait Sparsifiable: Sealed {}

impl Sparsifiable for Hypergraph {}
impl Sparsifiable for SubmodularHypergraph {}

#[derive(Clone, Copy)]
pub enum Input<'g> {
    Plain(&'g Hypergraph),
    Submodular(&'g SubmodularHypergraph),
}

pub trait Sealed: Clone {
    fn view(&self) -> Input<'_>;

    fn selected(&self, selection: &Selection) -> Result<Self>;

    fn measure(&self, sparsifier: &Self, search: &Search<'_>) -> Result<Distortion>;

    /// The error of a sparsifier whose weights have hardly moved since `old` was found.
    fn reevaluate(&self, sparsifier: &Self, old: Distortion) -> Result<Distortion>;

    /// The edges' vertices and weights.
    fn edges_alone(&self) -> &Hypergraph {
        match self.view() {
            Input::Plain(graph) => graph,
            Input::Submodular(graph) => graph.support(),
        }
    }
}

impl Sealed for Hypergraph {
    fn view(&self) -> Input<'_> {
        Input::Plain(self)
    }

    fn selected(&self, selection: &Selection) -> Result<Self> {
        self.select(selection)
    }

    fn measure(&self, sparsifier: &Self, search: &Search<'_>) -> Result<Distortion> {
        hypergraph_distortion::measure(self, sparsifier, search)
    }

    fn reevaluate(&self, sparsifier: &Self, old: Distortion) -> Result<Distortion> {
        old.reevaluated(self, sparsifier)
    }
}

impl Sealed for SubmodularHypergraph {
    fn view(&self) -> Input<'_> {
        Input::Submodular(self)
    }

    fn selected(&self, selection: &Selection) -> Result<Self> {
        self.select(selection)
    }

    fn measure(&self, sparsifier: &Self, search: &Search<'_>) -> Result<Distortion> {
        submodular_hypergraphs::measure(self, sparsifier, search)
    }

    fn reevaluate(&self, sparsifier: &Self, old: Distortion) -> Result<Distortion> {
        let sets = [old.cut().lowest(), old.cut().highest()]
            .map(|witness| witness.values().iter().map(|&value| value > 0.0).collect());
        anneal_cuts(self, sparsifier, &sets, &Search::new().effort(0)).map(Distortion::of_cuts)
    }
}
