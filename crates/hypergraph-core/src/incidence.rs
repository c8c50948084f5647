use crate::{Edge, Hypergraph, Vertex};

/// For each vertex, the indices of the edges that hold it, rising. Built in time linear in the pins.
#[derive(Clone, Debug)]
pub struct Incidence {
    offsets: Vec<usize>,
    edges: Vec<u32>,
}

impl Incidence {
    /// Lists an edge under each vertex of its tail.
    pub fn of_tails(graph: &Hypergraph) -> Self {
        Self::new(graph, |edge| edge.tail())
    }

    /// Lists an edge under each vertex of its head.
    pub fn of_heads(graph: &Hypergraph) -> Self {
        Self::new(graph, |edge| edge.head())
    }

    fn new(graph: &Hypergraph, side: impl Fn(Edge<'_>) -> &[Vertex]) -> Self {
        let edges = (0u32..).zip(graph.edges());
        let pairs =
            edges.flat_map(|(index, edge)| side(edge).iter().map(move |&v| (v as usize, index)));
        let (offsets, edges) = crate::internal::group(graph.vertex_count(), pairs);
        Self { offsets, edges }
    }

    /// The indices of the edges that hold `vertex`.
    ///
    /// # Panics
    /// If `vertex` is out of range, as a slice does.
    #[inline]
    pub fn edges_of(&self, vertex: Vertex) -> &[u32] {
        &self.edges[self.offsets[vertex as usize]..self.offsets[vertex as usize + 1]]
    }
}
