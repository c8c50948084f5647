//! The hard instances against their theorems.

mod deformation;
mod directed;
mod hadamard;
mod resistance_trap;
