//! What it means for parts to be balanced, and the refusal of a balance that cannot be had.

use hypergraph_coarsening::internal::round_numbers_from;
use hypergraph_core::Error;

use crate::packing::{Misfit, Packing};
use crate::weights::{LARGEST_SUM, Unit, are_whole};

/// A part may pass its limit by this share, so that rounding decides nothing: `1.15 * 100` is below 115.
const ROUNDING: f64 = 1e-12;

/// What a part weighs if all weigh the same. Whole weights cannot be split, so it is then rounded up.
pub fn even_weight(weights: &[f64], parts: usize) -> f64 {
    let mean = weights.iter().sum::<f64>() / parts as f64;
    if are_whole(weights) { mean.ceil() } else { mean }
}

/// The weights of the vertices, and the limit on a part, as whole numbers.
pub struct Balance {
    pub weights: Vec<f64>,
    pub parts: usize,
    imbalance: f64,
    even: f64,
    unit: Unit,
}

impl Balance {
    pub fn new(given: &[f64], parts: usize, imbalance: f64) -> Self {
        let total: f64 = given.iter().sum();
        let unit =
            if are_whole(given) && total <= LARGEST_SUM { Unit::ONE } else { Unit::for_sum(total) };
        let weights = Vec::from_iter(given.iter().map(|&weight| unit.count(weight)));
        // The mean of the rounded weights, so that their rounding cannot make them too heavy together.
        let mean = weights.iter().sum::<f64>() / parts as f64;
        let even = mean.max(unit.count(even_weight(given, parts)));
        Self { weights, parts, imbalance, even, unit }
    }

    /// The most that a part may weigh.
    pub fn limit(&self) -> f64 {
        self.limit_at(self.imbalance)
    }

    fn limit_at(&self, imbalance: f64) -> f64 {
        ((1.0 + imbalance.min(self.parts as f64)) * self.even * (1.0 + ROUNDING)).floor()
    }

    /// Whether no part is empty or too heavy.
    pub fn holds_for(&self, labels: &[u32]) -> bool {
        let mut loads = vec![None; self.parts];
        for (&part, weight) in labels.iter().zip(&self.weights) {
            *loads[part as usize].get_or_insert(0.0) += weight;
        }
        loads.into_iter().all(|load: Option<f64>| load.is_some_and(|load| load <= self.limit()))
    }

    /// The error for a `misfit`. It names an imbalance at which a partition is sure to be found.
    pub fn refusal(&self, misfit: Misfit) -> Error {
        let shown =
            |weight: f64| format!("{:.10e}", self.unit.weight(weight)).parse().unwrap_or(weight);
        let cause = match misfit {
            Misfit::Heavy(weight) => format!("one vertex alone weighs {}", shown(weight)),
            Misfit::Impossible => "the vertices cannot be packed under that".to_owned(),
            Misfit::NotFound => "no way was found to pack the vertices under that".to_owned(),
        };
        let needed = Packing::even(&self.weights, self.parts, self.limit()).heaviest();
        let mut tried = round_numbers_from((needed / self.even - 1.0).max(ROUNDING));
        let enough =
            tried.find(|&imbalance| self.limit_at(imbalance) >= needed).unwrap_or(f64::MAX);
        let cause = format!(
            "each of the {} parts may weigh {}, but {cause}; allow an imbalance of {enough}",
            self.parts,
            shown(self.limit())
        );
        Error::invalid("imbalance", self.imbalance, cause)
    }
}
