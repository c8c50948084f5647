use hypergraph_core::connectivity::DisjointSets;
use hypergraph_core::{Hypergraph, Incidence, Result, Vertex};

/// A connected set of edges as a hypergraph of its own, with their indices in the input.
pub(crate) struct Piece {
    pub graph: Hypergraph,
    pub vertices: Vec<Vertex>,
    pub edges: Vec<usize>,
}

impl Piece {
    /// The components that the kept edges form. Vertices in no kept edge are in none of them.
    pub fn all_of(graph: &Hypergraph, is_kept: &[bool]) -> Result<Vec<Self>> {
        let kept = || graph.edges().enumerate().filter(|&(index, _)| is_kept[index]);
        let mut sets = DisjointSets::new(graph.vertex_count());
        for (_, edge) in kept() {
            sets.join_all(edge.pins());
        }
        let partition = sets.partition();
        let mut members = vec![Vec::new(); partition.count()];
        let mut places = Vec::with_capacity(graph.vertex_count());
        for (vertex, &label) in (0..).zip(partition.labels()) {
            places.push(members[label as usize].len() as Vertex);
            members[label as usize].push(vertex);
        }
        let mut edges = vec![Vec::new(); partition.count()];
        for (index, edge) in kept() {
            edges[partition.labels()[edge.pins()[0] as usize] as usize].push(index);
        }
        let mut pins = Vec::new();
        let build = |(vertices, edges): (Vec<Vertex>, Vec<usize>)| {
            let mut own = Hypergraph::undirected(vertices.len());
            for edge in edges.iter().map(|&index| graph.edge(index)) {
                pins.clear();
                pins.extend(edge.pins().iter().map(|&v| places[v as usize]));
                own.add_edge(&pins, edge.weight())?;
            }
            Ok(Self { graph: own, vertices, edges })
        };
        members.into_iter().zip(edges).filter(|(_, edges)| !edges.is_empty()).map(build).collect()
    }

    /// As [`all_of`](Self::all_of), with indices that still refer to the input.
    pub fn split(&self, is_kept: &[bool]) -> Result<Vec<Self>> {
        let mut pieces = Self::all_of(&self.graph, is_kept)?;
        for piece in &mut pieces {
            piece.vertices.iter_mut().for_each(|v| *v = self.vertices[*v as usize]);
            piece.edges.iter_mut().for_each(|index| *index = self.edges[*index]);
        }
        Ok(pieces)
    }

    /// The edges left after discarding vertices below `least_degree`, again and again, or nothing
    /// if no vertex is below it.
    pub fn peel(&self, least_degree: f64) -> Option<Vec<bool>> {
        let mut degrees = self.graph.degrees();
        let low = (0..).zip(&degrees).filter(|&(_, &degree)| degree < least_degree);
        let mut discarded: Vec<Vertex> = low.map(|(vertex, _)| vertex).collect();
        if discarded.is_empty() {
            return None;
        }
        let incidence = Incidence::of_tails(&self.graph);
        let mut is_kept = vec![true; self.edges.len()];
        while let Some(vertex) = discarded.pop() {
            for &index in incidence.edges_of(vertex) {
                if !std::mem::take(&mut is_kept[index as usize]) {
                    continue;
                }
                let edge = self.graph.edge(index as usize);
                for &v in edge.pins() {
                    let before = degrees[v as usize];
                    degrees[v as usize] -= edge.weight();
                    if before >= least_degree && degrees[v as usize] < least_degree {
                        discarded.push(v);
                    }
                }
            }
        }
        Some(is_kept)
    }
}
