//! Ordinary graphs that stand in for a hypergraph.

use std::borrow::Cow;

use hypergraph_core::{Edge, Error, Hypergraph, Result, Vertex, refuse_if};
use sprs::{CsMat, TriMat};

use crate::matrices::unlimited_clique_laplacian;

/// The most pairs, summed over the edges, that [`clique_laplacian`] forms.
pub const CLIQUE_PAIR_LIMIT: usize = 20_000_000;

/// The Laplacian of the clique expansion, in which an edge of weight `w` and `k` vertices joins
/// each of its pairs with weight `w / (k - 1)`. Directions are ignored.
///
/// Takes time linear in the number of pairs, and memory linear in the distinct ones.
///
/// # Errors
/// If there are more than [`CLIQUE_PAIR_LIMIT`] pairs.
///
/// ```
/// let graph = hypergraph_core::Hypergraph::from_edges([[0, 1, 2]])?;
/// assert_eq!(laplacian::clique_laplacian(&graph)?.get(0, 1), Some(&-0.5));
/// # Ok::<(), hypergraph_core::Error>(())
/// ```
pub fn clique_laplacian(graph: &Hypergraph) -> Result<CsMat<f64>> {
    let graph = without_directions(graph)?;
    let (quantity, advice) = ("the number of pairs in edges", "use the star expansion");
    Error::check_limit(quantity, graph.pair_count(), CLIQUE_PAIR_LIMIT, advice)?;
    unlimited_clique_laplacian(&graph)
}

/// The Laplacian of the star expansion, in which edge `e` becomes node `vertex_count + e`, joined
/// to each of its `k` vertices with weight `w k / (k - 1)`. Directions are ignored.
///
/// Eliminating the added nodes gives the [`clique_laplacian`], so the two have the same
/// resistances between vertices. Takes time and memory almost linear in the pins.
///
/// # Errors
/// If the vertices and edges together are more than `u32::MAX`.
pub fn star_laplacian(graph: &Hypergraph) -> Result<CsMat<f64>> {
    let nodes = star_node_count(graph)?;
    let graph = without_directions(graph)?;
    let hubs = graph.edges().zip(graph.vertex_count()..).filter(|(e, _)| e.can_have_energy());
    let links = hubs.flat_map(|(edge, hub)| {
        edge.pins().iter().map(move |&v| (v as usize, hub, spoke_weight(edge)))
    });
    Ok(assemble(nodes, links))
}

/// Sets `image` to `L x` for the [`clique_laplacian`], which is never formed, and returns `x' L x`.
///
/// Both come from differences within edges, as degree times value less the neighbours would cancel
/// a light edge away.
pub(crate) fn clique_product(graph: &Hypergraph, values: &[f64], image: &mut [f64]) -> f64 {
    image.fill(0.0);
    let mut energy = 0.0;
    for edge in live_edges(graph) {
        let (pins, weight) = (edge.pins(), spoke_weight(edge));
        let offset = |&v: &Vertex| values[v as usize] - values[pins[0] as usize];
        let sum = pins[1..].iter().fold(0.0, |sum, v| sum + offset(v));
        let (share, mut squares) = (1.0 / pins.len() as f64, 0.0);
        for v in pins {
            let drop = offset(v) - share * sum;
            image[*v as usize] += weight * drop;
            squares += drop * drop;
        }
        energy += weight * squares;
    }
    energy
}

fn assemble(nodes: usize, links: impl Iterator<Item = (usize, usize, f64)>) -> CsMat<f64> {
    let mut upper = TriMat::new((nodes, nodes));
    let mut degrees = vec![0.0; nodes];
    for (low, high, weight) in links {
        upper.add_triplet(low, high, -weight);
        degrees[low] += weight;
        degrees[high] += weight;
    }
    for (node, &degree) in degrees.iter().enumerate().filter(|(_, degree)| **degree > 0.0) {
        upper.add_triplet(node, node, degree / 2.0);
    }
    // Adding the transpose makes the matrix symmetric to the last bit.
    let upper: CsMat<f64> = upper.to_csr();
    &upper + &upper.transpose_view().to_csr()
}

pub(crate) fn star_node_count(graph: &Hypergraph) -> Result<usize> {
    let nodes = graph.vertex_count() + graph.edge_count();
    let quantity = "the number of vertices and edges";
    Error::check_limit(quantity, nodes, Vertex::MAX as usize, "split the input")?;
    Ok(nodes)
}

/// Each edge as the set of its vertices, under the same index. One without energy stays so.
pub fn without_directions(graph: &Hypergraph) -> Result<Cow<'_, Hypergraph>> {
    if !graph.is_directed() {
        return Ok(Cow::Borrowed(graph));
    }
    let mut sets = Hypergraph::undirected(graph.vertex_count());
    for edge in graph.edges() {
        sets.add_edge(if edge.can_have_energy() { edge.pins() } else { &[] }, edge.weight())?;
    }
    Ok(Cow::Owned(sets))
}

/// Refuses arcs, which `what` cannot hold.
pub fn check_undirected(graph: &Hypergraph, what: &str) -> Result<()> {
    let cause = format_args!("{what} is defined only for undirected hyperedges");
    refuse_if!(graph.is_directed(), "input", "with directions", cause);
    Ok(())
}

pub(crate) fn live_edges(graph: &Hypergraph) -> impl Iterator<Item = Edge<'_>> {
    graph.edges().filter(Edge::can_have_energy)
}

/// Every two of `pins`, in their order.
pub fn pairs(pins: &[Vertex]) -> impl Iterator<Item = (Vertex, Vertex)> {
    pins.iter().enumerate().flat_map(|(place, &u)| pins[place + 1..].iter().map(move |&v| (u, v)))
}

pub(crate) fn pair_weight(edge: Edge<'_>) -> f64 {
    edge.weight() / (edge.pins().len() - 1) as f64
}

/// The weight of a spoke of the [`star_laplacian`].
pub fn spoke_weight(edge: Edge<'_>) -> f64 {
    pair_weight(edge) * edge.pins().len() as f64
}
