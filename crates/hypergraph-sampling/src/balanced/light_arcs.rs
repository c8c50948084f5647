//! Scores for arcs that lie beside much heavier ones.
//!
//! A cut avoids a heavy arc by taking in its head. So the light arcs of a vertex can matter even
//! if they are a tiny part of its degree. Arc `e` therefore scores at least
//! `w_e / sum_f min(w_f, weight_cap w_e)`, where `f` runs over the arcs that leave one of its tail
//! vertices, or that enter one of its head vertices.
//!
//! No cut can avoid a cycle of heavy arcs. So the strong components above each threshold of weight
//! are contracted, and the lighter arcs take that share, and their [`ranked`] score, between these.
//! A heavy arc that is left has its [`one_way`] score among the heavy arcs alone, once all the
//! lighter ones together are too light to stand in for it.

use std::borrow::Cow;
use std::ops::Range;

use hypergraph_core::connectivity::strong_components;
use hypergraph_core::{Edge, Hypergraph, Incidence, Result, Selection};

use super::{one_way, ranked};
use crate::parameters::{SamplingParameters, Scoring};

const OWN: &str = "a quotient has the original's weights, and no more vertices";

/// Raises each arc's score to its largest share of a capped degree, and of a light cut between
/// heavy components.
pub fn raise_scores(graph: &Hypergraph, scores: &mut [f64], scoring: Scoring<'_>) {
    let SamplingParameters { weight_cap, most_thresholds, .. } = *scoring.own;
    // No cut in which an arc matters crosses a cycle that is two thresholds heavier.
    let unavoidable = weight_cap * weight_cap;
    let weights = || graph.edges().filter(Edge::can_have_energy).map(|edge| edge.weight());
    let (lightest, heaviest) = (weights().fold(f64::MAX, f64::min), weights().fold(0.0, f64::max));
    if weight_cap * lightest >= heaviest {
        return;
    }
    let mut quotient = Quotient {
        parameters: scoring.own,
        graph: Cow::Borrowed(graph),
        arcs: (0..graph.edge_count() as u32).collect(),
        sizes: vec![1.0; graph.vertex_count()],
    };
    let mut shares = quotient.capped_shares();
    let step = weight_cap.max(((heaviest.ln() - lightest.ln()) / most_thresholds).exp());
    let (mut threshold, mut settled) = (heaviest / step, f64::INFINITY);
    while threshold > lightest {
        if quotient.contract(threshold).expect(OWN) {
            let is_far_below = |&(_, &w): &(_, &f64)| unavoidable * w <= threshold;
            let far_below = shares.iter_mut().zip(graph.weights()).filter(is_far_below);
            far_below.for_each(|(share, _)| *share = 0.0);
            quotient.raise(&mut shares, quotient.capped_shares());
            let mut by_rank = vec![0.0; quotient.arcs.len()];
            ranked::raise_scores(&quotient.graph, &mut by_rank, scoring);
            quotient.raise(scores, by_rank);
        }
        let light: f64 = quotient.graph.weights().iter().filter(|&&w| w < threshold).sum();
        let least = threshold.max(light / unavoidable);
        if least < settled {
            quotient.raise(scores, quotient.one_way_scores(threshold, least..settled).expect(OWN));
            settled = least;
        }
        threshold /= step;
    }
    scores.iter_mut().zip(shares).for_each(|(score, share)| *score = score.max(share));
}

/// The hypergraph with some sets of vertices contracted.
struct Quotient<'g> {
    parameters: &'g SamplingParameters,
    graph: Cow<'g, Hypergraph>,
    /// Each arc's index in the original.
    arcs: Vec<u32>,
    /// The number of original vertices in each vertex.
    sizes: Vec<f64>,
}

impl Quotient<'_> {
    fn heavy(&self, threshold: f64) -> Result<Selection> {
        let weights = self.graph.weights().iter().copied().enumerate();
        Selection::new(weights.filter(|&(_, weight)| weight >= threshold))
    }

    /// Raises the `scores` of the original's arcs to those of this quotient's.
    fn raise(&self, scores: &mut [f64], own: Vec<f64>) {
        for (&arc, score) in self.arcs.iter().zip(own) {
            scores[arc as usize] = score.max(scores[arc as usize]);
        }
    }

    /// The scores that arcs of these `weights` have among the arcs from `threshold` up.
    fn one_way_scores(&self, threshold: f64, weights: Range<f64>) -> Result<Vec<f64>> {
        let mut scores = vec![0.0; self.arcs.len()];
        if self.graph.weights().iter().any(|weight| weights.contains(weight)) {
            let heavy = self.heavy(threshold)?;
            let mut among = vec![0.0; heavy.len()];
            one_way::raise_scores(&self.graph.select(&heavy)?, &mut among, self.parameters);
            let wanted = heavy.iter().zip(among).filter(|((_, w), _)| weights.contains(w));
            wanted.for_each(|((arc, _), score)| scores[arc] = score);
        }
        Ok(scores)
    }

    /// Contracts the strong components of the arcs from `threshold` up, and says if there were any.
    fn contract(&mut self, threshold: f64) -> Result<bool> {
        let parts = strong_components(&self.graph.select(&self.heavy(threshold)?)?);
        if parts.count() == self.sizes.len() {
            return Ok(false);
        }
        let contracted = self.graph.map_vertices(parts.labels(), parts.count())?;
        let live = Selection::with_energy(&contracted);
        let arcs = live.indices().iter().map(|&arc| self.arcs[arc]).collect();
        let graph = contracted.select(&live)?;
        let mut sizes = vec![0.0; parts.count()];
        parts.labels().iter().zip(&self.sizes).for_each(|(&part, n)| sizes[part as usize] += n);
        *self = Self { graph: Cow::Owned(graph), arcs, sizes, parameters: self.parameters };
        Ok(true)
    }

    /// Each arc's largest share of a capped degree. That of a component counts as a cluster's does.
    fn capped_shares(&self) -> Vec<f64> {
        let (graph, weights) = (&*self.graph, self.graph.weights());
        let (mut shares, mut arcs) = (vec![0.0_f64; weights.len()], Vec::new());
        for (side, of_side) in [Incidence::of_tails, Incidence::of_heads].into_iter().enumerate() {
            let incidence = of_side(graph);
            for (vertex, size) in (0..).zip(&self.sizes) {
                let is_cut = |&index: &usize| {
                    let edge = graph.edge(index);
                    edge.can_have_energy() && [edge.head(), edge.tail()][side] != [vertex]
                };
                arcs.clear();
                let indices = incidence.edges_of(vertex).iter();
                arcs.extend(indices.map(|&index| index as usize).filter(is_cut));
                arcs.sort_unstable_by(|&a, &b| weights[a].total_cmp(&weights[b]));
                let factor = size.min(self.parameters.cluster_factor);
                let (mut uncapped, mut their_weight) = (0, 0.0);
                for &arc in &arcs {
                    let cap = self.parameters.weight_cap * weights[arc];
                    while uncapped < arcs.len() && weights[arcs[uncapped]] <= cap {
                        their_weight += weights[arcs[uncapped]];
                        uncapped += 1;
                    }
                    let degree = their_weight + cap * (arcs.len() - uncapped) as f64;
                    shares[arc] = shares[arc].max(factor * weights[arc] / degree);
                }
            }
        }
        shares
    }
}
