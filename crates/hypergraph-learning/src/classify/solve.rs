//! Linear systems, eight at a time, by conjugate residuals.
//!
//! Unlike conjugate gradients, the method also converges where directions make the matrix unsymmetric, as
//! long as `x' A x` is positive.

use std::sync::atomic::{AtomicU64, Ordering};

use hypergraph_core::{Observer, Result};

use crate::adjacency::inverse;
use crate::lanes::{LANES, Lanes};

pub(super) struct Solver<'a> {
    tolerance: f64,
    max_passes: usize,
    observer: &'a dyn Observer,
    /// The bits of a number that is not negative, which are in its order.
    largest_gap: AtomicU64,
}

impl<'a> Solver<'a> {
    pub fn new(tolerance: f64, max_passes: usize, observer: &'a dyn Observer) -> Self {
        Self { tolerance, max_passes, observer, largest_gap: AtomicU64::new(0) }
    }

    /// That of all solves so far.
    pub fn largest_gap(&self) -> f64 {
        f64::from_bits(self.largest_gap.load(Ordering::Relaxed))
    }

    /// Lets the observer cancel.
    pub fn report(&self) -> Result<()> {
        self.observer.report("labelling", 0, 0)
    }

    /// Solves `A x = right`, where `apply` multiplies by `A`, and `x' A x` is at least `least x' x`.
    ///
    /// With the residual `r`, the objective `x' A x - 2 right' x` is within `r' r / least` of its minimum.
    /// That is the duality gap, which is taken over the size of the objective.
    pub fn solve(
        &self,
        right: &[Lanes],
        least: f64,
        mut apply: impl FnMut(&[Lanes], &mut [Lanes]),
    ) -> Result<Vec<Lanes>> {
        let zeros = || vec![Lanes::default(); right.len()];
        let (mut solution, mut direction, mut image, mut fresh) =
            (zeros(), zeros(), zeros(), zeros());
        let (mut residual, mut lengths, mut gap) = (right.to_vec(), [0.0; LANES], 1.0);
        for _ in 0..self.max_passes {
            self.report()?;
            apply(&residual, &mut fresh);
            let overlaps = dot(&fresh, &image);
            let kept = Lanes::from_fn(|lane| -overlaps[lane] * inverse(lengths[lane]));
            direction.iter_mut().zip(&residual).for_each(|(old, &new)| *old = new + *old * kept);
            image.iter_mut().zip(&fresh).for_each(|(old, &new)| *old = new + *old * kept);
            lengths = dot(&image, &image);
            let overlaps = dot(&residual, &image);
            let step = Lanes::from_fn(|lane| overlaps[lane] * inverse(lengths[lane]));
            solution.iter_mut().zip(&direction).for_each(|(value, &along)| *value += along * step);
            residual
                .iter_mut()
                .zip(&image)
                .for_each(|(value, &along)| *value = *value - along * step);

            let (squares, sizes) = (dot(&residual, &residual), dot(right, &solution));
            let gap_of =
                |lane: usize| squares[lane] * inverse(least * sizes[lane].abs() + squares[lane]);
            gap = (0..LANES).map(gap_of).fold(0.0, f64::max);
            if gap <= self.tolerance {
                break;
            }
        }
        self.largest_gap.fetch_max(gap.to_bits(), Ordering::Relaxed);
        Ok(solution)
    }
}

/// Short runs are summed in single precision, which is fast, and their sums in double.
fn dot(left: &[Lanes], right: &[Lanes]) -> [f64; LANES] {
    let mut sums = [0.0; LANES];
    for (left, right) in left.chunks(64).zip(right.chunks(64)) {
        let run = left.iter().zip(right).fold(Lanes::default(), |sum, (&a, &b)| sum + a * b);
        (0..LANES).for_each(|lane| sums[lane] += run.get(lane));
    }
    sums
}
