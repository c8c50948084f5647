//! What the exact and the iterative eigenvalue methods for two ordinary graphs share.

use hypergraph_core::connectivity::components;
use hypergraph_core::internal::Profile;
use hypergraph_core::{Edge, Hypergraph, Result, refuse_if};

/// The edges with energy of both, if they are ordinary graphs on the same `limit` vertices or fewer.
pub(crate) fn sum(
    original: &Hypergraph,
    sparsifier: &Hypergraph,
    limit: usize,
) -> Result<Hypergraph> {
    let mut sum =
        Hypergraph::undirected(super::small::common_vertex_count(original, sparsifier, limit)?);
    for (argument, graph) in [("original", original), ("sparsifier", sparsifier)] {
        let cause = "eigenvalues need undirected edges of two vertices; use a search";
        refuse_if!(!Profile::of(graph).is_ordinary_graph(), argument, "hypergraph", cause);
        for edge in graph.edges().filter(Edge::can_have_energy) {
            sum.add_edge(edge.pins(), edge.weight())?;
        }
    }
    Ok(sum)
}

/// The 0/1 vector of a component of `graph` that an edge of `other` leaves, if there is one.
pub(crate) fn component_left_by(graph: &Hypergraph, other: &Hypergraph) -> Option<Vec<f64>> {
    let parts = components(graph);
    let part = |edge: &Edge<'_>, end: usize| parts.labels()[edge.pins()[end] as usize];
    let edge =
        other.edges().find(|edge| edge.can_have_energy() && part(edge, 0) != part(edge, 1))?;
    Some(parts.labels().iter().map(|&label| f64::from(label == part(&edge, 0))).collect())
}
