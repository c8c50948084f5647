//! A partition of one level under change: its gains, the room in its parts, and the best move of a node.

use hypergraph_coarsening::internal::Level;
use hypergraph_core::Vertex;
use laplacian::internal::Tally;
use rayon::prelude::*;

use crate::Part;
use crate::gains::Gains;
use crate::objective::Terms;

/// The price of a part that must not be overfilled. Unlike infinity, it can be multiplied by zero.
pub const CLOSED: f64 = 1e200;

/// How good a partition is. The smaller is the better, and balance comes first.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Quality {
    /// The weight above the limits, summed over the parts.
    pub overload: f64,
    pub cost: f64,
}

/// A partition at rest.
#[derive(Clone, Debug)]
pub struct Candidate {
    pub labels: Vec<Part>,
    pub quality: Quality,
}

impl Candidate {
    /// Puts the best first. It drops each that costs at most the share `alike` more than one that it
    /// keeps, as the two are mostly the same, and little rides on the choice between them.
    pub fn rank(all: &mut Vec<Self>, alike: f64) {
        all.sort_by_key(|one| (one.quality.overload as u64, one.quality.cost as u64));
        all.dedup_by(|one, kept| {
            one.quality.overload == kept.quality.overload
                && one.quality.cost <= (1.0 + alike) * kept.quality.cost
        });
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Move {
    pub to: Part,
    /// The gain, less the price of the weight by which it overfills the part.
    pub value: f64,
    /// The affinity to the part that the node leaves.
    pub hold: f64,
}

pub struct State<'a> {
    pub gains: Gains<'a>,
    /// Each part's limit, less its weight.
    rooms: Vec<f64>,
    node_counts: Vec<u32>,
    /// What it is thought to cost to move a unit of weight out of each part.
    pub prices: Vec<f64>,
    roomiest: Part,
    overload: f64,
    /// Every part that is above its limit, and some that no longer are.
    overfull: Vec<Part>,
    /// The parts whose limits were raised, and by how much.
    excused: Vec<(Part, f64)>,
    /// Whether the prices hold. Otherwise a move needs room.
    pub may_overfill: bool,
    /// That of a node.
    pub mean_weight: f64,
}

impl<'a> State<'a> {
    pub fn new(level: &'a Level, labels: Vec<Part>, limits: &[f64], terms: Terms) -> Self {
        let (mut rooms, mut node_counts) = (limits.to_vec(), vec![0; limits.len()]);
        for (&part, mass) in labels.iter().zip(&level.masses) {
            rooms[part as usize] -= mass.weight;
            node_counts[part as usize] += 1;
        }
        Self {
            gains: Gains::new(level, labels, limits.len(), terms),
            prices: vec![CLOSED; limits.len()],
            roomiest: roomiest(&rooms),
            overload: rooms.iter().map(|&room| excess(room)).sum(),
            overfull: overfull(&rooms),
            excused: Vec::new(),
            may_overfill: true,
            mean_weight: level.weight() / level.node_count() as f64,
            rooms,
            node_counts,
        }
    }

    /// Its quality is that under the limits that were given.
    pub fn into_candidate(mut self) -> Candidate {
        self.excused.iter().for_each(|&(part, extra)| self.rooms[part as usize] -= extra);
        self.overload = self.rooms.iter().map(|&room| excess(room)).sum();
        Candidate { quality: self.quality(), labels: self.gains.into_labels() }
    }

    pub fn quality(&self) -> Quality {
        Quality { overload: self.overload, cost: self.gains.cost() }
    }

    pub fn node_count(&self) -> usize {
        self.gains.labels().len()
    }

    pub fn part_count(&self) -> usize {
        self.rooms.len()
    }

    #[inline(always)]
    pub fn weight(&self, node: Vertex) -> f64 {
        self.gains.level.masses[node as usize].weight
    }

    pub fn room(&self, part: Part) -> f64 {
        self.rooms[part as usize]
    }

    pub fn nodes_in(&self, part: Part) -> u32 {
        self.node_counts[part as usize]
    }

    /// The part that went above its limit last, of those that still are.
    #[inline]
    pub fn overfull_part(&mut self) -> Option<Part> {
        while self.overfull.pop_if(|&mut part| self.rooms[part as usize] >= 0.0).is_some() {}
        self.overfull.last().copied()
    }

    /// Makes [`overfull_part`](Self::overfull_part) pass over the part that it names now.
    pub fn tolerate_overfull_part(&mut self) {
        self.overfull.pop();
    }

    /// Makes it name every overfull part again.
    pub fn stop_tolerating(&mut self) {
        self.overfull = overfull(&self.rooms);
    }

    /// Raises the limit of each overfull part to its weight.
    pub fn excuse_overload(&mut self) {
        for part in overfull(&self.rooms) {
            self.excused.push((part, -std::mem::take(&mut self.rooms[part as usize])));
        }
        self.overload = 0.0;
    }

    /// What it is thought to cost to put so much `weight` into `part`.
    #[inline(always)]
    pub fn toll(&self, part: Part, weight: f64) -> f64 {
        let room = self.rooms[part as usize];
        let price = if self.may_overfill { self.prices[part as usize] } else { CLOSED };
        price * excess(excess(-room) - weight)
    }

    /// The move of the greatest value, and among equals to the most room. The last node of a part stays.
    #[inline]
    pub fn best_move(&self, node: Vertex, tally: &mut Tally) -> Option<Move> {
        let (own, weight) = (self.gains.part_of(node), self.weight(node));
        if self.nodes_in(own) == 1 {
            return None;
        }
        let (mut to, mut best) = (own, -CLOSED.sqrt());
        let hold = self.gains.affinities(node, self.roomiest, tally, |part, affinity| {
            if affinity >= best {
                let value = affinity - self.toll(part, weight);
                if value > best || (value == best && self.room(part) > self.room(to)) {
                    (to, best) = (part, value);
                }
            }
        });
        (to != own).then_some(Move { to, value: best - hold, hold })
    }

    /// Moves `node` to another part. `rose` is as in [`Gains::shift`].
    #[inline(always)]
    pub fn shift_and(&mut self, node: Vertex, to: Part, rose: impl FnMut(Vertex, f64)) {
        let (from, weight) = (self.gains.part_of(node), self.weight(node));
        self.gains.shift(node, to, rose);
        for (part, weight) in [(from, -weight), (to, weight)] {
            let room = &mut self.rooms[part as usize];
            self.overload += excess(*room - weight) - excess(*room);
            if *room >= 0.0 && *room < weight {
                self.overfull.push(part);
            }
            *room -= weight;
        }
        self.node_counts[from as usize] -= 1;
        self.node_counts[to as usize] += 1;
        if to == self.roomiest {
            self.roomiest = roomiest(&self.rooms);
        } else if self.room(from) > self.room(self.roomiest) {
            self.roomiest = from;
        }
    }

    pub fn shift(&mut self, node: Vertex, to: Part) {
        self.shift_and(node, to, |_, _| {});
    }

    /// The best move of each node, found in parallel.
    pub fn best_moves(&mut self) -> Vec<Option<Move>> {
        // A price is the cost of a chain of moves that ends in room. If there is none, it is that of one
        // move, as the node that pays it leaves room behind.
        if self.room(self.roomiest) < self.mean_weight {
            self.prices.fill(0.0);
        }
        let tally = || Tally::new(self.part_count());
        self.nodes().map_init(tally, |tally, node| self.best_move(node, tally)).collect()
    }

    /// Every node, in tasks that are worth handing out.
    pub fn nodes(&self) -> impl IndexedParallelIterator<Item = Vertex> + use<> {
        let nodes = (0..self.node_count() as Vertex).into_par_iter();
        nodes.with_min_len(self.gains.level.nodes_per_task())
    }
}

/// How far `room` is below zero.
#[inline(always)]
fn excess(room: f64) -> f64 {
    if room < 0.0 { -room } else { 0.0 }
}

fn overfull(rooms: &[f64]) -> Vec<Part> {
    (0..).zip(rooms).filter(|one| *one.1 < 0.0).map(|one| one.0).collect()
}

fn roomiest(rooms: &[f64]) -> Part {
    (0..).zip(rooms).fold((0, &f64::MIN), |best, one| if one.1 > best.1 { one } else { best }).0
}
