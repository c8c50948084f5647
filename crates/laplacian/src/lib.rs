//! Energy, expansions, solvers and effective resistances of hypergraphs.

pub mod batch;
