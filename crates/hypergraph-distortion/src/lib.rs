//! How far two hypergraphs are apart: a search with a witness, and certificates.

pub mod certificate;
mod witness;

pub use witness::{Extremes, Witness};
