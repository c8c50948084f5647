//! A randomised test that a form `K` is positive definite, which holds in floating point.
//!
//! It runs conjugate gradients on `K y = r`, preconditioned by a positive definite form `P`. Norms
//! are those of the [`Forest`](super::Forest), in which the first `r` is standard normal. Whatever was
//! computed, the steps obey
//!
//! `P d' = r + β P d + e` and `r' = r - α K d' + f`, with `α > 0` and `β >= 0`,
//!
//! for some defects `e` and `f`. Suppose that `K` is not positive definite. Then `K v = λ P v` for
//! some `λ <= 0` and a `v` of norm 1, and `ρ = v' r` starts as a standard normal number, say a
//! positive one. With `σ = v' P d`, the steps are `σ' = ρ + β σ + v' e` and `ρ' = ρ - α λ σ' + v' f`.
//! Let `F` be the sum of the norms of the `f` so far. If `ρ` starts above `η`, and `|e| + F <= η` in
//! every step, then `σ` is never negative, and so `|r| >= ρ > η - F`. A run that keeps `|e| + F <= η`
//! and reaches `|r| + F <= η` therefore had `|ρ| <= η` at its start. That has a probability below
//! `0.8 η`, and several starts multiply these.
//!
//! This is the bound of Kuczyński and Woźniakowski ("Estimating the Largest Eigenvalue by the Power
//! and Lanczos Algorithms with a Random Start"), with the polynomial that the run itself finds. Both
//! defects are bounded in every step, from products that bound their own rounding. Nothing is assumed
//! of `α`, `β` or the solves that give `d`: a fault there shows in `e`, and leaves the test open.

use hypergraph_core::{Observer, Result, Seed};

use super::{Block, Form, Preconditioner, Row, WIDTH};

/// The most that the probability can be that [`test_positive`] passes a form that is not.
pub const FALSE_POSITIVE: f64 = 1e-13;

/// More than the greatest density of the size of a standard normal number, by a quarter of a
/// percent. That covers the rounding of the norms, which are sums of positive terms.
const DENSITY: f64 = 0.8;

/// The blocks of starts in the first plan, and in the second. Few starts are cheaper, but have an `η`
/// of 5.9e-4, where many have 0.18, which rounding seldom reaches.
const PLANS: [u64; 2] = [1, 4];
/// The most steps: enough for a condition number of 30,000.
const STEPS: usize = 1500;
/// The most steps in one solve with `P`: enough for a condition number of 500.
const SOLVE_STEPS: usize = 200;
/// A solve with `P` leaves at most this part of its right side. It is the root of the usual slack of a
/// range, so that the convergence is that of exact solves.
const INEXACTNESS: f64 = 0.05;

/// The outcome of [`test_positive`].
#[derive(Clone, Debug, PartialEq)]
pub enum Verdict {
    /// The form is positive definite, except with the probability [`FALSE_POSITIVE`].
    Positive,
    /// The first of these vectors has no positive value, up to rounding.
    Refuted(Block),
    /// The form is too near to singular for double precision, or for the steps allowed.
    Open,
}

/// Tests `form`. `reference` is `P`: the stars from which `solver` and its forest were made.
pub fn test_positive(
    form: &Form<'_>,
    (reference, solver): (&Form<'_>, &Preconditioner),
    seed: Seed,
    observer: &dyn Observer,
) -> Result<Verdict> {
    'plans: for blocks in PLANS {
        let chance = FALSE_POSITIVE / PLANS.len() as f64;
        let limit = chance.powf(1.0 / (blocks as f64 * WIDTH as f64)) / DENSITY;
        let run = Run { form, reference, solver, limit, observer };
        for block in 0..blocks {
            match run.descend(form.forest.random_flows(seed.derive(blocks).derive(block)))? {
                Some(Verdict::Positive) => {}
                Some(verdict) => return Ok(verdict),
                None => continue 'plans,
            }
        }
        return Ok(Verdict::Positive);
    }
    Ok(Verdict::Open)
}

struct Run<'a> {
    form: &'a Form<'a>,
    reference: &'a Form<'a>,
    solver: &'a Preconditioner,
    /// `η`.
    limit: f64,
    observer: &'a dyn Observer,
}

impl Run<'_> {
    /// The verdict of one block of starts, or none if the defects are too large for the limit. No
    /// comparison passes for NaN.
    fn descend(&self, mut residual: Block) -> Result<Option<Verdict>> {
        let norms = |flows: &Block| self.form.forest.norms(flows);
        let mut sizes = norms(&residual);
        // `F`, which begins with the rounding of the start.
        let mut drift = sizes.map(|size| f64::EPSILON * size);
        let mut direction = Block::zeros(residual.nrows(), WIDTH);
        let (mut image, mut image_error) = (direction.clone(), Row::default());
        let mut squares = [1.0; WIDTH];
        for step in 0..STEPS {
            self.observer.report("certifying the range", step, 0)?;
            let is_done: [bool; WIDTH] = std::array::from_fn(|j| sizes[j] + drift[j] <= self.limit);
            if is_done == [true; WIDTH] {
                return Ok(Some(Verdict::Positive));
            }
            let active = || (0..WIDTH).filter(|&lane| !is_done[lane]);
            let tolerances = std::array::from_fn(|j| match is_done[j] {
                true => f64::INFINITY,
                false => (INEXACTNESS * sizes[j]).min(self.limit / 2.0),
            });
            let correction = self.solve(residual.clone(), tolerances)?;
            // It becomes `r + β P d`.
            let (mut wanted, mut memories) = (image, Row::default());
            let last_sizes = norms(&wanted);
            for j in active() {
                let square = residual.column(j).dot(&correction.column(j));
                if !(square > 0.0 && square.is_finite()) {
                    return Ok(Some(Verdict::Open));
                }
                memories[j] = square / std::mem::replace(&mut squares[j], square);
                direction.column_mut(j).axpy(1.0, &correction.column(j), memories[j]);
                wanted.column_mut(j).axpy(1.0, &residual.column(j), memories[j]);
            }

            let last_error = image_error;
            (image, image_error) = self.reference.times_with_error(&direction);
            let missed = norms(&(wanted - &image));
            let is_within_limit = |j: usize| {
                let rounding = 2.0 * f64::EPSILON * (sizes[j] + memories[j] * last_sizes[j]);
                let defect = missed[j] + image_error[j] + memories[j] * last_error[j] + rounding;
                defect + drift[j] <= self.limit
            };
            if !active().all(is_within_limit) {
                return Ok(None);
            }

            let (change, change_error) = self.form.times_with_error(&direction);
            let change_sizes = norms(&change);
            for j in active() {
                let length = squares[j] / direction.column(j).dot(&change.column(j));
                if !(length > 0.0 && length.is_finite()) {
                    direction.swap_columns(0, j);
                    return Ok(Some(Verdict::Refuted(direction)));
                }
                residual.column_mut(j).axpy(-length, &change.column(j), 1.0);
                let rounding = 2.0 * f64::EPSILON * (sizes[j] + length * change_sizes[j]);
                drift[j] += length * change_error[j] + rounding;
            }
            sizes = norms(&residual);
        }
        Ok(Some(Verdict::Open))
    }

    /// Solves with `P` by conjugate gradients, until the norm of what is `left` meets its tolerance.
    fn solve(&self, mut left: Block, tolerances: Row) -> Result<Block> {
        let mut drops = Block::zeros(left.nrows(), WIDTH);
        let (mut direction, mut squares) = (drops.clone(), [1.0; WIDTH]);
        for _ in 0..SOLVE_STEPS {
            let sizes = self.form.forest.norms(&left);
            let active = || (0..WIDTH).filter(|&j| sizes[j] > tolerances[j]);
            if active().next().is_none() {
                break;
            }
            let correction = self.solver.solve(&left)?;
            for j in active() {
                let square = left.column(j).dot(&correction.column(j));
                let memory = square / std::mem::replace(&mut squares[j], square);
                direction.column_mut(j).axpy(1.0, &correction.column(j), memory);
            }
            let image = self.reference.times(&direction);
            for j in active() {
                let length = squares[j] / direction.column(j).dot(&image.column(j));
                drops.column_mut(j).axpy(length, &direction.column(j), 1.0);
                left.column_mut(j).axpy(-length, &image.column(j), 1.0);
            }
        }
        Ok(drops)
    }
}
