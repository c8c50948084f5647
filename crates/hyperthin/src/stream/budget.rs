//! How many edges fit under a memory cap.
//!
//! Edges are counted by their load, about the bytes that storing them takes. Each stage of the
//! work peaks at a multiple of the load that it is given.

use hypergraph_core::Error;
use serde::{Deserialize, Serialize};

const MIB: u64 = 1 << 20;
/// Code, stacks and tables of a fixed size.
const PROCESS: u64 = 6 * MIB;
/// The caller's reader gets a quarter of the cap, up to this.
const READER: u64 = 24 * MIB;
/// The least capacity that is worth a draw.
pub const LEAST_CAPACITY: u64 = 1 << 16;

pub fn load(edges: usize, pins: usize) -> u64 {
    32 * edges as u64 + 4 * pins as u64
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Budget {
    pub bytes: u64,
    /// Whether errors are searched for, which takes two samples and more memory for each.
    pub searches: bool,
}

impl Budget {
    pub fn samples(self) -> usize {
        1 + usize::from(self.searches)
    }

    /// The load of one running sample. The buffer takes as much as all samples together.
    pub fn capacity(self, vertex_count: usize) -> u64 {
        // Peak resident bytes, with the allocator's slack, for a vertex and for a unit of capacity.
        let (per_vertex, per_load) = if self.searches { (2800, 17) } else { (900, 11) };
        let fixed = PROCESS + READER.min(self.bytes / 4) + per_vertex * vertex_count as u64;
        self.bytes.saturating_sub(fixed) / per_load
    }

    /// Names the least cap that gives this much capacity.
    pub fn refuse(self, vertex_count: usize, capacity: u64, reason: &str) -> Error {
        let limit = self.bytes / MIB;
        let (mut low, mut high) = (limit, u64::MAX / MIB);
        while low + 1 < high {
            let middle = low.midpoint(high);
            let fits = Self { bytes: middle * MIB, ..self }.capacity(vertex_count) >= capacity;
            *(if fits { &mut high } else { &mut low }) = middle;
        }
        let advice = format!("allow {high}M {reason}");
        Error::too_large("the memory needed in MiB", high, limit, advice)
    }
}
