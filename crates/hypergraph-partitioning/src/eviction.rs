//! Rebalancing: which node an overfull part gives up, and what that is thought to cost.
//!
//! Each part has a queue of its nodes, by the value of their best move for their weight. The first of
//! them sets the part's price. An eviction may itself overfill a part, at that part's price, so chains
//! and swaps come about where no part nearby has room.

use hypergraph_core::{Seed, Vertex};
use laplacian::internal::Tally;

use crate::Part;
use crate::queue::{Entry, Queue};
use crate::state::{CLOSED, Move, State};

pub struct Evictions {
    queues: Vec<Queue>,
    seed: Seed,
}

impl Evictions {
    /// From the best move of each node. It sets the prices.
    pub fn new(state: &mut State<'_>, moves: &[Option<Move>], seed: Seed) -> Self {
        let mut lists = Vec::from_iter(
            (0..state.part_count() as Part)
                .map(|part| Vec::with_capacity(state.nodes_in(part) as usize)),
        );
        for (node, best) in (0..).zip(moves) {
            let entry = best.and_then(|best| entry(state, node, best.value, seed));
            lists[state.gains.part_of(node) as usize].extend(entry);
        }
        let evictions = Self { queues: lists.into_iter().map(Queue::from_iter).collect(), seed };
        (0..state.part_count() as Part).for_each(|part| evictions.set_price(state, part));
        evictions
    }

    /// Lets `node` be evicted from the part where it now is, by a move of about this `value`.
    pub fn offer(&mut self, state: &mut State<'_>, node: Vertex, value: f64) {
        if let Some(entry) = entry(state, node, value, self.seed) {
            let part = state.gains.part_of(node);
            self.queues[part as usize].push(entry);
            self.set_price(state, part);
        }
    }

    /// Takes the best move out of `part` by a node that `may_move`.
    pub fn take(
        &mut self,
        state: &mut State<'_>,
        part: Part,
        may_move: impl Fn(Vertex) -> bool,
        tally: &mut Tally,
    ) -> Option<(Vertex, Move)> {
        let queue = &mut self.queues[part as usize];
        let found = loop {
            let Some(Entry { node, .. }) = queue.pop() else { break None };
            if state.gains.part_of(node) != part || !may_move(node) {
                continue;
            }
            let Some(best) = state.best_move(node, tally) else { continue };
            match entry(state, node, best.value, self.seed) {
                Some(fresh) if queue.beats(fresh.key) => queue.push(fresh),
                _ => break Some((node, best)),
            }
        };
        self.set_price(state, part);
        found
    }

    fn set_price(&self, state: &mut State<'_>, part: Part) {
        let first = self.queues[part as usize].peek();
        state.prices[part as usize] = first.map_or(CLOSED, |first| (-first.key).max(0.0));
    }
}

/// A node without weight has none, as its leaving makes no room.
fn entry(state: &State<'_>, node: Vertex, value: f64, seed: Seed) -> Option<Entry> {
    let (weight, rank) = (state.weight(node), seed.derive(node.into()).get() as u32);
    (weight > 0.0).then_some(Entry { key: value / weight, rank, node })
}
