//! Clusters without eigenvectors: vertices are merged until each cluster is one node, and nodes move
//! between the clusters on each level of the way back.

use hypergraph_coarsening::Coarsener;
use hypergraph_core::{Observer, Result, Seed, Vertex};

use super::refine::{Nodes, refine};
use super::{Goal, volumes};
use crate::support::Support;

/// The cluster of each vertex. None is empty, but some may be too small.
pub(super) fn split(
    support: &Support,
    goal: Goal,
    seed: Seed,
    observer: &dyn Observer,
) -> Result<Vec<Vertex>> {
    let steps =
        Coarsener::new(goal.count).seed(seed).observer(observer).hierarchy(&support.graph)?;
    let mut degrees = vec![support.degrees.clone()];
    for (finer, step) in steps.iter().enumerate() {
        degrees.push(volumes(&degrees[finer], step.map(), step.graph().vertex_count()));
    }
    // Moves of whole pieces would drain most clusters into a few, down to the least size.
    let half = support.vertices.len() / (2 * goal.count);
    let goal = Goal { min_size: goal.min_size.max(half), ..goal };
    let mut labels = Vec::from_iter(0..goal.count as Vertex);
    for (step, degrees) in steps.iter().zip(&degrees[1..]).rev() {
        let nodes = Nodes { graph: step.graph(), degrees, sizes: step.vertex_weights() };
        refine(nodes, &mut labels, goal, observer)?;
        labels = step.lift(&labels)?;
    }
    Ok(labels)
}
