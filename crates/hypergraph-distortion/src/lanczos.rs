//! The extreme generalised eigenvectors of two ordinary graphs of any size.

use hypergraph_core::{Edge, Hypergraph, Result, Seed};
use laplacian::{Solver, energy, subgradient};
use nalgebra::{DMatrix, DVector};
use rand::RngExt;

use crate::certificate::pencil::{self, component_left_by, extreme_eigenpairs};

const MOST_STEPS: usize = 100;
const STEPS_PER_CHECK: usize = 15;
/// The search ends when neither extreme moves by this share of the error between two checks.
const SETTLED: f64 = 5e-4;
/// Solves only propose directions; the eigenvalues come from the true matrices.
const SOLVE_TOLERANCE: f64 = 3e-3;

/// Vectors with nearly the least and the greatest ratio of energies, in that order; none if neither
/// graph has energy. Where a ratio is zero or infinite, its vector is a component's indicator.
///
/// This is Lanczos's method, fully reorthogonalised, in the inner product of the original's
/// Laplacian. So its speed does not depend on how well the graphs are connected. It takes up to
/// [`MOST_STEPS`] solves and keeps as many vectors.
pub(crate) fn graph_extremes(
    original: &Hypergraph,
    sparsifier: &Hypergraph,
    seed: Seed,
) -> Result<Vec<Vec<f64>>> {
    let sum = pencil::sum(original, sparsifier, usize::MAX)?;
    let infinite = component_left_by(original, sparsifier);
    // Against the sum the eigenvectors are the same, and no eigenvalue is infinite.
    let sum = infinite.is_some().then_some(sum);
    let found = ritz_vectors(sum.as_ref().unwrap_or(original), sparsifier, seed)?;
    let exact = [component_left_by(sparsifier, original), infinite];
    Ok(found.into_iter().zip(exact).map(|(found, exact)| exact.unwrap_or(found)).collect())
}

fn ritz_vectors(base: &Hypergraph, other: &Hypergraph, seed: Seed) -> Result<Vec<Vec<f64>>> {
    let solver = Solver::new(base)?.with_tolerance(SOLVE_TOLERANCE)?;
    let dimension = base.vertex_count() - solver.components().count();
    let mut basis = Basis(Vec::new());
    let mut projected = DMatrix::zeros(MOST_STEPS, MOST_STEPS);
    let extremes = |projected: &DMatrix<f64>, size: usize| {
        extreme_eigenpairs(projected.view((0, 0), (size, size)).into_owned())
    };
    let mut currents = random_currents(base, seed);
    let mut last = [f64::INFINITY; 2];
    for step in 0..dimension.min(MOST_STEPS) {
        let mut next = DVector::from(solver.solve(currents.as_slice())?.into_values());
        let proposed = energy(base, next.as_slice())?;
        next -= basis.combine(&basis.products(&times_laplacian(base, &next)?), next.len());
        let length = energy(base, next.as_slice())?;
        // What is proposed is orthogonal to the basis, unless it is only rounding noise.
        if length <= proposed / 2.0 {
            break;
        }
        basis.0.push(next / length.sqrt());

        let image = times_laplacian(other, &basis.0[step])?;
        let products = basis.products(&image);
        for (row, &product) in products.iter().enumerate() {
            (projected[(row, step)], projected[(step, row)]) = (product, product);
        }
        currents = &image - times_laplacian(base, &basis.combine(&products, image.len()))?;

        if (step + 1) % STEPS_PER_CHECK == 0 {
            let now = extremes(&projected, step + 1)?.map(|(value, _)| value);
            let error = (1.0 - now[0]).max(now[1] - 1.0);
            if now
                .iter()
                .zip(last)
                .all(|(now, last)| (now - last).abs() <= SETTLED * error.min(1.0))
            {
                break;
            }
            last = now;
        }
    }
    if basis.0.is_empty() {
        return Ok(Vec::new());
    }
    let vector = |(_, weights)| basis.combine(&weights, base.vertex_count()).data.into();
    Ok(extremes(&projected, basis.0.len())?.map(vector).into())
}

struct Basis(Vec<DVector<f64>>);

impl Basis {
    fn products(&self, vector: &DVector<f64>) -> DVector<f64> {
        DVector::from_iterator(self.0.len(), self.0.iter().map(|member| member.dot(vector)))
    }

    fn combine(&self, weights: &DVector<f64>, length: usize) -> DVector<f64> {
        let mut sum = DVector::zeros(length);
        self.0.iter().zip(weights).for_each(|(member, &weight)| sum.axpy(weight, member, 1.0));
        sum
    }
}

fn times_laplacian(graph: &Hypergraph, values: &DVector<f64>) -> Result<DVector<f64>> {
    Ok(DVector::from(subgradient(graph, values.as_slice())?) / 2.0)
}

/// Currents whose potentials favour no eigenvector, whatever the weights.
fn random_currents(graph: &Hypergraph, seed: Seed) -> DVector<f64> {
    let mut rng = seed.rng();
    let mut currents = DVector::zeros(graph.vertex_count());
    for edge in graph.edges().filter(Edge::can_have_energy) {
        let current = edge.weight().sqrt() * rng.random_range(-1.0..1.0);
        currents[edge.pins()[0] as usize] += current;
        currents[edge.pins()[1] as usize] -= current;
    }
    currents
}

#[cfg(test)]
mod tests {
    use hypergraph_core::Selection;
    use hypergraph_core::generate::{Family, Generator};

    use super::*;
    use crate::Witness;
    use crate::certificate::graph_spectrum;

    fn reweighted(graph: &Hypergraph, seed: u64, factor: impl Fn(f64) -> f64) -> Hypergraph {
        let mut rng = Seed::new(seed).rng();
        let weights = graph.weights().iter().map(|weight| weight * factor(rng.random()));
        graph.select(&Selection::new(weights.enumerate()).unwrap()).unwrap()
    }

    fn check(original: &Hypergraph, sparsifier: &Hypergraph, expected: [f64; 2]) {
        let vectors = graph_extremes(original, sparsifier, Seed::new(9)).unwrap();
        assert_eq!(vectors.len(), 2);
        for (values, exact) in vectors.into_iter().zip(expected) {
            let found = Witness::new(original, sparsifier, values).unwrap().ratio();
            let is_near = (found - exact).abs() <= 3e-3 * (exact - 1.0).abs() + 1e-7;
            assert!(found == exact || is_near && exact.is_finite(), "{found} for {exact}");
        }
    }

    #[test]
    fn matches_the_exact_spectrum() {
        let right = (0..144).filter(|v| v % 12 < 11).map(|v| [v, v + 1]);
        let grid = Hypergraph::from_edges(right.chain((0..132).map(|v| [v, v + 12]))).unwrap();
        let ring = Generator::new(Family::Ring).vertices(150).edges(2000).clusters(10).rank(2);
        let ring = ring.generate().unwrap();
        let wild = reweighted(&ring, 1, |u| 10f64.powf(18.0 * u - 9.0));
        let triangle = Hypergraph::from_edges([[0, 1], [1, 2], [0, 2]]).unwrap();
        for graph in [grid, ring, wild, triangle] {
            let broken = reweighted(&graph, 3, |u| if u < 0.7 { 0.0 } else { 3.0 });
            let near = reweighted(&graph, 2, |u| 0.7 + 0.6 * u);
            for (a, b) in [(&graph, &near), (&graph, &broken), (&broken, &graph), (&graph, &graph)]
            {
                let exact = graph_spectrum(a, b).unwrap();
                check(a, b, [exact.lowest().ratio(), exact.highest().ratio()]);
            }
        }
    }

    #[test]
    fn a_long_path_has_the_ratios_of_its_edges() {
        let path = Hypergraph::from_edges((0..20_000).map(|v| [v, v + 1])).unwrap();
        for decades in [0.0, 9.0] {
            let path = reweighted(&path, 1, |u| 10f64.powf(decades * (2.0 * u - 1.0)));
            check(&path, &reweighted(&path, 2, |u| 0.7 + 0.6 * u), [0.7, 1.3]);
        }
    }

    #[test]
    fn no_energy_gives_no_vectors() {
        let empty = Hypergraph::undirected(3);
        assert_eq!(graph_extremes(&empty, &empty, Seed::new(0)), Ok(Vec::new()));
    }
}
