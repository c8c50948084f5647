//! What a sparsifier is for: learning and cutting with the true, nonlinear hypergraph energy.
//!
//! - [`classify()`] labels every vertex from a few known ones.
//! - [`minimum_cut`] is the exact minimum cut between two vertices.
//! - [`second_eigenvector`] bounds the second eigenvalue from above, and gives a sparse cut.
//! - [`cluster()`] splits the vertices into parts with a small [`normalised_cut`].
//!
//! Invariants: every function takes undirected and directed input, results do not depend on the
//! number of threads, and an iteration that did not converge says so.

mod classify;
mod cluster;
mod eigen;
mod embedding;
mod mincut;

pub use classify::{Classification, Classifier, classify};
pub use cluster::{Clustering, cluster, normalised_cut};
pub use eigen::{Eigenvector, second_eigenvector};
pub use mincut::{MinimumCut, minimum_cut};
