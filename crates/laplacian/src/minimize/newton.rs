//! Methods built on linear solves, which long paths and badly scaled weights do not slow down.

use hypergraph_core::{Hypergraph, Result, Vertex};

use super::model::{Model, Record};
use crate::Solver;

const MAX_STEPS: usize = 100;
/// How far towards the boundary a step may go.
const DAMPING: f64 = 0.99;

/// A resistor network on the vertices and further nodes. Fixed vertices and anchors are grounded.
struct Network<'a> {
    model: &'a Model,
    solver: Solver,
    ground: usize,
}

impl<'a> Network<'a> {
    /// `None` here and below means that double precision did not suffice.
    fn new(
        model: &'a Model,
        ground: usize,
        resistors: impl Iterator<Item = (usize, usize, f64)>,
    ) -> Option<Self> {
        Vertex::try_from(ground).ok()?;
        let place = |node: usize| match model.terms.get(node) {
            Some(term) if term.is_fixed() => ground as Vertex,
            _ => node as Vertex,
        };
        let anchors = model.terms.iter().enumerate().map(|(v, term)| (v, ground, term.weight));
        let mut graph = Hypergraph::undirected(ground + 1);
        for (from, to, conductance) in resistors.chain(anchors) {
            if conductance != 0.0 && place(from) != place(to) {
                graph.add_edge(&[place(from), place(to)], conductance).ok()?;
            }
        }
        Some(Self { model, solver: Solver::new(&graph).ok()?, ground })
    }

    /// The change in `values` that carries off `currents` and those of the vertices' own terms.
    fn respond(&self, values: &[f64], mut currents: Vec<f64>) -> Option<Vec<f64>> {
        for ((current, term), value) in currents.iter_mut().zip(&self.model.terms).zip(values) {
            let own = term.current + term.weight * (term.target - value);
            *current = if term.is_fixed() { 0.0 } else { *current + own };
        }
        let parts = self.solver.components().labels();
        let is_grounded = |node: &usize| parts[*node] == parts[self.ground];
        currents
            .push(-(0..self.ground).filter(is_grounded).map(|node| currents[node]).sum::<f64>());
        let mut change = self.solver.solve(&currents).ok()?.into_values();
        let offset = change.pop()?;
        (0..self.ground).filter(is_grounded).for_each(|node| change[node] -= offset);
        Some(change)
    }
}

/// Solves an undirected graph, whose energy is quadratic, with a few rounds of refinement.
pub fn run_on_graph(model: &Model, record: &mut Record<'_>, max_passes: usize) -> Result<()> {
    // An edge between fixed vertices has one of them on each side, and any other has both.
    let ends = model.links.iter().map(|link| {
        (model.pins[link.tail.start] as usize, model.pins[link.head.end - 1] as usize, link.weight)
    });
    let mut values = record.best().values().to_vec();
    let Some(network) = Network::new(model, values.len(), ends.clone()) else { return Ok(()) };
    let mut flows = vec![0.0; model.pins.len()];
    for _ in 0..3 {
        if record.is_done(max_passes) {
            break;
        }
        record.count_pass()?;
        let mut currents = vec![0.0; values.len()];
        for (from, to, weight) in ends.clone() {
            let flow = weight * (values[from] - values[to]);
            currents[from] -= flow;
            currents[to] += flow;
        }
        let Some(change) = network.respond(&values, currents) else { break };
        for (link, (from, to, weight)) in model.links.iter().zip(ends.clone()) {
            // Kept apart, the two differences resolve a drop below the values' last digit.
            let flow = weight * ((values[from] - values[to]) + (change[from] - change[to]));
            flows[link.tail.end - 1] = (-flow).max(0.0);
            flows[link.head.start] = (-flow).max(0.0);
            flows[link.tail.start] = flow.max(0.0);
            flows[link.head.end - 1] = flow.max(0.0);
        }
        crate::internal::vector::add_scaled(&mut values, 1.0, &change);
        record.offer(&values, &flows);
    }
    Ok(())
}

/// Mehrotra's interior-point method. Each edge gets one node above its tail and one below its head,
/// and its energy is that of a resistor between the two. A Newton step is then a Laplacian system.
pub fn run(model: &Model, record: &mut Record<'_>, max_passes: usize) -> Result<()> {
    let path = Path::new(model, record.best().values());
    let mut point = path.start(record.best().values());
    for _ in 0..MAX_STEPS {
        if record.is_done(max_passes) {
            break;
        }
        record.count_pass()?;
        if path.advance(&mut point).is_none() {
            break;
        }
        record.offer(&point.values, &point.flows);
    }
    Ok(())
}

/// A value for each node, and a slack and a flow for each pin; or a change in them.
struct Point {
    values: Vec<f64>,
    slacks: Vec<f64>,
    flows: Vec<f64>,
}

impl Point {
    /// The longest step along `change` that keeps slacks and flows positive.
    fn reach(&self, change: &Self) -> f64 {
        let pairs =
            self.slacks.iter().zip(&change.slacks).chain(self.flows.iter().zip(&change.flows));
        pairs.filter(|(_, by)| **by < 0.0).map(|(at, by)| -at / by).fold(f64::INFINITY, f64::min)
    }
}

struct Path<'a> {
    model: &'a Model,
    /// For each pin, the node that must stay above and the one that must stay below.
    orders: Vec<(usize, usize)>,
    /// For each edge, its upper node, its lower node and its weight.
    resistors: Vec<(usize, usize, f64)>,
    /// The first guess lies within `range` of `centre`.
    centre: f64,
    range: f64,
}

impl<'a> Path<'a> {
    fn new(model: &'a Model, guess: &[f64]) -> Self {
        let (mut orders, mut resistors) = (Vec::with_capacity(model.pins.len()), Vec::new());
        for (link, upper) in model.links.iter().zip((model.terms.len()..).step_by(2)) {
            orders.extend(model.pins[link.tail.clone()].iter().map(|&v| (upper, v as usize)));
            orders.extend(model.pins[link.head.clone()].iter().map(|&v| (v as usize, upper + 1)));
            resistors.push((upper, upper + 1, link.weight));
        }
        let low = guess.iter().copied().fold(f64::INFINITY, f64::min);
        let high = guess.iter().copied().fold(f64::NEG_INFINITY, f64::max);
        let range = if high > low { high - low } else { 1.0 };
        Self { model, orders, resistors, centre: low.midpoint(high), range }
    }

    fn start(&self, guess: &[f64]) -> Point {
        let Self { centre, range, .. } = *self;
        let mut values = guess.to_vec();
        values.extend(self.resistors.iter().flat_map(|_| [centre + range, centre - range]));
        let slacks =
            self.orders.iter().map(|&(above, below)| values[above] - values[below]).collect();
        let weight: f64 = self.resistors.iter().map(|resistor| resistor.2).sum();
        let flow = 4.0 * range * weight / self.orders.len() as f64;
        Point { values, slacks, flows: vec![flow; self.orders.len()] }
    }

    fn advance(&self, point: &mut Point) -> Option<()> {
        let pins = 0..self.orders.len();
        let conductance = |pin: usize| point.flows[pin] / point.slacks[pin];
        let barriers = pins.clone().map(|p| (self.orders[p].0, self.orders[p].1, conductance(p)));
        let now = crate::internal::vector::dot(&point.slacks, &point.flows) / pins.len() as f64;
        // A vertex that is only in heads would drift up for ever. A leak that fades holds it.
        let ground = point.values.len();
        let leaks = (0..self.model.terms.len()).map(|v| (v, ground, now / self.range.powi(2)));
        let resistors = barriers.chain(leaks).chain(self.resistors.iter().copied());
        let network = Network::new(self.model, ground, resistors)?;

        let probe = self.direction(&network, point, 0.0, |_| 0.0)?;
        let mean_product = |step: f64| {
            let slack = |pin: usize| point.slacks[pin] + step * probe.slacks[pin];
            let product = |pin: usize| slack(pin) * (point.flows[pin] + step * probe.flows[pin]);
            pins.clone().map(product).sum::<f64>() / pins.len() as f64
        };
        let length = point.reach(&probe).min(1.0);
        let goal = now * (mean_product(length) / now).powi(3).max(1e-2);
        let corrected = |pin: usize| goal - length * probe.slacks[pin] * probe.flows[pin];
        let change = self.direction(&network, point, goal, corrected)?;
        let step = (DAMPING * point.reach(&change)).min(1.0);
        crate::internal::vector::add_scaled(&mut point.values, step, &change.values);
        crate::internal::vector::add_scaled(&mut point.slacks, step, &change.slacks);
        crate::internal::vector::add_scaled(&mut point.flows, step, &change.flows);
        Some(())
    }

    /// The Newton step towards balanced flows with `slack * flow = product(pin)`, near `goal`.
    fn direction(
        &self,
        network: &Network<'_>,
        point: &Point,
        goal: f64,
        product: impl Fn(usize) -> f64,
    ) -> Option<Point> {
        let mut currents = vec![0.0; point.values.len()];
        for (current, value) in currents.iter_mut().zip(&point.values[..self.model.terms.len()]) {
            *current = goal * (self.centre - value) / self.range.powi(2);
        }
        for &(upper, lower, weight) in &self.resistors {
            currents[lower] = weight * (point.values[upper] - point.values[lower]);
            currents[upper] = -currents[lower];
        }
        for (pin, &(above, below)) in self.orders.iter().enumerate() {
            let push = product(pin) / point.slacks[pin];
            currents[above] += push;
            currents[below] -= push;
        }
        let values = network.respond(&point.values, currents)?;
        let slacks: Vec<f64> =
            self.orders.iter().map(|&(above, below)| values[above] - values[below]).collect();
        let flow = |pin: usize| {
            (product(pin) - point.flows[pin] * slacks[pin]) / point.slacks[pin] - point.flows[pin]
        };
        let flows = (0..slacks.len()).map(flow).collect();
        Some(Point { values, slacks, flows })
    }
}
