//! Scores from strengths.
//!
//! Up to its spread, a function is all-or-nothing. One that is positive on its whole edge is so on
//! the edge plus an extra vertex, which is in no set.

use hypergraph_core::{Hypergraph, Result, Seed, Vertex};

use super::{check_minimised_sizes, live_edges, share, unfit, weighted};
use crate::SubmodularHypergraph;
use crate::strength::{BalancedCliques, estimate_strengths};

const MINIMISED_SIZE_LIMIT: usize = 256;

pub(super) fn scores(graph: &SubmodularHypergraph, seed: Seed) -> Result<Vec<f64>> {
    check_minimised_sizes(graph, MINIMISED_SIZE_LIMIT, "use a function of the count")?;
    if let Some((index, edge)) = live_edges(graph).find(|(_, edge)| !edge.spread().is_finite()) {
        let is_monotone = live_edges(graph).all(|(_, edge)| edge.is_monotone());
        let method = if is_monotone { "monotone" } else { "general" };
        let cause = format!("its spread is infinite; use the method `{method}`");
        return Err(unfit(index, edge, cause));
    }
    let floor = all_or_nothing_floor(graph)?;
    let strengths = match BalancedCliques::new(&floor) {
        Ok(cliques) => cliques.strengths().to_vec(),
        Err(_) => estimate_strengths(&floor, seed)?,
    };
    let mut scores = vec![0.0; graph.edge_count()];
    for (place, (index, edge)) in live_edges(graph).enumerate() {
        // An edge alone in a cut has all of it, whatever its clique makes of its strength.
        let weight = floor.weights()[place];
        scores[index] = edge.spread() * share(weight, strengths[place].max(weight));
    }
    Ok(scores)
}

/// The live edges at their least values, all scaled alike so that no weight grows out of range.
fn all_or_nothing_floor(graph: &SubmodularHypergraph) -> Result<Hypergraph> {
    let scale = live_edges(graph).map(|(_, edge)| edge.min_value()).fold(0.0, f64::max);
    let extra = graph.vertex_count() as Vertex;
    let mut floor = Hypergraph::undirected(graph.vertex_count() + 1);
    let mut pins = Vec::new();
    for (_, edge) in live_edges(graph) {
        pins.clear();
        pins.extend_from_slice(edge.pins());
        pins.extend((edge.full_value() > 0.0).then_some(extra));
        floor.add_edge(&pins, weighted(edge, edge.min_value() / scale))?;
    }
    Ok(floor)
}
