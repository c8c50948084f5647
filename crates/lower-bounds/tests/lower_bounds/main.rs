//! The hard instances against their theorems.

mod deformation;
mod hadamard;
mod directed;
mod resistance_trap;
