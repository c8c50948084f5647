//! Moves single nodes while the true normalised cut falls.

use std::collections::VecDeque;

use hypergraph_core::{Hypergraph, Observer, Result, Vertex};
use laplacian::internal::Lists;

use super::{Goal, cuts, volumes};
use crate::parameters::LEARNING;

const MOST_PASSES: usize = 100;
/// A move must lower the terms of its two parts by this share, which rounding cannot.
const LEAST_GAIN: f64 = 1e-9;
/// A node stays if the rest of its part has under this share of the volume.
const LEAST_REST: f64 = 1e-6;
/// Among so many parts a node considers all, and among more only those that its edges touch.
const FEW_PARTS: usize = 16;

/// A hypergraph whose vertices, the *nodes*, stand for those of the original.
#[derive(Clone, Copy)]
pub(super) struct Nodes<'a> {
    pub graph: &'a Hypergraph,
    /// For each node, the sum of its vertices' degrees.
    pub degrees: &'a [f64],
    /// And their number.
    pub sizes: &'a [f64],
}

/// Returns whether the moves came to rest. No part gives up a node that it needs for the least size.
pub(super) fn refine(
    nodes: Nodes<'_>,
    labels: &mut [Vertex],
    goal: Goal,
    observer: &dyn Observer,
) -> Result<bool> {
    let count = labels.len();
    let mut state = State::new(nodes, labels, goal);
    for pass in 0..MOST_PASSES {
        observer.report("moving single vertices", pass, 0)?;
        let (before, mut gain) = (state.recount(), 0.0);
        let (mut queue, mut is_queued) = (VecDeque::from_iter(0..count), vec![true; count]);
        // A border can walk along a path in one pass, as a move gives its neighbours another turn.
        let mut work = 0;
        while let Some(node) = queue.pop_front().filter(|_| work < 2 * state.edges_of.items.len()) {
            is_queued[node] = false;
            work += state.edges_of.of(node).len();
            gain += state.improve(node, |other| {
                if !std::mem::replace(&mut is_queued[other as usize], true) {
                    queue.push_back(other as usize);
                }
            });
        }
        if gain <= LEARNING.least_cut_gain * before {
            return Ok(true);
        }
    }
    Ok(false)
}

/// A number of tail pins and a number of head pins.
type Pins = [i32; 2];

/// For each edge, the parts that it touches, with its pins in each.
struct Touched {
    /// An edge has room for a part for each of its pins.
    entries: Vec<(Vertex, Pins)>,
    spans: Vec<(usize, usize)>,
}

impl Touched {
    fn new(graph: &Hypergraph) -> Self {
        let mut end = 0;
        let spans = Vec::from_iter(graph.edges().map(|edge| {
            end += edge.pins().len();
            (end - edge.pins().len(), 0)
        }));
        Self { entries: vec![(0, [0, 0]); end], spans }
    }

    fn of(&self, edge: usize) -> &[(Vertex, Pins)] {
        let (start, length) = self.spans[edge];
        &self.entries[start..][..length]
    }

    /// Adds `sign` times `pins` to those of `edge` in `part`, and returns how many there now are.
    fn add(&mut self, edge: usize, part: Vertex, pins: Pins, sign: i32) -> Pins {
        let found = self.of(edge).iter().position(|entry| entry.0 == part);
        let (start, length) = &mut self.spans[edge];
        let place = *start + found.unwrap_or(*length);
        if found.is_none() {
            self.entries[place] = (part, [0, 0]);
            *length += 1;
        }
        let held = &mut self.entries[place].1;
        *held = [held[0] + sign * pins[0], held[1] + sign * pins[1]];
        let held = *held;
        if held == [0, 0] {
            *length -= 1;
            self.entries.swap(place, *start + *length);
        }
        held
    }
}

struct State<'a> {
    nodes: Nodes<'a>,
    labels: &'a mut [Vertex],
    goal: Goal,
    edges_of: Lists<(u32, Pins)>,
    touched: Touched,
    /// Those of each part.
    cuts: Vec<f64>,
    volumes: Vec<f64>,
    sizes: Vec<f64>,
    /// The parts that the present node considers, and for each of those a change of its cut.
    candidates: Vec<usize>,
    changes: Vec<Option<f64>>,
}

impl<'a> State<'a> {
    fn new(nodes: Nodes<'a>, labels: &'a mut [Vertex], goal: Goal) -> Self {
        let graph = nodes.graph;
        let memberships = graph.edges().zip(0..).flat_map(|(edge, index)| {
            let is_in = |side: &[Vertex], v| !graph.is_directed() || side.binary_search(v).is_ok();
            let tails = edge.tail().iter().map(move |v| (v, [1, is_in(edge.head(), v).into()]));
            let heads = edge.head().iter().filter(move |v| !is_in(edge.tail(), v));
            let pins = tails.chain(heads.map(|v| (v, [0, 1])));
            pins.map(move |(&v, pins)| (v as usize, (index, pins)))
        });
        let mut touched = Touched::new(graph);
        for (node, (edge, pins)) in memberships.clone() {
            touched.add(edge as usize, labels[node], pins, 1);
        }
        let edges_of = Lists::from_pairs(labels.len(), memberships);
        Self {
            sizes: volumes(nodes.sizes, labels, goal.count),
            nodes,
            labels,
            goal,
            edges_of,
            touched,
            cuts: Vec::new(),
            volumes: Vec::new(),
            candidates: Vec::new(),
            changes: vec![None; goal.count],
        }
    }

    /// Sums the cuts and the volumes afresh, so that rounding does not pile up. Returns the objective.
    fn recount(&mut self) -> f64 {
        self.cuts = cuts(self.nodes.graph, self.labels, self.goal.count);
        self.volumes = volumes(self.nodes.degrees, self.labels, self.goal.count);
        self.cuts.iter().zip(&self.volumes).map(|(cut, volume)| cut / volume).sum()
    }

    /// Makes the best move of `node`, if it has one, and returns the gain. `wake` is called with the nodes
    /// of each edge that the move brings into a part or nearly takes out of one.
    fn improve(&mut self, node: usize, mut wake: impl FnMut(Vertex)) -> f64 {
        let (from, degree) = (self.labels[node] as usize, self.nodes.degrees[node]);
        let size = self.nodes.sizes[node];
        if self.sizes[from] - size < self.goal.min_size as f64
            || self.volumes[from] - degree < LEAST_REST * self.volumes[from]
        {
            return 0.0;
        }
        let common = self.find_changes(node);
        let Self { cuts, volumes, changes, .. } = self;
        let term = |part: usize| cuts[part] / volumes[part];
        let change = |part: usize| changes[part].unwrap_or(0.0);
        let joined = |part: usize| (cuts[part] + (common + change(part))).max(0.0);
        let rise = |part: usize| (part, joined(part) / (volumes[part] + degree) - term(part));
        let others = self.candidates.iter().copied().filter(|&part| part != from);
        let Some((to, rise)) = others.map(rise).min_by(|a, b| a.1.total_cmp(&b.1)) else {
            return 0.0;
        };
        let left = (cuts[from] + change(from)).max(0.0);
        let gain = term(from) - left / (volumes[from] - degree) - rise;
        if gain.is_nan() || gain <= LEAST_GAIN * (term(from) + term(to)) {
            return 0.0;
        }
        (cuts[from], cuts[to]) = (left, joined(to));
        (volumes[from], volumes[to]) = (volumes[from] - degree, volumes[to] + degree);
        (self.sizes[from], self.sizes[to]) = (self.sizes[from] - size, self.sizes[to] + size);
        self.labels[node] = to as Vertex;
        for &(edge, pins) in self.edges_of.of(node) {
            let left = self.touched.add(edge as usize, from as Vertex, pins, -1);
            let joined = self.touched.add(edge as usize, to as Vertex, pins, 1);
            if joined == pins || left[0].max(left[1]) == 1 {
                self.nodes.graph.edge(edge as usize).pins().iter().copied().for_each(&mut wake);
            }
        }
        gain
    }

    /// Finds the candidates and their changes. The cut of a part that takes `node` changes by the result
    /// plus its entry, and that of its own part by the entry alone.
    fn find_changes(&mut self, node: usize) -> f64 {
        let Self { candidates, changes, .. } = self;
        candidates.drain(..).for_each(|part| changes[part] = None);
        if changes.len() <= FEW_PARTS {
            candidates.extend(0..changes.len());
            changes.fill(Some(0.0));
        }
        let mut common = 0.0;
        for &(index, [tail, head]) in self.edges_of.of(node) {
            let edge = self.nodes.graph.edge(index as usize);
            let heads = edge.head().len() as i32;
            let cut = |t: i32, h: i32| f64::from(t > 0 && h < heads);
            common += edge.weight() * cut(tail, head);
            for &(part, [t, h]) in self.touched.of(index as usize) {
                let after = if part == self.labels[node] {
                    cut(t - tail, h - head)
                } else {
                    cut(t + tail, h + head) - cut(tail, head)
                };
                let change = changes[part as usize].get_or_insert_with(|| {
                    candidates.push(part as usize);
                    0.0
                });
                *change += edge.weight() * (after - cut(t, h));
            }
        }
        common
    }
}
