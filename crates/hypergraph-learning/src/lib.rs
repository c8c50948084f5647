//! What a sparsifier is for: learning and cutting on a hypergraph.
//!
//! - [`classify()`] labels every vertex from a few known ones. With the feature `logistic`, a
//!   [`Classifier`] also takes features of the vertices.
//! - [`communities()`] finds groups of high [`modularity`], without being told how many.
//! - [`cluster()`] splits the vertices into a given number of parts with a small [`normalised_cut`].
//! - [`minimum_cut`] is the exact minimum cut between two vertices.
//! - [`second_eigenvector`] bounds the second eigenvalue of the true, nonlinear energy from above, and
//!   gives a sparse cut.
//!
//! Invariants: every function takes undirected and directed input, memory is linear in the pins, results
//! do not depend on the number of threads, and an iteration that did not converge says so.

mod adjacency;
mod classify;
mod cluster;
mod communities;
mod eigen;
mod embedding;
mod lanes;
mod mincut;
mod parameters;
mod support;

pub use classify::{Classification, Classifier, classify};
pub use cluster::{Clusterer, Clustering, cluster, normalised_cut};
pub use communities::{communities, modularity};
pub use eigen::{Eigenvector, second_eigenvector};
pub use mincut::{MinimumCut, minimum_cut};
