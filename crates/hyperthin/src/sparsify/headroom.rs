//! Keeps a run clear of the limit on weights.
//!
//! A kept edge takes on the weight of those that it replaces, and may pass [`MAX_WEIGHT`]. So heavy
//! input is divided by a power of two, which is exact and changes no ratio. A weight of the result
//! that would then be above the limit is cut down to it. If that spoils the error, more edges stay.

use hypergraph_core::internal::{Budget, Unit};
use hypergraph_core::{Error, MAX_WEIGHT, Result, Selection, refuse_if};

/// The room that a run is given above the total weight. Derived: the most edges, squared.
const ROOM: f64 = (1_u128 << 64) as f64;

/// What the weights of the input are multiplied by during a run.
#[derive(Clone, Copy)]
pub struct Headroom(f64);

impl Headroom {
    /// Refuses a `budget` at which the mean weight would be twice the limit.
    pub fn of(edges: &Selection, budget: Option<Budget>) -> Result<Self> {
        let total: f64 = edges.weights().iter().sum();
        let is_short = |most: usize| most > 0 && total / most as f64 > 2.0 * MAX_WEIGHT;
        if let Some(budget) = budget.filter(|budget| is_short(budget.most)) {
            return Err(too_heavy(budget));
        }
        let wanted = (total * ROOM / MAX_WEIGHT).log2().ceil();
        // Below the normal numbers a halving is no longer exact.
        let lightest = edges.weights().iter().copied().fold(MAX_WEIGHT, f64::min);
        let exact = (lightest.log2() - f64::MIN_POSITIVE.log2()).floor();
        let factor = 0.5_f64.powi(wanted.min(exact).max(0.0) as i32);
        let cause = format_args!(
            "it is too light to be scaled with the others, whose sum is above the limit of \
             {MAX_WEIGHT:e}; leave out the hyperedges that weigh less than 1e-280"
        );
        refuse_if!(total * factor > MAX_WEIGHT, "weight", format_args!("{lightest:e}"), cause);
        Ok(Self(factor))
    }

    pub fn is_needed(self) -> bool {
        self.0 < 1.0
    }

    pub fn lowered(self, edges: Selection) -> Result<Selection> {
        if self.is_needed() { edges.scaled(self.0) } else { Ok(edges) }
    }

    pub fn restored(self, weight: f64) -> f64 {
        weight / self.0
    }

    /// The sample with its weights cut down to the limit, if any is above it.
    pub fn capped(self, sample: &Selection) -> Result<Option<Selection>> {
        let limit = MAX_WEIGHT * self.0;
        let capped =
            || Selection::new(sample.iter().map(|(edge, weight)| (edge, weight.min(limit))));
        sample.weights().iter().any(|&weight| weight > limit).then(capped).transpose()
    }
}

pub fn too_heavy(budget: Budget) -> Error {
    let cause = "so few hyperedges would need weights above the limit of 1e100; divide all weights \
                 by 1e10, which changes no ratio";
    Error::invalid(if budget.unit == Unit::Pins { "pins" } else { "size" }, budget.most, cause)
}
