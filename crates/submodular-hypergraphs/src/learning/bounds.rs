//! How many samples agnostic learning needs.

use hypergraph_core::{Epsilon, Error, Result};

/// With this many independent samples, the expected error of [`learn`](super::learn) is within
/// `epsilon` times the ceiling of the best in its class, except with probability `failure`.
///
/// It is `8 ((2ⁿ - 2) ln ⌈4/ε⌉ + ln(2/δ)) / ε²`: Hoeffding's inequality at `ε/4`, over a grid
/// that comes within `ε/8` of every function of the class. Labels must lie within the ceiling.
///
/// # Errors
/// If `failure` is not strictly between 0 and 1.
pub fn sample_bound(vertex_count: usize, epsilon: Epsilon, failure: f64) -> Result<f64> {
    let epsilon = epsilon.get();
    let free_values = ((vertex_count as f64).exp2() - 2.0).max(0.0);
    let log_class = free_values * (4.0 / epsilon).ceil().ln();
    Ok((8.0 * (log_class + 2.0_f64.ln() + confidence(failure)?) / epsilon.powi(2)).ceil())
}

/// The bound of Oko, Sakaue and Tanigawa, `n³ ln³(n/ε) / ε⁴ + ln(1/δ) / ε²`, which is polynomial.
/// The paper leaves its constant open, so this gives an order of growth and proves nothing.
///
/// # Errors
/// If `failure` is not strictly between 0 and 1.
pub fn asymptotic_sample_bound(vertex_count: usize, epsilon: Epsilon, failure: f64) -> Result<f64> {
    let (count, epsilon) = (vertex_count.max(1) as f64, epsilon.get());
    let log_class = (count * (count / epsilon).ln()).powi(3) / epsilon.powi(2);
    Ok(((log_class + confidence(failure)?) / epsilon.powi(2)).ceil())
}

fn confidence(failure: f64) -> Result<f64> {
    if failure > 0.0 && failure < 1.0 {
        return Ok(-failure.ln());
    }
    Err(Error::invalid("failure", failure, "it must lie strictly between 0 and 1"))
}
