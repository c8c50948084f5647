use std::hash::BuildHasher;

use crate::{Edge, Hypergraph, Result, Selection};

impl Hypergraph {
    /// The smallest selection that needs no sampling: equal edges become their first copy with
    /// the sum of their weights, and edges that can have no energy go. No energy changes.
    ///
    /// Takes a pass over the pins and a sort of the edges.
    ///
    /// # Errors
    /// If a sum is above [`MAX_WEIGHT`](crate::MAX_WEIGHT).
    pub fn merge_equal_edges(&self) -> Result<Selection> {
        // Only the order of the groups depends on the hash, so its random seed does not reach the result.
        let hasher = foldhash::fast::RandomState::default();
        let key = |index: u32| {
            let edge = self.edge(index as usize);
            (edge.tail().len(), edge.pins())
        };
        // Sorting by hash keeps to the cache, where a table of all edges would not.
        let edges = (0u32..).zip(self.edges()).filter(|(_, edge)| edge.can_have_energy());
        let mut entries = Vec::with_capacity(self.edge_count());
        entries
            .extend(edges.map(|(index, _)| hasher.hash_one(key(index)) << 32 | u64::from(index)));
        let own = |edge: Edge<'_>| if edge.can_have_energy() { edge.weight() } else { 0.0 };
        let mut weights: Vec<f64> = self.edges().map(own).collect();
        entries.sort_unstable();
        let mut firsts = Vec::new();
        for alike in entries.chunk_by(|a, b| a >> 32 == b >> 32).filter(|alike| alike.len() > 1) {
            firsts.clear();
            for index in alike.iter().map(|&entry| entry as u32) {
                match firsts.iter().find(|&&first| key(first) == key(index)) {
                    Some(&first) => {
                        weights[first as usize] += std::mem::take(&mut weights[index as usize])
                    }
                    None => firsts.push(index),
                }
            }
        }
        drop(entries);
        Selection::of_sums(weights)
    }
}
