//! The families that come from a structure: a set system, a matroid or a graph.

use hypergraph_core::{Error, Hypergraph, MAX_WEIGHT, Result, Vertex};
use petgraph::algo::dinics;
use petgraph::graph::{DiGraph, NodeIndex};

use super::{Oracle, Splitting};

impl Splitting {
    /// A whole coverage function on one edge: the `i`-th vertex covers the elements `covers[i]`,
    /// and a set is worth the sum of `weights` over the elements that it covers.
    ///
    /// # Errors
    /// If an element has no weight, or a weight is negative or above [`MAX_WEIGHT`].
    pub fn set_coverage(covers: &[impl AsRef<[usize]>], weights: &[f64]) -> Result<Self> {
        if let Some(weight) = weights.iter().find(|w| !(0.0..=MAX_WEIGHT).contains(*w)) {
            return Err(Error::invalid("weight", weight, "it must be from 0 to 1e100"));
        }
        let mut elements: Vec<_> = weights.iter().map(|&weight| (weight, Vec::new())).collect();
        for (position, cover) in covers.iter().enumerate() {
            for &element in cover.as_ref() {
                let Some((_, holders)) = elements.get_mut(element) else {
                    let cause = format!("out of range for {} weights", weights.len());
                    return Err(Error::invalid("element", element, cause));
                };
                holders.push(position);
            }
        }
        let value = move |inside: &[bool]| {
            let covered = elements.iter().filter(|(_, holders)| holders.iter().any(|&i| inside[i]));
            covered.fold(0.0, |sum, (weight, _)| sum + weight)
        };
        let oracle = Oracle::unchecked("set-coverage", value);
        Ok(Self::oracle(Oracle { size: Some(covers.len()), trusted: true, ..oracle }))
    }

    /// The rank of `S` in the matroid whose independent sets `is_independent` accepts. One value
    /// takes `|S|` calls. The rank is checked as a [`custom`](Self::custom) function is, and
    /// must be monotone too.
    pub fn matroid_rank(is_independent: impl Fn(&[bool]) -> bool + Send + Sync + 'static) -> Self {
        let rank = move |inside: &[bool]| {
            let mut basis = vec![false; inside.len()];
            for position in (0..inside.len()).filter(|&position| inside[position]) {
                basis[position] = true;
                basis[position] = is_independent(&basis);
            }
            basis.iter().filter(|&&member| member).count() as f64
        };
        Self::oracle(Oracle { monotone: true, ..Oracle::unchecked("matroid-rank", rank) })
    }

    /// The least weight of a cut of `graph` that parts the terminals in `S` from the others. The
    /// edge's `i`-th vertex stands for `terminals[i]`. One value takes one maximum flow.
    ///
    /// # Errors
    /// If `graph` is directed or has an edge of more than two vertices, or a terminal is repeated
    /// or out of range.
    pub fn terminal_cut(graph: &Hypergraph, terminals: &[Vertex]) -> Result<Self> {
        if graph.is_directed() || graph.rank() > 2 {
            let value = format!("of kind {:?} and rank {}", graph.kind(), graph.rank());
            return Err(Error::invalid("graph", value, "it must be undirected, of rank at most 2"));
        }
        let vertex_count = graph.vertex_count();
        let mut positions = vec![None; vertex_count];
        for (position, &terminal) in terminals.iter().enumerate() {
            let cause = match positions.get_mut(terminal as usize).map(|p| p.replace(position)) {
                Some(None) => continue,
                Some(Some(_)) => "it is repeated".to_owned(),
                None => format!("out of range for {vertex_count} vertices"),
            };
            return Err(Error::invalid("terminal", terminal, cause));
        }
        let links = graph.edges().filter(|edge| edge.can_have_energy());
        let links: Vec<_> = links.map(|e| (e.pins()[0], e.pins()[1], e.weight())).collect();
        let cut = move |inside: &[bool]| {
            let mut network = DiGraph::<(), f64>::new();
            let (source, sink) = (network.add_node(()), network.add_node(()));
            // The first terminal is always at the source, so that symmetry survives rounding.
            let node = |position: &Option<usize>| match *position {
                Some(position) if inside[position] == inside[0] => source,
                Some(_) => sink,
                None => network.add_node(()),
            };
            let nodes: Vec<NodeIndex> = positions.iter().map(node).collect();
            for &(u, v, weight) in &links {
                let (u, v) = (nodes[u as usize], nodes[v as usize]);
                if u != v {
                    network.extend_with_edges([(u, v, weight), (v, u, weight)]);
                }
            }
            dinics(&network, source, sink).0
        };
        let (size, oracle) = (Some(terminals.len()), Oracle::unchecked("terminal-cut", cut));
        Ok(Self::oracle(Oracle { size, trusted: true, symmetric: true, ..oracle }))
    }
}
