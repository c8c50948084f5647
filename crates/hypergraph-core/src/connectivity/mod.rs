//! Which cuts are zero: components, strong components and reachability.
//!
//! Edges that can have no energy connect nothing. A directed edge leads from every vertex of its
//! tail to every vertex of its head.

mod disjoint_sets;
mod reachability;
mod strong;

pub use disjoint_sets::DisjointSets;
pub use reachability::{LostPath, lost_paths, reachable};
pub use strong::strong_components;

use crate::{Hypergraph, Vertex};

/// A division of the vertices into parts numbered from 0.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Partition {
    labels: Vec<Vertex>,
    count: usize,
}

impl Partition {
    /// Puts vertices with equal labels together, and numbers the parts by their first vertex.
    pub fn from_labels(labels: impl IntoIterator<Item = Vertex>) -> Self {
        let mut numbers = foldhash::HashMap::default();
        let number = |label| {
            let next = numbers.len() as Vertex;
            *numbers.entry(label).or_insert(next)
        };
        Self { labels: labels.into_iter().map(number).collect(), count: numbers.len() }
    }

    /// As [`from_labels`](Self::from_labels) but faster, with memory linear in the largest label.
    #[doc(hidden)]
    pub fn from_small_labels(mut labels: Vec<Vertex>) -> Self {
        let largest = labels.iter().max().map_or(0, |&label| label as usize);
        let (mut numbers, mut count) = (vec![Vertex::MAX; largest + 1], 0);
        for label in &mut labels {
            let number = &mut numbers[*label as usize];
            if *number == Vertex::MAX {
                (*number, count) = (count as Vertex, count + 1);
            }
            *label = *number;
        }
        Self { labels, count }
    }

    /// Parts that keep their numbers, each of which is below `count` and has a vertex.
    #[doc(hidden)]
    pub fn from_numbers(labels: Vec<Vertex>, count: usize) -> Self {
        debug_assert!(labels.iter().all(|&label| (label as usize) < count));
        Self { labels, count }
    }

    /// Each of `count` vertices alone.
    #[doc(hidden)]
    pub fn singletons(count: usize) -> Self {
        Self { labels: (0..count as Vertex).collect(), count }
    }

    /// For each part, the sum of the `values` of its vertices.
    #[doc(hidden)]
    pub fn sums<T: Clone + Default + std::ops::AddAssign>(
        &self,
        values: impl IntoIterator<Item = T>,
    ) -> Vec<T> {
        let mut sums = vec![T::default(); self.count];
        self.labels.iter().zip(values).for_each(|(&part, value)| sums[part as usize] += value);
        sums
    }

    /// The part of each vertex.
    #[inline]
    pub fn labels(&self) -> &[Vertex] {
        &self.labels
    }

    /// The number of parts.
    pub fn count(&self) -> usize {
        self.count
    }
}

/// The connected components, with directions ignored. An isolated vertex is a component.
///
/// Takes time almost linear in the pins.
pub fn components(graph: &Hypergraph) -> Partition {
    let mut sets = DisjointSets::new(graph.vertex_count());
    for edge in graph.edges().filter(|edge| edge.can_have_energy()) {
        sets.join_all(edge.pins());
        if sets.count() == 1 {
            break;
        }
    }
    sets.partition()
}
