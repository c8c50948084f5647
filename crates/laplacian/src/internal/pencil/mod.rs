//! Compares two quadratic forms `A` and `B` on the vertices, in memory linear in the pins.
//!
//! - [`Stars`] is such a form. A [`Forest`] gives it coordinates in which no scale of weight hides
//!   another, and there it is a [`Form`], which multiplies [`WIDTH`] vectors at a time.
//! - [`greatest_ratios`] finds vectors with nearly the greatest `x' A x / x' B x`: a lower bound.
//! - [`test_positive`] shows that `t B - A` is positive definite, so that `t` is an upper bound.
//!
//! Both take their Laplacian solves from one [`Preconditioner`], which only their speed rests on.

mod forest;
mod form;
mod lobpcg;
mod positive;
mod preconditioner;
mod stars;
#[cfg(test)]
mod tests;

pub use forest::Forest;
pub use form::Form;
pub use lobpcg::{Lobpcg, greatest_ratios, greatest_shares};
pub use positive::{FALSE_POSITIVE, Verdict, test_positive};
pub use preconditioner::Preconditioner;
pub use stars::Stars;

/// How many vectors one product takes.
pub const WIDTH: usize = 4;

/// [`WIDTH`] vectors, as columns, with a row for each branch of a [`Forest`].
pub type Block = nalgebra::DMatrix<f64>;

/// One value for each of those vectors.
type Row = [f64; WIDTH];
