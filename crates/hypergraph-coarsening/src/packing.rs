//! Reaches the goal where no two clusters may merge any more, as under a tight cap.
//!
//! The clusters of least volume are dissolved. Their vertices, heaviest first, go to a linked cluster
//! with room, or else to the first one with room. This is first-fit decreasing, from bin packing.

use hypergraph_core::connectivity::Partition;
use hypergraph_core::{Hypergraph, Result, Vertex};
use laplacian::internal::Tally;
use laplacian::internal::louvain::Links;

use crate::goal::Goal;
use crate::level::Level;
use crate::mass::{Densities, Mass, unlikeness};
use crate::parameters::COARSENING;

/// The weights of some bins, in a tree that finds the first with room.
struct Bins {
    /// Each node has the least weight below it. The second half holds the bins.
    tree: Vec<f64>,
    cap: f64,
}

impl Bins {
    /// No bin is open, so none has room.
    fn new(most: usize, cap: f64) -> Self {
        Self { tree: vec![f64::INFINITY; 2 * most.next_power_of_two()], cap: cap.min(f64::MAX) }
    }

    fn weight(&self, bin: usize) -> f64 {
        self.tree[self.tree.len() / 2 + bin]
    }

    fn set(&mut self, bin: usize, weight: f64) {
        let mut node = self.tree.len() / 2 + bin;
        self.tree[node] = weight;
        while node > 1 {
            node /= 2;
            self.tree[node] = self.tree[2 * node].min(self.tree[2 * node + 1]);
        }
    }

    fn first_fit(&self, weight: f64) -> Option<usize> {
        let fits = |node: usize| self.tree[node] + weight <= self.cap;
        let mut node = Some(1).filter(|&root| fits(root))?;
        while node < self.tree.len() / 2 {
            node = 2 * node + usize::from(!fits(2 * node));
        }
        Some(node - self.tree.len() / 2)
    }
}

fn heaviest_first(mut vertices: Vec<usize>, weights: &[f64]) -> Vec<usize> {
    vertices.sort_by(|&u, &v| weights[v].total_cmp(&weights[u]));
    vertices
}

/// Packs the `vertices` by their weights alone, into as few clusters as it can, but at least `least`.
fn by_weight(vertices: Vec<usize>, weights: &[f64], cap: f64, least: usize) -> Partition {
    let (mut bins, mut labels, mut count) =
        (Bins::new(weights.len(), cap), vec![0; weights.len()], 0);
    for (placed, vertex) in heaviest_first(vertices, weights).into_iter().enumerate() {
        let may_share = count + (weights.len() - placed) > least;
        let bin = bins.first_fit(weights[vertex]).filter(|_| may_share).unwrap_or(count);
        bins.set(bin, if bin < count { bins.weight(bin) } else { 0.0 } + weights[vertex]);
        (labels[vertex], count) = (bin as Vertex, count.max(bin + 1));
    }
    Partition::from_small_labels(labels)
}

/// The number of clusters that [`pack`] can always reach. With equal weights, none can do better.
pub fn clusters_needed(weights: &[f64], cap: f64) -> usize {
    by_weight((0..weights.len()).collect(), weights, cap, 0).count()
}

/// From too many `clusters` of the vertices of an undirected `graph`, as many as the `goal` asks for.
pub fn pack(
    graph: &Hypergraph,
    (masses, densities): (&[Mass], Densities),
    clusters: &Partition,
    goal: Goal,
) -> Result<Partition> {
    let sums = clusters.sums(masses.iter().copied());
    let mut kept = Vec::from_iter(0..sums.len());
    kept.sort_by(|&a, &b| {
        let key = |cluster: usize| {
            (sums[cluster].weight > goal.cap, sums[cluster].volume, sums[cluster].weight)
        };
        key(b).partial_cmp(&key(a)).unwrap_or(std::cmp::Ordering::Equal)
    });
    kept.truncate(goal.vertices);
    // The hubs come last, so that they take leaves only when all else is full.
    kept.sort_by(|&a, &b| densities.of(sums[a]).total_cmp(&densities.of(sums[b])));
    let (mut bins, mut bin_of) = (Bins::new(kept.len(), goal.cap), vec![None; sums.len()]);
    for (bin, &cluster) in kept.iter().enumerate() {
        bins.set(bin, sums[cluster].weight);
        bin_of[cluster] = Some(bin);
    }

    let weights = Vec::from_iter(masses.iter().map(|mass| mass.weight));
    let mut by_cluster = Vec::from_iter(0..masses.len());
    by_cluster.sort_by_key(|&vertex| clusters.labels()[vertex]);
    let mut labels =
        Vec::from_iter(clusters.labels().iter().map(|&cluster| bin_of[cluster as usize]));
    let loose = by_cluster.iter().copied().filter(|&vertex| labels[vertex].is_none()).collect();
    let alone = Partition::from_numbers((0..masses.len() as Vertex).collect(), masses.len());
    let (level, mut strengths) = (Level::new(graph, masses, &alone)?, Tally::new(kept.len()));
    for vertex in heaviest_first(loose, &weights) {
        strengths.clear();
        level.visit_links(vertex as Vertex, |other, weight| {
            labels[other as usize].into_iter().for_each(|bin| strengths.add(bin as Vertex, weight));
        });
        let suits = |&(bin, _): &(usize, f64)| {
            let densities = [masses[vertex], sums[kept[bin]]].map(|mass| densities.of(mass));
            bins.weight(bin) + weights[vertex] <= goal.cap
                && unlikeness(densities[0], densities[1]) <= COARSENING.unlikeness
        };
        let linked = strengths.iter().map(|(bin, strength)| (bin as usize, strength)).filter(suits);
        let best = linked.max_by(|a, b| a.1.total_cmp(&b.1)).map(|(bin, _)| bin);
        let Some(bin) = best.or_else(|| bins.first_fit(weights[vertex])) else {
            return Ok(by_weight(by_cluster, &weights, goal.cap, goal.vertices));
        };
        bins.set(bin, bins.weight(bin) + weights[vertex]);
        labels[vertex] = Some(bin);
    }
    Ok(Partition::from_small_labels(
        labels.into_iter().flatten().map(|bin| bin as Vertex).collect(),
    ))
}
