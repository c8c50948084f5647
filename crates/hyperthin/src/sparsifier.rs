use hypergraph_core::{Error, Evidence, Hypergraph, Result, Selection};
use hypergraph_distortion::{Distortion, measure};

use crate::judge::final_search;
use crate::{Obstacle, Options};

/// Weights that move by less than this part keep their witness, which is only evaluated again.
const NEGLIGIBLE_CHANGE: f64 = 1e-3;

/// The result of [`sparsify`](crate::sparsify): kept edges, and what is known of their error.
#[derive(Clone, Debug, PartialEq)]
pub struct Sparsifier {
    pub(crate) selection: Selection,
    pub(crate) distortion: Option<Distortion>,
    pub(crate) distinct_edges: usize,
    pub(crate) obstacle: Option<Obstacle>,
}

impl Sparsifier {
    /// The kept edges of the input with their new weights. [`Hypergraph::select`] applies it.
    pub fn selection(&self) -> &Selection {
        &self.selection
    }

    /// The worst error found for the objective asked for, unless it was not verified.
    pub fn error(&self) -> Option<f64> {
        self.distortion().map(Distortion::error)
    }

    /// What stands behind the error.
    pub fn evidence(&self) -> Evidence {
        self.distortion().map_or(Evidence::Unchecked, Distortion::evidence)
    }

    /// The errors found, with their witnesses and any upper bound.
    pub fn distortion(&self) -> Option<&Distortion> {
        self.distortion.as_ref()
    }

    /// How many edges the input has once equal ones are merged and those without energy dropped.
    pub fn distinct_edges(&self) -> usize {
        self.distinct_edges
    }

    /// Why little could be removed, if an epsilon kept more than two thirds of the distinct edges.
    pub fn obstacle(&self) -> Option<Obstacle> {
        self.obstacle
    }

    /// The same edges with other weights, such as those that a file format has rounded, and with
    /// the error of those weights.
    ///
    /// # Errors
    /// If there is not one valid weight for each kept edge, or the observer cancels.
    pub fn with_weights(
        self,
        original: &Hypergraph,
        weights: Vec<f64>,
        options: &Options<'_>,
    ) -> Result<Self> {
        Error::check_length("weights", weights.len(), self.selection.len())?;
        let pairs = weights.iter().zip(self.selection.weights());
        let change = pairs.map(|(new, old)| (new / old - 1.0).abs()).fold(0.0, f64::max);
        let selection = Selection::new(self.selection.indices().iter().copied().zip(weights))?;
        if selection == self.selection {
            return Ok(self);
        }
        let sparse = original.select(&selection)?;
        let distortion = match self.distortion {
            Some(old) if change < NEGLIGIBLE_CHANGE && old.upper_bound().is_none() => {
                Some(old.reevaluated(original, &sparse)?)
            }
            Some(_) => {
                Some(measure(original, &sparse, &final_search(options, options.seed.derive(9)))?)
            }
            None => None,
        };
        Ok(Self { selection, distortion, ..self })
    }
}
