use std::hash::BuildHasher;

use hashbrown::hash_table::{Entry, HashTable};

use crate::{Hypergraph, Result, Selection};

impl Hypergraph {
    /// The smallest selection that needs no sampling: equal edges become their first copy with
    /// the sum of their weights, and edges that can have no energy go. No energy changes.
    ///
    /// Takes expected time linear in the pins.
    ///
    /// # Errors
    /// If a sum is above [`MAX_WEIGHT`](crate::MAX_WEIGHT).
    pub fn merge_equal_edges(&self) -> Result<Selection> {
        // Only lookups depend on the hash, so its random seed does not reach the result.
        let hasher = foldhash::fast::RandomState::default();
        let key = |index: u32| {
            let edge = self.edge(index as usize);
            (edge.tail().len(), edge.pins())
        };
        let mut firsts = HashTable::<u32>::with_capacity(self.edge_count());
        let mut weights = vec![0.0; self.edge_count()];
        for (index, edge) in (0u32..).zip(self.edges()).filter(|(_, e)| e.can_have_energy()) {
            let own = key(index);
            let same = |&other: &u32| key(other) == own;
            let first = match firsts.entry(hasher.hash_one(own), same, |&i| hasher.hash_one(key(i)))
            {
                Entry::Occupied(first) => *first.get(),
                Entry::Vacant(slot) => *slot.insert(index).get(),
            };
            weights[first as usize] += edge.weight();
        }
        drop(firsts);
        Selection::new(weights.into_iter().enumerate())
    }
}
