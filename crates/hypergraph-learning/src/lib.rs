//! What a sparsifier is for: learning and cutting with the true, nonlinear hypergraph energy.
//!
//! Invariants: every function takes undirected and directed input, results do not depend on the
//! number of threads, and an iteration that did not converge says so.
