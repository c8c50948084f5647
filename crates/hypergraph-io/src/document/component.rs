//! The largest component of a document, and what it remembers of the whole.

use std::cmp::Reverse;
use std::sync::Arc;

use hypergraph_core::connectivity::components;
use hypergraph_core::{Edge, Hypergraph, Selection, Vertex};

use super::{Document, Pin};
use crate::{Error, Names, Result};

/// The vertices of which a component has some.
#[derive(Debug)]
pub(crate) struct Whole {
    pub names: Names,
    /// The number that each has in the component.
    pub places: Vec<Option<Vertex>>,
}

impl Whole {
    fn holds(&self, edge: &Edge<'_>) -> bool {
        !edge.pins().is_empty() && edge.pins().iter().all(|&v| self.places[v as usize].is_some())
    }

    fn edges_in(&self, graph: &Hypergraph) -> Result<Selection> {
        let inside = graph.edges().enumerate().filter(|(_, edge)| self.holds(edge));
        Ok(Selection::new(inside.map(|(index, edge)| (index, edge.weight())))?)
    }

    fn renumbered(&self, inside: &Hypergraph) -> Result<Hypergraph> {
        let numbers = Vec::from_iter(self.places.iter().map(|place| place.unwrap_or(0)));
        Ok(inside.map_vertices(&numbers, self.places.iter().flatten().count())?)
    }

    /// The edges of another hypergraph on these vertices that lie in the component.
    pub(super) fn restrict(&self, graph: &Hypergraph) -> Result<Hypergraph> {
        for edge in graph.edges().filter(Edge::can_have_energy) {
            let pin =
                |inside| edge.pins().iter().find(|&&v| self.places[v as usize].is_some() == inside);
            if let Some((_, &outside)) = pin(true).zip(pin(false)) {
                let name = self.names.at(outside as usize);
                let cause = format_args!("it joins `{name}` to the original's largest component");
                return Err(Error::new(cause));
            }
        }
        self.renumbered(&graph.select(&self.edges_in(graph)?)?)
    }
}

impl Names {
    /// Whether other vertices may have been left out.
    #[doc(hidden)]
    pub fn is_of_component(&self) -> bool {
        self.whole.is_some()
    }

    /// The names that a file about these vertices may use, and the number that each has here.
    pub(crate) fn with_the_left_out(&self) -> (&Self, impl Fn(usize) -> Option<Vertex> + Copy) {
        let whole = self.whole.as_deref();
        let place =
            move |index: usize| whole.map_or(Some(index as Vertex), |whole| whole.places[index]);
        (whole.map_or(self, |whole| &whole.names), place)
    }
}

/// A document's largest component, with the numbers that its vertices and edges had.
#[derive(Debug)]
pub struct Component {
    /// It keeps all names, weights and attributes.
    pub document: Document,
    /// Rising.
    pub vertices: Vec<usize>,
    /// Rising.
    pub edges: Vec<usize>,
}

impl Component {
    /// The first of the components with the most vertices. Directions are ignored.
    ///
    /// # Errors
    /// Only those of [`Document::select`].
    pub fn largest(document: &Document) -> Result<Self> {
        let parts = components(&document.graph);
        let sizes = parts.sums(std::iter::repeat(1usize));
        let largest = (0..sizes.len()).max_by_key(|&part| (sizes[part], Reverse(part)));
        let is_inside = |&vertex: &usize| Some(parts.labels()[vertex] as usize) == largest;
        let vertices = Vec::from_iter((0..parts.labels().len()).filter(is_inside));
        let mut places = vec![None; parts.labels().len()];
        vertices.iter().zip(0..).for_each(|(&vertex, place)| places[vertex] = Some(place));
        let whole = Whole { names: document.vertex_names.clone(), places };

        let edges = whole.edges_in(&document.graph)?;
        let kept = document.select(&edges)?;
        let attributes = |(vertex, held): (usize, _)| Some((whole.places[vertex]? as usize, held));
        let details = |(pin, held): (Pin, _)| {
            Some((Pin { vertex: whole.places[pin.vertex as usize]?, ..pin }, held))
        };
        let mut document = Document {
            graph: whole.renumbered(&kept.graph)?,
            vertex_names: Names::from_distinct(vertices.iter().map(|&v| whole.names.at(v))),
            vertex_weights: kept
                .vertex_weights
                .map(|all| vertices.iter().map(|&v| all[v]).collect()),
            vertex_attributes: kept.vertex_attributes.into_iter().filter_map(attributes).collect(),
            pin_details: kept.pin_details.into_iter().filter_map(details).collect(),
            is_complex: document.is_complex,
            ..kept
        };
        document.vertex_names.whole = Some(Arc::new(whole));
        Ok(Self { document, vertices, edges: edges.indices().to_vec() })
    }

    /// The part of `graph`, which has the vertices of the whole, that lies in the component `document`.
    ///
    /// # Errors
    /// If an edge joins the component to the rest.
    pub fn restrict(document: &Document, graph: &Hypergraph) -> Result<Hypergraph> {
        document
            .vertex_names
            .whole
            .as_ref()
            .map_or_else(|| Ok(graph.clone()), |whole| whole.restrict(graph))
    }
}
