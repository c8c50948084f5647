//! Iterative proportional fitting of a sample's weights to the cuts of vertices and clusters.

use hypergraph_core::{Hypergraph, Result, Selection};
use laplacian::clusters::{ClusterTree, Crossing};

const SWEEPS: usize = 15;
/// Where the cuts cannot all be met, fitting would drive some weights to zero. None falls below
/// this part of the edge's original weight.
const LEAST_PART: f64 = 0.05;

pub fn match_cuts(graph: &Hypergraph, tree: &ClusterTree, sample: &Selection) -> Result<Selection> {
    let sparse = graph.select(sample)?;
    let mut members: Vec<[Vec<u32>; 2]> = vec![Default::default(); tree.node_count()];
    tree.crossings(&sparse, |edge, node, way| members[node][way as usize].push(edge as u32))?;
    let floors: Vec<f64> =
        sample.indices().iter().map(|&e| LEAST_PART * graph.weights()[e]).collect();
    let mut weights = sample.weights().to_vec();
    for _ in 0..SWEEPS {
        // Vertices come last, so that their degrees end closest.
        for (members, cut) in members.iter().zip(tree.own_cuts()).rev() {
            for way in [Crossing::Leaves, Crossing::Enters] {
                let edges = || members[way as usize].iter().map(|&edge| edge as usize);
                let current: f64 = edges().map(|edge| weights[edge]).sum();
                let factor = (cut.of(way) / current).min(1e100);
                edges().for_each(|edge| weights[edge] = (weights[edge] * factor).max(floors[edge]));
            }
        }
    }
    Selection::new(sample.indices().iter().copied().zip(weights))
}
