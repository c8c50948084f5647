//! Reaches the goal where no two clusters may merge any more, as under a tight cap.
//!
//! The fullest clusters become bins, and the others are dissolved. Their vertices, heaviest first, go to
//! a linked bin with room, or else to a near one. If a vertex fits nowhere, more and more of the bins
//! start with only their heaviest vertex. The last resort packs by weight alone.

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::iter::{once, successors};

use hypergraph_core::connectivity::Partition;
use hypergraph_core::{Hypergraph, Observer, Result, Vertex};
use laplacian::internal::louvain::Links;
use laplacian::internal::{Lists, Tally};

use crate::bins::{Bins, by_weight, heaviest_first};
use crate::goal::Goal;
use crate::level::Level;
use crate::mass::{Densities, Mass, unlikeness};
use crate::parameters::COARSENING;

/// What makes two bins near: first their class of density, and then their place among the communities.
type Address = (u32, Vertex);

struct Packing<'a> {
    /// Its nodes are the vertices.
    level: Level,
    densities: Densities,
    places: &'a [Vertex],
    weights: Vec<f64>,
    cap: f64,
    /// The vertices of each cluster, heaviest first.
    members: Lists<Vertex>,
    sums: Vec<Mass>,
}

/// From too many `clusters` of the vertices of an undirected `graph`, as many as the `goal` asks for.
/// The vertices of a community have near `places`.
pub fn pack(
    graph: &Hypergraph,
    (masses, densities, places): (&[Mass], Densities, &[Vertex]),
    clusters: &Partition,
    goal: Goal,
    observer: &dyn Observer,
) -> Result<Partition> {
    let weights = Vec::from_iter(masses.iter().map(|mass| mass.weight));
    let order = heaviest_first((0..weights.len()).collect(), &weights);
    let member = |rank: usize| once((clusters.labels()[order[rank]], order[rank] as Vertex));
    let packing = Packing {
        level: Level::new(graph, masses, &Partition::singletons(masses.len()))?,
        densities,
        places,
        weights,
        cap: goal.cap,
        members: Lists::grouped(clusters.count(), order.len(), member),
        sums: clusters.sums(masses.iter().copied()),
    };
    let ranked = packing.best_kept_first();
    let halves = successors(Some(goal.vertices), |&count| (count > 0).then_some(count / 2));
    for stripped in Vec::from_iter(halves).into_iter().rev() {
        observer.report("packing the clusters", 0, 0)?;
        if let Some(packed) = packing.attempt(&ranked, goal.vertices - stripped, goal.vertices) {
            return Ok(packed);
        }
    }
    let by_cluster = packing.members.items.iter().map(|&vertex| vertex as usize).collect();
    Ok(by_weight(by_cluster, &packing.weights, goal.cap, goal.vertices))
}

impl Packing<'_> {
    fn address(&self, cluster: usize) -> Address {
        (
            self.densities.class(self.sums[cluster]),
            self.places[self.members.of(cluster)[0] as usize],
        )
    }

    /// Vertices above the cap fit nowhere else, and each class of density needs a bin of its own, or
    /// hubs would join leaves. Then come the heaviest clusters.
    fn best_kept_first(&self) -> Vec<usize> {
        let weights = Vec::from_iter(self.sums.iter().map(|sum| sum.weight));
        let mut classes = BTreeSet::new();
        let rank = |cluster: usize| {
            let leads_class = classes.insert(self.address(cluster).0);
            (Reverse((weights[cluster] > self.cap, leads_class)), cluster)
        };
        let by_weight = heaviest_first((0..weights.len()).collect(), &weights);
        let mut ranked = Vec::from_iter(by_weight.into_iter().map(rank));
        ranked.sort_by_key(|entry| entry.0);
        ranked.into_iter().map(|entry| entry.1).collect()
    }

    /// Makes bins of the first `count` of the `ranked` clusters, of which the first `whole` stay whole.
    fn attempt(&self, ranked: &[usize], whole: usize, count: usize) -> Option<Partition> {
        let entry = |rank: usize| (self.address(ranked[rank]), ranked[rank], rank < whole);
        let mut kept = Vec::from_iter((0..count).map(entry));
        kept.sort_unstable();
        let (mut bins, mut labels) = (Bins::new(count, self.cap), vec![None; self.weights.len()]);
        for (bin, &(_, cluster, is_whole)) in kept.iter().enumerate() {
            let members = self.members.of(cluster);
            let staying = if is_whole { members } else { &members[..1] };
            staying.iter().for_each(|&vertex| labels[vertex as usize] = Some(bin as Vertex));
            bins.set(bin, staying.iter().map(|&vertex| self.weights[vertex as usize]).sum());
        }

        let all = self.members.items.iter().map(|&vertex| vertex as usize);
        let loose = all.filter(|&vertex| labels[vertex].is_none()).collect();
        let mut strengths = Tally::new(count);
        for vertex in heaviest_first(loose, &self.weights) {
            let mass = self.level.masses[vertex];
            strengths.clear();
            self.level.visit_links(vertex as Vertex, |other, weight| {
                labels[other as usize].into_iter().for_each(|bin| strengths.add(bin, weight));
            });
            let suits = |&(bin, _): &(usize, f64)| {
                let densities = [mass, self.sums[kept[bin].1]].map(|one| self.densities.of(one));
                bins.weight(bin) + mass.weight <= self.cap
                    && unlikeness(densities[0], densities[1]) <= COARSENING.unlikeness
            };
            let linked = strengths.iter().map(|(bin, strength)| (bin as usize, strength));
            let best = linked.filter(suits).max_by(|a, b| a.1.total_cmp(&b.1)).map(|best| best.0);
            let address = (self.densities.class(mass), self.places[vertex]);
            let next = kept.partition_point(|bin| bin.0 < address);
            let is_past_class = next > 0 && kept.get(next).is_none_or(|bin| bin.0.0 > address.0);
            let bin =
                best.or_else(|| bins.fit_near(next - usize::from(is_past_class), mass.weight))?;
            bins.set(bin, bins.weight(bin) + mass.weight);
            labels[vertex] = Some(bin as Vertex);
        }
        Some(Partition::from_small_labels(labels.into_iter().flatten().collect()))
    }
}
