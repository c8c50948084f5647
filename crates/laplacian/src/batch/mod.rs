//! Energies and gradients of sixteen vectors at a time, in single precision.
//!
//! The vectors lie side by side, one [`Lanes`] a vertex, so that a pass over the pins is a loop of
//! vector minima and maxima. The instruction set is chosen at run time.
//!
//! ```
//! use hypergraph_core::Hypergraph;
//! use laplacian::batch::{Lanes, PackedEdges};
//!
//! let edges = PackedEdges::new(&Hypergraph::from_edges([[0, 1, 2]])?, 1.0);
//! let mut vectors = vec![Lanes::default(); 3];
//! vectors[2][5] = 3.0;
//! assert_eq!(edges.energies(&vectors)?[5], 9.0);
//! # Ok::<(), hypergraph_core::Error>(())
//! ```

mod internal;
mod kernel;

use std::ops::{Deref, DerefMut};

use hypergraph_core::{Error, Hypergraph, Result, Vertex};
use rayon::prelude::*;

/// How many vectors one pass takes.
pub const LANES: usize = 16;

/// The values that the vectors of a batch take at one vertex.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(align(64))]
pub struct Lanes([f32; LANES]);

impl Lanes {
    /// The values `value(0)`, `value(1)`, and so on.
    #[inline(always)]
    pub fn from_fn(value: impl FnMut(usize) -> f32) -> Self {
        Self(std::array::from_fn(value))
    }
}

impl Deref for Lanes {
    type Target = [f32; LANES];

    #[inline(always)]
    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl DerefMut for Lanes {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.0
    }
}

// These fit the layout to the processor, and change nothing but the order of a sum.
/// The most edges in a run. Their sum in `f32` is off by at most 2^10 * 2^-24.
const RUN_EDGES: usize = 1024;
/// The fewest pins that are worth a thread. A run ends at an eighth of them.
const PIECE_PINS: usize = 1 << 17;
/// The most pieces: one for each core of a large machine.
const PIECES: usize = 32;

/// Edges of one shape, so that the loops over their pins have a predictable length.
#[derive(Clone, Debug)]
struct Run {
    /// Pins of each edge.
    size: usize,
    /// How many of them are the tail; 0 if undirected.
    tail: usize,
    pins: Vec<Vertex>,
    weights: Vec<f32>,
    indices: Vec<u32>,
}

/// A hypergraph's edges laid out for the batch kernels.
///
/// Every pass takes time linear in the pins. Large inputs are split over threads into pieces that
/// depend on the input alone, so results do not depend on the number of threads.
#[derive(Clone, Debug)]
pub struct PackedEdges {
    vertex_count: usize,
    edge_count: usize,
    scale: f64,
    pieces: Vec<Vec<Run>>,
}

/// How [`PackedEdges::gradients`] treats the kink where vertices tie for the top or bottom of an
/// edge, lane by lane. The default gives a subgradient.
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Smoothing {
    softness: Lanes,
    crowd: Lanes,
}

#[doc(hidden)]
pub use Smoothing as Blur;

impl Default for Smoothing {
    fn default() -> Self {
        Self { softness: Lanes::default(), crowd: Lanes([1e9; LANES]) }
    }
}

impl Smoothing {
    /// Shares an edge's gradient among the vertices within `softness` times its gap of the end, in
    /// proportion to their nearness. Values are brought into the range from 0 to 1.
    pub fn softness(self, softness: Lanes) -> Self {
        Self { softness: Lanes(softness.map(|s| if s > 0.0 { s.min(1.0) } else { 0.0 })), ..self }
    }

    /// Never divides an edge's gradient by more than `crowd`, at least 1. A true gradient gives
    /// each of many tied vertices almost nothing, and so hides what moving one alone would do.
    pub fn crowd(self, crowd: Lanes) -> Self {
        Self { crowd: Lanes(crowd.map(|c| if c > 1.0 { c.min(1e9) } else { 1.0 })), ..self }
    }
}

/// The output of [`PackedEdges::gradients`], with scratch space that later calls reuse.
#[derive(Clone, Debug, Default)]
pub struct Gradients {
    pieces: Vec<Vec<Lanes>>,
}

impl Gradients {
    /// Half of each vector's gradient, by vertex. For a graph this is the Laplacian times it.
    pub fn halves(&self) -> &[Lanes] {
        self.pieces.first().map_or(&[], |piece| piece)
    }
}

impl PackedEdges {
    /// Packs the edges that can have energy, with their weights multiplied by `scale`. Choose it
    /// to bring the weights well inside the range of `f32`.
    pub fn new(graph: &Hypergraph, scale: f64) -> Self {
        let mut runs: Vec<Run> = Vec::new();
        // The run that is being filled for each tail length, by size.
        let mut open: Vec<Vec<(usize, usize)>> = vec![Vec::new(); graph.rank() + 1];
        for (index, edge) in (0u32..).zip(graph.edges()).filter(|(_, e)| e.can_have_energy()) {
            let size = edge.pins().len();
            let tail = if graph.is_directed() { edge.tail().len() } else { 0 };
            let shapes = &mut open[size];
            let shape = shapes.iter().position(|shape| shape.0 == tail).unwrap_or_else(|| {
                shapes.push((tail, usize::MAX));
                shapes.len() - 1
            });
            let current = &mut shapes[shape].1;
            let is_full =
                |run: &Run| run.weights.len() == RUN_EDGES || run.pins.len() > PIECE_PINS / 8;
            if runs.get(*current).is_none_or(is_full) {
                *current = runs.len();
                runs.push(Run { size, tail, pins: vec![], weights: vec![], indices: vec![] });
            }
            let run = &mut runs[*current];
            run.pins.extend_from_slice(edge.pins());
            run.weights.push((edge.weight() * scale) as f32);
            run.indices.push(index);
        }

        // A piece's own gradient then takes at most 2 bytes a pin.
        let least = PIECE_PINS.max(size_of::<Lanes>() / 2 * graph.vertex_count());
        let count = 1 << (graph.pin_count() / least).clamp(1, PIECES).ilog2();
        let mut pieces = vec![Vec::new(); count];
        runs.sort_by_key(|run| (run.size, run.tail));
        for (position, mut run) in runs.into_iter().enumerate() {
            run.pins.shrink_to_fit();
            pieces[position % count].push(run);
        }
        Self { vertex_count: graph.vertex_count(), edge_count: graph.edge_count(), scale, pieces }
    }

    /// Replaces the weights, given in the hypergraph's order and before scaling.
    ///
    /// # Errors
    /// If there is not one weight an edge.
    #[doc(hidden)]
    pub fn set_weights(&mut self, weights: &[f64]) -> Result<()> {
        Error::check_length("weights", weights.len(), self.edge_count)?;
        for run in self.pieces.iter_mut().flatten() {
            for (weight, &index) in run.weights.iter_mut().zip(&run.indices) {
                *weight = (weights[index as usize] * self.scale) as f32;
            }
        }
        Ok(())
    }

    /// The energy of each vector, times the scale.
    ///
    /// # Errors
    /// If `vectors` does not have one entry a vertex.
    pub fn energies(&self, vectors: &[Lanes]) -> Result<[f64; LANES]> {
        self.sum_lanes(vectors, kernel::energies)
    }

    fn sum_lanes(
        &self,
        vectors: &[Lanes],
        kernel: fn(&[Run], &[Lanes]) -> [f64; LANES],
    ) -> Result<[f64; LANES]> {
        Error::check_length("vectors", vectors.len(), self.vertex_count)?;
        let parts: Vec<_> = self.pieces.par_iter().map(|runs| kernel(runs, vectors)).collect();
        Ok(std::array::from_fn(|lane| parts.iter().map(|part| part[lane]).sum()))
    }

    /// The energy of each vector, and in `gradients` half of its gradient, both times the scale.
    ///
    /// # Errors
    /// If `vectors` does not have one entry a vertex.
    pub fn gradients(
        &self,
        vectors: &[Lanes],
        smoothing: &Smoothing,
        gradients: &mut Gradients,
    ) -> Result<[f64; LANES]> {
        let kernel =
            |runs: &_, halves: &mut _| [kernel::gradients(runs, vectors, smoothing, halves)];
        self.sum_pieces(vectors, gradients, kernel).map(|[energies]| energies)
    }

    fn sum_pieces<const SUMS: usize>(
        &self,
        vectors: &[Lanes],
        gradients: &mut Gradients,
        kernel: impl Fn(&[Run], &mut [Lanes]) -> [[f64; LANES]; SUMS] + Sync,
    ) -> Result<[[f64; LANES]; SUMS]> {
        Error::check_length("vectors", vectors.len(), self.vertex_count)?;
        let parts = &mut gradients.pieces;
        parts.resize_with(self.pieces.len(), Default::default);
        let run = |(halves, runs): (&mut Vec<Lanes>, &Vec<Run>)| {
            halves.clear();
            halves.resize(vectors.len(), Lanes::default());
            kernel(runs, halves)
        };
        let sums: Vec<_> = parts.par_iter_mut().zip(&self.pieces).map(run).collect();
        let (total, rest) = parts.split_at_mut(1);
        rest.iter().for_each(|part| kernel::add(&mut total[0], part));
        Ok(std::array::from_fn(|i| std::array::from_fn(|l| sums.iter().map(|sum| sum[i][l]).sum())))
    }

    /// Calls `visit` with the index of each edge that can have energy, the sum of its squared gaps
    /// times `factors`, and its largest squared gap.
    ///
    /// # Errors
    /// If `vectors` does not have one entry a vertex.
    #[doc(hidden)]
    pub fn loads(
        &self,
        vectors: &[Lanes],
        factors: Lanes,
        mut visit: impl FnMut(usize, f32, f32),
    ) -> Result<()> {
        Error::check_length("vectors", vectors.len(), self.vertex_count)?;
        let parts: Vec<_> =
            self.pieces.par_iter().map(|runs| kernel::loads(runs, vectors, &factors)).collect();
        for (runs, loads) in self.pieces.iter().zip(parts) {
            let indices = runs.iter().flat_map(|run| &run.indices);
            indices
                .zip(loads)
                .for_each(|(&index, (sum, largest))| visit(index as usize, sum, largest));
        }
        Ok(())
    }

    /// Calls `visit` with the index of each edge that can have energy and its squared gaps, which
    /// are its energies at weight 1. The order is fixed but not that of the hypergraph.
    ///
    /// # Errors
    /// If `vectors` does not have one entry a vertex.
    #[doc(hidden)]
    pub fn squared_gaps(&self, vectors: &[Lanes], visit: impl FnMut(usize, Lanes)) -> Result<()> {
        Error::check_length("vectors", vectors.len(), self.vertex_count)?;
        kernel::squared_gaps(&self.pieces, vectors, visit);
        Ok(())
    }
}
