//! Strengths in a small graph, by repeated minimum cuts.

use hypergraph_core::{Error, Hypergraph, Result, Vertex};

const VERTEX_LIMIT: usize = 256;

/// The strength of every pair of a graph's vertices, whether or not an edge joins them.
#[derive(Clone, Debug)]
pub struct PairStrengths {
    vertex_count: usize,
    values: Vec<f64>,
}

/// The exact strengths of a graph, as defined by Benczúr and Karger.
///
/// Removes a minimum cut and recurses on both sides. For `n` vertices that takes time `O(n^4)` at
/// worst and memory `O(n^2)`.
///
/// ```
/// use hypergraph_core::Hypergraph;
/// use submodular_hypergraphs::strength::pair_strengths;
///
/// let strengths = pair_strengths(&Hypergraph::from_edges([[0, 1], [1, 2], [0, 2], [2, 3]])?)?;
/// assert_eq!(strengths.between(0, 1), Some(2.0));
/// assert_eq!(strengths.between(0, 3), Some(1.0));
/// # Ok::<(), hypergraph_core::Error>(())
/// ```
///
/// # Errors
/// If the graph is directed, has an edge of more than two vertices, or more than 256 vertices.
pub fn pair_strengths(graph: &Hypergraph) -> Result<PairStrengths> {
    super::check_undirected(graph)?;
    let count = graph.vertex_count();
    Error::check_limit("the number of vertices", count, VERTEX_LIMIT, "use `estimate_strengths`")?;
    Error::check_limit("the size of an edge", graph.rank(), 2, "use `BalancedCliques`")?;
    let mut weights = vec![0.0; count * count];
    for edge in graph.edges() {
        if let &[u, v] = edge.pins() {
            weights[u as usize * count + v as usize] += edge.weight();
        }
    }
    Ok(PairStrengths { vertex_count: count, values: strength_matrix(&weights, count) })
}

impl PairStrengths {
    /// The strength of two vertices: 0 if no path joins them, and `None` if they are equal or one
    /// is out of range.
    pub fn between(&self, first: Vertex, second: Vertex) -> Option<f64> {
        let (low, high) = (first.min(second) as usize, first.max(second) as usize);
        (low < high && high < self.vertex_count)
            .then(|| self.values[low * self.vertex_count + high])
    }
}

/// Both matrices hold the pair `u < v` at `u * count + v`.
pub(super) fn strength_matrix(weights: &[f64], count: usize) -> Vec<f64> {
    let at = |u: usize, v: usize| u.min(v) * count + u.max(v);
    let mut strengths = vec![0.0; count * count];
    // Each part comes with the largest minimum cut among the parts around it.
    let mut parts = vec![((0..count).collect::<Vec<_>>(), 0.0)];
    while let Some((part, around)) = parts.pop() {
        if part.len() < 2 {
            continue;
        }
        let induced = part.iter().map(|&u| part.iter().map(|&v| weights[at(u, v)]).collect());
        let (cut, side) = light_cut(induced.collect(), around);
        let strength = cut.max(around);
        let (inside, outside): (Vec<_>, Vec<_>) = (0..part.len()).partition(|i| side.contains(i));
        for &i in &inside {
            outside.iter().for_each(|&j| strengths[at(part[i], part[j])] = strength);
        }
        for half in [inside, outside] {
            parts.push((half.iter().map(|&i| part[i]).collect(), strength));
        }
    }
    strengths
}

/// A minimum cut and one of its sides, by the method of Stoer and Wagner. Stops at any cut of at
/// most `enough`, as no subgraph stronger than that can straddle it.
fn light_cut(mut weights: Vec<Vec<f64>>, enough: f64) -> (f64, Vec<usize>) {
    let mut members: Vec<Vec<usize>> = (0..weights.len()).map(|v| vec![v]).collect();
    let mut alive: Vec<usize> = (0..weights.len()).collect();
    let degrees = weights.iter().map(|row| row.iter().sum::<f64>()).zip(0..);
    let (degree, vertex) = degrees.min_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or_default();
    let mut best = (degree, vec![vertex]);
    while alive.len() > 1 && best.0 > enough {
        let mut waiting: Vec<(usize, f64)> = alive[1..].iter().map(|&v| (v, 0.0)).collect();
        let (mut previous, mut last, mut cut) = (alive[0], alive[0], 0.0);
        while !waiting.is_empty() {
            let (mut next, mut most) = (0, -1.0);
            for (place, (v, attachment)) in waiting.iter_mut().enumerate() {
                *attachment += weights[last][*v];
                if *attachment > most {
                    (next, most) = (place, *attachment);
                }
            }
            previous = last;
            (last, cut) = waiting.swap_remove(next);
        }
        let merged = std::mem::take(&mut members[last]);
        members[previous].extend(&merged);
        if cut < best.0 {
            best = (cut, merged);
        }
        alive.retain(|&v| v != last);
        for &v in &alive {
            weights[previous][v] += weights[last][v];
            weights[v][previous] = weights[previous][v];
        }
    }
    best
}
