//! Clustering by modularity, on a sparse graph that is sampled from the hypergraph.
//!
//! The objective is `sum_C (w(C, C) - d(C)^2 / d(V))` over the clusters `C`, where `d` sums
//! degrees. The update moves a vertex `v` to the cluster with the largest
//! `w(v, C) - d(v) d(C) / d(V)`. This is the Louvain method (Blondel, Guillaume, Lambiotte and
//! Lefebvre, "Fast unfolding of communities in large networks").

use hypergraph_core::connectivity::Partition;
use hypergraph_core::{Hypergraph, Seed, Vertex, parameters};
use rand::seq::SliceRandom;
use rand::{Rng, RngExt};

parameters!(const CLUSTERING: Clustering {
    /// About how many links each vertex samples. Fitted on the real sets.
    links_per_vertex: f64 = 12.0,
    /// The most sweeps over the nodes of one level. Fitted on the real sets.
    sweeps: usize = 8,
    /// A level is done once at most one node in this many moves. Fitted on the real sets.
    nodes_per_move: usize = 50,
});

pub(super) struct Proxy {
    offsets: Vec<usize>,
    links: Vec<(Vertex, f64)>,
}

impl Proxy {
    /// Each vertex draws some of its edges by weight, and links to a random other pin of each.
    /// A bottleneck that the sample misses only separates the clusters more clearly.
    pub fn sample(graph: &Hypergraph, seed: Seed) -> Self {
        let mut rng = seed.rng();
        let edges = || graph.edges().filter(|edge| edge.can_have_energy());
        let mut spacing = vec![0.0; graph.vertex_count()];
        for edge in edges() {
            let share = edge.weight() / CLUSTERING.links_per_vertex;
            edge.pins().iter().for_each(|&v| spacing[v as usize] += share);
        }
        // Systematic sampling: a vertex draws an edge whenever it has passed `spacing` of weight.
        let mut until_next: Vec<f64> = spacing.iter().map(|s| s * rng.random::<f64>()).collect();
        let mut pairs = Vec::new();
        for edge in edges() {
            let pins = edge.pins();
            for (position, &u) in pins.iter().enumerate() {
                let left = &mut until_next[u as usize];
                *left -= edge.weight();
                while *left < 0.0 && spacing[u as usize] > 0.0 {
                    *left += spacing[u as usize];
                    let step = 1 + rng.next_u32() as usize % (pins.len() - 1);
                    let v = pins[(position + step) % pins.len()];
                    // Sharing by the two spacings weighs each end's draws by their precision.
                    let (own, other) = (spacing[u as usize], spacing[v as usize]);
                    pairs.push((u, v, own / (own + other) * other));
                }
            }
        }
        Self::from_pairs(graph.vertex_count(), &pairs)
    }

    fn from_pairs(nodes: usize, pairs: &[(Vertex, Vertex, f64)]) -> Self {
        let proper = pairs.iter().rev().filter(|(u, v, weight)| u != v && *weight > 0.0);
        let both_ways = proper.flat_map(|&(u, v, w)| [(u as usize, (v, w)), (v as usize, (u, w))]);
        let (offsets, links) = hypergraph_core::internal::group(nodes, both_ways);
        Self { offsets, links }
    }

    fn node_count(&self) -> usize {
        self.offsets.len() - 1
    }

    fn links(&self, node: usize) -> &[(Vertex, f64)] {
        &self.links[self.offsets[node]..self.offsets[node + 1]]
    }

    /// The local moves of the Louvain method.
    pub fn communities(&self, seed: Seed) -> Partition {
        let nodes = self.node_count();
        let degrees: Vec<f64> =
            (0..nodes).map(|node| self.links(node).iter().map(|link| link.1).sum()).collect();
        let total: f64 = degrees.iter().sum();
        let mut labels: Vec<Vertex> = (0..nodes as Vertex).collect();
        let mut volumes = degrees.clone();
        let mut order: Vec<usize> = (0..nodes).filter(|&node| degrees[node] > 0.0).collect();
        order.shuffle(&mut seed.rng());
        let mut weight_to = vec![0.0; nodes];
        let mut neighbours = Vec::new();
        for _ in 0..CLUSTERING.sweeps {
            let mut moves = 0;
            for &node in &order {
                let own = labels[node] as usize;
                neighbours.clear();
                for &(other, weight) in self.links(node) {
                    let label = labels[other as usize] as usize;
                    neighbours.push(label);
                    weight_to[label] += weight;
                }
                volumes[own] -= degrees[node];
                let share = degrees[node] / total;
                let gain = |label: usize| (label, weight_to[label] - share * volumes[label]);
                let candidates = neighbours.iter().map(|&label| gain(label));
                let (best, _) = candidates.fold(gain(own), |a, b| if b.1 > a.1 { b } else { a });
                neighbours.iter().for_each(|&label| weight_to[label] = 0.0);
                volumes[best] += degrees[node];
                labels[node] = best as Vertex;
                moves += usize::from(best != own);
            }
            if moves * CLUSTERING.nodes_per_move <= order.len() {
                break;
            }
        }
        Partition::from_labels(labels)
    }

    /// One node for each group. Links inside a group are forgotten, so that the next level sees
    /// only what is left, however light it is.
    pub fn contract(&self, groups: &Partition) -> Self {
        let label = groups.labels();
        let mut pairs: Vec<_> = (0..self.node_count())
            .flat_map(|u| self.links(u).iter().map(move |&(v, w)| (label[u], label[v as usize], w)))
            .filter(|(u, v, _)| u < v)
            .collect();
        pairs.sort_unstable_by_key(|&(u, v, _)| (u, v));
        pairs.dedup_by(|next, kept| {
            let same = (next.0, next.1) == (kept.0, kept.1);
            kept.2 += if same { next.2 } else { 0.0 };
            same
        });
        Self::from_pairs(groups.count(), &pairs)
    }
}
