//! A randomised test that a form `K` is positive definite, apart from the constants on components.
//!
//! It runs conjugate gradients on `K y = r`, where `r` has the Laplacian `T` of a spanning forest
//! as its covariance, and `M` is the preconditioner. Suppose that `K` is not positive definite. Then
//! `K v = λ M v` for some `λ <= 0` and some `v` with `v' T v = 1`, so `v' r` starts as a standard
//! normal number. The updates are `r' = r - α K d` and `d' = M⁺ r' + β d`. While every `α` and `β`
//! is positive, they can only raise `|v' r|`, and `|v' r|` is at most the forest's norm of `r`. So
//! that norm falls to `η` with a probability below `0.8 η`, and several starts multiply these.
//!
//! This is the bound of Kuczyński and Woźniakowski ("Estimating the Largest Eigenvalue by the Power
//! and Lanczos Algorithms with a Random Start"), with the polynomial that the run itself finds. The
//! argument holds for any positive `α` and `β`, so their rounding and a loss of orthogonality do no
//! harm. Rounding in the vectors shows as the distance between `r` and the residual computed
//! afresh, and counts towards `η`.

use hypergraph_core::{Observer, Result, Seed, parameters};

use super::{Block, Preconditioner, Stars, WIDTH};

/// The most that the probability can be that [`test_positive`] passes a form that is not.
pub const FALSE_POSITIVE: f64 = 1e-13;

parameters!(const TEST: Test {
    /// The blocks of starts in the first plan, and in the second. Derived: few starts are cheaper,
    /// but must get to 4e-4, where many need only get to 0.18, which rounding seldom prevents.
    plans: [u64; 2] = [1, 4],
    /// The most steps. Derived: enough for a condition number of 30,000.
    steps: usize = 1500,
});

/// The outcome of [`test_positive`].
#[derive(Clone, Debug, PartialEq)]
pub enum Verdict {
    /// The form is positive definite, except with the probability [`FALSE_POSITIVE`].
    Positive,
    /// The first of these vectors has no positive value.
    Refuted(Block),
    /// The form is too near to singular for double precision, or for the steps allowed.
    Open,
}

/// Tests `form`, each of whose stars must lie within a component of the solver's.
pub fn test_positive(
    form: &Stars,
    solver: &Preconditioner,
    seed: Seed,
    observer: &dyn Observer,
) -> Result<Verdict> {
    'plans: for blocks in TEST.plans {
        let chance = FALSE_POSITIVE / TEST.plans.len() as f64;
        let limit = chance.powf(1.0 / (blocks as f64 * WIDTH as f64)) / 0.8;
        for block in 0..blocks {
            let currents = solver.random_currents(seed.derive(blocks).derive(block));
            match descend(form, solver, &currents, limit / 2.0, observer)? {
                Ok(rounding) if rounding.iter().all(|&norm| norm <= limit / 2.0) => {}
                Ok(_) => continue 'plans,
                Err(verdict) => return Ok(verdict),
            }
        }
        return Ok(Verdict::Positive);
    }
    Ok(Verdict::Open)
}

/// Brings each residual down to `limit`, and returns the norms of their rounding errors.
fn descend(
    form: &Stars,
    solver: &Preconditioner,
    currents: &Block,
    limit: f64,
    observer: &dyn Observer,
) -> Result<Result<[f64; WIDTH], Verdict>> {
    let mut residual = currents.clone();
    let (mut values, mut direction) = (currents * 0.0, currents * 0.0);
    let mut squares = [1.0; WIDTH];
    for step in 0..TEST.steps {
        observer.report("certifying the range", step, 0)?;
        let is_done = solver.forest_norms(&residual).map(|norm| norm <= limit);
        if is_done == [true; WIDTH] {
            return Ok(Ok(solver.forest_norms(&(currents - form.times(&values) - residual))));
        }
        let active = || (0..WIDTH).filter(|&lane| !is_done[lane]);
        let correction = solver.solve(&residual)?;
        for lane in active() {
            let square = residual.column(lane).dot(&correction.column(lane));
            if !(square > 0.0 && square.is_finite()) {
                return Ok(Err(Verdict::Open));
            }
            let memory = square / std::mem::replace(&mut squares[lane], square);
            direction.column_mut(lane).axpy(1.0, &correction.column(lane), memory);
        }
        let image = form.times(&direction);
        for lane in active() {
            let length = squares[lane] / direction.column(lane).dot(&image.column(lane));
            if !(length > 0.0 && length.is_finite()) {
                direction.swap_columns(0, lane);
                return Ok(Err(Verdict::Refuted(direction)));
            }
            values.column_mut(lane).axpy(length, &direction.column(lane), 1.0);
            residual.column_mut(lane).axpy(-length, &image.column(lane), 1.0);
        }
    }
    Ok(Err(Verdict::Open))
}
