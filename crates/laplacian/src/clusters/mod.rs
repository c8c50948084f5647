//! Nested clusters whose cuts are a hypergraph's likely bottlenecks.
//!
//! Degrees see only the cuts around single vertices. These clusters add the cuts that degrees
//! miss, such as a bridge between two dense parts, at every scale of weight. They are a heuristic:
//! what is exact is the value of each cluster's cut.
//!
//! ```
//! use hypergraph_core::{Hypergraph, Seed};
//! use laplacian::clusters::ClusterTree;
//!
//! let triangles = Hypergraph::from_edges([[0, 1], [1, 2], [0, 2], [2, 3], [3, 4], [4, 5], [3, 5]])?;
//! let tree = ClusterTree::new(&triangles, Seed::default());
//! let cluster = tree.parent(0).unwrap();
//! assert_eq!(tree.members(cluster), [true, true, true, false, false, false]);
//! assert_eq!(tree.own_cuts()[cluster].leaving(), 1.0);
//! # Ok::<(), hypergraph_core::Error>(())
//! ```

pub(crate) mod overlaps;
mod proxy;

use hypergraph_core::{Edge, Error, Hypergraph, Result, Seed, Vertex};

use crate::internal::StructureParameters;
use proxy::Proxy;

const NONE: u32 = u32::MAX;

/// A forest whose nodes are sets of vertices. Nodes `0..n` are the single vertices, and a parent
/// has a higher number than its children. There are fewer than `2n` nodes.
#[derive(Clone, Debug)]
pub struct ClusterTree {
    vertex_count: usize,
    parents: Vec<u32>,
    /// For each vertex, and each level above the vertices, the highest node so far that holds it.
    /// A vertex's levels lie together, so that they share a cache line.
    holders: Vec<u32>,
    depth: usize,
    /// The first node that each of those levels has added.
    firsts: Vec<usize>,
    own_cuts: Vec<NodeCut>,
}

/// The weight that crosses the boundary of a node. The two are equal if undirected.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct NodeCut {
    leaving: f64,
    entering: f64,
}

impl NodeCut {
    /// The weight that crosses in one way.
    #[inline]
    pub fn of(self, crossing: Crossing) -> f64 {
        match crossing {
            Crossing::Leaves => self.leaving,
            Crossing::Enters => self.entering,
        }
    }

    /// The cut of the node's vertices.
    #[inline]
    pub fn leaving(self) -> f64 {
        self.leaving
    }

    /// The cut of all other vertices.
    #[inline]
    pub fn entering(self) -> f64 {
        self.entering
    }
}

/// The way in which an edge crosses the boundary of a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Crossing {
    /// From inside to outside. Every crossing of an undirected edge is reported as this.
    Leaves,
    /// From outside to inside.
    Enters,
}

impl ClusterTree {
    /// Clusters a sparse sample of the hypergraph's vertex pairs by modularity, level upon level.
    /// Where the sample no longer shows what leaves a cluster, the edges between clusters are sampled
    /// again. Directions are ignored. Takes a few passes over the pins for each level, and otherwise
    /// time about linear in the vertices.
    pub fn new(graph: &Hypergraph, seed: Seed) -> Self {
        Self::with_parameters(graph, &StructureParameters::DEFAULT, seed)
    }

    /// As [`new`](Self::new), with other parameters.
    pub(crate) fn with_parameters(
        graph: &Hypergraph,
        parameters: &StructureParameters,
        seed: Seed,
    ) -> Self {
        let vertex_count = graph.vertex_count();
        let parents = vec![NONE; vertex_count];
        let (holders, firsts, own_cuts) = Default::default();
        let mut tree = Self { vertex_count, parents, holders, depth: 0, firsts, own_cuts };
        let mut proxy = Proxy::of_vertices(graph, parameters, seed);
        // The tree node for each node of the proxy.
        let mut nodes: Vec<u32> = (0..vertex_count as u32).collect();
        // The node of the proxy for each vertex.
        let mut labels = nodes.clone();
        loop {
            let groups =
                proxy.communities(parameters.louvain_sweeps, seed.derive(tree.depth as u64));
            if [nodes.len(), 1].contains(&groups.count()) {
                tree.own_cuts = tree.cuts(graph).expect("the tree is on these vertices");
                return tree;
            }
            nodes = tree.add_level(&nodes, groups.labels(), groups.count());
            labels.iter_mut().for_each(|label| *label = groups.labels()[*label as usize]);
            proxy = proxy.contract(&groups);
            if proxy.is_too_coarse(parameters) {
                let seed = seed.derive(tree.depth as u64).derive(0);
                proxy = Proxy::of_clusters(graph, &labels, groups.count(), parameters, seed);
            }
        }
    }

    /// Gives a parent to each group of two or more `nodes`, and returns each group's node.
    fn add_level(&mut self, nodes: &[u32], groups: &[Vertex], count: usize) -> Vec<u32> {
        let first_new = self.parents.len() as u32;
        self.firsts.push(self.parents.len());
        let mut tops = vec![NONE; count];
        for (&node, &group) in nodes.iter().zip(groups) {
            let top = &mut tops[group as usize];
            if *top == NONE {
                *top = node;
                continue;
            }
            if *top < first_new {
                self.parents[*top as usize] = self.parents.len() as u32;
                *top = self.parents.len() as u32;
                self.parents.push(NONE);
            }
            self.parents[node as usize] = *top;
        }
        let raise = |node: u32| self.parent(node as usize).map_or(node, |parent| parent as u32);
        let mut holders = Vec::with_capacity(self.holders.len() + self.vertex_count);
        for vertex in 0..self.vertex_count {
            let below = &self.holders[vertex * self.depth..][..self.depth];
            holders.extend_from_slice(below);
            holders.push(raise(below.last().copied().unwrap_or(vertex as u32)));
        }
        (self.holders, self.depth) = (holders, self.depth + 1);
        tops
    }

    /// The number of vertices.
    pub fn vertex_count(&self) -> usize {
        self.vertex_count
    }

    /// The number of nodes, single vertices included.
    pub fn node_count(&self) -> usize {
        self.parents.len()
    }

    /// The next larger cluster that holds `node`, if there is one.
    #[inline]
    pub fn parent(&self, node: usize) -> Option<usize> {
        self.parents.get(node).filter(|&&parent| parent != NONE).map(|&parent| parent as usize)
    }

    /// For each vertex, whether `node` holds it.
    pub fn members(&self, node: usize) -> Vec<bool> {
        let mut inside = vec![false; self.node_count()];
        for other in (0..self.node_count()).rev() {
            inside[other] = other == node || self.parent(other).is_some_and(|p| inside[p]);
        }
        inside.truncate(self.vertex_count);
        inside
    }

    /// The cut of every node in the hypergraph that was clustered.
    pub fn own_cuts(&self) -> &[NodeCut] {
        &self.own_cuts
    }

    /// The cut of every node in another hypergraph. Takes one pass over the pins for each level.
    ///
    /// # Errors
    /// If `graph` has another number of vertices.
    pub fn cuts(&self, graph: &Hypergraph) -> Result<Vec<NodeCut>> {
        let mut cuts = vec![NodeCut::default(); self.node_count()];
        let weights = graph.weights();
        self.crossings(graph, |edge, node, crossing| match crossing {
            Crossing::Leaves => cuts[node].leaving += weights[edge],
            Crossing::Enters => cuts[node].entering += weights[edge],
        })?;
        if !graph.is_directed() {
            cuts.iter_mut().for_each(|cut| cut.entering = cut.leaving);
        }
        Ok(cuts)
    }

    /// Calls `visit(edge, node, crossing)` once for every boundary that an edge with energy
    /// crosses, edge by edge and from the lowest level up.
    ///
    /// # Errors
    /// If `graph` has another number of vertices.
    pub fn crossings(
        &self,
        graph: &Hypergraph,
        mut visit: impl FnMut(usize, usize, Crossing),
    ) -> Result<()> {
        Error::check_vertices("hypergraph", graph.vertex_count(), self.vertex_count)?;
        let clusters = self.node_count() - self.vertex_count;
        let mut seen = [vec![NONE; clusters], vec![NONE; clusters]];
        for (index, edge) in (0u32..).zip(graph.edges()).filter(|(_, e)| e.can_have_energy()) {
            let mut report = |node: u32, crossing| visit(index as usize, node as usize, crossing);
            cross(edge, graph.is_directed(), |v| v, &mut report);
            // Above the vertices a node can repeat, within a level and from one to the next.
            let mut report = |node: u32, crossing: Crossing| {
                if let Some(cluster) = (node as usize).checked_sub(self.vertex_count)
                    && std::mem::replace(&mut seen[crossing as usize][cluster], index) != index
                {
                    report(node, crossing);
                }
            };
            for level in 0..self.depth {
                let holder = |v: Vertex| self.holders[v as usize * self.depth + level];
                if !cross(edge, graph.is_directed(), holder, &mut report) {
                    break;
                }
            }
        }
        Ok(())
    }
}

/// Reports the boundaries that `edge` crosses at one level, and says whether there are any.
#[inline(always)]
fn cross(
    edge: Edge<'_>,
    directed: bool,
    node: impl Fn(Vertex) -> u32,
    report: &mut impl FnMut(u32, Crossing),
) -> bool {
    // The node that holds all of a side, if one does.
    let holder = |side: &[Vertex]| {
        let first = node(side[0]);
        if side[1..].iter().all(|&v| node(v) == first) { first } else { NONE }
    };
    let of_head = holder(edge.head());
    let of_tail = if directed { holder(edge.tail()) } else { of_head };
    if of_head != NONE && of_head == of_tail {
        return false;
    }
    let tails = edge.tail().iter().map(|&v| node(v));
    tails.filter(|&from| from != of_head).for_each(|from| report(from, Crossing::Leaves));
    if directed {
        let heads = edge.head().iter().map(|&v| node(v));
        heads.filter(|&to| to != of_tail).for_each(|to| report(to, Crossing::Enters));
    }
    true
}
