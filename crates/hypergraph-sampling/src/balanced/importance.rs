//! Scores from the cuts around vertices and clusters.

use hypergraph_core::{Edge, Hypergraph, Vertex};
use laplacian::clusters::{ClusterTree, NodeCut};

use super::{light_arcs, one_way};
use crate::scores::positive;

/// Calibration makes each degree exact, so the error that is left comes from pairs of vertices,
/// and grows with the geometric mean of their shares. This part of a score is the plain sum, which
/// gives a light vertex among hubs enough edges to be calibrated.
const PLAIN_PART: f64 = 0.3;
/// How much more a cluster's border counts than a vertex's. There are few, and each is one sum
/// that the rounding order does not balance.
const CLUSTER_FACTOR: f64 = 3.0;

pub fn scores(graph: &Hypergraph, tree: &ClusterTree) -> Vec<f64> {
    let cuts = tree.own_cuts();
    let inverses = |side: fn(NodeCut) -> f64| -> Vec<f64> {
        let vertices = cuts[..graph.vertex_count()].iter().map(|&cut| side(cut));
        vertices
            .map(|cut| if cut > 0.0 { cut.max(f64::MIN_POSITIVE).recip() } else { 0.0 })
            .collect()
    };
    let (leaving, entering) = (inverses(NodeCut::leaving), inverses(NodeCut::entering));
    let mut scores: Vec<f64> = cluster_shares(graph, tree);
    for (score, edge) in scores.iter_mut().zip(graph.edges()).filter(|(_, e)| e.can_have_energy()) {
        let (first, second, all_pairs) = if graph.is_directed() {
            let (tail, head) =
                (Shares::of(edge, edge.tail(), &leaving), Shares::of(edge, edge.head(), &entering));
            (tail.first, head.first, tail.sum * head.sum)
        } else {
            let shares = Shares::of(edge, edge.pins(), &leaving);
            (shares.first, shares.second, shares.pairs)
        };
        // An edge's energy follows one pair at a time, so its other pairs count for less.
        let top_pair = first * second;
        let pairs = (top_pair * (top_pair * all_pairs).sqrt()).sqrt().sqrt();
        let of_vertices = PLAIN_PART * (first + second) + (1.0 - PLAIN_PART) * 2.0 * pairs;
        *score = positive(of_vertices + CLUSTER_FACTOR * *score);
    }
    if graph.is_directed() {
        light_arcs::raise_scores(graph, &mut scores);
        one_way::raise_scores(graph, &mut scores);
    }
    scores
}

/// Each edge's largest share of a cluster's cut.
fn cluster_shares(graph: &Hypergraph, tree: &ClusterTree) -> Vec<f64> {
    let mut shares = vec![0.0; graph.edge_count()];
    let visited = tree.crossings(graph, |edge, node, crossing| {
        if node >= graph.vertex_count() {
            let share = graph.weights()[edge] / tree.own_cuts()[node].of(crossing);
            shares[edge] = share.max(shares[edge]);
        }
    });
    debug_assert!(visited.is_ok(), "the tree is this hypergraph's own");
    shares
}

/// An edge's shares of the degrees of some of its vertices.
#[derive(Default)]
struct Shares {
    first: f64,
    second: f64,
    sum: f64,
    /// The sum over pairs of the product of their shares.
    pairs: f64,
}

impl Shares {
    #[inline]
    fn of(edge: Edge<'_>, side: &[Vertex], inverse_degrees: &[f64]) -> Self {
        side.iter().fold(Self::default(), |so_far, &v| {
            let share = edge.weight() * inverse_degrees[v as usize];
            let (first, runner_up) =
                if share > so_far.first { (share, so_far.first) } else { (so_far.first, share) };
            let second = if runner_up > so_far.second { runner_up } else { so_far.second };
            Self {
                first,
                second,
                sum: so_far.sum + share,
                pairs: so_far.pairs + so_far.sum * share,
            }
        })
    }
}
