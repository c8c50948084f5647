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

use hypergraph_core::{Hypergraph, Result};
use laplacian::batch::LANES;
use rand::{Rng, RngExt};
use rayon::prelude::*;

use crate::parameters::SearchParameters;
use crate::task::{Domain, Task};
use crate::witness::{Direction, Probe};
use climber::{Climber, Support, values};
pub use layout::Layout;
use levels::ZERO;

/// The best vectors of the task's domain found in each direction, best first, to fill half of the
/// lanes. Each direction reads about `work` pins. `scale` is that of the original's layout.
pub fn grow(
    (original, scale): (&Layout, f64),
    sparsifier: &Hypergraph,
    work: usize,
    task: Task<'_>,
) -> Result<Vec<Probe>> {
    let sparse = Layout::new(sparsifier, scale);
    let toward = |direction: Direction| -> Result<Vec<Probe>> {
        let pool = iterate([original, &sparse], sparsifier, direction, work, task)?;
        let vertices = sparsifier.vertex_count();
        let probe = |found: &Found| Probe { direction, values: values(&found.support, vertices) };
        Ok(pool.iter().take(LANES / 2).map(probe).collect())
    };
    let both: Vec<_> = Direction::BOTH.into_par_iter().map(toward).collect::<Result<_>>()?;
    Ok(both.into_iter().flatten().collect())
}

/// The work of a search.
pub fn work(original: &Hypergraph, sparsifier: &Hypergraph, task: Task<'_>) -> usize {
    let SearchParameters { growth_work, growth_limit, large, .. } = *task.parameters;
    let [all, kept] = [original, sparsifier].map(|graph| graph.pin_count() as f64);
    task.times((growth_work * all).min(growth_limit * kept).max(growth_work * large))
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
    task: Task<'_>,
) -> Result<Vec<Found>> {
    let rng = &mut task.seed.derive(6).derive(direction as u64).rng();
    let mut climber = Climber::new(sparsifier.vertex_count(), task);
    let parameters = task.parameters;
    let climb = |climber: &mut Climber<'_>, start: &Support, steps, visits| {
        climber.start(layouts, direction, start);
        climber.climb(layouts, steps);
        let error = climber.error();
        error.is_finite().then(|| Found { error, support: climber.support(), visits })
    };
    let edges: Vec<_> = sparsifier.edges().filter(|edge| edge.can_have_energy()).collect();
    let mut pool: Vec<Found> = Vec::new();
    let starts = parameters.starts_per_vertex * sparsifier.vertex_count().min(edges.len()) as f64;
    // Half of the work goes to starts, and as much to the best of them.
    for _ in 0..task.times(starts) {
        if climber.work() >= work / 2 || edges.is_empty() {
            break;
        }
        task.observer.report("growing sparse vectors", climber.work(), work)?;
        let start = climber.ends_of(layouts[0], edges[rng.random_range(0..edges.len())], rng);
        offer(&mut pool, climb(&mut climber, &start, parameters.start_steps, 0), parameters);
    }
    let work = work.min(2 * climber.work());
    while climber.work() < work && !pool.is_empty() {
        task.observer.report("growing sparse vectors", climber.work(), work)?;
        // A vector's turn has passed for good once it has had as many as the pool has vectors.
        let promise = |one: &Found| one.error * (1.0 - one.visits as f64 / parameters.pool as f64);
        let best = (0..pool.len()).max_by(|&a, &b| promise(&pool[a]).total_cmp(&promise(&pool[b])));
        let chosen = &mut pool[best.unwrap_or(0)];
        let mut start = chosen.support.clone();
        chosen.visits += 1;
        if chosen.visits > 1 {
            let other = &pool[rng.random_range(0..pool.len())].support;
            disturb(&mut start, other, sparsifier, task.domain, rng);
        }
        offer(&mut pool, climb(&mut climber, &start, parameters.pool, 1), parameters);
    }
    Ok(pool)
}

/// Drops half of the vertices of `start`, and may add those of `other`.
fn disturb(
    start: &mut Support,
    other: &Support,
    graph: &Hypergraph,
    domain: Domain,
    rng: &mut impl Rng,
) {
    start.retain(|_| rng.random());
    if domain == Domain::Real && rng.random() {
        let negates = !graph.is_directed() && rng.random();
        let level = |l: u8| if negates { (2 * ZERO - l).min(2 * ZERO - 1) } else { l };
        start.extend(other.iter().map(|&(v, l)| (v, level(l))));
    }
}

/// Keeps the best vectors, best first. Of two that share most of their support, the better stays.
fn offer(pool: &mut Vec<Found>, found: Option<Found>, parameters: &SearchParameters) {
    let size = parameters.pool;
    let Some(mut found) = found else { return };
    if pool.len() == size && pool[size - 1].error >= found.error {
        return;
    }
    let mass = |found: &Found, shared: &Found| -> u32 {
        let is_shared = |v| shared.support.binary_search_by_key(&v, |entry| entry.0).is_ok();
        let entries = found.support.iter().filter(|entry| is_shared(entry.0));
        entries.map(|entry| u32::from(entry.1.abs_diff(ZERO)).pow(2)).sum()
    };
    let is_alike = |other: &Found| {
        f64::from(mass(other, &found))
            >= parameters.same_direction.powi(2) * f64::from(mass(other, other))
    };
    if let Some(place) = pool.iter().position(is_alike) {
        if pool[place].error >= found.error {
            return;
        }
        found.visits = found.visits.min(pool.remove(place).visits);
    }
    pool.insert(pool.partition_point(|other| other.error >= found.error), found);
    pool.truncate(size);
}
