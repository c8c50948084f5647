//! How well connected the place of each edge is, in an undirected hypergraph.
//!
//! In a graph, the strength of two vertices is the largest minimum cut of an induced subgraph that
//! holds both. A hyperedge takes the least strength among its pairs, in a graph that spreads each
//! hyperedge's weight over its pairs.
//!
//! - [`pair_strengths`] gives the exact strengths of a small graph.
//! - [`BalancedCliques`] spreads the hyperedges of a small hypergraph, and gives their strengths.
//! - [`estimate_strengths`] stands in for those at any size.
//!
//! Invariant: exact or estimated, no cut that splits an edge is lighter than the edge's strength.
//! An edge that adds to no cut, having one vertex or no weight, gets 0.

mod balance;
mod estimate;
mod exact;

use hypergraph_core::{Hypergraph, Result, refuse_if};

pub use balance::BalancedCliques;
pub use estimate::estimate_strengths;
pub use exact::{PairStrengths, pair_strengths};

fn check_undirected(graph: &Hypergraph) -> Result<()> {
    refuse_if!(graph.is_directed(), "graph", "with directed edges", "strengths are undirected");
    Ok(())
}
