//! A second reading of the input.

use hypergraph_core::{Error, Hypergraph, Result, Vertex, refuse_if};
use serde::{Deserialize, Serialize};

use super::Summary;
use super::sample::check_kind;

/// Measures a [`Summary`] against the input itself, block by block, on every one-vertex cut and on
/// the vectors that were worst for its last level.
///
/// No new search runs, so [`verify`](crate::verify) may find more. Time is five passes over the
/// pins, and memory is two numbers a vertex.
#[derive(Clone, Debug)]
pub struct Recheck<'a> {
    summary: &'a Summary,
    /// The two cuts come first.
    vectors: Vec<&'a [f64]>,
    /// The energy of each vector, then the cuts out of and into each vertex.
    sums: Vec<f64>,
    edges: u64,
}

/// The worst errors that a [`Recheck`] found: lower bounds on the true ones.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Measurement {
    cut: f64,
    spectral: Option<f64>,
}

impl Measurement {
    /// The worst error of a cut.
    pub fn cut(&self) -> f64 {
        self.cut
    }

    /// The worst error of any vector, cuts included. Absent if only cuts were asked for.
    pub fn spectral(&self) -> Option<f64> {
        self.spectral
    }

    /// The error for the objective asked for.
    pub fn error(&self) -> f64 {
        self.spectral.unwrap_or(self.cut)
    }
}

impl<'a> Recheck<'a> {
    /// Prepares to read the input again.
    ///
    /// # Errors
    /// If the summary has no [`distortion`](Summary::distortion).
    pub fn new(summary: &'a Summary) -> Result<Self> {
        let Some(found) = summary.distortion() else {
            let cause = "it was not verified, or has been stored since";
            return Err(Error::invalid("summary", "without witnesses", cause));
        };
        let extremes = [found.cut()].into_iter().chain(found.spectral());
        let vectors: Vec<_> =
            extremes.flat_map(|both| [both.lowest().values(), both.highest().values()]).collect();
        let sums = vec![0.0; vectors.len() + 2 * summary.graph().vertex_count()];
        Ok(Self { summary, vectors, sums, edges: 0 })
    }

    /// Takes the next edges of the input.
    ///
    /// # Errors
    /// If the block is of the other kind, or has more vertices than the summary.
    pub fn push(&mut self, block: &Hypergraph) -> Result<()> {
        check_kind(block.kind(), self.summary.graph().kind())?;
        let (count, limit) = (block.vertex_count(), self.summary.graph().vertex_count());
        let cause = format_args!("the first reading had {limit}");
        refuse_if!(count > limit, "number of vertices", count, cause);
        accumulate(block, &self.vectors, &mut self.sums);
        self.edges += block.edge_count() as u64;
        Ok(())
    }

    /// Ends the input.
    ///
    /// # Errors
    /// If it did not have as many edges as at first.
    pub fn finish(self) -> Result<Measurement> {
        let cause = format_args!("the first reading had {}", self.summary.input_edges());
        refuse_if!(self.edges != self.summary.input_edges(), "number of edges", self.edges, cause);
        let mut sparse = vec![0.0; self.sums.len()];
        accumulate(self.summary.graph(), &self.vectors, &mut sparse);
        let worst = |range: std::ops::Range<usize>| {
            let differing = range.filter(|&sum| sparse[sum] != self.sums[sum]);
            differing.map(|sum| (sparse[sum] / self.sums[sum] - 1.0).abs()).fold(0.0, f64::max)
        };
        let vectors = self.vectors.len();
        let cut = worst(0..2).max(worst(vectors..sparse.len()));
        Ok(Measurement { cut, spectral: (vectors > 2).then(|| cut.max(worst(2..vectors))) })
    }
}

fn accumulate(graph: &Hypergraph, vectors: &[&[f64]], sums: &mut [f64]) {
    let (energies, cuts) = sums.split_at_mut(vectors.len());
    for edge in graph.edges().filter(|edge| edge.can_have_energy()) {
        for (energy, values) in energies.iter_mut().zip(vectors) {
            *energy += edge.weight() * edge.gap(values).powi(2);
        }
        let mut add = |way: usize, side: &[Vertex], other: &[Vertex]| {
            for &v in side.iter().filter(|&&v| other != [v]) {
                cuts[2 * v as usize + way] += edge.weight();
            }
        };
        add(0, edge.tail(), edge.head());
        if graph.is_directed() {
            add(1, edge.head(), edge.tail());
        }
    }
}
