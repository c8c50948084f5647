//! A second reading of the input.

use hypergraph_core::{Error, Hypergraph, Kind, Objective, Result, Vertex, refuse_if};
use hypergraph_distortion::Distortion;
use serde::{Deserialize, Serialize};

use super::Summary;
use super::sample::check_kind;

/// Vectors that one pass over an edge's pins evaluates.
const BATCH: usize = 8;

/// Measures a [`Summary`] against the input itself, block by block: on every one-vertex cut, and on
/// the vectors that were worst for its last level.
///
/// [`Stream::finish_rereading`](super::Stream::finish_rereading) adds the eigenvectors of the two
/// expansions, their threshold sets, and the vectors on which the stream's two samples differ most.
/// No vector can climb on the input, so [`verify`](crate::verify) may find more. Time is a few
/// passes over the pins, and memory is at most fifty numbers a vertex.
#[derive(Clone, Debug)]
pub struct Recheck<'a> {
    summary: &'a Summary,
    probes: Probes,
    /// Whether each vector is a cut.
    is_cut: Vec<bool>,
    has_spectral: bool,
    /// The energy of each vector, then the cuts out of and into each vertex.
    sums: Vec<f64>,
    edges: u64,
}

/// The vectors of a [`Recheck`], which can travel to where a shard lies.
#[doc(hidden)]
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Probes {
    kind: Kind,
    /// Whether the sums are those of the linear form and of the degrees.
    is_linear: bool,
    vertex_count: usize,
    /// The vectors side by side, by vertex. Unused places hold the zero vector.
    batches: Vec<Vec<[f64; BATCH]>>,
}

impl Probes {
    /// A shard's part of what [`Recheck::push_sums`] takes. The parts add up.
    pub fn sums(&self, block: &Hypergraph) -> Result<Vec<f64>> {
        let mut sums = self.zeros();
        self.add(block, &mut sums).map(|()| sums)
    }

    fn zeros(&self) -> Vec<f64> {
        vec![0.0; BATCH * self.batches.len() + 2 * self.vertex_count]
    }

    fn add(&self, block: &Hypergraph, sums: &mut [f64]) -> Result<()> {
        check_kind(block.kind(), self.kind)?;
        let (count, limit) = (block.vertex_count(), self.vertex_count);
        let cause = format_args!("the first reading had {limit}");
        refuse_if!(count > limit, "number of vertices", count, cause);
        let accumulate = if self.is_linear { accumulate_linear } else { accumulate };
        accumulate(block, &self.batches, sums);
        Ok(())
    }
}

/// The worst errors that a [`Recheck`] found: lower bounds on the true ones. With the linear objective,
/// both are errors of the linear form and of the degrees.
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
        let probes = summary.probes().iter().map(Vec::as_slice);
        let vectors: Vec<&[f64]> = witnesses(found).chain(probes).collect();
        let count = summary.graph().vertex_count();
        let side_by_side = |batch: &[&[f64]]| {
            let row =
                |v| std::array::from_fn(|lane| batch.get(lane).map_or(0.0, |x: &&[f64]| x[v]));
            (0..count).map(row).collect()
        };
        let batches = vectors.chunks(BATCH).map(side_by_side).collect();
        let is_linear = summary.objective() == Objective::Linear;
        let probes =
            Probes { kind: summary.graph().kind(), is_linear, vertex_count: count, batches };
        let is_cut = vectors.iter().map(|x| x.iter().all(|x| [0.0, 1.0].contains(x))).collect();
        let has_spectral = is_linear || found.spectral().is_some();
        Ok(Self { summary, sums: probes.zeros(), probes, is_cut, has_spectral, edges: 0 })
    }

    /// Takes the next edges of the input.
    ///
    /// # Errors
    /// If the block is of the other kind, or has more vertices than the summary.
    pub fn push(&mut self, block: &Hypergraph) -> Result<()> {
        self.probes.add(block, &mut self.sums)?;
        self.edges += block.edge_count() as u64;
        Ok(())
    }

    /// What is being measured, and on which vectors.
    #[doc(hidden)]
    pub fn parts(&self) -> (&Summary, &Probes) {
        (self.summary, &self.probes)
    }

    /// Takes edges that were summed elsewhere.
    #[doc(hidden)]
    pub fn push_sums(&mut self, sums: &[f64], edges: u64) -> Result<()> {
        Error::check_length("sums", sums.len(), self.sums.len())?;
        self.sums.iter_mut().zip(sums).for_each(|(total, part)| *total += part);
        self.edges += edges;
        Ok(())
    }

    /// Ends the input.
    ///
    /// # Errors
    /// If it did not have as many edges as at first.
    pub fn finish(self) -> Result<Measurement> {
        let cause = format_args!("the first reading had {}", self.summary.input_edges());
        refuse_if!(self.edges != self.summary.input_edges(), "number of edges", self.edges, cause);
        let sparse = self.probes.sums(self.summary.graph())?;
        let differing = (0..sparse.len()).filter(|&sum| sparse[sum] != self.sums[sum]);
        let error = |sum: usize| (sparse[sum] / self.sums[sum] - 1.0).abs();
        let cuts = differing.clone().filter(|&sum| self.is_cut.get(sum) != Some(&false));
        let spectral = self.has_spectral.then(|| differing.map(error).fold(0.0, f64::max));
        Ok(Measurement { cut: cuts.map(error).fold(0.0, f64::max), spectral })
    }
}

/// The vectors of the least and the greatest ratio, among cuts and among all.
pub(super) fn witnesses(found: &Distortion) -> impl Iterator<Item = &[f64]> {
    let extremes = [found.cut()].into_iter().chain(found.spectral()).chain(found.of_linear_form());
    extremes.flat_map(|both| [both.lowest().values(), both.highest().values()])
}

/// For each vector, the greatest or the least value on one side of an edge.
#[inline(always)]
fn ends(rows: &[[f64; BATCH]], side: &[Vertex], beats: fn(&f64, &f64) -> bool) -> [f64; BATCH] {
    side[1..].iter().fold(rows[side[0] as usize], |best, &v| {
        let row = &rows[v as usize];
        std::array::from_fn(|j| if beats(&row[j], &best[j]) { row[j] } else { best[j] })
    })
}

fn accumulate(graph: &Hypergraph, batches: &[Vec<[f64; BATCH]>], sums: &mut [f64]) {
    let (energies, cuts) = sums.split_at_mut(BATCH * batches.len());
    for edge in graph.edges().filter(|edge| edge.can_have_energy()) {
        for (energies, rows) in energies.as_chunks_mut::<BATCH>().0.iter_mut().zip(batches) {
            let (high, low) = (ends(rows, edge.tail(), f64::gt), ends(rows, edge.head(), f64::lt));
            for (lane, energy) in energies.iter_mut().enumerate() {
                *energy += edge.weight() * (high[lane] - low[lane]).max(0.0).powi(2);
            }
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

fn accumulate_linear(graph: &Hypergraph, batches: &[Vec<[f64; BATCH]>], sums: &mut [f64]) {
    use std::array::from_fn;
    let (energies, degrees) = sums.split_at_mut(BATCH * batches.len());
    for edge in graph.edges().filter(|edge| !edge.pins().is_empty()) {
        let pins = || edge.pins().iter().map(|&v| v as usize);
        pins().for_each(|v| degrees[2 * v] += edge.weight());
        for (energies, rows) in energies.as_chunks_mut::<BATCH>().0.iter_mut().zip(batches) {
            let rises =
                || pins().map(|v| from_fn(|j| rows[v][j] - rows[edge.pins()[0] as usize][j]));
            let add = |sum: [f64; BATCH], rise: [f64; BATCH]| from_fn(|j| sum[j] + rise[j]);
            let mean = rises().fold([0.0; BATCH], add).map(|sum| sum / edge.pins().len() as f64);
            for rise in rises() {
                *energies = from_fn(|j| energies[j] + edge.weight() * (rise[j] - mean[j]).powi(2));
            }
        }
    }
}
