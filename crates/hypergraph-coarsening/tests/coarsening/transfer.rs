use hypergraph_coarsening::{Contraction, Pooling};
use hypergraph_core::Hypergraph;
use hypergraph_core::connectivity::Partition;

/// The clusters {0, 2, 3} and {1, 4}, of which the second has no weight.
fn example() -> Contraction {
    let (parts, weights) = (Partition::from_labels([7, 3, 7, 7, 3]), [1.0, 0.0, 1.0, 6.0, 0.0]);
    Contraction::new(&Hypergraph::undirected(5), parts, Some(&weights)).unwrap()
}

#[test]
fn rows_are_pooled_by_weight_and_a_mean_undoes_a_lift() {
    let (coarse, rows) = (example(), [8.0, 0.0, 1.0, 1.0, 16.0, 0.0, 0.0, 4.0, 3.0, 5.0]);
    assert_eq!(coarse.restrict_rows(&rows, 2, Pooling::Mean).unwrap(), [3.0, 3.0, 2.0, 3.0]);
    assert_eq!(coarse.restrict_rows(&rows, 2, Pooling::Sum).unwrap(), [24.0, 4.0, 4.0, 6.0]);
    let lifted = coarse.lift_rows(&[1.0, 2.0, 3.0, 4.0], 2).unwrap();
    assert_eq!(lifted, [1.0, 2.0, 3.0, 4.0, 1.0, 2.0, 1.0, 2.0, 3.0, 4.0]);
    assert_eq!(coarse.restrict_rows(&lifted, 2, Pooling::Mean).unwrap(), [1.0, 2.0, 3.0, 4.0]);
}

#[test]
fn the_label_of_most_weight_wins_and_a_tie_goes_to_the_least() {
    let restricted =
        |known: &[(u32, char)]| example().restrict_labels(known.iter().copied()).unwrap();
    assert_eq!(
        restricted(&[(0, 'a'), (2, 'a'), (3, 'b'), (1, 'd'), (4, 'c')]),
        [(0, 'b'), (1, 'c')]
    );
    assert_eq!(restricted(&[(4, 'z')]), [(1, 'z')]);
}

#[test]
fn values_that_do_not_fit_are_refused() {
    let coarse = example();
    let refusals = [
        (coarse.lift(&[0; 4]).err(), "it must have 2 entries"),
        (coarse.restrict(&[0.0; 2], Pooling::Sum).err(), "it must have 5 entries"),
        (coarse.restrict_labels([(5, 0)]).err(), "out of range for 5 vertices"),
        (coarse.mean_conductance(coarse.graph()).err(), "it must have 5"),
    ];
    for (refusal, cause) in refusals {
        assert!(refusal.unwrap().to_string().ends_with(cause), "{cause}");
    }
}
