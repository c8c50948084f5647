use serde::{Deserialize, Serialize};

use crate::hypergraph::check_weight;
use crate::{Error, Hypergraph, Result};

/// Some edges of a hypergraph, by index, each with a new positive weight.
///
/// The indices rise strictly. [`Hypergraph::select`] turns a selection into a hypergraph.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "Parts")]
pub struct Selection {
    indices: Vec<usize>,
    weights: Vec<f64>,
}

#[derive(Deserialize)]
struct Parts {
    indices: Vec<usize>,
    weights: Vec<f64>,
}

impl TryFrom<Parts> for Selection {
    type Error = Error;

    fn try_from(parts: Parts) -> Result<Self> {
        Error::check_length("weights", parts.weights.len(), parts.indices.len())?;
        Self::new(parts.indices.into_iter().zip(parts.weights))
    }
}

impl Selection {
    /// Collects `(edge index, weight)` pairs in any order. The weights of a repeated index are
    /// added, and edges of weight zero are left out.
    ///
    /// # Errors
    /// If a weight is NaN, negative or above [`MAX_WEIGHT`](crate::MAX_WEIGHT).
    pub fn new(edges: impl IntoIterator<Item = (usize, f64)>) -> Result<Self> {
        let (mut indices, mut weights): (Vec<usize>, Vec<f64>) =
            edges.into_iter().filter(|&(_, weight)| weight != 0.0).unzip();
        weights.iter().try_for_each(|&weight| check_weight(weight))?;
        if !indices.is_sorted_by(|a, b| a < b) {
            let mut pairs: Vec<_> = indices.into_iter().zip(weights).collect();
            pairs.sort_by_key(|&(index, _)| index);
            (indices, weights) = pairs
                .chunk_by(|a, b| a.0 == b.0)
                .map(|run| (run[0].0, run.iter().map(|&(_, weight)| weight).sum::<f64>()))
                .unzip();
            weights.iter().try_for_each(|&weight| check_weight(weight))?;
        }
        Ok(Self { indices, weights })
    }

    /// Every edge of positive weight, unchanged.
    pub fn all(graph: &Hypergraph) -> Self {
        let edges = graph.weights().iter().copied().enumerate();
        let (indices, weights) = edges.filter(|&(_, weight)| weight > 0.0).unzip();
        Self { indices, weights }
    }

    pub(crate) fn of_rising(indices: Vec<usize>, weights: Vec<f64>) -> Self {
        Self { indices, weights }
    }

    /// The number of edges kept.
    pub fn len(&self) -> usize {
        self.indices.len()
    }

    /// Whether no edge is kept.
    pub fn is_empty(&self) -> bool {
        self.indices.is_empty()
    }

    /// The indices of the kept edges, rising.
    pub fn indices(&self) -> &[usize] {
        &self.indices
    }

    /// The new weights, in the order of [`indices`](Self::indices).
    pub fn weights(&self) -> &[f64] {
        &self.weights
    }

    /// The `(edge index, weight)` pairs.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (usize, f64)> + Clone {
        self.indices.iter().copied().zip(self.weights.iter().copied())
    }

    /// Given `inner`, a selection from `graph.select(self)`, the same edges as a selection from
    /// `graph`, with the weights of `inner`.
    ///
    /// # Errors
    /// If `inner` names an edge past [`len`](Self::len).
    pub fn then(&self, inner: &Self) -> Result<Self> {
        inner.check_range(self.len())?;
        let indices = inner.indices.iter().map(|&index| self.indices[index]).collect();
        Ok(Self { indices, weights: inner.weights.clone() })
    }

    pub(crate) fn check_range(&self, edge_count: usize) -> Result<()> {
        let check = |&last| Error::check_index("edge index", last, edge_count, "edges");
        self.indices.last().map_or(Ok(()), check)
    }
}
