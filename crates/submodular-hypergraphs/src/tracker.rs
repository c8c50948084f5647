//! Follows a cut, and every vertex's gain, while vertices change sides.

use hypergraph_core::{CutTracker, Incidence, Vertex};

use crate::SubmodularHypergraph;

pub use hypergraph_distortion::internal::NOISE;

/// What entering and what leaving the set would add, so that a vertex's side is the index.
/// Keeping both for every vertex lets an edge update its pins without asking where they are.
type Gains = [f64; 2];

pub(crate) struct Tracker<'a> {
    graph: &'a SubmodularHypergraph,
    incidence: Incidence,
    states: Vec<State>,
    /// For each function of the count in turn, a pin's gains at each count.
    steps: Vec<Gains>,
    /// For the pins of all other edges, in the order of their functions' arguments.
    argument_inside: Vec<bool>,
    argument_gains: Vec<f64>,
    inside: Vec<bool>,
    gains: Vec<Gains>,
    value: f64,
}

#[derive(Clone, Copy)]
struct State {
    /// The current entry of `steps`, or the edge's first entry of the arguments' arrays.
    at: usize,
    /// Negated if the function depends on more than the count, which keeps a state at 16 bytes.
    weight: f64,
}

/// No pin can leave at count 0 or enter a full edge. Those entries repeat their neighbours, so
/// that they never look like a change.
fn steps_of(values: &[f64]) -> impl Iterator<Item = Gains> {
    let size = values.len() - 1;
    let rise = move |count: usize| match size {
        0 => 0.0,
        _ => values[count.min(size - 1) + 1] - values[count.min(size - 1)],
    };
    (0..=size).map(move |count| [rise(count), -rise(count.saturating_sub(1))])
}

impl<'a> Tracker<'a> {
    pub fn new(graph: &'a SubmodularHypergraph) -> Self {
        let mut tracker = Self {
            graph,
            incidence: Incidence::of_tails(graph.support()),
            states: Vec::with_capacity(graph.edge_count()),
            steps: Vec::new(),
            argument_inside: Vec::new(),
            argument_gains: Vec::new(),
            inside: vec![false; graph.vertex_count()],
            gains: vec![[0.0; 2]; graph.vertex_count()],
            value: 0.0,
        };
        let (shapes, shape_of) = graph.shapes();
        let mut first_steps = vec![None; shapes.len()];
        for (index, edge) in graph.edges().enumerate() {
            // A weight may be -0.0.
            let weight = edge.weight().abs();
            if let Some(values) = edge.by_count() {
                let at = *first_steps[shape_of[index] as usize].get_or_insert_with(|| {
                    tracker.steps.extend(steps_of(values));
                    tracker.steps.len() - values.len()
                });
                tracker.states.push(State { at, weight });
                add(&mut tracker.gains, edge.pins(), tracker.steps[at].map(|step| weight * step));
            } else {
                let at = tracker.argument_inside.len();
                tracker.argument_inside.resize(at + edge.pins().len(), false);
                tracker.argument_gains.resize(at + edge.pins().len(), 0.0);
                tracker.states.push(State { at, weight: -weight });
                tracker.reevaluate(index, None);
            }
        }
        tracker
    }

    /// What moving all of these vertices, which are on one side, would add. Where the functions
    /// depend only on the count, it reads their edges and updates no gain.
    pub fn gain_together(&mut self, group: &[Vertex]) -> f64 {
        let Some(&first) = group.first() else { return 0.0 };
        if group.len() == 1 {
            return self.gain(first);
        }
        if !self.argument_inside.is_empty() {
            let before = self.value;
            group.iter().for_each(|&v| self.flip(v));
            let after = self.value;
            group.iter().for_each(|&v| self.flip(v));
            return after - before;
        }
        let leaves = self.inside[first as usize];
        let (direction, mut rise) = (if leaves { -1 } else { 1 }, 0.0);
        let edges = group.iter().flat_map(|&v| self.incidence.edges_of(v));
        for &index in edges.clone() {
            let State { at, weight } = &mut self.states[index as usize];
            rise += *weight * self.steps[*at][usize::from(leaves)];
            *at = at.wrapping_add_signed(direction);
        }
        for &index in edges {
            let at = &mut self.states[index as usize].at;
            *at = at.wrapping_add_signed(-direction);
        }
        rise
    }

    /// Brings an edge that needs more than a count up to date, after one of its pins has moved.
    fn reevaluate(&mut self, index: usize, moved: Option<Vertex>) {
        let (shapes, shape_of) = self.graph.shapes();
        let shape = &shapes[shape_of[index] as usize];
        let edge = self.graph.support().edge(index);
        let (pins, at) = (edge.pins(), self.states[index].at);
        let inside = &mut self.argument_inside[at..at + pins.len()];
        let known = &mut self.argument_gains[at..at + pins.len()];
        if let Some(vertex) = moved {
            let argument = shape.argument(pins.partition_point(|&pin| pin < vertex));
            inside[argument] ^= true;
            self.value += edge.weight() * known[argument];
        }
        shape.function.gains(inside, |argument, gain| {
            let change = edge.weight() * (gain - std::mem::replace(&mut known[argument], gain));
            add(&mut self.gains, &[pins[shape.pin(argument)]], [change; 2]);
        });
    }
}

#[inline(always)]
fn add(gains: &mut [Gains], pins: &[Vertex], change: Gains) {
    for &pin in pins {
        let own = &mut gains[pin as usize];
        *own = [own[0] + change[0], own[1] + change[1]];
    }
}

impl CutTracker for Tracker<'_> {
    fn value(&self) -> f64 {
        self.value
    }

    fn gain(&mut self, vertex: Vertex) -> f64 {
        self.gains[vertex as usize][usize::from(self.inside[vertex as usize])]
    }

    fn flip(&mut self, vertex: Vertex) {
        let leaves = self.inside[vertex as usize];
        self.inside[vertex as usize] = !leaves;
        let (support, direction) = (self.graph.support(), if leaves { -1 } else { 1 });
        let mut rise = 0.0;
        for &index in self.incidence.edges_of(vertex) {
            let State { at, weight } = &mut self.states[index as usize];
            if weight.is_sign_negative() {
                continue;
            }
            let old = self.steps[*at];
            *at = at.wrapping_add_signed(direction);
            let new = self.steps[*at];
            rise += *weight * if leaves { old[1] } else { old[0] };
            if new != old {
                let change = [*weight * (new[0] - old[0]), *weight * (new[1] - old[1])];
                add(&mut self.gains, support.edge(index as usize).pins(), change);
            }
        }
        self.value += rise;
        if self.argument_inside.is_empty() {
            return;
        }
        for nth in 0..self.incidence.edges_of(vertex).len() {
            let index = self.incidence.edges_of(vertex)[nth] as usize;
            if self.states[index].weight.is_sign_negative() {
                self.reevaluate(index, Some(vertex));
            }
        }
    }
}
