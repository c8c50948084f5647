//! The cuts around single vertices and clusters, which steer both sampling and the error search.

use hypergraph_core::{Hypergraph, Result, Seed, Vertex};
use laplacian::clusters::ClusterTree;

use crate::SubmodularHypergraph;

/// An all-or-nothing hypergraph with the same edges, index for index, each weighted by its
/// largest value on one vertex. An edge that has a value on all of its vertices also holds one
/// more vertex, the last, which is outside every set.
pub fn shadow(graph: &SubmodularHypergraph) -> Result<Hypergraph> {
    let ground = graph.vertex_count() as Vertex;
    let mut shadow = Hypergraph::undirected(graph.vertex_count() + 1);
    let mut pins = Vec::new();
    for edge in graph.edges() {
        let single = match edge.by_count() {
            Some(values) => values[edge.pins().len().min(1)],
            None => edge.pins().iter().map(|&v| edge.singleton_value(v)).fold(0.0, f64::max),
        };
        pins.clear();
        pins.extend(edge.pins().iter().chain((edge.full_value() > 0.0).then_some(&ground)));
        shadow.add_edge(&pins, edge.weight() * single)?;
    }
    Ok(shadow)
}

/// Border `2 * node` is the set of a tree node's vertices, and the next one is its complement.
#[derive(Clone, Debug)]
pub struct Borders {
    pub tree: ClusterTree,
    /// Complements are left out where they repeat the sets, or would involve every edge.
    has_complements: bool,
}

impl Borders {
    pub fn new(graph: &SubmodularHypergraph, shadow: &Hypergraph, seed: Seed) -> Self {
        let ground = graph.vertex_count() as Vertex;
        let is_grounded = shadow.edges().any(|edge| edge.pins().last() == Some(&ground));
        let has_complements = !is_grounded && !graph.edges().all(|edge| edge.is_symmetric());
        Self { tree: ClusterTree::new(shadow, seed), has_complements }
    }

    pub fn set(&self, border: usize) -> Vec<bool> {
        let mut inside = self.tree.members(border / 2);
        inside.pop();
        inside.iter().map(|&inside| inside ^ (border % 2 == 1)).collect()
    }

    pub fn cuts(&self, graph: &SubmodularHypergraph) -> Vec<f64> {
        let mut cuts = vec![0.0; 2 * self.tree.node_count()];
        let weights = graph.support().weights();
        self.values(graph, |edge, border, value| cuts[border] += weights[edge] * value);
        cuts
    }

    /// Calls `visit(edge, border, value)` for every positive value, at weight 1.
    pub fn values(&self, graph: &SubmodularHypergraph, mut visit: impl FnMut(usize, usize, f64)) {
        let holders = |v: Vertex| std::iter::successors(Some(v as usize), |&n| self.tree.parent(n));
        let mut counts = vec![0; self.tree.node_count()];
        let (mut touched, mut inside) = (Vec::new(), Vec::new());
        for (index, edge) in graph.edges().enumerate() {
            for node in edge.pins().iter().flat_map(|&v| holders(v)) {
                touched.extend((counts[node] == 0).then_some(node));
                counts[node] += 1;
            }
            for node in touched.drain(..) {
                let count = std::mem::take(&mut counts[node]);
                for side in 0..=usize::from(self.has_complements) {
                    let value = match edge.by_count() {
                        Some(values) => values[[count, edge.pins().len() - count][side]],
                        None => {
                            let is_inside = |&v| holders(v).any(|n| n == node) == (side == 0);
                            inside.clear();
                            inside.extend(edge.pins().iter().map(is_inside));
                            edge.value(&inside)
                        }
                    };
                    if value > 0.0 {
                        visit(index, 2 * node + side, value);
                    }
                }
            }
        }
    }
}
