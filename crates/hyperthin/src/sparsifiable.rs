use hypergraph_core::{Hypergraph, Result, Seed, Selection};
use hypergraph_distortion::{Distortion, Search};
use hypergraph_sampling::Proof;

use crate::Options;

/// What [`sparsify`](crate::sparsify) and [`verify`](crate::verify) take: a [`Hypergraph`] or a
/// [`SubmodularHypergraph`](crate::submodular::SubmodularHypergraph). It cannot be implemented
/// elsewhere.
pub trait Sparsifiable: Steps {}

/// A sample, with what is known of its error.
pub type Outcome = (Selection, Option<Distortion>, Option<Proof>);

/// The seeds of the stages of one run.
pub struct Seeds {
    pub prepare: Seed,
    pub draw: Seed,
    pub tune: Seed,
    pub report: Seed,
}

impl Seeds {
    pub fn new(seed: Seed) -> Self {
        let [prepare, draw, tune, report] = [0, 1, 2, 3].map(|stage| seed.derive(stage));
        Self { prepare, draw, tune, report }
    }
}

pub trait Steps: Clone {
    /// The edges' vertices and weights.
    fn edges_alone(&self) -> &Hypergraph;

    fn selected(&self, selection: &Selection) -> Result<Self>;

    /// Checks the options, and returns what is left before any sampling.
    fn distinct(&self, options: &Options<'_>) -> Result<Selection>;

    /// Sparsifies distinct edges. A share is taken of `input_edges`.
    fn sample(&self, input_edges: usize, options: &Options<'_>) -> Result<Outcome>;

    fn measure(&self, sparsifier: &Self, search: &Search<'_>) -> Result<Distortion>;

    /// The error of a sparsifier whose weights have hardly moved since `old` was found.
    fn reevaluate(&self, sparsifier: &Self, old: Distortion) -> Result<Distortion>;
}
