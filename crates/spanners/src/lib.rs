//! Spanners of graphs and hypergraphs, and the sparsifier that Oko, Sakaue and Tanigawa build on
//! them in section 6 of *Nearly Tight Spectral Sparsification of Directed Hypergraphs*.
//!
//! - [`greedy_spanner`] and [`baswana_sen_spanner`] take any undirected [`petgraph`] graph.
//! - [`Bundler`] finds a hyperspanner, a bundle of disjoint ones, or makes one halving step.
//! - [`SpannerSampler`] is the iterated sparsifier. It can tolerate deleted edges, and
//!   [`FaultCheck`] makes the search for its size count them in.
//! - [`convert`] goes between hypergraphs and petgraph graphs.
//!
//! Invariants: a hyperedge's length is one over its weight. The stretch asked for always holds;
//! chance affects only the size. Results depend on the seed and not on the number of threads.
//!
//! ```
//! use hypergraph_core::generate::{Family, Generator};
//! use hypergraph_core::{Seed, Silent};
//! use hypergraph_sampling::fit_size;
//! use spanners::SpannerSampler;
//!
//! let graph = Generator::new(Family::Uniform).vertices(50).edges(5000).generate()?;
//! let sampler = SpannerSampler::new(&graph, &Silent)?.faults(2);
//! assert!(fit_size(&sampler, 1000, Seed::default())?.len() <= 1000);
//! # Ok::<(), hypergraph_core::Error>(())
//! ```

mod baswana_sen;
mod bundle;
pub mod convert;
mod faults;
mod greedy;
mod links;
mod sampler;
mod stars;

pub use baswana_sen::baswana_sen_spanner;
pub use bundle::{Algorithm, Bundler};
pub use faults::FaultCheck;
pub use greedy::greedy_spanner;
pub use petgraph;
pub use sampler::{SpannerSampler, group_by_size};
