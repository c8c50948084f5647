//! The vectors with the greatest ratio of two forms.
//!
//! The objective is the share `μ = x' A x / x' (A + s B) x`, which rises with the ratio and stays
//! finite where `B` is zero. The update takes the best vectors in the span of the present ones,
//! their last steps, and the solves of their residuals `A x - μ (A + s B) x`. This is LOBPCG
//! (Knyazev, "Toward the Optimal Preconditioned Eigensolver").

use hypergraph_core::{Observer, Result, parameters};
use nalgebra::DMatrix;

use super::{Block, Preconditioner, Stars, WIDTH};
use crate::eigen::dense;

parameters!(const LOBPCG: Lobpcg {
    /// Steps over which progress is judged. Fitted on generated graphs.
    period: usize = 8,
    /// A direction of less energy than this, among unit vectors, is dropped. Derived: the root of
    /// the precision, so that half of the digits are left.
    least_energy: f64 = 1e-8,
});

/// Improves `vectors` towards the greatest ratios `x' A x / x' B x`, best first, and returns the
/// first one's ratio. `expected` is a rough guess at it.
///
/// It stops after `steps`, or once a few steps add no more to the ratio than `tolerance(ratio)`.
/// A step takes one product with each form and one solve.
pub fn greatest_ratios(
    [a, b]: [&Stars; 2],
    solver: &Preconditioner,
    vectors: &mut Block,
    (expected, steps): (f64, usize),
    tolerance: impl Fn(f64) -> f64,
    observer: &dyn Observer,
) -> Result<f64> {
    // The vectors, the new directions and the last steps; and their images under both forms.
    let mut spans = [(); 3].map(|()| DMatrix::zeros(vectors.nrows(), 3 * WIDTH));
    let mut ratios: Vec<f64> = Vec::new();
    let mut directions = vectors.clone();
    for step in 0..steps {
        observer.report("solving for eigenvectors", step, steps)?;
        let above = a.times(&directions);
        let below = b.times(&directions) * expected + &above;
        for (span, new) in spans.iter_mut().zip([directions, above, below]) {
            span.columns_mut(WIDTH, WIDTH).copy_from(&new);
        }
        let (shares, mix) = best_mixtures(&spans)?;
        for span in &mut spans {
            let moved = span.columns(WIDTH, 2 * WIDTH) * mix.rows(WIDTH, 2 * WIDTH);
            let next = span.columns(0, WIDTH) * mix.rows(0, WIDTH) + &moved;
            span.columns_mut(0, WIDTH).copy_from(&next);
            span.columns_mut(2 * WIDTH, WIDTH).copy_from(&moved);
        }
        let ratio = *ratios.push_mut(expected * shares[0] / (1.0 - shares[0]).max(f64::EPSILON));
        let before = step.checked_sub(LOBPCG.period).map(|earlier| ratios[earlier]);
        if before.is_some_and(|before| ratio - before <= tolerance(ratio)) {
            break;
        }
        let residual = |v, j: usize| spans[1][(v, j)] - shares[j] * spans[2][(v, j)];
        directions = solver.solve(&Block::from_fn(vectors.nrows(), WIDTH, residual))?;
    }
    vectors.copy_from(&spans[0].columns(0, WIDTH));
    let energy = |form: &Stars| form.times(vectors).column(0).dot(&vectors.column(0));
    Ok(energy(a) / energy(b))
}

/// The Rayleigh-Ritz step: the greatest shares within the span, and the mixtures that have them.
fn best_mixtures([basis, above, below]: &[DMatrix<f64>; 3]) -> Result<([f64; WIDTH], Block)> {
    let gram = |image: &DMatrix<f64>| basis.tr_mul(image).symmetric_part();
    let (above, below) = (gram(above), gram(below));
    let inverse_root =
        |energy: f64, least| if energy > least { energy.sqrt().recip() } else { 0.0 };
    let to_unit = DMatrix::from_diagonal(&below.map_diagonal(|energy| inverse_root(energy, 0.0)));
    let (energies, mut axes) = dense(&to_unit * below * &to_unit)?;
    for (mut axis, energy) in axes.column_iter_mut().zip(energies) {
        axis *= inverse_root(energy, LOBPCG.least_energy);
    }
    let axes = to_unit * axes;
    let (shares, mixtures) = dense(axes.tr_mul(&above) * &axes)?;
    let best: [usize; WIDTH] = std::array::from_fn(|place| shares.len() - 1 - place);
    Ok((best.map(|column| shares[column]), axes * mixtures.select_columns(&best)))
}
