//! Local searches by Fiduccia-Mattheyses moves, which may lose for a while and may overfill a part.
//!
//! A search starts from a few nodes on the border, and spreads to those whose gains its moves raise
//! (Sanders and Schulz, "Engineering Multilevel Graph Partitioning Algorithms"). A move into a full
//! part pays that part's price (after Maas, Gottesbüren and Seemaier, "Parallel Unconstrained Local
//! Search for Partitioning Irregular Graphs"), and evictions follow at once. So the search knows the
//! true cost of each balanced partition on its way, and goes back to the best of them.
//!
//! Where the border is thin, as in a circuit, a pass can afford to be *thorough*: every node on the
//! border starts a search, searches wait longer for a gain, and a node whose move was taken back may
//! move again.

use hypergraph_core::{Result, Seed, Vertex};
use laplacian::internal::Tally;
use rand::seq::SliceRandom;
use rayon::prelude::*;

use crate::Part;
use crate::eviction::Evictions;
use crate::frontier::Frontier;
use crate::parameters::Parameters;
use crate::run::Run;
use crate::state::{Move, State};

struct Pass<'a, 'b> {
    state: &'a mut State<'b>,
    parameters: &'a Parameters,
    is_thorough: bool,
    frontier: Frontier,
    evictions: Evictions,
    by_part: Tally,
    by_node: Tally,
    /// The moves since the best partition: the node, the part that it left, and the move's value.
    made: Vec<(Vertex, Part, f64)>,
}

/// One pass over the border, which may take about as long as the refinement of a level whose size is
/// the `allowance`. It never makes the quality worse.
pub fn local_searches(
    state: &mut State<'_>,
    allowance: f64,
    run: Run<'_>,
    seed: Seed,
) -> Result<()> {
    let (parameters, moves) = (run.parameters, state.best_moves());
    let mut starts: Vec<_> = state.nodes().filter(|&node| state.gains.is_on_border(node)).collect();
    let pins: usize = starts.iter().map(|&node| state.gains.level.edge_indices(node).len()).sum();
    let is_thorough = pins as f64 <= parameters.thin_border * allowance;
    if !is_thorough {
        starts.retain(|&node| {
            // An affinity is a sum over the node's edges, so chance moves it by about this share.
            let noise = (state.gains.level.edge_indices(node).len() as f64).sqrt().recip();
            let is_promising = |best: Move| best.value >= -parameters.promise * noise * best.hold;
            moves[node as usize].is_some_and(is_promising)
        });
    }
    starts.shuffle(&mut seed.rng());
    let most_work = state.gains.work() as f64 + parameters.most_work * allowance;
    let mut pass = Pass {
        evictions: Evictions::new(state, &moves, seed),
        frontier: Frontier::new(&moves),
        by_part: Tally::new(state.part_count()),
        by_node: Tally::new(state.node_count()),
        made: Vec::new(),
        state,
        parameters,
        is_thorough,
    };
    drop(moves);
    while !starts.is_empty() && pass.state.gains.work() as f64 <= most_work {
        run.check()?;
        pass.frontier.clear();
        while pass.frontier.len() < parameters.starts
            && let Some(node) = starts.pop()
        {
            pass.frontier.add(node);
        }
        pass.search();
        pass.go_back();
    }
    Ok(())
}

impl Pass<'_, '_> {
    fn search(&mut self) {
        let factor = if self.is_thorough { self.parameters.thorough_patience } else { 1.0 };
        let patience = factor * f64::from(self.state.node_count().ilog2()) * std::f64::consts::LN_2;
        let mut best = self.state.quality();
        let mut walk = Walk::from(best.cost);
        while self.made.len() <= self.parameters.most_fruitless
            && let Some((node, chosen)) = self.next_move()
        {
            self.made.push((node, self.state.gains.part_of(node), chosen.value));
            self.frontier.shift(self.state, node, chosen.to, &mut self.by_node);
            let quality = self.state.quality();
            if quality < best {
                (best, walk) = (quality, Walk::from(quality.cost));
                self.made.clear();
            } else if quality.overload <= best.overload {
                walk.step_to(quality.cost);
                if self.made.len() as f64 > patience && walk.is_lost(self.parameters.spread) {
                    return;
                }
            }
        }
    }

    fn next_move(&mut self) -> Option<(Vertex, Move)> {
        let Some(part) = self.state.overfull_part() else {
            return self.frontier.take(self.state, &mut self.by_part);
        };
        let may_move = |node| !self.frontier.is_locked(node);
        self.evictions.take(self.state, part, may_move, &mut self.by_part)
    }

    /// Takes back the moves since the best partition.
    fn go_back(&mut self) {
        while let Some((node, from, value)) = self.made.pop() {
            self.state.shift(node, from);
            if self.is_thorough {
                self.frontier.unlock(node);
                self.evictions.offer(self.state, node, value);
            }
        }
    }
}

/// The costs since the best partition, as a random walk (Osipov and Sanders, "n-Level Graph
/// Partitioning").
struct Walk {
    start: f64,
    cost: f64,
    steps: f64,
    squares: f64,
}

impl Walk {
    fn from(cost: f64) -> Self {
        Self { start: cost, cost, steps: 0.0, squares: 0.0 }
    }

    fn step_to(&mut self, cost: f64) {
        self.steps += 1.0;
        self.squares += (cost - self.cost) * (cost - self.cost);
        self.cost = cost;
    }

    /// Whether the drift is too strong for the walk to be likely to come back.
    fn is_lost(&self, spread: f64) -> bool {
        let drift = (self.cost - self.start) * (self.cost - self.start);
        drift >= spread * (self.squares - drift / self.steps)
    }
}
