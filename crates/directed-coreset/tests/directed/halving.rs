//! The loop that coresets share with spanners, under a protector whose choice is known.

use std::sync::Mutex;

use hypergraph_core::{Epsilon, Hypergraph, Result, Seed};
use hypergraph_sampling::halving::{Protector, halve, halve_as_published, halve_to_oversampling};

/// Protects the first ten edges for each unit of strength, and notes the sizes that it sees.
#[derive(Default)]
struct First(Mutex<Vec<usize>>);

impl Protector for First {
    fn protect(&self, graph: &Hypergraph, strength: usize, _: Seed) -> Result<Vec<usize>> {
        self.0.lock().unwrap().push(graph.edge_count());
        Ok((0..graph.edge_count().min(10 * strength)).collect())
    }
}

fn star(edges: u32) -> Hypergraph {
    Hypergraph::from_edges((1..=edges).map(|leaf| [0, leaf])).unwrap()
}

#[test]
fn the_size_follows_the_oversampling_and_the_weight_is_right_on_average() {
    let graph = star(2000);
    for oversampling in [2.0, 2.5, 7.3, 40.0] {
        let (mut size, mut weight) = (0.0, 0.0);
        for seed in 0..100 {
            let kept = halve_to_oversampling(&graph, &First::default(), oversampling, seed.into());
            let kept = kept.unwrap();
            assert_eq!(kept.weights()[..20], [1.0; 20]);
            size += kept.len() as f64 / 100.0;
            weight += kept.weights().iter().sum::<f64>() / 100.0;
        }
        let expected = 20.0 * (oversampling + f64::fract(oversampling));
        assert!((size / expected - 1.0).abs() < 0.1, "{oversampling}: {size}");
        assert!((weight / 2000.0 - 1.0).abs() < 0.08, "{oversampling}: {weight}");
    }
}

#[test]
fn the_ends_of_the_knob_keep_the_protected_edges_and_all_edges() {
    let draw = |rate| halve_to_oversampling(&star(500), &First::default(), rate, Seed::default());
    assert!(draw(0.0).unwrap().indices().iter().copied().eq(0..10));
    assert_eq!(draw(f64::INFINITY).unwrap().weights(), [1.0; 500]);
    assert!(draw(f64::NAN).is_err() && draw(-1.0).is_err());
    assert!(halve(&star(5), &[5], Seed::default()).is_err());
}

#[test]
fn the_published_schedule_shares_out_epsilon_and_stops_near_the_target() {
    let (protector, epsilon) = (First::default(), Epsilon::new(0.5).unwrap());
    let (kept, errors) =
        halve_as_published(&star(20_000), &protector, epsilon, 100.0, |_, _| 2.0, Seed::default())
            .unwrap();
    assert!((100..=237).contains(&kept.len()), "{}", kept.len());
    assert!(errors.iter().map(|error| 1.0 + error).product::<f64>() <= 1.5);
    let sizes = protector.0.into_inner().unwrap();
    assert_eq!(sizes.len(), errors.len());
    for (size, error) in sizes.into_iter().zip(errors) {
        let rounds_left = (size as f64 / 100.0).ln() / (4.0f64 / 3.0).ln();
        assert!((error * 4.0 * rounds_left * rounds_left - 0.5).abs() < 1e-9);
    }
}
