//! Lower bounds that run. Each construction hides information in a hypergraph, and its decoder
//! reads that back from cut values alone, so no sparsifier can be smaller than the information.
//!
//! Invariants: a decoder sees only a [`CutFunction`](hypergraph_core::CutFunction) and the public
//! parameters. Parameters outside a theorem's range are refused with the nearest valid ones, and an
//! instance past the size limit is refused before it is allocated.
