use std::collections::BTreeMap;

use directed_coreset::{overlap_groups, overlaps};
use hypergraph_core::{Hypergraph, Selection};

use crate::{pairs_of, random_graph};

const WEIGHTS: [&[f64]; 3] = [&[1.0], &[0.0, 0.1, 0.7, 2.5], &[1e-30, 0.3, 1.0, 1e17, 1e30]];

/// The definition: the best least load over all sets that hold the hyperarc.
fn brute_force(graph: &Hypergraph) -> Vec<f64> {
    let pairs: Vec<_> = (0..graph.edge_count()).map(|edge| pairs_of(graph, edge)).collect();
    let mut best = vec![0.0f64; pairs.len()];
    for set in 1..1u32 << pairs.len() {
        let members = (0..pairs.len()).filter(|&e| set >> e & 1 == 1 && !pairs[e].is_empty());
        let mut loads = BTreeMap::new();
        for edge in members.clone() {
            for pair in &pairs[edge] {
                *loads.entry(pair).or_insert(0.0) += graph.weights()[edge];
            }
        }
        let least = loads.into_values().fold(f64::INFINITY, f64::min);
        members.for_each(|edge| best[edge] = best[edge].max(least));
    }
    best
}

#[test]
fn overlaps_equal_brute_force() {
    for seed in 0..90 {
        let graph = random_graph(3 + seed as u32 % 2, 11, WEIGHTS[seed as usize % 3], seed);
        for (found, expected) in overlaps(&graph).unwrap().into_iter().zip(brute_force(&graph)) {
            assert!((found - expected).abs() <= 1e-9 * expected, "{seed}: {found} {expected}");
        }
    }
}

#[test]
fn scores_sum_to_at_most_the_number_of_pairs() {
    for seed in 0..30 {
        let graph = random_graph(7, 20 * (1 + seed as usize), WEIGHTS[seed as usize % 3], seed);
        let scored = graph.weights().iter().zip(overlaps(&graph).unwrap());
        let sum: f64 = scored.filter(|&(_, k)| k > 0.0).map(|(weight, k)| weight / k).sum();
        assert!((1.0..=7.0 * 6.0 + 1e-9).contains(&sum), "{seed}: {sum}");
    }
}

#[test]
fn groups_partition_the_hyperarcs_and_each_overlaps_evenly_on_its_own() {
    for seed in 0..30 {
        let graph = random_graph(9, 200, WEIGHTS[seed as usize % 3], seed);
        let groups = overlap_groups(&graph).unwrap();
        let mut grouped: Vec<_> = groups.iter().flat_map(|group| group.edges().to_vec()).collect();
        grouped.sort_unstable();
        assert!(grouped.into_iter().eq((0..200).filter(|&e| graph.edge(e).can_have_energy())));
        for group in groups {
            let alone = Selection::new(group.edges().iter().map(|&e| (e, graph.weights()[e])));
            for overlap in overlaps(&graph.select(&alone.unwrap()).unwrap()).unwrap() {
                assert!((1.0 - 1e-9..=2.0 + 1e-9).contains(&(overlap / group.overlap())));
            }
        }
    }
}
