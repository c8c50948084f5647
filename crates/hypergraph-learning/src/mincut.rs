//! Minimum s-t cuts, by Dinic's algorithm on Lawler's flow network.

use hypergraph_core::{Error, Hypergraph, Observer, Result, Vertex, refuse_if};

const UNREACHED: usize = usize::MAX;

/// What [`minimum_cut`] found.
#[derive(Clone, Debug, PartialEq)]
pub struct MinimumCut {
    value: f64,
    side: Vec<bool>,
}

impl MinimumCut {
    /// The weight of the edges that leave [`Self::side`]; 0 if no path leads to the target.
    pub fn value(&self) -> f64 {
        self.value
    }

    /// For each vertex, whether it is on the source's side.
    pub fn side(&self) -> &[bool] {
        &self.side
    }
}

/// The lightest cut of a set that holds `source` and not `target`. An arc is cut if its tail has a
/// vertex inside the set and its head has one outside.
///
/// No tolerance is involved, and rounding is relative to the cut and not to the heaviest edge.
/// Memory is linear in the pins. The worst case is cubic in them; a few dozen passes are typical.
///
/// # Errors
/// If a vertex is out of range, the two are the same, or the observer cancels.
///
/// ```
/// use hypergraph_core::{Hypergraph, Silent};
/// let graph = Hypergraph::from_edges([vec![0, 1], vec![0, 1], vec![0, 1, 2, 3]])?;
/// let cut = hypergraph_learning::minimum_cut(&graph, 0, 3, &Silent)?;
/// assert_eq!((cut.value(), cut.side()), (1.0, &[true, true, false, false][..]));
/// # Ok::<(), hypergraph_core::Error>(())
/// ```
pub fn minimum_cut(
    graph: &Hypergraph,
    source: Vertex,
    target: Vertex,
    observer: &dyn Observer,
) -> Result<MinimumCut> {
    let count = graph.vertex_count();
    Error::check_index("source", source as usize, count, "vertices")?;
    Error::check_index("target", target as usize, count, "vertices")?;
    refuse_if!(source == target, "target", target, "it is also the source");
    let (source, target) = (source as usize, target as usize);
    let mut network = Network::new(graph);
    let mut phase = 0;
    loop {
        observer.report("finding a maximum flow", phase, 0)?;
        let levels = network.levels(source, target);
        if levels[target] == UNREACHED {
            let side: Vec<_> = levels[..count].iter().map(|&level| level != UNREACHED).collect();
            return Ok(MinimumCut { value: laplacian::cut(graph, &side)?, side });
        }
        network.block(source, target, levels);
        phase += 1;
    }
}

#[derive(Clone, Copy, Default)]
struct Link {
    to: usize,
    reverse: usize,
    /// Kept in place of the flow, so that a bottleneck falls to exactly zero.
    residual: f64,
}

struct Network {
    /// The links out of node `v` are those from `starts[v]` to `starts[v + 1]`.
    starts: Vec<usize>,
    links: Vec<Link>,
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
    fn new(graph: &Hypergraph) -> Self {
        let nodes = graph.vertex_count() + 2 * graph.edge_count();
        let mut starts = vec![0; nodes + 1];
        for_each_link(graph, |from, to, _, _| {
            starts[from + 1] += 1;
            starts[to + 1] += 1;
        });
        (0..nodes).for_each(|node| starts[node + 1] += starts[node]);
        let mut links = vec![Link::default(); starts[nodes]];
        let mut free = starts.clone();
        for_each_link(graph, |from, to, forward, backward| {
            links[free[from]] = Link { to, reverse: free[to], residual: forward };
            links[free[to]] = Link { to: from, reverse: free[from], residual: backward };
            free[from] += 1;
            free[to] += 1;
        });
        Self { starts, links }
    }

    /// Distances from `source` along links with capacity left, as far as the target's.
    fn levels(&self, source: usize, target: usize) -> Vec<usize> {
        let mut levels = vec![UNREACHED; self.starts.len() - 1];
        levels[source] = 0;
        let mut queue = std::collections::VecDeque::from([source]);
        while let Some(node) = queue.pop_front().filter(|_| levels[target] == UNREACHED) {
            for link in &self.links[self.starts[node]..self.starts[node + 1]] {
                if link.residual > 0.0 && levels[link.to] == UNREACHED {
                    levels[link.to] = levels[node] + 1;
                    queue.push_back(link.to);
                }
            }
        }
        levels
    }

    /// Saturates every shortest path. The stack is explicit, as paths can be very long.
    fn block(&mut self, source: usize, target: usize, mut levels: Vec<usize>) {
        let Self { starts, links } = self;
        let mut next = starts.clone();
        let mut path: Vec<usize> = Vec::new();
        loop {
            let node = path.last().map_or(source, |&link| links[link].to);
            if node == target {
                let capacity =
                    path.iter().map(|&l| links[l].residual).fold(f64::INFINITY, f64::min);
                for &link in &path {
                    links[link].residual -= capacity;
                    let reverse = links[link].reverse;
                    links[reverse].residual += capacity;
                }
                path.truncate(path.iter().take_while(|&&l| links[l].residual > 0.0).count());
                continue;
            }
            let leads_on =
                |&l: &usize| links[l].residual > 0.0 && levels[links[l].to] == levels[node] + 1;
            if let Some(link) = (next[node]..starts[node + 1]).find(leads_on) {
                next[node] = link;
                path.push(link);
            } else if path.pop().is_some() {
                levels[node] = UNREACHED;
            } else {
                return;
            }
        }
    }
}
