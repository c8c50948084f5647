//! A METIS graph starts with `VERTICES EDGES`, and often reads as a valid but wrong hMETIS file.

use hypergraph_core::{Hypergraph, Vertex};

/// Whether the edges are the neighbour lists of a simple graph that the header counts.
pub(super) fn is_adjacency(graph: &Hypergraph) -> bool {
    let lists = |vertex: usize, other: usize| {
        vertex < graph.edge_count()
            && graph.edge(vertex).pins().binary_search(&(other as Vertex)).is_ok()
    };
    graph.edge_count() > 2
        && graph.pin_count() == 2 * graph.vertex_count()
        && graph.edges().enumerate().all(|(vertex, edge)| {
            edge.pins()
                .iter()
                .all(|&other| other as usize != vertex && lists(other as usize, vertex))
        })
}
