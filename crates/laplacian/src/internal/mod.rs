//! What hyperthin's crates share among themselves. It is not part of the API, and any release may
//! change it.

mod cliques;
pub mod eigen;
mod lists;
pub mod louvain;
mod moves;
mod parameters;
pub mod pencil;
pub mod ranking;
pub mod spectrum;
mod tally;
pub mod vector;

use hypergraph_core::{Hypergraph, Seed};

use crate::clusters::ClusterTree;
pub use crate::clusters::overlaps::Counts;
pub use crate::expansion::{check_undirected, pairs, spoke_weight, without_directions};
pub use crate::matrices::{square_matrix, unlimited_clique_laplacian};
pub use cliques::{Cliques, Pair, check_room, is_granted};
pub use lists::{Lists, pieces};
pub use moves::{Batches, LocalMoves};
pub use parameters::StructureParameters;
pub use tally::{Pool, Tally};

/// As [`ClusterTree::new`], with other parameters.
pub fn clusters(graph: &Hypergraph, parameters: &StructureParameters, seed: Seed) -> ClusterTree {
    ClusterTree::with_parameters(graph, parameters, seed)
}
