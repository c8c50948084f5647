use hypergraph_core::{CutFunction, Error, Hypergraph, Result};

use crate::expansion::{check_undirected, live_edges};

/// The energy `Q(x)`: the sum over the edges of the weight times the squared
/// [gap](hypergraph_core::Edge::gap). Takes time linear in the pins.
///
/// # Errors
/// If `values` does not have one finite entry a vertex.
///
/// ```
/// let graph = hypergraph_core::Hypergraph::from_edges([[0, 1, 2]])?;
/// assert_eq!(laplacian::energy(&graph, &[0.0, 1.0, 3.0])?, 9.0);
/// # Ok::<(), hypergraph_core::Error>(())
/// ```
pub fn energy(graph: &Hypergraph, values: &[f64]) -> Result<f64> {
    check_vector("values", values, graph.vertex_count())?;
    Ok(graph.edges().filter(|edge| edge.weight() > 0.0).fold(0.0, |sum, edge| {
        let gap = edge.gap(values);
        sum + edge.weight() * gap * gap
    }))
}

/// The linear form `sum_e w_e sum_{v in e} (x_v - mean_e)^2` of Zhou, Huang and Schölkopf ("Learning
/// with Hypergraphs"). It is the energy of the ordinary graph in which an edge of `r` vertices joins each
/// of its pairs with `w / r`. Takes time linear in the pins.
///
/// # Errors
/// If the hypergraph is directed, or `values` does not have one finite entry a vertex.
///
/// ```
/// let graph = hypergraph_core::Hypergraph::from_edges([[0, 1, 2, 3]])?;
/// assert_eq!(laplacian::linear_energy(&graph, &[0.0, 1.0, 3.0, 4.0])?, 10.0);
/// # Ok::<(), hypergraph_core::Error>(())
/// ```
pub fn linear_energy(graph: &Hypergraph, values: &[f64]) -> Result<f64> {
    check_undirected(graph, "the linear form")?;
    check_vector("values", values, graph.vertex_count())?;
    Ok(live_edges(graph).fold(0.0, |sum, edge| {
        // Differences from the first pin keep a small spread among large values.
        let base = values[edge.pins()[0] as usize];
        let rises = || edge.pins().iter().map(|&v| values[v as usize] - base);
        let mean = rises().sum::<f64>() / edge.pins().len() as f64;
        sum + edge.weight() * rises().map(|rise| (rise - mean).powi(2)).sum::<f64>()
    }))
}

/// The energy of a set's 0/1 vector: the weight of the edges that leave the set.
/// Takes time linear in the pins.
///
/// # Errors
/// If `inside` does not have one entry a vertex.
pub fn cut(graph: &Hypergraph, inside: &[bool]) -> Result<f64> {
    graph.cut(inside)
}

/// A subgradient of the [`energy`]; for an ordinary graph, `2 L x`. Where vertices tie for an
/// edge's highest or lowest value, the first takes the whole share. Takes time linear in the pins.
///
/// # Errors
/// If `values` does not have one finite entry a vertex.
///
/// ```
/// let graph = hypergraph_core::Hypergraph::from_edges([[0, 1, 2]])?;
/// assert_eq!(laplacian::subgradient(&graph, &[0.0, 1.0, 3.0])?, [-6.0, 0.0, 6.0]);
/// # Ok::<(), hypergraph_core::Error>(())
/// ```
pub fn subgradient(graph: &Hypergraph, values: &[f64]) -> Result<Vec<f64>> {
    check_vector("values", values, graph.vertex_count())?;
    let mut gradient = vec![0.0; values.len()];
    for edge in graph.edges().filter(|edge| edge.weight() > 0.0) {
        let [tail, head] = [edge.tail(), edge.head()].map(|side| side.iter().map(|&v| v as usize));
        let high = tail.reduce(|best, v| if values[v] > values[best] { v } else { best });
        let low = head.reduce(|best, v| if values[v] < values[best] { v } else { best });
        if let (Some(high), Some(low)) = (high, low) {
            let slope = 2.0 * edge.weight() * (values[high] - values[low]).max(0.0);
            gradient[high] += slope;
            gradient[low] -= slope;
        }
    }
    Ok(gradient)
}

pub(crate) fn check_vector(argument: &'static str, values: &[f64], length: usize) -> Result<()> {
    Error::check_length(argument, values.len(), length)?;
    values.iter().position(|value| !value.is_finite()).map_or(Ok(()), |vertex| {
        let entry = format_args!("entry {} of vertex {vertex}", values[vertex]);
        Err(Error::invalid(argument, entry, "it is not finite"))
    })
}
