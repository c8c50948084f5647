//! One level of the hierarchy, as the search for clusters sees it.

use std::hint::{black_box, select_unpredictable};

use hypergraph_core::connectivity::Partition;
use hypergraph_core::{Edge, Hypergraph, Result, Vertex};
use laplacian::internal::Lists;
use laplacian::internal::louvain::Links;
use rayon::prelude::*;

use crate::edges::{by_first_pin, contracted, renamed};
use crate::mass::Mass;
use crate::parameters::COARSENING;

/// An undirected hypergraph whose vertices, the *nodes*, are clusters of the original's.
pub struct Level {
    /// Every edge has two or more pins, and a positive weight.
    pub graph: Hypergraph,
    incidence: Lists<u32>,
    /// That of each node.
    pub masses: Vec<Mass>,
}

/// For each vertex, the edges that hold it, rising. Arc `e` is `2e` at its tail and `2e + 1` at its head.
pub fn incidence(graph: &Hypergraph) -> Lists<u32> {
    let head_bit = usize::from(graph.is_directed());
    Lists::grouped(graph.vertex_count(), graph.edge_count() << head_bit, |list| {
        let edge = graph.edge(list >> head_bit);
        let side = if list & head_bit == 0 { edge.tail() } else { edge.head() };
        side.iter().map(move |&v| (v, list as u32))
    })
}

/// A value for each of `count` nodes or edges, found in parallel.
pub fn for_each_of<T: Send>(count: usize, value: impl Fn(u32) -> T + Sync + Send) -> Vec<T> {
    (0..count as u32).into_par_iter().with_max_len(1 << 10).map(value).collect()
}

impl Level {
    /// The level whose nodes are the `parts` of `graph`, whose vertices have these `masses`.
    pub fn new(graph: &Hypergraph, masses: &[Mass], parts: &Partition) -> Result<Self> {
        let (graph, masses) =
            rayon::join(|| contracted(graph, parts), || parts.sums(masses.iter().copied()));
        Ok(Self::of_distinct_edges(graph?, masses))
    }

    /// The level of a `graph` that already is as a level's must be.
    pub fn of_distinct_edges(graph: Hypergraph, masses: Vec<Mass>) -> Self {
        Self { incidence: incidence(&graph), graph, masses }
    }

    /// The same level with its nodes in these `places`, and its edges in the order of their first pins.
    pub fn reordered(self, places: &Partition) -> Self {
        let Self { graph, masses, .. } = self;
        let (graph, masses) = rayon::join(
            || by_first_pin(&renamed(&graph, graph.kind(), places, |_| true)),
            || places.sums(masses),
        );
        Self::of_distinct_edges(graph, masses)
    }

    /// The number of nodes.
    pub fn node_count(&self) -> usize {
        self.masses.len()
    }

    /// The weight of all nodes.
    pub fn weight(&self) -> f64 {
        self.masses.iter().map(|mass| mass.weight).sum()
    }

    /// The fewest nodes whose edges are worth a task of their own.
    pub fn nodes_per_task(&self) -> usize {
        (self.node_count() << 13) / (self.graph.pin_count() + self.node_count() + 1) + 1
    }

    /// The indices of the edges of `node`.
    #[inline]
    pub fn edge_indices(&self, node: Vertex) -> &[u32] {
        self.incidence.of(node as usize)
    }

    /// The edges of `node`.
    #[inline]
    pub fn edges_of(&self, node: Vertex) -> impl Iterator<Item = Edge<'_>> {
        self.edge_indices(node).iter().map(
            #[inline(always)]
            |&index| self.graph.edge(index as usize),
        )
    }

    /// The cut of each node.
    pub fn degrees(&self) -> Vec<f64> {
        let weight = |&index: &u32| self.graph.weights()[index as usize];
        for_each_of(self.node_count(), |node| self.edge_indices(node).iter().map(weight).sum())
    }
}

/// The pins of `edge` that `node` looks at, itself among them: all of a small edge, and those beside
/// it in a large one. Nodes that share edges have near numbers, so it sees its likeliest partners.
#[inline(always)]
pub fn window(edge: Edge<'_>, node: Vertex) -> &[Vertex] {
    let (pins, length) = (edge.pins(), 2 * COARSENING.reach + 1);
    if pins.len() <= length {
        return pins;
    }
    let place = pins.partition_point(|&pin| pin < node);
    &pins[place.saturating_sub(COARSENING.reach).min(pins.len() - length)..][..length]
}

/// The clique expansion within the windows, where an edge of `r` pins gives each pair `w / (r - 1)`.
impl Links for Level {
    fn fetch_links(&self, nodes: impl Iterator<Item = Vertex>) {
        let edges = nodes.flat_map(|node| self.edges_of(node));
        black_box(
            edges.fold(0, |all, edge| all ^ u64::from(edge.pins()[0]) ^ edge.weight().to_bits()),
        );
    }

    #[inline(always)]
    fn visit_links(&self, node: Vertex, mut visit: impl FnMut(Vertex, f64)) {
        for edge in self.edges_of(node) {
            let strength = edge.weight() / (edge.pins().len() - 1) as f64;
            for &pin in window(edge, node) {
                visit(pin, select_unpredictable(pin == node, 0.0, strength));
            }
        }
    }
}
