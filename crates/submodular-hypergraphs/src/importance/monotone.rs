//! Scores from the values of single vertices.
//!
//! An edge's value on a set is at most the sum of its values on the members, and by monotonicity
//! the set's cut is at least that of any member.

use hypergraph_core::Result;

use super::{live_edges, share, unfit, weighted};
use crate::{SplitEdge, SubmodularHypergraph};

pub(super) fn scores(graph: &SubmodularHypergraph) -> Result<Vec<f64>> {
    if let Some((index, edge)) = live_edges(graph).find(|(_, edge)| !edge.is_monotone()) {
        // Only closed forms are asked for a spread, so that the refusal comes at once.
        let is_finite =
            |edge: SplitEdge<'_>| edge.by_count().is_some() && edge.spread().is_finite();
        let is_spread_fit = live_edges(graph).all(|(_, edge)| is_finite(edge));
        let method = if is_spread_fit { "spread" } else { "general" };
        return Err(unfit(index, edge, format!("it is not monotone; use the method `{method}`")));
    }
    let mut totals = vec![0.0; graph.vertex_count()];
    for edge in graph.edges() {
        singletons(edge).for_each(|(vertex, value)| totals[vertex] += value);
    }
    let score = |edge| singletons(edge).map(|(vertex, value)| share(value, totals[vertex])).sum();
    Ok(graph.edges().map(score).collect())
}

fn singletons(edge: SplitEdge<'_>) -> impl Iterator<Item = (usize, f64)> {
    edge.pins().iter().map(move |&vertex| {
        let value = edge.by_count().map_or_else(|| edge.singleton_value(vertex), |all| all[1]);
        (vertex as usize, weighted(edge, value))
    })
}
