//! A hypergraph whose edges have splitting functions.

use std::fmt::{self, Debug};
use std::sync::Arc;

use foldhash::{HashMap, HashMapExt};
use hypergraph_core::{
    CutFunction, CutTracker, Error, Hypergraph, Result, Selection, Vertex, refuse_if,
};

use crate::edge::{Order, Shape};
use crate::splitting::Function;
use crate::tracker::Tracker;
use crate::{SplitEdge, Splitting};

/// Weighted edges, each with a [`Splitting`]. The cut of a set is the sum, over the edges, of the
/// weight times the function's value on the part of the edge in the set.
///
/// ```
/// use hypergraph_core::CutFunction;
/// use submodular_hypergraphs::{Splitting, SubmodularHypergraph};
///
/// let mut graph = SubmodularHypergraph::new(4);
/// graph.add_edge(&[0, 1, 2, 3], 1.5, &Splitting::small_side())?;
/// graph.add_arc(&[0], &[2, 3], 1.0)?;
/// assert_eq!(graph.cut(&[true, true, false, false])?, 4.0);
/// # Ok::<(), hypergraph_core::Error>(())
/// ```
#[derive(Clone)]
pub struct SubmodularHypergraph {
    pub(crate) support: Hypergraph,
    /// For each edge, an index into the catalogue's shapes.
    shape_of: Vec<u32>,
    catalogue: Arc<Catalogue>,
}

/// Every function met so far, once for each size and for each order of its arguments.
#[derive(Clone, Default)]
struct Catalogue {
    shapes: Vec<Shape>,
    functions: HashMap<(Splitting, usize), Arc<Function>>,
    indices: HashMap<(Splitting, usize, Option<Order>), u32>,
}

impl Catalogue {
    fn index(&mut self, splitting: &Splitting, vertices: &[Vertex]) -> Result<u32> {
        let order = if splitting.is_by_count() { None } else { Order::of(vertices) };
        let key = (splitting.clone(), vertices.len(), order);
        if let Some(&index) = self.indices.get(&key) {
            return Ok(index);
        }
        let function_key = (splitting.clone(), vertices.len());
        let function = match self.functions.get(&function_key) {
            Some(function) => function.clone(),
            None => Arc::new(Function::new(splitting, vertices)?),
        };
        self.functions.insert(function_key, function.clone());
        let index = self.shapes.len() as u32;
        self.shapes.push(Shape { function, order: key.2.clone() });
        self.indices.insert(key, index);
        Ok(index)
    }
}

impl SubmodularHypergraph {
    /// A hypergraph with no edges.
    pub fn new(vertex_count: usize) -> Self {
        let support = Hypergraph::undirected(vertex_count);
        Self { support, shape_of: Vec::new(), catalogue: Arc::default() }
    }

    /// Gives every edge of `graph` the same function, which sees the vertices in rising order.
    /// A directed hypergraph takes only all-or-nothing, and keeps its directed cuts.
    ///
    /// Takes time linear in the edges, plus one check for each size of edge.
    ///
    /// # Errors
    /// As [`add_edge`](Self::add_edge), or if `graph` is directed and the function is another.
    pub fn uniform(graph: Hypergraph, splitting: &Splitting) -> Result<Self> {
        if graph.is_directed() {
            let cause = "the hypergraph is directed, and only all-or-nothing has a direction";
            refuse_if!(*splitting != Splitting::all_or_nothing(), "splitting", splitting, cause);
            let mut arcs = Self::new(graph.vertex_count());
            for edge in graph.edges() {
                arcs.add_arc(edge.tail(), edge.head(), edge.weight())?;
            }
            return Ok(arcs);
        }
        let mut catalogue = Catalogue::default();
        let mut by_size = vec![None; graph.rank() + 1];
        let mut shape_of = Vec::with_capacity(graph.edge_count());
        for edge in graph.edges() {
            shape_of.push(match &mut by_size[edge.pins().len()] {
                Some(index) => *index,
                unseen => *unseen.insert(catalogue.index(splitting, edge.pins())?),
            });
        }
        Ok(Self { support: graph, shape_of, catalogue: Arc::new(catalogue) })
    }

    /// Adds an edge and returns its index. The function sees `vertices` in the order given.
    /// A repeated vertex counts once if the function depends only on the count.
    ///
    /// # Errors
    /// If a vertex or the weight is out of range, or the function does not fit the vertices. If it
    /// is negative, not zero on the empty set or caught being not submodular, the error names the
    /// sets that show it. The hypergraph stays as it was.
    pub fn add_edge(
        &mut self,
        vertices: &[Vertex],
        weight: f64,
        splitting: &Splitting,
    ) -> Result<usize> {
        let pins = sorted_distinct(vertices.to_vec());
        if pins.len() < vertices.len() && !splitting.is_by_count() {
            let cause = format!("a {splitting} function needs distinct vertices");
            return Err(Error::invalid("vertices", format_args!("{vertices:?}"), cause));
        }
        let arguments = if splitting.is_by_count() { &pins } else { vertices };
        let shape = Arc::make_mut(&mut self.catalogue).index(splitting, arguments)?;
        let index = self.support.add_edge(&pins, weight)?;
        self.shape_of.push(shape);
        Ok(index)
    }

    /// Adds a directed all-or-nothing edge and returns its index. Tail and head may overlap.
    ///
    /// # Errors
    /// If a vertex or the weight is out of range.
    pub fn add_arc(&mut self, tail: &[Vertex], head: &[Vertex], weight: f64) -> Result<usize> {
        let pins = sorted_distinct([tail, head].concat());
        let members = |side: &[Vertex]| {
            let mut members = vec![false; pins.len()];
            side.iter().for_each(|v| members[pins.partition_point(|pin| pin < v)] = true);
            members
        };
        self.add_edge(&pins, weight, &Splitting::directed(&members(tail), &members(head))?)
    }

    /// The undirected hypergraph of the edges' vertices and weights, index for index.
    #[inline]
    pub fn support(&self) -> &Hypergraph {
        &self.support
    }

    /// The number of vertices.
    #[inline]
    pub fn vertex_count(&self) -> usize {
        self.support.vertex_count()
    }

    /// The number of edges.
    #[inline]
    pub fn edge_count(&self) -> usize {
        self.shape_of.len()
    }

    /// One edge.
    ///
    /// # Panics
    /// If `index` is out of range, as a slice does.
    #[inline]
    pub fn edge(&self, index: usize) -> SplitEdge<'_> {
        let shape = &self.catalogue.shapes[self.shape_of[index] as usize];
        SplitEdge::new(self.support.edge(index), shape)
    }

    /// The edges in order.
    #[inline]
    pub fn edges(
        &self,
    ) -> impl ExactSizeIterator<Item = SplitEdge<'_>> + DoubleEndedIterator + Clone {
        (0..self.edge_count()).map(|index| self.edge(index))
    }

    /// The selected edges with their new weights and their old functions.
    ///
    /// # Errors
    /// If an index is out of range.
    pub fn select(&self, selection: &Selection) -> Result<Self> {
        let support = self.support.select(selection)?;
        let shape_of = selection.indices().iter().map(|&index| self.shape_of[index]).collect();
        Ok(Self { support, shape_of, catalogue: self.catalogue.clone() })
    }

    /// The selection that needs no sampling: edges with the same vertices and equal
    /// [`Splitting`]s become their first copy with the sum of their weights, and edges that are 0
    /// on every set go. No cut changes. Takes expected time linear in the pins.
    ///
    /// # Errors
    /// If a sum is above [`MAX_WEIGHT`](hypergraph_core::MAX_WEIGHT).
    pub fn merge_equal_edges(&self) -> Result<Selection> {
        let mut firsts = HashMap::with_capacity(self.edge_count());
        let mut weights = vec![0.0; self.edge_count()];
        for (index, edge) in self.edges().enumerate().filter(|(_, edge)| edge.can_be_cut()) {
            let first = *firsts.entry((self.shape_of[index], edge.pins())).or_insert(index);
            weights[first] += edge.weight();
        }
        Selection::of_sums(weights)
    }

    /// The distinct shapes, and each edge's index among them.
    pub(crate) fn shapes(&self) -> (&[Shape], &[u32]) {
        (&self.catalogue.shapes, &self.shape_of)
    }
}

fn sorted_distinct(mut vertices: Vec<Vertex>) -> Vec<Vertex> {
    vertices.sort_unstable();
    vertices.dedup();
    vertices
}

impl Debug for SubmodularHypergraph {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SubmodularHypergraph")
            .field("vertex_count", &self.vertex_count())
            .field("edges", &self.edges().collect::<Vec<_>>())
            .finish()
    }
}

/// The tracker answers `gain` in constant time. A flip costs the vertex's degree, plus the pins of
/// those of its edges whose marginal values change, plus an evaluation for each pin of those whose
/// functions depend on more than the count.
impl CutFunction for SubmodularHypergraph {
    fn vertex_count(&self) -> usize {
        self.vertex_count()
    }

    fn cut(&self, inside: &[bool]) -> Result<f64> {
        Error::check_length("inside", inside.len(), self.vertex_count())?;
        self.edges().try_fold(0.0, |sum, edge| Ok(sum + edge.checked_cut(inside)?))
    }

    fn tracker(&self) -> Box<dyn CutTracker + '_> {
        Box::new(Tracker::new(self))
    }
}
