//! Clustering by the normalised cut, with a least size for each cluster.

mod components;
mod diffusion;
mod growth;
mod means;
mod multilevel;
mod refine;
mod spectral;

use hypergraph_core::connectivity::Partition;
use hypergraph_core::{Error, Hypergraph, Observer, Result, Seed, Vertex, refuse_if};

use crate::support::Support;
use components::Components;
use refine::Nodes;
use spectral::Found;

/// The default least size is the mean size over this.
const MEAN_OVER_LEAST: usize = 10;

/// What [`cluster`] found.
#[derive(Clone, Debug, PartialEq)]
pub struct Clustering {
    parts: Partition,
    normalised_cut: f64,
    min_size: usize,
    strays: usize,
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

    /// The number of vertices that every part has at least.
    pub fn min_size(&self) -> usize {
        self.min_size
    }

    /// The number of vertices in components that were too small for a part of their own, without the
    /// [`isolated`](Self::isolated) ones. Their part says nothing about them.
    pub fn strays(&self) -> usize {
        self.strays
    }

    /// The number of vertices in no edge that can have energy. Their part says nothing about them.
    pub fn isolated(&self) -> usize {
        self.isolated
    }

    /// Whether the single moves settled before their limit of passes.
    pub fn converged(&self) -> bool {
        self.converged
    }
}

/// Splits the vertices into `clusters` parts, with the defaults of [`Clusterer`].
///
/// # Errors
/// As [`Clusterer::cluster`].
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
    Clusterer::new(clusters).seed(seed).cluster(graph, observer)
}

/// Splits the vertices into parts of a least size with a small [`normalised_cut`]. It is a heuristic.
///
/// Components below that size are set aside. The lowest eigenvectors of the rest's clique expansion are
/// rounded by k-means, and single vertices move while that lowers the true normalised cut. On sparse input
/// that would cut off dangling pieces, so the eigenvectors are regularised, and diffusion takes the place of
/// the moves. Where eigenvectors would take long, as for many clusters or on long, thin input, vertices
/// are merged level by level. Time and memory are about linear in the pins.
///
/// With at least as many large components as clusters, whole components are grouped, at no cut. Those
/// that were set aside fill up the parts that are too small, and otherwise join the heaviest.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Clusterer {
    clusters: usize,
    min_size: Option<usize>,
    seed: Seed,
}

/// What is asked of a split.
#[derive(Clone, Copy)]
struct Goal {
    count: usize,
    /// At least 1.
    min_size: usize,
}

impl Clusterer {
    /// For so many parts.
    pub fn new(clusters: usize) -> Self {
        Self { clusters, min_size: None, seed: Seed::default() }
    }

    /// Sets the fewest vertices of a part. The default is a tenth of the mean, rounded up. With 0 nothing
    /// is set aside or regularised, so any component or dangling piece may take a part of its own.
    pub fn min_size(self, vertices: usize) -> Self {
        Self { min_size: Some(vertices), ..self }
    }

    /// Sets the source of all randomness.
    pub fn seed(self, seed: impl Into<Seed>) -> Self {
        Self { seed: seed.into(), ..self }
    }

    /// Splits the vertices of `graph`.
    ///
    /// # Errors
    /// If the number of clusters is 0, there are too few vertices for so many of the least size, the
    /// arithmetic fails, or the observer cancels.
    pub fn cluster(&self, graph: &Hypergraph, observer: &dyn Observer) -> Result<Clustering> {
        let min_size = self.checked_min_size(graph.vertex_count())?;
        let goal = Goal { count: self.clusters, min_size: min_size.max(1) };
        let components = Components::new(graph, goal);
        let support = Support::new(graph, |vertex| components.is_large(vertex))?;
        let size = support.vertices.len();
        // The least size shrinks with the vertices, as those that were set aside can make up the rest.
        let share = goal.min_size as u64 * size as u64 / graph.vertex_count() as u64;
        let inner = Goal { count: goal.count.min(size), min_size: share.max(1) as usize };
        let (labels, converged) = if components.large_count() >= goal.count {
            (components.grouped(&support.vertices, goal.count), true)
        } else if inner.count == size {
            ((0..size as Vertex).collect(), true)
        } else {
            self.split(&support, inner, observer)?
        };
        let mut labels = components.with_the_small(&support, &labels, goal);
        growth::grow(graph, &mut labels, goal);

        let (parts, isolated) = (Partition::from_small_labels(labels), components.isolated());
        let (normalised_cut, strays) =
            (normalised_cut(graph, &parts)?, graph.vertex_count() - size - isolated);
        Ok(Clustering { parts, normalised_cut, min_size, strays, isolated, converged })
    }

    fn checked_min_size(&self, size: usize) -> Result<usize> {
        let clusters = self.clusters;
        let cause = format_args!("it must lie between 1 and the number of vertices, {size}");
        refuse_if!(!(1..=size).contains(&clusters), "number of clusters", clusters, cause);
        let min_size = self.min_size.unwrap_or(size.div_ceil(MEAN_OVER_LEAST * clusters));
        let most = size / clusters;
        let cause = format_args!("{size} vertices in {clusters} clusters allow at most {most}");
        refuse_if!(min_size > most, "least size of a cluster", min_size, cause);
        Ok(min_size)
    }

    fn split(
        &self,
        support: &Support,
        goal: Goal,
        observer: &dyn Observer,
    ) -> Result<(Vec<Vertex>, bool)> {
        let may_regularise = self.min_size != Some(0);
        let found = spectral::split(support, goal, may_regularise, self.seed, observer)?;
        let (mut labels, is_final) = match found {
            Found::Plain(labels) => (labels, false),
            // Single moves would lead back to what the regularisation avoids.
            Found::Regularised(labels) => (labels, true),
            Found::Nothing => (multilevel::split(support, goal, self.seed, observer)?, false),
        };
        growth::grow(&support.graph, &mut labels, goal);
        if is_final {
            return Ok((labels, true));
        }
        let sizes = vec![1.0; labels.len()];
        let vertices = Nodes { graph: &support.graph, degrees: &support.degrees, sizes: &sizes };
        let settled = refine::refine(vertices, &mut labels, goal, observer)?;
        Ok((labels, settled))
    }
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

fn sizes(labels: &[Vertex], count: usize) -> Vec<usize> {
    let mut sizes = vec![0; count];
    labels.iter().for_each(|&label| sizes[label as usize] += 1);
    sizes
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
