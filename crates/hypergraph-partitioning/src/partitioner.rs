//! The entry point: the options of a partition, their checks, and the promises on its result.

use std::borrow::Cow;

use hypergraph_coarsening::internal::Mass;
use hypergraph_core::internal::check_vertex_weights;
use hypergraph_core::{Error, Hypergraph, Observer, Result, Seed, Silent, refuse_if};

use crate::Part;
use crate::balance::Balance;
use crate::objective::Objective;
use crate::packing::{Misfit, pack};
use crate::parameters::Parameters;
use crate::pin_counts::PinCounts;
use crate::run::{Run, Tracker};
use crate::score::{Score, check_labels, check_parts};
use crate::search::Search;
use crate::weights::with_whole_weights;

const MOST_EFFORT: usize = 10_000;

/// Splits the vertices into parts of nearly equal weight, so that the edges touch few parts.
///
/// ```
/// use hypergraph_core::Hypergraph;
/// use hypergraph_partitioning::{Objective, Partitioner};
///
/// let path = Hypergraph::from_edges([[0, 1], [1, 2], [2, 3]])?;
/// let partitioner = Partitioner::new(2).objective(Objective::Cut);
/// let found = partitioner.vertex_weights(&[3.0, 1.0, 1.0, 1.0]).partition(&path)?;
/// assert_eq!(found.score().part_weights(), [3.0, 3.0]);
/// assert_eq!(found.score().cut(), 1.0);
/// # Ok::<(), hypergraph_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Partitioner<'a> {
    parts: usize,
    imbalance: f64,
    objective: Objective,
    effort: usize,
    vertex_weights: Option<&'a [f64]>,
    initial: Option<&'a [u32]>,
    seed: Seed,
    observer: &'a dyn Observer,
    parameters: Parameters,
}

/// A balanced partition with no empty part, and its score on the hypergraph that was given.
#[derive(Clone, Debug, PartialEq)]
pub struct Partitioning {
    labels: Vec<u32>,
    score: Score,
}

impl Partitioning {
    /// The part of each vertex, from 0.
    pub fn labels(&self) -> &[u32] {
        &self.labels
    }

    /// What it costs.
    pub fn score(&self) -> &Score {
        &self.score
    }
}

impl<'a> Partitioner<'a> {
    /// The imbalance that is allowed unless another is set.
    pub const DEFAULT_IMBALANCE: f64 = 0.03;

    /// For so many parts.
    pub fn new(parts: usize) -> Self {
        Self {
            parts,
            imbalance: Self::DEFAULT_IMBALANCE,
            objective: Objective::default(),
            effort: 1,
            vertex_weights: None,
            initial: None,
            seed: Seed::default(),
            observer: &Silent,
            parameters: Parameters::DEFAULT,
        }
    }

    /// Sets the most that [`Score::imbalance`] may be.
    pub fn imbalance(self, imbalance: f64) -> Self {
        Self { imbalance, ..self }
    }

    /// Sets what is minimised. The default is [`Objective::Km1`].
    pub fn objective(self, objective: Objective) -> Self {
        Self { objective, ..self }
    }

    /// Sets the number of tries, from 0 to 10,000. The default is 1, and 0 makes one hasty try. Each
    /// further try is recombined with the best so far, and takes up to twice as long as the first.
    pub fn effort(self, effort: usize) -> Self {
        Self { effort, ..self }
    }

    /// Gives each vertex a weight, in place of 1.
    pub fn vertex_weights(self, weights: &'a [f64]) -> Self {
        Self { vertex_weights: Some(weights), ..self }
    }

    /// Improves these labels, once for each unit of effort, in place of starting afresh. If they are
    /// balanced and leave no part empty, the result is no worse. Otherwise it is mended first.
    pub fn initial(self, labels: &'a [u32]) -> Self {
        Self { initial: Some(labels), ..self }
    }

    /// Sets the source of all randomness.
    pub fn seed(self, seed: impl Into<Seed>) -> Self {
        Self { seed: seed.into(), ..self }
    }

    /// Reports progress, and lets the observer cancel.
    pub fn observer(self, observer: &'a dyn Observer) -> Self {
        Self { observer, ..self }
    }

    /// Partitions `graph`, where each arc counts as the set of its vertices. Memory is linear in the
    /// pins, and time nearly so.
    ///
    /// # Errors
    /// If there are no parts or more parts than vertices, an option is out of range or does not fit the
    /// hypergraph, the vertex weights were not packed into balanced parts, or the observer cancels.
    pub fn partition(&self, graph: &Hypergraph) -> Result<Partitioning> {
        let count = graph.vertex_count();
        let weights =
            self.vertex_weights.map_or_else(|| Cow::Owned(vec![1.0; count]), Cow::Borrowed);
        self.check(graph, &weights)?;
        let balance = Balance::new(&weights, self.parts, self.imbalance);
        let scored = |labels: Vec<Part>| {
            let score = Score::new(graph, &labels, self.parts, Some(&weights))?;
            Ok(Partitioning { labels, score })
        };
        let labels = if self.parts == 1 { vec![0; count] } else { self.search(graph, &balance)? };
        if !balance.holds_for(&labels) {
            return Err(Error::numerical("partitioning", "its parts came out empty or unbalanced"));
        }
        let found = scored(labels)?;
        let Some(initial) = self.initial.filter(|labels| balance.holds_for(labels)) else {
            return Ok(found);
        };
        // The search saw rounded weights, and may have moved vertices for no gain.
        let given = scored(initial.to_vec())?;
        Ok(if found.score.of(self.objective) < given.score.of(self.objective) {
            found
        } else {
            given
        })
    }

    fn check(&self, graph: &Hypergraph, weights: &[f64]) -> Result<()> {
        let Self { parts, imbalance, effort, .. } = *self;
        check_parts(parts, graph.vertex_count())?;
        let is_in_range = imbalance.is_finite() && imbalance >= 0.0;
        refuse_if!(!is_in_range, "imbalance", imbalance, "it must be a finite number, 0 or more");
        refuse_if!(
            effort > MOST_EFFORT,
            "effort",
            effort,
            format_args!("it must be at most {MOST_EFFORT}")
        );
        check_vertex_weights(weights, graph.vertex_count())?;
        if let Some(labels) = self.initial {
            check_labels("initial labels", labels, parts, graph.vertex_count())?;
        }
        Error::check_limit(
            "the number of pins",
            graph.pin_count(),
            PinCounts::MOST_PINS,
            "sparsify the input first",
        )
    }

    fn search(&self, graph: &Hypergraph, balance: &Balance) -> Result<Vec<Part>> {
        let (weights, limit) = (&balance.weights, balance.limit());
        let heaviest = weights.iter().copied().fold(0.0, f64::max);
        if heaviest > limit {
            return Err(balance.refusal(Misfit::Heavy(heaviest)));
        }
        let tries = self.effort.max(1);
        let cycles = if self.initial.is_some() { tries } else { Search::cycles_afresh(tries) };
        let (graph, tracker) = (&with_whole_weights(graph), &Tracker::new(self.observer, cycles));
        let parameters = &if self.effort == 0 { self.parameters.hasty() } else { self.parameters };
        let search = Search {
            graph,
            masses: Mass::of_vertices(graph, weights),
            limits: vec![limit; self.parts],
            run: Run { objective: self.objective, parameters, tracker, is_nested: false },
            seed: self.seed,
        };
        let found = match self.initial {
            Some(labels) => search.improve(labels, tries)?,
            None => search.afresh(tries)?,
        };
        if found.quality.overload == 0.0 {
            return Ok(found.labels);
        }
        let packed = pack(weights, &found.labels, self.parts, limit);
        Ok(search.improve(&packed.map_err(|misfit| balance.refusal(misfit))?, 1)?.labels)
    }
}

/// The same partitioner with other parameters, for an ablation.
pub fn with_parameters(partitioner: Partitioner<'_>, parameters: Parameters) -> Partitioner<'_> {
    Partitioner { parameters, ..partitioner }
}
