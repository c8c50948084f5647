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
use rayon::prelude::*;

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
    let mut search = Lobpcg::new([a, b], expected, [vectors.clone()]);
    let mut ratios: Vec<f64> = Vec::new();
    for step in 0..steps {
        observer.report("solving for eigenvectors", step, steps)?;
        let share = search.improve()?[0];
        let ratio = *ratios.push_mut(expected * share / (1.0 - share).max(f64::EPSILON));
        let before = step.checked_sub(period).map(|earlier| ratios[earlier]);
        if before.is_some_and(|before| ratio - before <= tolerance(ratio)) {
            break;
        }
        search.solve(solver)?;
    }
    *vectors = search.vectors(0);
    let energy = |form: &Form<'_>| form.times(vectors).column(0).dot(&vectors.column(0));
    Ok(energy(a) / energy(b))
}

/// All shares of forms on few `rows`, falling, from their dense matrices.
pub fn greatest_shares([a, b]: [&Form<'_>; 2], shift: f64, rows: usize) -> Result<Vec<f64>> {
    let matrix = |form: &Form<'_>| {
        let units = |first| Block::from_fn(rows, WIDTH, |row, j| f64::from(row == first + j));
        let images =
            Vec::from_iter((0..rows).step_by(WIDTH).map(|first| form.times(&units(first))));
        DMatrix::from_fn(rows, rows, |i, j| images[j / WIDTH][(i, j % WIDTH)]).symmetric_part()
    };
    let above = matrix(a);
    let below = matrix(b) * shift + &above;
    Ok(best_mixtures([above, below], rows)?.0)
}

/// The iteration on `N` blocks of vectors.
#[derive(Debug)]
pub struct Lobpcg<'a, const N: usize> {
    forms: [&'a Form<'a>; 2],
    /// The factor `s`.
    shift: f64,
    rows: Vec<Row<N>>,
    directions: [Block; N],
    shares: Vec<f64>,
}

/// One branch's entries in the span, and in its images under both forms. Each has the vectors, the
/// new directions and the last steps.
type Row<const N: usize> = [[[[f64; WIDTH]; N]; 3]; 3];

impl<'a, const N: usize> Lobpcg<'a, N> {
    /// Starts from these `directions`.
    pub fn new(forms: [&'a Form<'a>; 2], shift: f64, directions: [Block; N]) -> Self {
        let rows = vec![[[[[0.0; WIDTH]; N]; 3]; 3]; directions[0].nrows()];
        Self { forms, shift, rows, directions, shares: Vec::new() }
    }

    /// Takes the best vectors that the new directions allow, and returns their shares, falling.
    pub fn improve(&mut self) -> Result<&[f64]> {
        let ([a, b], rows) = (self.forms, &mut self.rows);
        let images = |directions: &Block| {
            let above = a.times(directions);
            (b.times(directions) * self.shift + &above, above)
        };
        let (below, above): (Vec<_>, Vec<_>) = self.directions.par_iter().map(images).unzip();
        let new = [&self.directions[..], &above, &below];
        let grams = dispatch!(Level::new(), simd => extend(simd, rows, new));
        let (shares, mix) = best_mixtures(grams, N * WIDTH)?;
        dispatch!(Level::new(), simd => recombine(simd, rows, &mix));
        self.shares = shares;
        Ok(&self.shares)
    }

    /// Takes the solves of the residuals as the next directions.
    pub fn solve(&mut self, solver: &Preconditioner) -> Result<()> {
        let (rows, shares) = (&self.rows, &self.shares);
        self.directions.par_iter_mut().enumerate().try_for_each(|(block, directions)| {
            let residual = |v: usize, j: usize| {
                rows[v][1][0][block][j] - shares[block * WIDTH + j] * rows[v][2][0][block][j]
            };
            *directions = solver.solve(&Block::from_fn(rows.len(), WIDTH, residual))?;
            Ok(())
        })
    }

    /// A new iteration, whose directions are the vectors of this one.
    #[must_use]
    pub fn restarted(self) -> Self {
        let (forms, shift, vectors) =
            (self.forms, self.shift, std::array::from_fn(|block| self.vectors(block)));
        drop(self);
        Self::new(forms, shift, vectors)
    }

    /// One block of the vectors.
    pub fn vectors(&self, block: usize) -> Block {
        Block::from_fn(self.rows.len(), WIDTH, |v, j| self.rows[v][0][0][block][j])
    }
}

/// Puts in the new directions with their images, and returns both forms' matrices on the span.
#[inline(always)]
fn extend<S: Simd, const N: usize>(
    simd: S,
    rows: &mut [Row<N>],
    new: [&[Block]; 3],
) -> [DMatrix<f64>; 2] {
    let mut sums = [[[[[[f64x4::splat(simd, 0.0); N]; 3]; WIDTH]; N]; 3]; 2];
    for (v, row) in rows.iter_mut().enumerate() {
        for (part, new) in row.iter_mut().zip(new) {
            part[1] = std::array::from_fn(|block| std::array::from_fn(|j| new[block][(v, j)]));
        }
        for (sums, image) in sums.iter_mut().zip(&row[1..]) {
            let sums = sums.as_flattened_mut().as_flattened_mut();
            for (sums, &value) in sums.iter_mut().zip(row[0].as_flattened().as_flattened()) {
                for (sum, block) in sums.as_flattened_mut().iter_mut().zip(image.as_flattened()) {
                    *sum += f64x4::load_array_ref(simd, block) * value;
                }
            }
        }
    }
    sums.map(|sums| {
        let sums = sums.as_flattened().as_flattened();
        let entry = |i: usize, j: usize| sums[i].as_flattened()[j / WIDTH].to_array()[j % WIDTH];
        DMatrix::from_fn(sums.len(), sums.len(), entry).symmetric_part()
    })
}

/// Replaces the vectors and the last steps by these mixtures of the span.
#[inline(always)]
fn recombine<S: Simd, const N: usize>(simd: S, rows: &mut [Row<N>], mix: &DMatrix<f64>) {
    use std::array::from_fn;
    let row_of_mix = |i: usize| from_fn(|block| from_fn(|j| mix[(i, block * WIDTH + j)]));
    let mix: [[[[[f64; WIDTH]; N]; WIDTH]; N]; 3] =
        from_fn(|kind| from_fn(|block| from_fn(|j| row_of_mix((kind * N + block) * WIDTH + j))));
    for part in rows.as_flattened_mut() {
        let mut sums = [[f64x4::splat(simd, 0.0); N]; 3];
        for kind in 0..3 {
            for (&value, mix) in part[kind].as_flattened().iter().zip(mix[kind].as_flattened()) {
                for block in 0..N {
                    sums[kind][block] += f64x4::load_array_ref(simd, &mix[block]) * value;
                }
            }
        }
        for block in 0..N {
            let moved = sums[1][block] + sums[2][block];
            (part[0][block], part[2][block]) =
                ((sums[0][block] + moved).to_array(), moved.to_array());
        }
    }
}

/// The Rayleigh-Ritz step: the `count` greatest shares within the span, and the mixtures that have them.
fn best_mixtures(
    [above, below]: [DMatrix<f64>; 2],
    count: usize,
) -> Result<(Vec<f64>, DMatrix<f64>)> {
    let inverse_root =
        |energy: f64, least| if energy > least { energy.sqrt().recip() } else { 0.0 };
    let to_unit = DMatrix::from_diagonal(&below.map_diagonal(|energy| inverse_root(energy, 0.0)));
    let (energies, mut axes) = dense(&to_unit * below * &to_unit)?;
    for (mut axis, energy) in axes.column_iter_mut().zip(energies) {
        axis *= inverse_root(energy, LEAST_ENERGY);
    }
    let axes = to_unit * axes;
    let (shares, mixtures) = dense(axes.tr_mul(&above) * &axes)?;
    let best = Vec::from_iter((0..shares.len()).rev().take(count));
    Ok((best.iter().map(|&column| shares[column]).collect(), axes * mixtures.select_columns(&best)))
}
