//! The vectors with the greatest ratio of two forms.
//!
//! The objective is the share `μ = x' A x / x' (A + s B) x`, which rises with the ratio and stays
//! finite where `B` is zero. The update takes the best vectors in the span of the present ones,
//! their last steps, and the solves of their residuals `A x - μ (A + s B) x`. This is LOBPCG
//! (Knyazev, "Toward the Optimal Preconditioned Eigensolver").

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f64x4};
use hypergraph_core::{Observer, Result};
use nalgebra::DMatrix;

use super::{Block, Form, Preconditioner, WIDTH};
use crate::internal::eigen::dense;

/// A direction of less energy than this, among unit vectors, is dropped. It is the root of the
/// precision, so that half of the digits are left.
const LEAST_ENERGY: f64 = 1e-8;

/// Improves `vectors` towards the greatest ratios `x' A x / x' B x`, best first, and returns the
/// first one's ratio. `expected` is a rough guess at it.
///
/// It stops after `steps`, or once `period` steps add no more to the ratio than `tolerance(ratio)`.
/// A step takes one product with each form and one solve.
pub fn greatest_ratios(
    [a, b]: [&Form<'_>; 2],
    solver: &Preconditioner,
    vectors: &mut Block,
    (expected, steps, period): (f64, usize, usize),
    tolerance: impl Fn(f64) -> f64,
    observer: &dyn Observer,
) -> Result<f64> {
    let mut rows = vec![Row::default(); vectors.nrows()];
    let mut ratios: Vec<f64> = Vec::new();
    let mut directions = vectors.clone();
    for step in 0..steps {
        observer.report("solving for eigenvectors", step, steps)?;
        let above = a.times(&directions);
        let below = b.times(&directions) * expected + &above;
        let grams =
            dispatch!(Level::new(), simd => extend(simd, &mut rows, [&directions, &above, &below]));
        let (shares, mix) = best_mixtures(grams)?;
        dispatch!(Level::new(), simd => recombine(simd, &mut rows, &mix));
        let ratio = *ratios.push_mut(expected * shares[0] / (1.0 - shares[0]).max(f64::EPSILON));
        let before = step.checked_sub(period).map(|earlier| ratios[earlier]);
        if before.is_some_and(|before| ratio - before <= tolerance(ratio)) {
            break;
        }
        let residual = |v: usize, j: usize| rows[v][1][0][j] - shares[j] * rows[v][2][0][j];
        directions = solver.solve(&Block::from_fn(vectors.nrows(), WIDTH, residual))?;
    }
    *vectors = Block::from_fn(rows.len(), WIDTH, |v, j| rows[v][0][0][j]);
    let energy = |form: &Form<'_>| form.times(vectors).column(0).dot(&vectors.column(0));
    Ok(energy(a) / energy(b))
}

/// One branch's entries in the span, and in its images under both forms. Each has the vectors, the
/// new directions and the last steps.
type Row = [[[f64; WIDTH]; 3]; 3];

/// Puts in the new directions with their images, and returns both forms' matrices on the span.
#[inline(always)]
fn extend<S: Simd>(simd: S, rows: &mut [Row], new: [&Block; 3]) -> [DMatrix<f64>; 2] {
    let mut sums = [[[f64x4::splat(simd, 0.0); 3]; 3 * WIDTH]; 2];
    for (v, row) in rows.iter_mut().enumerate() {
        for (part, new) in row.iter_mut().zip(new) {
            part[1] = std::array::from_fn(|j| new[(v, j)]);
        }
        for (sums, image) in sums.iter_mut().zip(&row[1..]) {
            for (sums, &value) in sums.iter_mut().zip(row[0].as_flattened()) {
                for (sum, block) in sums.iter_mut().zip(image) {
                    *sum += f64x4::load_array_ref(simd, block) * value;
                }
            }
        }
    }
    sums.map(|sums| {
        let entry = |i: usize, j: usize| sums[i][j / WIDTH].to_array()[j % WIDTH];
        DMatrix::from_fn(3 * WIDTH, 3 * WIDTH, entry).symmetric_part()
    })
}

/// Replaces the vectors and the last steps by these mixtures of the span.
#[inline(always)]
fn recombine<S: Simd>(simd: S, rows: &mut [Row], mix: &Block) {
    let mix: [[f64; WIDTH]; 3 * WIDTH] =
        std::array::from_fn(|i| std::array::from_fn(|j| mix[(i, j)]));
    for part in rows.as_flattened_mut() {
        let mut sums = [f64x4::splat(simd, 0.0); 3];
        for (i, &value) in part.as_flattened().iter().enumerate() {
            sums[i / WIDTH] += f64x4::load_array_ref(simd, &mix[i]) * value;
        }
        let moved = sums[1] + sums[2];
        (part[0], part[2]) = ((sums[0] + moved).to_array(), moved.to_array());
    }
}

/// The Rayleigh-Ritz step: the greatest shares within the span, and the mixtures that have them.
fn best_mixtures([above, below]: [DMatrix<f64>; 2]) -> Result<([f64; WIDTH], Block)> {
    let inverse_root =
        |energy: f64, least| if energy > least { energy.sqrt().recip() } else { 0.0 };
    let to_unit = DMatrix::from_diagonal(&below.map_diagonal(|energy| inverse_root(energy, 0.0)));
    let (energies, mut axes) = dense(&to_unit * below * &to_unit)?;
    for (mut axis, energy) in axes.column_iter_mut().zip(energies) {
        axis *= inverse_root(energy, LEAST_ENERGY);
    }
    let axes = to_unit * axes;
    let (shares, mixtures) = dense(axes.tr_mul(&above) * &axes)?;
    let best: [usize; WIDTH] = std::array::from_fn(|place| shares.len() - 1 - place);
    Ok((best.map(|column| shares[column]), axes * mixtures.select_columns(&best)))
}
