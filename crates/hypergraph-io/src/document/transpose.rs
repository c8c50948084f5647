//! Exchanges the vertices and the edges of a document.

use hypergraph_core::Hypergraph;
use hypergraph_core::internal::group;

use super::{Document, Pin};
use crate::{Result, Warning};

impl Document {
    /// The dual: each vertex becomes the edge of the edges that held it. A tail stays a tail.
    pub(crate) fn transposed(self, warnings: &mut Vec<Warning>) -> Result<Self> {
        let (graph, vertex_names) = (&self.graph, self.edge_ids_or_numbers().into_owned());
        let sides = 1 + usize::from(graph.is_directed());
        let pins = graph.edges().zip(0..).flat_map(|(edge, index)| {
            let lists = [edge.tail(), edge.head()].into_iter().take(sides).enumerate();
            lists.flat_map(move |(side, list)| {
                list.iter().map(move |&vertex| (sides * vertex as usize + side, index))
            })
        });
        let (offsets, pins) = group(sides * graph.vertex_count(), pins);
        let weights = self.vertex_weights.unwrap_or_else(|| vec![1.0; graph.vertex_count()]);
        let is_weighted = graph.weights().iter().any(|&weight| weight != 1.0);
        if is_weighted {
            warnings.push(Warning::new(
                "transposing made the edge weights vertex weights, which play no part in cuts",
            ));
        }
        let exchanged =
            |(pin, details): (Pin, _)| (Pin { edge: pin.vertex, vertex: pin.edge, ..pin }, details);
        Ok(Self {
            graph: Hypergraph::from_parts(
                graph.kind(),
                graph.edge_count(),
                offsets,
                pins,
                weights,
            )?,
            vertex_names,
            vertex_weights: is_weighted.then(|| graph.weights().to_vec()),
            edge_ids: Some(self.vertex_names).filter(|ids| !ids.is_numbered()),
            vertex_attributes: self.edge_attributes,
            edge_attributes: self.vertex_attributes,
            pin_details: self.pin_details.into_iter().map(exchanged).collect(),
            metadata: self.metadata,
            is_complex: false,
            origins: None,
        })
    }
}
