//! The cost of a partition and the gain of each move, kept up to date as nodes move.
//!
//! The *affinity* of a node to a part is what its edges save if it lies there, over their cost with the
//! node in a part of its own. A move gains the difference of two affinities. A node of a high degree
//! keeps all of its affinities in a row of a table, and the others count theirs when asked.
//!
//! All weights are whole numbers whose sums stay below 2^53, so no update rounds.

use std::hint::black_box;

use hypergraph_coarsening::internal::Level;
use hypergraph_core::Vertex;
use laplacian::internal::Tally;
use rayon::prelude::*;

use crate::Part;
use crate::objective::Terms;
use crate::pin_counts::{Head, PinCounts};

/// The table has at most so many entries for each pin.
const ENTRIES_PER_PIN: usize = 4;
/// An edge with more slots proposes no part to a node without a row, as that would take too long.
const MOST_PROPOSALS: usize = 256;
/// An edge with more pins does not tell them that their gains rose.
const MOST_TOLD: u32 = 1000;

pub struct Gains<'a> {
    pub level: &'a Level,
    terms: Terms,
    parts: usize,
    labels: Vec<Part>,
    counts: PinCounts,
    /// Where the row of each node starts. Those without one write to the first, which is never read.
    rows: Vec<usize>,
    table: Vec<f64>,
    cost: f64,
    /// The edges and pins that all moves so far have visited.
    work: usize,
}

impl<'a> Gains<'a> {
    pub fn new(level: &'a Level, labels: Vec<Part>, parts: usize, terms: Terms) -> Self {
        let counts = PinCounts::new(&level.graph, &labels, parts);
        let has_room_for_all = labels.len() * parts <= ENTRIES_PER_PIN * level.graph.pin_count();
        let has_row = |&node: &Vertex| {
            has_room_for_all || parts <= ENTRIES_PER_PIN * level.edge_indices(node).len()
        };
        let owners = Vec::from_iter((0..labels.len() as Vertex).filter(has_row));
        let (mut rows, mut table) = (vec![0; labels.len()], vec![0.0; (owners.len() + 1) * parts]);
        (1..).zip(&owners).for_each(|(row, &node)| rows[node as usize] = row * parts);
        let tasks = table[parts..].par_chunks_mut(parts).zip(&owners);
        tasks.with_min_len(level.nodes_per_task()).for_each(|(row, &node)| {
            let own = labels[node as usize];
            counts.fetch(level.edge_indices(node));
            for &edge in level.edge_indices(node) {
                let head = counts.head(edge);
                savings(&counts, terms, head, own, |part, saving| row[part as usize] += saving);
            }
        });
        let cost = |&head: &Head| {
            let mut touched = 0;
            counts.visit(head, |slot| touched += usize::from(slot.count > 0));
            head.weight * terms.cost(touched)
        };
        let cost = counts.heads().par_iter().with_min_len(1 << 14).map(cost).sum();
        Self { level, terms, parts, labels, counts, rows, table, cost, work: 0 }
    }

    pub fn cost(&self) -> f64 {
        self.cost
    }

    pub fn work(&self) -> usize {
        self.work
    }

    pub fn labels(&self) -> &[Part] {
        &self.labels
    }

    pub fn into_labels(self) -> Vec<Part> {
        self.labels
    }

    #[inline(always)]
    pub fn part_of(&self, node: Vertex) -> Part {
        self.labels[node as usize]
    }

    /// The affinities of `node`, if it keeps them.
    #[inline(always)]
    pub fn row(&self, node: Vertex) -> Option<&[f64]> {
        let start = self.rows[node as usize];
        (start > 0).then(|| &self.table[start..][..self.parts])
    }

    /// Calls `visit` with other parts and the affinity of `node` to each: with `also`, and with those that
    /// its edges propose. Returns the affinity to its own part.
    #[inline(always)]
    pub fn affinities(
        &self,
        node: Vertex,
        also: Part,
        tally: &mut Tally,
        mut visit: impl FnMut(Part, f64),
    ) -> f64 {
        let own = self.part_of(node);
        if let Some(row) = self.row(node) {
            let others = (0..).zip(row).filter(|&(part, _)| part != own);
            others.for_each(|(part, &affinity)| visit(part, affinity));
            return row[own as usize];
        }
        tally.clear();
        let mut wide = Vec::new();
        for &edge in self.level.edge_indices(node) {
            let head = self.counts.head(edge);
            if self.counts.slots(head).len() > MOST_PROPOSALS {
                wide.push(head);
            } else {
                savings(&self.counts, self.terms, head, own, |part, sum| tally.add(part, sum));
            }
        }
        let affinity = |part: Part| {
            wide.iter().fold(tally.get(part), |sum, &head| {
                let others = self.counts.count(head, part) - u32::from(part == own);
                sum + head.weight * self.terms.saving(others, head.size)
            })
        };
        let others = tally.iter().map(|(part, _)| part).chain([also]).filter(|&part| part != own);
        others.for_each(|part| visit(part, affinity(part)));
        affinity(own)
    }

    /// Whether an edge of `node` touches another part.
    #[inline]
    pub fn is_on_border(&self, node: Vertex) -> bool {
        let own = self.part_of(node);
        let mut heads = self.level.edge_indices(node).iter().map(|&edge| self.counts.head(edge));
        heads.any(|head| self.counts.count(head, own) < head.size)
    }

    /// Moves `node`. Calls `rose` with each node whose gains may have risen, and the most that they did.
    /// It may call it with `node` too.
    #[inline(always)]
    pub fn shift(&mut self, node: Vertex, to: Part, mut rose: impl FnMut(Vertex, f64)) {
        let from = std::mem::replace(&mut self.labels[node as usize], to);
        let Self { level, terms, labels, counts, rows, table, .. } = self;
        let (rows, table, mut change) = (&rows[..], &mut table[..], 0.0);
        // The node's own affinities stay. To put them back is faster than to pass over it in each edge.
        let own = [from, to].map(|part| rows[node as usize] + part as usize);
        let kept = own.map(|entry| table[entry]);
        let mut work = level.edge_indices(node).len();
        let mut add = |pin: Vertex, part: Part, weight: f64| {
            work += 1;
            table[rows[pin as usize] + part as usize] += weight;
        };
        if counts.fetch(level.edge_indices(node)) {
            black_box(level.edges_of(node).fold(0, |all, edge| all ^ edge.pins()[0]));
        }
        for &edge in level.edge_indices(node) {
            let head = counts.head(edge);
            let (left, joined) = counts.shift(head, node, from, to);
            let pins = || level.graph.edge(edge as usize).pins().iter().copied();
            let mut tell_all = |weight: f64| {
                if head.size <= MOST_TOLD {
                    pins().for_each(|pin| rose(pin, weight));
                }
            };
            let (km1, cut) = (terms.km1 * head.weight, terms.cut * head.weight);
            if terms.cut > 0.0 {
                if left.count + 1 == head.size {
                    pins().for_each(|pin| add(pin, from, -cut));
                    tell_all(cut);
                    change += cut;
                } else if joined.count + 1 == head.size {
                    pins().for_each(|pin| add(pin, to, cut));
                    change -= cut;
                }
            }
            if terms.km1 > 0.0 {
                if joined.count == 0 {
                    pins().for_each(|pin| add(pin, to, km1));
                    tell_all(km1);
                    change += km1;
                } else if joined.count == 1 {
                    add(joined.pins, to, km1);
                }
                if left.count == 0 {
                    pins().for_each(|pin| add(pin, from, -km1));
                    change -= km1;
                } else if left.count == 1 {
                    add(left.pins, from, -km1);
                    rose(left.pins, km1);
                }
            }
            if terms.cut > 0.0 {
                // One other pin may be all that keeps the edge from lying within a part.
                let outside = |part: Part, inside: u32| {
                    let is_outside = |&pin: &Vertex| pin != node && labels[pin as usize] != part;
                    (inside + 2 == head.size).then(|| pins().find(is_outside)).flatten()
                };
                if let Some(pin) = outside(from, left.count) {
                    add(pin, from, -cut);
                }
                if let Some(pin) = outside(to, joined.count) {
                    add(pin, to, cut);
                    rose(pin, cut);
                }
            }
        }
        own.into_iter().zip(kept).for_each(|(entry, value)| table[entry] = value);
        self.cost += change;
        self.work += work;
    }
}

/// Calls `visit` with parts, and with what one edge adds to the affinity of a pin in `own` to each.
#[inline(always)]
fn savings(
    counts: &PinCounts,
    terms: Terms,
    head: Head,
    own: Part,
    mut visit: impl FnMut(Part, f64),
) {
    counts.visit(head, |slot| {
        let others = slot.count - u32::from(slot.part == own);
        visit(slot.part, head.weight * terms.saving(others, head.size));
    });
}

#[cfg(test)]
mod tests;
