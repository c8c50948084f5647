//! Checks against shortest paths found by other algorithms, and against all cuts.

mod faults;
mod graphs;
mod hyperspanners;
mod sparsifier;

use hypergraph_core::{Hypergraph, Result, Seed, Selection};
use hypergraph_distortion::certificate::all_cuts;
use hypergraph_sampling::Check;

/// Judges a draw by enumerating its cuts.
struct AllCuts<'g>(&'g Hypergraph);

impl Check for AllCuts<'_> {
    type Report = ();

    fn estimate(&mut self, sample: &mut Selection, seed: Seed) -> Result<f64> {
        Ok(self.confirm(sample, seed)?.0)
    }

    fn confirm(&mut self, sample: &mut Selection, _: Seed) -> Result<(f64, ())> {
        Ok((all_cuts(self.0, &self.0.select(sample)?)?.worst().error(), ()))
    }
}

/// The original and the sparsifier after the same edges have failed in both.
fn after_faults(graph: &Hypergraph, sample: &Selection, failed: &[usize]) -> [Hypergraph; 2] {
    [&Selection::all(graph), sample].map(|edges| {
        let left = edges.iter().filter(|(edge, _)| !failed.contains(edge));
        graph.select(&Selection::new(left).unwrap()).unwrap()
    })
}

fn assert_same_at_one_and_two_threads<T: PartialEq + Send>(work: impl Fn() -> T + Sync) {
    let [one, two] = [1, 2].map(|threads| {
        rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(&work)
    });
    assert!(one == two);
}
