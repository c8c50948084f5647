//! Submodular hypergraphs against brute force.

mod coverage;
mod deformation;
mod encoding;
mod families;
mod importance;
mod learning;
mod minimization;
mod refusals;
mod strength;
