//! Scores from minimum directed cuts.
//!
//! An edge's value on a set is at most the sum of its minimum directed cuts from a member to any
//! other vertex (Claim 2.1), and the set's cut is at least the total for any such pair.
//!
//! From one source, an edge has the same *base* cut to every vertex outside it, and an *excess*
//! over that to each of its own pins. So no step visits all pairs of vertices, and none subtracts
//! one sum from another.

use hypergraph_core::{Error, Incidence, Result, Vertex};

use super::{check_minimised_sizes, live_edges, share, weighted};
use crate::{SplitEdge, SubmodularHypergraph};

const PAIR_LIMIT: usize = 500_000_000;
const MINIMISED_SIZE_LIMIT: usize = 64;
/// No hypergraph has this many vertices, so it is a pin of no edge.
const OUTSIDE: Vertex = Vertex::MAX;

pub(super) fn scores(graph: &SubmodularHypergraph) -> Result<Vec<f64>> {
    check_limits(graph)?;
    let whole = |edge: SplitEdge<'_>| weighted(edge, edge.full_value());
    let total: f64 = graph.edges().map(whole).sum();
    let mut scores: Vec<f64> = graph.edges().map(|edge| share(whole(edge), total)).collect();

    let incidence = Incidence::of_tails(graph.support());
    let mut excess_totals = vec![0.0; graph.vertex_count()];
    let (mut targets, mut excesses, mut rows) = (Vec::new(), Vec::new(), Vec::new());
    for source in 0..graph.vertex_count() as Vertex {
        let mut base_total = 0.0;
        for &index in incidence.edges_of(source) {
            let (edge, start) = (graph.edge(index as usize), excesses.len());
            if edge.can_be_cut() {
                let base = directed_cuts(edge, source, &mut excesses);
                base_total += base;
                rows.push((index as usize, base, start..excesses.len()));
            }
        }
        for &(target, excess) in &excesses {
            if excess_totals[target] == 0.0 {
                targets.push(target);
            }
            excess_totals[target] += excess;
        }
        let shares = |part, target: usize| share(part, base_total + excess_totals[target]);
        // The shares of all bases together, summed over the targets.
        let base_shares = (graph.vertex_count() - 1 - targets.len()) as f64
            + targets.iter().map(|&target| shares(base_total, target)).sum::<f64>();
        for (index, base, row) in rows.drain(..) {
            scores[index] += share(base, base_total) * base_shares
                + excesses[row].iter().map(|&(target, excess)| shares(excess, target)).sum::<f64>();
        }
        excesses.clear();
        targets.drain(..).for_each(|target| excess_totals[target] = 0.0);
    }
    Ok(scores)
}

/// Returns the edge's base, and appends the targets that have an excess. Both are weighted.
fn directed_cuts(edge: SplitEdge<'_>, source: Vertex, excesses: &mut Vec<(usize, f64)>) -> f64 {
    let base = edge.min_directed_cut(source, OUTSIDE);
    if !edge.is_monotone() {
        let targets = edge.pins().iter().filter(|&&target| target != source);
        let excess =
            |&target: &Vertex| weighted(edge, edge.min_directed_cut(source, target) - base);
        let shared = edge.by_count().and_then(|_| targets.clone().next()).map(excess);
        let all =
            targets.map(|target| (*target as usize, shared.unwrap_or_else(|| excess(target))));
        excesses.extend(all.filter(|&(_, excess)| excess > 0.0));
    }
    weighted(edge, base)
}

fn check_limits(graph: &SubmodularHypergraph) -> Result<()> {
    let alternative = "use the method `spread` if every spread is finite";
    check_minimised_sizes(graph, MINIMISED_SIZE_LIMIT, alternative)?;
    let edges = live_edges(graph).map(|(_, edge)| edge).filter(|edge| !edge.is_monotone());
    let sizes = edges.map(|edge| edge.pins().len());
    let pairs = sizes.map(|size| size.saturating_mul(size - 1)).fold(0, usize::saturating_add);
    Error::check_limit("the number of ordered pairs in edges", pairs, PAIR_LIMIT, alternative)
}
