//! Merges the nodes of one level into fewer clusters.
//!
//! A node `v` rates a neighbouring cluster `C` by `s / (sqrt(vol(v) vol(C)) d u)`, where `s` is the
//! strength of their links, `d` their distance in the smoothed vectors, and `u` the ratio of their
//! densities. The nodes with the best ratings choose first, until enough have merged. This is
//! first-choice clustering (Karypis and Kumar, "Multilevel k-way Hypergraph Partitioning").
//!
//! A node may have no partner: its neighbours are hubs or full, or it has none. Such nodes pair up
//! with each other, those with the same favourite neighbour first.

use std::hint::select_unpredictable;

use hypergraph_core::connectivity::Partition;
use hypergraph_core::{Seed, Vertex};
use laplacian::internal::louvain::Links;
use laplacian::internal::{LocalMoves, Pool, Tally};
use rayon::prelude::*;

use crate::communities::{Communities, Home};
use crate::goal::Goal;
use crate::level::{Level, for_each_of};
use crate::mass::{Densities, unlikeness};
use crate::parameters::COARSENING;
use crate::smoothing::{Position, squared_distance};

/// A cluster as a rating reads it, in one cache line. Only the sums change as others join its leader.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct Cluster {
    position: Position,
    weight: f64,
    volume: f64,
    density: f64,
    home: Home,
}

struct Merging<'a> {
    level: &'a Level,
    communities: &'a Communities,
    cap: f64,
    /// The first node of each node's cluster, under whose number it stands in `clusters`.
    leaders: Vec<Vertex>,
    clusters: Vec<Cluster>,
    is_single: Vec<bool>,
    /// How many merges are still wanted.
    wanted: usize,
}

#[derive(Clone, Copy, Default)]
struct Choice {
    partner: Option<Vertex>,
    /// The square of its rating.
    rating: f64,
    /// The most strongly linked cluster, whether or not it may be joined.
    favourite: Option<Vertex>,
}

/// A node without a partner, after what it is sorted by: its community and its favourite, if it has
/// any neighbour, and its density.
type Stranded = (Option<(Home, Vertex)>, u64, Vertex);

/// Merges towards the `goal`. Returns the clusters, and the node that leads each.
pub fn merge(
    level: &Level,
    (communities, positions, densities): (&Communities, &[Position], Densities),
    goal: Goal,
    seed: Seed,
) -> (Partition, Vec<Vertex>) {
    let count = level.node_count();
    let clusters = for_each_of(count, |node| {
        let (node, mass) = (node as usize, level.masses[node as usize]);
        Cluster {
            position: positions[node],
            weight: mass.weight,
            volume: mass.volume,
            density: densities.of(mass),
            home: communities.homes[node],
        }
    });
    let (leaders, wanted) = ((0..count as Vertex).collect(), count - goal.vertices);
    let (cap, is_single) = (goal.cap, vec![true; count]);
    let mut merging = Merging { level, communities, cap, leaders, clusters, is_single, wanted };
    let choices = merging.choose_all(&merging.leaders, &Pool::default());
    let (mut order, stranded) =
        rayon::join(|| best_first(&choices, seed), || merging.stranded(&choices));

    // Slight nodes lose less by a stranger than large ones do by a neighbour.
    let volume: f64 = level.masses.iter().map(|mass| mass.volume).sum();
    merging.pair_up(&stranded, COARSENING.slight * volume / goal.vertices as f64);
    let batch = count.div_ceil(2 * COARSENING.batches);
    order.par_chunks_mut(batch).for_each(<[_]>::sort_unstable);
    merging.sweep(order.chunks(batch));
    merging.pair_up(&stranded, f64::INFINITY);

    let parts = Partition::from_small_labels(merging.leaders.clone());
    let mut leaders = vec![0; parts.count()];
    parts
        .labels()
        .iter()
        .zip(merging.leaders)
        .for_each(|(&part, leader)| leaders[part as usize] = leader);
    (parts, leaders)
}

/// The nodes that have a partner, by falling rating, and at random where ratings are equal.
fn best_first(choices: &[Choice], seed: Seed) -> Vec<Vertex> {
    let entry = |(node, choice): (usize, &Choice)| {
        let chance = seed.derive(node as u64).get() as u32;
        choice.partner.map(|_| (!choice.rating.to_bits(), chance, node as Vertex))
    };
    let mut entries: Vec<_> = choices.par_iter().enumerate().filter_map(entry).collect();
    entries.par_sort_unstable();
    entries.into_iter().map(|entry| entry.2).collect()
}

impl LocalMoves for Merging<'_> {
    type Scratch = Tally;
    type Move = Choice;

    fn scratch(&self) -> Tally {
        Tally::new(self.leaders.len())
    }

    fn choose(&self, node: Vertex, strengths: &mut Tally) -> Choice {
        let own = &self.clusters[node as usize];
        if !self.is_single[node as usize] || self.wanted == 0 {
            return Choice::default();
        }
        strengths.clear();
        self.level
            .visit_links(node, |other, weight| strengths.add(self.leaders[other as usize], weight));
        // Without branches, the reads of the clusters overlap.
        let (mut favourite, mut best) = ((node, 0.0), (node, 0.0));
        for (leader, strength) in strengths.iter() {
            favourite = select_unpredictable(strength > favourite.1, (leader, strength), favourite);
            let other = &self.clusters[leader as usize];
            let unlikeness = unlikeness(own.density, other.density);
            let strength = strength * self.communities.factor(own.home, other.home);
            let apart = squared_distance(&own.position, &other.position) * unlikeness * unlikeness;
            // As two ratios, since a product of two weights could underflow.
            let rating = (strength / own.volume) * (strength / other.volume) / apart;
            let is_allowed =
                (unlikeness <= COARSENING.unlikeness) & (own.weight + other.weight <= self.cap);
            best = select_unpredictable(is_allowed & (rating > best.1), (leader, rating), best);
        }
        let other = |leader: Vertex| (leader != node).then_some(leader);
        Choice { partner: other(best.0), rating: best.1, favourite: other(favourite.0) }
    }

    fn fetch(&self, nodes: &[Vertex]) {
        let is_due = |&node: &Vertex| self.wanted > 0 && self.is_single[node as usize];
        self.level.fetch_links(nodes.iter().copied().filter(is_due));
    }

    fn make(&mut self, nodes: &[Vertex], choices: &[Choice], _: &mut Tally) -> usize {
        let pairs = nodes.iter().zip(choices).filter_map(|(&node, one)| Some((node, one.partner?)));
        pairs.filter(|&(node, partner)| self.join(node, partner)).count()
    }
}

impl Merging<'_> {
    /// Puts `node` into the cluster of `partner`, if that is still wanted and allowed.
    fn join(&mut self, node: Vertex, partner: Vertex) -> bool {
        let leader = self.leaders[partner as usize];
        let (own, other) = (self.clusters[node as usize], &mut self.clusters[leader as usize]);
        let is_allowed = self.is_single[node as usize]
            && own.weight + other.weight <= self.cap
            && unlikeness(own.density, other.density) <= COARSENING.unlikeness;
        if self.wanted == 0 || !is_allowed {
            return false;
        }
        other.weight += own.weight;
        other.volume += own.volume;
        self.is_single[leader as usize] = false;
        self.is_single[node as usize] = false;
        self.leaders[node as usize] = leader;
        self.wanted -= 1;
        true
    }

    fn stranded(&self, choices: &[Choice]) -> Vec<Stranded> {
        let entry = |(node, choice): (usize, &Choice)| {
            let own = &self.clusters[node];
            let place = choice.favourite.map(|favourite| (own.home, favourite));
            choice.partner.is_none().then_some((place, own.density.to_bits(), node as Vertex))
        };
        let mut entries: Vec<_> = choices.par_iter().enumerate().filter_map(entry).collect();
        entries.par_sort_unstable();
        entries
    }

    /// Pairs the stranded nodes of at most this volume: by their favourite, and then by their community.
    fn pair_up(&mut self, stranded: &[Stranded], most_volume: f64) {
        let community = |entry: &Stranded| entry.0.map(|place| place.0);
        let by_favourite = stranded.chunk_by(|a, b| a.0 == b.0);
        for group in by_favourite.chain(stranded.chunk_by(|a, b| community(a) == community(b))) {
            let mut waiting: Option<(Vertex, Cluster)> = None;
            for &(.., node) in group {
                let own = self.clusters[node as usize];
                if !self.is_single[node as usize] || own.volume > most_volume {
                    continue;
                }
                waiting = match waiting {
                    Some((other, _)) if self.join(node, other) => None,
                    // Of two that are too heavy together, the lighter has the better chance.
                    Some((_, other))
                        if other.weight < own.weight && own.weight + other.weight > self.cap =>
                    {
                        waiting
                    }
                    _ => Some((node, own)),
                };
            }
        }
    }
}
