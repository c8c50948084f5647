use hypergraph_core::generate::{Family, Generator};
use hypergraph_core::{CutFunction, Error, Hypergraph, Kind, Result, Seed, Selection};
use rand::RngExt;

use super::*;
use crate::Witness;
use crate::witness::ratio;

/// Two hypergraphs with weights over `decades` powers of ten each way. By turns the second is a
/// reweighting, a sample, or unrelated and of the other kind.
fn random_pair(seed: u64, vertices: usize, decades: f64) -> [Hypergraph; 2] {
    let mut rng = Seed::new(seed).rng();
    let [original, unrelated] = [seed, seed + 1].map(|turn| {
        let kind = [Kind::Directed, Kind::Undirected][turn as usize % 2];
        let mut graph = Hypergraph::new(kind, vertices);
        for _ in 0..rng.random_range(0..60) {
            let [tail, head] = [(); 2].map(|()| {
                let size = rng.random_range(0..5);
                (0..size).map(|_| rng.random_range(0..vertices as u32)).collect::<Vec<_>>()
            });
            let weight = 10f64.powf(decades * rng.random_range(-1.0..1.0));
            graph.add_arc(&tail, &head, weight).or_else(|_| graph.add_edge(&tail, weight)).unwrap();
        }
        graph
    });
    let least: f64 = if seed.is_multiple_of(3) { 0.5 } else { -0.2 };
    let weights = original.weights().iter().map(|w| w * rng.random_range(least..1.5).max(0.0));
    let related = original.select(&Selection::new(weights.enumerate()).unwrap()).unwrap();
    [original, if seed % 3 == 2 { unrelated } else { related }]
}

fn assert_near(found: f64, expected: f64, tolerance: f64) {
    let is_near = expected.is_finite() && (found - expected).abs() <= tolerance * expected.abs();
    assert!(found == expected || is_near, "{found} for {expected}");
}

#[test]
fn all_cuts_matches_brute_force() {
    for seed in 0..420 {
        let vertices = 1 + seed as usize % 7;
        let [a, b] = random_pair(seed, vertices, [0.0, 1.0, 9.0, 9.0, 90.0][seed as usize % 5]);
        let mut ratios: Vec<_> = (0..1 << vertices)
            .map(|set| (0..vertices).map(|v| set >> v & 1 == 1).collect::<Vec<_>>())
            .map(|inside| (b.cut(&inside).unwrap(), a.cut(&inside).unwrap()))
            .filter(|&cuts| cuts != (0.0, 0.0))
            .map(|(after, before)| ratio(after, before))
            .collect();
        ratios.sort_by(f64::total_cmp);
        let found = all_cuts(&a, &b).unwrap();
        for (witness, expected) in [(found.lowest, ratios.first()), (found.highest, ratios.last())]
        {
            assert_near(witness.ratio, *expected.unwrap_or(&1.0), 1e-13);
            assert_near(Witness::new(&a, &b, witness.values).unwrap().ratio, witness.ratio, 1e-13);
        }
    }
}

#[test]
fn the_pair_bound_matches_brute_force_and_bounds_every_vector() {
    for seed in 0..210 {
        let vertices = 1 + seed as usize % 7;
        let [a, b] = random_pair(seed, vertices, [0.0, 1.0, 1.0, 9.0, 9.0][seed as usize % 5]);
        let across = |graph: &Hypergraph, from: u32, to: u32| -> f64 {
            let meets = |side: &[u32], set: u32| side.iter().any(|v| set >> v & 1 == 1);
            let edges = graph.edges().filter(|e| meets(e.tail(), from) && meets(e.head(), to));
            edges.map(|edge| edge.weight()).sum()
        };
        let sets = || 0..1u32 << vertices;
        let expected = (sets().flat_map(|from| sets().map(move |to| (from, to))))
            .filter(|(from, to)| from & to == 0)
            .map(|(from, to)| (ratio(across(&b, from, to), across(&a, from, to)) - 1.0).abs())
            .fold(0.0, f64::max);
        let bound = pair_bound(&a, &b).unwrap();
        assert_near(1.0 + bound, 1.0 + expected, 1e-13);
        let mut rng = Seed::new(seed).rng();
        for _ in 0..200 {
            let values = (0..vertices).map(|_| rng.random::<f64>().powi(3)).collect();
            let error = Witness::new(&a, &b, values).unwrap().error();
            assert!(error <= bound + 1e-12 * (1.0 + bound));
        }
    }
}

#[test]
fn changing_one_edge_of_a_graph_moves_one_eigenvalue_by_its_leverage() {
    for seed in 0..60 {
        let generator = Generator::new(Family::Ring).vertices(40).rank(2).seed(seed);
        let shape = generator.edges(30 + 5 * seed as usize).generate().unwrap();
        let mut rng = Seed::new(seed).rng();
        let decades = [0.0, 9.0][seed as usize % 2];
        let mut weights: Vec<_> =
            shape.edges().map(|_| 10f64.powf(decades * rng.random_range(-1.0..1.0))).collect();
        let with = |weights: &[f64]| {
            shape.select(&Selection::new(weights.iter().copied().enumerate()).unwrap()).unwrap()
        };
        let original = with(&weights);
        let changed = weights.len() - 1 - seed as usize % 7;
        let resistances =
            laplacian::edge_resistances(&original, Seed::new(0), &hypergraph_core::Silent);
        let leverage = weights[changed] * resistances.unwrap()[changed];
        weights[changed] *= 1.5;
        let found = graph_spectrum(&original, &with(&weights)).unwrap();
        assert_near(found.lowest.ratio, 1.0, 1e-9);
        assert_near(found.highest.ratio, 1.0 + 0.5 * leverage, 1e-9);
    }
}

#[test]
fn the_spectrum_sees_components_and_admits_doubt() {
    let graph = |edges: &[([u32; 2], f64)]| {
        let mut graph = Hypergraph::undirected(5);
        for (ends, weight) in edges {
            graph.add_edge(ends, *weight).unwrap();
        }
        graph
    };
    let ratios = |a, b| graph_spectrum(a, b).map(|found| (found.lowest.ratio, found.highest.ratio));
    let (one, empty) = (graph(&[([0, 1], 1.0)]), graph(&[]));
    let detour = graph(&[([0, 2], 1.0), ([2, 1], 1.0)]);
    let (lowest, highest) = ratios(&one, &detour).unwrap();
    assert_near(lowest, 0.5, 1e-12);
    assert_eq!(highest, f64::INFINITY);
    assert_eq!(ratios(&one, &empty), Ok((0.0, 0.0)));
    assert_eq!(ratios(&empty, &one), Ok((f64::INFINITY, f64::INFINITY)));
    assert_eq!(ratios(&empty, &empty), Ok((1.0, 1.0)));
    let huge = graph(&[([0, 1], 1e15)]);
    assert!(matches!(ratios(&one, &huge), Err(Error::Numerical { .. })));
}

#[test]
fn limits_and_mismatches_are_refused() {
    type Certificate = fn(&Hypergraph, &Hypergraph) -> Result<f64>;
    let certificates: [(Certificate, usize); 3] = [
        (|a, b| Ok(all_cuts(a, b)?.worst().error()), ALL_CUTS_LIMIT),
        (pair_bound, PAIR_BOUND_LIMIT),
        (|a, b| Ok(graph_spectrum(a, b)?.worst().error()), GRAPH_SPECTRUM_LIMIT),
    ];
    for (certificate, limit) in certificates {
        let [none, past] = [0, limit + 1].map(Hypergraph::undirected);
        let full = Generator::new(Family::Uniform).vertices(limit).rank(2).generate().unwrap();
        assert_eq!(certificate(&none, &none), Ok(0.0));
        assert!(certificate(&full, &full).unwrap() < 1e-12);
        assert!(matches!(certificate(&past, &past), Err(Error::TooLarge { .. })));
        assert!(matches!(certificate(&none, &full), Err(Error::Invalid { .. })));
    }
    let triple = Hypergraph::from_edges([[0, 1, 2]]).unwrap();
    assert!(matches!(graph_spectrum(&triple, &triple), Err(Error::Invalid { .. })));
}
