//! How many clusters are wanted, and how heavy they may be.

use hypergraph_core::{Error, Result, Size, refuse_if};

use crate::bins::clusters_needed;
use crate::parameters::COARSENING;

/// Where merging ends.
#[derive(Clone, Copy, Debug)]
pub struct Goal {
    /// The number of clusters.
    pub vertices: usize,
    /// The most that a cluster of two or more vertices may weigh.
    pub cap: f64,
}

impl Goal {
    /// Without a `size`, as many vertices merge as may.
    ///
    /// # Errors
    /// If the cap is not positive, or vertices of these `weights` cannot be packed under it.
    pub fn new(size: Option<Size>, max_weight: Option<f64>, weights: &[f64]) -> Result<Self> {
        if let Some(cap) = max_weight {
            refuse_if!(cap.is_nan() || cap <= 0.0, "max weight", cap, "it must be above 0");
        }
        let Some(size) = size.filter(|_| !weights.is_empty()) else {
            return Ok(Self { vertices: 0, cap: max_weight.unwrap_or(f64::INFINITY) });
        };
        let vertices = size.of(weights.len()).min(weights.len());
        let none_left =
            format!("it leaves none of the {} vertices; ask for 1 or more", weights.len());
        refuse_if!(vertices == 0, "vertices", size, none_left);
        let mean = weights.iter().sum::<f64>() / vertices as f64;
        let goal = Self { vertices, cap: max_weight.unwrap_or(COARSENING.cap * mean) };
        let needed = |cap| clusters_needed(weights, cap);
        if goal.cap >= COARSENING.cap * mean || needed(goal.cap) <= vertices {
            return Ok(goal);
        }
        let enough = round_numbers_from(mean.max(goal.cap)).find(|&cap| needed(cap) <= vertices);
        let cause = format!(
            "under it, the vertices need {0} clusters, which is more than the {vertices} asked for; ask \
             for {0} vertices, or allow a max weight of {1}",
            needed(goal.cap),
            enough.unwrap_or(f64::INFINITY)
        );
        Err(Error::invalid("max weight", goal.cap, cause))
    }
}

/// The numbers of two digits from `least` up, as a message can show them.
pub fn round_numbers_from(least: f64) -> impl Iterator<Item = f64> {
    let first = least.log10().floor() as i32 - 1;
    let texts =
        (first..).flat_map(|power| (10..100).map(move |digits| format!("{digits}e{power}")));
    texts.filter_map(|text| text.parse().ok()).filter(move |&number| number >= least)
}
