//! The graph of the cliques between groups of vertices, in memory linear in the pins.
//!
//! An edge stays a list of its nodes, each with the number of vertices that it has there. Two nodes with
//! `a` and `b` vertices in it are linked by `a b w / (r - 1)`. Links are summed and stored only where
//! they are at most twice as many as those lists are long, as on dense input and on high levels.

use hypergraph_core::connectivity::Partition;
use hypergraph_core::{Edge, Hypergraph, Vertex};
use laplacian::internal::louvain::Links;
use laplacian::internal::{Lists, Tally};

use crate::parameters::LEARNING;

/// An edge of so many nodes has twice as many links, counted from both ends.
const TRIANGLE: usize = 3;

pub(super) struct Level {
    /// The sum of the degrees of each node's vertices.
    pub degrees: Vec<f64>,
    links: Lists<(Vertex, f64)>,
    cliques: Cliques,
}

impl Level {
    /// The level of the vertices of an undirected hypergraph.
    pub fn new(graph: &Hypergraph) -> Self {
        let mut edges = Edges::new();
        for edge in graph.edges().filter(Edge::can_have_energy) {
            let strength = edge.weight() / (edge.pins().len() - 1) as f64;
            edges.push(edge.pins().iter().map(|&vertex| (vertex, 1)), strength);
        }
        Self::assemble(graph.energy_degrees(), &edges, 0, |_, _| {})
    }

    /// The level whose nodes are the `parts`.
    pub fn contracted(&self, parts: &Partition) -> Self {
        let part = |node: Vertex| parts.labels()[node as usize];
        let (mut edges, mut vertices_in) = (Edges::new(), Tally::new(parts.count()));
        for (pins, strength) in self.cliques.edges.iter() {
            vertices_in.clear();
            pins.iter().for_each(|&(node, count)| vertices_in.add(part(node), count.into()));
            edges.push(vertices_in.iter().map(|(part, count)| (part, count as u32)), strength);
        }
        let nodes = parts.labels().iter().map(|&part| part as usize).zip(0..);
        let members = Lists::from_pairs(parts.count(), nodes);
        let add_stored = |coarse: usize, weight_to: &mut Tally| {
            for &node in members.of(coarse) {
                self.links.visit_links(node, |other, weight| weight_to.add(part(other), weight));
            }
        };
        let degrees = parts.sums(self.degrees.iter().copied());
        Self::assemble(degrees, &edges, self.links.items.len(), add_stored)
    }

    /// The nodes, links and pins that it holds.
    pub fn size(&self) -> usize {
        self.degrees.len() + self.links.items.len() + self.cliques.edges.pins.items.len()
    }

    /// The modularity of the nodes, each as a community.
    pub fn modularity(&self, resolution: f64) -> f64 {
        let (total, mut across) = (self.degrees.iter().sum::<f64>(), 0.0);
        for node in 0..self.degrees.len() as Vertex {
            self.visit_links(node, |_, weight| across += weight);
        }
        let expected: f64 = self.degrees.iter().map(|degree| (degree / total).powi(2)).sum();
        if total > 0.0 { 1.0 - across / total - resolution * expected } else { 0.0 }
    }

    /// `add_stored` adds a node's share of the links that were `stored` on the level below.
    fn assemble(
        degrees: Vec<f64>,
        edges: &Edges,
        stored: usize,
        add_stored: impl Fn(usize, &mut Tally),
    ) -> Self {
        let count = degrees.len();
        let sum_links = |largest: usize, room: usize| {
            let summed = Cliques::new(count, edges, |size| size <= largest);
            let mut links = Lists { offsets: vec![0], items: Vec::new() };
            let mut weight_to = Tally::new(count);
            for node in 0..count {
                weight_to.clear();
                add_stored(node, &mut weight_to);
                summed.visit_links(node as Vertex, |other, weight| weight_to.add(other, weight));
                links.items.extend(weight_to.iter().filter(|link| link.0 as usize != node));
                links.offsets.push(links.items.len());
                if links.items.len() > room {
                    return None;
                }
            }
            Some((links, Cliques::new(count, edges, |size| size > largest)))
        };
        let room = stored + 2 * edges.pins.items.len();
        let (links, cliques) = sum_links(LEARNING.visited_pins, room)
            .or_else(|| sum_links(TRIANGLE, room))
            .expect("triangles have two links for each pin");
        Self { degrees, links, cliques }
    }
}

impl Links for Level {
    #[inline]
    fn visit_links(&self, node: Vertex, mut visit: impl FnMut(Vertex, f64)) {
        self.links.visit_links(node, &mut visit);
        self.cliques.visit_links(node, visit);
    }
}

/// A node, and the number of its vertices in an edge.
type Pin = (Vertex, u32);

/// The edges with two or more nodes.
struct Edges {
    pins: Lists<Pin>,
    /// The weight of a pair of vertices.
    strengths: Vec<f64>,
}

impl Edges {
    fn new() -> Self {
        Self { pins: Lists { offsets: vec![0], items: Vec::new() }, strengths: Vec::new() }
    }

    fn push(&mut self, pins: impl Iterator<Item = Pin>, strength: f64) {
        let Lists { offsets, items } = &mut self.pins;
        let start = items.len();
        items.extend(pins);
        if items.len() < start + 2 {
            return items.truncate(start);
        }
        offsets.push(items.len());
        self.strengths.push(strength);
    }

    fn iter(&self) -> impl Iterator<Item = (&[Pin], f64)> + Clone {
        self.strengths.iter().enumerate().map(|(edge, &strength)| (self.pins.of(edge), strength))
    }
}

/// Edges that stand for their links.
struct Cliques {
    edges: Edges,
    incidence: Lists<Membership>,
}

/// All that a node needs of one of its edges, so that it reads only the pins from afar.
#[derive(Clone, Copy, Default)]
struct Membership {
    first_pin: usize,
    size: u32,
    place: u32,
    /// The weight between the node and one vertex.
    strength: f64,
}

impl Cliques {
    /// Those of `all` whose number of nodes is `wanted`.
    fn new(count: usize, all: &Edges, wanted: impl Fn(usize) -> bool) -> Self {
        let mut edges = Edges::new();
        for (pins, strength) in all.iter().filter(|(pins, _)| wanted(pins.len())) {
            edges.push(pins.iter().copied(), strength);
        }
        let firsts = edges.pins.offsets.iter();
        let memberships = edges.iter().zip(firsts).flat_map(|((pins, strength), &first_pin)| {
            pins.iter().zip(0..).map(move |(&(node, count), place)| {
                let (size, strength) = (pins.len() as u32, strength * f64::from(count));
                (node as usize, Membership { first_pin, size, place, strength })
            })
        });
        let incidence = Lists::from_pairs(count, memberships);
        Self { edges, incidence }
    }
}

impl Links for Cliques {
    /// Evenly spaced pins stand for all of a large edge. That is exact again once its nodes are few.
    #[inline]
    fn visit_links(&self, node: Vertex, mut visit: impl FnMut(Vertex, f64)) {
        for &Membership { first_pin, size, place, strength } in self.incidence.of(node as usize) {
            let pins = &self.edges.pins.items[first_pin..][..size as usize];
            if pins.len() <= LEARNING.visited_pins {
                for &(other, count) in pins {
                    visit(other, strength * f64::from(count * u32::from(other != node)));
                }
                continue;
            }
            let (others, visited) = (pins.len() - 1, LEARNING.visited_pins);
            let strength = strength * (others as f64 / visited as f64);
            for step in 0..visited {
                let at = place as usize + 1 + step * others / visited;
                let (other, count) = pins[if at < pins.len() { at } else { at - pins.len() }];
                visit(other, strength * f64::from(count));
            }
        }
    }
}
