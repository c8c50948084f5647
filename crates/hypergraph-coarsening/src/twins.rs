//! Merges the vertices that lie in the same edges, on the same sides.

use hypergraph_core::connectivity::Partition;
use hypergraph_core::{Hypergraph, Vertex};
use rayon::prelude::*;

use crate::goal::Goal;
use crate::level::incidence;

/// Clusters of twins, as far as the `goal` allows. They are numbered in the order of their lists of
/// edges, so that vertices which share their first edges have near numbers.
pub fn twins(graph: &Hypergraph, weights: &[f64], goal: Goal) -> Partition {
    let incidence = incidence(graph);
    let edges = |v: Vertex| incidence.of(v as usize);
    // The first two edges settle most comparisons without a look at the lists.
    let entry = |v: Vertex| {
        let at = |place: usize| edges(v).get(place).map_or(0, |&edge| u64::from(edge) + 1);
        (at(0) << 32 | at(1), v)
    };
    let mut order: Vec<_> = (0..weights.len() as Vertex).into_par_iter().map(entry).collect();
    order.par_sort_unstable_by(|a, b| {
        a.0.cmp(&b.0).then_with(|| edges(a.1).cmp(edges(b.1))).then(a.1.cmp(&b.1))
    });
    let mut spare = weights.len().saturating_sub(goal.vertices);
    let (mut labels, mut count) = (vec![0; weights.len()], 0);
    for alike in order.chunk_by(|a, b| a.0 == b.0 && edges(a.1) == edges(b.1)) {
        // The twin cluster with the most room, and its weight.
        let mut open = (0, f64::NAN);
        for &(_, v) in alike {
            let weight = weights[v as usize];
            if spare > 0 && open.1 + weight <= goal.cap {
                (labels[v as usize], open.1, spare) = (open.0, open.1 + weight, spare - 1);
                continue;
            }
            if open.1.is_nan() || weight < open.1 {
                open = (count, weight);
            }
            (labels[v as usize], count) = (count, count + 1);
        }
    }
    Partition::from_numbers(labels, count as usize)
}
