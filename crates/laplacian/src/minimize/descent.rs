//! Dual coordinate ascent: each step finds the best flow through one edge, given all the others.
//!
//! That needs a diagonal term at every vertex, so each gets a proximal one, on its last value.

use hypergraph_core::{Result, Seed, Vertex};
use rand::seq::SliceRandom;

use super::model::{Link, Model, Record, Term};
use super::shift::Shifts;

/// Edges are shuffled in runs of this many, which keeps memory access sequential.
const RUN: usize = 16;
/// That term's weight over the degree. A large one slows the values, and a small one the flows.
const PROXIMAL_SHARE: f64 = 0.07;
const PASSES_PER_CHECK: usize = 8;
/// A step's active sets settle in two or three rounds; this stops a cycle caused by rounding.
const MAX_ROUNDS: usize = 30;

#[derive(Clone, Copy)]
struct Node {
    value: f64,
    /// The flow that moves the value by one, and its reciprocal. Both are zero if it is fixed.
    mass: f64,
    inverse: f64,
}

pub fn run(model: &Model, record: &mut Record<'_>, max_passes: usize) -> Result<()> {
    let mut degrees = vec![0.0; model.terms.len()];
    for link in &model.links {
        for side in [&link.tail, &link.head] {
            let share = link.weight / side.len() as f64;
            model.pins[side.clone()].iter().for_each(|&v| degrees[v as usize] += share);
        }
    }
    let mut values = record.best().values().to_vec();
    let mut flows = vec![0.0; model.pins.len()];
    let mut nodes: Vec<Node> =
        values.iter().map(|&value| Node { value, mass: 0.0, inverse: 0.0 }).collect();
    for ((node, term), degree) in nodes.iter_mut().zip(&model.terms).zip(&degrees) {
        let mass = term.weight.max(PROXIMAL_SHARE * degree);
        if !term.is_fixed() && mass > 0.0 {
            (node.mass, node.inverse) = (mass, 1.0 / mass);
            node.value += (term.current + term.weight * (term.target - node.value)) / mass;
        }
    }
    let proximal = |(node, term): (&Node, &Term)| (node.mass - term.weight).max(0.0);
    let proximal = Vec::from_iter(nodes.iter().zip(&model.terms).map(proximal));
    let shifts = Shifts::new(model, &proximal);
    let mut runs: Vec<&[Link]> =
        model.links.chunks(RUN.min(1 + model.links.len() / 1024)).collect();
    let mut rng = Seed::new(0).rng();
    while !record.is_done(max_passes) {
        record.count_pass()?;
        runs.shuffle(&mut rng);
        for link in runs.iter().copied().flatten() {
            step(link, &model.pins, &mut flows, &mut nodes);
        }
        let inflows = nodes.iter().zip(&values).zip(&proximal);
        let shifts = shifts.of(inflows.map(|((node, value), mass)| mass * (node.value - value)));
        let states = nodes.iter_mut().zip(&mut values).zip(&model.terms);
        for (((node, value), term), shift) in states.zip(shifts) {
            let moved = node.value + shift - std::mem::replace(value, node.value + shift);
            node.value += moved * (1.0 - term.weight * node.inverse);
        }
        let passes = record.best().passes();
        if passes.is_multiple_of(PASSES_PER_CHECK) || passes == max_passes {
            record.offer(&values, &flows);
        }
    }
    Ok(())
}

/// A flow `f` levels a side's highest vertices down to `mean - f * inverse`. Heads are mirrored.
#[derive(Clone, Copy, PartialEq)]
struct Level {
    mean: f64,
    inverse: f64,
}

impl Level {
    fn at(self, flow: f64) -> f64 {
        self.mean - flow * self.inverse
    }
}

/// The tail, or with a sign of -1 the head.
struct Side<'a, const SIGN: i8> {
    pins: &'a [Vertex],
    flows: &'a mut [f64],
}

impl<const SIGN: i8> Side<'_, SIGN> {
    fn height(node: &Node) -> f64 {
        f64::from(SIGN) * node.value
    }

    /// Takes the flow back, and returns it.
    fn release(&mut self, nodes: &mut [Node]) -> f64 {
        let mut total = 0.0;
        for (&v, flow) in self.pins.iter().zip(self.flows.iter_mut()) {
            let node = &mut nodes[v as usize];
            node.value += f64::from(SIGN) * *flow * node.inverse;
            total += std::mem::take(flow);
        }
        total
    }

    /// The best level that a single vertex gives, and the greatest height.
    fn first_level(&self, nodes: &[Node], flow: f64) -> (f64, f64) {
        let (mut level, mut top) = (f64::NEG_INFINITY, f64::NEG_INFINITY);
        for node in self.pins.iter().map(|&v| &nodes[v as usize]) {
            let (height, lowered) = (Self::height(node), Self::height(node) - flow * node.inverse);
            level = if lowered > level { lowered } else { level };
            top = if height > top { height } else { top };
        }
        (level, top)
    }

    /// Levels the vertices from `threshold` up, unless the fixed vertex then lies higher.
    fn level(&self, nodes: &[Node], threshold: f64, flow: f64) -> Level {
        let (mut mass, mut moment) = (0.0, 0.0);
        for node in self.pins.iter().map(|&v| &nodes[v as usize]) {
            let share = if Self::height(node) >= threshold { node.mass } else { 0.0 };
            mass += share;
            moment += share * Self::height(node);
        }
        let inverse = 1.0 / mass;
        let free = Level { mean: moment * inverse, inverse };
        let last = &nodes[self.pins[self.pins.len() - 1] as usize];
        if last.mass == 0.0 && (mass == 0.0 || free.at(flow) < Self::height(last)) {
            Level { mean: Self::height(last), inverse: 0.0 }
        } else {
            free
        }
    }

    fn send(&mut self, nodes: &mut [Node], level: Level, total: f64) {
        let (threshold, mut left) = (level.at(total), total);
        for (&v, flow) in self.pins.iter().zip(self.flows.iter_mut()) {
            let node = &mut nodes[v as usize];
            let above = Self::height(node) - threshold;
            *flow = if above > 0.0 { above } else { 0.0 } * node.mass;
            node.value -= f64::from(SIGN) * *flow * node.inverse;
            left -= *flow;
        }
        if level.inverse == 0.0 {
            self.flows[self.pins.len() - 1] = left.max(0.0);
        }
    }
}

/// Finds the flow that equals the weight times the distance between the two levels. Any choice of
/// levelled vertices gives too small a flow, and choosing again from its levels raises it.
fn step(link: &Link, pins: &[Vertex], flows: &mut [f64], nodes: &mut [Node]) {
    let (sent, taken) = flows[link.tail.start..link.head.end].split_at_mut(link.tail.len());
    let mut tail = Side::<1> { pins: &pins[link.tail.clone()], flows: sent };
    let mut head = Side::<-1> { pins: &pins[link.head.clone()], flows: taken };
    let mut flow = tail.release(nodes).min(head.release(nodes));
    let (mut high, top) = tail.first_level(nodes, flow);
    let (mut low, bottom) = head.first_level(nodes, flow);
    if top + bottom <= 0.0 {
        return;
    }
    let mut levels = [Level { mean: f64::NAN, inverse: 0.0 }; 2];
    for _ in 0..MAX_ROUNDS {
        let [upper, lower] = [tail.level(nodes, high, flow), head.level(nodes, low, flow)];
        if std::mem::replace(&mut levels, [upper, lower]) == [upper, lower] {
            break;
        }
        let drive = link.weight * (upper.mean + lower.mean).max(0.0);
        flow = drive / (1.0 + link.weight * (upper.inverse + lower.inverse));
        (high, low) = (upper.at(flow).min(top), lower.at(flow).min(bottom));
    }
    tail.send(nodes, levels[0], flow);
    head.send(nodes, levels[1], flow);
}
