use hypergraph_core::Hypergraph;
use hypergraph_distortion::RatioRange;
use laplacian::internal::square_matrix;
use petgraph::graph::UnGraph;
use sprs::CsMat;

/// An ordinary graph on the vertices of a hypergraph, and how near it is to the clique graph.
#[derive(Clone, Debug, PartialEq)]
pub struct Projection {
    pub(crate) graph: Hypergraph,
    pub(crate) range: RatioRange,
}

impl Projection {
    /// The graph, as distinct edges of two vertices in rising order.
    pub fn graph(&self) -> &Hypergraph {
        &self.graph
    }

    /// The graph, without the rest.
    pub fn into_graph(self) -> Hypergraph {
        self.graph
    }

    /// Certified bounds on `x' L x` over that of the clique graph, for the Laplacian `L` and every
    /// vector `x`. They hold for every cut and every degree too.
    pub fn range(&self) -> RatioRange {
        self.range
    }

    /// The graph for petgraph. Node `v` is vertex `v`.
    pub fn to_petgraph(&self) -> UnGraph<(), f64> {
        let mut graph = UnGraph::with_capacity(self.graph.vertex_count(), self.graph.edge_count());
        (0..self.graph.vertex_count()).for_each(|_| _ = graph.add_node(()));
        graph.extend_with_edges(self.pairs());
        graph
    }

    /// The symmetric matrix of its weights.
    pub fn adjacency_matrix(&self) -> CsMat<f64> {
        // In this order, the entries of each row rise.
        let entries = self.pairs().map(|(u, v, weight)| (v, u, weight)).chain(self.pairs());
        square_matrix(
            self.graph.vertex_count(),
            entries.map(|(u, v, weight)| (u as usize, v as usize, weight)),
        )
    }

    fn pairs(&self) -> impl Iterator<Item = (u32, u32, f64)> + Clone {
        self.graph.edges().map(|edge| (edge.pins()[0], edge.pins()[1], edge.weight()))
    }

    pub(crate) fn exact(graph: Hypergraph) -> Self {
        Self { graph, range: RatioRange::certain(1.0, 1.0).expect("the ends are finite") }
    }
}
