//! The levels of Algorithm 2. They do not depend on what is sampled, so they reduce to one score
//! an edge.

use hypergraph_core::connectivity::DisjointSets;
use hypergraph_core::{Edge, Hypergraph, Observer, Result, Seed, Selection, Vertex};
use hypergraph_sampling::Scores;

use crate::cut::check_undirected;
use crate::{Decomposer, Part};

/// Each edge's weight over the least degree of its vertices. They sum to at most the number of
/// vertices, and sampling by them sparsifies an expander. Takes time linear in the pins.
///
/// # Errors
/// If the hypergraph is directed.
///
/// ```
/// let graph = hypergraph_core::Hypergraph::from_edges([[0, 1], [1, 2], [0, 2], [2, 3]])?;
/// let scores = expander_decomposition::least_degree_scores(&graph)?;
/// assert_eq!(scores.values(), [0.5, 0.5, 0.5, 1.0]);
/// # Ok::<(), hypergraph_core::Error>(())
/// ```
pub fn least_degree_scores(graph: &Hypergraph) -> Result<Scores> {
    check_undirected(graph)?;
    let degrees = graph.energy_degrees();
    let score = |edge: Edge<'_>| {
        let least = edge.pins().iter().map(|&v| degrees[v as usize]).fold(f64::MAX, f64::min);
        if edge.can_have_energy() { (edge.weight() / least).max(f64::MIN_POSITIVE) } else { 0.0 }
    };
    Scores::new(graph.edges().map(score).collect())
}

/// One round of the sparsifier: a contraction, and a decomposition of the edges that are left.
#[derive(Clone, Debug, PartialEq)]
pub struct Level {
    parts: Vec<Part>,
    least_degree: f64,
    vertex_count: usize,
    self_loops: usize,
}

impl Level {
    /// The expanders. A contracted vertex goes by its least member, and edges by their position
    /// among those that were left.
    pub fn parts(&self) -> &[Part] {
        &self.parts
    }

    /// The number of vertices after contraction.
    pub fn vertex_count(&self) -> usize {
        self.vertex_count
    }

    /// The number of edges that this level's contraction shrank to a point.
    pub fn self_loops(&self) -> usize {
        self.self_loops
    }
}

/// Decomposes until no edge is left, and contracts each part `delay` levels after its own.
pub(crate) fn score_by_levels(
    graph: &Hypergraph,
    decomposer: &Decomposer,
    delay: usize,
    seed: Seed,
    observer: &dyn Observer,
) -> Result<(Vec<f64>, Vec<Level>)> {
    let count = graph.vertex_count();
    let mut scores = vec![0.0; graph.edge_count()];
    let mut left: Vec<_> = (0..scores.len()).filter(|&e| graph.edge(e).can_have_energy()).collect();
    let mut sets = DisjointSets::new(count);
    let mut levels: Vec<Level> = Vec::new();
    while !left.is_empty() {
        let due = levels.len().checked_sub(delay).map(|level| &levels[level]);
        for part in due.iter().flat_map(|level| &level.parts) {
            sets.join_all(part.vertices());
        }
        let names: Vec<_> = (0..count as Vertex).map(|v| sets.find(v)).collect();
        let rest = Selection::new(left.iter().map(|&e| (e, graph.weights()[e])))?;
        let contracted = graph.select(&rest)?.map_vertices(&names, count)?;

        // The paper drops self-loops. The delay makes this score so small that sampling does too,
        // while a high enough oversampling still keeps every edge.
        let mut self_loops = 0;
        if let Some(due) = due {
            for (edge, &e) in contracted.edges().zip(&left).filter(|(e, _)| !e.can_have_energy()) {
                scores[e] = (edge.weight() / due.least_degree).clamp(f64::MIN_POSITIVE, 1.0);
                self_loops += 1;
            }
        }

        let decomposer = decomposer.clone().seed(seed.derive(levels.len() as u64));
        let decomposition = decomposer.decompose(&contracted, observer)?;
        let inside = decomposition.parts().iter().flat_map(Part::edges);
        let inside = Selection::new(inside.map(|&place| (place, contracted.weights()[place])))?;
        // The parts are disjoint, so together they give each vertex its degree in its own.
        let inner = least_degree_scores(&contracted.select(&inside)?)?;
        inside.indices().iter().zip(inner.values()).for_each(|(&p, &s)| scores[left[p]] = s);
        left.retain(|&e| scores[e] == 0.0);
        levels.push(Level {
            parts: decomposition.parts().to_vec(),
            least_degree: decomposition.least_degree(),
            vertex_count: sets.count(),
            self_loops,
        });
    }
    Ok((scores, levels))
}
