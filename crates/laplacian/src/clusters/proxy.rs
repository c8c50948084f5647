//! Clustering by modularity, on a sparse graph that is sampled from the hypergraph.

use std::mem::replace;

use hypergraph_core::connectivity::Partition;
use hypergraph_core::{Hypergraph, Seed, Vertex};
use rand::seq::SliceRandom;
use rand::{Rng, RngExt};

use crate::internal::louvain::Louvain;
use crate::internal::{Lists, LocalMoves, StructureParameters};

pub(super) struct Proxy {
    links: Lists<(Vertex, f64)>,
    /// For each node, the most weight that one of its draws stands for.
    resolution: Vec<f64>,
}

impl Proxy {
    /// Each of the `count` nodes draws from its `edges`, which have two or more nodes.
    fn sample<'a>(
        edges: impl Iterator<Item = (&'a [Vertex], f64)> + Clone,
        count: usize,
        parameters: &StructureParameters,
        seed: Seed,
    ) -> Self {
        let mut rng = seed.rng();
        let mut spacing = vec![0.0; count];
        for (pins, weight) in edges.clone() {
            let share = weight / parameters.links_per_vertex;
            pins.iter().for_each(|&v| spacing[v as usize] += share);
        }
        // Systematic sampling: a vertex draws an edge whenever it has passed `spacing` of weight.
        let mut until_next: Vec<f64> = spacing.iter().map(|s| s * rng.random::<f64>()).collect();
        let mut pairs = Vec::new();
        for (pins, weight) in edges {
            for (position, &u) in pins.iter().enumerate() {
                let left = &mut until_next[u as usize];
                *left -= weight;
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
        Self::from_pairs(spacing, &pairs)
    }

    /// Each vertex draws some of its edges by weight, and links to a random other pin of each.
    pub fn of_vertices(graph: &Hypergraph, parameters: &StructureParameters, seed: Seed) -> Self {
        let edges = graph.edges().filter(|edge| edge.can_have_energy());
        Self::sample(
            edges.map(|edge| (edge.pins(), edge.weight())),
            graph.vertex_count(),
            parameters,
            seed,
        )
    }

    /// The same for the clusters so far, where `labels` has each vertex's. Only the edges between
    /// clusters count, so they show however light they are beside those within.
    pub fn of_clusters(
        graph: &Hypergraph,
        labels: &[Vertex],
        count: usize,
        parameters: &StructureParameters,
        seed: Seed,
    ) -> Self {
        let (mut nodes, mut ends) = (Vec::new(), Vec::new());
        let mut last_edge = vec![usize::MAX; count];
        for (index, edge) in graph.edges().enumerate().filter(|(_, e)| e.can_have_energy()) {
            let (start, all) = (nodes.len(), edge.pins().iter().map(|&v| labels[v as usize]));
            nodes.extend(all.filter(|&n| replace(&mut last_edge[n as usize], index) != index));
            if nodes.len() > start + 1 {
                ends.push((start..nodes.len(), edge.weight()));
            } else {
                nodes.truncate(start);
            }
        }
        Self::sample(
            ends.iter().map(|(span, weight)| (&nodes[span.clone()], *weight)),
            count,
            parameters,
            seed,
        )
    }

    /// Whether some node has under half of its links left, and so too few to tell where it belongs.
    pub fn is_too_coarse(&self, parameters: &StructureParameters) -> bool {
        (0..self.node_count()).any(|node| {
            let degree: f64 = self.links(node).iter().map(|link| link.1).sum();
            degree < parameters.links_per_vertex / 2.0 * self.resolution[node]
        })
    }

    fn from_pairs(resolution: Vec<f64>, pairs: &[(Vertex, Vertex, f64)]) -> Self {
        let proper = pairs.iter().rev().filter(|(u, v, weight)| u != v && *weight > 0.0);
        let both_ways = proper.flat_map(|&(u, v, w)| [(u as usize, (v, w)), (v as usize, (u, w))]);
        Self { links: Lists::from_pairs(resolution.len(), both_ways), resolution }
    }

    fn node_count(&self) -> usize {
        self.links.count()
    }

    fn links(&self, node: usize) -> &[(Vertex, f64)] {
        self.links.of(node)
    }

    /// The local moves of the Louvain method.
    pub fn communities(&self, sweeps: usize, seed: Seed) -> Partition {
        let nodes = self.node_count();
        let degrees: Vec<f64> =
            (0..nodes).map(|node| self.links(node).iter().map(|link| link.1).sum()).collect();
        let mut order = Vec::from_iter((0..nodes as Vertex).filter(|&v| degrees[v as usize] > 0.0));
        order.shuffle(&mut seed.rng());
        let mut louvain = Louvain::new(&self.links, &degrees);
        for _ in 0..sweeps {
            if louvain.sweep(order.chunks(1)) == 0 {
                break;
            }
        }
        louvain.into_partition()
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
        let mut resolution = vec![0.0_f64; groups.count()];
        for (&group, &own) in label.iter().zip(&self.resolution) {
            resolution[group as usize] = own.max(resolution[group as usize]);
        }
        Self::from_pairs(resolution, &pairs)
    }
}
