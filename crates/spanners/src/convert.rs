//! Conversions between hypergraphs and petgraph graphs. Vertex `v` is the node with index `v`.
//!
//! ```
//! use hypergraph_core::Hypergraph;
//! use spanners::convert::{clique_graph, from_graph, star_graph};
//!
//! let hypergraph = Hypergraph::from_edges([[0, 1, 2, 3]])?;
//! assert_eq!(star_graph(&hypergraph)?.edge_count(), 3);
//! let clique = clique_graph(&hypergraph)?;
//! assert_eq!(from_graph(&clique, |edge| edge.weight().weight)?.total_weight(), 6.0);
//! # Ok::<(), hypergraph_core::Error>(())
//! ```

use hypergraph_core::{Error, Hypergraph, Kind, Result, Vertex};
use petgraph::graph::UnGraph;
use petgraph::visit::{EdgeRef, GraphProp, IntoEdgeReferences, NodeIndexable};

use crate::links::check_undirected;
use crate::stars::star;

/// The most edges that [`clique_graph`] makes.
pub const CLIQUE_EDGE_LIMIT: usize = 50_000_000;

/// The hyperedge that an edge of a graph came from.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Origin {
    /// Its index.
    pub hyperedge: usize,
    /// Its weight.
    pub weight: f64,
}

/// A hypergraph with the edges of `graph` in their order, directed if that is. Takes linear time.
///
/// # Errors
/// If a weight is negative, NaN or too large, or the node indices do not fit a [`Vertex`].
pub fn from_graph<G>(graph: G, mut weight: impl FnMut(G::EdgeRef) -> f64) -> Result<Hypergraph>
where
    G: IntoEdgeReferences + NodeIndexable + GraphProp,
{
    let (mut pins, mut weights) = (Vec::new(), Vec::new());
    for edge in graph.edge_references() {
        pins.extend([edge.source(), edge.target()].map(|end| graph.to_index(end) as Vertex));
        weights.push(weight(edge));
    }
    let (kind, step) =
        if graph.is_directed() { (Kind::Directed, 1) } else { (Kind::Undirected, 2) };
    let offsets = (0..=pins.len()).step_by(step).collect();
    Hypergraph::from_parts(kind, graph.node_bound(), offsets, pins, weights)
}

/// The multigraph with a star for each hyperedge, centred on its vertex of highest degree. Takes
/// time linear in the pins.
///
/// # Errors
/// If the hypergraph is directed, or has more pins than petgraph can index.
pub fn star_graph(graph: &Hypergraph) -> Result<UnGraph<(), Origin>> {
    let limit = u32::MAX as usize - 1;
    Error::check_limit("the number of pins", graph.pin_count(), limit, "split the input")?;
    let degrees = graph.degrees();
    expand(graph, |pins| star(pins, &degrees))
}

/// The paper's associated graph: the multigraph with a clique for each hyperedge. Time and memory
/// grow with the squares of the edges' sizes.
///
/// # Errors
/// If the hypergraph is directed, or the result would pass [`CLIQUE_EDGE_LIMIT`].
pub fn clique_graph(graph: &Hypergraph) -> Result<UnGraph<(), Origin>> {
    let sizes = graph.edges().map(|edge| edge.pins().len());
    let pairs = sizes.map(|size| size * size.saturating_sub(1) / 2).fold(0, usize::saturating_add);
    Error::check_limit("the number of clique edges", pairs, CLIQUE_EDGE_LIMIT, "use star_graph")?;
    expand(graph, |pins| {
        (0..pins.len()).flat_map(move |last| pins[..last].iter().map(move |&u| [u, pins[last]]))
    })
}

fn expand<'g, Pairs: Iterator<Item = [Vertex; 2]>>(
    graph: &'g Hypergraph,
    pairs: impl Fn(&'g [Vertex]) -> Pairs,
) -> Result<UnGraph<(), Origin>> {
    check_undirected(graph)?;
    let mut expansion = UnGraph::with_capacity(graph.vertex_count(), graph.pin_count());
    for _ in 0..graph.vertex_count() {
        expansion.add_node(());
    }
    for (hyperedge, edge) in graph.edges().enumerate() {
        for [u, v] in pairs(edge.pins()) {
            expansion.add_edge(u.into(), v.into(), Origin { hyperedge, weight: edge.weight() });
        }
    }
    Ok(expansion)
}
