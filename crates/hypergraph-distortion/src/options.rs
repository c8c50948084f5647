use hypergraph_core::{Objective, Observer, Seed, Silent};

use crate::parameters::SearchParameters;

/// How to search for the error.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Search<'a> {
    pub(crate) objective: Objective,
    pub(crate) effort: usize,
    pub(crate) seed: Seed,
    pub(crate) certify: bool,
    pub(crate) requires_range: bool,
    pub(crate) observer: &'a dyn Observer,
    pub(crate) parameters: &'a SearchParameters,
}

impl<'a> Search<'a> {
    /// The spectral error at effort 1, with certificates where they can be had.
    pub fn new() -> Self {
        let (objective, seed) = Default::default();
        Self {
            objective,
            effort: 1,
            seed,
            certify: true,
            requires_range: false,
            observer: &Silent,
            parameters: &SearchParameters::DEFAULT,
        }
    }

    /// Which error to look for.
    pub fn objective(self, objective: Objective) -> Self {
        Self { objective, ..self }
    }

    /// How long to look, from 0 to 10,000. Time grows in proportion. Effort 0 is a quick search
    /// that takes about a quarter as long as effort 1.
    pub fn effort(self, effort: usize) -> Self {
        Self { effort, ..self }
    }

    /// The seed of the starting vectors.
    pub fn seed(self, seed: impl Into<Seed>) -> Self {
        Self { seed: seed.into(), ..self }
    }

    /// Whether to compute certificates.
    pub fn certify(self, certify: bool) -> Self {
        Self { certify, ..self }
    }

    /// Whether to compute the [range](crate::Distortion::range) at any number of vertices, and to refuse
    /// input that can have none.
    pub fn require_range(self, requires_range: bool) -> Self {
        Self { requires_range, ..self }
    }

    /// Who is told of progress, and may cancel.
    pub fn observer(self, observer: &'a dyn Observer) -> Self {
        Self { observer, ..self }
    }
}

impl Default for Search<'_> {
    fn default() -> Self {
        Self::new()
    }
}
