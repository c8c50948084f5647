//! Local maxima that an adversary has found, and that it climbs from again in turn.
//!
//! A climb from a random start takes dozens of steps, and one from a known maximum a few. Without
//! such visits, a long run lets errors grow back that it seldom finds. This is experience replay
//! (Lin, "Self-Improving Reactive Agents Based on Reinforcement Learning, Planning and Teaching").

use std::collections::VecDeque;

use hypergraph_core::parameters;

parameters!(pub const REPLAY: Replay {
    /// Of the eight lanes of a direction, those that take archived vectors. Fitted on the real sets.
    lanes: usize = 3,
    /// The steps of a visit. Fitted on the real sets.
    steps: usize = 9,
    /// No vector is taken until this many wait, so that short runs spend their steps on new ones.
    /// Fitted on the real sets.
    least_vectors: usize = 8,
    /// The most vectors that wait, and the most values in them all. Derived: 2 MiB.
    most: (usize, usize) = (128, 1 << 19),
});

/// The vectors of one direction, oldest first.
#[derive(Default)]
pub struct Archive(VecDeque<Vec<f32>>);

impl Archive {
    pub fn add(&mut self, vector: impl ExactSizeIterator<Item = f32>) {
        let capacity = REPLAY.most.0.min(REPLAY.most.1 / vector.len().max(1));
        if capacity >= REPLAY.least_vectors {
            self.0.drain(..(self.0.len() + 1).saturating_sub(capacity));
            self.0.push_back(vector.collect());
        }
    }

    pub fn take(&mut self) -> Option<Vec<f32>> {
        if self.0.len() < REPLAY.least_vectors { None } else { self.0.pop_front() }
    }
}
