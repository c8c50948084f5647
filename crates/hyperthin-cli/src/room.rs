//! Refuses an input whose vertices cannot fit in memory. A header can declare any number of them.

use std::fs;

use anyhow::{Result, ensure};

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
    // Asking for the memory shows a limit on the process. The system may promise more than it has.
    let is_granted = std::hint::black_box(&mut Vec::<u8>::new()).try_reserve_exact(bytes).is_ok();
    ensure!(
        is_granted && most_bytes().is_none_or(|most| bytes as u64 <= most),
        "{file}: there is not enough memory for its {vertices} vertices, which need at least {} MiB",
        bytes as u64 / MIB
    );
    Ok(())
}

/// The memory and swap of the machine, or the limit of the container if that is less.
fn most_bytes() -> Option<u64> {
    let table = fs::read_to_string("/proc/meminfo").ok()?;
    let entry = |name: &str| -> Option<u64> {
        let line = table.lines().find_map(|line| line.strip_prefix(name))?;
        Some(line.split_whitespace().next()?.parse::<u64>().ok()? << 10)
    };
    let limit = fs::read_to_string("/sys/fs/cgroup/memory.max").ok();
    let limit = limit.and_then(|limit| limit.trim().parse().ok()).unwrap_or(u64::MAX);
    Some(entry("MemTotal:")?.min(limit) + entry("SwapTotal:")?)
}
