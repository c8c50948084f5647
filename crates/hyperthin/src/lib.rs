//! Sparsify hypergraphs, with a measured error.
