//! Scores against their definitions.

use hypergraph_core::{CutFunction, Hypergraph};
use hypergraph_partitioning::{Objective, Score};

use crate::{cost, random};

#[test]
fn a_worked_example() {
    let mut graph = Hypergraph::undirected(5);
    for (pins, weight) in
        [(&[0, 1][..], 4.0), (&[1, 2, 3, 4], 2.0), (&[2, 4], 0.5), (&[3], 1.5), (&[], 9.0)]
    {
        graph.add_edge(pins, weight).unwrap();
    }
    let labels = [0, 0, 1, 1, 3];
    let score = Score::new(&graph, &labels, 4, Some(&[2.0, 3.0, 1.0, 1.0, 2.0])).unwrap();
    assert_eq!([score.km1(), score.cut(), score.soed()], [4.5, 2.5, 7.0]);
    assert_eq!(score.mean_connectivity(), (4.0 + 6.0 + 1.0 + 1.5) / 8.0);
    assert_eq!(score.part_weights(), [5.0, 2.0, 0.0, 2.0]);
    assert_eq!(score.part_cuts(), [2.0, 2.5, 0.0, 2.5]);
    // The mean of whole weights is rounded up, and that of others is not.
    assert_eq!(score.imbalance(), 2.0 / 3.0);
    assert_eq!(
        Score::new(&graph, &labels, 4, Some(&[1.0, 1.5, 0.5, 0.5, 0.5])).unwrap().imbalance(),
        1.5
    );
}

#[test]
fn scores_follow_their_definitions() {
    for parts in 1..8 {
        let graph = random(40, 100, parts as u64);
        let labels = Vec::from_iter((0..40).map(|vertex| (vertex * vertex / 3 % parts) as u32));
        let score = Score::new(&graph, &labels, parts, None).unwrap();
        for &objective in Objective::ALL {
            assert!((score.of(objective) - cost(&graph, &labels, objective)).abs() < 1e-9);
        }
        for (part, found) in (0..).zip(score.part_cuts()) {
            let side = Vec::from_iter(labels.iter().map(|&label| label == part));
            assert!((found - graph.cut(&side).unwrap()).abs() < 1e-9);
        }
    }
}

#[test]
fn labels_that_do_not_fit_are_refused() {
    let graph = random(3, 3, 0);
    assert!(Score::new(&graph, &[0, 1], 2, None).is_err());
    assert!(Score::new(&graph, &[0, 1, 2], 2, None).is_err());
    assert!(Score::new(&graph, &[0, 1, 1], 2, Some(&[1.0, f64::NAN, 1.0])).is_err());
}
