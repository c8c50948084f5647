use std::collections::{BTreeMap, BTreeSet};

use directed_coreset::Coreset;
use hypergraph_core::Seed;

use crate::{pairs_of, random_graph};

#[test]
fn a_coreset_meets_its_three_conditions() {
    for seed in 0..40 {
        let graph = random_graph(6, 300, &[0.0, 0.5, 1.0, 1.0, 3.0, 1e9], seed);
        let strength = 1 + seed as usize % 4;
        let coreset = Coreset::new(&graph, strength).unwrap();
        let parts: BTreeMap<_, _> = coreset.parts().collect();
        let inside: BTreeSet<_> = parts.values().flat_map(|part| part.iter().copied()).collect();
        assert_eq!(inside.len(), coreset.edges().len(), "the parts are disjoint");
        assert!(inside.len() <= strength * 6 * 5);
        for (pair, part) in &parts {
            assert!(part.iter().all(|&edge| pairs_of(&graph, edge).contains(pair)));
        }
        for outside in (0..300).filter(|edge| !inside.contains(edge)) {
            for pair in pairs_of(&graph, outside) {
                assert_eq!(parts[&pair].len(), strength);
                let weights = graph.weights();
                assert!(parts[&pair].iter().all(|&edge| weights[edge] >= weights[outside]));
            }
        }
    }
}

#[test]
fn one_step_keeps_the_coreset_and_doubles_half_of_the_rest() {
    let graph = random_graph(8, 4000, &[1.0, 3.0], 1);
    let coreset = Coreset::new(&graph, 5).unwrap();
    let kept = coreset.halve(Seed::new(2)).unwrap();
    assert!(coreset.edges().iter().all(|edge| kept.indices().contains(edge)));
    for (edge, weight) in kept.iter() {
        let factor = if coreset.edges().contains(&edge) { 1.0 } else { 2.0 };
        assert_eq!(weight, factor * graph.weights()[edge]);
    }
    let live = graph.edges().filter(|edge| edge.can_have_energy()).count();
    assert!(kept.len().abs_diff((live + coreset.edges().len()) / 2) < 120);
}

#[test]
fn strength_zero_is_refused() {
    let error = Coreset::new(&random_graph(3, 5, &[1.0], 0), 0).unwrap_err();
    assert!(error.to_string().contains("strength 0"));
}
