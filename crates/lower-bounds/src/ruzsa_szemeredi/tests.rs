use hypergraph_core::{CutFunction, Hypergraph, Result, Seed};

use super::graph::MAX_MATCHINGS;
use super::*;

fn instance(matchings: usize, seed: u64) -> (Graph, Vec<bool>, Hypergraph) {
    let graph = Graph::new(matchings).unwrap();
    let bits = graph.random_bits(Seed::new(seed));
    let hypergraph = graph.encode(&bits).unwrap();
    (graph, bits, hypergraph)
}

fn share(graph: &Graph, bits: &[bool], oracle: &dyn CutFunction) -> f64 {
    let decoded = graph.decode(oracle).unwrap();
    bits.iter().zip(decoded).filter(|(a, b)| *a == b).count() as f64 / bits.len() as f64
}

#[test]
fn sets_have_no_progression() {
    for range in (1..60).chain([500, 5000]) {
        for set in [behrend_set(range).unwrap(), progression_free_set(range).unwrap()] {
            assert!((*set.last().unwrap() as usize) < range);
            for (index, a) in set.iter().enumerate() {
                assert!(set[index + 1..].iter().all(|b| set.binary_search(&(2 * b - a)).is_err()));
            }
        }
    }
    // Eight ternary digits, four of them ones.
    assert!(behrend_set(5000).unwrap().len() >= 70);
}

#[test]
fn matchings_are_induced_and_the_checker_rejects_others() {
    for matchings in [1, 2, 7, 41, 200] {
        let graph = Graph::new(matchings).unwrap();
        check_induced(graph.matchings()).unwrap();
        check_induced(Graph::double_cover(graph.matchings()).unwrap().matchings()).unwrap();
    }
    let refusal = |matchings: &[Vec<(u32, u32)>]| check_induced(matchings).unwrap_err().to_string();
    let with_progression = |x: u32| (0..3).map(|a| (x + a, 10 + x + 2 * a)).collect();
    assert!(refusal(&(0..5).map(with_progression).collect::<Vec<_>>()).contains("not induced"));
    assert!(refusal(&[vec![(0, 1), (2, 3)], vec![(2, 1)]]).contains("edge (2, 1) of matching 1"));
    assert!(refusal(&[vec![(0, 1)], vec![(1, 0)]]).contains("not induced"));
    assert!(refusal(&[vec![(0, 1), (1, 2)]]).contains("vertex 1 twice"));
}

#[test]
fn subset_sums_stay_within_the_error_terms() {
    let (graph, bits, hypergraph) = instance(122, 1);
    let query = graph.random_bits(Seed::new(2));
    let edges = graph.matchings().concat();
    let mut start = 0;
    for matching in graph.matchings() {
        let own = start..start + matching.len();
        start = own.end;
        let asked: Vec<_> = (0..bits.len()).map(|i| own.contains(&i) && query[i]).collect();
        let truth = own.filter(|&i| asked[i] && bits[i]).count() as f64;
        // For each left vertex: its set bits, its edges into the cut, and whether one is set.
        let mut tallies = vec![(0, 0, false); graph.left_count];
        for (&(u, v), &bit) in edges.iter().zip(&bits) {
            let enters = matching.iter().all(|edge| edge.1 != v);
            let (ones, entering, is_cut) = &mut tallies[u as usize];
            *ones += i32::from(bit);
            *entering += i32::from(enters);
            *is_cut |= enters && bit;
        }
        let (mut thin, mut deviation) = (0.0, 0.0);
        for (u, (ones, entering, is_cut)) in (0..).zip(tallies) {
            if matching.iter().any(|edge| edge.0 == u) {
                thin += f64::from(ones < 2);
            } else {
                deviation += f64::from(is_cut) - (1.0 - 0.5f64.powi(entering));
            }
        }
        for noise in [0.0, 0.02] {
            let oracle = NoisyCuts::new(&hypergraph, noise, Seed::new(3)).unwrap();
            let error = (graph.subset_sum(&oracle, &asked).unwrap() - truth).abs();
            assert!(error <= deviation.abs() + thin + noise * graph.left_count as f64 + 1e-9);
        }
    }
}

/// Offers cut values and nothing else, not even a tracker of its own.
struct CutsOnly(Hypergraph);

impl CutFunction for CutsOnly {
    fn vertex_count(&self) -> usize {
        self.0.vertex_count()
    }

    fn cut(&self, inside: &[bool]) -> Result<f64> {
        self.0.cut(inside)
    }
}

#[test]
fn exact_cuts_give_the_string_and_another_instance_does_not() {
    for (matchings, seed) in [(41, 0), (122, 1), (150, 2)] {
        let (graph, bits, hypergraph) = instance(matchings, seed);
        assert!(share(&graph, &bits, &CutsOnly(hypergraph)) >= 0.95);
        assert!(share(&graph, &bits, &instance(matchings, seed + 10).2) < 0.57);
    }
    let cover = Graph::double_cover(Graph::new(122).unwrap().matchings()).unwrap();
    let bits = cover.random_bits(Seed::new(4));
    assert!(share(&cover, &bits, &cover.encode(&bits).unwrap()) >= 0.95);
}

#[test]
fn the_share_falls_to_chance_as_noise_grows() {
    let (graph, bits, hypergraph) = instance(122, 5);
    let shares = [0.002, 0.02, 0.05, 0.9].map(|noise| {
        share(&graph, &bits, &NoisyCuts::new(&hypergraph, noise, Seed::new(6)).unwrap())
    });
    assert!(shares.is_sorted_by(|a, b| a > b), "{shares:?}");
    assert!(shares[0] > 0.95 && shares[3] < 0.56, "{shares:?}");
}

#[test]
fn the_noisy_tracker_agrees_with_fresh_cuts() {
    let (graph, _, hypergraph) = instance(14, 7);
    let oracle = NoisyCuts::new(&hypergraph, 0.3, Seed::new(8)).unwrap();
    let (mut tracker, mut inside) = (oracle.tracker(), vec![false; graph.vertex_count()]);
    for vertex in (0..200).map(|step| step * 11 % 70) {
        let predicted = tracker.value() + tracker.gain(vertex);
        tracker.flip(vertex);
        inside[vertex as usize] ^= true;
        let fresh = oracle.cut(&inside).unwrap();
        assert!((fresh - predicted).abs() + (fresh - tracker.value()).abs() < 1e-9);
    }
}

#[test]
fn bad_input_is_refused() {
    let bits = |matchings| matchings * progression_free_set(matchings).unwrap().len();
    assert!(bits(MAX_MATCHINGS) <= MAX_BITS && bits(MAX_MATCHINGS + 1) > MAX_BITS);
    for (matchings, nearest) in [(0, 1), (usize::MAX, MAX_MATCHINGS)] {
        let message = Graph::new(matchings).unwrap_err().to_string();
        assert!(message.ends_with(&format!("nearest valid number is {nearest}")), "{message}");
    }
    let (graph, _, hypergraph) = instance(5, 0);
    assert!(graph.encode(&[true]).is_err() && graph.subset_sum(&hypergraph, &[true]).is_err());
    assert!(graph.decode(&Hypergraph::undirected(3)).is_err());
    assert!(NoisyCuts::new(&hypergraph, f64::NAN, Seed::new(0)).is_err());
    assert!(check_induced(&[vec![(0, u32::MAX)]]).is_err());
}
