//! The steps of a draw and the searches for its size, against closed forms and brute force.

mod calibration;
mod fit;
mod pair_degree;
mod released;
mod rounding;
