//! `hyperthin._native`: the facade on numbered vertices and flat arrays. Names, and the types of
//! other Python libraries, are handled in `python/hyperthin`.
//!
//! Invariants: long calls run without the GIL and stop on Ctrl-C, and no panic reaches Python.

mod graph;
mod run;
mod solve;
mod sparsify;
mod stream;
mod write;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::graph::Graph;
    #[pymodule_export]
    use crate::solve::{classify, cluster, cut, energy, resistance};
    #[pymodule_export]
    use crate::sparsify::{sparsify, verify};
    #[pymodule_export]
    use crate::stream::Stream;
    #[pymodule_export]
    use crate::write::{Origin, write};
}
