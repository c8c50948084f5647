use hypergraph_core::internal::ActiveVertices;
use hypergraph_core::{Error, Evidence, Result, Selection, refuse_if};
use hypergraph_distortion::{Distortion, RatioRange};
use hypergraph_sampling::Proof;
use hypergraph_tuning::{Forecast, Trial};

use crate::rounded::{Movement, largest_change, widened};
use crate::{Obstacle, Options, Sparsifiable};

/// The result of [`sparsify`](crate::sparsify): kept edges, and what is known of their error.
#[derive(Clone, Debug, PartialEq)]
pub struct Sparsifier {
    pub(crate) selection: Selection,
    pub(crate) distortion: Option<Distortion>,
    pub(crate) proof: Option<Proof>,
    pub(crate) distinct_edges: usize,
    pub(crate) obstacle: Option<Obstacle>,
    pub(crate) trials: Vec<Trial>,
    pub(crate) forecast: Option<Forecast>,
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

    /// The samples that the run tried, in order. There are none if it sampled nothing or measured
    /// nothing.
    pub fn trials(&self) -> &[Trial] {
        &self.trials
    }

    /// What the scores said beforehand, if the default method ran with an epsilon.
    pub fn forecast(&self) -> Option<Forecast> {
        self.forecast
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
        let movement = Movement::of(&self.selection, &weights, original.support().weights());
        let selection = Selection::new(self.selection.indices().iter().copied().zip(weights))?;
        if selection == self.selection {
            return Ok(self);
        }
        // No margin makes up for what this search misses, so it is the long one.
        let effort = options.parameters.tuning.long_effort as usize;
        let search = options.search().effort(effort).seed(options.seed.derive(9));
        let epsilon = options.target.epsilon().unwrap_or(f64::INFINITY);
        let again = |old: &Distortion| -> Result<Distortion> {
            if movement.is_slight() && old.error() > 0.0 {
                let found = reevaluated(original, &selection, old.clone())?;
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

/// The error of a selection whose weights have hardly moved since `old` was found.
fn reevaluated<G: Sparsifiable>(
    original: &G,
    selection: &Selection,
    old: Distortion,
) -> Result<Distortion> {
    let (old, active) = old.unpadded();
    let Some(active) = active else {
        return original.reevaluate(&original.selected(selection)?, old);
    };
    let is_same = ActiveVertices::of(&[original.support()]).as_ref() == Some(&active);
    refuse_if!(!is_same, "original", "hypergraph", "it is not the one that was sparsified");
    let original = original.clone().compact(&active);
    Ok(original.reevaluate(&original.selected(selection)?, old)?.padded(Some(active)))
}
