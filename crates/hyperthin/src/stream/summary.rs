//! Finished sparsifiers of shards, and their merging.

use std::sync::Arc;

use hypergraph_core::{
    Epsilon, Error, Evidence, Hypergraph, Objective, Result, Selection, Size, refuse_if,
};
use hypergraph_distortion::Distortion;
use hypergraph_io::Format;
use hypergraph_sampling::Proof;

use super::sample::{Sample, check_kind};
use super::stored_summary::Parts;
use super::{Measurement, Recheck, add_counts};
use crate::rounded::{largest_change, widened};
use crate::{Forecast, Options, Rounded, Sparsifier, Target, sparsify};

/// A sparsifier of one shard or of many, with the error that each level added.
///
/// The stored form has a version, and leaves out the [`distortion`](Self::distortion).
#[derive(Clone, Debug, PartialEq)]
pub struct Summary {
    pub(super) parts: Parts,
    distortion: Option<Distortion>,
    /// More vectors for a [`Recheck`].
    probes: Vec<Vec<f64>>,
    /// The whole input and its result, if a stream had to drop nothing.
    whole: Option<(Arc<Sample>, Sparsifier)>,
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
        Ok(Self::new(sample, shard.edge_count() as u64, Some(Vec::new()), &result, options))
    }

    /// Sparsifies `base`, whose errors so far are `levels` if they are known.
    pub(super) fn next_level(
        base: &Arc<Sample>,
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
        let is_whole = levels.as_ref().is_some_and(Vec::is_empty);
        let summary = Self::new(sample, input_edges, levels, &result, &options);
        Ok(Self { whole: is_whole.then(|| (base.clone(), result)), ..summary })
    }

    fn new(
        sample: Sample,
        input_edges: u64,
        levels: Option<Vec<f64>>,
        last: &Sparsifier,
        options: &Options<'_>,
    ) -> Self {
        // A proof speaks of one level.
        let proof = last.proof().filter(|_| levels.as_ref().is_some_and(Vec::is_empty));
        let levels = levels.zip(last.error()).map(|(levels, last)| [levels, vec![last]].concat());
        let level_errors = levels.unwrap_or_default();
        let bound = last.distortion().and_then(Distortion::upper_bound);
        let parts = Parts {
            sample,
            input_edges,
            objective: options.objective,
            is_certified: level_errors.len() == 1 && bound.is_some(),
            level_errors,
            measurement: None,
            proof,
        };
        Self { distortion: last.distortion.clone(), ..Self::of_parts(parts) }
    }

    pub(super) fn of_parts(parts: Parts) -> Self {
        Self { parts, distortion: None, probes: Vec::new(), whole: None }
    }

    /// Checks the rounding on the input itself, if that is still held.
    pub(crate) fn rounded_on_input(
        &self,
        format: Format,
        options: &Options<'_>,
    ) -> Option<Result<Rounded<Self>>> {
        let (input, result) = self.whole.as_ref()?;
        let rounded = |rounded: Rounded<Sparsifier>| {
            let sample = input.select_in_order(rounded.result.selection())?;
            let levels = Some(Vec::new());
            let result = Self::new(sample, self.input_edges(), levels, &rounded.result, options);
            Ok(Rounded { result, options: rounded.options, warning: rounded.warning })
        };
        Some(result.check_rounding(&input.graph, format, options).and_then(rounded))
    }

    pub(crate) fn withhold_proof(&mut self) {
        self.parts.proof = None;
    }

    pub(super) fn with_probes(self, probes: Vec<Vec<f64>>) -> Self {
        Self { probes, ..self }
    }

    pub(super) fn probes(&self) -> &[Vec<f64>] {
        &self.probes
    }

    /// With a measurement on the input, all of which `read` must push.
    pub(crate) fn rechecked<E: From<Error>>(
        mut self,
        read: impl FnOnce(&mut Recheck<'_>) -> Result<(), E>,
    ) -> Result<Self, E> {
        let mut recheck = Recheck::new(&self)?;
        read(&mut recheck)?;
        self.parts.measurement = Some(recheck.finish()?);
        Ok(self)
    }

    /// The kept edges with their new weights, in the order of the input.
    pub fn graph(&self) -> &Hypergraph {
        &self.parts.sample.graph
    }

    /// The position of each kept edge in the whole input, rising. Of equal edges, it is any one's.
    pub fn indices(&self) -> &[u64] {
        &self.parts.sample.indices
    }

    /// How many edges the whole input has.
    pub fn input_edges(&self) -> u64 {
        self.parts.input_edges
    }

    /// Which error the figures speak of.
    pub fn objective(&self) -> Objective {
        self.parts.objective
    }

    /// The error that each level added, from the input to the result. Empty if unchecked.
    pub fn level_errors(&self) -> &[f64] {
        &self.parts.level_errors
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
            _ if self.proof().is_some() => Evidence::Proved,
            0 => Evidence::Unchecked,
            1 if self.parts.is_certified => Evidence::Certified,
            2.. if self.measurement().is_none() => Evidence::Estimated,
            _ => Evidence::Measured,
        }
    }

    /// As [`Sparsifier::proof`], for the summary [of](Self::of) one shard. A merge has none.
    pub fn proof(&self) -> Option<Proof> {
        self.parts.proof
    }

    /// As [`Sparsifier::forecast`], if a stream held the whole input.
    pub fn forecast(&self) -> Option<Forecast> {
        self.whole.as_ref()?.1.forecast()
    }

    /// What the last level's search found, against the level before it.
    pub fn distortion(&self) -> Option<&Distortion> {
        self.distortion.as_ref()
    }

    /// What [`finish_rereading`](super::Stream::finish_rereading) found on the input itself.
    pub fn measurement(&self) -> Option<Measurement> {
        self.parts.measurement
    }

    /// The same edges with other weights, such as those that a file format has rounded. Their
    /// largest relative change counts as one more level, and a new [`Recheck`] is
    /// needed for a measurement. A proof widens by that change.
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
        self.parts.sample =
            self.parts.sample.select(&Selection::new(weights.into_iter().enumerate())?)?;
        if !self.parts.level_errors.is_empty() {
            self.parts.level_errors.push(change);
        }
        let proof = self.proof().map(|proof| widened(proof, change));
        let parts = Parts { is_certified: false, measurement: None, proof, ..self.parts };
        Ok(Self { parts, whole: None, ..self })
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
/// certify, for a share of the pins, or for the linear objective where a summary has another; or if, with an epsilon, one is unchecked for this objective or has used it up.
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
    if let Target::Pins(pins) = options.target {
        let cause = "a summary does not know the pins of its input; give their number";
        refuse_if!(pins.of(0) == 0 && pins.of(usize::MAX) > 0, "pins", pins, cause);
    }
    let summaries: Vec<Summary> = summaries.into_iter().collect();
    let Some(kind) = summaries.first().map(|first| first.graph().kind()) else {
        return Err(Error::invalid("summaries", "of length 0", "there must be at least one"));
    };
    let (mut starts, mut input_edges, mut vertex_count) = (Vec::new(), 0, 0);
    for summary in &summaries {
        check_kind(summary.graph().kind(), kind)?;
        let lacks_loops =
            options.objective == Objective::Linear && summary.objective() != Objective::Linear;
        let cause = format_args!("a summary was made for the objective {}", summary.objective());
        refuse_if!(lacks_loops, "objective", options.objective, cause);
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
    let entries =
        summaries.iter().zip(starts).flat_map(|(one, start)| one.parts.sample.entries(start));
    let union = Arc::new(Sample::collect(kind, vertex_count, entries)?);
    drop(summaries);
    Summary::next_level(&union, input_edges, worst.map(|(_, levels)| levels), &options)
}

/// The largest error and the levels behind it, if all are known. A spectral error covers the cuts.
fn worst(summaries: &[Summary], objective: Objective) -> Option<(f64, Vec<f64>)> {
    let known = |one: &Summary| {
        let covers = [objective, Objective::Spectral].contains(&one.objective());
        let error = one.error().or(one.proof().map(Proof::error)).filter(|_| covers)?;
        let has_levels = one.measurement().is_none() && !one.level_errors().is_empty();
        Some((error, if has_levels { one.level_errors().to_vec() } else { vec![error] }))
    };
    let all: Vec<_> = summaries.iter().map(known).collect::<Option<_>>()?;
    all.into_iter().max_by(|a, b| a.0.total_cmp(&b.0))
}
