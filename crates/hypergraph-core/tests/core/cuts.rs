use hypergraph_core::{CutFunction, Hypergraph, Result, Seed};
use rand::RngExt;

use crate::{all_sets, awkward};

/// Has only the default tracker.
struct Plain<'a>(&'a Hypergraph);

impl CutFunction for Plain<'_> {
    fn vertex_count(&self) -> usize {
        self.0.vertex_count()
    }

    fn cut(&self, inside: &[bool]) -> Result<f64> {
        self.0.cut(inside)
    }
}

#[test]
fn trackers_follow_the_value_and_every_gain() {
    for seed in 0..200 {
        let vertices = 1 + seed as usize % 9;
        let graph = awkward(seed, vertices, 20);
        let mut rng = Seed::new(seed).rng();
        for mut tracker in [graph.tracker(), Plain(&graph).tracker()] {
            let mut inside = vec![false; vertices];
            for _ in 0..40 {
                let value = graph.cut(&inside).unwrap();
                assert_eq!(tracker.value(), value);
                for v in 0..vertices {
                    inside[v] ^= true;
                    assert_eq!(tracker.gain(v as u32), graph.cut(&inside).unwrap() - value);
                    inside[v] ^= true;
                }
                let moved = rng.random_range(0..vertices);
                inside[moved] ^= true;
                tracker.flip(moved as u32);
            }
        }
    }
}

#[test]
fn a_cut_is_the_energy_of_its_indicator() {
    for graph in (0..20).map(|seed| awkward(seed, 6, 15)) {
        for inside in all_sets(6) {
            let values: Vec<f64> = inside.iter().map(|&i| f64::from(i)).collect();
            let energy: f64 = graph.edges().map(|e| e.weight() * e.gap(&values).powi(2)).sum();
            assert_eq!(graph.cut(&inside), Ok(energy));
        }
        for edge in graph.edges() {
            let is_felt = edge.weight() > 0.0 && all_sets(6).any(|set| edge.is_cut(&set));
            assert_eq!(edge.can_have_energy(), is_felt);
        }
        assert!(graph.cut(&[true]).is_err());
    }
}

#[test]
fn merging_keeps_every_cut_and_the_first_of_each_edge() {
    for graph in (0..40).map(|seed| awkward(seed, 4, 80)) {
        let selection = graph.merge_equal_edges().unwrap();
        let sides = |index| (graph.edge(index).tail(), graph.edge(index).head());
        let live = |index| graph.edge(index).can_have_energy();
        let is_first = |&i: &usize| live(i) && !(0..i).any(|j| live(j) && sides(j) == sides(i));
        assert_eq!(selection.indices(), (0..80).filter(is_first).collect::<Vec<_>>());
        let merged = graph.select(&selection).unwrap();
        assert!(all_sets(4).all(|set| merged.cut(&set) == graph.cut(&set)));
    }
}
