use std::sync::{Arc, OnceLock};

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f64x8};
use hypergraph_core::internal::ActiveVertices;
use hypergraph_core::{Error, Hypergraph, Result, Vertex};
use rayon::prelude::*;

/// How many vectors one pass evaluates in double precision.
const BATCH: usize = 8;

/// A vector, and the ratio of two hypergraphs' energies on it.
#[derive(Clone, Debug, PartialEq)]
pub struct Witness {
    pub(crate) values: Vec<f64>,
    pub(crate) ratio: f64,
    /// Present if `values` leaves out the vertices that are in no edge.
    pub(crate) padding: Option<Padding>,
}

/// The values of all vertices, which are written out only if someone asks for them.
#[derive(Clone, Debug)]
pub(crate) struct Padding {
    pub active: Arc<ActiveVertices>,
    pub values: OnceLock<Vec<f64>>,
}

impl PartialEq for Padding {
    fn eq(&self, other: &Self) -> bool {
        self.active == other.active
    }
}

impl Witness {
    pub(crate) fn of(values: Vec<f64>, ratio: f64) -> Self {
        Self { values, ratio, padding: None }
    }

    /// Evaluates both energies on `values`, in double precision. Takes time linear in the pins.
    ///
    /// # Errors
    /// If `values` does not have one finite entry for each vertex of both hypergraphs.
    pub fn new(original: &Hypergraph, sparsifier: &Hypergraph, values: Vec<f64>) -> Result<Self> {
        check_values([original, sparsifier], &values)?;
        let energy = |graph: &Hypergraph| -> f64 {
            graph.edges().map(|edge| edge.weight() * edge.gap(&values).powi(2)).sum()
        };
        let ratio = ratio(energy(sparsifier), energy(original));
        Ok(Self::of(values, ratio))
    }

    /// As [`new`](Self::new), for several vectors in each pass.
    pub(crate) fn all(
        original: &Hypergraph,
        sparsifier: &Hypergraph,
        vectors: Vec<Vec<f64>>,
    ) -> Result<Vec<Self>> {
        vectors.iter().try_for_each(|values| check_values([original, sparsifier], values))?;
        let of_batch = |batch: &[Vec<f64>]| {
            let row = |v| std::array::from_fn(|lane| batch.get(lane).map_or(0.0, |x| x[v]));
            let rows: Vec<_> = (0..original.vertex_count()).map(row).collect();
            let (above, below) = (energies(sparsifier, &rows), energies(original, &rows));
            std::array::from_fn::<_, BATCH, _>(|lane| ratio(above[lane], below[lane]))
        };
        let ratios: Vec<_> = vectors.par_chunks(BATCH).map(of_batch).collect();
        let pairs = vectors.into_iter().zip(ratios.into_iter().flatten());
        Ok(pairs.map(|(values, ratio)| Self::of(values, ratio)).collect())
    }

    pub(crate) fn of_set(inside: &[bool], ratio: f64) -> Self {
        Self::of(inside.iter().map(|&inside| f64::from(inside)).collect(), ratio)
    }

    /// One value a vertex. Those of a cut are 0 and 1.
    pub fn values(&self) -> &[f64] {
        let Some(Padding { active, values }) = &self.padding else { return &self.values };
        values.get_or_init(|| active.padded(&self.values))
    }

    /// The sparsifier's energy over the original's: 1 if both are zero, and infinite if only the
    /// original's is.
    pub fn ratio(&self) -> f64 {
        self.ratio
    }

    /// How far the ratio is from 1.
    pub fn error(&self) -> f64 {
        (self.ratio - 1.0).abs()
    }
}

fn check_values(graphs: [&Hypergraph; 2], values: &[f64]) -> Result<()> {
    if let Some(value) = values.iter().find(|value| !value.is_finite()) {
        return Err(Error::invalid("witness value", value, "it is not finite"));
    }
    graphs
        .iter()
        .try_for_each(|one| Error::check_length("witness", values.len(), one.vertex_count()))
}

fn energies(graph: &Hypergraph, rows: &[[f64; BATCH]]) -> [f64; BATCH] {
    dispatch!(Level::new(), simd => {
        let row = |&v: &Vertex| f64x8::load_array_ref(simd, &rows[v as usize]);
        let mut sum = f64x8::splat(simd, 0.0);
        for edge in graph.edges() {
            let mut high = f64x8::splat(simd, f64::NEG_INFINITY);
            let mut low = f64x8::splat(simd, f64::INFINITY);
            if graph.is_directed() {
                for v in edge.tail() {
                    high = high.max(row(v));
                }
                for v in edge.head() {
                    low = low.min(row(v));
                }
            } else {
                for v in edge.pins() {
                    (high, low) = (high.max(row(v)), low.min(row(v)));
                }
            }
            let gap = (high - low).max(0.0);
            sum += gap * gap * edge.weight();
        }
        sum.to_array()
    })
}

pub(crate) fn ratio(sparse: f64, original: f64) -> f64 {
    if sparse == original { 1.0 } else { sparse.abs() / original.abs() }
}

/// Which way a search pushes the ratio.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Direction {
    Up,
    Down,
}

impl Direction {
    pub(crate) const BOTH: [Self; 2] = [Self::Up, Self::Down];

    pub(crate) fn sign(self) -> f64 {
        if self == Self::Up { 1.0 } else { -1.0 }
    }
}

/// A candidate for the highest or the lowest ratio.
pub(crate) struct Probe {
    pub direction: Direction,
    pub values: Vec<f64>,
}

/// The witnesses of the least and the greatest ratio.
#[derive(Clone, Debug, PartialEq)]
pub struct Extremes {
    pub(crate) lowest: Witness,
    pub(crate) highest: Witness,
}

impl Extremes {
    /// What is known before any search: the zero vector, with a ratio of 1.
    pub(crate) fn none(vertex_count: usize) -> Self {
        let zero = Witness::of(vec![0.0; vertex_count], 1.0);
        Self { lowest: zero.clone(), highest: zero }
    }

    /// Keeps the witness if it is more extreme than those so far.
    pub(crate) fn offer(&mut self, witness: Witness) {
        if witness.ratio < self.lowest.ratio {
            self.lowest = witness;
        } else if witness.ratio > self.highest.ratio {
            self.highest = witness;
        }
    }

    pub(crate) fn absorb(&mut self, other: Self) {
        self.offer(other.lowest);
        self.offer(other.highest);
    }

    pub(crate) fn toward(&self, direction: Direction) -> &Witness {
        match direction {
            Direction::Up => &self.highest,
            Direction::Down => &self.lowest,
        }
    }

    /// The witness of the least ratio.
    pub fn lowest(&self) -> &Witness {
        &self.lowest
    }

    /// The witness of the greatest ratio.
    pub fn highest(&self) -> &Witness {
        &self.highest
    }

    /// The one of the two with the larger error.
    pub fn worst(&self) -> &Witness {
        if self.lowest.error() > self.highest.error() { &self.lowest } else { &self.highest }
    }
}
