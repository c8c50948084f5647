//! The matrices that learning tools compute with.

use hypergraph_core::internal::group;
use hypergraph_core::{Edge, Hypergraph, Incidence, Result, Silent, Vertex};
use sprs::CsMat;

use crate::expansion::{check_undirected, pair_weight};
use crate::internal::Cliques;

/// The bytes that a pair takes on its way into a matrix: its own, and those of two entries.
const PAIR_BYTES: usize = 48;

/// The incidence matrix, with a row for each vertex and a column for each edge. A pin holds its
/// edge's weight. Takes time linear in the pins.
///
/// # Errors
/// If the hypergraph is directed.
///
/// ```
/// let mut graph = hypergraph_core::Hypergraph::undirected(3);
/// graph.add_edge(&[0, 2], 1.5)?;
/// assert_eq!(laplacian::incidence_matrix(&graph)?.get(2, 0), Some(&1.5));
/// # Ok::<(), hypergraph_core::Error>(())
/// ```
pub fn incidence_matrix(graph: &Hypergraph) -> Result<CsMat<f64>> {
    check_undirected(graph, "an incidence matrix")?;
    let (incidence, mut offsets) = (Incidence::of_tails(graph), vec![0]);
    let mut edges = Vec::with_capacity(graph.pin_count());
    for vertex in 0..graph.vertex_count() as Vertex {
        edges.extend(incidence.edges_of(vertex).iter().map(|&edge| edge as usize));
        offsets.push(edges.len());
    }
    let weights = edges.iter().map(|&edge| graph.weights()[edge]).collect();
    Ok(CsMat::new((graph.vertex_count(), graph.edge_count()), offsets, edges, weights))
}

/// The normalised Laplacian `I - D^-1/2 H W K^-1 H' D^-1/2` of Zhou, Huang and Schölkopf ("Learning with
/// Hypergraphs"), where `D` has the weighted degrees and `K` the sizes of the edges. It is the matrix of
/// the [linear form](crate::linear_energy) between two factors `D^-1/2`. A vertex that shares no edge
/// with another has a row of zeros.
///
/// Takes time linear in the pairs within edges, and memory linear in the distinct ones.
///
/// # Errors
/// If the hypergraph is directed, or the system does not grant that memory.
///
/// ```
/// let graph = hypergraph_core::Hypergraph::from_edges([[0, 1, 2, 3]])?;
/// assert_eq!(laplacian::normalised_laplacian(&graph)?.get(0, 1), Some(&-0.25));
/// # Ok::<(), hypergraph_core::Error>(())
/// ```
pub fn normalised_laplacian(graph: &Hypergraph) -> Result<CsMat<f64>> {
    let mut matrix = laplacian_of(graph, |edge| edge.weight() / edge.pins().len() as f64)?;
    let roots = Vec::from_iter(graph.degrees().into_iter().map(f64::sqrt));
    for (root, mut row) in roots.iter().zip(matrix.outer_iterator_mut()) {
        row.iter_mut().for_each(|(column, entry)| *entry /= root * roots[column]);
    }
    Ok(matrix)
}

/// The [`clique_laplacian`](crate::clique_laplacian) of an undirected hypergraph, at any size for which
/// the system grants the memory.
pub fn unlimited_clique_laplacian(graph: &Hypergraph) -> Result<CsMat<f64>> {
    laplacian_of(graph, pair_weight)
}

fn laplacian_of(graph: &Hypergraph, pair_weight: impl Fn(Edge<'_>) -> f64) -> Result<CsMat<f64>> {
    check_undirected(graph, "a Laplacian")?;
    let (cliques, count) = (Cliques::new(graph, pair_weight), graph.vertex_count());
    cliques.check_room(
        PAIR_BYTES,
        u64::MAX,
        "`project` gives a sparse graph that is near to it",
    )?;
    let pieces = cliques.pairs(&Silent)?;
    let pairs = || pieces.iter().flatten().map(|&(u, v, weight)| (u as usize, v as usize, weight));
    let mut degrees = vec![0.0; count];
    for (u, v, weight) in pairs() {
        degrees[u] += weight;
        degrees[v] += weight;
    }
    // In this order, the entries of each row rise.
    let below = pairs().map(|(u, v, weight)| (v, u, -weight));
    let diagonal = degrees.iter().enumerate().filter(|(_, degree)| **degree > 0.0);
    let diagonal = diagonal.map(|(v, &degree)| (v, v, degree));
    let entries = below.chain(diagonal).chain(pairs().map(|(u, v, weight)| (u, v, -weight)));
    Ok(square_matrix(count, entries))
}

/// The matrix of `count` rows with these `(row, column, value)`. The columns of each row must rise.
pub fn square_matrix(
    count: usize,
    entries: impl Iterator<Item = (usize, usize, f64)> + Clone,
) -> CsMat<f64> {
    let (offsets, columns) = group(count, entries.clone().map(|(row, column, _)| (row, column)));
    let (_, values) = group(count, entries.map(|(row, _, value)| (row, value)));
    CsMat::new((count, count), offsets, columns, values)
}
