//! Sweeps of local moves that run in parallel, and give the same result on any number of threads.
//!
//! The nodes are dealt into batches. Those of one batch choose their moves side by side, all from
//! the same state, and the moves are then made in order (Gottesbüren and Hamann, "Deterministic
//! Parallel Hypergraph Partitioning").

use hypergraph_core::{Seed, Vertex};
use rayon::prelude::*;

use super::{Lists, Pool};

/// The nodes of one task. They take long beside the lending of scratch space.
const TASK: usize = 32;

/// A search that moves one node at a time.
pub trait LocalMoves: Sync {
    /// What one thread works in.
    type Scratch: Send;
    /// What is known of a node's best move.
    type Move: Copy + Default + Send;

    /// New scratch space.
    fn scratch(&self) -> Self::Scratch;

    /// Reads what these `nodes` will need into the cache. In one plain loop the misses overlap, where
    /// `choose` would wait for each.
    fn fetch(&self, nodes: &[Vertex]);

    /// The best move of `node`.
    fn choose(&self, node: Vertex, scratch: &mut Self::Scratch) -> Self::Move;

    /// Makes the `moves` that these `nodes` chose, and counts those that changed something.
    fn make(
        &mut self,
        nodes: &[Vertex],
        moves: &[Self::Move],
        scratch: &mut Self::Scratch,
    ) -> usize;

    /// The best move of each of the `nodes`.
    fn choose_all(&self, nodes: &[Vertex], pool: &Pool<Self::Scratch>) -> Vec<Self::Move> {
        let mut moves = vec![Self::Move::default(); nodes.len()];
        // Short tasks, as one hub can take as long as thousands of leaves.
        let tasks = moves.par_chunks_mut(TASK).zip(nodes.par_chunks(TASK)).with_max_len(1);
        tasks.for_each(|(moves, nodes)| {
            self.fetch(nodes);
            pool.lend(
                || self.scratch(),
                |scratch| {
                    moves
                        .iter_mut()
                        .zip(nodes)
                        .for_each(|(one, &node)| *one = self.choose(node, scratch));
                },
            );
        });
        moves
    }

    /// Gives each node of the `batches` one turn, and counts the moves.
    fn sweep<'a>(&mut self, batches: impl Iterator<Item = &'a [Vertex]>) -> usize {
        let (pool, mut scratch) = (Pool::default(), self.scratch());
        let turn = |nodes: &[Vertex]| match nodes {
            &[node] => self.make(nodes, &[self.choose(node, &mut scratch)], &mut scratch),
            _ => self.make(nodes, &self.choose_all(nodes, &pool), &mut scratch),
        };
        batches.map(turn).sum()
    }
}

/// Nodes that are dealt at random into batches, within which they rise.
#[derive(Clone, Debug)]
pub struct Batches(Lists<Vertex>);

impl Batches {
    /// So many nodes with near numbers have their turns together, while their data is in the cache.
    const BLOCK: usize = 1 << 14;

    /// Deals each block of the nodes below `count` into `ways` batches, and leaves out the idle ones.
    pub fn new(count: usize, is_idle: impl Fn(Vertex) -> bool, ways: usize, seed: Seed) -> Self {
        let batch = |node: Vertex| {
            let way = ((seed.derive(node.into()).get() >> 32) * ways as u64) >> 32;
            (node as usize / Self::BLOCK * ways + way as usize, node)
        };
        let nodes = (0..count as Vertex).filter(|&node| !is_idle(node));
        Self(Lists::from_pairs(count.div_ceil(Self::BLOCK) * ways, nodes.map(batch)))
    }

    /// Each batch.
    pub fn iter(&self) -> impl Iterator<Item = &[Vertex]> {
        (0..self.0.count()).map(|batch| self.0.of(batch))
    }
}
