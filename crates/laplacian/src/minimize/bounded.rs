//! Whether a minimum exists, and where.

use hypergraph_core::{Error, Hypergraph, Result};

use super::model::Term;

/// The share of all current that may be left over, as rounding.
const IMBALANCE: f64 = 1e-10;

/// The objective is bounded exactly if all current can flow along the edges to where it is taken.
pub fn check(graph: &Hypergraph, terms: &[Term]) -> Result<()> {
    let total: f64 = terms.iter().filter(|term| term.is_loose()).map(|t| t.current.abs()).sum();
    if total == 0.0 {
        return Ok(());
    }
    for (sign, verb) in [(1.0, "enters"), (-1.0, "leaves")] {
        if let Some(vertex) = stranded(graph, terms, sign, total * IMBALANCE) {
            let value = format_args!("{} at vertex {vertex}", terms[vertex].current);
            let cause = format!(
                "the objective is unbounded: the current that {verb} there is not balanced, and no \
                 path carries it to or from a fixed or anchored vertex"
            );
            return Err(Error::invalid("linear", value, cause));
        }
    }
    Ok(())
}

/// A vertex whose current, times `sign`, cannot be routed. Edges have no capacity, so this is a
/// transport problem; each phase augments along a whole breadth-first forest.
fn stranded(graph: &Hypergraph, terms: &[Term], sign: f64, negligible: f64) -> Option<usize> {
    let supply = |t: &Term| if t.is_loose() { sign * t.current } else { f64::NEG_INFINITY };
    let mut excess: Vec<f64> = terms.iter().map(supply).collect();
    if !graph.is_directed() {
        let parts = hypergraph_core::connectivity::components(graph);
        let mut sums = vec![0.0; parts.count()];
        let part = |v: usize| parts.labels()[v] as usize;
        excess.iter().enumerate().for_each(|(v, excess)| sums[part(v)] += excess);
        return (0..terms.len()).find(|&v| excess[v] > 0.0 && sums[part(v)] > negligible);
    }
    // Each edge is a node. Arc `a` has the reverse `a ^ 1`.
    excess.resize(terms.len() + graph.edge_count(), 0.0);
    let (mut ends, mut capacity) = (Vec::new(), Vec::new());
    let mut arriving = vec![Vec::new(); excess.len()];
    for (index, edge) in graph.edges().enumerate().filter(|(_, edge)| edge.can_have_energy()) {
        let hub = terms.len() + index;
        let tail = edge.tail().iter().map(|&v| (v as usize, hub));
        for (from, to) in tail.chain(edge.head().iter().map(|&v| (hub, v as usize))) {
            let (from, to) = if sign > 0.0 { (from, to) } else { (to, from) };
            arriving[to].push(ends.len());
            arriving[from].push(ends.len() + 1);
            ends.extend([to, from]);
            capacity.extend([f64::INFINITY, 0.0]);
        }
    }
    loop {
        let mut order: Vec<usize> = (0..terms.len()).filter(|&v| excess[v] < 0.0).collect();
        let mut seen: Vec<bool> = excess.iter().map(|&excess| excess < 0.0).collect();
        let mut exits = Vec::new();
        let mut next = 0;
        while let Some(&node) = order.get(next) {
            next += 1;
            for &arc in &arriving[node] {
                if capacity[arc] > 0.0 && !std::mem::replace(&mut seen[ends[arc ^ 1]], true) {
                    order.push(ends[arc ^ 1]);
                    exits.push(arc);
                }
            }
        }
        let mut has_moved = false;
        for &arc in exits.iter().rev() {
            let amount = excess[ends[arc ^ 1]].min(capacity[arc]);
            if amount > 0.0 {
                excess[ends[arc ^ 1]] -= amount;
                excess[ends[arc]] += amount;
                capacity[arc] -= amount;
                capacity[arc ^ 1] += amount;
                has_moved = true;
            }
        }
        if !has_moved {
            let left: f64 = excess.iter().map(|excess| excess.max(0.0)).sum();
            let is_source = |v: &usize| !seen[*v] && supply(&terms[*v]) > 0.0;
            return (0..terms.len()).find(is_source).filter(|_| left > negligible);
        }
    }
}

/// Gives every free vertex an interval that holds a minimiser, and returns a central value.
///
/// By the maximum principle, values pass the fixed ones and the anchors' resting points only
/// through the current at loose vertices. That current drops by at most `current / w` across an
/// edge, and one edge a loose vertex is enough to span the excess.
pub fn confine(graph: &Hypergraph, terms: &mut [Term]) -> f64 {
    let rest = |t: &Term| if t.is_fixed() { t.low } else { t.target + t.current / t.weight };
    let rests = || terms.iter().filter(|term| !term.is_loose()).map(rest);
    let low = rests().reduce(f64::min).unwrap_or(0.0);
    let high = rests().reduce(f64::max).unwrap_or(0.0);
    let currents = || terms.iter().filter(|term| term.is_loose()).map(|term| term.current);
    let entering: f64 = currents().map(|current| current.max(0.0)).sum();
    let leaving: f64 = currents().map(|current| (-current).max(0.0)).sum();
    let mut length = 0.0;
    if entering + leaving > 0.0 {
        let edges = graph.edges().filter(|edge| edge.can_have_energy());
        let mut weights: Vec<f64> = edges.map(|edge| edge.weight()).collect();
        weights.sort_unstable_by(f64::total_cmp);
        length = weights.iter().take(currents().count()).map(|weight| 1.0 / weight).sum();
    }
    for term in terms.iter_mut().filter(|term| !term.is_fixed()) {
        (term.low, term.high) = (low - leaving * length, high + entering * length);
    }
    low.midpoint(high)
}
