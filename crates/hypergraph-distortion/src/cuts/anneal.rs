//! Simulated annealing on the ratio of two cut functions.
//!
//! The objective is `s cut_H(S) / cut_G(S)`, for a sign `s`. At the ratio `R`, moving one vertex
//! loses `l = s (R Δcut_G - Δcut_H)`, and is accepted with probability `min(1, exp(-l / T))` at the
//! temperature `T` (Kirkpatrick, Gelatt and Vecchi, "Optimization by Simulated Annealing").

use hypergraph_core::{CutFunction, CutTracker, Error, Result, Vertex};
use rand::{Rng, RngExt};
use rayon::prelude::*;

use crate::options::Search;
use crate::parameters::SearchParameters;
use crate::task::{Domain, Task};
use crate::witness::{Direction, Extremes, Witness, ratio};

/// A cut this far below the largest so far is noise: 10^5 roundings in `f64`.
pub const NOISE: f64 = 1e-11;

/// Searches for the sets on which two cut functions differ most, by moving one vertex at a time.
///
/// Each run begins at one of `starts`, at the best set so far, or at a random vertex. A unit of
/// effort asks for each vertex's [gain](CutTracker::gain) a few hundred times. The objective
/// of `search` is not used, and no certificate is computed.
///
/// ```
/// use hypergraph_core::{Hypergraph, Selection};
/// use hypergraph_distortion::{Search, anneal_cuts};
///
/// let path = Hypergraph::from_edges([[0, 1], [1, 2], [2, 3]])?;
/// let lighter = path.select(&Selection::new([(0, 1.0), (1, 0.25), (2, 1.0)])?)?;
/// assert_eq!(anneal_cuts(&path, &lighter, &[], &Search::new())?.lowest().ratio(), 0.25);
/// # Ok::<(), hypergraph_core::Error>(())
/// ```
///
/// # Errors
/// If the functions and starts differ in their numbers of vertices, the effort is too high, or
/// the observer cancels.
pub fn anneal_cuts(
    original: &dyn CutFunction,
    sparsifier: &dyn CutFunction,
    starts: &[Vec<bool>],
    search: &Search<'_>,
) -> Result<Extremes> {
    search.check_effort()?;
    let task = Task::new(search, Domain::Binary);
    anneal_in_runs(original, sparsifier, starts, usual_runs(task), task)
}

/// The runs of a search in which cuts count. A quick one makes half as many as one at effort 1.
pub fn usual_runs(task: Task<'_>) -> usize {
    (task.effort.max(0.5) * task.parameters.annealing_runs) as usize
}

/// The set, with the ratio of its cuts.
pub fn evaluate(
    original: &dyn CutFunction,
    sparsifier: &dyn CutFunction,
    inside: &[bool],
) -> Result<Witness> {
    Ok(Witness::of_set(inside, ratio(sparsifier.cut(inside)?, original.cut(inside)?)))
}

/// As [`anneal_cuts`], with this many runs in each direction beyond those from the starts. With none,
/// the starts are only improved greedily.
pub(super) fn anneal_in_runs(
    original: &dyn CutFunction,
    sparsifier: &dyn CutFunction,
    starts: &[Vec<bool>],
    further_runs: usize,
    task: Task<'_>,
) -> Result<Extremes> {
    let vertices = original.vertex_count();
    Error::check_vertices("sparsifier", sparsifier.vertex_count(), vertices)?;
    starts.iter().try_for_each(|start| Error::check_length("start", start.len(), vertices))?;
    let mut found = Extremes::none(vertices);
    if vertices == 0 {
        return Ok(found);
    }
    let started: Vec<_> = starts
        .par_iter()
        .map(|start| evaluate(original, sparsifier, start))
        .collect::<Result<_>>()?;

    let search_toward = |direction: Direction| -> Result<Extremes> {
        let mut rng = task.seed.derive(2 + direction as u64).rng();
        let mut walk = Walk::new(original, sparsifier, direction.sign());
        let mut found = Extremes::none(vertices);
        let mut own_starts = (starts.iter().zip(&started))
            .filter(|(_, witness)| direction.sign() * (witness.ratio() - 1.0) > 0.0)
            .map(|(start, _)| start);
        let runs = own_starts.clone().count() + further_runs;
        let usual = task.parameters.annealing_runs as usize;
        for run in 0..runs {
            task.observer.report("searching for the worst cut", run, runs)?;
            let record = found.toward(direction);
            match own_starts.next() {
                Some(start) => walk.go_to(|v| start[v]),
                None if run % 2 == 0 && record.error() > 0.0 => {
                    walk.go_to(|v| record.values()[v] > 0.0);
                }
                None => {
                    // Staying on the side where most vertices are saves moving them all.
                    let most = walk.inside.iter().filter(|&&inside| inside).count() > vertices / 2;
                    let rest = most ^ (run % (2 * usual) == 2 * usual - 1);
                    let chosen = rng.random_range(0..vertices);
                    walk.go_to(|v| (v == chosen) ^ rest);
                }
            }
            let (error, inside) =
                walk.anneal((further_runs > 0).then(|| record.error()), task.parameters, &mut rng);
            if error > record.error() * (1.0 + NOISE) {
                found.offer(evaluate(original, sparsifier, &inside)?);
            }
        }
        Ok(found)
    };
    let results: Vec<_> =
        Direction::BOTH.into_par_iter().map(search_toward).collect::<Result<_>>()?;
    started.into_iter().for_each(|witness| found.offer(witness));
    results.into_iter().for_each(|extremes| found.absorb(extremes));
    Ok(found)
}

struct Walk<'a> {
    original: Box<dyn CutTracker + 'a>,
    sparse: Box<dyn CutTracker + 'a>,
    inside: Vec<bool>,
    sign: f64,
    /// The size of a typical move of each vertex.
    scales: Vec<f64>,
    largest_cut: f64,
}

impl<'a> Walk<'a> {
    fn new(original: &'a dyn CutFunction, sparsifier: &'a dyn CutFunction, sign: f64) -> Self {
        let vertices = original.vertex_count();
        let mut original = original.tracker();
        let mut scales: Vec<f64> =
            (0..vertices as Vertex).map(|v| original.gain(v).abs()).collect();
        // A hub's many edges average out, and moving it is slow, so its temperature is lower.
        let median = *scales.clone().select_nth_unstable_by(vertices / 2, f64::total_cmp).1;
        scales.iter_mut().for_each(|scale| *scale = scale.min((*scale * median).sqrt()));
        let inside = vec![false; vertices];
        Self { original, sparse: sparsifier.tracker(), inside, sign, scales, largest_cut: 0.0 }
    }

    fn flip(&mut self, vertex: usize) {
        self.inside[vertex] ^= true;
        self.original.flip(vertex as Vertex);
        self.sparse.flip(vertex as Vertex);
        self.largest_cut = self.largest_cut.max(self.original.value());
    }

    fn go_to(&mut self, inside: impl Fn(usize) -> bool) {
        for vertex in 0..self.inside.len() {
            if self.inside[vertex] != inside(vertex) {
                self.flip(vertex);
            }
        }
    }

    /// Cools from a random temperature, and returns the best set met with its signed error.
    /// `record` is the size of error to expect. Without it, every sweep is greedy.
    fn anneal(
        &mut self,
        record: Option<f64>,
        parameters: &SearchParameters,
        rng: &mut impl Rng,
    ) -> (f64, Vec<bool>) {
        let expected = record.map_or(0.0, |error| error.clamp(f64::from(f32::EPSILON), 1.0));
        let hottest = expected * parameters.temperature * rng.random::<f64>();
        let (sweeps, mut best) = (parameters.annealing_sweeps, (f64::NEG_INFINITY, Vec::new()));
        let warm = sweeps - parameters.finishing(sweeps);
        for sweep in record.map_or(warm, |_| 0)..sweeps {
            let temperature = hottest * warm.saturating_sub(sweep) as f64 / sweeps as f64;
            let (mut below, mut above) = (self.original.value(), self.sparse.value());
            for vertex in 0..self.inside.len() {
                let rise = self.original.gain(vertex as Vertex);
                let floor = NOISE * self.largest_cut;
                if below + rise <= floor {
                    continue;
                }
                let ratio = if below > floor { above / below } else { 1.0 };
                let loss = self.sign * (ratio * rise - self.sparse.gain(vertex as Vertex));
                // A cut far lighter than the degrees would otherwise melt at the first move.
                let heat = temperature * self.scales[vertex].min(below);
                // Most moves are hopeless in single precision, and need no random number.
                if loss < -floor
                    || (loss < -f64::from(f32::EPSILON).ln() * heat
                        && rng.random::<f64>() < (-loss / heat).exp())
                {
                    self.flip(vertex);
                    (below, above) = (self.original.value(), self.sparse.value());
                }
            }
            let error = self.sign * (above / below - 1.0);
            if below > NOISE * self.largest_cut && error > best.0 {
                best = (error, self.inside.clone());
            }
        }
        best
    }
}
