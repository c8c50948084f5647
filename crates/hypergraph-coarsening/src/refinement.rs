//! Moves single nodes between the clusters.
//!
//! The objective is `sum_C cut(C) / vol(C)`, the sum of the conductances. Moving `v` into `C` changes
//! `cut(C)` by the degree of `v`, less the edges of `v` that `C` touches already, and less once more
//! those that it then holds whole. Conductance alone would pad small clusters with vertices from across
//! a good cut. So a move must not raise the sum of the cuts, nor go to a cluster of less like density.

use hypergraph_core::connectivity::Partition;
use hypergraph_core::{Seed, Vertex};
use laplacian::internal::louvain::Links;
use laplacian::internal::{Batches, LocalMoves, Tally};

use crate::communities::{Communities, Home};
use crate::level::{Level, for_each_of, window};
use crate::mass::{Densities, Mass, unlikeness};
use crate::parameters::COARSENING;

/// A smaller fall of the objective, or a smaller relative rise of the cuts, is only rounding.
const ROUNDING: f64 = 1e-9;

/// One of the clusters of the coarsest level, whose members may change.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct Cluster {
    mass: Mass,
    /// It drifts where an edge is larger than a window, which only blurs the objective.
    cut: f64,
    density: f64,
    home: Home,
    nodes: u32,
    /// The last batch that changed it.
    changed_in: u32,
}

/// The clusters, on their way from the coarsest level to the finest.
pub struct Clusters {
    /// The cluster of each node of the present level.
    labels: Vec<Vertex>,
    clusters: Vec<Cluster>,
    densities: Densities,
    cap: f64,
    batch: u32,
}

impl Clusters {
    /// One for each node of `level`.
    pub fn new(level: &Level, communities: &Communities, densities: Densities, cap: f64) -> Self {
        let cuts = level.degrees();
        let clusters = for_each_of(cuts.len(), |node| {
            let (node, mass) = (node as usize, level.masses[node as usize]);
            let (density, home) = (densities.of(mass), communities.homes[node]);
            Cluster { mass, cut: cuts[node], density, home, nodes: 1, changed_in: 0 }
        });
        Self { labels: (0..cuts.len() as Vertex).collect(), clusters, densities, cap, batch: 0 }
    }

    /// Goes to the finer `level`, whose `parts` are the present nodes, and improves the clusters there.
    pub fn refine(
        &mut self,
        level: &Level,
        parts: &Partition,
        communities: &Communities,
        seed: Seed,
    ) {
        let count = level.node_count();
        let (batches, ()) = rayon::join(
            || {
                Batches::new(
                    count,
                    |node| level.edge_indices(node).is_empty(),
                    COARSENING.batches,
                    seed,
                )
            },
            || self.descend(parts),
        );
        let mut moves = Moves { level, communities, state: self };
        for _ in 0..COARSENING.refinement_sweeps {
            if moves.sweep(batches.iter()) as f64 <= COARSENING.settled * count as f64 {
                break;
            }
        }
    }

    fn descend(&mut self, parts: &Partition) {
        self.labels = parts.labels().iter().map(|&part| self.labels[part as usize]).collect();
        self.clusters.iter_mut().for_each(|cluster| cluster.nodes = 0);
        self.labels.iter().for_each(|&label| self.clusters[label as usize].nodes += 1);
    }

    /// The cluster of each node of the present level.
    pub fn labels(&self) -> &[Vertex] {
        &self.labels
    }
}

struct Moves<'a> {
    level: &'a Level,
    communities: &'a Communities,
    state: &'a mut Clusters,
}

#[derive(Clone, Copy)]
struct Move {
    target: Vertex,
    /// What it adds to the cuts of the node's own cluster and of the target.
    cut_changes: [f64; 2],
}

struct Scratch {
    /// For each cluster, how much less than the node's degree its cut grows with the node in it.
    savings: Tally,
    /// For each cluster, the last visit to an edge in which it was seen.
    seen: Vec<u64>,
    visit: u64,
}

fn conductance(cut: f64, volume: f64) -> f64 {
    if volume > 0.0 { cut / volume } else { 0.0 }
}

impl Moves<'_> {
    /// Fills the savings, and returns the degree of `node`.
    fn tally(&self, node: Vertex, Scratch { savings, seen, visit }: &mut Scratch) -> f64 {
        savings.clear();
        let mut degree = 0.0;
        for edge in self.level.edges_of(node) {
            degree += edge.weight();
            *visit += 1;
            let (mut touched, mut label) = (0, 0);
            for &pin in window(edge, node).iter().filter(|&&pin| pin != node) {
                label = self.state.labels[pin as usize];
                let is_new =
                    u32::from(std::mem::replace(&mut seen[label as usize], *visit) != *visit);
                savings.add(label, edge.weight() * f64::from(is_new));
                touched += is_new;
            }
            savings.add(label, edge.weight() * f64::from(u32::from(touched == 1)));
        }
        degree
    }
}

impl LocalMoves for Moves<'_> {
    type Scratch = Scratch;
    type Move = Option<Move>;

    fn scratch(&self) -> Scratch {
        let count = self.state.clusters.len();
        Scratch { savings: Tally::new(count), seen: vec![0; count], visit: 0 }
    }

    fn fetch(&self, nodes: &[Vertex]) {
        self.level.fetch_links(nodes.iter().copied());
    }

    fn choose(&self, node: Vertex, scratch: &mut Scratch) -> Option<Move> {
        let Clusters { labels, clusters, densities, cap, .. } = &*self.state;
        let (own, mass) = (labels[node as usize], self.level.masses[node as usize]);
        let source = &clusters[own as usize];
        if source.nodes == 1 {
            return None;
        }
        let degree = self.tally(node, scratch);
        let (own_saving, density) = (scratch.savings.get(own), densities.of(mass));
        let change = |cluster: &Cluster, cut: f64, volume: f64| {
            let before = conductance(cluster.cut, cluster.mass.volume);
            conductance(cluster.cut + cut, cluster.mass.volume + volume) - before
        };
        let leaving = change(source, own_saving - degree, -mass.volume);
        let least_saving = (1.0 - ROUNDING) * own_saving;
        let most_unlike = unlikeness(density, source.density).min(COARSENING.unlikeness);
        let (mut best, mut best_change) = (None, -ROUNDING);
        for (label, saving) in scratch.savings.iter().filter(|&(_, saving)| saving >= least_saving)
        {
            let target = &clusters[label as usize];
            let home = self.communities.homes[node as usize];
            let counted = saving * self.communities.factor(home, target.home);
            let is_allowed = label != own
                && counted >= least_saving
                && target.mass.weight + mass.weight <= *cap
                && unlikeness(density, target.density) <= most_unlike;
            let total = leaving + change(target, degree - counted, mass.volume);
            if is_allowed && total < best_change {
                let cut_changes = [own_saving - degree, degree - saving];
                (best, best_change) = (Some(Move { target: label, cut_changes }), total);
            }
        }
        best
    }

    /// A choice holds while both of its clusters are unchanged. Otherwise the node chooses again.
    fn make(&mut self, nodes: &[Vertex], moves: &[Option<Move>], scratch: &mut Scratch) -> usize {
        self.state.batch += 1;
        let mut made = 0;
        for (&node, chosen) in
            nodes.iter().zip(moves).filter_map(|(node, one)| Some((node, (*one)?)))
        {
            let (own, batch) = (self.state.labels[node as usize], self.state.batch);
            let is_changed =
                |label: Vertex| self.state.clusters[label as usize].changed_in == batch;
            let is_stale = is_changed(own) || is_changed(chosen.target);
            let Some(chosen) = (if is_stale { self.choose(node, scratch) } else { Some(chosen) })
            else {
                continue;
            };
            let (Clusters { labels, clusters, densities, .. }, mass) =
                (&mut *self.state, self.level.masses[node as usize]);
            labels[node as usize] = chosen.target;
            clusters[own as usize].mass -= mass;
            clusters[own as usize].nodes -= 1;
            clusters[chosen.target as usize].mass += mass;
            clusters[chosen.target as usize].nodes += 1;
            for (label, change) in [own, chosen.target].into_iter().zip(chosen.cut_changes) {
                let cluster = &mut clusters[label as usize];
                cluster.cut = (cluster.cut + change).max(0.0);
                (cluster.density, cluster.changed_in) = (densities.of(cluster.mass), batch);
            }
            made += 1;
        }
        made
    }
}
