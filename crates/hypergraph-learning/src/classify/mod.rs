//! Semi-supervised labelling with the true energy.

mod nearest;
mod prior;
#[cfg(test)]
mod tests;

use std::ops::ControlFlow;

use hypergraph_core::{
    Edge, Error, Hypergraph, Observer, Progress, Result, Silent, Vertex, refuse_if,
};
use laplacian::minimize::Problem;
use rayon::prelude::*;

use prior::Prior;

/// Labels the vertices from a few known `(vertex, class)` pairs, with the defaults of [`Classifier`].
///
/// # Errors
/// As [`Classifier::classify`].
///
/// ```
/// let graph = hypergraph_core::Hypergraph::from_edges([&[0, 1, 2][..], &[2, 3], &[3, 4, 5], &[6]])?;
/// let found = hypergraph_learning::classify(&graph, &[(0, 7), (5, 9)])?;
/// assert_eq!(found.labels(), [Some(7), Some(7), Some(7), Some(9), Some(9), Some(9), None]);
/// # Ok::<(), hypergraph_core::Error>(())
/// ```
pub fn classify(graph: &Hypergraph, known: &[(Vertex, usize)]) -> Result<Classification> {
    Classifier::new().classify(graph, known, &Silent)
}

/// Semi-supervised labelling with any number of classes.
///
/// Holding a few vertices at 0 and 1 leaves the minimiser of the energy `Q` flat on all others. So
/// each class instead minimises `Q(x) + sum_v a_v (x_v - t_v)^2`, where the target `t` is one linear
/// step from the class's known vertices, scaled so that all classes have the same mass. A vertex
/// takes the class whose minimiser is largest there. Where all are below the tolerance, it
/// takes the class of the nearest known vertex. Directed hyperedges carry labels from tail to head.
///
/// Classes are solved in parallel. A pass of one class takes time linear in the pins, as does the
/// memory of a thread.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Classifier {
    tolerance: f64,
    max_passes: usize,
}

impl Default for Classifier {
    fn default() -> Self {
        Self { tolerance: Self::DEFAULT_TOLERANCE, max_passes: Self::DEFAULT_MAX_PASSES }
    }
}

impl Classifier {
    /// Loose, as only the order of a vertex's values matters.
    pub const DEFAULT_TOLERANCE: f64 = 1e-2;
    /// The passes that one class may take, unless told otherwise.
    pub const DEFAULT_MAX_PASSES: usize = 2000;

    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// The relative duality gap at which the solve for a class stops.
    pub fn tolerance(self, tolerance: f64) -> Self {
        Self { tolerance, ..self }
    }

    /// Gives up on a class after this many passes. See [`Classification::converged`].
    pub fn max_passes(self, max_passes: usize) -> Self {
        Self { max_passes, ..self }
    }

    /// Labels the vertices from `(vertex, class)` pairs. Classes are any numbers, and known vertices
    /// keep theirs.
    ///
    /// # Errors
    /// If `known` is empty, names a vertex out of range or gives one two classes, the tolerance is
    /// not between 0 and 1, or the observer cancels.
    pub fn classify(
        &self,
        graph: &Hypergraph,
        known: &[(Vertex, usize)],
        observer: &dyn Observer,
    ) -> Result<Classification> {
        self.classify_sparsified(graph, graph, known, observer)
    }

    /// As [`classify`](Self::classify), with the energy of `sparsifier`. The targets and the paths
    /// are still read from `graph`: that is cheap, and a sparsifier does not preserve linear steps.
    ///
    /// # Errors
    /// As [`classify`](Self::classify), or if the two differ in their number of vertices.
    pub fn classify_sparsified(
        &self,
        graph: &Hypergraph,
        sparsifier: &Hypergraph,
        known: &[(Vertex, usize)],
        observer: &dyn Observer,
    ) -> Result<Classification> {
        Error::check_vertices("sparsifier", sparsifier.vertex_count(), graph.vertex_count())?;
        let given = by_vertex(known, graph.vertex_count())?;
        let mut classes: Vec<usize> = known.iter().map(|pair| pair.1).collect();
        classes.sort_unstable();
        classes.dedup();

        let (prior, nearest) =
            rayon::join(|| Prior::new(graph, &given), || nearest::labels(graph, &given));
        let mut found = Classification { labels: nearest, gap: 0.0, converged: true };
        // A class's mean value is 1, so smaller values than this are the solver's noise.
        let mut highest = vec![self.tolerance; given.len()];
        // Batches keep the memory from growing with the number of classes.
        let batch_size = 4 * rayon::current_num_threads();
        for (index, batch) in classes.chunks(batch_size).enumerate() {
            let progress = || observer.report("labelling", index * batch_size, classes.len());
            let watch =
                |_: Progress<'_>| progress().map_or(ControlFlow::Break(()), ControlFlow::Continue);
            let solve = |&class: &usize| {
                let targets = prior.targets(class);
                let problem = Problem::new(sparsifier).anchor(prior.weights(), &targets);
                let problem = problem.tolerance(self.tolerance).max_passes(self.max_passes);
                problem.observer(&watch).solve()
            };
            let minima: Vec<_> = batch.par_iter().map(solve).collect();
            for (&class, minimum) in batch.iter().zip(minima) {
                let minimum = minimum?;
                found.gap = found.gap.max(minimum.gap());
                found.converged &= minimum.converged();
                for (vertex, &value) in minimum.values().iter().enumerate() {
                    let is_open = given[vertex].is_none() && found.labels[vertex].is_some();
                    if is_open && value > highest[vertex] {
                        (highest[vertex], found.labels[vertex]) = (value, Some(class));
                    }
                }
            }
        }
        Ok(found)
    }
}

fn by_vertex(known: &[(Vertex, usize)], count: usize) -> Result<Vec<Option<usize>>> {
    refuse_if!(known.is_empty(), "known", "[]", "at least one label is needed");
    let mut given = vec![None; count];
    for &(vertex, class) in known {
        Error::check_index("known vertex", vertex as usize, count, "vertices")?;
        if let Some(other) = given[vertex as usize].replace(class).filter(|&other| other != class) {
            let cause = format!("it has both class {other} and class {class}");
            return Err(Error::invalid("known vertex", vertex, cause));
        }
    }
    Ok(given)
}

/// What [`classify`] found.
#[derive(Clone, Debug, PartialEq)]
pub struct Classification {
    labels: Vec<Option<usize>>,
    gap: f64,
    converged: bool,
}

impl Classification {
    /// The class of each vertex, or `None` where no path leads from a known vertex.
    pub fn labels(&self) -> &[Option<usize>] {
        &self.labels
    }

    /// The largest relative duality gap of any class.
    pub fn gap(&self) -> f64 {
        self.gap
    }

    /// Whether the solve of every class reached the tolerance.
    pub fn converged(&self) -> bool {
        self.converged
    }

    /// The weight of the hyperedges that lead from one class to another in `graph`, which may be
    /// the original of the sparsifier that was solved on.
    ///
    /// # Errors
    /// If `graph` has another number of vertices.
    pub fn cut_weight(&self, graph: &Hypergraph) -> Result<f64> {
        Error::check_length("labels", self.labels.len(), graph.vertex_count())?;
        let label = |&vertex: &Vertex| self.labels[vertex as usize];
        let is_cut = |edge: &Edge<'_>| {
            let [tail, head] = [edge.tail(), edge.head()].map(|side| side.iter().filter_map(label));
            let first = tail.clone().next().and(head.clone().next());
            first.is_some_and(|first| tail.chain(head).any(|other| other != first))
        };
        Ok(graph.edges().filter(is_cut).fold(0.0, |sum, edge| sum + edge.weight()))
    }
}
