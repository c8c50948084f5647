//! Brings every cluster up to the least size, by breadth-first search from its vertices.

use std::collections::VecDeque;

use hypergraph_core::{Hypergraph, Vertex};
use laplacian::internal::Lists;

use super::{Goal, sizes};

/// A cluster that is too small takes the nearest vertices that others can spare. If it meets none, it
/// goes on from the first vertex that can be spared.
pub(super) fn grow(graph: &Hypergraph, labels: &mut [Vertex], goal: Goal) {
    let mut sizes = sizes(labels, goal.count);
    if sizes.iter().all(|&size| size >= goal.min_size) {
        return;
    }
    let edges_of = Lists::grouped(labels.len(), graph.edge_count(), |index| {
        let edge = graph.edge(index);
        let pins = if edge.can_have_energy() { edge.pins() } else { &[] };
        pins.iter().map(move |&vertex| (vertex, index as u32))
    });
    let member = |vertex: usize| std::iter::once((labels[vertex], vertex as Vertex));
    let members = Lists::grouped(goal.count, labels.len(), member);
    // A vertex that cannot be spared now never can, so each pin is tried once.
    let (mut tried, mut anywhere) = (vec![0; graph.edge_count()], 0..labels.len() as Vertex);
    for cluster in 0..goal.count {
        let edges = members.of(cluster).iter().flat_map(|&vertex| edges_of.of(vertex as usize));
        let mut queue = VecDeque::from_iter(edges.copied());
        while sizes[cluster] < goal.min_size {
            let next = match queue.front() {
                Some(&edge) => {
                    tried[edge as usize] += 1;
                    graph.edge(edge as usize).pins().get(tried[edge as usize] - 1).copied()
                }
                None => Some(anywhere.next().expect("there are enough vertices")),
            };
            let Some(vertex) = next else {
                queue.pop_front();
                continue;
            };
            let label = &mut labels[vertex as usize];
            if sizes[*label as usize] > goal.min_size {
                sizes[*label as usize] -= 1;
                sizes[cluster] += 1;
                *label = cluster as Vertex;
                queue.extend(edges_of.of(vertex as usize));
            }
        }
    }
}
