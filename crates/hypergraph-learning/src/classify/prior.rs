//! The quadratic term that keeps the minimiser from going flat.

use hypergraph_core::{Edge, Hypergraph};

/// Weaker anchors make a solve slow.
const LEAST_SHARE: f64 = 0.01;

pub(super) struct Prior<'a> {
    graph: &'a Hypergraph,
    given: &'a [Option<usize>],
    degrees: Vec<f64>,
    weights: Vec<f64>,
}

impl<'a> Prior<'a> {
    pub(super) fn new(graph: &'a Hypergraph, given: &'a [Option<usize>]) -> Self {
        let share = given.iter().flatten().count() as f64 / given.len() as f64;
        let share = share.max(LEAST_SHARE);
        let (mut degrees, mut weights) = (vec![0.0; given.len()], vec![0.0; given.len()]);
        for edge in graph.edges().filter(Edge::can_have_energy) {
            let expected = share * edge.weight() * (edge.pins().len() - 1) as f64;
            for &vertex in edge.pins() {
                degrees[vertex as usize] += edge.weight();
                weights[vertex as usize] += expected;
            }
        }
        Self { graph, given, degrees, weights }
    }

    /// The weight of known neighbours that each vertex can expect. The more there are, the more its
    /// target is worth; the fewer, the further the energy carries the labels.
    pub(super) fn weights(&self) -> &[f64] {
        &self.weights
    }

    /// The mean of a class's known vertices over the tails that lead to each vertex.
    pub(super) fn targets(&self, class: usize) -> Vec<f64> {
        // As in the normalised Laplacian, a hub counts for more, but not in proportion.
        let source = |(&given, &degree): (&Option<usize>, &f64)| {
            if given == Some(class) && degree > 0.0 { degree.sqrt().recip() } else { 0.0 }
        };
        let sources: Vec<f64> = self.given.iter().zip(&self.degrees).map(source).collect();
        let mut targets = vec![0.0; sources.len()];
        for edge in self.graph.edges().filter(Edge::can_have_energy) {
            let sum: f64 = edge.tail().iter().map(|&vertex| sources[vertex as usize]).sum();
            if sum > 0.0 {
                let others = edge.tail().len() - usize::from(!self.graph.is_directed());
                let share = edge.weight() / others as f64;
                for &vertex in edge.head() {
                    let own = sources[vertex as usize];
                    let is_in_tail = own > 0.0 && edge.tail().binary_search(&vertex).is_ok();
                    targets[vertex as usize] += share * if is_in_tail { sum - own } else { sum };
                }
            }
        }
        // Equal masses keep a class with many labels from flooding the rest.
        let mass: f64 = targets.iter().sum();
        let volume: f64 = self.degrees.iter().sum();
        for (target, degree) in targets.iter_mut().zip(&self.degrees) {
            if *target > 0.0 {
                *target = (*target / mass) * (volume / degree);
            }
        }
        targets
    }
}
