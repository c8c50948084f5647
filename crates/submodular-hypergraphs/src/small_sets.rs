//! The search for very sparse witnesses: sets of a few vertices, and their complements.
//!
//! The objective is `s cut_H(S) / cut_G(S)`, for a sign `s`. A start is one vertex, or two of a kept
//! edge. The update moves the neighbour that gives the best ratio, even if that is worse than
//! before, and the best set on the way counts. This is greedy forward selection.

use hypergraph_core::{
    CutFunction, CutTracker, Hypergraph, Incidence, Result, Seed, Vertex, parameters,
};
use hypergraph_distortion::Search;
use rand::seq::{IndexedRandom, SliceRandom};
use rayon::prelude::*;

use crate::tracker::NOISE;

parameters!(const GROWTH: Growth {
    /// The vertices in a set. Fitted on the `submodular` benchmark.
    size: usize = 6,
    /// The pins that a unit of effort reads: this many for each pin of the original, and at least
    /// this many. Fitted on the `submodular` benchmark.
    work: (usize, usize) = (20, 2_000_000),
});

/// The best sets found for each direction and side, as starts for annealing. `cuts` are those of the
/// original and of the sparsifier, and the two hypergraphs hold their edges' vertices.
pub fn grow(
    cuts: [&dyn CutFunction; 2],
    [original, sparsifier]: [&Hypergraph; 2],
    is_symmetric: bool,
    search: &Search<'_>,
) -> Result<Vec<Vec<bool>>> {
    let incidence = Incidence::of_tails(original);
    let runs = [(1.0, false), (-1.0, false), (1.0, true), (-1.0, true)];
    let run = |(number, &(sign, is_complement)): (usize, &(f64, bool))| {
        let mut grower = Grower {
            original,
            incidence: &incidence,
            trackers: cuts.map(CutFunction::tracker),
            is_listed: vec![false; original.vertex_count()],
            sign,
            largest_cut: 0.0,
            work: 0,
        };
        let everything = 0..original.vertex_count() as Vertex;
        everything.filter(|_| is_complement).for_each(|vertex| grower.flip(vertex));
        let seed = search.chosen_seed().derive(6).derive(number as u64);
        let mut inside = vec![is_complement; original.vertex_count()];
        grower.best_set(sparsifier, search, seed)?.iter().for_each(|&v| inside[v as usize] ^= true);
        Ok(inside)
    };
    runs[..if is_symmetric { 2 } else { 4 }].par_iter().enumerate().map(run).collect()
}

struct Grower<'a> {
    original: &'a Hypergraph,
    incidence: &'a Incidence,
    /// Of the original and of the sparsifier.
    trackers: [Box<dyn CutTracker + 'a>; 2],
    /// Whether a vertex is in the set or among its neighbours.
    is_listed: Vec<bool>,
    sign: f64,
    largest_cut: f64,
    work: usize,
}

impl Grower<'_> {
    fn best_set(
        &mut self,
        sparsifier: &Hypergraph,
        search: &Search<'_>,
        seed: Seed,
    ) -> Result<Vec<Vertex>> {
        let mut rng = seed.rng();
        let mut starts: Vec<Vec<Vertex>> =
            (0..self.is_listed.len() as Vertex).map(|v| vec![v]).collect();
        for _ in 0..search.chosen_effort() {
            let pairs = sparsifier.edges().map(|e| e.pins().sample(&mut rng, 2).copied().collect());
            starts.extend(pairs);
        }
        starts.shuffle(&mut rng);
        let work = (GROWTH.work.0 * self.original.pin_count()).max(GROWTH.work.1);
        let work = work.saturating_mul(search.chosen_effort());
        let mut best = (0.0, Vec::new());
        for start in starts {
            if self.work > work {
                break;
            }
            search.chosen_observer().report("growing small sets", self.work, work)?;
            self.grow(&start, &mut best);
        }
        Ok(best.1)
    }

    fn flip(&mut self, vertex: Vertex) {
        self.trackers.iter_mut().for_each(|tracker| tracker.flip(vertex));
        self.largest_cut = self.largest_cut.max(self.trackers[0].value());
    }

    /// The signed error if `vertex` moved.
    fn error_with(&mut self, vertex: Vertex) -> f64 {
        let [below, above] = self.trackers.each_mut().map(|cut| cut.value() + cut.gain(vertex));
        let is_cut = below > NOISE * self.largest_cut;
        if is_cut { self.sign * (above / below - 1.0) } else { f64::NEG_INFINITY }
    }

    /// Grows a set from `start`, improves on `best`, and leaves the trackers as they were.
    fn grow(&mut self, start: &[Vertex], best: &mut (f64, Vec<Vertex>)) {
        let (mut set, mut neighbours) = (Vec::new(), start.to_vec());
        start.iter().for_each(|&v| self.is_listed[v as usize] = true);
        while set.len() < GROWTH.size {
            let candidates = start.get(set.len()..=set.len()).unwrap_or(&neighbours);
            let scored = candidates.iter().map(|&v| (self.error_with(v), v));
            let Some((error, vertex)) = scored.max_by(|a, b| a.0.total_cmp(&b.0)) else { break };
            self.work += candidates.len();
            neighbours.retain(|&v| v != vertex);
            set.push(vertex);
            if error > best.0 {
                *best = (error, set.clone());
            }
            self.flip(vertex);
            for &edge in self.incidence.edges_of(vertex) {
                let pins = self.original.edge(edge as usize).pins();
                self.work += pins.len();
                let is_new =
                    |v: &&Vertex| !std::mem::replace(&mut self.is_listed[**v as usize], true);
                neighbours.extend(pins.iter().filter(is_new));
            }
        }
        set.iter().for_each(|&vertex| self.flip(vertex));
        set.iter().chain(&neighbours).for_each(|&v| self.is_listed[v as usize] = false);
    }
}
