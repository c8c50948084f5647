use hypergraph_core::{Edge, names};

/// What an edge of weight `w` and `r` vertices adds to each of its pairs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Weighting {
    /// `w / r`. The graph's Laplacian is then the hypergraph's [linear form](laplacian::linear_energy).
    #[default]
    Linear,
    /// `w / (r - 1)`. Each vertex then keeps its degree, apart from the edges of one vertex.
    Degree,
    /// `w`, so that a pair counts the edges in which it occurs.
    Count,
}

names!(pub Weighting, parse "weighting" { Linear = "linear", Degree = "degree", Count = "count" });

impl Weighting {
    /// For an edge of two or more vertices.
    pub(crate) fn of(self, edge: Edge<'_>) -> f64 {
        let size = edge.pins().len() as f64;
        edge.weight()
            / match self {
                Self::Linear => size,
                Self::Degree => size - 1.0,
                Self::Count => 1.0,
            }
    }
}
