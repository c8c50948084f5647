use hypergraph_core::{Error, Evidence, Result, Selection};
use hypergraph_distortion::{Distortion, RatioRange};
use hypergraph_sampling::Proof;

use crate::rounded::{Movement, largest_change, widened};
use crate::sparsify::final_search;
use crate::{Obstacle, Options, Sparsifiable};

/// The result of [`sparsify`](crate::sparsify): kept edges, and what is known of their error.
#[derive(Clone, Debug, PartialEq)]
pub struct Sparsifier {
    pub(crate) selection: Selection,
    pub(crate) distortion: Option<Distortion>,
    pub(crate) proof: Option<Proof>,
    pub(crate) distinct_edges: usize,
    pub(crate) obstacle: Option<Obstacle>,
}

impl Sparsifier {
    /// The kept edges of the input with their new weights. [`select`](crate::Hypergraph::select)
    /// applies it.
    pub fn selection(&self) -> &Selection {
        &self.selection
    }

    /// The worst error found for the objective asked for, unless it was not verified.
    pub fn error(&self) -> Option<f64> {
        self.distortion().map(Distortion::error)
    }

    /// Certified bounds on every ratio of the objective, where the input [has
    /// them](Distortion::range).
    pub fn range(&self) -> Option<RatioRange> {
        self.distortion()?.range()
    }

    /// What stands behind the error. With an epsilon it is certified only if the bound meets that.
    pub fn evidence(&self) -> Evidence {
        let searched = self.distortion().map_or(Evidence::Unchecked, Distortion::evidence);
        if self.proof().is_some() { Evidence::Proved } else { searched }
    }

    /// What the method's theorem says, if it ran with explicit constants. A proof is withheld in
    /// the rare case that the search finds a larger error, which shows that this draw failed.
    pub fn proof(&self) -> Option<Proof> {
        self.proof.filter(|proof| self.error().is_none_or(|found| found <= proof.error()))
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
    pub fn with_weights<G: Sparsifiable>(
        self,
        original: &G,
        weights: Vec<f64>,
        options: &Options<'_>,
    ) -> Result<Self> {
        Error::check_length("weights", weights.len(), self.selection.len())?;
        let change = largest_change(&weights, self.selection.weights());
        let movement = Movement::of(&self.selection, &weights, original.view().edges().weights());
        let selection = Selection::new(self.selection.indices().iter().copied().zip(weights))?;
        if selection == self.selection {
            return Ok(self);
        }
        let search = final_search(original.view(), options).seed(options.seed.derive(9));
        let epsilon = options.target.epsilon().unwrap_or(f64::INFINITY);
        let again = |old: &Distortion| -> Result<Distortion> {
            if movement.is_slight() && old.error() > 0.0 {
                let found = original.view().reevaluate(&selection, old.clone())?;
                let found = found.with_scaled_bounds(
                    old,
                    (1.0 - movement.part, 1.0 + movement.part),
                    movement.shift,
                );
                let found = found.held_to(epsilon);
                if found.upper_bound().is_some() || old.upper_bound().is_none() {
                    return Ok(found);
                }
            }
            Ok(original.measure(&original.selected(&selection)?, &search)?.held_to(epsilon))
        };
        let distortion = self.distortion.as_ref().map(again).transpose()?;
        let proof = self.proof.map(|proof| widened(proof, change));
        Ok(Self { selection, distortion, proof, ..self })
    }
}
