//! The part of a hypergraph that a search works on.

use hypergraph_core::{Hypergraph, Result, Selection, Vertex};

/// Edges that can have energy, on the vertices that they touch.
pub(crate) struct Support {
    pub graph: Hypergraph,
    /// The original number of each vertex.
    pub vertices: Vec<usize>,
    /// All positive.
    pub degrees: Vec<f64>,
}

impl Support {
    /// `is_wanted` must hold for whole components.
    pub fn new(graph: &Hypergraph, is_wanted: impl Fn(usize) -> bool) -> Result<Self> {
        let degrees = graph.energy_degrees();
        let vertices = (0..degrees.len()).filter(|&v| degrees[v] > 0.0 && is_wanted(v));
        let vertices = Vec::from_iter(vertices);
        let degrees = vertices.iter().map(|&v| degrees[v]).collect();
        let mut names = vec![0; graph.vertex_count()];
        vertices.iter().enumerate().for_each(|(name, &v)| names[v] = name as Vertex);
        let edges = graph.edges().enumerate();
        let edges = edges.filter(|(_, e)| e.can_have_energy() && is_wanted(e.pins()[0] as usize));
        let graph = graph.select(&Selection::new(edges.map(|(index, e)| (index, e.weight())))?)?;
        Ok(Self { graph: graph.map_vertices(&names, vertices.len())?, vertices, degrees })
    }
}
