//! Clustering by modularity.
//!
//! The objective is `sum_C (w(C, C) - d(C)^2 / d(V))` over the clusters `C`, where `d` sums
//! degrees. The update moves a node `v` to the cluster with the largest
//! `w(v, C) - d(v) d(C) / d(V)`. This is the Louvain method (Blondel, Guillaume, Lambiotte and
//! Lefebvre, "Fast unfolding of communities in large networks").

use hypergraph_core::Vertex;
use hypergraph_core::connectivity::Partition;

use super::{Lists, LocalMoves, Tally};

/// A weighted graph, which need not be stored.
pub trait Links: Sync {
    /// Calls `visit` with the other end and the weight of each link of `node`. An end may repeat,
    /// and a weight may be zero.
    fn visit_links(&self, node: Vertex, visit: impl FnMut(Vertex, f64));

    /// As [`LocalMoves::fetch`].
    fn fetch_links(&self, _nodes: impl Iterator<Item = Vertex>) {}
}

impl Links for Lists<(Vertex, f64)> {
    #[inline]
    fn visit_links(&self, node: Vertex, mut visit: impl FnMut(Vertex, f64)) {
        self.of(node as usize).iter().for_each(|&(other, weight)| visit(other, weight));
    }
}

/// One level of the method: the clusters of the nodes, which start alone.
#[derive(Debug)]
pub struct Louvain<'a, L> {
    links: &'a L,
    degrees: &'a [f64],
    total: f64,
    labels: Vec<Vertex>,
    volumes: Vec<f64>,
}

impl<'a, L: Links> Louvain<'a, L> {
    /// A node's degree may hold links within it, which `links` leaves out.
    pub fn new(links: &'a L, degrees: &'a [f64]) -> Self {
        let (labels, volumes) = ((0..degrees.len() as Vertex).collect(), degrees.to_vec());
        Self { links, degrees, total: degrees.iter().sum(), labels, volumes }
    }

    /// Multiplies the term `d(C)^2 / d(V)` by `resolution`. Below 1, clusters grow larger.
    #[must_use]
    pub fn with_resolution(self, resolution: f64) -> Self {
        Self { total: self.total / resolution, ..self }
    }

    /// Starts from these `clusters` of the nodes. The further numbers are those of empty clusters.
    #[must_use]
    pub fn starting_from(self, clusters: &Partition) -> Self {
        let mut volumes = clusters.sums(self.degrees.iter().copied());
        volumes.resize(self.degrees.len(), 0.0);
        Self { labels: clusters.labels().to_vec(), volumes, ..self }
    }

    /// The cluster of each node, under the number that it had at the start.
    pub fn labels(&self) -> &[Vertex] {
        &self.labels
    }

    /// The best cluster for `node` among its own and its neighbours', and what it gains there over
    /// standing alone.
    #[inline]
    pub fn best_cluster(&self, node: Vertex, weight_to: &mut Tally) -> (Vertex, f64) {
        weight_to.clear();
        self.links.visit_links(node, |other, weight| {
            weight_to.add(self.labels[other as usize], weight);
        });
        let (own, degree) = (self.labels[node as usize], self.degrees[node as usize]);
        let share = degree / self.total;
        let stay = (own, weight_to.get(own) - share * (self.volumes[own as usize] - degree));
        let gain = |(label, weight)| (label, weight - share * self.volumes[label as usize]);
        weight_to.iter().map(gain).fold(stay, |a, b| if b.1 > a.1 { b } else { a })
    }

    /// Moves `node` to `cluster`, and returns the one that it was in.
    #[inline]
    pub fn put(&mut self, node: Vertex, cluster: Vertex) -> Vertex {
        let own = std::mem::replace(&mut self.labels[node as usize], cluster);
        self.volumes[own as usize] -= self.degrees[node as usize];
        self.volumes[cluster as usize] += self.degrees[node as usize];
        own
    }

    /// The clusters so far.
    pub fn into_partition(self) -> Partition {
        Partition::from_small_labels(self.labels)
    }
}

impl<L: Links> LocalMoves for Louvain<'_, L> {
    type Scratch = Tally;
    type Move = Vertex;

    fn scratch(&self) -> Tally {
        Tally::new(self.labels.len())
    }

    fn fetch(&self, nodes: &[Vertex]) {
        self.links.fetch_links(nodes.iter().copied());
    }

    #[inline]
    fn choose(&self, node: Vertex, weight_to: &mut Tally) -> Vertex {
        self.best_cluster(node, weight_to).0
    }

    #[inline]
    fn make(&mut self, nodes: &[Vertex], moves: &[Vertex], _: &mut Tally) -> usize {
        nodes.iter().zip(moves).filter(|&(&node, &best)| self.put(node, best) != best).count()
    }
}
