//! The extreme eigenpairs of `A x = λ L x`, where `L` is a clique Laplacian.
//!
//! The objective is the quotient `x' A x / x' L x`. The update adds `L⁺ A x` to a basis that is
//! orthonormal under `L`, and the best vectors in that basis come from a dense problem. This is the
//! method of Lanczos ("An Iteration Method for the Solution of the Eigenvalue Problem of Linear
//! Differential and Integral Operators"). With solves, a weakly connected graph does not slow it.

use hypergraph_core::{Error, Hypergraph, Result, Seed, parameters};
use nalgebra::{DMatrix, DVector};
use rand::RngExt;

use crate::Solver;
use crate::expansion::live_edges;

parameters!(const LANCZOS: Lanczos {
    /// The most steps. Derived: `k` steps leave an error of about `1 / k²` without any gap.
    steps: usize = 100,
    /// Solves only propose directions, so they may be rough. Fitted on generated graphs.
    solve_tolerance: f64 = 3e-3,
});

/// The eigenvalues of a dense symmetric matrix, rising, and their vectors as columns.
pub fn dense(matrix: DMatrix<f64>) -> Result<(Vec<f64>, DMatrix<f64>)> {
    let size = matrix.nrows();
    let finite = Some(matrix).filter(|matrix| matrix.iter().all(|entry| entry.is_finite()));
    let failure =
        || Error::numerical("the eigenvalue method", "the weights are too small or far apart");
    let eigen = finite
        .and_then(|m| m.try_symmetric_eigen(f64::EPSILON, 1000 * size))
        .ok_or_else(failure)?;
    let mut order: Vec<_> = (0..size).collect();
    order.sort_by(|&i, &j| eigen.eigenvalues[i].total_cmp(&eigen.eigenvalues[j]));
    Ok((
        order.iter().map(|&i| eigen.eigenvalues[i]).collect(),
        eigen.eigenvectors.select_columns(&order),
    ))
}

/// The least and the greatest eigenvalue with their vectors, or nothing if `graph` has no energy.
///
/// `times_a(x, image)` sets `A x`, which must sum to zero on each component. Every `period` steps,
/// `is_settled(before, now)` is asked about the two eigenvalues. A step takes one solve.
pub fn extremes(
    graph: &Hypergraph,
    times_a: impl Fn(&[f64], &mut [f64]),
    period: usize,
    mut is_settled: impl FnMut([f64; 2], [f64; 2]) -> Result<bool>,
    seed: Seed,
) -> Result<Vec<(f64, Vec<f64>)>> {
    let solver = Solver::new(graph)?.with_tolerance(LANCZOS.solve_tolerance)?;
    let size = graph.vertex_count();
    let (mut basis, mut image) = (DMatrix::zeros(size, 0), DVector::zeros(size));
    let mut projected = DMatrix::zeros(LANCZOS.steps, LANCZOS.steps);
    let ritz = |projected: &DMatrix<f64>, size| dense(projected.view((0, 0), (size, size)).into());
    let mut currents = random_currents(graph, seed);
    let mut last = [f64::INFINITY; 2];
    for step in 0..LANCZOS.steps.min(size - solver.components().count()) {
        let mut next = DVector::from(solver.solve(currents.as_slice())?.into_values());
        let proposed = solver.apply(next.as_slice(), image.as_mut_slice());
        next -= &basis * basis.tr_mul(&image);
        let length = solver.apply(next.as_slice(), image.as_mut_slice());
        // What is proposed is orthogonal to the basis, unless it is only rounding noise.
        if length <= proposed / 2.0 {
            break;
        }
        next /= length.sqrt();
        times_a(next.as_slice(), currents.as_mut_slice());
        basis.extend([next]);
        let products = basis.tr_mul(&currents);
        for (row, &product) in products.iter().enumerate() {
            (projected[(row, step)], projected[(step, row)]) = (product, product);
        }
        solver.apply((&basis * products).as_slice(), image.as_mut_slice());
        currents -= &image;
        if (step + 1) % period == 0 {
            let (values, _) = ritz(&projected, step + 1)?;
            let now = [values[0], values[step]];
            if is_settled(std::mem::replace(&mut last, now), now)? {
                break;
            }
        }
    }
    let Some(top) = basis.ncols().checked_sub(1) else { return Ok(Vec::new()) };
    let (values, vectors) = ritz(&projected, top + 1)?;
    Ok([0, top].map(|end| (values[end], (&basis * vectors.column(end)).data.into())).into())
}

/// Currents whose potentials favour no eigenvector, whatever the weights.
fn random_currents(graph: &Hypergraph, seed: Seed) -> DVector<f64> {
    let mut rng = seed.rng();
    let mut currents = DVector::zeros(graph.vertex_count());
    for edge in live_edges(graph) {
        for pair in edge.pins().windows(2) {
            let current = edge.weight().sqrt() * rng.random_range(-1.0..1.0);
            currents[pair[0] as usize] += current;
            currents[pair[1] as usize] -= current;
        }
    }
    currents
}
