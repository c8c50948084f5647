//! The hard instances against their theorems.

mod deformation;
mod hadamard;
