//! Sparsest cuts, expander decompositions and the sparsifier built on them, after Kapralov,
//! Krauthgamer, Tardos and Yoshida, "Towards Tight Bounds for Spectral Sparsification of
//! Hypergraphs", sections 4 to 6.
//!
//! - [`Cut`] measures a vertex set, [`sweep_cut`] finds the best threshold set of a vector, and
//!   [`cheeger_bound`] turns expansion into a bound on energy.
//! - [`Relaxation`] is the sparsest-cut linear program, rounded through Bourgain's [`Embedding`]
//!   of its [`Metric`]. [`SpectralCut`] stands in for it on larger inputs.
//! - [`Decomposer`] splits a hypergraph into expanders that hold half of its weight or more.
//! - [`least_degree_scores`] sample inside one expander. [`ExpanderSampler`] is the sparsifier.
//!
//! Invariants: input is undirected. A vertex's degree is the weight of the edges that join it to
//! another vertex, and a set's volume is the sum of its degrees. Whatever is called certified has
//! been checked apart from the iterative solver that suggested it. Results depend on the input,
//! the options and the seed alone.
//!
//! ```
//! use expander_decomposition::Decomposer;
//! use hypergraph_core::{Hypergraph, Silent};
//!
//! let mut graph = Hypergraph::from_edges([[0, 1, 2], [3, 4, 5]])?;
//! graph.add_edge(&[2, 3], 0.01)?;
//! let decomposition = Decomposer::new().decompose(&graph, &Silent)?;
//! assert_eq!(decomposition.parts()[1].vertices(), [3, 4, 5]);
//! assert!(decomposition.parts()[1].certified_expansion() > Some(0.4));
//! # Ok::<(), hypergraph_core::Error>(())
//! ```

mod cut;
mod decomposition;
mod embedding;
mod levels;
mod metric;
mod piece;
mod relaxation;
mod sampler;
mod spectral;

pub use cut::{Cut, cheeger_bound, sweep_cut};
pub use decomposition::{CutMethod, Decomposer, Decomposition, Part};
pub use embedding::Embedding;
pub use levels::{Level, least_degree_scores};
pub use metric::Metric;
pub use relaxation::Relaxation;
pub use sampler::{ExpanderOptions, ExpanderSampler};
pub use spectral::SpectralCut;
