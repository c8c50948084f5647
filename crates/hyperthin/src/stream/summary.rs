//! Finished sparsifiers of shards, and their merging.

use hypergraph_core::{
    Epsilon, Error, Evidence, Hypergraph, Objective, Result, Selection, Size, refuse_if,
};
use hypergraph_distortion::Distortion;
use serde::{Deserialize, Serialize};

use super::sample::{Sample, check_kind};
use super::{Measurement, Recheck, VERSION, add_counts, check_version};
use crate::rounded::largest_change;
use crate::{Options, Sparsifier, Target, sparsify};

/// A sparsifier of one shard or of many, with the error that each level added.
///
/// The stored form has a version, and leaves out the [`distortion`](Self::distortion).
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "Parts")]
pub struct Summary(Parts);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename = "Summary")]
struct Parts {
    version: u32,
    sample: Sample,
    input_edges: u64,
    objective: Objective,
    /// Empty if any level was unchecked.
    level_errors: Vec<f64>,
    is_certified: bool,
    measurement: Option<Measurement>,
    #[serde(skip)]
    distortion: Option<Distortion>,
    /// More vectors for a [`Recheck`].
    #[serde(skip)]
    probes: Vec<Vec<f64>>,
}

impl Summary {
    /// Sparsifies one shard, by any method.
    ///
    /// # Errors
    /// As [`sparsify`].
    pub fn of(shard: &Hypergraph, options: &Options<'_>) -> Result<Self> {
        let result = sparsify(shard, options)?;
        let indices = result.selection.indices().iter().map(|&index| index as u64).collect();
        let sample = Sample { graph: shard.select(&result.selection)?, indices };
        Ok(Self::new(sample, shard.edge_count() as u64, Some(Vec::new()), result, options))
    }

    /// Sparsifies `base`, whose errors so far are `levels` if they are known.
    pub(super) fn next_level(
        base: &Sample,
        input_edges: u64,
        levels: Option<Vec<f64>>,
        options: &Options<'_>,
    ) -> Result<Self> {
        let mut options = *options;
        if let Target::Size(size) = &mut options.target {
            *size = Size::edges(size.of(usize::try_from(input_edges).unwrap_or(usize::MAX)));
        }
        let result = sparsify(&base.graph, &options)?;
        let sample = base.select_in_order(&result.selection)?;
        Ok(Self::new(sample, input_edges, levels, result, &options))
    }

    fn new(
        sample: Sample,
        input_edges: u64,
        levels: Option<Vec<f64>>,
        last: Sparsifier,
        options: &Options<'_>,
    ) -> Self {
        let levels = levels.zip(last.error()).map(|(levels, last)| [levels, vec![last]].concat());
        let level_errors = levels.unwrap_or_default();
        let bound = last.distortion().and_then(Distortion::upper_bound);
        Self(Parts {
            version: VERSION,
            sample,
            input_edges,
            objective: options.objective,
            is_certified: level_errors.len() == 1 && bound.is_some(),
            level_errors,
            measurement: None,
            distortion: last.distortion,
            probes: Vec::new(),
        })
    }

    pub(super) fn with_probes(self, probes: Vec<Vec<f64>>) -> Self {
        Self(Parts { probes, ..self.0 })
    }

    pub(super) fn probes(&self) -> &[Vec<f64>] {
        &self.0.probes
    }

    /// With a measurement on the input, all of which `read` must push.
    pub(crate) fn rechecked<E: From<Error>>(
        self,
        read: impl FnOnce(&mut Recheck<'_>) -> Result<(), E>,
    ) -> Result<Self, E> {
        let mut recheck = Recheck::new(&self)?;
        read(&mut recheck)?;
        let measurement = Some(recheck.finish()?);
        Ok(Self(Parts { measurement, ..self.0 }))
    }

    /// The kept edges with their new weights, in the order of the input.
    pub fn graph(&self) -> &Hypergraph {
        &self.0.sample.graph
    }

    /// The position of each kept edge in the whole input, rising. Of equal edges, it is any one's.
    pub fn indices(&self) -> &[u64] {
        &self.0.sample.indices
    }

    /// How many edges the whole input has.
    pub fn input_edges(&self) -> u64 {
        self.0.input_edges
    }

    /// Which error the figures speak of.
    pub fn objective(&self) -> Objective {
        self.0.objective
    }

    /// The error that each level added, from the input to the result. Empty if unchecked.
    pub fn level_errors(&self) -> &[f64] {
        &self.0.level_errors
    }

    /// The [`measurement`](Self::measurement)'s error if there is one, and otherwise the product of
    /// `1 + e` over the levels, less 1. Absent if unchecked.
    pub fn error(&self) -> Option<f64> {
        let product = || self.level_errors().iter().copied().reduce(|a, b| a + b + a * b);
        self.measurement().map(|found| found.error()).or_else(product)
    }

    /// What stands behind the error.
    pub fn evidence(&self) -> Evidence {
        match self.level_errors().len() {
            0 => Evidence::Unchecked,
            1 if self.0.is_certified => Evidence::Certified,
            2.. if self.measurement().is_none() => Evidence::Estimated,
            _ => Evidence::Measured,
        }
    }

    /// What the last level's search found, against the level before it.
    pub fn distortion(&self) -> Option<&Distortion> {
        self.0.distortion.as_ref()
    }

    /// What [`finish_rereading`](super::Stream::finish_rereading) found on the input itself.
    pub fn measurement(&self) -> Option<Measurement> {
        self.0.measurement
    }

    /// The same edges with other weights, such as those that a file format has rounded. Their
    /// largest relative change counts as one more level, and a new [`Recheck`] is
    /// needed for a measurement.
    ///
    /// # Errors
    /// If there is not one positive, valid weight for each kept edge.
    pub fn with_weights(mut self, weights: Vec<f64>) -> Result<Self> {
        Error::check_length("weights", weights.len(), self.indices().len())?;
        if weights == self.graph().weights() {
            return Ok(self);
        }
        refuse_if!(weights.contains(&0.0), "weight", 0, "a kept edge needs a positive one");
        let change = largest_change(&weights, self.graph().weights());
        self.0.sample = self.0.sample.select(&Selection::new(weights.into_iter().enumerate())?)?;
        if !self.0.level_errors.is_empty() {
            self.0.level_errors.push(change);
        }
        Ok(Self(Parts { is_certified: false, measurement: None, ..self.0 }))
    }
}

/// The error that one more level may add to `spent`, under the product rule.
pub(super) fn remainder(epsilon: f64, spent: f64) -> f64 {
    (epsilon - spent) / (1.0 + spent)
}

/// Sparsifies the union of the summaries of separate shards, and records that as one more level.
///
/// The shards' edges follow each other in the numbering, and their vertices are numbered alike.
/// The union has the error of its worst shard, so the new level gets what that leaves of epsilon.
/// A share is taken of all the shards' input edges. Costs one [`sparsify`] of the union.
///
/// # Errors
/// As [`sparsify`]; if there are no summaries or they differ in kind; if the options ask to
/// certify; or if, with an epsilon, one is unchecked for this objective or has used it up.
///
/// ```
/// use hyperthin::generate::{Family, Generator};
/// use hyperthin::stream::{Summary, merge};
/// use hyperthin::{Evidence, Options};
///
/// let shard = |seed| Generator::new(Family::Uniform).vertices(40).edges(3000).seed(seed);
/// let summary = |seed| Summary::of(&shard(seed).generate()?, &Options::epsilon(0.15)?);
/// let whole = merge([summary(1)?, summary(2)?], &Options::epsilon(0.4)?)?;
/// assert!(whole.evidence() == Evidence::Estimated && whole.error() <= Some(0.4));
/// # Ok::<(), hyperthin::Error>(())
/// ```
pub fn merge(
    summaries: impl IntoIterator<Item = Summary>,
    options: &Options<'_>,
) -> Result<Summary> {
    refuse_if!(options.certify, "certify", "on a merge", "a range needs the whole input at once");
    let summaries: Vec<Summary> = summaries.into_iter().collect();
    let Some(kind) = summaries.first().map(|first| first.graph().kind()) else {
        return Err(Error::invalid("summaries", "of length 0", "there must be at least one"));
    };
    let (mut starts, mut input_edges, mut vertex_count) = (Vec::new(), 0, 0);
    for summary in &summaries {
        check_kind(summary.graph().kind(), kind)?;
        starts.push(input_edges);
        input_edges = add_counts(input_edges, summary.input_edges())?;
        vertex_count = vertex_count.max(summary.graph().vertex_count());
    }
    let worst = worst(&summaries, options.objective);
    let mut options = *options;
    if let Target::Epsilon(epsilon) = &mut options.target {
        let Some((spent, _)) = worst else {
            let cause =
                format!("a summary's {} error is unchecked; ask for a size", options.objective);
            return Err(Error::invalid("epsilon", epsilon, cause));
        };
        let cause = format!("a summary already has an error of {spent:.3}");
        *epsilon = Epsilon::new(remainder(epsilon.get(), spent))
            .map_err(|_| Error::invalid("epsilon", *epsilon, cause))?;
    }
    let entries = summaries.iter().zip(starts).flat_map(|(one, start)| one.0.sample.entries(start));
    let union = Sample::collect(kind, vertex_count, entries)?;
    drop(summaries);
    Summary::next_level(&union, input_edges, worst.map(|(_, levels)| levels), &options)
}

/// The largest error and the levels behind it, if all are known. A spectral error covers the cuts.
fn worst(summaries: &[Summary], objective: Objective) -> Option<(f64, Vec<f64>)> {
    let known = |one: &Summary| {
        let covers = [objective, Objective::Spectral].contains(&one.objective());
        let error = one.error().filter(|_| covers)?;
        Some((
            error,
            one.measurement().map_or_else(|| one.level_errors().to_vec(), |_| vec![error]),
        ))
    };
    let all: Vec<_> = summaries.iter().map(known).collect::<Option<_>>()?;
    all.into_iter().max_by(|a, b| a.0.total_cmp(&b.0))
}

impl TryFrom<Parts> for Summary {
    type Error = Error;

    fn try_from(parts: Parts) -> Result<Self> {
        check_version(parts.version)?;
        let Sample { graph, indices } = &parts.sample;
        parts.sample.check(graph.kind(), graph.vertex_count(), parts.input_edges)?;
        if let Some(pair) = indices.windows(2).find(|pair| pair[0] >= pair[1]) {
            return Err(Error::invalid("edge index", pair[1], "the indices must rise"));
        }
        let measured = parts.measurement.iter().flat_map(|found| [found.cut(), found.error()]);
        let mut errors = parts.level_errors.iter().copied().chain(measured);
        if let Some(error) = errors.find(|error| error.is_nan() || *error < 0.0) {
            return Err(Error::invalid("error", error, "it must be at least 0"));
        }
        Ok(Self(parts))
    }
}
