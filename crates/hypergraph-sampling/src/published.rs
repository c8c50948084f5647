use hypergraph_core::{Epsilon, Result, Seed, Selection};

use crate::Sampler;

/// A draw with a paper's constants, and what the paper proves of it.
pub type PaperDraw = (Selection, Option<Proof>);

/// A sampler that can also run with the constants of its paper, in place of a search.
pub trait Published: Sampler {
    /// Draws with the paper's formula for `epsilon`. Where the paper leaves a constant open it is
    /// taken to be 1, and the draw carries no [`Proof`].
    ///
    /// # Errors
    /// If the method fails.
    fn draw_as_published(&self, epsilon: Epsilon, seed: Seed) -> Result<PaperDraw>;
}

/// What a theorem with explicit constants says of a draw.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Proof {
    error: f64,
    failure_probability: f64,
}

impl Proof {
    /// The error is at most `error`, except with `failure_probability`.
    pub fn new(error: f64, failure_probability: f64) -> Self {
        Self { error, failure_probability }
    }

    /// The bound on the error.
    pub fn error(self) -> f64 {
        self.error
    }

    /// The most that the probability of a larger error can be.
    pub fn failure_probability(self) -> f64 {
        self.failure_probability
    }
}
