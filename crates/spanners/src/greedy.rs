//! The greedy spanner of Althöfer, Das, Dobkin, Joseph and Soares.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use hypergraph_core::Result;
use petgraph::visit::{GraphProp, IntoEdgeReferences, NodeIndexable};

use crate::links::{Link, check_stretch, choose_edges};

/// The edges of a subgraph in which no distance is more than `stretch` times what it was.
///
/// Takes the edges from shortest to longest, and keeps each whose ends are still too far apart.
/// At stretch `2k - 1` that is `O(n^(1 + 1/k))` edges, and so `O(n)` at stretch `log n`. Time is a
/// sort and at most one bounded shortest-path search in the spanner for each edge; memory is
/// linear. Parallel edges and loops are allowed.
///
/// # Errors
/// If the graph is directed, `stretch` is below 1, or a length is negative or not finite.
///
/// ```
/// use spanners::{greedy_spanner, petgraph::graph::UnGraph};
///
/// let triangle = UnGraph::<(), f64>::from_edges([(0, 1, 1.0), (1, 2, 1.0), (0, 2, 1.5)]);
/// assert_eq!(greedy_spanner(&triangle, 2.0, |edge| *edge.weight())?.len(), 2);
/// assert_eq!(greedy_spanner(&triangle, 1.2, |edge| *edge.weight())?.len(), 3);
/// # Ok::<(), hypergraph_core::Error>(())
/// ```
pub fn greedy_spanner<G>(
    graph: G,
    stretch: f64,
    length: impl FnMut(G::EdgeRef) -> f64,
) -> Result<Vec<G::EdgeId>>
where
    G: IntoEdgeReferences + NodeIndexable + GraphProp,
{
    check_stretch(stretch, 1.0)?;
    choose_edges(graph, length, |vertex_count, links| choose(vertex_count, links, stretch))
}

/// The places of the links to keep.
pub fn choose(vertex_count: usize, links: &[Link], stretch: f64) -> Vec<usize> {
    let mut spanner = Growing::new(vertex_count);
    let keeps = |&place: &usize| {
        let Link { ends, length } = links[place];
        let ends = ends.map(|end| end as usize);
        let is_needed = !spanner.is_within(ends, (stretch * length).min(f64::MAX));
        if is_needed {
            spanner.add(ends, length);
        }
        is_needed
    };
    (0..links.len()).filter(keeps).collect()
}

/// Distances are not negative, so their bits sort as they do.
type Queue = BinaryHeap<Reverse<(u64, usize)>>;

/// A spanner under construction. Each component has a root, and the way through the root settles
/// most queries without a search.
struct Growing {
    neighbours: Vec<Vec<(usize, f64)>>,
    root: Vec<usize>,
    /// At a root, the number of vertices in its component.
    size: Vec<usize>,
    /// The distance to the root.
    depth: Vec<f64>,
    /// Scratch space of a search from both ends; infinite between searches.
    distances: Vec<[f64; 2]>,
    queues: [Queue; 2],
    touched: Vec<usize>,
}

impl Growing {
    fn new(vertex_count: usize) -> Self {
        Self {
            neighbours: vec![Vec::new(); vertex_count],
            root: (0..vertex_count).collect(),
            size: vec![1; vertex_count],
            depth: vec![0.0; vertex_count],
            distances: vec![[f64::INFINITY; 2]; vertex_count],
            queues: Default::default(),
            touched: Vec::new(),
        }
    }

    fn is_within(&mut self, [u, v]: [usize; 2], bound: f64) -> bool {
        if self.root[u] != self.root[v] {
            return false;
        }
        if self.depth[u] + self.depth[v] <= bound {
            return true;
        }
        let is_found = self.search([u, v], bound);
        self.touched.drain(..).for_each(|vertex| self.distances[vertex] = [f64::INFINITY; 2]);
        self.queues.iter_mut().for_each(Queue::clear);
        is_found
    }

    /// Dijkstra's algorithm from both ends, which stops at the first path that is short enough.
    fn search(&mut self, ends: [usize; 2], bound: f64) -> bool {
        for (side, end) in ends.into_iter().enumerate() {
            self.distances[end][side] = 0.0;
            self.queues[side].push(Reverse((0, end)));
            self.touched.push(end);
        }
        while let [Some(&Reverse(first)), Some(&Reverse(second))] =
            self.queues.each_ref().map(Queue::peek)
        {
            if f64::from_bits(first.0) + f64::from_bits(second.0) > bound {
                break;
            }
            let side = usize::from(self.queues[1].len() < self.queues[0].len());
            let (bits, vertex) = [first, second][side];
            self.queues[side].pop();
            if f64::from_bits(bits) > self.distances[vertex][side] {
                continue;
            }
            for &(next, length) in &self.neighbours[vertex] {
                let distance = f64::from_bits(bits) + length;
                let known = &mut self.distances[next];
                if distance + known[1 - side] <= bound {
                    return true;
                }
                if distance <= bound && distance < known[side] {
                    known[side] = distance;
                    self.queues[side].push(Reverse((distance.to_bits(), next)));
                    self.touched.push(next);
                }
            }
        }
        false
    }

    fn add(&mut self, mut ends: [usize; 2], length: f64) {
        // The end in the larger component, or else nearer to the root, passes its root on.
        ends.sort_by_key(|&end| (Reverse(self.size[self.root[end]]), self.depth[end].to_bits()));
        let [near, far] = ends;
        self.neighbours[near].push((far, length));
        self.neighbours[far].push((near, length));
        let root = self.root[near];
        if self.root[far] != root {
            self.size[root] += self.size[self.root[far]];
        }
        let queue = &mut self.queues[0];
        queue.push(Reverse(((self.depth[near] + length).to_bits(), far)));
        while let Some(Reverse((bits, vertex))) = queue.pop() {
            let depth = f64::from_bits(bits);
            if self.root[vertex] != root || depth < self.depth[vertex] {
                (self.root[vertex], self.depth[vertex]) = (root, depth);
                let onward = self.neighbours[vertex].iter();
                queue.extend(onward.map(|&(next, step)| Reverse(((depth + step).to_bits(), next))));
            }
        }
    }
}
