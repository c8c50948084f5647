//! The sparsest-cut linear program.

use std::collections::BTreeSet;

use ::clarabel::solver::SolverStatus;
use good_lp::{
    DualValues, Expression, ProblemVariables, Solution, SolutionWithDual, SolverModel, clarabel,
    variable,
};
use hypergraph_core::{Error, Hypergraph, Observer, Result, Seed, Vertex};

use crate::cut::check_can_be_cut;
use crate::metric::{pair_index, pairs};
use crate::{Cut, Embedding, Metric};

const METHOD: &str = "the sparsest-cut linear program";
/// The relative gap between the two bounds at which no more triangles are added.
const GAP: f64 = 1e-4;
/// Violations below this, where the mean length is 1, are the solver's noise.
const NOISE: f64 = 1e-7;
const TRIANGLES_PER_PAIR: usize = 2;
/// More than the relative rounding error of any sum in the dual bound.
const ROUNDING: f64 = 1e-10;

/// Three pairs, of which the first may be no longer than the other two together.
type Triangle = [usize; 3];

/// The linear relaxation of the sparsest cut.
///
/// It minimises `sum_e w_e max_{u,v in e} l(u,v)` over the metrics `l` with
/// `sum_{u<v} d(u) d(v) l(u,v) = 1`. Triangle inequalities are added as they are violated. Each
/// round is an interior-point solve of up to `O(n⁶)` time.
///
/// ```
/// use hypergraph_core::{Hypergraph, Silent};
///
/// let path = Hypergraph::from_edges([[0, 1], [1, 2], [2, 3]])?;
/// let relaxation = expander_decomposition::Relaxation::solve(&path, &Silent)?;
/// assert_eq!(relaxation.round(&path, 0.into())?.sparsity(), 1.0 / 9.0);
/// assert!((0.111..=1.0 / 9.0).contains(&relaxation.certified_sparsity()));
/// # Ok::<(), hypergraph_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Relaxation {
    metric: Metric,
    value: f64,
    lower_bound: f64,
    volume: f64,
}

impl Relaxation {
    /// The most vertices that [`solve`](Self::solve) takes.
    pub const VERTEX_LIMIT: usize = 100;
    /// The most pairs of vertices, summed over the distinct edges, that it takes.
    pub const PAIR_LIMIT: usize = 100_000;

    /// Solves the program.
    ///
    /// # Errors
    /// If the hypergraph is directed, has no edge to cut or is past a limit, if the solver fails,
    /// or if the observer cancels.
    pub fn solve(graph: &Hypergraph, observer: &dyn Observer) -> Result<Self> {
        check_can_be_cut(graph)?;
        let (count, advice) = (graph.vertex_count(), "use a spectral cut");
        Error::check_limit("the number of vertices", count, Self::VERTEX_LIMIT, advice)?;
        let graph = graph.select(&graph.merge_equal_edges()?)?;
        let quantity = "the number of pairs in edges";
        Error::check_limit(quantity, graph.pair_count(), Self::PAIR_LIMIT, advice)?;

        // An isolated vertex has no say, and sits on the first of the others.
        let degrees = graph.energy_degrees();
        let mut places = vec![0; count];
        let used: Vec<_> = (0..count).filter(|&v| degrees[v] > 0.0).collect();
        (0..).zip(&used).for_each(|(place, &v)| places[v] = place);
        let volume: f64 = degrees.iter().sum();
        let program = Program::new(&graph.map_vertices(&places, used.len())?, volume);
        let (metric, value, lower_bound) = program.solve(observer)?;

        let scale = used.len() as f64 / volume;
        let spread = program.spread(&metric);
        let length = |u: Vertex, v: Vertex| metric.distance(places[u as usize], places[v as usize]);
        let metric = Metric::new(count, |u, v| length(u, v) / spread)?;
        Ok(Self { metric, value: value * scale, lower_bound: lower_bound * scale, volume })
    }

    /// The best metric found, in no particular unit.
    pub fn metric(&self) -> &Metric {
        &self.metric
    }

    /// The objective at that metric: at least the optimum, and normally within 0.01% of it.
    pub fn value(&self) -> f64 {
        self.value
    }

    /// No cut has a smaller sparsity. This is the value of an exactly feasible dual solution, so
    /// it holds however inexact the solver was.
    pub fn certified_sparsity(&self) -> f64 {
        self.lower_bound
    }

    /// No cut has a smaller expansion, as its larger side has half of the volume or more.
    pub fn certified_expansion(&self) -> f64 {
        self.lower_bound * self.volume / 2.0
    }

    /// A cut whose sparsity is `O(log n)` times the value, with high probability.
    ///
    /// # Errors
    /// As [`Embedding::sparsest_cut`].
    pub fn round(&self, graph: &Hypergraph, seed: Seed) -> Result<Cut> {
        Embedding::new(&self.metric, seed).sparsest_cut(graph)
    }
}

/// The program for a hypergraph without isolated vertices, scaled to a mean degree of 1.
struct Program {
    degrees: Vec<f64>,
    /// Each edge's weight and pairs.
    edges: Vec<(f64, Vec<usize>)>,
    /// Each pair's product of degrees.
    demands: Vec<f64>,
}

impl Program {
    fn new(graph: &Hypergraph, volume: f64) -> Self {
        let count = graph.vertex_count();
        let scaled = |weight: f64| weight / volume * count as f64;
        let degrees: Vec<_> = graph.energy_degrees().into_iter().map(scaled).collect();
        let edges = graph.edges().map(|edge| {
            let pins = edge.pins();
            let index = |(i, j): (usize, usize)| pair_index(pins[i] as usize, pins[j] as usize);
            (scaled(edge.weight()), pairs(pins.len()).map(index).collect())
        });
        let demands = pairs(count).map(|(u, v)| degrees[u] * degrees[v]).collect();
        Self { degrees, edges: edges.collect(), demands }
    }

    /// A metric, its objective, and a lower bound on the objective of every metric.
    fn solve(&self, observer: &dyn Observer) -> Result<(Metric, f64, f64)> {
        let count = self.degrees.len();
        let triangle = |u, v, via| [pair_index(u, v), pair_index(u, via), pair_index(via, v)];
        // The triangles through the heaviest vertex often suffice for an expander.
        let by_degree = |&u: &usize, &v: &usize| self.degrees[u].total_cmp(&self.degrees[v]);
        let hub = (0..count).max_by(by_degree).unwrap_or(0);
        let others = pairs(count).filter(|&(u, v)| u != hub && v != hub);
        let mut triangles: BTreeSet<Triangle> = others.map(|(u, v)| triangle(u, v, hub)).collect();
        let mut lower_bound = 0.0f64;
        loop {
            observer.report("solving a sparsest-cut program", 0, 0)?;
            let (lengths, bound) = self.solve_with(&triangles)?;
            lower_bound = lower_bound.max(bound);
            let metric = Metric::new(count, |u, v| lengths[pair_index(u as usize, v as usize)])?;
            let value = self.objective(&metric);
            let known = triangles.len();
            if value.is_nan() || value > lower_bound * (1.0 + GAP) {
                for (u, v) in pairs(count) {
                    let mut violated: Vec<_> = (0..count)
                        .filter(|&via| via != u && via != v)
                        .map(|via| triangle(u, v, via))
                        .map(|t| (lengths[t[0]] - lengths[t[1]] - lengths[t[2]], t))
                        .filter(|(excess, t)| *excess > NOISE && !triangles.contains(t))
                        .collect();
                    violated.sort_by(|a, b| b.0.total_cmp(&a.0));
                    triangles.extend(violated.iter().take(TRIANGLES_PER_PAIR).map(|&(_, t)| t));
                }
            }
            if triangles.len() == known {
                return if value.is_finite() {
                    Ok((metric, value, lower_bound))
                } else {
                    Err(Error::numerical(METHOD, "the degrees differ too much"))
                };
            }
        }
    }

    fn spread(&self, metric: &Metric) -> f64 {
        pairs(self.degrees.len()).zip(&self.demands).map(|((u, v), d)| d * metric.row(u)[v]).sum()
    }

    fn objective(&self, metric: &Metric) -> f64 {
        let lengths: Vec<_> = pairs(self.degrees.len()).map(|(u, v)| metric.row(u)[v]).collect();
        let diameter = |pairs: &[usize]| pairs.iter().map(|&p| lengths[p]).fold(0.0, f64::max);
        self.edges.iter().map(|(w, pairs)| w * diameter(pairs)).sum::<f64>() / self.spread(metric)
    }

    /// The best lengths under these triangles alone, and the bound that their duals give.
    fn solve_with(&self, triangles: &BTreeSet<Triangle>) -> Result<(Vec<f64>, f64)> {
        let mut variables = ProblemVariables::new();
        let lengths = variables.add_vector(variable().min(0), self.demands.len());
        let diameters = variables.add_vector(variable(), self.edges.len());
        let cost: Expression = self.edges.iter().zip(&diameters).map(|(e, &z)| e.0 * z).sum();
        let spread: Expression = self.demands.iter().zip(&lengths).map(|(&d, &l)| d * l).sum();
        let mut model = variables.minimise(cost).using(clarabel);
        let scale_row = model.add_constraint(spread.eq(self.demands.iter().sum::<f64>()));
        let mut at_most_zero = |excess: Expression| model.add_constraint(excess.leq(0));
        let mut edge_rows: Vec<Vec<_>> = Vec::new();
        for ((_, pairs), &diameter) in self.edges.iter().zip(&diameters) {
            edge_rows.push(pairs.iter().map(|&p| at_most_zero(lengths[p] - diameter)).collect());
        }
        let excess = |t: &Triangle| lengths[t[0]] - lengths[t[1]] - lengths[t[2]];
        let triangle_rows: Vec<_> = triangles.iter().map(|t| at_most_zero(excess(t))).collect();

        let mut solution = model.solve().map_err(|error| Error::numerical(METHOD, error))?;
        check_status(solution.inner().status)?;
        let lengths: Vec<_> = lengths.iter().map(|&length| solution.value(length)).collect();
        if !lengths.iter().all(|length| length.is_finite()) {
            return Err(Error::numerical(METHOD, "a length that it returned is not finite"));
        }
        let duals = solution.compute_dual();
        let price = |row| duals.dual(row).abs();
        let aim = price(scale_row);
        let shares = edge_rows.into_iter().map(|rows| rows.into_iter().map(price).collect());
        let detours = triangles.iter().zip(triangle_rows.into_iter().map(price));
        let bound = self.dual_bound(aim, shares, detours);
        Ok((lengths.into_iter().map(|length| length.max(0.0)).collect(), bound))
    }

    /// Weak duality, for any multipliers from 0 up. Each edge spreads its weight over its pairs by
    /// its shares, and each triangle moves capacity from its two legs to its long side. Neither
    /// step raises the cost of a metric, so the least capacity over demand bounds the optimum.
    /// `aim` is the solver's own figure for that ratio.
    fn dual_bound<'a>(
        &self,
        aim: f64,
        shares: impl Iterator<Item = Vec<f64>>,
        detours: impl Iterator<Item = (&'a Triangle, f64)>,
    ) -> f64 {
        let mut gained = vec![0.0; self.demands.len()];
        let mut spent = gained.clone();
        for ((weight, pairs), shares) in self.edges.iter().zip(shares) {
            let total: f64 = shares.iter().sum();
            if total.is_normal() {
                pairs.iter().zip(shares).for_each(|(&p, s)| gained[p] += weight * (s / total));
            }
        }
        for (&[long, first, second], flow) in detours.filter(|(_, flow)| flow.is_finite()) {
            gained[long] += flow;
            spent[first] += flow;
            spent[second] += flow;
        }
        let capacity = |p: usize| gained[p] * (1.0 - ROUNDING) - spent[p] * (1.0 + ROUNDING);
        let ratio = |p: usize| if capacity(p) > 0.0 { capacity(p) / self.demands[p] } else { 0.0 };
        let least = (0..self.demands.len()).map(ratio).fold(f64::INFINITY, f64::min);

        // Noise on a pair of light vertices spoils that ratio. But the triangle inequality gives
        // `l(u,v) <= 2 / (volume * min(d(u), d(v)))`, which caps what a shortfall can cost.
        let count = self.degrees.len();
        let cost = |(p, (u, v)): (usize, (usize, usize))| {
            let shortfall = (aim * self.demands[p] - capacity(p)).max(0.0);
            2.0 * shortfall / (count as f64 * self.degrees[u].min(self.degrees[v]))
        };
        let lost: f64 = pairs(count).enumerate().map(cost).sum();
        least.max(aim * (1.0 - ROUNDING) - lost * (1.0 + ROUNDING))
    }
}

/// good_lp calls the certificate of an unbounded program a solution. An inexact solution will do, as
/// both bounds are computed from it afresh.
fn check_status(status: SolverStatus) -> Result<()> {
    match status {
        SolverStatus::Solved | SolverStatus::AlmostSolved => Ok(()),
        other => Err(Error::numerical(METHOD, format_args!("the solver ended as {other}"))),
    }
}
