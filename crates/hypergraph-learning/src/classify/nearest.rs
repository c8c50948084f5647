//! Which vertices the labels reach.

use std::collections::VecDeque;

use hypergraph_core::{Hypergraph, Incidence};

use super::known::Label;

/// The class of the known vertex from which the fewest hyperedges lead to each vertex, if any does.
pub(super) fn labels(graph: &Hypergraph, tails: &Incidence, known: &[Label]) -> Vec<Option<usize>> {
    let mut labels = vec![None; graph.vertex_count()];
    known.iter().for_each(|&(vertex, class)| labels[vertex as usize] = Some(class));
    let mut crossed = vec![false; graph.edge_count()];
    let mut queue = VecDeque::from_iter(known.iter().map(|&(vertex, _)| vertex));
    let mut reached = known.len();
    while let Some(vertex) = queue.pop_front().filter(|_| reached < labels.len()) {
        for &index in tails.edges_of(vertex) {
            if std::mem::replace(&mut crossed[index as usize], true) {
                continue;
            }
            let edge = graph.edge(index as usize);
            for &next in if edge.can_have_energy() { edge.head() } else { &[] } {
                if labels[next as usize].is_none() {
                    labels[next as usize] = labels[vertex as usize];
                    queue.push_back(next);
                    reached += 1;
                }
            }
        }
    }
    labels
}
