//! A coarse hypergraph, and the way from its vertices to those of the finer one and back.

use std::collections::BTreeMap;

use hypergraph_core::connectivity::Partition;
use hypergraph_core::internal::check_vertex_weights;
use hypergraph_core::{Error, Hypergraph, MAX_WEIGHT, Result, Vertex, refuse_if};

use crate::edges::contracted;

/// A hypergraph whose vertices are the clusters of a finer one.
///
/// Any cut, energy or partition of [`graph`](Self::graph) has the value that its [`lift`](Self::lift)
/// has on the finer hypergraph, up to the rounding of sums of weights.
///
/// ```
/// use hypergraph_coarsening::{Contraction, Pooling};
/// use hypergraph_core::{Hypergraph, connectivity::Partition};
///
/// let graph = Hypergraph::from_edges([[0, 1], [0, 2], [1, 2]])?;
/// let coarse = Contraction::new(&graph, Partition::from_labels([0, 0, 1]), None)?;
/// assert_eq!(coarse.graph().weights(), [2.0]);
/// assert_eq!(coarse.vertex_weights(), [2.0, 1.0]);
/// assert_eq!(coarse.lift(&["a", "b"])?, ["a", "a", "b"]);
/// assert_eq!(coarse.restrict(&[1.0, 3.0, 5.0], Pooling::Mean)?, [2.0, 5.0]);
/// # Ok::<(), hypergraph_core::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Contraction {
    graph: Hypergraph,
    pub(crate) parts: Partition,
    vertex_weights: Vec<f64>,
    shares: Vec<f64>,
}

/// How the values of a cluster's vertices become one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Pooling {
    /// Their mean, by vertex weight. It undoes a lift.
    #[default]
    Mean,
    /// Their sum. It is the transpose of a lift, and suits counts and currents.
    Sum,
}

impl Contraction {
    /// Makes one vertex of each of the `parts`. Without `vertex_weights`, each vertex weighs 1.
    ///
    /// Equal edges become the first of them, with the sum of their weights. Edges within one cluster,
    /// and those of weight zero, go. Takes a few passes over the pins, and a sort of the edges.
    ///
    /// # Errors
    /// If the parts or the weights do not fit the vertices, or a sum is above [`MAX_WEIGHT`].
    pub fn new(
        graph: &Hypergraph,
        parts: Partition,
        vertex_weights: Option<&[f64]>,
    ) -> Result<Self> {
        let labels = parts.labels();
        Error::check_vertices("parts", labels.len(), graph.vertex_count())?;
        vertex_weights.map_or(Ok(()), |weights| check_vertex_weights(weights, labels.len()))?;
        let weight = |vertex: usize| vertex_weights.map_or(1.0, |weights| weights[vertex]);
        let sums = parts.sums((0..labels.len()).map(weight));
        let members = parts.sums(std::iter::repeat(1_u32));
        refuse_if!(
            sums.iter().any(|&sum| sum > MAX_WEIGHT),
            "vertex weights",
            "of one cluster",
            "their sum is above the limit of 1e100; divide all vertex weights by one number"
        );
        let share = |(vertex, &part): (usize, &Vertex)| match sums[part as usize] {
            0.0 => f64::from(members[part as usize]).recip(),
            sum => weight(vertex) / sum,
        };
        let shares = labels.iter().enumerate().map(share).collect();
        Ok(Self { graph: contracted(graph, &parts)?, parts, vertex_weights: sums, shares })
    }

    /// The coarse hypergraph. It is directed if the finer one is.
    pub fn graph(&self) -> &Hypergraph {
        &self.graph
    }

    /// The coarse vertex of each finer one.
    pub fn map(&self) -> &[Vertex] {
        self.parts.labels()
    }

    /// For each coarse vertex, the sum of the weights of its cluster.
    pub fn vertex_weights(&self) -> &[f64] {
        &self.vertex_weights
    }

    /// Each finer vertex's part of the weight of its cluster, by which means are taken. The vertices of
    /// a cluster without weight have equal parts.
    #[doc(hidden)]
    pub fn shares(&self) -> &[f64] {
        &self.shares
    }

    /// Gives each finer vertex the label or the value of its coarse vertex.
    ///
    /// # Errors
    /// If there is not one value for each coarse vertex.
    pub fn lift<T: Clone>(&self, values: &[T]) -> Result<Vec<T>> {
        self.lift_rows(values, 1)
    }

    /// The same for rows of `width` values, which lie one after another.
    ///
    /// # Errors
    /// If there is not one row for each coarse vertex.
    pub fn lift_rows<T: Clone>(&self, values: &[T], width: usize) -> Result<Vec<T>> {
        Error::check_length("values", values.len(), self.parts.count().saturating_mul(width))?;
        let row = |&part: &Vertex| &values[part as usize * width..][..width];
        Ok(self.map().iter().flat_map(row).cloned().collect())
    }

    /// Pools the values of each cluster.
    ///
    /// # Errors
    /// If there is not one value for each finer vertex.
    pub fn restrict(&self, values: &[f64], pooling: Pooling) -> Result<Vec<f64>> {
        self.restrict_rows(values, 1, pooling)
    }

    /// The same for rows of `width` values, which lie one after another.
    ///
    /// # Errors
    /// If there is not one row for each finer vertex.
    pub fn restrict_rows(
        &self,
        values: &[f64],
        width: usize,
        pooling: Pooling,
    ) -> Result<Vec<f64>> {
        Error::check_length("values", values.len(), self.map().len().saturating_mul(width))?;
        let mut pooled = vec![0.0; self.parts.count() * width];
        for (vertex, &part) in self.map().iter().enumerate() {
            let factor = if pooling == Pooling::Mean { self.shares[vertex] } else { 1.0 };
            let sums = &mut pooled[part as usize * width..][..width];
            laplacian::internal::vector::add_scaled(
                sums,
                factor,
                &values[vertex * width..][..width],
            );
        }
        Ok(pooled)
    }

    /// From the labels of some finer vertices, the label of most weight in each cluster that has any.
    /// A tie goes to the least label. The coarse vertices rise.
    ///
    /// # Errors
    /// If a vertex is out of range.
    pub fn restrict_labels<T: Ord>(
        &self,
        known: impl IntoIterator<Item = (Vertex, T)>,
    ) -> Result<Vec<(Vertex, T)>> {
        majorities(self.map(), &self.shares, known)
    }
}

/// As [`Contraction::restrict_labels`], from its map and shares.
pub fn majorities<T: Ord>(
    map: &[Vertex],
    shares: &[f64],
    known: impl IntoIterator<Item = (Vertex, T)>,
) -> Result<Vec<(Vertex, T)>> {
    let mut votes = BTreeMap::new();
    for (vertex, label) in known {
        Error::check_index("vertex", vertex as usize, map.len(), "vertices")?;
        *votes.entry((map[vertex as usize], label)).or_insert(0.0) += shares[vertex as usize];
    }
    let (mut winners, mut most): (Vec<(Vertex, T)>, f64) = (Vec::new(), 0.0);
    for (candidate, weight) in votes {
        match winners.last_mut().filter(|last| last.0 == candidate.0) {
            Some(_) if weight <= most => continue,
            Some(last) => *last = candidate,
            None => winners.push(candidate),
        }
        most = weight;
    }
    Ok(winners)
}
