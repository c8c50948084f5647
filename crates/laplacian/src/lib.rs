//! The energy of a hypergraph, and the linear algebra of the graphs that stand in for it.
//!
//! - [`energy`], [`cut`] and [`subgradient`] evaluate the true, nonlinear energy, directed or not.
//!   [`batch`] does so for many vectors at once.
//! - [`minimize`] minimises that energy with a duality gap, and gives true effective resistances.
//! - [`clique_laplacian`] and [`star_laplacian`] are the two graph expansions, as sparse matrices.
//! - [`linear_energy`], [`normalised_laplacian`] and [`incidence_matrix`] are what learning tools compute.
//! - [`Solver`] solves linear systems in a graph's Laplacian or in a clique expansion.
//! - [`Sweep`] gives the cuts of all threshold sets of a vector.
//! - [`clusters`] finds nested clusters whose cuts are the likely bottlenecks.
//! - [`CliqueResistances`] and [`edge_resistances`] are effective resistances in that expansion.
//!
//! Invariants: past a stated size, no step is dense in the vertices or quadratic in an edge's size,
//! but for the normalised Laplacian, which is so itself.
//! Every solve checks its residual. Results do not depend on the number of threads. The expansions
//! ignore directions, and edges that can have no energy.
//!
//! ```
//! let graph = hypergraph_core::Hypergraph::from_edges([vec![0, 1, 2], vec![2, 3]])?;
//! assert_eq!(laplacian::energy(&graph, &[0.0, 1.0, 2.0, 5.0])?, 4.0 + 9.0);
//! assert_eq!(laplacian::cut(&graph, &[true, true, true, false])?, 1.0);
//! # Ok::<(), hypergraph_core::Error>(())
//! ```

pub mod batch;
pub mod clusters;
mod energy;
mod expansion;
#[doc(hidden)]
pub mod internal;
mod matrices;
pub mod minimize;
mod resistance;
mod solver;
mod sweep;

pub use energy::{cut, energy, linear_energy, subgradient};
pub use expansion::{CLIQUE_PAIR_LIMIT, clique_laplacian, star_laplacian};
pub use matrices::{incidence_matrix, normalised_laplacian};
pub use resistance::{CliqueResistances, edge_resistances};
pub use solver::{Solution, Solver};
pub use sweep::Sweep;
