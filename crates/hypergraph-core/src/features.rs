//! Numbers that describe the vertices.

use crate::{Error, Result, Vertex, refuse_if};

/// A matrix with a row for each vertex and a column for each feature. Zeros take no memory.
///
/// ```
/// use hypergraph_core::Features;
///
/// let dense = Features::from_rows([[0.0, 2.5], [1.0, 0.0]])?;
/// assert_eq!(dense, Features::from_entries(2, [(0, 1, 2.5), (1, 0, 1.0)])?);
/// # Ok::<(), hypergraph_core::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Features {
    vertex_count: usize,
    entries: Vec<(Vertex, u32, f64)>,
}

impl Features {
    /// From the values of each vertex in turn.
    ///
    /// # Errors
    /// If the rows differ in length, or a value is not finite.
    pub fn from_rows(rows: impl IntoIterator<Item = impl AsRef<[f64]>>) -> Result<Self> {
        let (mut entries, mut width, mut count) = (Vec::new(), None, 0);
        for (vertex, row) in (0..).zip(rows) {
            let row = row.as_ref();
            Error::check_length("row of features", row.len(), *width.get_or_insert(row.len()))?;
            let values = (0..).zip(row).filter(|&(_, &value)| value != 0.0);
            entries.extend(values.map(|(feature, &value)| (vertex, feature, value)));
            count += 1;
        }
        Self::from_entries(count, entries)
    }

    /// From `(vertex, feature, value)` in any order. Values at the same place are added, and all others
    /// are 0.
    ///
    /// # Errors
    /// If a vertex is out of range, or a value is not finite.
    pub fn from_entries(
        vertex_count: usize,
        entries: impl IntoIterator<Item = (Vertex, u32, f64)>,
    ) -> Result<Self> {
        let mut entries = Vec::from_iter(entries);
        entries.sort_by_key(|&(vertex, feature, _)| (feature, vertex));
        entries.dedup_by(|next, kept| {
            let is_same = (next.0, next.1) == (kept.0, kept.1);
            kept.2 += if is_same { next.2 } else { 0.0 };
            is_same
        });
        for &(vertex, feature, value) in &entries {
            Error::check_index("vertex with features", vertex as usize, vertex_count, "vertices")?;
            let cause = format_args!(
                "it is not finite, in row {vertex} and column {feature}, counted from 0"
            );
            refuse_if!(!value.is_finite(), "feature", value, cause);
        }
        entries.retain(|entry| entry.2 != 0.0);
        Ok(Self { vertex_count, entries })
    }

    /// The number of rows.
    pub fn vertex_count(&self) -> usize {
        self.vertex_count
    }

    /// Each `(vertex, feature, value)` that is not 0, feature by feature.
    pub fn entries(&self) -> impl ExactSizeIterator<Item = (Vertex, u32, f64)> + Clone {
        self.entries.iter().copied()
    }
}
