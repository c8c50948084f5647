//! The order along which edges are rounded together.

use hypergraph_core::Hypergraph;
use laplacian::clusters::ClusterTree;
use rayon::prelude::*;

/// The edges with energy, sorted by their lightest vertex, then by the second and third lightest.
/// Vertices compare by cluster, so that an edge's neighbours in the order go to the same clusters.
pub fn by_lightest_vertices(graph: &Hypergraph, tree: &ClusterTree) -> Vec<u32> {
    let vertices = graph.vertex_count();
    // A directed vertex has two roles: as a tail, and then as a head.
    let roles = if graph.is_directed() { 2 * vertices } else { vertices };
    let degree = |role: usize| match role.checked_sub(vertices) {
        None => tree.own_cuts()[role].leaving(),
        Some(vertex) => tree.own_cuts()[vertex].entering(),
    };
    let mut by_degree: Vec<usize> = (0..roles).collect();
    by_degree.sort_by(|&a, &b| degree(a).total_cmp(&degree(b)));
    let ranks = inverse(&by_degree);

    let visits = depth_first_numbers(tree);
    let mut by_cluster: Vec<usize> = (0..roles).collect();
    by_cluster.sort_by_key(|&rank| {
        let role = by_degree[rank];
        (role / vertices, tree.parent(role % vertices).map(|cluster| visits[cluster]))
    });
    let places = inverse(&by_cluster);

    let key = |index: u32| {
        let edge = graph.edge(index as usize);
        let mut lightest = [u32::MAX; 3];
        let mut offer = |mut rank: u32| {
            for slot in &mut lightest {
                (*slot, rank) = (rank.min(*slot), rank.max(*slot));
            }
        };
        edge.tail().iter().for_each(|&v| offer(ranks[v as usize]));
        if graph.is_directed() {
            edge.head().iter().for_each(|&v| offer(ranks[vertices + v as usize]));
        }
        let place = |rank: u32| places.get(rank as usize).map_or(0, |&place| place + 1);
        let key = lightest.into_iter().fold(0, |key, rank| key << 32 | u128::from(place(rank)));
        edge.can_have_energy().then_some(key << 32 | u128::from(index))
    };
    let mut keys = Vec::with_capacity(graph.edge_count());
    keys.extend((0..graph.edge_count() as u32).filter_map(key));
    keys.par_sort_unstable();
    keys.iter().map(|&key| key as u32).collect()
}

fn inverse(permutation: &[usize]) -> Vec<u32> {
    let mut inverse = vec![0; permutation.len()];
    (0..).zip(permutation).for_each(|(position, &item)| inverse[item] = position);
    inverse
}

/// Numbers the nodes so that each subtree is an interval.
fn depth_first_numbers(tree: &ClusterTree) -> Vec<usize> {
    let mut sizes = vec![1; tree.node_count()];
    for node in 0..tree.node_count() {
        if let Some(parent) = tree.parent(node) {
            sizes[parent] += sizes[node];
        }
    }
    // Holds a node's next free number until its children have taken theirs.
    let mut next = vec![0; tree.node_count()];
    let mut next_root = 0;
    for node in (0..tree.node_count()).rev() {
        let free = tree.parent(node).map_or(&mut next_root, |parent| &mut next[parent]);
        let first = *free;
        *free += sizes[node];
        next[node] = first;
    }
    next
}
