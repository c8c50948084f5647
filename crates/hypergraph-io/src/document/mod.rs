mod component;
mod transpose;

use std::borrow::Cow;
use std::collections::BTreeMap;

use hypergraph_core::internal::check_vertex_weights;
use hypergraph_core::{Error as CoreError, Hypergraph, Selection, Vertex};

use crate::{Error, Name, Names, Result};
pub use component::Component;
pub(crate) use component::Whole;

/// What a file says about a vertex or an edge, beyond its name and weight.
pub type Attributes = serde_json::Map<String, serde_json::Value>;

/// One vertex of one edge. An undirected edge has only a tail.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Pin {
    pub(crate) edge: u32,
    pub(crate) is_head: bool,
    pub(crate) vertex: Vertex,
}

/// What HIF says about an incidence. It is carried along, and no algorithm reads it.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct PinDetails {
    pub(crate) weight: Option<f64>,
    pub(crate) attributes: Attributes,
}

/// A hypergraph with all that a file says about its vertices and edges.
///
/// In comparisons, the edge ids 1 to m are the same as none.
#[derive(Clone, Debug)]
pub struct Document {
    graph: Hypergraph,
    vertex_names: Names,
    vertex_weights: Option<Vec<f64>>,
    edge_ids: Option<Names>,
    vertex_attributes: BTreeMap<usize, Attributes>,
    edge_attributes: BTreeMap<usize, Attributes>,
    pin_details: BTreeMap<Pin, PinDetails>,
    metadata: Attributes,
    /// Whether the file called itself a simplicial complex.
    is_complex: bool,
    /// After a selection from edges without ids, the index that each had at first.
    origins: Option<Vec<usize>>,
}

impl PartialEq for Document {
    fn eq(&self, other: &Self) -> bool {
        let [ids, other_ids] =
            [self, other].map(|document| document.edge_ids().filter(|ids| !ids.is_numbered()));
        self.graph == other.graph
            && self.vertex_names == other.vertex_names
            && self.vertex_weights == other.vertex_weights
            && ids == other_ids
            && self.vertex_attributes == other.vertex_attributes
            && self.edge_attributes == other.edge_attributes
            && self.pin_details == other.pin_details
            && self.metadata == other.metadata
            && self.is_complex == other.is_complex
    }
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
            pin_details: BTreeMap::new(),
            metadata: Attributes::new(),
            is_complex: false,
            origins: None,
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

    /// Gives the vertices weights. Coarsening and partitioners balance by them; energies ignore them.
    ///
    /// # Errors
    /// If there is not one weight a vertex, or one is NaN, negative or too large.
    pub fn with_vertex_weights(self, weights: Vec<f64>) -> Result<Self> {
        check_vertex_weights(&weights, self.graph.vertex_count())?;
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

    /// Sets what is said about the hypergraph as a whole.
    #[must_use]
    pub fn with_metadata(self, metadata: Attributes) -> Self {
        Self { metadata, ..self }
    }

    pub(crate) fn with_pin_details(self, pin_details: BTreeMap<Pin, PinDetails>) -> Self {
        Self { pin_details, ..self }
    }

    /// For a document that has no edges yet. `graph` is on the same vertices.
    pub(crate) fn with_edges(self, graph: Hypergraph, origins: Vec<usize>) -> Self {
        Self { graph, origins: Some(origins), ..self }
    }

    pub(crate) fn with_complex(self, is_complex: bool) -> Self {
        Self { is_complex, ..self }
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

    /// What is said about the hypergraph as a whole.
    pub fn metadata(&self) -> &Attributes {
        &self.metadata
    }

    /// The id of an edge, or else its place before any selection, counted from 1.
    pub(crate) fn edge_id_or_number(&self, index: usize) -> Name<'_> {
        match &self.edge_ids {
            Some(ids) => ids.at(index),
            None => Name::Integer(self.origin(index) as i64 + 1),
        }
    }

    /// The same for every edge.
    pub(crate) fn edge_ids_or_numbers(&self) -> Cow<'_, Names> {
        let numbers = (0..self.graph.edge_count()).map(|index| self.edge_id_or_number(index));
        self.edge_ids().map_or_else(|| Cow::Owned(Names::from_distinct(numbers)), Cow::Borrowed)
    }

    fn origin(&self, index: usize) -> usize {
        self.origins.as_ref().map_or(index, |origins| origins[index])
    }

    pub(crate) fn pin_details(&self, pin: Pin) -> Option<&PinDetails> {
        self.pin_details.get(&pin)
    }

    pub(crate) fn is_complex(&self) -> bool {
        self.is_complex
    }

    /// The attributes of vertices, edges and incidences.
    pub(crate) fn all_attributes(&self) -> impl Iterator<Item = &Attributes> {
        let of_pins = self.pin_details.values().map(|details| &details.attributes);
        self.vertex_attributes.values().chain(self.edge_attributes.values()).chain(of_pins)
    }

    pub(crate) fn has_incidence_weights(&self) -> bool {
        self.pin_details.values().any(|details| details.weight.is_some_and(|weight| weight != 1.0))
    }

    pub(crate) fn has_attributes(&self) -> bool {
        self.all_attributes().any(|attributes| !attributes.is_empty())
    }

    /// The selected edges with their new weights, ids and attributes, and every vertex as it is.
    /// Edges without ids remember their places, which HIF and tables write as ids counted from 1.
    ///
    /// # Errors
    /// If the selection names an edge that the hypergraph does not have.
    pub fn select(&self, selection: &Selection) -> Result<Self> {
        let graph = self.graph.select(selection)?;
        let kept = || selection.indices().iter().copied();
        let ids = |ids: &Names| Names::from_distinct(kept().map(|index| ids.at(index)));
        let attributes = |(new, old)| Some((new, self.edge_attributes(old)?.clone()));
        let pin_details = |(new, old): (usize, usize)| {
            let first = Pin { edge: old as u32, is_head: false, vertex: 0 };
            let last = Pin { is_head: true, vertex: Vertex::MAX, ..first };
            let entries = self.pin_details.range(first..=last);
            entries.map(move |(&pin, details)| (Pin { edge: new as u32, ..pin }, details.clone()))
        };
        Ok(Self {
            pin_details: kept().enumerate().flat_map(pin_details).collect(),
            metadata: self.metadata.clone(),
            // A reader would add the faces of a complex's edges, and so undo the selection.
            is_complex: false,
            origins: self.edge_ids.is_none().then(|| kept().map(|old| self.origin(old)).collect()),
            graph,
            vertex_names: self.vertex_names.clone(),
            vertex_weights: self.vertex_weights.clone(),
            edge_ids: self.edge_ids.as_ref().map(ids),
            vertex_attributes: self.vertex_attributes.clone(),
            edge_attributes: kept().enumerate().filter_map(attributes).collect(),
        })
    }

    /// Other edges on the same vertices, which keep their names, weights and attributes.
    ///
    /// # Errors
    /// If `graph` has another number of vertices.
    pub fn with_graph(&self, graph: Hypergraph) -> Result<Self> {
        CoreError::check_vertices("graph", graph.vertex_count(), self.graph.vertex_count())?;
        Ok(Self { graph, edge_ids: None, origins: None, ..self.select(&Selection::default())? })
    }

    /// This hypergraph on the vertices of `reference`, matched by name, so that the two can be
    /// compared. A name with no exact match takes one of the same spelling, as 2 does "2".
    ///
    /// Takes time linear in the vertices and pins, and sorts each edge again.
    ///
    /// # Errors
    /// If an edge has a vertex that `reference` lacks.
    pub fn align_to(&self, reference: &Self) -> Result<Hypergraph> {
        match &reference.vertex_names.whole {
            Some(whole) => whole.restrict(&self.on_vertices(&whole.names)?),
            None => self.on_vertices(&reference.vertex_names),
        }
    }

    fn on_vertices(&self, targets: &Names) -> Result<Hypergraph> {
        const UNMATCHED: Vertex = Vertex::MAX;
        let names = &self.vertex_names;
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
    let mut entries = BTreeMap::from_iter(entries);
    entries.keys().try_for_each(|&key| CoreError::check_index(argument, key, count, "items"))?;
    entries.retain(|_, attributes| !attributes.is_empty());
    Ok(entries)
}
