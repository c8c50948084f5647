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
        let mut offsets = vec![0; graph.vertex_count() + 1];
        graph.edges().flat_map(&side).for_each(|&v| offsets[v as usize + 1] += 1);
        for v in 1..offsets.len() {
            offsets[v] += offsets[v - 1];
        }
        let mut next = offsets.clone();
        let mut edges = vec![0; offsets[graph.vertex_count()]];
        for (index, edge) in (0u32..).zip(graph.edges()) {
            for &v in side(edge) {
                edges[next[v as usize]] = index;
                next[v as usize] += 1;
            }
        }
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
