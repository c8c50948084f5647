use hypergraph_core::{Error, Hypergraph, Result};

/// A vector, and the ratio of two hypergraphs' energies on it.
#[derive(Clone, Debug, PartialEq)]
pub struct Witness {
    pub(crate) values: Vec<f64>,
    pub(crate) ratio: f64,
}

impl Witness {
    /// Evaluates both energies on `values`, in double precision. Takes time linear in the pins.
    ///
    /// # Errors
    /// If `values` does not have one finite entry for each vertex of both hypergraphs.
    pub fn new(original: &Hypergraph, sparsifier: &Hypergraph, values: Vec<f64>) -> Result<Self> {
        if let Some(value) = values.iter().find(|value| !value.is_finite()) {
            return Err(Error::invalid("witness value", value, "it is not finite"));
        }
        let energy = |graph: &Hypergraph| -> Result<f64> {
            Error::check_length("witness", values.len(), graph.vertex_count())?;
            Ok(graph.edges().map(|edge| edge.weight() * edge.gap(&values).powi(2)).sum())
        };
        let ratio = ratio(energy(sparsifier)?, energy(original)?);
        Ok(Self { values, ratio })
    }

    pub(crate) fn of_set(inside: &[bool], ratio: f64) -> Self {
        Self { values: inside.iter().map(|&inside| f64::from(inside)).collect(), ratio }
    }

    /// One value a vertex. Those of a cut are 0 and 1.
    pub fn values(&self) -> &[f64] {
        &self.values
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

/// The witnesses of the least and the greatest ratio.
#[derive(Clone, Debug, PartialEq)]
pub struct Extremes {
    pub(crate) lowest: Witness,
    pub(crate) highest: Witness,
}

impl Extremes {
    /// What is known before any search: the zero vector, with a ratio of 1.
    pub(crate) fn none(vertex_count: usize) -> Self {
        let zero = Witness { values: vec![0.0; vertex_count], ratio: 1.0 };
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
