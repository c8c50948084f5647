//! The search for very sparse witnesses: vectors that are zero on all but a few vertices.
//!
//! The objective is `s Q_H(x) / Q_G(x)` for a sign `s`, with the values of `x` on a grid of sixteen
//! levels. A start is two ends of one kept edge. The update makes the one change of a value that
//! raises the objective most. Many starts take a few steps, and the best go on, are disturbed and
//! climb again. This is iterated local search (Lourenço, Martin and Stützle, "Iterated Local
//! Search").

mod levels;

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f32x16};
use hypergraph_core::{Hypergraph, Objective, Result, Vertex, parameters};
use laplacian::batch::{LANES, Lanes};
use rand::seq::IndexedRandom;
use rand::{Rng, RngExt};
use rayon::prelude::*;

use crate::Search;
use crate::probes::Probe;
use crate::witness::Direction;
use levels::{Energies, Layout, Touched, ZERO};

parameters!(const GROWTH: Growth {
    /// The pins that a unit of effort reads: this many for each pin of the original, and at least
    /// this many. Fitted on the real sets.
    work: (usize, usize) = (80, 50_000_000),
    /// On a small input, the most starts for each vertex. Fitted on the real sets.
    starts_per_vertex: usize = 3,
    /// The part of the work that goes to starts. Fitted on the real sets.
    starting_part: f64 = 0.6,
    /// The steps of a start, and the most in a later climb. Fitted on the real sets.
    steps: (usize, usize) = (4, 25),
    /// A step must raise the ratio by this much. Fitted on the real sets.
    least_gain: f64 = 5e-4,
    /// How many of the best vectors go on, and are returned. Fitted on the real sets.
    pool: (usize, usize) = (64, 8),
    /// Each time that a vector is taken up, its error counts for this part less. Fitted on the real
    /// sets.
    fatigue: f64 = 0.02,
    /// The part of its vertices that a disturbed vector keeps. Fitted on the real sets.
    kept_part: f64 = 0.6,
});

/// The best vectors found in each direction, best first. For the cut objective they are cuts.
/// `scale` must bring the weights into single precision.
pub(crate) fn grow(
    original: &Hypergraph,
    sparsifier: &Hypergraph,
    scale: f64,
    search: &Search<'_>,
) -> Result<Vec<Probe>> {
    let layouts = rayon::join(|| Layout::new(original, scale), || Layout::new(sparsifier, scale));
    let work = (GROWTH.work.0 * original.pin_count()).max(GROWTH.work.1);
    let toward = |direction: Direction| -> Result<Vec<Probe>> {
        let mut rng = search.seed.derive(6).derive(direction as u64).rng();
        let mut climber = Climber::new(&layouts, original.vertex_count(), direction, search);
        let pool =
            climber.search(sparsifier, work.saturating_mul(search.effort), search, &mut rng)?;
        let probe = |found: &Found| {
            let mut values = vec![0.0; original.vertex_count()];
            for &(v, level) in &found.support {
                values[v as usize] = f64::from(level) - f64::from(ZERO);
            }
            Probe { direction, values }
        };
        Ok(pool.iter().take(GROWTH.pool.1).map(probe).collect())
    };
    let both: Vec<_> = Direction::BOTH.into_par_iter().map(toward).collect::<Result<_>>()?;
    Ok(both.into_iter().flatten().collect())
}

#[derive(Clone)]
struct Found {
    /// The signed error.
    error: f64,
    /// The vertices that are not zero, rising, with their levels.
    support: Vec<(Vertex, u8)>,
    /// How often it has been taken up again.
    visits: usize,
}

struct Climber<'a> {
    layout: &'a Layout,
    original: Energies<'a>,
    sparse: Energies<'a>,
    levels: Vec<u8>,
    touched: Touched,
    sign: f64,
    only_cuts: bool,
    work: usize,
}

impl<'a> Climber<'a> {
    fn new(
        (original, sparse): &'a (Layout, Layout),
        vertex_count: usize,
        direction: Direction,
        search: &Search<'_>,
    ) -> Self {
        Self {
            layout: original,
            original: Energies::new(original),
            sparse: Energies::new(sparse),
            levels: vec![ZERO; vertex_count],
            touched: Touched::new(vertex_count),
            sign: direction.sign(),
            only_cuts: search.objective == Objective::Cut,
            work: 0,
        }
    }

    /// The best distinct vectors found, best first.
    fn search(
        &mut self,
        sparsifier: &Hypergraph,
        work: usize,
        search: &Search<'_>,
        rng: &mut impl Rng,
    ) -> Result<Vec<Found>> {
        let edges: Vec<_> = sparsifier.edges().filter(|edge| edge.can_have_energy()).collect();
        let mut pool: Vec<Found> = Vec::new();
        let most_starts =
            GROWTH.starts_per_vertex * search.effort * self.levels.len().min(edges.len());
        let mut starts = 0;
        while starts < most_starts && (self.work as f64) < GROWTH.starting_part * work as f64 {
            search.observer.report("growing sparse vectors", self.work, work)?;
            starts += 1;
            let edge = edges[rng.random_range(0..edges.len())];
            let [u, v] = [edge.tail(), edge.head()].map(|side| self.light_vertex(side, rng));
            let (high, low) = ((u, 2 * ZERO - 1), (v, 1));
            let start = match (self.only_cuts, rng.random_range(0..4)) {
                (_, 0) | (true, 2) => vec![high],
                (_, 1) | (true, 3) => vec![low],
                _ => vec![high, low],
            };
            offer(&mut pool, self.climb(&start, GROWTH.steps.0));
        }
        let work = work.min((self.work as f64 / GROWTH.starting_part) as usize);
        while self.work < work && !pool.is_empty() {
            search.observer.report("growing sparse vectors", self.work, work)?;
            let promise =
                |found: &Found| found.error * (1.0 - GROWTH.fatigue * found.visits as f64);
            let best =
                (0..pool.len()).max_by(|&a, &b| promise(&pool[a]).total_cmp(&promise(&pool[b])));
            let chosen = &mut pool[best.unwrap_or(0)];
            let mut start = chosen.support.clone();
            chosen.visits += 1;
            if chosen.visits > 1 {
                start.retain(|_| rng.random_bool(GROWTH.kept_part));
                if !self.only_cuts && rng.random_bool(0.5) {
                    let other = &pool[rng.random_range(0..pool.len())];
                    let negates = !sparsifier.is_directed() && rng.random_bool(0.5);
                    let level = |l: u8| if negates { (2 * ZERO - l).min(2 * ZERO - 1) } else { l };
                    start.extend(other.support.iter().map(|&(v, l)| (v, level(l))));
                }
            }
            let found = self.climb(&start, GROWTH.steps.1);
            offer(&mut pool, found.map(|found| Found { visits: 1, ..found }));
        }
        Ok(pool)
    }

    /// The lighter of two random vertices, as an edge is a larger part of a light vertex's energy.
    fn light_vertex(&self, side: &[Vertex], rng: &mut impl Rng) -> Vertex {
        let [u, v] = [(); 2].map(|()| side.choose(rng).copied().unwrap_or(0));
        if self.layout.degree(u) < self.layout.degree(v) { u } else { v }
    }

    fn set(&mut self, vertex: Vertex, level: u8) {
        for energies in [&mut self.original, &mut self.sparse] {
            self.work += energies.follow(&self.levels, vertex, level, &mut self.touched);
        }
        self.touched.add(vertex);
        self.levels[vertex as usize] = level;
    }

    fn error(&self) -> f64 {
        self.sign * (self.sparse.total / self.original.total - 1.0)
    }

    /// Takes up to `steps` greedy steps from `start`.
    fn climb(&mut self, start: &[(Vertex, u8)], steps: usize) -> Option<Found> {
        self.original.reset(&self.touched);
        self.sparse.reset(&self.touched);
        self.touched.vertices.iter().for_each(|&v| self.levels[v as usize] = ZERO);
        self.touched.clear();
        self.work += 1;
        start.iter().for_each(|&(vertex, level)| self.set(vertex, level));
        let first = start.first()?.1;
        let allowed =
            std::array::from_fn(|level| !self.only_cuts || [ZERO, first].contains(&(level as u8)));
        let mut error = self.error();
        for _ in 0..steps {
            let Some((vertex, level)) = self.best_step(error + GROWTH.least_gain, allowed) else {
                break;
            };
            let old = self.levels[vertex as usize];
            self.set(vertex, level);
            // The tables are in single precision, and can mislead where weights differ widely.
            if !(self.error() > error && self.error().is_finite()) {
                self.set(vertex, old);
                break;
            }
            error = self.error();
        }
        let entries = self.touched.vertices.iter().map(|&v| (v, self.levels[v as usize]));
        let mut support: Vec<_> = entries.filter(|entry| entry.1 != ZERO).collect();
        support.sort_unstable();
        error.is_finite().then_some(Found { error, support, visits: 0 })
    }

    /// The change of one level that gives the greatest error, if that is above `least`.
    fn best_step(&mut self, least: f64, allowed: [bool; LANES]) -> Option<(Vertex, u8)> {
        self.work += self.touched.vertices.len();
        let (sign, mut best) = (self.sign as f32, None);
        let (below, above) = (self.original.total as f32, self.sparse.total as f32);
        let mut ratio = 1.0 + sign * least as f32;
        let barred = Lanes::from_fn(|level| if allowed[level] { 0.0 } else { f32::INFINITY });
        dispatch!(Level::new(), simd => for &v in &self.touched.vertices {
            let (g, h) = (&self.original.table[v as usize], &self.sparse.table[v as usize]);
            let now = usize::from(self.levels[v as usize]);
            let below_then = f32x16::load_array_ref(simd, g) + (below - g[now]);
            let above_then = f32x16::load_array_ref(simd, h) + (above - h[now]);
            let gains = (above_then - below_then * ratio) * sign;
            if !gains.simd_gt(f32x16::load_array_ref(simd, &barred)).any_true() {
                continue;
            }
            let (ratios, energies) = ((above_then / below_then).to_array(), below_then.to_array());
            for level in 0..LANES {
                // A vector that is nearly zero has only rounding for its energy.
                let is_valid = allowed[level] && energies[level] > 1e-3 * below;
                if is_valid && sign * ratios[level] > sign * ratio {
                    (ratio, best) = (ratios[level], Some((v, level as u8)));
                }
            }
        });
        best
    }
}

/// Keeps the best vectors, best first. Of two that share most of their support, the better stays.
fn offer(pool: &mut Vec<Found>, found: Option<Found>) {
    let size = GROWTH.pool.0;
    let Some(mut found) = found else { return };
    if pool.len() == size && pool[size - 1].error >= found.error {
        return;
    }
    let mass = |found: &Found, shared: &Found| -> u32 {
        let is_shared = |v| shared.support.binary_search_by_key(&v, |entry| entry.0).is_ok();
        let entries = found.support.iter().filter(|entry| is_shared(entry.0));
        entries.map(|entry| u32::from(entry.1.abs_diff(ZERO)).pow(2)).sum()
    };
    let is_alike = |other: &Found| 4 * mass(other, &found) >= 3 * mass(other, other);
    if let Some(place) = pool.iter().position(is_alike) {
        if pool[place].error >= found.error {
            return;
        }
        found.visits = found.visits.min(pool.remove(place).visits);
    }
    pool.insert(pool.partition_point(|other| other.error >= found.error), found);
    pool.truncate(size);
}
