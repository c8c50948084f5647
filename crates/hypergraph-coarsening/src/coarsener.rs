//! The options of a coarsening, and its two kinds of result.

use std::borrow::Cow;

use foldhash::HashMap;
use hypergraph_core::connectivity::Partition;
use hypergraph_core::internal::check_vertex_weights;
use hypergraph_core::{Error, Hypergraph, Observer, Result, Seed, Silent, Size, Vertex};

use crate::Contraction;
use crate::goal::Goal;
use crate::multilevel::{Found, find_clusters};
use crate::twins::twins;

/// Chooses which vertices to merge.
///
/// Vertices that lie in the same edges merge first. The others merge by the strength of their
/// connection and their nearness in smoothed vectors, within communities, and only with vertices of a
/// like degree for their weight. Moves between the clusters then lower their conductance. Apart from
/// the first step, the choice ignores directions.
///
/// Each level takes some passes over the pins, and has two thirds of the vertices of the last.
///
/// ```
/// use hypergraph_coarsening::Coarsener;
/// use hypergraph_core::{Hypergraph, Size};
///
/// let path = Hypergraph::from_edges((0..99).map(|v| [v, v + 1]))?;
/// let coarse = Coarsener::new(Size::percent(10.0)?).max_weight(15.0).coarsen(&path)?;
/// assert_eq!(coarse.graph().vertex_count(), 10);
/// assert!(coarse.vertex_weights().iter().all(|&weight| weight <= 15.0));
/// # Ok::<(), hypergraph_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Coarsener<'a> {
    vertices: Option<Size>,
    max_weight: Option<f64>,
    vertex_weights: Option<&'a [f64]>,
    seed: Seed,
    observer: &'a dyn Observer,
}

impl<'a> Coarsener<'a> {
    /// Leaves exactly this number or this share of the vertices, or all if there are fewer.
    pub fn new(vertices: impl Into<Size>) -> Self {
        Self { vertices: Some(vertices.into()), ..Self::twins() }
    }

    /// Merges only the vertices that lie in the same edges, on the same sides. Those in no edge are
    /// twins of each other too.
    pub fn twins() -> Self {
        Self {
            vertices: None,
            max_weight: None,
            vertex_weights: None,
            seed: Seed::default(),
            observer: &Silent,
        }
    }

    /// Sets the most that merged vertices may weigh together. A heavier vertex stays alone. The default
    /// is 4 times the mean weight of the coarse vertices, or no limit for [`twins`](Self::twins).
    pub fn max_weight(self, max_weight: f64) -> Self {
        Self { max_weight: Some(max_weight), ..self }
    }

    /// Gives each vertex a weight, in place of 1.
    pub fn vertex_weights(self, weights: &'a [f64]) -> Self {
        Self { vertex_weights: Some(weights), ..self }
    }

    /// Sets the source of all randomness.
    pub fn seed(self, seed: impl Into<Seed>) -> Self {
        Self { seed: seed.into(), ..self }
    }

    /// Reports progress, and lets the observer cancel.
    pub fn observer(self, observer: &'a dyn Observer) -> Self {
        Self { observer, ..self }
    }

    /// The contraction of `graph`. Coarse vertices are numbered in the order of their first vertices.
    ///
    /// # Errors
    /// If no vertex would be left, the cap rules out so few, the vertex weights do not fit, a sum of
    /// weights is above the limit, or the observer cancels.
    pub fn coarsen(&self, graph: &Hypergraph) -> Result<Contraction> {
        Contraction::new(graph, self.find(graph)?.clusters, self.vertex_weights)
    }

    /// The same clusters in steps, for multilevel methods. The first contraction is of `graph`, and each
    /// further one is of the hypergraph before it, with its vertex weights. There is at least one.
    ///
    /// # Errors
    /// As [`coarsen`](Self::coarsen).
    pub fn hierarchy(&self, graph: &Hypergraph) -> Result<Vec<Contraction>> {
        let Found { clusters, merges } = self.find(graph)?;
        let mut steps: Vec<Contraction> = Vec::new();
        // For each vertex, its node among the merges so far, and its vertex in the last step.
        let mut nodes = Vec::from_iter(0..graph.vertex_count() as Vertex);
        let mut reached = nodes.clone();
        for (index, merge) in merges.iter().enumerate() {
            self.observer.report("contracting the levels", index, merges.len())?;
            let is_last = index + 1 == merges.len();
            nodes
                .iter_mut()
                .for_each(|node| *node = if is_last { 0 } else { merge.labels()[*node as usize] });
            let (finer, weights) = match steps.last() {
                Some(last) => (last.graph(), Some(last.vertex_weights())),
                None => (graph, self.vertex_weights),
            };
            // A node that moves have spread over several clusters becomes one vertex in each.
            let (mut numbers, mut labels) = (HashMap::default(), vec![0; finer.vertex_count()]);
            for ((&vertex, &node), &cluster) in reached.iter().zip(&nodes).zip(clusters.labels()) {
                let next = numbers.len() as Vertex;
                labels[vertex as usize] = *numbers.entry((node, cluster)).or_insert(next);
            }
            if numbers.len() < labels.len() || (is_last && steps.is_empty()) {
                reached.iter_mut().for_each(|vertex| *vertex = labels[*vertex as usize]);
                let step = Contraction::new(finer, Partition::from_small_labels(labels), weights)?;
                steps.push(step);
            }
        }
        Ok(steps)
    }

    fn find(&self, graph: &Hypergraph) -> Result<Found> {
        let count = graph.vertex_count();
        let weights =
            self.vertex_weights.map_or_else(|| Cow::Owned(vec![1.0; count]), Cow::Borrowed);
        check_vertex_weights(&weights, count)?;
        let limit = u32::MAX as usize / 2;
        Error::check_limit("the number of edges", graph.edge_count(), limit, "split the input")?;
        let goal = Goal::new(self.vertices, self.max_weight, &weights)?;
        self.observer.report("merging twins", 0, 0)?;
        let twins = twins(graph, &weights, goal);
        if self.vertices.is_some() && twins.count() > goal.vertices {
            return find_clusters(graph, (&weights, twins), goal, self.seed, self.observer);
        }
        let clusters = Partition::from_small_labels(twins.labels().to_vec());
        Ok(Found { clusters, merges: vec![twins] })
    }
}
