//! Importance scores from the cuts around vertices and clusters.
//!
//! An edge's score stands for `max_x w_e Q_e(x) / Q(x)`, its largest share of any energy. Sampling
//! by such shares of cuts follows Benczúr and Karger, "Approximating s-t Minimum Cuts in Õ(n²)
//! Time". Let `a >= b` be the two largest of the shares `w_e / d(v)` of its vertices, `P` the sum
//! of their products over all pairs, and `c` its largest share of a cluster's cut. Then
//!
//! `score = sum_part (a + b) + (1 - sum_part) 2 ((a b)^3 P)^(1/8) + cluster_factor c`.
//!
//! For an arc, `a` comes from the tail and `b` from the head. Calibration makes each degree exact,
//! so the error that is left comes from pairs of vertices; hence the geometric mean.

use hypergraph_core::{Edge, Hypergraph, Vertex};
use laplacian::clusters::{ClusterTree, NodeCut};

use super::{light_arcs, one_way, ranked};
use crate::parameters::Scoring;
use crate::scores::positive;

pub fn scores(graph: &Hypergraph, tree: &ClusterTree, scoring: Scoring<'_>) -> Vec<f64> {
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
        let of_vertices =
            scoring.own.sum_part * (first + second) + (1.0 - scoring.own.sum_part) * 2.0 * pairs;
        *score = positive(of_vertices + scoring.own.cluster_factor * *score);
    }
    if graph.is_directed() {
        light_arcs::raise_scores(graph, &mut scores, scoring);
        one_way::raise_scores(graph, &mut scores, scoring.own);
        ranked::raise_scores(graph, &mut scores, scoring);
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
