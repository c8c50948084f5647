//! Clustering by the normalised cut.

mod means;
mod refine;

use hypergraph_core::connectivity::{Partition, components};
use hypergraph_core::{Error, Hypergraph, Observer, Result, Seed, Vertex, refuse_if};
use rayon::prelude::*;

use crate::embedding::Support;

/// The embedding is dense in the vertices times the clusters.
const CLUSTER_LIMIT: usize = 256;
const EMBEDDING_TOLERANCE: f64 = 3e-3;
const RESTARTS: u64 = 16;

/// What [`cluster`] found.
#[derive(Clone, Debug, PartialEq)]
pub struct Clustering {
    parts: Partition,
    normalised_cut: f64,
    isolated: usize,
    converged: bool,
}

impl Clustering {
    /// The parts: as many as were asked for, none empty, numbered by their first vertex.
    pub fn parts(&self) -> &Partition {
        &self.parts
    }

    /// The [`normalised_cut`] of the parts.
    pub fn normalised_cut(&self) -> f64 {
        self.normalised_cut
    }

    /// The number of vertices in no edge that can have energy. Their part says nothing about them.
    pub fn isolated(&self) -> usize {
        self.isolated
    }

    /// Whether the eigenvectors and the single moves settled before their limits of steps.
    pub fn converged(&self) -> bool {
        self.converged
    }
}

/// Splits the vertices into `clusters` parts with a small [`normalised_cut`]. It is a heuristic.
///
/// The lowest eigenvectors of the clique expansion are rounded by k-means from 16 starts. The
/// rounding with the least true normalised cut is then improved by moving single vertices. Each of
/// some hundred passes takes time in the pins times `clusters`, and k-means and orthogonalisation
/// take the vertices times its square.
///
/// With at least `clusters` components that have an edge, whole components are grouped, at no cut.
/// Isolated vertices join the heaviest part, unless they are needed to make up the number.
///
/// # Errors
/// If `clusters` is 0 or above the number of vertices, more than 256 eigenvectors are needed, the
/// arithmetic fails, or the observer cancels.
///
/// ```
/// use hypergraph_core::{Hypergraph, Seed, Silent};
/// let graph = Hypergraph::from_edges([vec![0, 1, 2], vec![2, 3], vec![3, 4, 5]])?;
/// let found = hypergraph_learning::cluster(&graph, 2, Seed::new(0), &Silent)?;
/// assert_eq!(found.parts().labels(), [0, 0, 0, 1, 1, 1]);
/// assert_eq!(found.normalised_cut(), 0.25 + 0.25);
/// # Ok::<(), hypergraph_core::Error>(())
/// ```
pub fn cluster(
    graph: &Hypergraph,
    clusters: usize,
    seed: Seed,
    observer: &dyn Observer,
) -> Result<Clustering> {
    let size = graph.vertex_count();
    let cause = format_args!("it must lie between 1 and the number of vertices, {size}");
    refuse_if!(!(1..=size).contains(&clusters), "number of clusters", clusters, cause);
    let support = Support::new(graph)?;
    let used = clusters.min(support.vertices.len());
    let (inner, converged) = split(&support, used, seed, observer)?;

    let volumes = volumes(&support.degrees, &inner, used);
    let heaviest = least(volumes.iter().map(|volume| -volume)) as Vertex;
    let mut known = vec![None; size];
    support.vertices.iter().zip(inner).for_each(|(&v, label)| known[v] = Some(label));
    let mut spare = used as Vertex..clusters as Vertex;
    let labels = known.into_iter().map(|label| label.or_else(|| spare.next()).unwrap_or(heaviest));
    let parts = Partition::from_labels(labels);
    let isolated = size - support.vertices.len();
    Ok(Clustering { normalised_cut: normalised_cut(graph, &parts)?, parts, isolated, converged })
}

/// The sum over the parts of the weight that leaves a part, over its sum of degrees. Degrees count
/// the edges that can have energy, and a part without any adds 0. Takes time linear in the pins.
///
/// # Errors
/// If `parts` has another number of vertices.
pub fn normalised_cut(graph: &Hypergraph, parts: &Partition) -> Result<f64> {
    let labels = parts.labels();
    Error::check_length("parts", labels.len(), graph.vertex_count())?;
    let volumes = volumes(&graph.energy_degrees(), labels, parts.count());
    let ratios = cuts(graph, labels, parts.count()).into_iter().zip(volumes);
    Ok(ratios
        .filter(|&(_, volume)| volume > 0.0)
        .fold(0.0, |sum, (cut, volume)| sum + cut / volume))
}

fn split(
    support: &Support,
    count: usize,
    seed: Seed,
    observer: &dyn Observer,
) -> Result<(Vec<Vertex>, bool)> {
    if count == support.vertices.len() {
        return Ok(((0..count as Vertex).collect(), true));
    }
    let pieces = components(&support.graph);
    if pieces.count() >= count {
        return Ok((group(&pieces, &support.degrees, count), true));
    }
    let advice = "ask for fewer, and split each of them again";
    Error::check_limit("the number of clusters", count, CLUSTER_LIMIT, advice)?;
    let (mut points, converged) = support.embed(count, EMBEDDING_TOLERANCE, seed, observer)?;
    for mut point in points.column_iter_mut() {
        point.try_normalize_mut(0.0);
    }
    let round = |restart| {
        observer.report("rounding the eigenvectors", 0, 0)?;
        let labels = means::k_means(&points, count, seed.derive(restart));
        let parts = Partition::from_labels(labels);
        Ok((normalised_cut(&support.graph, &parts)?, parts))
    };
    let roundings: Vec<_> = (0..RESTARTS).into_par_iter().map(round).collect::<Result<_>>()?;
    let mut labels = roundings[least(roundings.iter().map(|r| r.0))].1.labels().to_vec();
    let settled = refine::refine(support, &mut labels, count, observer)?;
    Ok((labels, converged && settled))
}

/// Deals the components, heaviest first, each to the lightest of `count` parts.
fn group(pieces: &Partition, degrees: &[f64], count: usize) -> Vec<Vertex> {
    let weights = volumes(degrees, pieces.labels(), pieces.count());
    let mut order: Vec<_> = (0..pieces.count()).collect();
    order.sort_by(|&a, &b| weights[b].total_cmp(&weights[a]));
    let (mut loads, mut homes) = (vec![0.0; count], vec![0; pieces.count()]);
    for piece in order {
        homes[piece] = least(loads.iter().copied());
        loads[homes[piece]] += weights[piece];
    }
    pieces.labels().iter().map(|&piece| homes[piece as usize] as Vertex).collect()
}

fn volumes(degrees: &[f64], labels: &[Vertex], count: usize) -> Vec<f64> {
    let mut volumes = vec![0.0; count];
    labels.iter().zip(degrees).for_each(|(&label, degree)| volumes[label as usize] += degree);
    volumes
}

fn cuts(graph: &Hypergraph, labels: &[Vertex], count: usize) -> Vec<f64> {
    let (mut cuts, mut last_edge) = (vec![0.0; count], vec![usize::MAX; count]);
    let part_of = |&v: &Vertex| labels[v as usize] as usize;
    for (index, edge) in graph.edges().enumerate().filter(|(_, edge)| edge.can_have_energy()) {
        let first = part_of(&edge.head()[0]);
        let is_split = edge.head().iter().any(|v| part_of(v) != first);
        for part in edge.tail().iter().map(part_of).filter(|&part| is_split || part != first) {
            if std::mem::replace(&mut last_edge[part], index) != index {
                cuts[part] += edge.weight();
            }
        }
    }
    cuts
}

/// The position of the first least value, or 0 if there is none.
pub(crate) fn least(values: impl Iterator<Item = f64>) -> usize {
    values.enumerate().min_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |(position, _)| position)
}
