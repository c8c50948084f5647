use std::collections::BTreeMap;

use hypergraph_core::{Error as CoreError, Hypergraph, Selection, Vertex};

use crate::text::check_weight;
use crate::{Error, Name, Names, Result};

/// What a file says about a vertex or an edge, beyond its name and weight.
pub type Attributes = serde_json::Map<String, serde_json::Value>;

/// A hypergraph with all that a file says about its vertices and edges.
#[derive(Clone, Debug, PartialEq)]
pub struct Document {
    graph: Hypergraph,
    vertex_names: Names,
    vertex_weights: Option<Vec<f64>>,
    edge_ids: Option<Names>,
    vertex_attributes: BTreeMap<usize, Attributes>,
    edge_attributes: BTreeMap<usize, Attributes>,
}

impl Document {
    /// Wraps a hypergraph. Vertex `v` is named `v + 1`.
    pub fn new(graph: Hypergraph) -> Self {
        Self {
            vertex_names: Names::numbered(graph.vertex_count()),
            graph,
            vertex_weights: None,
            edge_ids: None,
            vertex_attributes: BTreeMap::new(),
            edge_attributes: BTreeMap::new(),
        }
    }

    /// Names the vertices.
    ///
    /// # Errors
    /// If there is not one name a vertex.
    pub fn with_vertex_names(self, names: Names) -> Result<Self> {
        CoreError::check_length("vertex names", names.len(), self.graph.vertex_count())?;
        Ok(Self { vertex_names: names, ..self })
    }

    /// Gives the vertices weights. Partitioners balance by them; energies ignore them.
    ///
    /// # Errors
    /// If there is not one weight a vertex, or one is NaN, negative or too large.
    pub fn with_vertex_weights(self, weights: Vec<f64>) -> Result<Self> {
        CoreError::check_length("vertex weights", weights.len(), self.graph.vertex_count())?;
        for &weight in &weights {
            let invalid = |cause| CoreError::invalid("vertex weight", weight, cause);
            check_weight(weight).map_err(invalid)?;
        }
        Ok(Self { vertex_weights: Some(weights), ..self })
    }

    /// Names the edges.
    ///
    /// # Errors
    /// If there is not one id an edge.
    pub fn with_edge_ids(self, ids: Names) -> Result<Self> {
        CoreError::check_length("edge ids", ids.len(), self.graph.edge_count())?;
        Ok(Self { edge_ids: Some(ids), ..self })
    }

    /// Sets the attributes of some vertices.
    ///
    /// # Errors
    /// If a vertex is out of range.
    pub fn with_vertex_attributes(
        self,
        attributes: impl IntoIterator<Item = (Vertex, Attributes)>,
    ) -> Result<Self> {
        let entries = attributes.into_iter().map(|(vertex, entry)| (vertex as usize, entry));
        let vertex_attributes = collect_in_range("vertex", entries, self.graph.vertex_count())?;
        Ok(Self { vertex_attributes, ..self })
    }

    /// Sets the attributes of some edges.
    ///
    /// # Errors
    /// If an edge index is out of range.
    pub fn with_edge_attributes(
        self,
        attributes: impl IntoIterator<Item = (usize, Attributes)>,
    ) -> Result<Self> {
        let edge_attributes = collect_in_range("edge index", attributes, self.graph.edge_count())?;
        Ok(Self { edge_attributes, ..self })
    }

    /// The hypergraph.
    pub fn graph(&self) -> &Hypergraph {
        &self.graph
    }

    /// The hypergraph, without the rest.
    pub fn into_graph(self) -> Hypergraph {
        self.graph
    }

    /// The name of each vertex.
    pub fn vertex_names(&self) -> &Names {
        &self.vertex_names
    }

    /// The weight of each vertex, if they have weights.
    pub fn vertex_weights(&self) -> Option<&[f64]> {
        self.vertex_weights.as_deref()
    }

    /// The id of each edge, if they have ids.
    pub fn edge_ids(&self) -> Option<&Names> {
        self.edge_ids.as_ref()
    }

    /// The attributes of a vertex, if it has any.
    pub fn vertex_attributes(&self, vertex: Vertex) -> Option<&Attributes> {
        self.vertex_attributes.get(&(vertex as usize))
    }

    /// The attributes of an edge, if it has any.
    pub fn edge_attributes(&self, index: usize) -> Option<&Attributes> {
        self.edge_attributes.get(&index)
    }

    pub(crate) fn has_attributes(&self) -> bool {
        !self.vertex_attributes.is_empty() || !self.edge_attributes.is_empty()
    }

    /// The selected edges with their new weights, ids and attributes, and every vertex as it is.
    ///
    /// # Errors
    /// If the selection names an edge that the hypergraph does not have.
    pub fn select(&self, selection: &Selection) -> Result<Self> {
        let graph = self.graph.select(selection)?;
        let kept = || selection.indices().iter().copied();
        let ids = |ids: &Names| Names::from_distinct(kept().map(|index| ids.at(index)));
        let attributes = |(new, old)| Some((new, self.edge_attributes(old)?.clone()));
        Ok(Self {
            graph,
            vertex_names: self.vertex_names.clone(),
            vertex_weights: self.vertex_weights.clone(),
            edge_ids: self.edge_ids.as_ref().map(ids),
            vertex_attributes: self.vertex_attributes.clone(),
            edge_attributes: kept().enumerate().filter_map(attributes).collect(),
        })
    }

    /// This hypergraph on the vertices of `reference`, matched by name, so that the two can be
    /// compared. A name with no exact match takes one of the same spelling, as 2 does "2".
    ///
    /// Takes time linear in the vertices and pins, and sorts each edge again.
    ///
    /// # Errors
    /// If an edge has a vertex that `reference` lacks.
    pub fn align_to(&self, reference: &Self) -> Result<Hypergraph> {
        const UNMATCHED: Vertex = Vertex::MAX;
        let (names, targets) = (&self.vertex_names, &reference.vertex_names);
        if names == targets {
            return Ok(self.graph.clone());
        }
        let mut vertices: foldhash::HashMap<Name<'_>, Vertex> = targets.iter().zip(0..).collect();
        for (name, vertex) in targets.iter().zip(0..) {
            vertices.entry(name.untyped()).or_insert(vertex);
        }
        let find = |name: Name<'_>| {
            let vertex = vertices.get(&name).or_else(|| vertices.get(&name.untyped()));
            vertex.copied().unwrap_or(UNMATCHED)
        };
        let matches: Vec<Vertex> = names.iter().map(find).collect();
        let mut pins = self.graph.edges().flat_map(|edge| edge.pins());
        if let Some(&vertex) = pins.find(|&&vertex| matches[vertex as usize] == UNMATCHED) {
            let name = names.at(vertex as usize);
            return Err(Error::new(format_args!("the original has no vertex named `{name}`")));
        }
        Ok(self.graph.map_vertices(&matches, targets.len())?)
    }
}

impl From<Hypergraph> for Document {
    fn from(graph: Hypergraph) -> Self {
        Self::new(graph)
    }
}

fn collect_in_range(
    argument: &'static str,
    entries: impl IntoIterator<Item = (usize, Attributes)>,
    count: usize,
) -> Result<BTreeMap<usize, Attributes>> {
    let entries = BTreeMap::from_iter(entries);
    match entries.last_key_value() {
        Some((&last, _)) if last >= count => {
            Err(CoreError::invalid(argument, last, format_args!("it must be below {count}")).into())
        }
        _ => Ok(entries),
    }
}
