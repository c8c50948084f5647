//! Partitions that are given are improved, or mended.

use hypergraph_partitioning::{Objective, Partitioner};

use crate::{cost, is_balanced, random};

#[test]
fn a_balanced_partition_never_gets_worse() {
    // The second input is dense, so its levels are sampled. Its parts are all full, so only swaps help.
    for (graph, parts) in [(random(500, 900, 0), 6), (random(120, 6000, 1), 4)] {
        for &objective in Objective::ALL {
            let partitioner = Partitioner::new(parts).objective(objective);
            let poor =
                Vec::from_iter((0..graph.vertex_count()).map(|vertex| (vertex % parts) as u32));
            let better = partitioner.initial(&poor).partition(&graph).unwrap();
            assert!(better.score().of(objective) < 0.97 * cost(&graph, &poor, objective));

            let good = partitioner.effort(5).partition(&graph).unwrap();
            for effort in 0..3 {
                let again = partitioner
                    .initial(good.labels())
                    .effort(effort)
                    .seed(7)
                    .partition(&graph)
                    .unwrap();
                let is_better = again.score().of(objective) < good.score().of(objective);
                assert!(is_better || again == good);
            }
        }
    }
}

#[test]
fn an_unbalanced_partition_is_mended() {
    let graph = random(500, 900, 2);
    let afresh = Partitioner::new(5).partition(&graph).unwrap().score().km1();
    for parts_in_use in [1, 2, 4] {
        let given = Vec::from_iter((0..500).map(|vertex| vertex % parts_in_use));
        let found = Partitioner::new(5).initial(&given).partition(&graph).unwrap();
        assert!(is_balanced(found.labels(), &[1.0; 500], 5, 0.03));
        assert!(found.score().km1() < 1.15 * afresh);
    }
}

#[test]
fn parts_keep_their_numbers() {
    let graph = random(500, 900, 3);
    let good = Partitioner::new(5).partition(&graph).unwrap();
    let given = Vec::from_iter(
        good.labels().iter().enumerate().map(
            |(vertex, &part)| {
                if vertex < 10 { 0 } else { 4 - part }
            },
        ),
    );
    let found = Partitioner::new(5).initial(&given).partition(&graph).unwrap();
    assert!(found.labels().iter().zip(&given).filter(|(new, old)| new == old).count() > 400);
}
