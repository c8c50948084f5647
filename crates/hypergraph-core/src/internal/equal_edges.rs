//! Finds equal edges by sorting hashes, which keeps to the cache where a table of all edges would not.

use std::hash::BuildHasher;

use foldhash::fast::RandomState;

use crate::{Hypergraph, Vertex};

/// The steps of the search. The caller sorts the entries between them, on as many threads as it has.
#[derive(Debug)]
pub struct EqualEdges<'a> {
    graph: &'a Hypergraph,
    /// Only the order of the groups depends on the hash, so its random seed does not reach the result.
    hasher: RandomState,
}

impl<'a> EqualEdges<'a> {
    /// For the edges of `graph`.
    pub fn new(graph: &'a Hypergraph) -> Self {
        Self { graph, hasher: RandomState::default() }
    }

    /// The hash of an edge above its `index`.
    #[inline]
    pub fn entry(&self, index: u32) -> u64 {
        self.hasher.hash_one(self.key(index)) << 32 | u64::from(index)
    }

    /// Whether two entries have the same hash.
    #[inline]
    pub fn are_alike(first: &u64, second: &u64) -> bool {
        first >> 32 == second >> 32
    }

    /// The index of the first copy and of the repeat, for each repeat among rising entries that are `alike`.
    #[inline]
    pub fn repeats(&self, alike: &[u64]) -> impl Iterator<Item = [u32; 2]> {
        let indices = || alike.iter().map(|&entry| entry as u32);
        indices().enumerate().skip(1).filter_map(move |(place, index)| {
            let first = indices().take(place).find(|&first| self.key(first) == self.key(index))?;
            Some([first, index])
        })
    }

    #[inline]
    fn key(&self, index: u32) -> (usize, &[Vertex]) {
        let edge = self.graph.edge(index as usize);
        (edge.tail().len(), edge.pins())
    }
}
