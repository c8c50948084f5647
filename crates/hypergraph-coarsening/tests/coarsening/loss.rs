use hypergraph_coarsening::{Coarsener, Contraction};
use hypergraph_core::connectivity::Partition;
use hypergraph_core::{Hypergraph, Kind, Seed, Silent, Vertex};
use nalgebra::DMatrix;

use crate::{members, random};

/// The edges as sets. An arc counts only if it can have energy.
fn sets(graph: &Hypergraph) -> Vec<(Vec<Vertex>, f64)> {
    let edges = graph.edges().filter(|edge| !graph.is_directed() || edge.can_have_energy());
    let set = |pins: &[Vertex]| {
        Vec::from_iter(std::collections::BTreeSet::from_iter(pins.iter().copied()))
    };
    edges.map(|edge| (set(edge.pins()), edge.weight())).collect()
}

/// The ten lowest nonzero eigenvalues of `P' (D - H W K^-1 H') P` against `P' D P`.
fn dense(graph: &Hypergraph, map: &[Vertex]) -> Vec<f64> {
    let count = 1 + *map.iter().max().unwrap() as usize;
    let (mut matrix, mut degrees) = (DMatrix::<f64>::zeros(count, count), vec![0.0_f64; count]);
    for (pins, weight) in sets(graph) {
        for u in pins.iter().map(|&u| map[u as usize] as usize) {
            degrees[u] += weight;
            matrix[(u, u)] += weight;
            pins.iter()
                .for_each(|&v| matrix[(u, map[v as usize] as usize)] -= weight / pins.len() as f64);
        }
    }
    let scaled = DMatrix::from_fn(count, count, |u, v| {
        matrix[(u, v)] / (degrees[u] * degrees[v]).max(1e-9).sqrt()
    });
    let mut values = Vec::from_iter(
        scaled.symmetric_eigenvalues().iter().copied().filter(|&value| value > 1e-12),
    );
    values.sort_by(f64::total_cmp);
    values.truncate(10);
    values
}

#[track_caller]
fn assert_near(found: &[f64], expected: &[f64]) {
    let is_near = |(found, expected): (&f64, &f64)| (found / expected - 1.0).abs() < 5e-3;
    assert!(
        found.len() == expected.len() && found.iter().zip(expected).all(is_near),
        "{found:?} {expected:?}"
    );
}

#[test]
fn eigenvalues_and_conductance_agree_with_dense_matrices() {
    for seed in 0..24 {
        let kind = [Kind::Undirected, Kind::Directed][seed as usize % 2];
        let vertices = 4 + 7 * seed as usize;
        let graph = random(kind, vertices, vertices * (1 + seed as usize % 5) / 2, seed);
        let coarse = Coarsener::new(1 + vertices / 4).coarsen(&graph).unwrap();
        let found = coarse.eigenvalues(&graph, Seed::new(seed), &Silent).unwrap().unwrap();
        assert_near(found.original(), &dense(&graph, &Vec::from_iter(0..vertices as Vertex)));
        assert_near(found.coarse(), &dense(&graph, coarse.map()));

        let (mut ratios, sets) = (Vec::new(), sets(&graph));
        for cluster in members(&coarse) {
            let (mut cut, mut own, mut rest) = (0.0, 0.0, 0.0);
            for (pins, weight) in &sets {
                let inside = pins.iter().filter(|v| cluster.contains(v)).count();
                cut += if (1..pins.len()).contains(&inside) { *weight } else { 0.0 };
                own += weight * inside as f64;
                rest += weight * (pins.len() - inside) as f64;
            }
            ratios.extend((own.min(rest) > 0.0).then(|| cut / own.min(rest)));
        }
        let mean = Vec::from_iter(
            (!ratios.is_empty()).then(|| 1.0 + ratios.iter().sum::<f64>() / ratios.len() as f64),
        );
        let found = Vec::from_iter(coarse.mean_conductance(&graph).unwrap().map(|mean| 1.0 + mean));
        assert!(
            found.len() == mean.len() && found.iter().zip(mean).all(|(a, b)| (a - b).abs() < 1e-12),
            "seed {seed}"
        );
    }
}

#[test]
fn runs_of_a_long_cycle_raise_each_eigenvalue_by_their_length() {
    const COUNT: Vertex = 20_000;
    let cycle = Hypergraph::from_edges((0..COUNT).map(|v| [v, (v + 1) % COUNT])).unwrap();
    let runs =
        Contraction::new(&cycle, Partition::from_labels((0..COUNT).map(|v| v / 5)), None).unwrap();
    let found = runs.eigenvalues(&cycle, Seed::default(), &Silent).unwrap().unwrap();
    // Each comes twice.
    let wave = |place: u32| {
        (std::f64::consts::PI * f64::from(place / 2 + 1) / f64::from(COUNT)).sin().powi(2)
    };
    assert_near(found.original(), &Vec::from_iter((0..10).map(wave)));
    assert_near(&[found.mean_rise().unwrap(), found.largest_rise().unwrap()], &[5.0, 5.0]);
}

#[test]
fn eigenvalues_that_are_too_far_apart_are_not_reported() {
    let mut graph = Hypergraph::from_edges([[0, 1, 2], [3, 4, 5]]).unwrap();
    graph.add_edge(&[2, 3], 1e-30).unwrap();
    let coarse = Coarsener::new(2).coarsen(&graph).unwrap();
    assert_eq!(coarse.eigenvalues(&graph, Seed::default(), &Silent), Ok(None));
}

#[test]
fn a_light_bridge_and_repeated_eigenvalues_are_found_from_any_start() {
    for (leaves, bridge) in [(1, 1.0), (3, 1e-8), (150, 1e-8), (150, 1e-3), (150, 1.0)] {
        let half = leaves + 1;
        let spokes = (0..2 * half).filter(|v| v % half > 0).map(|v| [v - v % half, v]);
        let mut stars = Hypergraph::from_edges(spokes).unwrap();
        stars.add_edge(&[0, half], bridge).unwrap();
        let halves = Partition::from_labels((0..2 * half).map(|v| v / half));
        let coarse = Contraction::new(&stars, halves, None).unwrap();
        let expected = dense(&stars, &Vec::from_iter(0..2 * half));
        for seed in 0..8 {
            let found = coarse.eigenvalues(&stars, Seed::new(seed), &Silent).unwrap().unwrap();
            assert_near(found.original(), &expected);
            assert_near(found.coarse(), &[bridge / (2.0 * f64::from(leaves) + bridge)]);
        }
    }
}
