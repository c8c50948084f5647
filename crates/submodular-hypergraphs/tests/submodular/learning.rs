use hypergraph_core::{CutFunction, Epsilon, Error, Hypergraph, Seed};
use rand::RngExt;
use submodular_hypergraphs::learning::{
    Representation, VERTEX_LIMIT, asymptotic_sample_bound, learn, represent, sample_bound, sparsify,
};

fn sets(count: usize) -> impl Iterator<Item = Vec<bool>> {
    (0..1 << count).map(move |set| (0..count).map(|v| set >> v & 1 == 1).collect())
}

fn size(inside: &[bool]) -> usize {
    inside.iter().filter(|&&member| member).count()
}

/// Tails and heads may overlap, and the weights sum to at most `total`.
fn planted(count: usize, total: f64, seed: u64) -> Hypergraph {
    let (mut graph, mut rng) = (Hypergraph::directed(count), Seed::new(seed).rng());
    for _ in 0..10 {
        let [tail, head] = [0, 1].map(|_| [0, 1].map(|_| rng.random_range(0..count as u32)));
        graph.add_arc(&tail, &head, total * rng.random_range(0.05..0.1)).unwrap();
    }
    graph
}

#[test]
fn cut_functions_are_represented_at_any_scale() {
    for (count, total) in [(1, 1.0), (2, 1.0), (4, 1e-9), (5, 1e12), (6, 1.0)] {
        let graph = planted(count, total, count as u64);
        let answer = represent(count, |set| graph.cut(set).unwrap()).unwrap();
        let Representation::Exact(found) = answer else { panic!("{answer:?}") };
        for set in sets(count) {
            let (wanted, got) = (graph.cut(&set).unwrap(), found.cut(&set).unwrap());
            assert!((wanted - got).abs() <= 1e-4 * wanted, "{set:?}: {got} for {wanted}");
        }
    }
}

#[test]
fn a_representation_is_sparsified() {
    let product = |set: &[bool]| (size(set) * (7 - size(set))) as f64;
    let function = |set: &[bool]| product(set).sqrt();
    let Representation::Exact(graph) = represent(7, function).unwrap() else { panic!() };
    let (sparse, error) = sparsify(&graph, Epsilon::default(), Seed::default()).unwrap();
    assert!(error <= 0.3 && 2 * sparse.edge_count() <= graph.edge_count());
    for set in sets(7) {
        let miss = (sparse.cut(&set).unwrap() - function(&set)).abs();
        assert!(miss <= (error + 1e-4) * function(&set));
    }
}

#[test]
fn some_submodular_functions_are_no_cut_functions() {
    // Živný, Cohen and Jeavons, "The expressive power of binary submodular functions".
    let theta = |set: &[bool]| {
        f64::from(!size(set).is_multiple_of(4)) + f64::from(set == [true, true, false, false])
    };
    let answer = represent(4, theta).unwrap();
    assert!(matches!(answer, Representation::NotRepresentable { distance, .. } if distance > 0.01));
    let answer = represent(4, |set| size(set).min(4 - size(set)) as f64).unwrap();
    assert!(matches!(answer, Representation::NotRepresentable { .. }));
    // Only the whole set, one of eight, differs from an undirected edge.
    let answer = represent(3, |set| size(set).min(1) as f64).unwrap();
    let Representation::NotRepresentable { distance, .. } = answer else { panic!() };
    assert!((distance - 0.125).abs() < 1e-5);
}

#[test]
fn the_learner_comes_close_to_the_noise_on_fresh_samples() {
    let (truth, mut rng) = (planted(7, 1.0, 1), Seed::new(2).rng());
    let mut draw = |count| -> Vec<(Vec<bool>, f64)> {
        let sample = |_| {
            let set: Vec<bool> = (0..7).map(|_| rng.random()).collect();
            let label = truth.cut(&set).unwrap() + rng.random_range(-0.05..0.05);
            (set, if rng.random_bool(0.02) { 1.0 } else { label })
        };
        (0..count).map(sample).collect()
    };
    let (learned, fresh) = (learn(7, &draw(1000), 1.0).unwrap(), draw(5000));
    let error = |graph: &Hypergraph| {
        fresh.iter().map(|(set, label)| (graph.cut(set).unwrap() - label).abs()).sum::<f64>()
    };
    assert!(error(&learned) < 1.1 * error(&truth), "{} {}", error(&learned), error(&truth));
}

#[test]
fn the_ceiling_binds_and_a_loose_one_does_no_harm() {
    let samples = [([true, false], 3.0), ([false, true], 1.0)];
    for (ceiling, wanted) in [(2.0, 2.0), (1e12, 3.0)] {
        let graph = learn(2, &samples, ceiling).unwrap();
        assert!((graph.cut(&[true, false]).unwrap() - wanted).abs() < 1e-4);
        assert!((graph.cut(&[false, true]).unwrap() - 1.0).abs() < 1e-4);
    }
}

#[test]
fn sample_bounds_follow_their_formulas() {
    let half = Epsilon::new(0.5).unwrap();
    // 32 (2 ln 8 + ln 20) = 228.9, and 4 (4 (2 ln 4)³ + ln 10) = 350.2.
    assert_eq!(sample_bound(2, half, 0.1), Ok(229.0));
    assert_eq!(asymptotic_sample_bound(2, half, 0.1), Ok(351.0));
    assert!(sample_bound(2, half, f64::NAN).is_err());
}

#[test]
fn bad_input_is_refused() {
    assert!(matches!(represent(VERTEX_LIMIT + 1, |_| 0.0), Err(Error::TooLarge { .. })));
    let convex = represent(3, |set| size(set).pow(2) as f64).unwrap_err();
    assert!(convex.to_string().contains("submodular"), "{convex}");
    assert!(represent(3, |_| 1.0).is_err());
    assert!(represent(3, |set| -(size(set) as f64)).is_err());
    assert!(represent(3, |_| f64::NAN).is_err());
    assert!(learn(2, &[([true], 0.5)], 1.0).is_err());
    assert!(learn(1, &[([true], f64::NAN)], 1.0).is_err());
    assert!(learn(1, &[([true], 0.5)], 0.0).is_err());
    assert!(learn(1, &[([true], 0.5); 0], 1.0).is_err());
}
