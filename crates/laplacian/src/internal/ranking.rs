//! An order of a directed hypergraph's vertices that few arcs run against, and the light cuts that
//! it shows.
//!
//! Only backward arcs leave a suffix of the order. In a hypergraph with few cycles, such as a
//! ranking, these cuts are far lighter than any degree. So is a suffix with one earlier vertex,
//! which adds only the arcs of that vertex that stop short of the suffix.
//!
//! The objective is the least weight of backward arcs. The update places next the vertex with the
//! least share of entering weight among those left. This is the greedy method of Eades, Lin and
//! Smyth, "A fast and effective heuristic for the feedback arc set problem".

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use hypergraph_core::connectivity::{DisjointSets, Partition};
use hypergraph_core::internal::group;
use hypergraph_core::{Edge, Hypergraph, Incidence, Result, Seed, Vertex};
use rand::RngExt;

use super::StructureParameters;
use crate::Sweep;

/// A degree is summed afresh once it has fallen to this part, while ten of its digits are left.
const LEAST_REMAINDER: f64 = 1e-6;

/// The order, from sources to sinks.
#[derive(Clone, Debug)]
pub struct Ranking {
    places: Vec<u32>,
}

/// The vertices from place `start` on, with `vertex` moved to the other side.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct NearSuffix {
    /// The first place of the suffix.
    pub start: usize,
    /// The vertex that is moved in or out.
    pub vertex: Vertex,
}

/// An arc that moving one vertex adds to the cut of a suffix.
#[derive(Clone, Copy, Debug, Default)]
pub struct ShortArc {
    /// The arc's index.
    pub index: u32,
    /// The start of the nearest suffix for which it does.
    pub start: u32,
}

impl Ranking {
    /// One or two orders, in which the seed settles near ties. Takes time almost linear in the pins.
    ///
    /// A part with many cycles has a heavy cut wherever an order splits it, which hides the light
    /// cuts of the rest. So the second order keeps each such part together.
    pub fn all(graph: &Hypergraph, parameters: &StructureParameters, seed: Seed) -> Vec<Self> {
        let first = Self::greedy(graph, parameters.ranking_noise, seed);
        let parts = first.cyclic_parts(graph, parameters.cyclic_part);
        if [1, graph.vertex_count()].contains(&parts.count()) {
            return vec![first];
        }
        let quotient = graph.map_vertices(parts.labels(), parts.count());
        let of_parts = Self::greedy(
            &quotient.expect("every vertex has a part"),
            parameters.ranking_noise,
            seed,
        );
        let mut order: Vec<usize> = (0..graph.vertex_count()).collect();
        order.sort_by_key(|&v| (of_parts.places[parts.labels()[v] as usize], first.places[v]));
        let mut places = vec![0; order.len()];
        (0..).zip(order).for_each(|(place, v)| places[v] = place);
        vec![first, Self { places }]
    }

    /// The components of the backward arcs among the vertices that have many of them.
    fn cyclic_parts(&self, graph: &Hypergraph, cyclic_part: f64) -> Partition {
        let place = |&v: &Vertex| self.places[v as usize];
        let is_backward = |edge: &Edge<'_>| {
            edge.can_have_energy()
                && edge.tail().iter().map(place).max() > edge.head().iter().map(place).min()
        };
        let mut excess = vec![0.0; graph.vertex_count()];
        for edge in graph.edges().filter(Edge::can_have_energy) {
            let change = edge.weight() * (f64::from(is_backward(&edge)) - cyclic_part);
            edge.pins().iter().for_each(|&v| excess[v as usize] += change);
        }
        let mut sets = DisjointSets::new(graph.vertex_count());
        for edge in graph.edges().filter(is_backward) {
            if edge.pins().iter().all(|&v| excess[v as usize] > 0.0) {
                sets.join_all(edge.pins());
            }
        }
        sets.partition()
    }

    fn greedy(graph: &Hypergraph, most_noise: f64, seed: Seed) -> Self {
        let count = graph.vertex_count();
        let incidence = [Incidence::of_tails(graph), Incidence::of_heads(graph)];
        let sides =
            |index: u32| [graph.edge(index as usize).tail(), graph.edge(index as usize).head()];
        // An arc counts while both of its sides have a vertex left.
        let mut left: Vec<_> = graph.edges().map(|e| [e.tail().len(), e.head().len()]).collect();
        let mut is_live: Vec<bool> = graph.edges().map(|edge| edge.can_have_energy()).collect();
        let afresh = |v: Vertex, side: usize, is_live: &[bool]| -> f64 {
            let live = incidence[side].edges_of(v).iter().filter(|&&arc| is_live[arc as usize]);
            live.map(|&arc| graph.weights()[arc as usize]).sum()
        };
        let mut degrees: Vec<[f64; 2]> =
            (0..count as Vertex).map(|v| [0, 1].map(|side| afresh(v, side, &is_live))).collect();
        let mut summed = degrees.clone();
        let mut rng = seed.rng();
        let noise: Vec<f64> = (0..count).map(|_| rng.random_range(1.0..most_noise)).collect();
        let key = |v: Vertex, [out, into]: [f64; 2]| {
            let share = if into > 0.0 { into / out } else { 0.0 };
            (share.max(f64::MIN_POSITIVE) * noise[v as usize]).to_bits()
        };
        let mut queue: BinaryHeap<_> =
            (0..).zip(&degrees).map(|(v, &d)| Reverse((key(v, d), v))).collect();
        let (mut places, mut placed) = (vec![u32::MAX; count], 0);
        let mut changed = Vec::new();
        while let Some(Reverse((queued, vertex))) = queue.pop() {
            if places[vertex as usize] != u32::MAX
                || queued != key(vertex, degrees[vertex as usize])
            {
                continue;
            }
            (places[vertex as usize], placed) = (placed, placed + 1);
            for (side, incidence) in incidence.iter().enumerate() {
                for &arc in incidence.edges_of(vertex) {
                    left[arc as usize][side] -= 1;
                    if left[arc as usize][side] > 0 || !std::mem::take(&mut is_live[arc as usize]) {
                        continue;
                    }
                    for &v in
                        sides(arc)[1 - side].iter().filter(|&&v| places[v as usize] == u32::MAX)
                    {
                        let (degree, last) = (&mut degrees[v as usize], &mut summed[v as usize]);
                        degree[1 - side] -= graph.weights()[arc as usize];
                        // What heavy arcs leave behind in rounding would swamp the light ones.
                        if degree[1 - side] < LEAST_REMAINDER * last[1 - side] {
                            last[1 - side] = afresh(v, 1 - side, &is_live);
                            degree[1 - side] = last[1 - side];
                        }
                        changed.push(v);
                    }
                }
            }
            changed.sort_unstable();
            changed.dedup();
            queue.extend(changed.drain(..).map(|v| Reverse((key(v, degrees[v as usize]), v))));
        }
        Self { places }
    }

    /// Each vertex's place. As a vector, it gives energy to backward arcs alone.
    pub fn places(&self) -> &[u32] {
        &self.places
    }

    /// For each start from 0 to the number of vertices, the cut of that suffix.
    ///
    /// # Errors
    /// If `graph` has another number of vertices.
    pub fn suffix_cuts(&self, graph: &Hypergraph) -> Result<Vec<f64>> {
        let values: Vec<f64> = self.places.iter().map(|&place| place.into()).collect();
        Ok(Sweep::new(&values)?.cuts(graph)?.into_iter().rev().collect())
    }

    /// For each vertex, the forward arcs that leave it and then those that enter it, as offsets and
    /// lists. List `2 v + side` begins with the shortest. With `v` moved, the suffix at an arc's start
    /// has a cut of at most its own plus the weight of the list up to that start.
    pub fn short_arcs(&self, graph: &Hypergraph) -> (Vec<usize>, Vec<ShortArc>) {
        let place = |&v: &Vertex| self.places[v as usize];
        let live = (0..).zip(graph.edges()).filter(|(_, edge)| edge.can_have_energy());
        let entries = live.flat_map(|(index, edge)| {
            let first_head = edge.head().iter().map(place).min().unwrap_or(0);
            let last_tail = edge.tail().iter().map(place).max().unwrap_or(0);
            let entry =
                move |v: &Vertex, side, start| (2 * *v as usize + side, ShortArc { index, start });
            let leaving =
                edge.tail().iter().map(move |u| entry(u, 0, first_head.max(place(u)) + 1));
            leaving.chain(edge.head().iter().map(move |v| entry(v, 1, last_tail.min(place(v)))))
        });
        let (offsets, mut arcs) = group(2 * self.places.len(), entries);
        for (list, ends) in offsets.windows(2).enumerate() {
            let own = self.places[list / 2];
            arcs[ends[0]..ends[1]].sort_by_key(|arc| arc.start.abs_diff(own));
        }
        (offsets, arcs)
    }

    /// For each vertex, whether it is in the set.
    pub fn members(&self, set: NearSuffix) -> Vec<bool> {
        let inside =
            |(v, &place): (Vertex, &u32)| (place as usize >= set.start) ^ (v == set.vertex);
        (0..).zip(&self.places).map(inside).collect()
    }
}
