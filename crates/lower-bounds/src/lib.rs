//! Lower bounds that run. Each construction hides information in a hypergraph, and its decoder
//! reads that back from cut values alone, so no sparsifier can be smaller than the information.
//!
//! - [`directed`] has hypergraphs that need every hyperarc, and hides bits in their tails.
//! - [`ruzsa_szemeredi`] hides a bit on each edge of a union of induced matchings.
//! - [`resistance_trap`] is the family on which a naive resistance rule keeps everything.
//! - [`hadamard`] hides `n² / 72` bits under a count-based splitting function.
//! - [`deformation`] tells when a function is no sum of small or all-or-nothing hyperedges.
//!
//! Invariants: a decoder sees only a [`CutFunction`](hypergraph_core::CutFunction) and the public
//! parameters. Parameters outside a theorem's range are refused with the nearest valid ones, and an
//! instance past the size limit is refused before it is allocated.

pub mod deformation;
pub mod directed;
pub mod hadamard;
pub mod resistance_trap;
pub mod ruzsa_szemeredi;
