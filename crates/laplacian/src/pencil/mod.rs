//! Compares two quadratic forms `A` and `B` on the vertices, in memory linear in the pins.
//!
//! - [`Stars`] is such a form, and multiplies [`WIDTH`] vectors at a time.
//! - [`greatest_ratios`] finds vectors with nearly the greatest `x' A x / x' B x`: a lower bound.
//! - [`test_positive`] shows that `t B - A` is positive definite, so that `t` is an upper bound.
//!
//! Both take their Laplacian solves from one [`Preconditioner`].

mod lobpcg;
mod positive;
mod preconditioner;
mod stars;

pub use lobpcg::greatest_ratios;
pub use positive::{FALSE_POSITIVE, Verdict, test_positive};
pub use preconditioner::Preconditioner;
pub use stars::Stars;

/// How many vectors one product takes.
pub const WIDTH: usize = 4;

/// [`WIDTH`] vectors, as columns.
pub type Block = nalgebra::DMatrix<f64>;
