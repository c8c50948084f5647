//! The linear form of each edge on the nodes of a tree.

use hypergraph_core::Edge;

use super::ClusterTree;

/// Scratch space for [`ClusterTree::overlaps`].
#[derive(Clone, Debug, Default)]
pub struct Counts {
    /// How many pins of the edge lie in each node.
    inside: Vec<u32>,
    /// The nodes of one level that hold a pin.
    nodes: Vec<u32>,
}

#[doc(hidden)]
impl ClusterTree {
    /// Calls `visit(node, k (r - k) / r)` for each cluster that holds `k` of the `r` pins of `edge`, but
    /// not all. That is the linear form of the cluster's 0/1 vector, for the edge at weight 1. Single
    /// vertices are left out.
    #[inline]
    pub fn overlaps(&self, edge: Edge<'_>, counts: &mut Counts, mut visit: impl FnMut(usize, f64)) {
        let (pins, Counts { inside, nodes }) = (edge.pins(), counts);
        let (size, inverse) = (pins.len() as u32, (pins.len() as f64).recip());
        inside.resize(self.node_count(), 0);
        nodes.resize(nodes.len().max(pins.len()), 0);
        for level in 0..self.depth {
            let mut used = 0;
            for &v in pins {
                let node = self.holders[v as usize * self.depth + level];
                nodes[used] = node;
                used += usize::from(inside[node as usize] == 0);
                inside[node as usize] += 1;
            }
            for node in nodes[..used].iter().map(|&node| node as usize) {
                let count = std::mem::take(&mut inside[node]);
                // A node that no level has joined to another is met again on the next.
                if node >= self.firsts[level] && count < size {
                    visit(node, f64::from(count) * f64::from(size - count) * inverse);
                }
            }
            if used < 2 {
                return;
            }
        }
    }
}
