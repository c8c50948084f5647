//! How many edges fit under a memory cap.
//!
//! Edges are counted by their load, about the bytes that storing them takes. Each stage of the
//! work peaks at a multiple of the load that it is given.

use hypergraph_core::{Error, parameters};
use serde::{Deserialize, Serialize};

const MIB: u64 = 1 << 20;

parameters!(pub const STREAM: StreamParameters {
    /// Code, stacks and tables of a fixed size. Fitted on the `streaming` benchmark.
    process: u64 = 6 * MIB,
    /// The caller's reader gets a quarter of the cap, up to this. Fitted on that benchmark.
    reader: u64 = 24 * MIB,
    /// Peak bytes for a vertex and a unit of capacity, without and with a search. Fitted likewise.
    peaks: [(u64, u64); 2] = [(900, 11), (2800, 17)],
    /// The bytes for a unit of load that also leave room for a large search's Laplacian solver.
    /// Fitted likewise.
    roomy_peak: u64 = 19,
    /// The least capacity. Derived: about 1,500 small edges, as fewer are not worth a draw.
    least_capacity: u64 = 1 << 16,
    /// A draw aims at this part of the capacity, so that it usually fits. Fitted likewise.
    fill: f64 = 0.97,
    /// The most draws. Derived: each miss raises the step, so these reach its 36th power.
    draws: i32 = 8,
    /// A quick search follows each power of this many reductions. Derived: a few in any run.
    check_period: u64 = 8,
    /// A refusal names the memory that brings the error to this part of epsilon. Fitted likewise.
    advised_part: f64 = 0.55,
    /// The samples' error is a random estimate, so it counts this much more. Fitted likewise.
    caution: f64 = 1.1,
    /// The most measurements on the input. Derived: the last allows half of the first one's error.
    readings: usize = 3,
});

const EDGE_LOAD: u64 = 32;
const PIN_LOAD: u64 = 4;

pub fn load(edges: usize, pins: usize) -> u64 {
    EDGE_LOAD * edges as u64 + PIN_LOAD * pins as u64
}

/// The pins of so many `edges` that have this `load`.
pub fn pins_of(load: u64, edges: u64) -> u64 {
    load.saturating_sub(edges.saturating_mul(EDGE_LOAD)) / PIN_LOAD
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

    /// The greatest load of one running sample. The buffer takes as much as all samples together.
    pub fn capacity(self, vertex_count: usize) -> u64 {
        self.bytes_for_edges(vertex_count) / STREAM.peaks[usize::from(self.searches)].1
    }

    /// The load that a sample has unless it needs more.
    pub fn roomy_capacity(self, vertex_count: usize) -> u64 {
        match self.searches {
            true => self.bytes_for_edges(vertex_count) / STREAM.roomy_peak,
            false => self.capacity(vertex_count),
        }
    }

    fn bytes_for_edges(self, vertex_count: usize) -> u64 {
        let per_vertex = STREAM.peaks[usize::from(self.searches)].0;
        let fixed =
            STREAM.process + STREAM.reader.min(self.bytes / 4) + per_vertex * vertex_count as u64;
        self.bytes.saturating_sub(fixed)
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
