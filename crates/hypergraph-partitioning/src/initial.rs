//! First partitions of a smallest level. They differ in kind, as no one kind suits every input.

use hypergraph_coarsening::internal::Level;
use hypergraph_core::connectivity::Partition;
use hypergraph_core::{Seed, Vertex};
use laplacian::internal::Tally;
use rand::seq::SliceRandom;

use crate::Part;
use crate::objective::Terms;
use crate::packing::Packing;
use crate::queue::{Entry, Queue};
use crate::state::State;

/// One side grows, and takes its nodes from the other.
struct Growth<'a> {
    level: &'a Level,
    limits: &'a [f64],
    terms: Terms,
    side: Part,
    /// What is left of the side's limit once it has its share.
    slack: f64,
}

fn shuffled(level: &Level, seed: Seed) -> Vec<Vertex> {
    let mut order = Vec::from_iter(0..level.node_count() as Vertex);
    order.shuffle(&mut seed.rng());
    order
}

/// Labels that deal the nodes at random to so many `parts`, whatever they weigh.
pub fn dealt(level: &Level, parts: usize, seed: Seed) -> Vec<Part> {
    shuffled(level, seed).into_iter().map(|place| place % parts as Part).collect()
}

/// Labels that keep each of the `groups` whole, unless one is above the `limit` of a part. Such a group
/// may be too heavy to become one node, and then no search would move it.
pub fn packed(level: &Level, groups: &Partition, parts: usize, limit: f64) -> Option<Vec<Part>> {
    let weights = groups.sums(level.masses.iter().map(|mass| mass.weight));
    if weights.len() < parts || weights.iter().any(|&weight| weight > limit) {
        return None;
    }
    let labels = Packing::even(&weights, parts, limit).labels;
    Some(groups.labels().iter().map(|&group| labels[group as usize]).collect())
}

/// Bisection number `index`, whose sides have about the ratio of their `limits`.
pub fn bisection<'a>(
    level: &'a Level,
    limits: &'a [f64],
    terms: Terms,
    index: usize,
    seed: Seed,
) -> State<'a> {
    let order = shuffled(level, seed);
    let fullness = level.weight() / (limits[0] + limits[1]).max(1.0);
    let side = (seed.get() % 2) as Part;
    let growth =
        Growth { level, limits, terms, side, slack: limits[side as usize] * (1.0 - fullness) };
    match index % 4 {
        // The gain for the weight peels the leaves off a dense core.
        0 => growth.greedily(&order, |pull, hold, weight| (pull - hold) / weight.max(1.0)),
        // The share of a node's affinity grows one compact region.
        1 => growth.greedily(&order, |pull, hold, _| pull / (pull + hold).max(1.0)),
        2 => growth.in_order(&breadth_first(level, &order)),
        _ => growth.in_order(&order),
    }
}

impl<'a> Growth<'a> {
    fn in_order(&self, order: &[Vertex]) -> State<'a> {
        let mut labels = vec![1 - self.side; order.len()];
        let mut room = self.limits[self.side as usize];
        for &node in order {
            let weight = self.level.masses[node as usize].weight;
            if room > self.slack && weight <= room {
                (labels[node as usize], room) = (self.side, room - weight);
            }
        }
        State::new(self.level, labels, self.limits, self.terms)
    }

    /// Takes the first of `order`, and then always the node with the best `rating` of its affinity to
    /// this side, its affinity to the other, and its weight.
    fn greedily(&self, order: &[Vertex], rating: impl Fn(f64, f64, f64) -> f64) -> State<'a> {
        let (side, labels) = (self.side, vec![1 - self.side; order.len()]);
        let mut state = State::new(self.level, labels, self.limits, self.terms);
        let (mut by_part, mut risen) = (Tally::new(2), Tally::new(order.len()));
        let mut entry = |state: &State<'_>, rank: u32, node: Vertex| {
            let mut pull = 0.0;
            let hold = state.gains.affinities(node, side, &mut by_part, |_, found| pull = found);
            Entry { key: rating(pull, hold, state.weight(node)), rank, node }
        };
        let mut queue =
            Queue::from_iter((0..).zip(order).map(|(rank, &node)| entry(&state, rank, node)));
        queue.push(Entry { key: f64::MAX, rank: 0, node: order[0] });
        while state.room(side) > self.slack
            && let Some(Entry { node, rank, .. }) = queue.pop()
        {
            if state.gains.part_of(node) == side || state.weight(node) > state.room(side) {
                continue;
            }
            risen.clear();
            state.shift_and(node, side, |other, rise| risen.add(other, rise));
            for (other, _) in risen.iter().filter(|one| state.gains.part_of(one.0) != side) {
                queue.push(entry(&state, rank, other));
            }
        }
        state
    }
}

/// The nodes as a search meets them that starts again and again from the next of `starts`.
fn breadth_first(level: &Level, starts: &[Vertex]) -> Vec<Vertex> {
    let (mut is_met, mut is_crossed) =
        (vec![false; starts.len()], vec![false; level.graph.edge_count()]);
    let is_new =
        |flags: &mut [bool], index: u32| !std::mem::replace(&mut flags[index as usize], true);
    let (mut order, mut visited) = (Vec::new(), 0);
    for &start in starts {
        order.extend(is_new(&mut is_met, start).then_some(start));
        while let Some(&node) = order.get(visited) {
            visited += 1;
            for &edge in
                level.edge_indices(node).iter().filter(|&&edge| is_new(&mut is_crossed, edge))
            {
                let pins = level.graph.edge(edge as usize).pins();
                order.extend(pins.iter().filter(|&&pin| is_new(&mut is_met, pin)));
            }
        }
    }
    order
}
