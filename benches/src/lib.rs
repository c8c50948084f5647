//! What the benchmarks share with their tests and examples.

pub mod awkward;
