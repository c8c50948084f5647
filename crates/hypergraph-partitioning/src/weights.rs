//! Weights as the search needs them: whole numbers, so that no sum of them rounds.

use std::borrow::Cow;

use hypergraph_core::internal::sort_distinct;
use hypergraph_core::{Hypergraph, Kind};

/// Sums are scaled to at most this. It leaves room for the two terms of an objective, and for rounding.
pub const LARGEST_SUM: f64 = (1u64 << 50) as f64;

/// `graph` without directions, and with whole weights in nearly the same ratios.
pub fn with_whole_weights(graph: &Hypergraph) -> Cow<'_, Hypergraph> {
    let sum: f64 = graph.edges().map(|edge| edge.weight() * edge.pins().len() as f64).sum();
    if !graph.is_directed() && sum <= LARGEST_SUM && are_whole(graph.weights()) {
        return Cow::Borrowed(graph);
    }
    let (mut offsets, mut pins, mut weights) = (vec![0], Vec::new(), Vec::new());
    for edge in graph.edges() {
        let start = pins.len();
        pins.extend(edge.pins());
        let size = sort_distinct(&mut pins[start..]);
        let can_be_cut = size > 1 && edge.weight() > 0.0;
        pins.truncate(if can_be_cut { start + size } else { start });
        if can_be_cut {
            offsets.push(pins.len());
            weights.push(edge.weight());
        }
    }
    let (weights, count) = (whole_edge_weights(weights, &offsets), graph.vertex_count());
    Cow::Owned(Hypergraph::from_valid_parts(Kind::Undirected, count, offsets, pins, weights))
}

/// Scales and rounds the positive `weights` of edges whose pins start at these `offsets`.
pub fn whole_edge_weights(mut weights: Vec<f64>, offsets: &[usize]) -> Vec<f64> {
    let sizes = offsets.windows(2).map(|ends| (ends[1] - ends[0]) as f64);
    let unit = Unit::for_sum(sizes.zip(&weights).map(|(size, weight)| size * weight).sum());
    weights.iter_mut().for_each(|weight| *weight = unit.count(*weight).max(1.0));
    weights
}

pub fn are_whole(weights: &[f64]) -> bool {
    weights.iter().all(|&weight| weight.fract() == 0.0)
}

/// A power of two in which weights are counted.
#[derive(Clone, Copy, Debug)]
pub struct Unit(f64);

impl Unit {
    pub const ONE: Self = Self(1.0);

    /// The least in which `sum` is at most [`LARGEST_SUM`].
    pub fn for_sum(sum: f64) -> Self {
        let below = f64::from_bits(sum.to_bits() >> 52 << 52);
        Self((2.0 * below / LARGEST_SUM).max(0.0_f64.next_up()))
    }

    /// The weight of so many units.
    pub fn weight(self, count: f64) -> f64 {
        count * self.0
    }

    /// The nearest whole number of units.
    pub fn count(self, weight: f64) -> f64 {
        (weight / self.0).round()
    }
}
