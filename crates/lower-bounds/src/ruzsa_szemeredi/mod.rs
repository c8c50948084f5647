//! A bit string hidden in the induced matchings of a Ruzsa-Szemerédi graph (Kapralov, Krauthgamer,
//! Tardos and Yoshida, "Towards Tight Bounds for Spectral Sparsification of Hypergraphs", section 7).
//!
//! The [`Graph`] is public, and each of its edges carries one secret bit. [`Graph::encode`] turns
//! the bits into a hypergraph; [`Graph::subset_sum`] and [`Graph::decode`] read them from cuts.
//!
//! ```
//! use hypergraph_core::Seed;
//! use lower_bounds::ruzsa_szemeredi::Graph;
//!
//! let graph = Graph::new(122)?;
//! let bits = graph.random_bits(Seed::new(1));
//! let decoded = graph.decode(&graph.encode(&bits)?)?;
//! let right = bits.iter().zip(&decoded).filter(|(a, b)| a == b).count();
//! assert!(bits.len() == 3904 && right > 3800);
//! # Ok::<(), hypergraph_core::Error>(())
//! ```

mod decode;
mod graph;
mod noise;
mod progression_free;
#[cfg(test)]
mod tests;

pub use graph::{Graph, MAX_BITS, check_induced};
pub use noise::NoisyCuts;
pub use progression_free::{behrend_set, progression_free_set};
