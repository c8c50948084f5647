//! `hyperthin._native`: the facade on numbered vertices and flat arrays. Names, and the types of
//! other Python libraries, are handled in `python/hyperthin`.
//!
//! Invariants: long calls run without the GIL and stop on Ctrl-C, and no panic reaches Python.

mod coarsen;
mod column;
mod explore;
mod graph;
mod learn;
mod partition;
mod project;
mod read;
mod run;
mod shuffle;
mod solve;
mod sparsify;
mod stream;
mod write;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::coarsen::{coarsen, restrict_labels};
    #[pymodule_export]
    use crate::column::Column;
    #[pymodule_export]
    use crate::explore::{curve, generate};
    #[pymodule_export]
    use crate::graph::Graph;
    #[pymodule_export]
    use crate::learn::{Features, classify, cluster, communities, modularity};
    #[pymodule_export]
    use crate::partition::{part_numbers, partition, score};
    #[pymodule_export]
    use crate::project::{matrix, project};
    #[pymodule_export]
    use crate::read::{Layout, read};
    #[pymodule_export]
    use crate::shuffle::{gather, scatter};
    #[pymodule_export]
    use crate::solve::{cut, decompose, energy, mincut, resistance};
    #[pymodule_export]
    use crate::sparsify::{forecast, sparsify, verify};
    #[pymodule_export]
    use crate::stream::Stream;
    #[pymodule_export]
    use crate::write::{Origin, integer_weights, write};

    #[pymodule_export]
    const SAMPLE_ROWS: usize = hyperthin::io::frame::SAMPLE_ROWS;
    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
