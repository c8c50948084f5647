//! Effective resistance under the true energy.

use hypergraph_core::connectivity::reachable;
use hypergraph_core::{Error, Hypergraph, Observer, Result, Vertex};

use super::{DEFAULT_PASSES, Problem};

/// Two bounds on an effective resistance. Both are infinite if there is no path.
#[derive(Clone, Debug, PartialEq)]
pub struct Resistance {
    lower: f64,
    upper: f64,
    converged: bool,
    potentials: Vec<f64>,
}

impl Resistance {
    /// The resistance that the [`potentials`](Self::potentials) show, which is the lower bound.
    pub fn value(&self) -> f64 {
        self.lower
    }

    /// The resistance lies between these, up to rounding, with or without convergence.
    pub fn bounds(&self) -> (f64, f64) {
        (self.lower, self.upper)
    }

    /// Whether the bounds are within the tolerance of each other.
    pub fn converged(&self) -> bool {
        self.converged
    }

    /// The vector of least energy that was found: 1 at the source, and 0 at a distinct sink.
    pub fn potentials(&self) -> &[f64] {
        &self.potentials
    }
}

/// `1 / min { Q(x) : x_source = 1, x_sink = 0 }`, to a relative `tolerance`. It costs one
/// [`Problem::solve`]. Current follows the directions. From a vertex to itself the result is 0.
///
/// ```
/// use laplacian::minimize::{DEFAULT_TOLERANCE, resistance};
///
/// let graph = hypergraph_core::Hypergraph::from_edges([vec![0, 1, 2], vec![2, 3]])?;
/// let found = resistance(&graph, 0, 3, DEFAULT_TOLERANCE, &hypergraph_core::Silent)?;
/// assert!((found.value() - 2.0).abs() < 2e-4);
/// # Ok::<(), hypergraph_core::Error>(())
/// ```
///
/// # Errors
/// If a vertex is unknown, the tolerance is not between 0 and 1, or the observer cancels.
pub fn resistance(
    graph: &Hypergraph,
    source: Vertex,
    sink: Vertex,
    tolerance: f64,
    observer: &dyn Observer,
) -> Result<Resistance> {
    resistance_within(graph, source, sink, tolerance, DEFAULT_PASSES, observer)
}

/// As [`resistance`], but gives up after [`max_passes`](Problem::max_passes). The bounds hold all
/// the same.
///
/// # Errors
/// As [`resistance`].
pub fn resistance_within(
    graph: &Hypergraph,
    source: Vertex,
    sink: Vertex,
    tolerance: f64,
    max_passes: usize,
    observer: &dyn Observer,
) -> Result<Resistance> {
    Error::check_fraction("tolerance", tolerance)?;
    Error::check_index("sink", sink as usize, graph.vertex_count(), "vertices")?;
    let reached = reachable(graph, source)?;
    if source == sink || !reached[sink as usize] {
        let value = if source == sink { 0.0 } else { f64::INFINITY };
        let potentials = reached.into_iter().map(f64::from).collect();
        return Ok(Resistance { lower: value, upper: value, converged: true, potentials });
    }
    let unreached = (0..).zip(reached).filter(|&(_, is_reached)| !is_reached);
    let fixed: Vec<_> =
        unreached.map(|(v, _)| (v, 0.0)).chain([(source, 1.0), (sink, 0.0)]).collect();
    let problem = Problem::new(graph).fix(&fixed).tolerance(tolerance).max_passes(max_passes);
    let minimum = problem.observer(observer).solve()?;
    let (most, least) = (minimum.objective(), minimum.lower_bound());
    Ok(Resistance {
        lower: 1.0 / most,
        upper: if least > 0.0 { 1.0 / least } else { f64::INFINITY },
        converged: minimum.converged() && least > 0.0,
        potentials: minimum.into_values(),
    })
}
