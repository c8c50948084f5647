//! Recognises the additive splitting functions by their values.

use hypergraph_core::{Error, Result};

use crate::{SplitEdge, Splitting};

/// `min(|S|, cap)`, or `min(|S|, |e - S|, cap)` if symmetric.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Additive {
    pub cap: f64,
    pub symmetric: bool,
}

impl Additive {
    /// The function of edge number `index` and its weight, or nothing if it is always zero.
    pub fn of(index: usize, edge: &SplitEdge<'_>) -> Result<Option<(Self, f64)>> {
        let cause = "its splitting function is not a multiple of additive:K or capped:K";
        let refusal = || Error::invalid("edge", index, cause);
        if edge.pins().is_empty() {
            return Ok(None);
        }
        let values = edge.by_count().ok_or_else(refusal)?;
        let (size, slope) = (values.len() - 1, values[1]);
        if slope * edge.weight() == 0.0 {
            return Ok(None);
        }
        let largest = values.iter().copied().fold(0.0, f64::max);
        let function = Self { cap: largest / slope, symmetric: values[size] == 0.0 };
        let fits = |count| (function.value(count, size) * slope - values[count]).abs();
        if (0..=size).any(|count| fits(count) > 1e-12 * largest) {
            return Err(refusal());
        }
        Ok(Some((function, slope * edge.weight())))
    }

    pub fn value(self, count: usize, size: usize) -> f64 {
        let counted = if self.symmetric { count.min(size - count) } else { count };
        self.cap.min(counted as f64)
    }

    /// The function for a piece that holds this share of the edge's vertices.
    pub fn scaled(self, share: f64) -> Self {
        Self { cap: self.cap * share, ..self }
    }

    pub fn key(self) -> (u64, bool) {
        (self.cap.to_bits(), self.symmetric)
    }

    pub fn splitting(self) -> Result<Splitting> {
        if self.symmetric { Splitting::capped(self.cap) } else { Splitting::additive(self.cap) }
    }
}
