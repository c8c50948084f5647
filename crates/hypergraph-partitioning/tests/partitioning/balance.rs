//! A result is balanced and has no empty part, or there is a refusal whose advice works.

use hypergraph_core::{Hypergraph, Seed};
use hypergraph_partitioning::Partitioner;
use rand::RngExt;

use crate::{all_labellings, is_balanced, random};

/// Whether it was balanced as asked. Otherwise it was refused, and balanced as advised.
fn is_met(graph: &Hypergraph, weights: &[f64], parts: usize, imbalance: f64) -> bool {
    let partitioner = Partitioner::new(parts).vertex_weights(weights);
    let (found, imbalance, is_met) = match partitioner.imbalance(imbalance).partition(graph) {
        Ok(found) => (found, imbalance, true),
        Err(error) => {
            let message = error.to_string();
            let advised =
                message.split_once("allow an imbalance of ").expect(&message).1.parse().unwrap();
            (partitioner.imbalance(advised).partition(graph).expect(&message), advised, false)
        }
    };
    assert!(is_balanced(found.labels(), weights, parts, imbalance), "{weights:?}, {parts} parts");
    assert!(found.score().imbalance() <= imbalance + 1e-9);
    is_met
}

#[test]
fn a_small_input_is_refused_only_if_no_partition_is_balanced() {
    let (mut rng, mut refusals) = (Seed::new(0).rng(), 0);
    for seed in 0..300 {
        let (parts, imbalance) = (rng.random_range(2..=3), [0.0, 0.03, 0.1][seed % 3]);
        let scale = [1.0, 0.37][seed % 2];
        let weights = Vec::from_iter((0..7).map(|_| scale * f64::from(rng.random_range(0..30))));
        let exists =
            all_labellings(7, parts).any(|labels| is_balanced(&labels, &weights, parts, imbalance));
        assert_eq!(
            is_met(&random(7, 10, seed as u64), &weights, parts, imbalance),
            exists,
            "{weights:?}"
        );
        refusals += usize::from(!exists);
    }
    assert!((50..250).contains(&refusals), "{refusals}");
}

#[test]
fn any_weights_and_any_number_of_parts_are_balanced() {
    let (graph, mut rng) = (random(400, 900, 1), Seed::new(1).rng());
    let mut each =
        |weight: &dyn Fn(f64) -> f64| Vec::from_iter((0..400).map(|_| weight(rng.random())));
    let (ones, zeros) = (each(&|_| 1.0), each(&|_| 0.0));
    for parts in [1, 2, 3, 7, 64, 199, 399, 400] {
        for imbalance in [0.0, 0.03, 5.0, 1e300] {
            assert!(
                is_met(&graph, &ones, parts, imbalance) && is_met(&graph, &zeros, parts, imbalance)
            );
        }
    }
    for weights in [
        each(&|chance| chance),
        each(&|chance| chance * 1e-300),
        each(&|_| 5e-324),
        each(&|chance| chance * 1e100),
        each(&|chance| chance.round()),
        each(&|chance| (chance + 0.02).recip().floor()),
    ] {
        assert!([2, 5, 16].into_iter().all(|parts| is_met(&graph, &weights, parts, 0.03)));
        assert!(!is_met(&graph, &weights, 400, 0.03) || weights.iter().all(|&one| one <= 1.0));
    }
}

#[test]
fn heavy_vertices_that_hold_together_are_still_parted() {
    let mut graph = random(600, 1500, 2);
    graph.add_edge(&[0, 1, 2, 3, 4, 5, 6, 7], 1e6).unwrap();
    let weights = Vec::from_iter((0..600).map(|vertex| if vertex < 8 { 500.0 } else { 1.0 }));
    assert!(is_met(&graph, &weights, 8, 0.01));
}

#[test]
fn rounding_does_not_rule_out_an_exact_balance() {
    assert!(is_met(&random(30, 60, 0), &[0.1; 30], 3, 0.0));
    assert!(is_met(&random(2, 1, 0), &[115.0, 85.0], 2, 0.15));
}

#[test]
fn refusals_name_their_cause() {
    let graph = random(3, 4, 0);
    let two = Partitioner::new(2);
    for (partitioner, cause) in [
        (Partitioner::new(0), "parts 0: it must be at least 1"),
        (Partitioner::new(4), "parts 4: no part may be empty, and the number of vertices is 3"),
        (two.imbalance(-0.1), "imbalance -0.1"),
        (two.imbalance(f64::NAN), "imbalance NaN"),
        (two.effort(10_001), "at most 10000"),
        (two.vertex_weights(&[1.0, 1.0]), "vertex weights"),
        (two.vertex_weights(&[1.0, -1.0, 1.0]), "it is negative"),
        (
            two.vertex_weights(&[8.0, 1.0, 1.0]),
            "may weigh 5, but one vertex alone weighs 8; allow an imbalance of 0.6",
        ),
        (two.vertex_weights(&[4.0, 4.0, 4.0]), "may weigh 6, but the vertices cannot be packed"),
        (two.initial(&[0, 1]), "initial labels"),
        (two.initial(&[0, 1, 2]), "part 2: vertex 2 has it, but the parts are 0 to 1"),
    ] {
        let message = partitioner.partition(&graph).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
}
