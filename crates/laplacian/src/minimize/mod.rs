//! Minimises the true, nonlinear energy, and proves how near the answer is.
//!
//! [`Problem`] is the solver, and [`resistance()`] the effective resistance that follows from it.

mod bounded;
mod descent;
mod model;
mod newton;
mod resistance;
mod shift;

use hypergraph_core::{Error, Hypergraph, Observer, Result, Silent, Vertex};

use crate::energy::check_vector;
use model::{Model, Record, Term};
pub use resistance::{Resistance, resistance, resistance_within};

/// The relative gap at which a solve stops, unless told otherwise.
pub const DEFAULT_TOLERANCE: f64 = 1e-4;
/// The passes over the pins after which a solve gives up, unless told otherwise.
pub const DEFAULT_PASSES: usize = 20_000;
/// Coordinate ascent gets about as long as the interior-point method would take.
const PASSES_BEFORE_NEWTON: usize = 600;

/// Minimise `Q(x) - 2 b.x + sum_v a_v (x_v - t_v)^2` with some values fixed, directed or not.
///
/// The method is coordinate ascent on the dual, a flow through each hyperedge, inside a proximal
/// loop. A pass takes time and memory linear in the pins. Every flow gives a lower bound on the
/// minimum, and the solve stops when that meets the objective. The minimiser need not be unique.
///
/// Where that is slow, as on long paths, an interior-point method takes over: a few dozen steps,
/// each a Laplacian system of the size of the pins. An undirected graph takes one such system.
///
/// ```
/// use laplacian::minimize::Problem;
///
/// let graph = hypergraph_core::Hypergraph::from_edges([vec![0, 1, 2], vec![2, 3]])?;
/// let minimum = Problem::new(&graph).fix(&[(0, 1.0), (3, 0.0)]).solve()?;
/// assert!(minimum.converged());
/// assert!((minimum.objective() - 0.5).abs() < 1e-4);
/// # Ok::<(), hypergraph_core::Error>(())
/// ```
#[derive(Clone, Copy)]
#[must_use]
pub struct Problem<'a> {
    graph: &'a Hypergraph,
    fixed: &'a [(Vertex, f64)],
    linear: Option<&'a [f64]>,
    anchor: Option<(&'a [f64], &'a [f64])>,
    start: Option<&'a [f64]>,
    tolerance: f64,
    max_passes: usize,
    observer: &'a dyn Observer,
}

impl<'a> Problem<'a> {
    /// The energy of `graph` alone.
    pub fn new(graph: &'a Hypergraph) -> Self {
        Self {
            graph,
            fixed: &[],
            linear: None,
            anchor: None,
            start: None,
            tolerance: DEFAULT_TOLERANCE,
            max_passes: DEFAULT_PASSES,
            observer: &Silent,
        }
    }

    /// Holds these vertices at these values.
    pub fn fix(self, values: &'a [(Vertex, f64)]) -> Self {
        Self { fixed: values, ..self }
    }

    /// Adds `-2 b.x`: a current `b_v` enters at each vertex.
    pub fn linear(self, currents: &'a [f64]) -> Self {
        Self { linear: Some(currents), ..self }
    }

    /// Adds `sum_v weights[v] * (x_v - targets[v])^2`. Weights may be zero.
    pub fn anchor(self, weights: &'a [f64], targets: &'a [f64]) -> Self {
        Self { anchor: Some((weights, targets)), ..self }
    }

    /// A guess at the answer, one value a vertex.
    pub fn start(self, values: &'a [f64]) -> Self {
        Self { start: Some(values), ..self }
    }

    /// The [`Minimum::gap`] at which to stop. The default is [`DEFAULT_TOLERANCE`].
    pub fn tolerance(self, tolerance: f64) -> Self {
        Self { tolerance, ..self }
    }

    /// Gives up after this many passes over the pins. The default is 20,000. A step that solves a
    /// linear system counts as one.
    pub fn max_passes(self, max_passes: usize) -> Self {
        Self { max_passes, ..self }
    }

    /// Reports progress to `observer`, which may cancel.
    pub fn observer(self, observer: &'a dyn Observer) -> Self {
        Self { observer, ..self }
    }

    /// Solves. Running out of passes is no error: see [`Minimum::converged`].
    ///
    /// # Errors
    /// If a vector has the wrong length or an entry that is not finite, an anchor's weight is
    /// negative, a fixed vertex is unknown or has two values, the tolerance is not between 0 and 1,
    /// the objective has no lower bound or overflows, or the observer cancels.
    pub fn solve(&self) -> Result<Minimum> {
        let mut terms = self.terms()?;
        bounded::check(self.graph, &terms)?;
        let centre = bounded::confine(self.graph, &mut terms);
        let start = |(v, term): (usize, &Term)| {
            let guess = if term.weight > 0.0 { term.target } else { centre };
            self.start.map_or(guess, |start| start[v]).clamp(term.low, term.high)
        };
        let start = terms.iter().enumerate().map(start).collect();
        let model = Model::new(self.graph, terms);
        let mut record = Record::new(self, &model, start)?;
        if !self.graph.is_directed() && self.graph.rank() <= 2 {
            newton::run_on_graph(&model, &mut record, self.max_passes)?;
        }
        descent::run(&model, &mut record, self.max_passes.min(PASSES_BEFORE_NEWTON))?;
        if !record.is_done(self.max_passes) {
            newton::run(&model, &mut record, self.max_passes)?;
            descent::run(&model, &mut record, self.max_passes)?;
        }
        Ok(record.finish())
    }

    fn terms(&self) -> Result<Vec<Term>> {
        let count = self.graph.vertex_count();
        Error::check_fraction("tolerance", self.tolerance)?;
        let (weights, targets) = self.anchor.unzip();
        let vectors = [
            ("linear", self.linear),
            ("anchor weights", weights),
            ("anchor targets", targets),
            ("start", self.start),
        ];
        for (name, vector) in vectors {
            vector.map_or(Ok(()), |vector| check_vector(name, vector, count))?;
        }
        if let Some(weight) = weights.into_iter().flatten().find(|&&weight| weight < 0.0) {
            return Err(Error::invalid("anchor weight", weight, "it must not be negative"));
        }
        let entry = |vector: Option<&[f64]>, v: usize| vector.map_or(0.0, |vector| vector[v]);
        let term = |v| Term {
            current: entry(self.linear, v),
            weight: entry(weights, v),
            target: entry(targets, v),
            low: f64::NEG_INFINITY,
            high: f64::INFINITY,
        };
        let mut terms: Vec<Term> = (0..count).map(term).collect();
        for &(vertex, value) in self.fixed {
            let refuse = |cause| Err(Error::invalid("fixed vertex", vertex, cause));
            match terms.get_mut(vertex as usize) {
                None => return refuse(format!("there are only {count} vertices")),
                Some(_) if !value.is_finite() => return refuse(format!("its value is {value}")),
                Some(term) if term.is_fixed() && term.low != value => {
                    return refuse(format!("it is fixed at both {} and {value}", term.low));
                }
                Some(term) => (term.low, term.high) = (value, value),
            }
        }
        Ok(terms)
    }
}

/// What [`Problem::solve`] found.
#[derive(Clone, Debug, PartialEq)]
pub struct Minimum {
    values: Vec<f64>,
    objective: f64,
    lower_bound: f64,
    gap: f64,
    converged: bool,
    passes: usize,
}

impl Minimum {
    /// The best vector found, one value a vertex.
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// The values, owned.
    pub fn into_values(self) -> Vec<f64> {
        self.values
    }

    /// The objective at [`values`](Self::values): an upper bound on the minimum.
    pub fn objective(&self) -> f64 {
        self.objective
    }

    /// No vector has a smaller objective, up to rounding. This holds without convergence too.
    pub fn lower_bound(&self) -> f64 {
        self.lower_bound
    }

    /// The relative duality gap: the objective less the lower bound, over the objective's size.
    /// Where the linear term cancels the quadratic ones, their sum is taken as the size.
    pub fn gap(&self) -> f64 {
        self.gap
    }

    /// Whether the gap reached the tolerance.
    pub fn converged(&self) -> bool {
        self.converged
    }

    /// The passes over the pins that were made.
    pub fn passes(&self) -> usize {
        self.passes
    }
}
