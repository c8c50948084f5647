//! Scores for arcs between strong components, where degrees say nothing: in a bipartite graph
//! directed one way, every arc is a cut of its own however high the degrees.
//!
//! An arc from component `A` to `B` scores at least
//! `2 w_e / (w(A, B) + sum_M min(w(A, M), w(M, B)))`. The divisor stands for the flow from `A`
//! to `B` along paths of one and two steps.

use hypergraph_core::connectivity::strong_components;
use hypergraph_core::{Hypergraph, Vertex};

use crate::parameters::SamplingParameters;

struct Link {
    from: Vertex,
    to: Vertex,
    edge: u32,
    /// The part of the arc's weight that this pair may use in a detour.
    portion: f64,
}

/// Raises each arc's score to its share of the paths of one and two steps that can replace it.
pub fn raise_scores(graph: &Hypergraph, scores: &mut [f64], parameters: &SamplingParameters) {
    let parts = strong_components(graph);
    if parts.count() == 1 {
        return;
    }
    let mut links = Vec::new();
    let mut sides = [Vec::new(), Vec::new()];
    for (index, edge) in (0u32..).zip(graph.edges()).filter(|(_, e)| e.can_have_energy()) {
        for (side, vertices) in sides.iter_mut().zip([edge.tail(), edge.head()]) {
            side.clear();
            side.extend(vertices.iter().map(|&v| parts.labels()[v as usize]));
            side.sort_unstable();
            side.dedup();
        }
        let [tail, head] = &sides;
        let pairs = tail.len() * head.len();
        if pairs > parameters.pairs_per_pin * edge.pins().len() {
            scores[index as usize] = scores[index as usize].max(2.0);
            continue;
        }
        let portion = edge.weight() / pairs as f64;
        for &from in tail {
            let others = head.iter().filter(|&&to| to != from);
            links.extend(others.map(|&to| Link { from, to, edge: index, portion }));
        }
    }
    links.sort_unstable_by_key(|link| (link.from, link.to, link.edge));

    let mut onward: Vec<Vec<(Vertex, f64)>> = vec![Vec::new(); parts.count()];
    for pair in links.chunk_by(|a, b| (a.from, a.to) == (b.from, b.to)) {
        onward[pair[0].from as usize].push((pair[0].to, pair.iter().map(|l| l.portion).sum()));
    }
    let detours: usize = onward.iter().flatten().map(|&(to, _)| onward[to as usize].len()).sum();
    let mut capacity = vec![0.0; parts.count()];
    for of_source in links.chunk_by(|a, b| a.from == b.from) {
        let weight = |link: &Link| graph.weights()[link.edge as usize];
        of_source.iter().for_each(|link| capacity[link.to as usize] = 0.0);
        of_source.iter().for_each(|link| capacity[link.to as usize] += weight(link));
        if detours <= parameters.detours {
            for &(middle, first) in &onward[of_source[0].from as usize] {
                for &(to, second) in &onward[middle as usize] {
                    capacity[to as usize] += first.min(second);
                }
            }
        }
        for link in of_source {
            let score = &mut scores[link.edge as usize];
            *score = score.max(2.0 * weight(link) / capacity[link.to as usize]);
        }
    }
}
