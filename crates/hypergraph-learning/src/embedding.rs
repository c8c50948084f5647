//! The lowest eigenvectors of a normalised clique expansion, where the nonlinear searches start.
//!
//! An edge of `k` pins gives each pair `w / (k - 1)`, so degrees are kept and a graph is its own
//! expansion. The method is subspace iteration with Chebyshev filters. Unlike the Lanczos method
//! in `laplacian`, it finds many vectors at once, repeated eigenvalues included, without a solve.

use hypergraph_core::{Hypergraph, Observer, Result, Seed};
use laplacian::internal::{eigen, without_directions};
use nalgebra::DMatrix;
use rand::RngExt;
use rayon::prelude::*;

use crate::adjacency::{Adjacency, inverse};
use crate::lanes::{LANES, Lanes, Real};

/// No eigenvalue of a normalised Laplacian is larger.
const TOP: f64 = 2.0;
const MOST_DEGREE: f64 = 1000.0;

/// The problem `(L + t I) x = λ (D + t I) x`, where `t` is the regularisation. It is solved for
/// `(D + t I)^1/2 x`, in blocks with a column for each vector.
pub(crate) struct Embedding<T>(Adjacency<T>);

impl<T: Real> Embedding<T> {
    /// A filter favours no vector by more than this, so that the block keeps its rank.
    const MOST_GAIN: f64 = (0.01 / T::EPSILON).min(1e6);
    const ROUNDING: f64 = (16.0 * T::EPSILON).max(1e-13);

    /// Every vertex of `graph` must be in an edge with energy.
    pub fn new(graph: &Hypergraph, regularisation: f64) -> Result<Self> {
        Ok(Self(Adjacency::new(&*without_directions(graph)?, regularisation)))
    }

    /// The `count` lowest eigenvectors as rows, and whether their residuals fell to `tolerance` times
    /// the range of their eigenvalues within `most_passes` over the pins.
    pub fn lowest(
        &self,
        count: usize,
        (tolerance, most_passes): (f64, usize),
        seed: Seed,
        observer: &dyn Observer,
    ) -> Result<(DMatrix<f64>, bool)> {
        let size = self.0.vertex_count();
        let width = (count + 3 + count / 4).next_multiple_of(LANES).min(size);
        let (mut rng, mut passes) = (seed.rng(), 0);
        let mut block = DMatrix::from_fn(size, width, |_, _| rng.random::<f64>() - 0.5);
        loop {
            let report = || observer.report("finding linear eigenvectors", passes, 0);
            // The second time removes what rounding left of the first.
            let basis = orthonormal(orthonormal(block)?)?;
            let image = self.filtered(basis.clone(), 1, (0.0, -1.0), &report)?;
            let (values, rotation) = eigen::dense(basis.transpose() * &image)?;
            let (basis, image) = (basis * &rotation, image * rotation.columns(0, count));
            let (wanted, highest) = (values[count - 1], values[width - 1]);
            let residuals =
                (0..count).map(|i| (image.column(i) - basis.column(i) * values[i]).norm());
            let residual = residuals.fold(0.0, f64::max);
            // Regularisation raises all eigenvalues, but not the gaps between them.
            let scale = wanted.min(highest - values[0]);
            let converged = width == size || residual <= tolerance * scale + Self::ROUNDING;

            let floor = (values[0] - 2.0 * residual).max(0.0);
            // The margin keeps a repeated eigenvalue out of the damped range.
            let low =
                highest.max(wanted + 0.05 * (wanted - floor)).clamp(Self::ROUNDING, 0.99 * TOP);
            let (centre, radius) = ((TOP + low) / 2.0, (TOP - low) / 2.0);
            let degree_from =
                |floor: f64| Self::MOST_GAIN.acosh() / ((centre - floor) / radius).acosh();
            // The floor is a guess, so it is trusted only as far as the passes so far can have shown.
            let trusted = degree_from(floor).min(passes as f64).max(degree_from(0.0));
            let degree = trusted.min(MOST_DEGREE) as usize;
            if converged || passes + degree > most_passes {
                let entry = |i, v: usize| basis[(v, i)] * inverse(self.0.received[v].sqrt());
                return Ok((DMatrix::from_fn(count, size, entry), converged));
            }
            block = self.filtered(basis, degree, (centre, radius), &report)?;
            passes += degree;
        }
    }

    /// `block` times the Chebyshev polynomial of this `degree` in `(centre - N) / radius`, where `N` is
    /// the normalised Laplacian. It damps the eigenvalues within `radius` of `centre`.
    fn filtered(
        &self,
        mut block: DMatrix<f64>,
        degree: usize,
        (centre, radius): (f64, f64),
        report: &(impl Fn() -> Result<()> + Sync),
    ) -> Result<DMatrix<f64>> {
        let size = self.0.vertex_count();
        block.as_mut_slice().par_chunks_mut(LANES * size).try_for_each(|columns| {
            let [mut current, mut previous, mut sums] =
                [(); 3].map(|()| vec![Lanes::default(); size]);
            for (v, values) in current.iter_mut().enumerate() {
                *values =
                    Lanes::from_fn(|lane| columns.get(lane * size + v).copied().unwrap_or(0.0));
            }
            for step in 0..degree {
                report()?;
                self.0.multiply(&current, &mut sums);
                let factor = if step == 0 { 1.0 } else { 2.0 } / radius;
                let (shift, factor) = (T::of(centre - 1.0), T::of(factor));
                for ((next, &x), &sum) in previous.iter_mut().zip(&current).zip(&sums) {
                    *next = (x * shift + sum) * factor - *next;
                }
                std::mem::swap(&mut current, &mut previous);
            }
            for (lane, column) in columns.chunks_mut(size).enumerate() {
                (0..size).for_each(|v| column[v] = current[v].get(lane));
            }
            Ok::<_, hypergraph_core::Error>(())
        })?;
        Ok(block)
    }
}

/// Columns with the same span that are orthonormal, up to rounding times the square of their
/// condition number (Stathopoulos and Wu, "A Block Orthogonalization Procedure with Constant
/// Synchronization Requirements").
fn orthonormal(block: DMatrix<f64>) -> Result<DMatrix<f64>> {
    let (values, mut vectors) = eigen::dense(block.transpose() * &block)?;
    let least = f64::EPSILON * values[values.len() - 1];
    for (mut column, value) in vectors.column_iter_mut().zip(values) {
        column /= value.max(least).sqrt();
    }
    Ok(block * vectors)
}
