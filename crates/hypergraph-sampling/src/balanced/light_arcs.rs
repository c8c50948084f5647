//! Scores for arcs that lie beside much heavier ones.
//!
//! A cut avoids a heavy arc by taking in its head. So the light arcs of a vertex can matter even
//! if they are a tiny part of its degree. Arc `e` therefore scores at least
//! `w_e / sum_f min(w_f, weight_cap w_e)`, where `f` runs over the arcs that leave one of its tail
//! vertices, or that enter one of its head vertices.

use hypergraph_core::{Hypergraph, Incidence, Vertex};

use super::importance::SCORING;

/// Raises each arc's score to its largest share of a capped degree.
pub fn raise_scores(graph: &Hypergraph, scores: &mut [f64]) {
    let weights = graph.weights();
    let heaviest = weights.iter().copied().fold(0.0, f64::max);
    if weights.iter().all(|&weight| SCORING.weight_cap * weight >= heaviest) {
        return;
    }
    let mut arcs = Vec::new();
    for incidence in [Incidence::of_tails, Incidence::of_heads].map(|side| side(graph)) {
        for vertex in 0..graph.vertex_count() as Vertex {
            arcs.clear();
            let indices = incidence.edges_of(vertex).iter().map(|&index| index as usize);
            arcs.extend(indices.filter(|&index| graph.edge(index).can_have_energy()));
            arcs.sort_unstable_by(|&a, &b| weights[a].total_cmp(&weights[b]));
            let (mut uncapped, mut their_weight) = (0, 0.0);
            for &arc in &arcs {
                let cap = SCORING.weight_cap * weights[arc];
                while uncapped < arcs.len() && weights[arcs[uncapped]] <= cap {
                    their_weight += weights[arcs[uncapped]];
                    uncapped += 1;
                }
                let degree = their_weight + cap * (arcs.len() - uncapped) as f64;
                scores[arc] = scores[arc].max(weights[arc] / degree);
            }
        }
    }
}
