//! The lowest eigenvectors of a normalised clique expansion, where the nonlinear searches start.
//!
//! An edge of `k` pins gives each pair `w / (k - 1)`, so degrees are kept and a graph is its own
//! expansion. The method is subspace iteration with Chebyshev filters. Unlike the Lanczos method
//! in `laplacian`, it finds many vectors at once, repeated eigenvalues included, without a solve.

use hypergraph_core::{Hypergraph, Observer, Result, Seed, Selection, Vertex};
use laplacian::internal::{clique_product, eigen};
use nalgebra::DMatrix;
use rand::RngExt;

/// No eigenvalue of a normalised Laplacian is larger.
const TOP: f64 = 2.0;
/// A filter favours no vector by more than this, so that the block keeps its rank.
const MOST_GAIN: f64 = 1e6;
const MOST_DEGREE: f64 = 1000.0;
const MOST_ROUNDS: usize = 100;
const ROUNDING: f64 = 1e-13;

/// The edges that can have energy, on the vertices that they touch.
pub(crate) struct Support {
    pub graph: Hypergraph,
    /// The original number of each vertex.
    pub vertices: Vec<usize>,
    /// All positive.
    pub degrees: Vec<f64>,
}

impl Support {
    pub fn new(graph: &Hypergraph) -> Result<Self> {
        let mut degrees = graph.energy_degrees();
        let vertices: Vec<_> = (0..degrees.len()).filter(|&v| degrees[v] > 0.0).collect();
        degrees.retain(|&degree| degree > 0.0);
        let mut names = vec![0; graph.vertex_count()];
        vertices.iter().enumerate().for_each(|(name, &v)| names[v] = name as Vertex);
        let graph = graph.select(&Selection::with_energy(graph))?;
        Ok(Self { graph: graph.map_vertices(&names, vertices.len())?, vertices, degrees })
    }

    /// `L x / D` for each row `x`. A column holds one vertex's values, so a pin reads one slice.
    fn apply(&self, block: &DMatrix<f64>) -> DMatrix<f64> {
        let (mut image, mut sums) = (block.clone(), vec![0.0; block.nrows()]);
        clique_product(&self.graph, block.as_slice(), image.as_mut_slice(), &mut sums);
        scale_columns(image, self.degrees.iter().map(|degree| degree.recip()))
    }

    /// Damps the eigenvalues from `low` up, against those below.
    fn filter(&self, block: DMatrix<f64>, low: f64) -> DMatrix<f64> {
        let (centre, radius) = ((TOP + low) / 2.0, (TOP - low) / 2.0);
        let degree = (MOST_GAIN.acosh() / (centre / radius).acosh()).min(MOST_DEGREE) as usize;
        let step = |x: &DMatrix<f64>| (x * centre - self.apply(x)) / radius;
        let (mut current, mut previous) = (step(&block), block);
        for _ in 1..degree {
            let next = step(&current) * 2.0 - previous;
            previous = std::mem::replace(&mut current, next);
        }
        current
    }

    /// The `count` lowest eigenvectors as rows, the constant one included, and whether their
    /// residuals fell to `tolerance` times the largest of their eigenvalues.
    pub fn embed(
        &self,
        count: usize,
        tolerance: f64,
        seed: Seed,
        observer: &dyn Observer,
    ) -> Result<(DMatrix<f64>, bool)> {
        let size = self.degrees.len();
        let width = (count + 6 + count / 4).min(size);
        let roots = || self.degrees.iter().map(|degree| degree.sqrt());
        let unweigh = |block| scale_columns(block, roots().map(f64::recip));
        let mut rng = seed.rng();
        let mut block = unweigh(DMatrix::from_fn(width, size, |_, _| rng.random::<f64>() - 0.5));
        let mut round = 0;
        loop {
            observer.report("finding linear eigenvectors", round, 0)?;
            let basis = scale_columns(block, roots()).transpose().qr().q().transpose();
            let image = scale_columns(self.apply(&unweigh(basis.clone())), roots());
            let (values, vectors) = eigen::dense(&image * basis.transpose())?;
            let rotation = vectors.transpose();
            let (basis, image) = (&rotation * basis, &rotation * image);
            let wanted = values[count - 1];
            let residual = |i| (image.row(i) - basis.row(i) * values[i]).norm();
            let converged =
                width == size || (0..count).all(|i| residual(i) <= tolerance * wanted + ROUNDING);
            block = unweigh(basis);
            round += 1;
            if converged || round == MOST_ROUNDS {
                return Ok((block.rows(0, count).into_owned(), converged));
            }
            // The margin keeps a repeated eigenvalue out of the damped range.
            let low = values[width - 1].max(1.05 * wanted);
            block = self.filter(block, low.clamp(ROUNDING, 0.99 * TOP));
        }
    }
}

fn scale_columns(mut block: DMatrix<f64>, factors: impl Iterator<Item = f64>) -> DMatrix<f64> {
    block.column_iter_mut().zip(factors).for_each(|(mut column, factor)| column *= factor);
    block
}
