//! Which vertices the labels reach.

use std::collections::VecDeque;

use hypergraph_core::{Hypergraph, Incidence, Vertex};

/// The class of the known vertex from which the fewest hyperedges lead to each vertex, if any does.
pub(super) fn labels(graph: &Hypergraph, given: &[Option<usize>]) -> Vec<Option<usize>> {
    let tails = Incidence::of_tails(graph);
    let mut labels = given.to_vec();
    let mut crossed = vec![false; graph.edge_count()];
    let mut queue: VecDeque<Vertex> =
        (0..).zip(given).filter_map(|(vertex, class)| class.map(|_| vertex)).collect();
    while let Some(vertex) = queue.pop_front() {
        for &index in tails.edges_of(vertex) {
            if std::mem::replace(&mut crossed[index as usize], true) {
                continue;
            }
            let edge = graph.edge(index as usize);
            for &next in if edge.can_have_energy() { edge.head() } else { &[] } {
                if labels[next as usize].is_none() {
                    labels[next as usize] = labels[vertex as usize];
                    queue.push_back(next);
                }
            }
        }
    }
    labels
}
