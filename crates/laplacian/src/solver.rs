//! Linear systems in the Laplacian of a graph, or of a hypergraph's clique expansion.

use approx_chol::Factor;
use approx_chol::input::Laplacian;
use hypergraph_core::connectivity::{Partition, components};
use hypergraph_core::{Error, Hypergraph, Result, Vertex, refuse_if};
use sprs::CsMatView;

use crate::energy::check_vector;
use crate::expansion::{clique_product, spoke_weight, star_node_count, without_directions};
use crate::internal::vector::{add_scaled, dot};

const METHOD: &str = "the Laplacian solver";
const DEFAULT_TOLERANCE: f64 = 1e-8;
/// The residual that is still accepted when rounding, and not the iteration, is what limits it.
const ROUNDING_TOLERANCE: f64 = 1e-4;
/// Conjugate gradients restarts from the true residual after this many steps.
const STEPS_PER_ROUND: usize = 300;

/// Solves `L x = b` by conjugate gradients, preconditioned by approximate Cholesky.
///
/// Building it, and each of a solve's few dozen steps, takes time and memory almost linear in the
/// pins. Results do not depend on the number of threads, and solves may run side by side.
///
/// A residual `r` is measured as `sqrt(r' M r / b' M b)`, where `M` is the preconditioner. This
/// tracks the relative error of `x` in the energy norm, so a light bridge between heavy clusters
/// counts as it should; the Euclidean norm would not see it.
///
/// ```
/// let path = hypergraph_core::Hypergraph::from_edges([[0, 1], [1, 2]])?;
/// let solution = laplacian::Solver::new(&path)?.solve(&[1.0, 0.0, -1.0])?;
/// assert!((solution.values()[0] - solution.values()[2] - 2.0).abs() < 1e-9);
/// # Ok::<(), hypergraph_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Solver {
    /// Undirected, and every edge has energy.
    graph: Hypergraph,
    factor: Factor,
    components: Partition,
    tolerance: f64,
}

/// What [`Solver::solve`] found.
#[derive(Clone, Debug, PartialEq)]
pub struct Solution {
    values: Vec<f64>,
    residual: f64,
}

impl Solution {
    /// One value a vertex, with mean zero on each component.
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// The values, owned.
    pub fn into_values(self) -> Vec<f64> {
        self.values
    }

    /// The relative residual, computed afresh from the values, in the norm that [`Solver`] gives.
    pub fn residual(&self) -> f64 {
        self.residual
    }
}

impl Solver {
    /// A solver for the [`clique_laplacian`](crate::clique_laplacian), which is never formed: the
    /// work is done on the star expansion. Directions are ignored.
    ///
    /// # Errors
    /// If the weights are too small to factorise in double precision.
    pub fn new(graph: &Hypergraph) -> Result<Self> {
        let graph = without_directions(graph)?;
        let graph = graph.select(&graph.merge_equal_edges()?)?;
        let factor = factorise(&graph)?;
        Ok(Self { components: components(&graph), graph, factor, tolerance: DEFAULT_TOLERANCE })
    }

    /// A solver for the Laplacian of a weighted graph.
    ///
    /// # Errors
    /// Unless the matrix is square and symmetric, has no positive entry off the diagonal, and has
    /// rows that sum to zero, up to rounding.
    pub fn from_laplacian(matrix: CsMatView<'_, f64>) -> Result<Self> {
        let (size, columns) = matrix.shape();
        let shape = format_args!("of {size} by {columns}");
        refuse_if!(size != columns, "matrix", shape, "it is not square");
        Error::check_limit("the number of rows", size, Vertex::MAX as usize, "split the input")?;
        let entry = |row, column| matrix.get(row, column).copied().unwrap_or(0.0);
        let is_near = |a: f64, b: f64| (a - b).abs() <= 1e-9 * a.abs().min(b.abs());
        let refuse = |row, column, cause| {
            let place = format_args!("{} at ({row}, {column})", entry(row, column));
            Err(Error::invalid("matrix entry", place, cause))
        };
        let mut graph = Hypergraph::undirected(size);
        for (&value, (row, column)) in matrix.iter().filter(|(_, (row, column))| row != column) {
            if !value.is_finite() || value > 0.0 {
                return refuse(row, column, "off the diagonal it must be finite and not positive");
            } else if !is_near(value, entry(column, row)) {
                return refuse(row, column, "the matrix is not symmetric");
            } else if row < column {
                graph.add_edge(&[row as Vertex, column as Vertex], -value)?;
            }
        }
        match graph.degrees().iter().enumerate().position(|(v, &d)| !is_near(d, entry(v, v))) {
            Some(row) => refuse(row, row, "its row does not sum to zero"),
            None => Self::new(&graph),
        }
    }

    /// Sets the relative residual at which a solve stops. The default is 1e-8.
    ///
    /// # Errors
    /// If it is not strictly between 0 and 1.
    pub fn with_tolerance(self, tolerance: f64) -> Result<Self> {
        Ok(Self { tolerance: Error::check_fraction("tolerance", tolerance)?, ..self })
    }

    /// The connected components. No current flows between them.
    pub fn components(&self) -> &Partition {
        &self.components
    }

    /// Applies the pseudo-inverse: takes each component's mean off `currents`, and returns the
    /// potentials that drive what is left.
    ///
    /// Where weights differ so much that rounding stops the residual from falling to the
    /// tolerance, up to 1e-4 is accepted; [`Solution::residual`] says what was reached.
    ///
    /// # Errors
    /// If `currents` does not have one finite entry a vertex, or [`Error::Numerical`] if the
    /// residual stays too large.
    pub fn solve(&self, currents: &[f64]) -> Result<Solution> {
        check_vector("currents", currents, self.graph.vertex_count())?;
        let mut values = vec![0.0; currents.len()];
        let mut currents = currents.to_vec();
        // Scaling by a power of two is exact, and keeps the squares below in range.
        let largest = currents.iter().fold(f64::MIN_POSITIVE, |most, b| b.abs().max(most));
        let scale = f64::from_bits(largest.to_bits() & f64::INFINITY.to_bits());
        currents.iter_mut().for_each(|current| *current /= scale);
        self.centre(&mut currents);
        if currents.iter().all(|&current| current == 0.0) {
            return Ok(Solution { values, residual: 0.0 });
        }

        let mut work = Workspace::new(self, &currents);
        let initial = work.precondition(self)?;
        let (mut norm, target) = (initial, initial * self.tolerance.powi(2));
        let energy = loop {
            work.descend(self, &mut values, norm, target / 2.0)?;
            self.centre(&mut values);
            let energy = self.apply(&values, &mut work.image);
            work.residual.copy_from_slice(&currents);
            add_scaled(&mut work.residual, -1.0, &work.image);
            let before = std::mem::replace(&mut norm, work.precondition(self)?);
            let is_worth_going_on = norm > target && norm < before / 4.0;
            if !is_worth_going_on {
                break energy;
            }
        };
        // At the solution `x' b = x' L x`. This holds the preconditioner to account: with weights
        // far enough apart, its rounding errors swamp the norm that it defines.
        let imbalance = (dot(&values, &currents) / energy - 1.0).abs();
        let residual = (norm / initial).sqrt();
        let residual = if imbalance <= residual { residual } else { imbalance };
        values.iter_mut().for_each(|value| *value *= scale);
        if !values.iter().all(|value| value.is_finite()) {
            Err(Error::numerical(METHOD, "the solution overflows double precision"))
        } else if residual <= self.tolerance.max(ROUNDING_TOLERANCE) {
            Ok(Solution { values, residual })
        } else {
            let cause =
                format!("the residual stays at {residual:.1e}; the weights differ too much");
            Err(Error::numerical(METHOD, cause))
        }
    }

    fn centre(&self, values: &mut [f64]) {
        let labels = self.components.labels();
        let mut totals = vec![(0.0, 0.0); self.components.count()];
        for (&label, value) in labels.iter().zip(&*values) {
            let (sum, count) = &mut totals[label as usize];
            (*sum, *count) = (*sum + value, *count + 1.0);
        }
        for (&label, value) in labels.iter().zip(values) {
            let (sum, count) = totals[label as usize];
            *value -= sum / count;
        }
    }

    /// Sets `image` to `L x` and returns `x' L x`.
    pub(crate) fn apply(&self, values: &[f64], image: &mut [f64]) -> f64 {
        clique_product(&self.graph, values, image)
    }
}

/// Factorises the star expansion, with no hub for an edge of two vertices.
fn factorise(graph: &Hypergraph) -> Result<Factor> {
    star_node_count(graph)?;
    let mut nodes = graph.vertex_count() as Vertex;
    let mut links: (Vec<Vertex>, Vec<Vertex>, Vec<f64>) = Default::default();
    for edge in graph.edges() {
        if let &[u, v] = edge.pins() {
            links.extend([(u, v, edge.weight())]);
        } else {
            links.extend(edge.pins().iter().map(|&v| (v, nodes, spoke_weight(edge))));
            nodes += 1;
        }
    }
    let star = Laplacian::weighted(nodes as usize, &links.0, &links.1, &links.2)
        .map_err(|error| Error::numerical(METHOD, error))?;
    approx_chol::factorize(star).map_err(|error| Error::numerical(METHOD, error))
}

/// The vectors of one solve.
struct Workspace {
    residual: Vec<f64>,
    /// The preconditioned residual, followed by the hubs' values.
    correction: Vec<f64>,
    image: Vec<f64>,
    scratch: Vec<f64>,
}

impl Workspace {
    fn new(solver: &Solver, currents: &[f64]) -> Self {
        Self {
            residual: currents.to_vec(),
            correction: vec![0.0; solver.factor.n()],
            image: vec![0.0; currents.len()],
            scratch: vec![0.0; solver.factor.scratch_len()],
        }
    }

    /// Updates the correction, and returns the squared norm of the residual.
    fn precondition(&mut self, solver: &Solver) -> Result<f64> {
        solver.centre(&mut self.residual);
        let (vertices, hubs) = self.correction.split_at_mut(self.residual.len());
        vertices.copy_from_slice(&self.residual);
        hubs.fill(0.0);
        (solver.factor.solve_in_place(&mut self.correction, &mut self.scratch))
            .map_err(|error| Error::numerical(METHOD, error))?;
        Ok(dot(&self.residual, &self.correction[..self.residual.len()]).abs())
    }

    /// Conjugate gradients, from a residual of squared norm `norm` down to `target`.
    fn descend(
        &mut self,
        solver: &Solver,
        values: &mut [f64],
        mut norm: f64,
        target: f64,
    ) -> Result<()> {
        // Past this the recurrence has left the true residual behind.
        let target = target.max(norm * 1e-20);
        let mut direction = self.correction[..values.len()].to_vec();
        for _ in 0..STEPS_PER_ROUND {
            let step = norm / solver.apply(&direction, &mut self.image);
            if !step.is_finite() {
                break;
            }
            add_scaled(values, step, &direction);
            add_scaled(&mut self.residual, -step, &self.image);
            let before = std::mem::replace(&mut norm, self.precondition(solver)?);
            if norm <= target {
                break;
            }
            let memory = norm / before;
            direction.iter_mut().zip(&self.correction).for_each(|(p, z)| *p = z + memory * *p);
        }
        Ok(())
    }
}
