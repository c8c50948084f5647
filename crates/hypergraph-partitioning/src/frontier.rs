//! The nodes that a search may move next, best first.
//!
//! Each node has an estimate of the value of its best move. A move raises the estimates that it may
//! have raised, and an estimate that is too high is corrected when its node comes first.

use hypergraph_core::Vertex;
use laplacian::internal::Tally;

use crate::Part;
use crate::queue::{Entry, Queue};
use crate::state::{Move, State};

/// The rank of a node that has moved.
const LOCKED: u32 = u32::MAX;

pub struct Frontier {
    queue: Queue,
    estimates: Vec<f64>,
    /// The rank of each node's last entry. Ranks rise, so among equals the latest comes first.
    ranks: Vec<u32>,
    last_rank: u32,
    /// Entries of at most this rank are no longer in the queue.
    cleared: u32,
}

impl Frontier {
    /// An empty one, for nodes that have these best `moves`.
    pub fn new(moves: &[Option<Move>]) -> Self {
        Self {
            queue: Queue::default(),
            estimates: moves.iter().map(|best| best.map_or(0.0, |best| best.value)).collect(),
            ranks: vec![0; moves.len()],
            last_rank: 0,
            cleared: 0,
        }
    }

    pub fn len(&self) -> usize {
        self.queue.len()
    }

    pub fn clear(&mut self) {
        self.queue.clear();
        self.cleared = self.last_rank;
    }

    pub fn is_locked(&self, node: Vertex) -> bool {
        self.ranks[node as usize] == LOCKED
    }

    pub fn unlock(&mut self, node: Vertex) {
        self.ranks[node as usize] = 0;
    }

    /// Adds `node`, unless it has moved.
    #[inline]
    pub fn add(&mut self, node: Vertex) {
        if !self.is_locked(node) && self.last_rank + 1 < LOCKED {
            self.last_rank += 1;
            self.ranks[node as usize] = self.last_rank;
            self.queue.push(Entry {
                key: self.estimates[node as usize],
                rank: self.last_rank,
                node,
            });
        }
    }

    /// Takes the best move.
    pub fn take(&mut self, state: &State<'_>, tally: &mut Tally) -> Option<(Vertex, Move)> {
        while let Some(Entry { node, rank, .. }) = self.queue.pop() {
            if rank != self.ranks[node as usize] {
                continue;
            }
            self.ranks[node as usize] = 0;
            let Some(best) = state.best_move(node, tally) else { continue };
            self.estimates[node as usize] = best.value;
            if !self.queue.beats(best.value) {
                return Some((node, best));
            }
            self.add(node);
        }
        None
    }

    /// Moves `node` and locks it, and adds the nodes whose gains rise. It sums those rises in `risen`.
    pub fn shift(&mut self, state: &mut State<'_>, node: Vertex, to: Part, risen: &mut Tally) {
        let from = state.gains.part_of(node);
        self.ranks[node as usize] = LOCKED;
        risen.clear();
        state.shift_and(node, to, |other, rise| risen.add(other, rise));
        for (other, rise) in risen.iter() {
            let (own, old) = (state.gains.part_of(other), self.estimates[other as usize]);
            // Outside the part that was left, only the move after `node` has gained.
            let estimate = match state.gains.row(other).filter(|_| own != from) {
                Some(row) => {
                    let toll = state.toll(to, state.weight(other));
                    old.max(row[to as usize] - row[own as usize] - toll)
                }
                None => old + rise,
            };
            if estimate > old || self.ranks[other as usize] <= self.cleared {
                self.estimates[other as usize] = estimate;
                self.add(other);
            }
        }
        if self.queue.len() > 4 * self.ranks.len() {
            self.queue.retain(|entry| entry.rank == self.ranks[entry.node as usize]);
        }
    }
}
