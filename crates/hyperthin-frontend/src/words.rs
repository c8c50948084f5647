//! Counts as messages show them, and the sentences that both front ends say.

use std::fmt;

/// A count with thousands separators.
pub fn count(number: usize) -> impl fmt::Display {
    indicatif::HumanCount(number as u64)
}

pub fn hyperedges(number: usize) -> String {
    format!("{} {}", count(number), if number == 1 { "hyperedge" } else { "hyperedges" })
}

pub fn vertices(number: usize) -> String {
    format!("{} {}", count(number), if number == 1 { "vertex" } else { "vertices" })
}

/// Why a coarsening has no eigenvalues, although they were asked for.
pub const UNSETTLED_EIGENVALUES: &str =
    "the eigenvalues did not settle or are too far apart to compute, so they are left out";
