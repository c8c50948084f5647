//! The lossless reduction, which comes before any sampling.

use std::borrow::Cow;

use hypergraph_core::internal::{ActiveVertices, Budget};
use hypergraph_core::{Result, Selection};

use super::headroom::Headroom;
use crate::sparsifiable::Sealed;

/// The distinct edges of an input, on the vertices that are in any edge.
pub struct Reduced<'g, G: Sealed> {
    pub graph: Cow<'g, G>,
    /// Absent if all vertices are.
    pub active: Option<ActiveVertices>,
    pub headroom: Headroom,
    /// Each edge's index in the input.
    firsts: Vec<u32>,
}

impl<'g, G: Sealed> Reduced<'g, G> {
    /// `distinct` are those of `input`, and `budget` is the target, if that is one.
    pub fn new(input: &'g G, distinct: Selection, budget: Option<Budget>) -> Result<Self> {
        let headroom = Headroom::of(&distinct, budget)?;
        let distinct = headroom.lowered(distinct)?;
        let active = ActiveVertices::of(&[input.support()]);
        let mut graph = Cow::Borrowed(input);
        if distinct.len() < input.support().edge_count() || headroom.is_needed() {
            graph = Cow::Owned(input.selected(&distinct)?);
        }
        if let Some(active) = &active {
            graph = Cow::Owned(graph.into_owned().compact(active));
        }
        let firsts = distinct.indices().iter().map(|&index| index as u32).collect();
        Ok(Self { graph, active, headroom, firsts })
    }

    /// A sample of these edges, as a selection from the input.
    pub fn of_input(&self, sample: &Selection) -> Result<Selection> {
        let restored = |(edge, weight): (usize, f64)| {
            (self.firsts[edge] as usize, self.headroom.restored(weight))
        };
        Selection::new(sample.iter().map(restored))
    }
}
