//! Improves a partition of one level: first by parallel rounds, and then by local searches.

use hypergraph_core::{Result, Seed, Vertex};
use laplacian::internal::Tally;

use crate::Part;
use crate::eviction::Evictions;
use crate::fm::local_searches;
use crate::run::Run;
use crate::state::State;

/// Fills the empty parts and mends the balance, and after that never makes the quality worse. It may
/// take about as long as the refinement of a level whose size is the `allowance`.
pub fn refine(state: &mut State<'_>, allowance: f64, run: Run<'_>, seed: Seed) -> Result<()> {
    let parameters = run.parameters;
    fill_empty_parts(state);
    mend(state, seed);
    let has_settled =
        |before: f64, state: &State<'_>| state.gains.cost() >= (1.0 - parameters.settled) * before;
    for index in 0..parameters.rounds {
        run.check()?;
        let before = state.gains.cost();
        round(state, parameters.batches, seed.derive(0).derive(index as u64));
        // The first round may have had no prices yet.
        if index > 0 && has_settled(before, state) {
            break;
        }
    }
    for index in 0..parameters.passes {
        let before = state.gains.cost();
        local_searches(state, allowance, run, seed.derive(1).derive(index as u64))?;
        if has_settled(before, state) {
            break;
        }
    }
    Ok(())
}

/// Rebalances, first into the parts with room and then at their prices. What overload is left stays, as
/// the search would pay any cost for a lucky sum of weights. A finer level or a swap removes it cheaply.
fn mend(state: &mut State<'_>, seed: Seed) {
    for _ in 0..2 {
        if state.quality().overload > 0.0 {
            let moves = state.best_moves();
            let mut evictions = Evictions::new(state, &moves, seed);
            rebalance(state, &mut evictions, f64::INFINITY, &mut Vec::new());
        }
    }
    state.excuse_overload();
}

/// All nodes choose their moves side by side. Those that still pay are made, best first and even into
/// full parts. The parts are rebalanced after each of the `batches`, or else a part that grows draws ever
/// more nodes after it. A batch that does harm is taken back, and ends the round.
fn round(state: &mut State<'_>, batches: usize, seed: Seed) {
    let moves = state.best_moves();
    let mut evictions = Evictions::new(state, &moves, seed);
    let mut movers = Vec::from_iter((0..).zip(&moves).filter_map(|(node, best): (Vertex, _)| {
        best.filter(|best| best.value > 0.0).map(|best| (best.value / state.weight(node), node))
    }));
    movers.sort_unstable_by(|a, b| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1)));
    let mut tally = Tally::new(state.part_count());
    for batch in movers.chunks(movers.len().div_ceil(batches).max(1)) {
        let (before, mut made) = (state.quality(), Vec::new());
        for &(_, node) in batch {
            if let Some(best) = state.best_move(node, &mut tally).filter(|best| best.value > 0.0) {
                let cost = state.gains.cost();
                made.push((node, state.gains.part_of(node)));
                state.shift(node, best.to);
                evictions.offer(state, node, state.gains.cost() - cost);
            }
        }
        rebalance(state, &mut evictions, before.cost, &mut made);
        if state.quality() > before {
            made.into_iter().rev().for_each(|(node, from)| state.shift(node, from));
            return;
        }
    }
}

/// Evicts nodes, each at most once, until no part is overfull, none can go, or the cost is above
/// `most_cost`. It notes each move in `made`, with the part that the node left.
fn rebalance(
    state: &mut State<'_>,
    evictions: &mut Evictions,
    most_cost: f64,
    made: &mut Vec<(Vertex, Part)>,
) {
    let mut tally = Tally::new(state.part_count());
    let mut has_moved = vec![false; state.node_count()];
    while state.gains.cost() <= most_cost
        && let Some(part) = state.overfull_part()
    {
        // A chain that starts from less than a node's weight is likely to go on through every node.
        state.may_overfill = -state.room(part) >= state.mean_weight;
        match evictions.take(state, part, |node| !has_moved[node as usize], &mut tally) {
            Some((node, best)) => {
                has_moved[node as usize] = true;
                made.push((node, part));
                state.shift(node, best.to);
            }
            None => state.tolerate_overfull_part(),
        }
    }
    state.may_overfill = true;
    state.stop_tolerating();
}

/// Gives each empty part a node that its own part holds least, as far as there are nodes.
fn fill_empty_parts(state: &mut State<'_>) {
    let parts = 0..state.part_count() as Part;
    let mut empty = Vec::from_iter(parts.filter(|&part| state.nodes_in(part) == 0));
    if empty.is_empty() {
        return;
    }
    let mut tally = Tally::new(state.part_count());
    let hold = |node: Vertex| (state.gains.affinities(node, 0, &mut tally, |_, _| {}) as u64, node);
    let mut nodes = Vec::from_iter((0..state.node_count() as Vertex).map(hold));
    nodes.sort_unstable();
    for (_, node) in nodes {
        if state.nodes_in(state.gains.part_of(node)) > 1 {
            let Some(part) = empty.pop() else { return };
            state.shift(node, part);
        }
    }
}
