//! Lawler's flow network, whose cuts are those of the hypergraph.

use std::collections::BinaryHeap;
use std::ops::Range;

use hypergraph_core::Hypergraph;

#[derive(Clone, Copy, Default)]
pub(super) struct Link {
    pub to: usize,
    pub reverse: usize,
    /// Kept in place of the flow, so that a bottleneck falls to exactly zero.
    pub residual: f64,
}

pub(super) struct Network {
    /// The links out of node `v` are those from `starts[v]` to `starts[v + 1]`.
    starts: Vec<usize>,
    pub links: Vec<Link>,
}

/// Calls `link(from, to, capacity, reverse capacity)` for the network of `graph`. An edge is one
/// link of its weight, which its tail feeds and its head drains without limit.
fn for_each_link(graph: &Hypergraph, mut link: impl FnMut(usize, usize, f64, f64)) {
    let edges = graph.edges().filter(|edge| edge.can_have_energy());
    for (index, edge) in edges.enumerate() {
        let weight = edge.weight();
        if let (&[u, v], false) = (edge.pins(), graph.is_directed()) {
            link(u as usize, v as usize, weight, weight);
            continue;
        }
        let entry = graph.vertex_count() + 2 * index;
        link(entry, entry + 1, weight, 0.0);
        edge.tail().iter().for_each(|&v| link(v as usize, entry, f64::INFINITY, 0.0));
        edge.head().iter().for_each(|&v| link(entry + 1, v as usize, f64::INFINITY, 0.0));
    }
}

impl Network {
    /// With every link turned round.
    pub fn reversed(graph: &Hypergraph) -> Self {
        let nodes = graph.vertex_count() + 2 * graph.edge_count();
        let mut starts = vec![0; nodes + 1];
        for_each_link(graph, |from, to, _, _| {
            starts[from + 1] += 1;
            starts[to + 1] += 1;
        });
        (0..nodes).for_each(|node| starts[node + 1] += starts[node]);
        let mut links = vec![Link::default(); starts[nodes]];
        let mut free = starts.clone();
        for_each_link(graph, |to, from, forward, backward| {
            links[free[from]] = Link { to, reverse: free[to], residual: forward };
            links[free[to]] = Link { to: from, reverse: free[from], residual: backward };
            free[from] += 1;
            free[to] += 1;
        });
        Self { starts, links }
    }

    pub fn node_count(&self) -> usize {
        self.starts.len() - 1
    }

    /// The positions of the links out of `node`.
    pub fn out_of(&self, node: usize) -> Range<usize> {
        self.starts[node]..self.starts[node + 1]
    }

    /// The capacity of a cut that is at most the number of links times the minimum: that of the nodes which
    /// wider paths reach than the widest to the `sink`.
    pub fn rough_cut(&self, source: usize, sink: usize) -> f64 {
        // Positive numbers are in the order of their bits.
        let mut widest = BinaryHeap::<(u64, usize)>::new();
        let mut widths = vec![0; self.node_count()];
        let mut ties = vec![source];
        let mut width = f64::INFINITY.to_bits();
        while widths[sink] == 0 {
            let Some((own, node)) = ties.pop().map(|node| (width, node)).or_else(|| widest.pop())
            else {
                return 0.0;
            };
            if widths[node] > 0 {
                continue;
            }
            (widths[node], width) = (own, own);
            for link in &self.links[self.out_of(node)] {
                match link.residual.to_bits() {
                    capacity if capacity == 0 || widths[link.to] > 0 => {}
                    capacity if capacity >= width => ties.push(link.to),
                    capacity => widest.push((capacity, link.to)),
                }
            }
        }
        let is_inside = |node: &usize| widths[*node] > width;
        let links =
            (0..widths.len()).filter(is_inside).flat_map(|node| &self.links[self.out_of(node)]);
        links.filter(|link| !is_inside(&link.to)).map(|link| link.residual).sum()
    }
}
