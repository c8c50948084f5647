//! Inputs whose best partition is known.

use hypergraph_core::generate::{Family, Generator};
use hypergraph_core::{Hypergraph, Seed};
use hypergraph_partitioning::{Objective, Partitioner};
use rand::RngExt;
use rand::seq::SliceRandom;

use crate::{all_labellings, cost, is_balanced, random};

#[test]
fn small_cases_reach_the_optimum_of_brute_force() {
    let (mut cases, mut misses) = (0, 0);
    for (vertices, parts) in [(12, 2), (9, 3), (8, 4)] {
        let ones = vec![1.0; vertices];
        let balanced = Vec::from_iter(
            all_labellings(vertices, parts).filter(|one| is_balanced(one, &ones, parts, 0.03)),
        );
        for (seed, &objective) in (0..15).zip(Objective::ALL.iter().cycle()) {
            let graph = random(vertices, 20, seed);
            let costs = balanced.iter().map(|labels| cost(&graph, labels, objective));
            let best = costs.fold(f64::INFINITY, f64::min);
            let excess = |effort| {
                let found = Partitioner::new(parts)
                    .objective(objective)
                    .effort(effort)
                    .partition(&graph)
                    .unwrap();
                assert!(is_balanced(found.labels(), &ones, parts, 0.03));
                cost(&graph, found.labels(), objective) / best - 1.0
            };
            assert!(excess(10).abs() < 1e-9, "{parts} parts, seed {seed}: {}", excess(10));
            assert!(excess(1) < 0.1, "{parts} parts, seed {seed}: {}", excess(1));
            (cases, misses) = (cases + 1, misses + usize::from(excess(1) > 1e-9));
        }
    }
    assert!(5 * misses <= cases, "{misses} of {cases}");
}

/// Equal clusters of shuffled vertices, where one edge in twenty ignores them. Also gives the clusters.
fn planted(clusters: usize, size: usize, degree: usize) -> (Hypergraph, Vec<u32>) {
    let (mut rng, count) = (Seed::new(degree as u64).rng(), clusters * size);
    let mut order = Vec::from_iter(0..count as u32);
    order.shuffle(&mut rng);
    let (mut graph, mut truth) = (Hypergraph::undirected(count), vec![0; count]);
    for (place, &vertex) in order.iter().enumerate() {
        truth[vertex as usize] = (place / size) as u32;
        for _ in 0..degree {
            let among = if rng.random_bool(0.05) {
                &order[..]
            } else {
                &order[place / size * size..][..size]
            };
            let mut other = || among[rng.random_range(0..among.len())];
            graph.add_edge(&[vertex, other(), other()], 1.0).unwrap();
        }
    }
    (graph, truth)
}

#[test]
fn planted_parts_are_found_in_sparse_and_in_dense_input() {
    for (clusters, size, degree) in
        [(2, 1000, 5), (5, 300, 5), (16, 100, 5), (3, 200, 100), (12, 50, 100)]
    {
        let (graph, truth) = planted(clusters, size, degree);
        for &objective in Objective::ALL {
            let found = Partitioner::new(clusters).objective(objective).partition(&graph).unwrap();
            let mut pairs = Vec::from_iter(found.labels().iter().zip(&truth));
            pairs.sort_unstable();
            pairs.dedup();
            assert_eq!(pairs.len(), clusters, "{clusters} clusters, degree {degree}, {objective}");
        }
    }
}

/// A square of 60 by 60.
fn grid() -> Hypergraph {
    let across = (0..3600).filter(|cell| cell % 60 < 59).map(|cell| [cell, cell + 1]);
    Hypergraph::from_edges(across.chain((0..3540).map(|cell| [cell, cell + 60]))).unwrap()
}

#[test]
fn a_grid_is_cut_nearly_straight() {
    let grid = grid();
    // Without any room a border moves only by swaps, and stays rougher.
    for (parts, imbalance, straight, factor) in
        [(2, 0.03, 60.0, 1.15), (4, 0.03, 120.0, 1.15), (9, 0.03, 240.0, 1.15), (2, 0.0, 60.0, 1.3)]
    {
        let found = Partitioner::new(parts).imbalance(imbalance).partition(&grid).unwrap();
        assert!(
            found.score().cut() <= factor * straight,
            "{parts}, {imbalance}: {}",
            found.score().cut()
        );
    }
}

#[test]
fn a_dense_core_is_parted_from_its_leaves() {
    // Each hub has a leaf. To keep the two together would split the core, which costs far more.
    let core =
        (0..200).flat_map(|hub| (1..=20).map(move |step| [hub, (hub + 7 * step * step) % 200]));
    let graph = Hypergraph::from_edges(core.chain((0..200).map(|hub| [hub, 200 + hub]))).unwrap();
    assert_eq!(Partitioner::new(2).imbalance(0.0).partition(&graph).unwrap().score().cut(), 200.0);
}

#[test]
fn each_objective_is_the_one_that_is_minimised() {
    let graph = random(300, 900, 3);
    let [km1, cut] = [Objective::Km1, Objective::Cut]
        .map(|objective| Partitioner::new(16).objective(objective).partition(&graph).unwrap());
    assert!(km1.score().km1() < cut.score().km1() && cut.score().cut() < km1.score().cut());
}

#[test]
fn groups_of_uneven_sizes_are_packed_whole() {
    // Each row of sizes fills one part, and most groups are too heavy to merge into one node.
    let mut rng = Seed::new(0).rng();
    let mut row = || {
        let sizes = [40..110, 20..70, 10..40].map(|range| rng.random_range(range));
        sizes.into_iter().chain([240 - sizes.iter().sum::<u32>()])
    };
    let (sizes, mut graph, mut firsts) =
        (Vec::from_iter((0..16).flat_map(|_| row())), Hypergraph::undirected(3840), vec![0]);
    for size in sizes {
        let first = firsts[firsts.len() - 1];
        for member in (first..first + size).cycle().take(8 * size as usize) {
            graph
                .add_edge(
                    &[member, first + rng.random_range(0..size), first + rng.random_range(0..size)],
                    1.0,
                )
                .unwrap();
        }
        firsts.push(first + size);
    }
    assert_eq!(Partitioner::new(16).partition(&graph).unwrap().score().km1(), 0.0);
    // Now they are one component.
    firsts[..64].windows(2).for_each(|pair| _ = graph.add_edge(pair, 1.0).unwrap());
    assert!(Partitioner::new(16).partition(&graph).unwrap().score().km1() <= 63.0);
}

#[test]
fn an_exact_balance_of_uneven_weights_costs_a_few_swaps() {
    let (grid, mut rng) = (grid(), Seed::new(0).rng());
    let whole = Vec::from_iter((0..3600).map(|_| f64::from(rng.random_range(50..=100))));
    let real = Vec::from_iter((0..3600).map(|_| rng.random_range(0.5..1.0)));
    for (weights, imbalance) in [(&whole, 0.0), (&whole, 1e-4), (&real, 1e-6)] {
        for seed in 0..3 {
            let partitioner = Partitioner::new(4).imbalance(imbalance).vertex_weights(weights);
            let cut = partitioner.seed(seed).partition(&grid).unwrap().score().cut();
            assert!(cut < 2.0 * 120.0, "{imbalance}: {cut}");
        }
    }
    // With two or three vertices to a part, the largest-first order alone misses this balance.
    assert!(Partitioner::new(1440).imbalance(0.06).vertex_weights(&whole).partition(&grid).is_ok());
}

#[test]
fn sampling_keeps_the_few_bridges_between_dense_clusters() {
    // The first ring turns dense as its vertices merge, and the others are dense from the start.
    for (clusters, edges) in [(8, 8000), (8, 80_000), (24, 60_000)] {
        let ring = Generator::new(Family::Ring)
            .vertices(1200)
            .edges(edges)
            .clusters(clusters)
            .generate()
            .unwrap();
        for (parts, seed) in [(2, 0), (2, 1), (4, 2), (4, 3)] {
            let found = Partitioner::new(parts).seed(seed).partition(&ring).unwrap();
            assert_eq!(found.score().km1(), parts as f64, "{clusters} clusters, {edges} edges");
        }
    }
}
