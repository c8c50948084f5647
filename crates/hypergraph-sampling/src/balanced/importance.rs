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

use hypergraph_core::{Edge, Hypergraph, Vertex, parameters};
use laplacian::clusters::{ClusterTree, NodeCut};

use super::{light_arcs, one_way, ranked};
use crate::Stage;
use crate::scores::positive;

parameters!(pub(super) const SCORING: Scoring {
    /// Gives a light vertex among hubs enough edges to be calibrated. Fitted on the real sets.
    sum_part: f64 = 0.3,
    /// Clusters are few, and systematic sampling balances none. Fitted on the real sets.
    cluster_factor: f64 = 3.0,
    /// See [`light_arcs`]. Fitted on generated arcs with widely spread weights.
    weight_cap: f64 = 4.0,
    /// The ratio between two thresholds of [`light_arcs`], and their most. Derived: they then cover
    /// 19 decades.
    thresholds: (f64, f64) = (4.0, 32.0),
    /// No cut in which an arc matters crosses a cycle this much heavier. Fitted on the `awkward`
    /// benchmark.
    unavoidable: f64 = 16.0,
    /// See [`ranked`]. Fitted on the `awkward` benchmark and the directed real sets.
    backward_factor: f64 = 2.0,
    /// An arc that joins more pairs of components for each pin is simply kept. Derived: the pairs
    /// then take at most 200 bytes a pin.
    pairs_per_pin: usize = 8,
    /// Past this many paths of two steps, none counts. Derived: about a second of work.
    detours: usize = 200_000_000,
    /// For a certified range, a score is multiplied by this power of the ratio between the edge's
    /// two quadratic forms. Fitted on the real sets.
    looseness_power: i32 = 2,
    /// The first guess at the oversampling, times epsilon squared, at rank 3; and what each
    /// doubling of the mean rank adds. Fitted on the real sets.
    first_guess: (f64, f64) = (0.6, 0.09),
    /// From this many vertices on, that guess grows with the square of their logarithm. Fitted on the
    /// `cost` benchmark.
    many_vertices: f64 = 2000.0,
});

pub fn scores(graph: &Hypergraph, tree: &ClusterTree, without: Option<Stage>) -> Vec<f64> {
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
            SCORING.sum_part * (first + second) + (1.0 - SCORING.sum_part) * 2.0 * pairs;
        *score = positive(of_vertices + SCORING.cluster_factor * *score);
    }
    if graph.is_directed() && without != Some(Stage::LightArcs) {
        light_arcs::raise_scores(graph, &mut scores);
    }
    if graph.is_directed() && without != Some(Stage::OneWayArcs) {
        one_way::raise_scores(graph, &mut scores);
        ranked::raise_scores(graph, &mut scores);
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
