//! Submodular hypergraphs against brute force.

mod importance;
mod strength;
mod families;
mod minimization;
mod refusals;
mod coverage;
mod deformation;
mod encoding;
mod learning;
