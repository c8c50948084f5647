//! An unchecked draw from the edges of a dense level.
//!
//! An edge of weight `w` and `r` pins is kept with a probability in proportion to
//! `w sqrt(sum(1 / degree) / r)`, where the sum is over its pins. For a given number of pins, that
//! minimises the variance of the nodes' affinities, each taken over the node's degree.
//!
//! Degrees do not show a bridge between two dense regions, and a partition may turn on a few of those. So
//! the edges between regions have a budget of their own, and all are kept if they are few.

use hypergraph_coarsening::internal::for_each_of;
use hypergraph_core::{Hypergraph, Kind, Seed, Vertex};

use crate::parameters::Parameters;
use crate::weights::whole_edge_weights;

/// A draw may have as little as this part of its budget of pins.
const NEAR_ENOUGH: f64 = 0.95;

/// A reweighted sample of the edges of `graph`, or none if that would not have far fewer pins.
/// `region` gives that of a node.
pub fn draw(
    graph: &Hypergraph,
    region: impl Fn(Vertex) -> Vertex + Sync + Send,
    parameters: &Parameters,
    seed: Seed,
) -> Option<Hypergraph> {
    let budget = parameters.pins_per_node * graph.vertex_count() as f64;
    if graph.pin_count() as f64 <= parameters.least_saving * budget {
        return None;
    }
    let inverses = Vec::from_iter(graph.degrees().into_iter().map(f64::recip));
    let importances = for_each_of(graph.edge_count(), |edge| {
        let edge = graph.edge(edge as usize);
        if edge.pins().len() < 2 || edge.weight() == 0.0 {
            0.0
        } else if parameters.is_uniform {
            1.0
        } else {
            let sum: f64 = edge.pins().iter().map(|&pin| inverses[pin as usize]).sum();
            edge.weight() * (sum / edge.pins().len() as f64).sqrt()
        }
    });
    let is_bridge = for_each_of(graph.edge_count(), |edge| {
        let pins = graph.edge(edge as usize).pins();
        !parameters.is_uniform && pins.iter().any(|&pin| region(pin) != region(pins[0]))
    });
    let edges =
        || graph.edges().map(|edge| edge.pins().len() as f64).zip(importances.iter().copied());
    let factor = factor_for(edges, budget);
    let bridges =
        || edges().zip(&is_bridge).filter_map(|(edge, &is_bridge)| is_bridge.then_some(edge));
    let factors = [factor, factor.max(factor_for(bridges, parameters.bridge_share * budget))];

    // Systematic sampling: each run of edges gets its share, and neighbouring edges are alike.
    let mut due = (seed.get() >> 11) as f64 / (1u64 << 53) as f64;
    let (mut offsets, mut pins, mut weights) = (vec![0], Vec::new(), Vec::new());
    for ((edge, importance), is_bridge) in graph.edges().zip(importances).zip(is_bridge) {
        let probability = (factors[usize::from(is_bridge)] * importance).min(1.0);
        due += probability;
        if due >= 1.0 {
            due -= 1.0;
            pins.extend(edge.pins());
            offsets.push(pins.len());
            weights.push(edge.weight() / probability);
        }
    }
    let weights = whole_edge_weights(weights, &offsets);
    Some(Hypergraph::from_valid_parts(Kind::Undirected, inverses.len(), offsets, pins, weights))
}

/// The factor on the importances at which about `budget` pins are kept of these `edges`, each of which
/// is a size and an importance.
fn factor_for<I: Iterator<Item = (f64, f64)>>(edges: impl Fn() -> I, budget: f64) -> f64 {
    let mut factor = 0.0;
    loop {
        // Newton's method, which nears the root of this concave function from below.
        let (mut sure, mut slope) = (0.0, 0.0);
        for (size, importance) in edges() {
            if factor * importance >= 1.0 { sure += size } else { slope += size * importance }
        }
        if slope == 0.0 || sure + factor * slope >= NEAR_ENOUGH * budget {
            return factor;
        }
        factor = (budget - sure) / slope;
    }
}

#[cfg(test)]
mod tests {
    use hypergraph_core::CutFunction;
    use hypergraph_core::generate::{Family, Generator};

    use super::*;

    fn uniform(edges: usize) -> Hypergraph {
        Generator::new(Family::Uniform).vertices(200).edges(edges).generate().unwrap()
    }

    #[test]
    fn a_draw_has_its_budget_and_the_cuts_of_the_whole() {
        let mut graph = uniform(30_000);
        // This edge is a tenth of the whole, so a sample that ignored weights would be far off.
        graph.add_edge(&[0, 199], 3000.0).unwrap();
        for seed in 0..5 {
            let sample = draw(&graph, |_| 0, &Parameters::DEFAULT, Seed::new(seed)).unwrap();
            let budget = Parameters::DEFAULT.pins_per_node * 200.0;
            assert!((sample.pin_count() as f64 / budget - 1.0).abs() < 0.1);
            for first in [1, 20, 100] {
                let side = Vec::from_iter((0..200).map(|vertex| vertex < first));
                let share = |graph: &Hypergraph| graph.cut(&side).unwrap() / graph.total_weight();
                assert!((share(&sample) / share(&graph) - 1.0).abs() < 0.15, "{first}");
            }
        }
    }

    #[test]
    fn a_sparse_level_is_not_drawn_from() {
        assert!(draw(&uniform(2000), |_| 0, &Parameters::DEFAULT, Seed::new(0)).is_none());
    }
}
