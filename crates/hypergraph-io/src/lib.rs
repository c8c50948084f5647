//! Read and write hypergraph files, with names and attributes.
