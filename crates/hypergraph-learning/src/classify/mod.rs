//! Semi-supervised labelling, from several kinds of evidence that held-out labels weigh.

mod blend;
mod evidence;
#[cfg(feature = "logistic")]
mod features;
mod known;
mod nearest;
mod solve;
#[cfg(test)]
mod tests;

#[cfg(feature = "logistic")]
use hypergraph_core::Features;
use hypergraph_core::{Edge, Error, Hypergraph, Observer, Result, Silent, Vertex};

use blend::{Blend, Opinion};
use evidence::{Evidence, Network};
use known::Known;
use solve::Solver;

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
/// Each class gets three kinds of evidence at each vertex, all from the graph of the cliques, which is not
/// formed: the labels that spread to it, the guesses that this gives its neighbours, and a ridge regression
/// on how alike its neighbours are to those of the known vertices. Known labels are held out in turn, to
/// learn what each kind and the sizes of the classes are worth. Directed hyperedges carry labels from tail
/// to head.
///
/// Eight classes take some hundred passes over the pins. Memory is linear in the pins.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Classifier {
    tolerance: f64,
    max_passes: usize,
    keeps_scores: bool,
}

impl Default for Classifier {
    fn default() -> Self {
        let (tolerance, max_passes) = (Self::DEFAULT_TOLERANCE, Self::DEFAULT_MAX_PASSES);
        Self { tolerance, max_passes, keeps_scores: false }
    }
}

impl Classifier {
    /// Loose, as only the order of a vertex's values matters.
    pub const DEFAULT_TOLERANCE: f64 = 1e-2;
    /// The passes that one solve may take, unless told otherwise.
    pub const DEFAULT_MAX_PASSES: usize = 2000;

    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// The relative duality gap at which the solve for a class stops.
    pub fn tolerance(self, tolerance: f64) -> Self {
        Self { tolerance, ..self }
    }

    /// Gives up on a solve after this many passes. See [`Classification::converged`].
    pub fn max_passes(self, max_passes: usize) -> Self {
        Self { max_passes, ..self }
    }

    /// Whether to keep the [`Classification::scores`], which take memory in the vertices times the classes.
    pub fn scores(self, keep: bool) -> Self {
        Self { keeps_scores: keep, ..self }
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

    /// As [`classify`](Self::classify), but the trials with held-out labels, which are most of the work, run
    /// on `sparsifier`. The labels themselves come from `graph`, as a sparsifier does not preserve neighbours.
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
        let known = self.check(graph, sparsifier, known)?;
        self.run(graph, sparsifier, &known, None, observer)
    }

    /// As [`classify_sparsified`](Self::classify_sparsified), where `sparsifier` may be `graph` itself, with
    /// one more kind of evidence: a logistic regression on the `features`, smoothed over `graph`. Held-out
    /// labels choose the steps of smoothing and the penalty. Every vertex gets a label.
    ///
    /// It takes a few more passes for every eight features, and some thirty fits on a dense matrix of the
    /// known vertices and the features.
    ///
    /// # Errors
    /// As [`classify_sparsified`](Self::classify_sparsified), or if the features have another number of
    /// rows, none of them varies, or that matrix would have more than 2^27 entries.
    ///
    /// ```
    /// use hypergraph_core::{Features, Hypergraph, Silent};
    /// use hypergraph_learning::Classifier;
    ///
    /// let graph = Hypergraph::from_edges([[0, 1], [2, 3], [4, 5]])?;
    /// let heights = Features::from_rows([[1.0], [2.0], [8.0], [9.0], [7.0], [9.0]])?;
    /// let known = [(0, 0), (2, 1)];
    /// let found = Classifier::new().classify_with_features(&graph, &graph, &heights, &known, &Silent)?;
    /// assert_eq!(found.labels(), [0, 0, 1, 1, 1, 1].map(Some));
    /// # Ok::<(), hypergraph_core::Error>(())
    /// ```
    #[cfg(feature = "logistic")]
    pub fn classify_with_features(
        &self,
        graph: &Hypergraph,
        sparsifier: &Hypergraph,
        features: &Features,
        known: &[(Vertex, usize)],
        observer: &dyn Observer,
    ) -> Result<Classification> {
        let known = self.check(graph, sparsifier, known)?;
        Error::check_vertices("features", features.vertex_count(), graph.vertex_count())?;
        let model = features::Model::fit(graph, features, &known, observer)?;
        self.run(graph, sparsifier, &known, Some(&model), observer)
    }

    fn check(
        &self,
        graph: &Hypergraph,
        sparsifier: &Hypergraph,
        known: &[(Vertex, usize)],
    ) -> Result<Known> {
        Error::check_fraction("tolerance", self.tolerance)?;
        Error::check_vertices("sparsifier", sparsifier.vertex_count(), graph.vertex_count())?;
        Known::new(known, graph.vertex_count())
    }

    fn run(
        &self,
        graph: &Hypergraph,
        sparsifier: &Hypergraph,
        known: &Known,
        opinion: Option<&dyn Opinion>,
        observer: &dyn Observer,
    ) -> Result<Classification> {
        let solver = Solver::new(self.tolerance, self.max_passes, observer);
        let network_of = |graph| Network::new(graph, known.classes.len(), &solver);
        let network = network_of(graph)?;
        let sparse =
            (!std::ptr::eq(graph, sparsifier)).then(|| network_of(sparsifier)).transpose()?;
        let (blend, evidence) = rayon::join(
            || Blend::fit(sparse.as_ref().unwrap_or(&network), known, opinion),
            || Evidence::new(&network, known.labels.clone()),
        );
        let (best, scores) = blend?.decide(&evidence?, opinion, self.keeps_scores)?;
        let labels = best.into_iter().map(|best| best.map(|class| known.classes[class])).collect();
        let (classes, gap) = (known.classes.clone(), solver.largest_gap());
        Ok(Classification { labels, classes, scores, gap, converged: gap <= self.tolerance })
    }
}

/// What [`classify`] found.
#[derive(Clone, Debug, PartialEq)]
pub struct Classification {
    labels: Vec<Option<usize>>,
    classes: Vec<usize>,
    scores: Option<Vec<f64>>,
    gap: f64,
    converged: bool,
}

impl Classification {
    /// The class of each vertex, or `None` where it has no features and no path leads from a known vertex.
    pub fn labels(&self) -> &[Option<usize>] {
        &self.labels
    }

    /// The classes of the known vertices, each once and rising.
    pub fn classes(&self) -> &[usize] {
        &self.classes
    }

    /// For each vertex in turn, a score for each of the [`classes`](Self::classes), if
    /// [`Classifier::scores`] asked for them. They estimate probabilities, and add up to 1. A known vertex
    /// has 1 for its class, and one without a label has 0 for all.
    pub fn scores(&self) -> Option<&[f64]> {
        self.scores.as_deref()
    }

    /// The largest relative duality gap of any solve.
    pub fn gap(&self) -> f64 {
        self.gap
    }

    /// Whether every solve reached the tolerance.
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
