//! Refuses an input whose vertices cannot fit in memory. A header can declare any number of them.

use anyhow::{Result, ensure};
use hyperthin::laplacian::internal::is_granted;
use hyperthin_frontend::memory::most_bytes;

const MIB: u64 = 1 << 20;

/// The least bytes that some work takes for each vertex, as measured on isolated vertices.
#[derive(Clone, Copy)]
pub enum Need {
    /// Reading, counting and writing, and all work that leaves out the vertices in no edge.
    Listing = 4,
    /// A minimum cut, or clusters.
    Cutting = 12,
    /// Solving, coarsening, or a decomposition.
    Solving = 80,
    Partitioning = 200,
}

pub fn check(file: &str, vertices: usize, need: Need) -> Result<()> {
    let bytes = vertices.saturating_mul(need as usize);
    ensure!(
        is_granted(bytes) && most_bytes().is_none_or(|most| bytes as u64 <= most),
        "{file}: there is not enough memory for its {vertices} vertices, which need at least {} MiB",
        bytes as u64 / MIB
    );
    Ok(())
}
