//! Lower bounds on the connectivity of edges, from maximum-adjacency orders.

use std::collections::BinaryHeap;

use hypergraph_core::{Hypergraph, Incidence, Result, Seed, Vertex};
use rand::seq::SliceRandom;
use rayon::prelude::*;

/// An order underrates the vertices that it visits first, and other orders make up for that.
const ORDERS: u64 = 4;

/// For each edge, a lower bound on the lightest cut that splits it.
///
/// That is the property of a strength that bounds an edge's share of a cut, so a bridge is seen at
/// any scale of weights. The bound may lie on either side of the exact strength. It is at least the
/// edge's weight, and weights over bounds sum to at most `n (1 + ln(D / w))` for `n` vertices,
/// largest degree `D` and least weight `w`.
///
/// The bounds come from the maximum-adjacency orders that underlie the forest decomposition of
/// Nagamochi and Ibaraki. For `p` pins, that takes time `O(p log p)` and memory `O(p)`.
///
/// ```
/// use hypergraph_core::{Hypergraph, Seed};
/// use submodular_hypergraphs::strength::estimate_strengths;
///
/// let mut graph = Hypergraph::undirected(5);
/// graph.add_edge(&[0, 1, 2], 1e9)?;
/// graph.add_edge(&[3, 4], 1e9)?;
/// graph.add_edge(&[1, 2, 3], 0.5)?;
/// assert_eq!(estimate_strengths(&graph, Seed::default())?[2], 0.5);
/// # Ok::<(), hypergraph_core::Error>(())
/// ```
///
/// # Errors
/// If the hypergraph is directed.
pub fn estimate_strengths(graph: &Hypergraph, seed: Seed) -> Result<Vec<f64>> {
    super::check_undirected(graph)?;
    let incidence = Incidence::of_tails(graph);
    let links = (0..ORDERS)
        .into_par_iter()
        .flat_map_iter(|order| links_of_order(graph, &incidence, seed.derive(order)));
    let forest = Forest::new(graph.vertex_count(), links.collect());
    let bounds = (0..graph.edge_count()).into_par_iter().with_min_len(4096).map(|index| {
        let edge = graph.edge(index);
        if !edge.can_have_energy() {
            return 0.0;
        }
        let pairs = edge.pins().windows(2).map(|pair| forest.connectivity(pair[0], pair[1]));
        pairs.fold(f64::INFINITY, f64::min)
    });
    Ok(bounds.collect())
}

/// No cut lighter than `connectivity` separates the two ends.
struct Link {
    ends: [Vertex; 2],
    connectivity: f64,
}

/// Always visits the vertex with the most weight in edges that hold a visited vertex. That weight
/// bounds its connectivity to the vertex visited just before.
fn links_of_order(graph: &Hypergraph, incidence: &Incidence, seed: Seed) -> Vec<Link> {
    let count = graph.vertex_count();
    let mut starts: Vec<Vertex> = (0..count as Vertex).collect();
    starts.shuffle(&mut seed.rng());
    let mut attachments = vec![0.0_f64; count];
    let (mut is_visited, mut is_raised) = (vec![false; count], vec![false; count]);
    let mut is_reached = vec![false; graph.edge_count()];
    let (mut links, mut raised, mut queue) = (Vec::new(), Vec::new(), BinaryHeap::new());
    for start in starts {
        let mut previous = start;
        queue.push((0, 0, start));
        while let Some((_, _, vertex)) = queue.pop() {
            if std::mem::replace(&mut is_visited[vertex as usize], true) {
                continue;
            }
            if vertex != start {
                let connectivity = attachments[vertex as usize];
                links.push(Link { ends: [previous, vertex], connectivity });
            }
            previous = vertex;
            for &index in incidence.edges_of(vertex) {
                if std::mem::replace(&mut is_reached[index as usize], true) {
                    continue;
                }
                let edge = graph.edge(index as usize);
                for &pin in edge.pins().iter().filter(|&&pin| !is_visited[pin as usize]) {
                    attachments[pin as usize] += edge.weight();
                    if !std::mem::replace(&mut is_raised[pin as usize], true) {
                        raised.push(pin);
                    }
                }
            }
            for pin in raised.drain(..) {
                is_raised[pin as usize] = false;
                // Floats that are not negative sort as their bits do.
                let tie_break = seed.derive(pin.into()).get() as u32;
                queue.push((attachments[pin as usize].to_bits(), tie_break, pin));
            }
        }
    }
    links
}

/// Union by size over the links, strongest first. A path of links is as well connected as its
/// weakest, and the best such path is read off in a logarithmic number of steps.
struct Forest {
    parents: Vec<Vertex>,
    /// The rank of the link that gave each vertex its parent. A root has the largest number.
    ranks: Vec<usize>,
    links: Vec<Link>,
}

impl Forest {
    fn new(vertex_count: usize, mut links: Vec<Link>) -> Self {
        links.sort_by(|a, b| b.connectivity.total_cmp(&a.connectivity));
        let mut parents: Vec<Vertex> = (0..vertex_count as Vertex).collect();
        let (mut ranks, mut sizes) = (vec![usize::MAX; vertex_count], vec![1_usize; vertex_count]);
        for (rank, link) in links.iter().enumerate() {
            let mut roots = link.ends.map(|mut vertex| {
                while parents[vertex as usize] != vertex {
                    vertex = parents[vertex as usize];
                }
                vertex as usize
            });
            roots.sort_by_key(|&root| sizes[root]);
            let [small, large] = roots;
            if small != large {
                (parents[small], ranks[small]) = (large as Vertex, rank);
                sizes[large] += sizes[small];
            }
        }
        Self { parents, ranks, links }
    }

    fn connectivity(&self, mut first: Vertex, mut second: Vertex) -> f64 {
        let mut connectivity = f64::INFINITY;
        while first != second {
            if self.ranks[first as usize] > self.ranks[second as usize] {
                (first, second) = (second, first);
            }
            let Some(link) = self.links.get(self.ranks[first as usize]) else { return 0.0 };
            connectivity = link.connectivity;
            first = self.parents[first as usize];
        }
        connectivity
    }
}
