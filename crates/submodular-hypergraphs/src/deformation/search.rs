//! The error search for deformations.
//!
//! Their worst sets have about `K` vertices, all in a few pieces, and moves of one vertex reach
//! those slowly. So this search bounds one function from above by its tangent,
//! sorts the vertices by slope, and takes the best prefix, until that no longer helps.

use hypergraph_core::{CutFunction, Result, Seed, Vertex};
use hypergraph_distortion::Search;
use rand::RngExt;
use rayon::prelude::*;

use crate::{Gauge, SubmodularHypergraph};

const STARTS: u64 = 8;
const MOST_STEPS: usize = 12;

/// The larger of the errors that this search and the general one find.
pub(crate) fn measured_error(
    gauge: &Gauge<'_>,
    other: &SubmodularHypergraph,
    seed: Seed,
) -> Result<f64> {
    let (low, high) = ratios(gauge.graph, other, seed);
    let general = gauge.measure(other, &Search::new().seed(seed))?.error();
    Ok(general.max(1.0 - low).max(high - 1.0))
}

/// The lowest and highest ratios found of a cut of `other` to that of `original`.
pub(crate) fn ratios(
    original: &SubmodularHypergraph,
    other: &SubmodularHypergraph,
    seed: Seed,
) -> (f64, f64) {
    let lowest = |top, bottom| {
        let found = (0..STARTS).into_par_iter().map(|start| descend(top, bottom, start, seed));
        found.reduce(|| f64::INFINITY, f64::min)
    };
    let (low, high) = (lowest(other, original), lowest(original, other).recip());
    if low.is_finite() { (low, high.max(low)) } else { (1.0, 1.0) }
}

/// A low ratio of `top` to `bottom`.
fn descend(
    top: &SubmodularHypergraph,
    bottom: &SubmodularHypergraph,
    start: u64,
    seed: Seed,
) -> f64 {
    let mut rng = seed.derive(start).rng();
    let count = top.vertex_count();
    let degrees = bottom.support().degrees();
    let mut order: Vec<Vertex> = (0..count as Vertex).collect();
    order.retain(|&v| degrees[v as usize] > 0.0);
    let mut keys: Vec<f64> = (0..count).map(|_| rng.random()).collect();
    if start % 2 == 1 && top.edge_count() > 0 {
        let first = top.edge(rng.random_range(0..top.edge_count()));
        first.pins().iter().for_each(|&v| keys[v as usize] -= 1.0);
    }
    let mut best = f64::INFINITY;
    for _ in 0..MOST_STEPS {
        order.sort_by(|&u, &v| keys[u as usize].total_cmp(&keys[v as usize]));
        let (above, below) = (prefix_cuts(top, &order), prefix_cuts(bottom, &order));
        // The sums carry rounding errors, so a cut near zero says nothing.
        let floor = 1e-9 * below.iter().copied().fold(0.0, f64::max);
        let ratio = |length: usize| above[length] / below[length];
        let lengths = (1..below.len()).filter(|&length| below[length] > floor);
        let Some(length) = lengths.min_by(|&a, &b| ratio(a).total_cmp(&ratio(b))) else { break };
        let mut inside = vec![false; count];
        order[..length].iter().for_each(|&v| inside[v as usize] = true);
        match (top.cut(&inside), bottom.cut(&inside)) {
            (Ok(above), Ok(below)) if above / below < best => best = above / below,
            _ => break,
        }
        keys = slopes(top, &inside);
        keys.iter_mut().zip(&degrees).for_each(|(key, degree)| *key /= degree);
    }
    best
}

/// The cuts of the prefixes of `order`, by length.
fn prefix_cuts(graph: &SubmodularHypergraph, order: &[Vertex]) -> Vec<f64> {
    let mut cuts = vec![0.0; order.len() + 1];
    let mut tracker = graph.tracker();
    for (place, &vertex) in order.iter().enumerate() {
        tracker.flip(vertex);
        cuts[place + 1] = tracker.value();
    }
    cuts
}

/// By vertex, the slope of a tangent to the cut function at `inside`.
fn slopes(graph: &SubmodularHypergraph, inside: &[bool]) -> Vec<f64> {
    let mut slopes = vec![0.0; inside.len()];
    for edge in graph.edges().filter(|edge| !edge.pins().is_empty()) {
        let Some(values) = edge.by_count() else { continue };
        let count = edge.pins().iter().filter(|&&v| inside[v as usize]).count();
        let (before, after) = (count.saturating_sub(1), (count + 1).min(values.len() - 1));
        let slope = edge.weight() * (values[after] - values[before]) / (after - before) as f64;
        edge.pins().iter().for_each(|&v| slopes[v as usize] += slope);
    }
    slopes
}
