//! The second eigenvector of the nonlinear Laplacian, and its sweep cut.

mod smooth;

use hypergraph_core::connectivity::{reachable, strong_components};
use hypergraph_core::{Hypergraph, Observer, Result, Seed, Vertex, refuse_if};
use laplacian::minimize::Problem;
use laplacian::{Sweep, energy};
use rayon::prelude::*;

use crate::cluster::least;
use crate::embedding::Embedding;
use crate::support::Support;

const LINEAR_TOLERANCE: f64 = 1e-6;
const LINEAR_PASSES: usize = 100_000;
/// The quotient has local minima, so the descent starts from this many linear eigenvectors.
const STARTS: usize = 4;
const START_TOLERANCE: f64 = 1e-3;
/// The descent ends when a step lowers the quotient by less than this share.
const LEAST_PROGRESS: f64 = 1e-4;
/// Two quotients this near are taken to lead to one minimum.
const SAME_MINIMUM: f64 = 1e-4;
/// How many go on to the exact steps, which are slow.
const FINALISTS: usize = 2;
/// One is given up unless it would catch up in this many steps.
const PATIENCE: f64 = 10.0;
const MOST_STEPS: usize = 100;
const STEP_TOLERANCE: f64 = 1e-5;
const PASSES_PER_STEP: usize = 300;

/// What [`second_eigenvector`] found.
#[derive(Clone, Debug, PartialEq)]
pub struct Eigenvector {
    upper_bound: f64,
    values: Vec<f64>,
    side: Vec<bool>,
    conductance: f64,
    converged: bool,
}

impl Eigenvector {
    /// The Rayleigh quotient of [`Self::values`]: an upper bound on the second eigenvalue.
    pub fn upper_bound(&self) -> f64 {
        self.upper_bound
    }

    /// One value a vertex, with mean 0 and norm 1 when weighted by degree. Isolated vertices get 0.
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// The threshold set of least conductance. It holds no isolated vertex.
    pub fn side(&self) -> &[bool] {
        &self.side
    }

    /// The cut of [`Self::side`] over the smaller sum of degrees, its own or that of the rest.
    pub fn conductance(&self) -> f64 {
        self.conductance
    }

    /// Whether the search came to rest before its limit of steps. The bound holds either way.
    pub fn converged(&self) -> bool {
        self.converged
    }
}

/// Searches for the least `Q(x) / sum_v d_v x_v^2` with `sum_v d_v x_v = 0`, which is the second
/// eigenvalue of the normalised nonlinear Laplacian. Degrees `d` count the edges that can have
/// energy, so isolated vertices play no part.
///
/// The result is an upper bound, as the problem is not convex. It is the eigenvalue itself on an
/// undirected graph, and 0 where some set has no cut. The search starts from four eigenvectors of
/// the clique expansion, with both signs on directed input, and from mixtures of them. Each takes
/// 400 smoothed gradient steps, and the best two take up to 100 nonlinear solves. Memory is
/// linear in the pins.
///
/// # Errors
/// If no edge joins two vertices, the arithmetic fails, or the observer cancels.
///
/// ```
/// use hypergraph_core::{Hypergraph, Seed, Silent};
/// let path = Hypergraph::from_edges([[0, 1], [1, 2], [2, 3]])?;
/// let found = hypergraph_learning::second_eigenvector(&path, Seed::new(0), &Silent)?;
/// assert!((found.upper_bound() - 0.5).abs() < 1e-9);
/// assert_eq!(found.conductance(), 1.0 / 3.0);
/// # Ok::<(), hypergraph_core::Error>(())
/// ```
pub fn second_eigenvector(
    graph: &Hypergraph,
    seed: Seed,
    observer: &dyn Observer,
) -> Result<Eigenvector> {
    let support = Support::new(graph, |_| true)?;
    let edges = format_args!("of {} edges", graph.edge_count());
    refuse_if!(support.vertices.len() < 2, "hypergraph", edges, "no edge joins two vertices");
    let best = search(&support, seed, observer)?;
    let conductance = |cut: f64, [inside, outside]: [f64; 2]| cut / inside.min(outside);
    let swept = Sweep::new(&best.values)?.best(&support.graph, &support.degrees, conductance)?;
    let (conductance, inside) = swept.expect("there are two vertices of positive degree");
    let mut values = vec![0.0; graph.vertex_count()];
    let mut side = vec![false; graph.vertex_count()];
    for (index, &vertex) in support.vertices.iter().enumerate() {
        (values[vertex], side[vertex]) = (best.values[index], inside[index]);
    }
    let Point { quotient, converged, .. } = best;
    Ok(Eigenvector { upper_bound: quotient, values, side, conductance, converged })
}

/// A centred vector of norm 1.
struct Point {
    values: Vec<f64>,
    quotient: f64,
    converged: bool,
}

impl Point {
    fn new(support: &Support, mut values: Vec<f64>, converged: bool) -> Result<Self> {
        let degrees = &support.degrees;
        let total: f64 = degrees.iter().sum();
        // The second round removes what rounding left at a heavy vertex.
        for _ in 0..2 {
            let mean = values.iter().zip(degrees).map(|(x, d)| d * x).sum::<f64>() / total;
            values.iter_mut().for_each(|x| *x -= mean);
        }
        let norm = values.iter().zip(degrees).map(|(x, d)| d * x * x).sum::<f64>().sqrt();
        values.iter_mut().for_each(|x| *x /= norm);
        Ok(Self { quotient: energy(&support.graph, &values)?, values, converged })
    }
}

fn search(support: &Support, seed: Seed, observer: &dyn Observer) -> Result<Point> {
    let graph = &support.graph;
    if let Some(closed) = closed_set(graph)? {
        return Point::new(support, closed.into_iter().map(f64::from).collect(), true);
    }
    let is_linear = !graph.is_directed() && graph.rank() == 2;
    let (starts, tolerance) =
        if is_linear { (1, LINEAR_TOLERANCE) } else { (STARTS, START_TOLERANCE) };
    let count = graph.vertex_count().min(starts + 1);
    let (rows, converged) = Embedding::<f64>::new(graph, 0.0)?.lowest(
        count,
        (tolerance, LINEAR_PASSES),
        seed,
        observer,
    )?;
    // The rows span the constant vector, but may mix it in if an eigenvalue is tiny.
    let offset = |i| rows.row(i).iter().zip(&support.degrees).map(|(x, d)| d * x).sum::<f64>();
    let constant = least((0..count).map(|i| -offset(i).abs()));
    let signs: &[f64] = if graph.is_directed() { &[1.0, -1.0] } else { &[1.0] };
    let starts: Vec<_> = (0..count)
        .filter(|&i| i != constant)
        .flat_map(|i| signs.iter().map(move |&sign| (i, sign)))
        .collect();
    let start = |(i, sign): (usize, f64)| {
        Point::new(support, rows.row(i).iter().map(|x| sign * x).collect(), converged)
    };
    let mut points: Vec<_> = starts.into_iter().map(start).collect::<Result<_>>()?;
    if !is_linear {
        let starts = Vec::from_iter(points.iter().map(|point| &point.values[..]));
        let ends = smooth::descend(support, &starts, seed, observer)?;
        let ends = ends.into_iter().filter_map(|end| Point::new(support, end, false).ok());
        points.extend(ends.filter(|end| end.quotient.is_finite()));
        points.sort_by(|a, b| a.quotient.total_cmp(&b.quotient));
        points.dedup_by(|next, kept| next.quotient <= (1.0 + SAME_MINIMUM) * kept.quotient);
        points.truncate(FINALISTS);
        descend(support, &mut points, observer)?;
    }
    Ok(points.swap_remove(least(points.iter().map(|point| point.quotient))))
}

/// A proper set that no edge leaves, if there is one.
fn closed_set(graph: &Hypergraph) -> Result<Option<Vec<bool>>> {
    let parts = strong_components(graph);
    let labels = parts.labels();
    // At most one strong component reaches everything, so one of any two is a start.
    let Some(other) = labels.iter().position(|&label| label != labels[0]) else { return Ok(None) };
    let first = reachable(graph, 0)?;
    Ok(Some(if first.contains(&false) { first } else { reachable(graph, other as Vertex)? }))
}

/// Takes steps from all points in turn, and gives up on those that fall too slowly to catch up.
fn descend(support: &Support, points: &mut [Point], observer: &dyn Observer) -> Result<()> {
    let mut falls = vec![Some(f64::INFINITY); points.len()];
    for step in 0..MOST_STEPS {
        observer.report("lowering the Rayleigh quotient", step, 0)?;
        let best = points.iter().map(|point| point.quotient).fold(f64::INFINITY, f64::min);
        points.par_iter_mut().zip(&mut falls).try_for_each(|(point, fall)| -> Result<()> {
            if fall.is_some_and(|fall| point.quotient - PATIENCE * fall <= best) {
                *fall = improve(support, point)?;
            }
            Ok(())
        })?;
    }
    Ok(())
}

/// One step of shifted inverse iteration, where the shift makes the solve strongly convex. Returns
/// how far the quotient fell, unless it has come to rest.
fn improve(support: &Support, point: &mut Point) -> Result<Option<f64>> {
    let weights: Vec<_> = support.degrees.iter().map(|d| d * point.quotient / 2.0).collect();
    let minimum = Problem::new(&support.graph)
        .anchor(&weights, &point.values)
        .tolerance(STEP_TOLERANCE)
        .max_passes(PASSES_PER_STEP)
        .solve()?;
    let next = Point::new(support, minimum.values().to_vec(), false)?;
    let fall = point.quotient - next.quotient;
    let rests = fall.is_nan() || fall <= LEAST_PROGRESS * point.quotient;
    if fall > 0.0 {
        *point = next;
    }
    point.converged = rests && minimum.converged();
    Ok((!rests).then_some(fall))
}
