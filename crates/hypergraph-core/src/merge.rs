use crate::internal::EqualEdges;
use crate::{Edge, Hypergraph, Objective, Result, Selection};

impl Hypergraph {
    /// The smallest selection that needs no sampling: equal edges become their first copy with
    /// the sum of their weights, and edges that can have no energy go. No energy changes.
    ///
    /// Takes a pass over the pins and a sort of the edges.
    ///
    /// # Errors
    /// If a sum is above [`MAX_WEIGHT`](crate::MAX_WEIGHT).
    pub fn merge_equal_edges(&self) -> Result<Selection> {
        self.distinct_for(Objective::Spectral)
    }

    /// The same, where the edges stay that count for `objective`.
    #[doc(hidden)]
    pub fn distinct_for(&self, objective: Objective) -> Result<Selection> {
        let equal = EqualEdges::new(self);
        let edges = (0u32..).zip(self.edges()).filter(|&(_, edge)| objective.counts(edge));
        let mut entries = Vec::with_capacity(self.edge_count());
        entries.extend(edges.map(|(index, _)| equal.entry(index)));
        let own = |edge: Edge<'_>| if objective.counts(edge) { edge.weight() } else { 0.0 };
        let mut weights: Vec<f64> = self.edges().map(own).collect();
        entries.sort_unstable();
        let repeats =
            entries.chunk_by(EqualEdges::are_alike).flat_map(|alike| equal.repeats(alike));
        repeats.for_each(|[first, repeat]| {
            weights[first as usize] += std::mem::take(&mut weights[repeat as usize]);
        });
        drop(entries);
        Selection::of_sums(weights)
    }
}
