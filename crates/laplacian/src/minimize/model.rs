//! The problem in flat arrays, and the duality gap that measures every method.

use std::ops::Range;

use hypergraph_core::{Error, Hypergraph, Observer, Result, Vertex};

use super::{Minimum, Problem};

/// The relative error of a value that is put down to rounding.
const ROUNDING: f64 = 1e-15;

/// One vertex's share of the objective, and an interval that holds some minimiser.
#[derive(Clone, Copy)]
pub struct Term {
    pub current: f64,
    pub weight: f64,
    pub target: f64,
    pub low: f64,
    pub high: f64,
}

impl Term {
    pub fn is_fixed(&self) -> bool {
        self.low == self.high
    }

    /// Whether only hyperedges hold the vertex in place.
    pub fn is_loose(&self) -> bool {
        !self.is_fixed() && self.weight == 0.0
    }

    /// How far the term plus `2 * outflow * x` can fall from `value` within the interval.
    fn slack(&self, value: f64, outflow: f64) -> f64 {
        let slope = outflow - self.current + self.weight * (value - self.target);
        if slope == 0.0 {
            return 0.0;
        }
        let step = (-slope / self.weight).clamp(self.low - value, self.high - value);
        -step * (2.0 * slope + self.weight * step)
    }
}

/// A hyperedge, as two ranges of [`Model::pins`].
pub struct Link {
    pub tail: Range<usize>,
    pub head: Range<usize>,
    pub weight: f64,
}

/// A side keeps only its most extreme fixed vertex, which comes last.
pub struct Model {
    pub terms: Vec<Term>,
    pub links: Vec<Link>,
    pub pins: Vec<Vertex>,
}

impl Model {
    pub fn new(graph: &Hypergraph, terms: Vec<Term>) -> Self {
        let mut pins =
            Vec::with_capacity(graph.pin_count() * if graph.is_directed() { 1 } else { 2 });
        let mut side = |vertices: &[Vertex], sign: f64| {
            let first = pins.len();
            let is_fixed = |v: &Vertex| terms[*v as usize].is_fixed();
            let height = |v: &Vertex| sign * terms[*v as usize].low;
            pins.extend(vertices.iter().copied().filter(|v| !is_fixed(v)));
            let fixed = vertices.iter().copied().filter(is_fixed);
            pins.extend(fixed.max_by(|u, v| height(u).total_cmp(&height(v))));
            first..pins.len()
        };
        let edges = graph.edges().filter(|edge| edge.can_have_energy());
        let links = edges
            .map(|e| Link {
                tail: side(e.tail(), 1.0),
                head: side(e.head(), -1.0),
                weight: e.weight(),
            })
            .collect();
        Self { terms, links, pins }
    }
}

/// The best vector and the best lower bound so far.
pub struct Record<'a> {
    model: &'a Model,
    observer: &'a dyn Observer,
    tolerance: f64,
    best: Minimum,
    size: f64,
    total_weight: f64,
    point: Vec<f64>,
    outflows: Vec<f64>,
}

impl<'a> Record<'a> {
    pub fn new(problem: &Problem<'a>, model: &'a Model, start: Vec<f64>) -> Result<Self> {
        let mut record = Self {
            model,
            observer: problem.observer,
            tolerance: problem.tolerance,
            best: Minimum {
                values: start.clone(),
                objective: f64::INFINITY,
                lower_bound: f64::NEG_INFINITY,
                gap: f64::INFINITY,
                converged: false,
                passes: 0,
            },
            size: 0.0,
            total_weight: problem.graph.total_weight(),
            point: start.clone(),
            outflows: start.clone(),
        };
        record.offer(&start, &vec![0.0; model.pins.len()]);
        if record.best.objective.is_finite() {
            Ok(record)
        } else {
            Err(Error::numerical("energy minimisation", "the objective overflows double precision"))
        }
    }

    pub fn best(&self) -> &Minimum {
        &self.best
    }

    pub fn is_done(&self, max_passes: usize) -> bool {
        self.best.converged || self.best.passes >= max_passes
    }

    pub fn count_pass(&mut self) -> Result<()> {
        self.best.passes += 1;
        self.observer.report("minimising the energy", self.best.passes, 0)
    }

    /// Scores a vector, and a flow of at least zero on each pin.
    ///
    /// If `f` enters an edge from its tail and leaves by its head, the edge's energy is at least
    /// `2 y.x - f^2 / w`, where `y` is what each vertex sends. That leaves one problem a vertex.
    /// The gap is summed from terms that are each at least zero, so nothing large cancels.
    pub fn offer(&mut self, values: &[f64], flows: &[f64]) {
        let Model { terms, links, pins } = self.model;
        for ((point, value), term) in self.point.iter_mut().zip(values).zip(terms) {
            *point = value.max(term.low).min(term.high);
        }
        self.outflows.fill(0.0);
        let (mut quadratic, mut linear, mut gap) = (0.0, 0.0, 0.0);
        for link in links {
            let survey = |side: &Range<usize>, sign: f64| {
                let (mut top, mut total) = (f64::NEG_INFINITY, 0.0);
                for (&v, flow) in pins[side.clone()].iter().zip(&flows[side.clone()]) {
                    let height = sign * self.point[v as usize];
                    top = if height > top { height } else { top };
                    total += flow;
                }
                (top, total)
            };
            let (tail, head) = (survey(&link.tail, 1.0), survey(&link.head, -1.0));
            let (span, flow) = (tail.0 + head.0, tail.1.min(head.1));
            let drop = span.max(0.0);
            quadratic += link.weight * drop * drop;
            gap += link.weight * (drop - flow / link.weight).powi(2) + 2.0 * flow * (drop - span);
            if flow > 0.0 {
                for (side, sign, (top, total)) in
                    [(&link.tail, 1.0, tail), (&link.head, -1.0, head)]
                {
                    let share = flow / total;
                    for (&v, sent) in pins[side.clone()].iter().zip(&flows[side.clone()]) {
                        gap += 2.0 * share * sent * (top - sign * self.point[v as usize]);
                        self.outflows[v as usize] += sign * share * sent;
                    }
                }
            }
        }
        let (mut idle_gap, mut largest) = (quadratic, 0f64);
        for ((term, &value), &outflow) in terms.iter().zip(&self.point).zip(&self.outflows) {
            quadratic += term.weight * (value - term.target).powi(2);
            linear -= 2.0 * term.current * value;
            gap += term.slack(value, outflow);
            idle_gap += term.slack(value, 0.0);
            largest = largest.max(value.abs());
        }
        let (best, objective) = (&mut self.best, quadratic + linear);
        if objective < best.objective {
            best.objective = objective;
            best.values.copy_from_slice(&self.point);
            self.size = quadratic.max(objective.abs());
        }
        // The margin keeps the rounding of a poor vector's large objective out of the bound.
        let margin = ROUNDING * 8.0 * (quadratic + linear.abs());
        let bound = objective - gap.min(idle_gap) - margin;
        if bound.is_finite() {
            best.lower_bound = best.lower_bound.max(bound).min(best.objective);
        }
        // A minimum of zero can be met only to within rounding.
        let noise = self.total_weight * (ROUNDING * largest).powi(2);
        let is_zero = self.size <= noise && best.lower_bound.abs() <= noise;
        best.gap = if is_zero { 0.0 } else { (best.objective - best.lower_bound) / self.size };
        best.converged = best.gap <= self.tolerance;
    }

    pub fn finish(self) -> Minimum {
        self.best
    }
}
