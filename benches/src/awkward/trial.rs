//! One run of the default method on a case, judged by the oracle.

use std::fmt;

use hyperthin::{Hypergraph, Options, Result, sparsify};

use super::oracle::{self, Ratios};
use super::{Case, Recipe};

/// The error that every run asks for.
pub const EPSILON: f64 = 0.3;

/// What `sparsify` did with a case.
#[derive(Clone, Debug)]
pub struct Trial {
    /// The case.
    pub recipe: Recipe,
    /// The edges of the input, without repeats.
    pub distinct_edges: usize,
    /// The output.
    pub sparsifier: Hypergraph,
    /// The error that `sparsify` gave for it.
    pub reported: f64,
    /// What the oracle found.
    pub ratios: Ratios,
}

impl Trial {
    /// Generates the case, sparsifies it at [`EPSILON`] with the default seed, and asks the oracle.
    ///
    /// # Errors
    /// If `sparsify` refuses the case.
    pub fn run(recipe: &Recipe) -> Result<Self> {
        let Case { graph, planted } = recipe.case();
        let result = sparsify(&graph, &Options::epsilon(EPSILON)?)?;
        let sparsifier = graph.select(result.selection())?;
        Ok(Self {
            recipe: recipe.clone(),
            distinct_edges: result.distinct_edges(),
            reported: result.error().expect("a run with an epsilon is verified"),
            ratios: oracle::ratios(&graph, &sparsifier, &planted),
            sparsifier,
        })
    }

    /// The share of the distinct edges that was kept.
    pub fn share_kept(&self) -> f64 {
        self.sparsifier.edge_count() as f64 / self.distinct_edges as f64
    }

    /// The edges kept for each vertex.
    pub fn kept_a_vertex(&self) -> f64 {
        self.sparsifier.edge_count() as f64 / self.recipe.vertices() as f64
    }

    /// Whether the oracle, or `sparsify` itself, found an error above [`EPSILON`].
    pub fn exceeds_epsilon(&self) -> bool {
        self.ratios.error().max(self.reported) > EPSILON
    }
}

impl fmt::Display for Trial {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            formatter,
            "{}: kept {} of {} edges ({:.1} a vertex), reported {:.3}, oracle {:.3} ({})",
            self.recipe,
            self.sparsifier.edge_count(),
            self.distinct_edges,
            self.kept_a_vertex(),
            self.reported,
            self.ratios.error(),
            self.ratios.worst().check,
        )
    }
}
