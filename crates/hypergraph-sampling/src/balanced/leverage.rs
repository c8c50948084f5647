//! Leverage scores and calibration, for the linear form `L`.
//!
//! An edge's leverage is the size of its matrix `w_e L^+/2 L_e L^+/2`, and chances in proportion to the
//! Frobenius norms give a sample the least variance. In place of `L^+` stands the sum of
//! `1_C 1_C' / L(1_C)` over the vertices and clusters `C`, which takes no solve and holds at any span of
//! weights. Let `s_v` be the edge's share of `L(1_v)` at each of its `r` vertices, and `c` its largest
//! share at a cluster. Then
//!
//! `score = sum_part sqrt(2 sum_v s_v^2) + (1 - sum_part) 2 sqrt(sum_{u<v} s_u s_v) / (r - 1) + cluster_factor c`.
//!
//! The first two terms are the norms of the diagonal and of the rest. Calibration removes most of the
//! error on the diagonal, so that counts for less.
//!
//! An edge of one vertex only adds to a degree. It is not sampled: it keeps its weight where its chance
//! is 1, and leaves elsewhere.

use hypergraph_core::{Edge, Hypergraph, parameters};
use laplacian::clusters::ClusterTree;
use laplacian::internal::Counts;

use crate::Calibration;
use crate::parameters::SamplingParameters;
use crate::scores::positive;

parameters!(pub const LEVERAGE: LeverageParameters {
    /// The first guess at the oversampling, over that for the spectral error. Fitted.
    first_guess: f64 = 0.5,
});

/// The score of the only edge of a vertex, if that has no other vertex. It must be in every draw.
const CERTAIN: f64 = 1e100;

/// Whether a draw keeps an edge of one vertex.
pub fn keeps_loop(score: f64, oversampling: f64) -> bool {
    oversampling * score >= 1.0 || score >= CERTAIN
}

/// The linear form of the 0/1 vector of each node of a tree.
#[derive(Clone, Debug)]
pub struct NodeForms(Vec<f64>);

/// The form of an edge of weight 1 on the 0/1 vector of one of its vertices.
fn at_vertex(edge: Edge<'_>) -> f64 {
    1.0 - (edge.pins().len() as f64).recip()
}

/// Calls `visit` with the index of each edge, each node that it crosses, and its form there at weight 1.
#[inline]
fn for_each_term(graph: &Hypergraph, tree: &ClusterTree, mut visit: impl FnMut(usize, usize, f64)) {
    let mut counts = Counts::default();
    for (index, edge) in graph.edges().enumerate().filter(|(_, edge)| edge.can_have_energy()) {
        let form = at_vertex(edge);
        edge.pins().iter().for_each(|&v| visit(index, v as usize, form));
        tree.overlaps(edge, &mut counts, |node, form| visit(index, node, form));
    }
}

impl NodeForms {
    /// Takes a pass over the pins for each level of the tree, and so do the scores.
    pub fn new(graph: &Hypergraph, tree: &ClusterTree) -> Self {
        let (mut forms, weights) = (vec![0.0; tree.node_count()], graph.weights());
        for_each_term(graph, tree, |edge, node, form| forms[node] += weights[edge] * form);
        Self(forms)
    }

    pub fn scores(
        &self,
        graph: &Hypergraph,
        tree: &ClusterTree,
        parameters: &SamplingParameters,
    ) -> Vec<f64> {
        let SamplingParameters { sum_part, cluster_factor, .. } = *parameters;
        let inverses = Vec::from_iter(self.0.iter().map(|&form| positive(form).recip()));
        let (degrees, mut counts) = (graph.degrees(), Counts::default());
        let score = |edge: Edge<'_>| {
            match *edge.pins() {
                [v] if self.0[v as usize] == 0.0 => return CERTAIN,
                [v] => return cluster_factor * edge.weight() / degrees[v as usize],
                _ => {}
            }
            let (own, mut of_clusters) = (edge.weight() * at_vertex(edge), 0.0_f64);
            let shares = edge.pins().iter().map(|&v| own * inverses[v as usize]);
            let add =
                |[sum, squares, pairs]: [f64; 3], s| [sum + s, squares + s * s, pairs + sum * s];
            let [_, squares, pairs] = shares.fold([0.0; 3], add);
            tree.overlaps(edge, &mut counts, |node, form| {
                of_clusters = of_clusters.max(edge.weight() * form * inverses[node]);
            });
            let of_pairs = 2.0 * pairs.sqrt() / (edge.pins().len() - 1) as f64;
            sum_part * (2.0 * squares).sqrt()
                + (1.0 - sum_part) * of_pairs
                + cluster_factor * of_clusters
        };
        graph.edges().map(score).map(positive).collect()
    }

    /// The sums that give `sample` these forms.
    pub fn calibration(&self, sample: &Hypergraph, tree: &ClusterTree) -> Calibration {
        let mut calibration = Calibration::new(self.0.clone());
        for_each_term(sample, tree, |edge, node, form| calibration.add(node, edge, form as f32));
        calibration
    }
}
