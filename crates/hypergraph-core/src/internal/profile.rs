use crate::{Edge, Hypergraph};

/// What a run needs to know of its input as a whole. Only edges that can have energy count.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Profile {
    /// Whether the edges are arcs.
    pub is_directed: bool,
    /// The number of vertices.
    pub vertices: usize,
    /// The number of edges.
    pub edges: usize,
    /// The number of pins.
    pub pins: usize,
    /// The size of the largest edge.
    pub rank: usize,
    /// The mean size of the edge at a random pin.
    pub typical_rank: f64,
    /// The least weight.
    pub lightest: f64,
    /// The greatest weight.
    pub heaviest: f64,
}

impl Profile {
    /// Takes one pass over the edges.
    pub fn of(graph: &Hypergraph) -> Self {
        let (mut edges, mut pins, mut rank, mut squares) = (0, 0, 0, 0.0);
        let (mut lightest, mut heaviest) = (f64::MAX, 0.0_f64);
        for edge in graph.edges().filter(Edge::can_have_energy) {
            let size = edge.pins().len();
            (edges, pins, rank) = (edges + 1, pins + size, rank.max(size));
            squares += (size as f64).powi(2);
            (lightest, heaviest) = (lightest.min(edge.weight()), heaviest.max(edge.weight()));
        }
        Self {
            is_directed: graph.is_directed(),
            vertices: graph.vertex_count(),
            edges,
            pins,
            rank,
            typical_rank: squares / pins.max(1) as f64,
            lightest: lightest.min(heaviest),
            heaviest,
        }
    }

    /// Whether the edges are undirected pairs, so that the energy is a quadratic form.
    pub fn is_ordinary_graph(&self) -> bool {
        !self.is_directed && self.rank <= 2
    }

    /// The ratio of the greatest weight to the least.
    pub fn weight_span(&self) -> f64 {
        if self.edges == 0 { 1.0 } else { self.heaviest / self.lightest }
    }

    /// The edges for each vertex.
    pub fn density(&self) -> f64 {
        self.edges as f64 / self.vertices.max(1) as f64
    }
}
