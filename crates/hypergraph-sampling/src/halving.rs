//! The iteration of Oko, Sakaue and Tanigawa, *Nearly Tight Spectral Sparsification of Directed
//! Hypergraphs*: protect some edges, toss a coin for each of the others, and repeat.
//!
//! What is protected, a coreset or a bundle of spanners, is up to a [`Protector`].
//!
//! ```
//! use hypergraph_core::{Hypergraph, Seed};
//! use hypergraph_sampling::halving::halve;
//!
//! let graph = Hypergraph::from_edges((1..100).map(|v| [0, v]))?;
//! let half = halve(&graph, &[0, 1], Seed::default())?;
//! assert_eq!(half.weights()[..3], [1.0, 1.0, 2.0]);
//! assert!(half.len() < 70);
//! # Ok::<(), hypergraph_core::Error>(())
//! ```

use hypergraph_core::{Epsilon, Error, Hypergraph, Result, Seed, Selection};
use rand::RngExt;

use crate::sampler::check_oversampling;

/// Enough to halve any number of edges down to none.
const MOST_ROUNDS: usize = 64;

/// Chooses the edges that a step keeps for certain.
pub trait Protector: Sync {
    /// The indices of the edges to protect. `strength`, the paper's λ, is at least 1, and more of
    /// it protects more.
    ///
    /// # Errors
    /// Any error ends the iteration.
    fn protect(&self, graph: &Hypergraph, strength: usize, seed: Seed) -> Result<Vec<usize>>;
}

/// One step: keeps the protected edges as they are, and each other edge with probability 1/2 at
/// twice its weight. Edges that can have no energy go. Takes time linear in the edges.
///
/// # Errors
/// If a protected index is out of range.
pub fn halve(graph: &Hypergraph, protected: &[usize], seed: Seed) -> Result<Selection> {
    thin(graph, &mask(graph, protected)?, 0.5, seed)
}

fn mask(graph: &Hypergraph, protected: &[usize]) -> Result<Vec<bool>> {
    let mut mask = vec![false; graph.edge_count()];
    for &index in protected {
        Error::check_index("protected edge", index, mask.len(), "edges")?;
        mask[index] = true;
    }
    Ok(mask)
}

fn thin(graph: &Hypergraph, protected: &[bool], chance: f64, seed: Seed) -> Result<Selection> {
    let mut rng = seed.rng();
    let edges = graph.edges().enumerate().filter(|(_, edge)| edge.can_have_energy());
    Selection::new(edges.filter_map(|(index, edge)| {
        let chance = if protected[index] { 1.0 } else { chance };
        (rng.random::<f64>() < chance).then(|| (index, edge.weight() / chance))
    }))
}

/// The loop. `strength` sees the round and the number of edges left, and may end it. `chance`
/// sees the numbers of protected and other edges; a chance above 1/2 makes the round the last.
fn iterate(
    graph: &Hypergraph,
    protector: &dyn Protector,
    seed: Seed,
    mut strength: impl FnMut(usize, usize) -> Option<usize>,
    mut chance: impl FnMut(usize, usize) -> f64,
) -> Result<Selection> {
    let mut kept = Selection::with_energy(graph);
    for round in 0..MOST_ROUNDS {
        let Some(strength) = strength(round, kept.len()) else { break };
        let (current, seed) = (graph.select(&kept)?, seed.derive(round as u64));
        let protected = mask(&current, &protector.protect(&current, strength, seed.derive(0))?)?;
        let safe = protected.iter().filter(|&&is_safe| is_safe).count();
        if safe == kept.len() {
            break;
        }
        let chance = chance(safe, kept.len() - safe).clamp(0.5, 1.0);
        kept = kept.then(&thin(&current, &protected, chance, seed.derive(1))?)?;
        if chance > 0.5 {
            break;
        }
    }
    Ok(kept)
}

/// Halves with one strength throughout, the whole part of `oversampling`, until about twice as many
/// edges are left as the first step protects. The fractional part leaves more.
/// An oversampling of 0 goes on until every edge left is protected.
///
/// The last step may keep more than half, so that the size follows the oversampling smoothly.
/// Takes about `log2(edges / kept)` calls of the protector, on ever fewer edges.
///
/// # Errors
/// If `oversampling` is negative or NaN, or what the protector returns.
pub fn halve_to_oversampling(
    graph: &Hypergraph,
    protector: &dyn Protector,
    oversampling: f64,
    seed: Seed,
) -> Result<Selection> {
    check_oversampling(oversampling)?;
    let strength = (oversampling as usize).max(1);
    // The sizes of one strength reach past the start of the next, so that no size is skipped.
    let beyond = 4.0 * (oversampling / strength as f64 - 1.0);
    let multiple = if oversampling < 1.0 { 2.0 * oversampling } else { 2.0 + beyond };
    let mut size = None;
    let chance = |safe: usize, others: usize| {
        (*size.get_or_insert(multiple * safe as f64) - safe as f64) / others as f64
    };
    iterate(graph, protector, seed, |_, edges| (strength < edges).then_some(strength), chance)
}

/// The schedule of the paper's Algorithms 3 and 5, which shares `epsilon` out among the rounds.
///
/// `target_size` is the paper's m*, and `strength(edges, error)` its λ for one step on that many
/// edges. The loop stops at `(4/3)^3` times the target size, a constant that the paper leaves open,
/// and before the rounds' errors could compound to more than `epsilon`.
///
/// Returns the kept edges and the error allowed to each round that ran.
///
/// # Errors
/// What the protector returns.
pub fn halve_as_published(
    graph: &Hypergraph,
    protector: &dyn Protector,
    epsilon: Epsilon,
    target_size: f64,
    strength: impl Fn(usize, f64) -> f64,
    seed: Seed,
) -> Result<(Selection, Vec<f64>)> {
    let rounds_left = |edges: usize| (edges as f64 / target_size).log(4.0 / 3.0);
    let most_rounds = rounds_left(graph.edge_count()).ceil();
    let mut errors = Vec::new();
    let schedule = |round: usize, edges: usize| {
        let error = epsilon.get() / (4.0 * rounds_left(edges).powi(2));
        // The paper bounds this product only when every round removes a quarter of the edges.
        let total: f64 = errors.iter().chain([&error]).map(|error| 1.0 + error).product();
        let goes_on = (round as f64) < most_rounds && rounds_left(edges) >= 3.0;
        (goes_on && total <= 1.0 + epsilon.get()).then(|| {
            errors.push(error);
            (strength(edges, error).ceil() as usize).max(1)
        })
    };
    Ok((iterate(graph, protector, seed, schedule, |_, _| 0.5)?, errors))
}
