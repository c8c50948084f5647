use crate::{Edge, Hypergraph, Selection};

/// What the size of a sample counts.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Unit {
    /// Its edges.
    Edges,
    /// Their pins.
    Pins,
}

impl Unit {
    /// What one edge adds to a size.
    #[inline]
    pub fn cost(self, edge: Edge<'_>) -> usize {
        if self == Self::Pins { edge.pins().len() } else { 1 }
    }

    /// The size of a sample of `graph`.
    pub fn size(self, graph: &Hypergraph, sample: &Selection) -> usize {
        sample.indices().iter().map(|&index| self.cost(graph.edge(index))).sum()
    }
}

/// The greatest size that a sample may have.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Budget {
    /// What it counts.
    pub unit: Unit,
    /// How many of those.
    pub most: usize,
}
