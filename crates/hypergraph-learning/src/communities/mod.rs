//! Communities of high modularity, whose number follows from the input.

mod leiden;
mod level;

use hypergraph_core::connectivity::Partition;
use hypergraph_core::{Edge, Error, Hypergraph, Observer, Result, Seed, Vertex, refuse_if};
use laplacian::internal::{Tally, without_directions};

use crate::cluster::least;
use crate::parameters::LEARNING;
use crate::support::Support;
use level::Level;

/// Finds communities of high [`modularity`] by the Leiden method. It is a heuristic.
///
/// A `resolution` of 1 is the usual one, and a higher one gives more and smaller communities. Each
/// community is connected, so an isolated vertex is one by itself. Directions are ignored.
///
/// Memory is linear in the pins. Each of some dozen passes takes time in the pins times the size of
/// an edge, of which at most 256 pins are looked at.
///
/// # Errors
/// If the resolution is negative or not finite, or the observer cancels.
///
/// ```
/// use hypergraph_core::{Hypergraph, Seed, Silent};
/// let graph = Hypergraph::from_edges([vec![0, 1, 2], vec![2, 3], vec![3, 4, 5]])?;
/// let found = hypergraph_learning::communities(&graph, 1.0, Seed::new(0), &Silent)?;
/// assert_eq!(found.labels(), [0, 0, 0, 1, 1, 1]);
/// assert_eq!(hypergraph_learning::modularity(&graph, &found, 1.0)?, 0.25);
/// # Ok::<(), hypergraph_core::Error>(())
/// ```
pub fn communities(
    graph: &Hypergraph,
    resolution: f64,
    seed: Seed,
    observer: &dyn Observer,
) -> Result<Partition> {
    check_resolution(resolution)?;
    let graph = without_directions(graph)?;
    if !graph.energy_degrees().contains(&0.0) {
        return best_of_starts(&graph, resolution, seed, observer);
    }
    // Isolated vertices would be carried through every level.
    let support = Support::new(&graph, |_| true)?;
    let found = best_of_starts(&support.graph, resolution, seed, observer)?;
    let mut labels = Vec::from_iter(0..graph.vertex_count() as Vertex);
    for (&vertex, &label) in support.vertices.iter().zip(found.labels()) {
        labels[vertex] = support.vertices[label as usize] as Vertex;
    }
    Ok(Partition::from_small_labels(labels))
}

fn best_of_starts(
    graph: &Hypergraph,
    resolution: f64,
    seed: Seed,
    observer: &dyn Observer,
) -> Result<Partition> {
    let level = Level::new(graph);
    let starts = (LEARNING.leiden_work / (level.size() + 1)).clamp(1, LEARNING.leiden_starts);
    let search = |start: usize| search(&level, resolution, seed.derive(start as u64), observer);
    let mut found: Vec<_> = (0..starts).map(search).collect::<Result<_>>()?;
    Ok(found.swap_remove(least(found.iter().map(|(_, modularity)| -modularity))).0)
}

/// Iterates from single vertices while that pays, and gives the best communities with their modularity.
fn search(
    level: &Level,
    resolution: f64,
    seed: Seed,
    observer: &dyn Observer,
) -> Result<(Partition, f64)> {
    let (mut best, mut rng) = (Partition::singletons(level.degrees.len()), seed.rng());
    let mut highest = f64::NEG_INFINITY;
    for iteration in 0..LEARNING.leiden_iterations {
        let report = || observer.report("finding communities", iteration, 0);
        let (next, score) = leiden::iterate(level, &best, resolution, &mut rng, &report)?;
        let gain = score - highest;
        if gain > 0.0 {
            (best, highest) = (next, score);
        }
        if gain <= LEARNING.least_modularity_gain * highest.abs() {
            break;
        }
    }
    Ok((best, highest))
}

/// The modularity of `parts` in the graph where an edge of `r` vertices and weight `w` gives each of
/// its pairs the weight `w / (r - 1)`. That graph keeps every degree, and is not formed.
///
/// It is the share of the weight that lies within parts, less `resolution` times the sum of the squares
/// of the parts' shares of the degrees. Directions are ignored. Without an edge it is 0. Takes time
/// linear in the pins.
///
/// # Errors
/// If `parts` has another number of vertices, or the resolution is negative or not finite.
pub fn modularity(graph: &Hypergraph, parts: &Partition, resolution: f64) -> Result<f64> {
    check_resolution(resolution)?;
    Error::check_length("parts", parts.labels().len(), graph.vertex_count())?;
    let (mut volumes, mut pins_in) = (vec![0.0; parts.count()], Tally::new(parts.count()));
    let mut within = 0.0;
    for edge in without_directions(graph)?.edges().filter(Edge::can_have_energy) {
        pins_in.clear();
        edge.pins().iter().for_each(|&v| pins_in.add(parts.labels()[v as usize], 1.0));
        for (part, pins) in pins_in.iter() {
            volumes[part as usize] += edge.weight() * pins;
            within += edge.weight() * pins * ((pins - 1.0) / (edge.pins().len() - 1) as f64);
        }
    }
    let total: f64 = volumes.iter().sum();
    let expected: f64 = volumes.iter().map(|volume| (volume / total).powi(2)).sum();
    Ok(if total > 0.0 { within / total - resolution * expected } else { 0.0 })
}

fn check_resolution(resolution: f64) -> Result<()> {
    let is_valid = resolution.is_finite() && resolution >= 0.0;
    refuse_if!(!is_valid, "resolution", resolution, "it must be a finite number of at least 0");
    Ok(())
}
