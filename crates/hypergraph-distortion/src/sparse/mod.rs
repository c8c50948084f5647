//! The search for very sparse witnesses: vectors that are zero on all but a few vertices.
//!
//! The objective is `s Q_H(x) / Q_G(x)` for a sign `s`, with the values of `x` on a grid of sixteen
//! levels. A start is two ends of one kept edge. The update makes the one change of a value that
//! raises the objective most. Many starts take a few steps, and the best go on, are disturbed and
//! climb again. This is iterated local search (Lourenço, Martin and Stützle, "Iterated Local
//! Search").

mod climber;
mod layout;
mod levels;

use hypergraph_core::{Hypergraph, Objective, Result, parameters};
use rand::{Rng, RngExt};
use rayon::prelude::*;

use crate::Search;
use crate::probes::Probe;
use crate::stand_ins::View;
use crate::witness::Direction;
use climber::{Climber, Support, values};
use layout::Layout;
use levels::ZERO;

parameters!(const GROWTH: Growth {
    /// The pins that a unit of effort reads: this many for each pin of the original, but no more than
    /// this many for each of the sparsifier, and at least this many. Fitted on the real sets.
    work: (usize, usize, usize) = (70, 400, 50_000_000),
    /// On a small input, the most starts for each vertex. Fitted on the real sets.
    starts_per_vertex: usize = 3,
    /// The part of the work that goes to starts. Fitted on the real sets.
    starting_part: f64 = 0.4,
    /// The steps of a start, and the most in a later climb. Fitted on the real sets.
    steps: (usize, usize) = (5, 40),
    /// A step must raise the ratio by this much. Fitted on the real sets.
    least_gain: f64 = 5e-4,
    /// A vertex stays zero if its least step adds more than this part to the energy. Fitted on the
    /// real sets.
    hub: f32 = 0.05,
    /// How many of the best vectors go on, and are returned. Fitted on the real sets.
    pool: (usize, usize) = (64, 8),
    /// Each time that a vector is taken up, its error counts for this part less. Fitted on the real
    /// sets.
    fatigue: f64 = 0.02,
    /// The part of its vertices that a disturbed vector keeps. Fitted on the real sets.
    kept_part: f64 = 0.6,
});

/// The best vectors found in each direction, best first. For the cut objective they are cuts.
/// Each direction reads about `work` pins.
pub(crate) fn grow(
    view: View<'_>,
    sparsifier: &Hypergraph,
    work: usize,
    search: &Search<'_>,
) -> Result<Vec<Probe>> {
    search.observer.report("growing sparse vectors", 0, work)?;
    let scale = view.gauge.scale;
    let (original, sparse) =
        rayon::join(|| Layout::new(view.nearest(), scale), || Layout::new(sparsifier, scale));
    let toward = |direction: Direction| -> Result<Vec<Probe>> {
        let pool = iterate([&original, &sparse], sparsifier, direction, work, search)?;
        let vertices = sparsifier.vertex_count();
        let probe = |found: &Found| Probe { direction, values: values(&found.support, vertices) };
        Ok(pool.iter().take(GROWTH.pool.1).map(probe).collect())
    };
    let both: Vec<_> = Direction::BOTH.into_par_iter().map(toward).collect::<Result<_>>()?;
    Ok(both.into_iter().flatten().collect())
}

/// The work of a search at this effort.
pub(crate) fn work(original: &Hypergraph, sparsifier: &Hypergraph, effort: usize) -> usize {
    let (of_original, of_sparsifier, least) = GROWTH.work;
    let work = (of_original * original.pin_count()).min(of_sparsifier * sparsifier.pin_count());
    work.max(least).saturating_mul(effort)
}

#[derive(Clone)]
struct Found {
    /// The signed error.
    error: f64,
    support: Support,
    /// How often it has been taken up again.
    visits: usize,
}

/// The best distinct vectors found, best first.
fn iterate(
    layouts: [&Layout; 2],
    sparsifier: &Hypergraph,
    direction: Direction,
    work: usize,
    search: &Search<'_>,
) -> Result<Vec<Found>> {
    let rng = &mut search.seed.derive(6).derive(direction as u64).rng();
    let mut climber = Climber::new(sparsifier.vertex_count(), search.objective);
    let climb = |climber: &mut Climber, start: &Support, steps, visits| {
        climber.start(layouts, direction, start);
        climber.climb(layouts, steps);
        let error = climber.error();
        error.is_finite().then(|| Found { error, support: climber.support(), visits })
    };
    let edges: Vec<_> = sparsifier.edges().filter(|edge| edge.can_have_energy()).collect();
    let mut pool: Vec<Found> = Vec::new();
    let starts = GROWTH.starts_per_vertex * sparsifier.vertex_count().min(edges.len());
    for _ in 0..starts * search.effort {
        if climber.work() as f64 >= GROWTH.starting_part * work as f64 {
            break;
        }
        search.observer.report("growing sparse vectors", climber.work(), work)?;
        let start = climber.ends_of(layouts[0], edges[rng.random_range(0..edges.len())], rng);
        offer(&mut pool, climb(&mut climber, &start, GROWTH.steps.0, 0));
    }
    let work = work.min((climber.work() as f64 / GROWTH.starting_part) as usize);
    while climber.work() < work && !pool.is_empty() {
        search.observer.report("growing sparse vectors", climber.work(), work)?;
        let promise = |found: &Found| found.error * (1.0 - GROWTH.fatigue * found.visits as f64);
        let best = (0..pool.len()).max_by(|&a, &b| promise(&pool[a]).total_cmp(&promise(&pool[b])));
        let chosen = &mut pool[best.unwrap_or(0)];
        let mut start = chosen.support.clone();
        chosen.visits += 1;
        if chosen.visits > 1 {
            let other = &pool[rng.random_range(0..pool.len())].support;
            disturb(&mut start, other, sparsifier, search.objective, rng);
        }
        offer(&mut pool, climb(&mut climber, &start, GROWTH.steps.1, 1));
    }
    Ok(pool)
}

/// Drops some vertices of `start`, and may add those of `other`.
fn disturb(
    start: &mut Support,
    other: &Support,
    graph: &Hypergraph,
    objective: Objective,
    rng: &mut impl Rng,
) {
    start.retain(|_| rng.random_bool(GROWTH.kept_part));
    if objective != Objective::Cut && rng.random_bool(0.5) {
        let negates = !graph.is_directed() && rng.random_bool(0.5);
        let level = |l: u8| if negates { (2 * ZERO - l).min(2 * ZERO - 1) } else { l };
        start.extend(other.iter().map(|&(v, l)| (v, level(l))));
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
