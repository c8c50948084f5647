use hypergraph_core::{Hypergraph, Kind, Seed, Selection};
use laplacian::batch::{Gradients, LANES, Lanes, PackedEdges, Smoothing};
use laplacian::{energy, subgradient};
use rand::RngExt;

pub const KINDS: [Kind; 2] = [Kind::Undirected, Kind::Directed];

/// Sides of 0 to 11 vertices, which may overlap, and some weights of zero.
pub fn ragged(kind: Kind, vertices: u32, edges: usize) -> Hypergraph {
    let mut rng = Seed::new(edges as u64).rng();
    let mut graph = Hypergraph::new(kind, vertices as usize);
    for _ in 0..edges {
        let [tail, head] = [(); 2].map(|()| -> Vec<u32> {
            (0..rng.random_range(0..12)).map(|_| rng.random_range(0..vertices)).collect()
        });
        let weight = f64::from(rng.random_range(0..8));
        match kind {
            Kind::Directed => graph.add_arc(&tail, &head, weight).unwrap(),
            _ => graph.add_edge(&tail, weight).unwrap(),
        };
    }
    graph
}

/// No two of 41 vertices tie, so the gradient is unique.
fn vectors() -> Vec<Lanes> {
    (0..41).map(|v| Lanes::from_fn(|l| ((v * (l + 1) + l) % 41) as f32 / 20.0 - 1.0)).collect()
}

fn column(vectors: &[Lanes], lane: usize) -> Vec<f64> {
    vectors.iter().map(|x| f64::from(x[lane])).collect()
}

#[test]
fn energies_and_gradients_match_double_precision() {
    // The larger size is split into several pieces.
    for (kind, edges) in KINDS.into_iter().flat_map(|kind| [(kind, 400), (kind, 60_000)]) {
        let (graph, x) = (ragged(kind, 41, edges), vectors());
        let (packed, mut gradients) = (PackedEdges::new(&graph, 0.5), Gradients::default());
        let plain = packed.energies(&x).unwrap();
        packed.gradients(&x, &Smoothing::default(), &mut gradients).unwrap();
        let again = packed.gradients(&x, &Smoothing::default(), &mut gradients).unwrap();
        for lane in 0..LANES {
            let exact = 0.5 * energy(&graph, &column(&x, lane)).unwrap();
            assert!([plain, again].iter().all(|found| (found[lane] / exact - 1.0).abs() < 1e-4));
            let slopes = subgradient(&graph, &column(&x, lane)).unwrap();
            for (half, slope) in column(gradients.halves(), lane).into_iter().zip(slopes) {
                assert!((4.0 * half - slope).abs() < 1e-4 * exact, "{kind:?}: {half}, {slope}");
            }
        }
    }
}

#[test]
fn ties_and_smoothing_share_the_gradient_without_changing_it() {
    let graph = Hypergraph::from_edges([[0, 1, 2, 3]]).unwrap();
    let x = [1.0, 1.0, 0.25, 0.0].map(|value| Lanes::from_fn(|_| value));
    let smoothing = Smoothing::default()
        .softness(Lanes::from_fn(|lane| if lane == 1 { 0.5 } else { 0.0 }))
        .crowd(Lanes::from_fn(|lane| if lane == 2 { 1.0 } else { 9.0 }));
    let mut gradients = Gradients::default();
    PackedEdges::new(&graph, 1.0).gradients(&x, &smoothing, &mut gradients).unwrap();
    let expected = [[0.5, 0.5, 0.0, -1.0], [0.5, 0.5, -0.333, -0.667], [1.0, 1.0, 0.0, -1.0]];
    for (lane, expected) in expected.into_iter().enumerate() {
        let found = column(gradients.halves(), lane);
        assert!(found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 0.15), "{found:?}");
    }
}

#[test]
fn gaps_and_new_weights_follow_the_edge_order() {
    for kind in KINDS {
        let (graph, x) = (ragged(kind, 41, 300), vectors());
        let (mut packed, values) = (PackedEdges::new(&graph, 1.0), column(&x, 3));
        let mut weights = vec![0.0; 300];
        let visit = |edge: usize, gaps: Lanes| {
            assert!((f64::from(gaps[3]) - graph.edge(edge).gap(&values).powi(2)).abs() < 1e-5);
            weights[edge] += 1.0 + edge as f64;
        };
        packed.squared_gaps(&x, visit).unwrap();
        assert!(graph.edges().zip(&weights).all(|(edge, &w)| edge.can_have_energy() == (w > 0.0)));
        packed.set_weights(&weights).unwrap();
        let other = graph.select(&Selection::new(weights.into_iter().enumerate()).unwrap());
        let exact = energy(&other.unwrap(), &values).unwrap();
        assert!((packed.energies(&x).unwrap()[3] / exact - 1.0).abs() < 1e-5);
        assert!(packed.set_weights(&[]).is_err() && packed.energies(&x[1..]).is_err());
    }
}

#[test]
fn one_pass_serves_two_sets_of_weights() {
    for kind in KINDS {
        let (graph, x) = (ragged(kind, 41, 300), vectors());
        let kept = graph.weights().iter().enumerate().map(|(edge, w)| w * (edge % 3) as f64);
        let other = graph.select(&Selection::new(kept.clone().enumerate()).unwrap()).unwrap();
        let (kept, ratios) = (Vec::from_iter(kept.map(|w| w as f32)), Lanes::from_fn(|l| l as f32));
        let (packed, mut gradients) = (PackedEdges::new(&graph, 1.0), Gradients::default());
        let both =
            packed.joint_gradients(&x, &Smoothing::default(), (&kept, &ratios), &mut gradients);
        let (both, squares) = (both.unwrap(), packed.squared_energies(&x).unwrap());
        for lane in 0..LANES {
            let values = column(&x, lane);
            let exact = [&graph, &other].map(|one| energy(one, &values).unwrap());
            assert!((0..2).all(|i| (both[i][lane] / exact[i] - 1.0).abs() < 1e-4));
            let [own, others] = [&graph, &other].map(|one| subgradient(one, &values).unwrap());
            for (v, half) in column(gradients.halves(), lane).into_iter().enumerate() {
                let slope = others[v] - lane as f64 * own[v];
                assert!((2.0 * half - slope).abs() < 1e-4 * exact[0], "{kind:?}: {half}, {slope}");
            }
            let each =
                graph.edges().map(|edge| (edge.weight() * edge.gap(&values).powi(2)).powi(2));
            assert!((squares[lane] / each.sum::<f64>() - 1.0).abs() < 1e-4);
        }
    }
}
