//! Counts as messages show them.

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
