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
use crate::guides::Guides;
use crate::level::{Level, for_each_of};
use crate::mass::{Mass, unlikeness};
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
pub fn merge(level: &Level, guides: &Guides, goal: Goal, seed: Seed) -> (Partition, Vec<Vertex>) {
    let (Guides { communities, positions, densities }, count) = (guides, level.node_count());
    let clusters = for_each_of(count, |node| {
        let (node, mass) = (node as usize, level.masses[node as usize]);
        Cluster {
            position: positions.get(node).copied().unwrap_or_default(),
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

    merging.settle_strays(&choices);
    // Slight nodes lose less by a stranger than large ones do by a neighbour.
    let volume: f64 = level.masses.iter().map(|mass| mass.volume).sum();
    merging.pair_up(&stranded, COARSENING.slight * volume / goal.vertices as f64);
    // Past a cliff in the ratings, the next level will have better pairs.
    let rating = |&node: &Vertex| choices[node as usize].rating;
    let least = order.get(merging.wanted / 2).map_or(0.0, rating) * COARSENING.cliff.powi(2);
    order.truncate(order.partition_point(|node| rating(node) >= least));
    let batch = count.div_ceil(2 * COARSENING.batches);
    order.par_chunks_mut(batch).for_each(<[_]>::sort_unstable);
    merging.sweep(order.chunks(batch));
    merging.pair_up(&stranded, f64::INFINITY);

    clusters_of(merging.leaders)
}

/// As [`merge`], but it makes one cluster of each community that fits, its hubs included.
pub fn merge_whole_communities(
    level: &Level,
    communities: &Communities,
    goal: Goal,
) -> (Partition, Vec<Vertex>) {
    let mut leaders = Vec::from_iter(0..level.node_count() as Vertex);
    let (mut nodes, home) = (leaders.clone(), |&node: &Vertex| communities.homes[node as usize]);
    nodes.sort_by_key(home);
    let weight = |&node: &Vertex| level.masses[node as usize].weight;
    let fits = |community: &&[Vertex]| community.iter().map(weight).sum::<f64>() <= goal.cap;
    let fitting = nodes.chunk_by(|a, b| home(a) == home(b)).filter(fits);
    let joins = fitting.flat_map(|all| all[1..].iter().map(|&node| (node, all[0])));
    for (node, leader) in joins.take(level.node_count() - goal.vertices) {
        leaders[node as usize] = leader;
    }
    clusters_of(leaders)
}

/// From the leader of each node: the clusters, and the leader of each.
fn clusters_of(leader_of: Vec<Vertex>) -> (Partition, Vec<Vertex>) {
    let parts = Partition::from_small_labels(leader_of.clone());
    let mut leaders = vec![0; parts.count()];
    parts.labels().iter().zip(leader_of).for_each(|(&part, one)| leaders[part as usize] = one);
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
    /// Joins clusters of a like density.
    fn join(&mut self, node: Vertex, partner: Vertex) -> bool {
        self.join_if(node, partner, |own, other| unlikeness(own, other) <= COARSENING.unlikeness)
    }

    /// Puts `node` into the cluster of `partner`, if that is still wanted, and their densities `suit`.
    fn join_if(&mut self, node: Vertex, partner: Vertex, suit: impl Fn(f64, f64) -> bool) -> bool {
        let leader = self.leaders[partner as usize];
        let (own, other) = (self.clusters[node as usize], &mut self.clusters[leader as usize]);
        let is_allowed = self.is_single[node as usize]
            && own.weight + other.weight <= self.cap
            && suit(own.density, other.density)
            && self.communities.may_merge(own.home, other.home);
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

    /// Lets the strays merge first: the tiny nodes of more than the level's conductance. By rating, their
    /// turn might never come, and each would waste a coarse vertex. A tiny hub may join any neighbour.
    fn settle_strays(&mut self, choices: &[Choice]) {
        let (masses, mut total) = (&self.level.masses, Mass::default());
        masses.iter().for_each(|&mass| total += mass);
        let part = COARSENING.stray / masses.len() as f64;
        let is_tiny =
            |mass: &Mass| mass.size <= part * total.size && mass.volume <= part * total.volume;
        if !masses.iter().any(is_tiny) {
            return;
        }
        let cuts = self.level.degrees();
        let conductance = cuts.iter().sum::<f64>() / total.volume;
        for (node, ((mass, cut), choice)) in (0..).zip(masses.iter().zip(cuts).zip(choices)) {
            if is_tiny(mass)
                && cut > conductance * mass.volume
                && let Some(partner) = choice.partner.or(choice.favourite)
            {
                self.join_if(node, partner, |own, other| other <= COARSENING.unlikeness * own);
            }
        }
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
