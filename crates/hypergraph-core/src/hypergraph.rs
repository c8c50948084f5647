use serde::{Deserialize, Serialize};

use crate::{Edge, Error, Result, Selection, refuse_if};

/// A vertex: an index below [`Hypergraph::vertex_count`].
pub type Vertex = u32;

/// The largest weight allowed. It leaves room for sums and squares to stay finite.
pub const MAX_WEIGHT: f64 = 1e100;

/// Whether hyperedges have a direction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Kind {
    /// Each hyperedge is a set of vertices.
    Undirected,
    /// Each hyperedge leads from a tail set to a head set. The two may overlap.
    Directed,
}

impl Kind {
    /// How many vertex lists an edge stores.
    #[inline]
    fn sides(self) -> usize {
        match self {
            Self::Undirected => 1,
            Self::Directed => 2,
        }
    }
}

/// A weighted hypergraph. Edges keep the order in which they were added, and may repeat.
///
/// It takes 4 bytes a pin, and 16 bytes an edge (24 if directed).
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "Parts")]
pub struct Hypergraph {
    kind: Kind,
    vertex_count: usize,
    offsets: Vec<usize>,
    pins: Vec<Vertex>,
    weights: Vec<f64>,
}

#[derive(Deserialize)]
struct Parts {
    kind: Kind,
    vertex_count: usize,
    offsets: Vec<usize>,
    pins: Vec<Vertex>,
    weights: Vec<f64>,
}

impl TryFrom<Parts> for Hypergraph {
    type Error = Error;

    fn try_from(parts: Parts) -> Result<Self> {
        Self::from_parts(parts.kind, parts.vertex_count, parts.offsets, parts.pins, parts.weights)
    }
}

impl Hypergraph {
    /// A hypergraph without edges. A count above `u32::MAX` is lowered to that.
    pub fn new(kind: Kind, vertex_count: usize) -> Self {
        let vertex_count = vertex_count.min(Vertex::MAX as usize);
        Self { kind, vertex_count, offsets: vec![0], pins: Vec::new(), weights: Vec::new() }
    }

    /// An undirected hypergraph without edges.
    pub fn undirected(vertex_count: usize) -> Self {
        Self::new(Kind::Undirected, vertex_count)
    }

    /// A directed hypergraph without edges.
    pub fn directed(vertex_count: usize) -> Self {
        Self::new(Kind::Directed, vertex_count)
    }

    /// An undirected hypergraph with unit weights, on the vertices from 0 to the largest named.
    ///
    /// # Errors
    /// If a vertex is `u32::MAX`.
    pub fn from_edges(edges: impl IntoIterator<Item = impl AsRef<[Vertex]>>) -> Result<Self> {
        let mut graph = Self::undirected(usize::MAX);
        for edge in edges {
            graph.add_edge(edge.as_ref(), 1.0)?;
        }
        graph.vertex_count = graph.pins.iter().max().map_or(0, |&v| v as usize + 1);
        Ok(graph)
    }

    /// Takes over flat arrays, then sorts each vertex list and removes its repeats in place.
    ///
    /// List `i` is `pins[offsets[i]..offsets[i + 1]]`. Undirected edge `e` is list `e`; directed
    /// edge `e` has tail `2e` and head `2e + 1`.
    ///
    /// # Errors
    /// If the offsets do not fit the other arrays, or a vertex or weight is invalid.
    pub fn from_parts(
        kind: Kind,
        vertex_count: usize,
        mut offsets: Vec<usize>,
        mut pins: Vec<Vertex>,
        weights: Vec<f64>,
    ) -> Result<Self> {
        let limit = Vertex::MAX as usize;
        Error::check_limit("the number of vertices", vertex_count, limit, "renumber them")?;
        Error::check_limit("the number of edges", weights.len(), limit, "split the input")?;
        Error::check_length("offsets", offsets.len(), weights.len() * kind.sides() + 1)?;
        let (first, last) = (offsets[0], offsets[offsets.len() - 1]);
        if first != 0 || last != pins.len() || !offsets.is_sorted() {
            let cause = format!("they must rise from 0 to the number of pins, {}", pins.len());
            return Err(Error::invalid("offsets", format_args!("{first}, ..., {last}"), cause));
        }
        weights.iter().try_for_each(|&weight| check_weight(weight))?;
        check_vertices(&pins, vertex_count)?;

        let (mut read, mut write) = (0, 0);
        for end in &mut offsets[1..] {
            let distinct = sort_distinct(&mut pins[read..*end]);
            if read != write {
                pins.copy_within(read..read + distinct, write);
            }
            read = *end;
            write += distinct;
            *end = write;
        }
        pins.truncate(write);
        Ok(Self { kind, vertex_count, offsets, pins, weights })
    }

    /// As [`from_parts`](Self::from_parts), for arrays that already keep every invariant.
    #[doc(hidden)]
    pub fn from_valid_parts(
        kind: Kind,
        vertex_count: usize,
        offsets: Vec<usize>,
        pins: Vec<Vertex>,
        weights: Vec<f64>,
    ) -> Self {
        let graph = Self { kind, vertex_count, offsets, pins, weights };
        debug_assert!({
            let Self { offsets, pins, weights, .. } = graph.clone();
            Self::from_parts(kind, vertex_count, offsets, pins, weights).as_ref() == Ok(&graph)
        });
        graph
    }

    /// Adds an undirected hyperedge and returns its index. In a directed hypergraph the set
    /// becomes both tail and head, which has the same energy.
    ///
    /// # Errors
    /// If a vertex is out of range, or the weight is NaN, negative or above [`MAX_WEIGHT`].
    /// The hypergraph is then unchanged.
    pub fn add_edge(&mut self, vertices: &[Vertex], weight: f64) -> Result<usize> {
        self.add(&[vertices, vertices][..self.kind.sides()], weight)
    }

    /// Adds a directed hyperedge and returns its index.
    ///
    /// # Errors
    /// As [`add_edge`](Self::add_edge), and if the hypergraph is undirected.
    pub fn add_arc(&mut self, tail: &[Vertex], head: &[Vertex], weight: f64) -> Result<usize> {
        let arc = format_args!("{tail:?} -> {head:?}");
        refuse_if!(!self.is_directed(), "arc", arc, "the hypergraph is undirected");
        self.add(&[tail, head], weight)
    }

    fn add(&mut self, sides: &[&[Vertex]], weight: f64) -> Result<usize> {
        let index = self.weights.len();
        let limit = u32::MAX as usize;
        Error::check_limit("the number of edges", index + 1, limit, "split the input")?;
        check_weight(weight)?;
        sides.iter().try_for_each(|side| check_vertices(side, self.vertex_count))?;
        for side in sides {
            let start = self.pins.len();
            self.pins.extend_from_slice(side);
            let end = start + sort_distinct(&mut self.pins[start..]);
            self.pins.truncate(end);
            self.offsets.push(end);
        }
        self.weights.push(weight);
        Ok(index)
    }

    /// Whether the hyperedges have a direction.
    #[inline]
    pub fn kind(&self) -> Kind {
        self.kind
    }

    /// Whether the kind is [`Kind::Directed`].
    #[inline]
    pub fn is_directed(&self) -> bool {
        self.kind == Kind::Directed
    }

    /// The number of vertices, isolated ones included.
    #[inline]
    pub fn vertex_count(&self) -> usize {
        self.vertex_count
    }

    /// The number of hyperedges.
    #[inline]
    pub fn edge_count(&self) -> usize {
        self.weights.len()
    }

    /// The sum of the lengths of [`Edge::pins`].
    pub fn pin_count(&self) -> usize {
        self.pins.len()
    }

    /// The most pins that one edge has.
    pub fn rank(&self) -> usize {
        self.edges().map(|edge| edge.pins().len()).max().unwrap_or(0)
    }

    /// The weight of each edge.
    #[inline]
    pub fn weights(&self) -> &[f64] {
        &self.weights
    }

    /// The sum of the weights.
    pub fn total_weight(&self) -> f64 {
        self.weights.iter().fold(0.0, |sum, weight| sum + weight)
    }

    /// The edge at `index`.
    ///
    /// # Panics
    /// If `index` is not below [`edge_count`](Self::edge_count), as a slice does.
    #[inline(always)]
    pub fn edge(&self, index: usize) -> Edge<'_> {
        let weight = self.weights[index];
        match self.kind {
            Kind::Undirected => {
                let pins = &self.pins[self.offsets[index]..self.offsets[index + 1]];
                Edge { pins, tail: pins, head: pins, weight }
            }
            Kind::Directed => {
                let bounds = &self.offsets[2 * index..2 * index + 3];
                let pins = &self.pins[bounds[0]..bounds[2]];
                let (tail, head) = pins.split_at(bounds[1] - bounds[0]);
                Edge { pins, tail, head, weight }
            }
        }
    }

    /// Every edge, in order.
    #[inline]
    pub fn edges(&self) -> impl ExactSizeIterator<Item = Edge<'_>> + DoubleEndedIterator + Clone {
        (0..self.edge_count()).map(|index| self.edge(index))
    }

    /// For each vertex, the weight of the edges whose [`Edge::pins`] hold it.
    pub fn degrees(&self) -> Vec<f64> {
        self.sum_at_pins(self.edges())
    }

    pub(crate) fn sum_at_pins<'a>(&self, edges: impl Iterator<Item = Edge<'a>>) -> Vec<f64> {
        let mut degrees = vec![0.0; self.vertex_count];
        for edge in edges {
            edge.pins().iter().for_each(|&v| degrees[v as usize] += edge.weight());
        }
        degrees
    }

    /// The selected edges with their new weights, on the same vertices.
    ///
    /// # Errors
    /// If the selection names an edge that this hypergraph does not have.
    pub fn select(&self, selection: &Selection) -> Result<Self> {
        selection.check_range(self.edge_count())?;
        let sides = self.kind.sides();
        let bounds = |index: usize| &self.offsets[sides * index..=sides * (index + 1)];
        let size = |&index: &usize| bounds(index)[sides] - bounds(index)[0];
        let mut pins = Vec::with_capacity(selection.indices().iter().map(size).sum());
        let mut offsets = Vec::with_capacity(sides * selection.len() + 1);
        offsets.push(0);
        for &index in selection.indices() {
            for side in bounds(index).windows(2) {
                pins.extend_from_slice(&self.pins[side[0]..side[1]]);
                offsets.push(pins.len());
            }
        }
        let weights = selection.weights().to_vec();
        Ok(Self { kind: self.kind, vertex_count: self.vertex_count, offsets, pins, weights })
    }

    /// The same edges with each vertex `v` renamed to `names[v]`. Vertices given one name are
    /// contracted; edges that shrink to a point stay, so edge indices do not change.
    ///
    /// # Errors
    /// If `names` does not have one entry a vertex, or an edge gets a vertex out of range.
    pub fn map_vertices(&self, names: &[Vertex], vertex_count: usize) -> Result<Self> {
        Error::check_length("names", names.len(), self.vertex_count)?;
        let pins = self.pins.iter().map(|&v| names[v as usize]).collect();
        Self::from_parts(self.kind, vertex_count, self.offsets.clone(), pins, self.weights.clone())
    }

    /// Renames the vertices in place. `name` must keep their order, and stay below `vertex_count`.
    pub(crate) fn renumber(&mut self, vertex_count: usize, name: impl Fn(Vertex) -> Vertex) {
        self.pins.iter_mut().for_each(|v| *v = name(*v));
        self.vertex_count = vertex_count;
    }
}

#[inline]
pub(crate) fn check_weight(weight: f64) -> Result<()> {
    if (0.0..=MAX_WEIGHT).contains(&weight) { Ok(()) } else { Err(bad_weight("weight", weight)) }
}

/// Checks that there is one weight for each of `count` vertices, with the limits of an edge's.
pub fn check_vertex_weights(weights: &[f64], count: usize) -> Result<()> {
    Error::check_length("vertex weights", weights.len(), count)?;
    let bad = weights.iter().find(|weight| !(0.0..=MAX_WEIGHT).contains(*weight));
    bad.map_or(Ok(()), |&weight| Err(bad_weight("vertex weight", weight)))
}

#[cold]
fn bad_weight(argument: &'static str, weight: f64) -> Error {
    let cause = match weight {
        w if w.is_nan() => "it is not a number",
        w if w < 0.0 => "it is negative",
        w if w.is_infinite() => "it is infinite",
        _ => "it is above the limit of 1e100",
    };
    Error::invalid(argument, format_args!("{weight:?}"), cause)
}

fn check_vertices(vertices: &[Vertex], count: usize) -> Result<()> {
    let largest = vertices.iter().copied().max();
    largest.map_or(Ok(()), |v| Error::check_index("vertex", v as usize, count, "vertices"))
}

/// Moves the distinct vertices to the front, in order, and counts them.
#[inline]
pub fn sort_distinct(vertices: &mut [Vertex]) -> usize {
    if vertices.is_sorted_by(|a, b| a < b) {
        return vertices.len();
    }
    vertices.sort_unstable();
    let mut distinct = 1;
    for next in 1..vertices.len() {
        if vertices[next] != vertices[distinct - 1] {
            vertices[distinct] = vertices[next];
            distinct += 1;
        }
    }
    distinct
}
