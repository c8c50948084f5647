//! What the certificates of small inputs share.

use hypergraph_core::{Error, Hypergraph, Result, Vertex};

/// The number of vertices, if both have the same and it is within `limit`.
pub fn common_vertex_count(
    original: &Hypergraph,
    other: &Hypergraph,
    limit: usize,
) -> Result<usize> {
    let count = original.vertex_count();
    Error::check_vertices("sparsifier", other.vertex_count(), count)?;
    Error::check_limit("the number of vertices", count, limit, "measure the error by a search")?;
    Ok(count)
}

/// An edge whose sides are sets of bits.
#[derive(Clone, Copy)]
pub struct BitEdge {
    pub tail: u32,
    pub head: u32,
    pub weight: f64,
}

/// The edges that can have energy.
pub fn bit_edges(graph: &Hypergraph) -> Vec<BitEdge> {
    let bits = |side: &[Vertex]| side.iter().fold(0, |set, v| set | 1 << v);
    let live = graph.edges().filter(|edge| edge.can_have_energy());
    live.map(|e| BitEdge { tail: bits(e.tail()), head: bits(e.head()), weight: e.weight() })
        .collect()
}

/// The subsets of `set`, rising from the empty one.
pub fn subsets(set: u32) -> impl Iterator<Item = u32> {
    std::iter::successors(Some(0u32), move |&last| {
        (last != set).then(|| last.wrapping_sub(set) & set)
    })
}
