use hypergraph_core::{Hypergraph, Result, Selection};
use hypergraph_distortion::{Distortion, Search};
#[cfg(feature = "submodular")]
use submodular_hypergraphs::SubmodularHypergraph;

/// What [`sparsify`](crate::sparsify) and [`verify`](crate::verify) take: a [`Hypergraph`], or with
/// the feature `submodular` a `SubmodularHypergraph`. It cannot be implemented elsewhere.
pub trait Sparsifiable: Sealed {}

impl Sparsifiable for Hypergraph {}
#[cfg(feature = "submodular")]
impl Sparsifiable for SubmodularHypergraph {}

#[derive(Clone, Copy)]
pub enum Input<'g> {
    Plain(&'g Hypergraph),
    #[cfg(feature = "submodular")]
    Submodular(&'g SubmodularHypergraph),
}

impl<'g> Input<'g> {
    /// The edges' vertices and weights.
    pub fn edges(self) -> &'g Hypergraph {
        match self {
            Self::Plain(graph) => graph,
            #[cfg(feature = "submodular")]
            Self::Submodular(graph) => graph.support(),
        }
    }

    /// The hypergraph, unless it has splitting functions.
    pub fn plain(self) -> Option<&'g Hypergraph> {
        match self {
            Self::Plain(graph) => Some(graph),
            #[cfg(feature = "submodular")]
            Self::Submodular(_) => None,
        }
    }

    /// The error of a sample whose weights have hardly moved since `old` was found.
    pub fn reevaluate(self, sample: &Selection, old: Distortion) -> Result<Distortion> {
        match self {
            Self::Plain(graph) => old.reevaluated(graph, &graph.select(sample)?),
            #[cfg(feature = "submodular")]
            Self::Submodular(graph) => {
                let sets = [old.cut().lowest(), old.cut().highest()]
                    .map(|witness| witness.values().iter().map(|&value| value > 0.0).collect());
                let quick = Search::new().effort(0);
                hypergraph_distortion::anneal_cuts(graph, &graph.select(sample)?, &sets, &quick)
                    .map(Distortion::of_cuts)
            }
        }
    }
}

pub trait Sealed: Clone {
    fn view(&self) -> Input<'_>;
    fn selected(&self, selection: &Selection) -> Result<Self>;
    fn measure(&self, sparsifier: &Self, search: &Search<'_>) -> Result<Distortion>;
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
}

#[cfg(feature = "submodular")]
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
}
