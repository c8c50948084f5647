use crate::{Hypergraph, Vertex};

/// The vertices that are in some edge. A header can declare any number of others, so work that is
/// linear in the vertices runs on these alone.
#[derive(Clone, Debug, PartialEq)]
pub struct ActiveVertices {
    /// Rising.
    vertices: Vec<Vertex>,
    declared: usize,
}

impl ActiveVertices {
    /// Those of any of `graphs`, unless all are. Takes a pass over the pins, and a bit a vertex.
    pub fn of(graphs: &[&Hypergraph]) -> Option<Self> {
        let declared = graphs.iter().map(|graph| graph.vertex_count()).max()?;
        let mut words = vec![0_u64; declared.div_ceil(64)];
        for edge in graphs.iter().flat_map(|graph| graph.edges()) {
            edge.pins().iter().for_each(|&v| words[v as usize / 64] |= 1 << (v % 64));
        }
        let mut vertices = Vec::new();
        for (index, mut word) in (0..).zip(words) {
            while word != 0 {
                vertices.push(64 * index + word.trailing_zeros());
                word &= word - 1;
            }
        }
        (vertices.len() < declared).then_some(Self { vertices, declared })
    }

    /// How many vertices are in no edge.
    pub fn isolated_count(&self) -> usize {
        self.declared - self.vertices.len()
    }

    /// Numbers the vertices of `graph`, whose pins must be active, by their places among these.
    pub fn compact(&self, graph: &mut Hypergraph) {
        let count = self.vertices.len();
        if self.declared > graph.pin_count() {
            return graph.renumber(count, |v| self.vertices.partition_point(|&u| u < v) as Vertex);
        }
        // A table is faster, and here no larger than the pins.
        let mut places = vec![0; self.declared];
        (0..).zip(&self.vertices).for_each(|(place, &v)| places[v as usize] = place);
        graph.renumber(count, |v| places[v as usize]);
    }

    /// Undoes [`compact`](Self::compact).
    pub fn expand(&self, graph: &mut Hypergraph) {
        graph.renumber(self.declared, |v| self.vertices[v as usize]);
    }

    /// A [compact](Self::compact) copy.
    pub fn compacted(&self, graph: &Hypergraph) -> Hypergraph {
        let mut copy = graph.clone();
        self.compact(&mut copy);
        copy
    }

    /// A vector on the active vertices, with zeros for the others.
    pub fn padded(&self, values: &[f64]) -> Vec<f64> {
        let mut all = vec![0.0; self.declared];
        self.vertices.iter().zip(values).for_each(|(&v, &value)| all[v as usize] = value);
        all
    }
}
