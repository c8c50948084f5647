//! What differs between plain input and input with splitting functions.

mod plain;
mod sealed;
#[cfg(feature = "submodular")]
mod submodular;

pub use sealed::{AnyObjective, AnySampler, Sealed};

/// What [`sparsify`](crate::sparsify) and [`verify`](crate::verify) take: a
/// [`Hypergraph`](crate::Hypergraph), or with the feature `submodular` a `SubmodularHypergraph`. It
/// cannot be implemented elsewhere.
pub trait Sparsifiable: Sealed {}

impl Sparsifiable for hypergraph_core::Hypergraph {}
#[cfg(feature = "submodular")]
impl Sparsifiable for submodular_hypergraphs::SubmodularHypergraph {}
