//! Methods of public types that only our own crates may call.

use std::sync::{Arc, OnceLock};

use hypergraph_core::internal::ActiveVertices;
use hypergraph_core::{Error, Objective, Observer, Result, Seed, refuse_if};

use crate::distortion::Distortion;
use crate::linear::{Linear, LinearRanges};
use crate::options::Search;
use crate::parameters::SearchParameters;
use crate::ratio_range::{RatioRange, rounded_up};
use crate::task::Domain;
use crate::witness::{Extremes, Padding};

/// The limit on the effort. A search past it would run for days.
const MOST_EFFORT: usize = 10_000;

#[doc(hidden)]
impl<'a> Search<'a> {
    /// With other parameters.
    pub fn parameters(self, parameters: &'a SearchParameters) -> Self {
        Self { parameters, ..self }
    }

    /// The parameters.
    pub fn chosen_parameters(&self) -> &'a SearchParameters {
        self.parameters
    }

    /// Refuses input that is `described` so, if a range is required or the objective always has one.
    pub fn check_without_range(&self, described: &str) -> Result<()> {
        let cause = format_args!(
            "{described} has no linear Laplacian, which needs plain undirected edges; leave out \
             the objective"
        );
        refuse_if!(self.objective == Objective::Linear, "objective", self.objective, cause);
        let cause = format_args!(
            "{described} has no certified range, which needs plain undirected edges; leave out \
             certify, and the error is measured"
        );
        refuse_if!(self.requires_range, "certify", "on this input", cause);
        Ok(())
    }

    /// The seed.
    pub fn chosen_seed(&self) -> Seed {
        self.seed
    }

    /// The effort.
    pub fn chosen_effort(&self) -> usize {
        self.effort
    }

    /// The observer.
    pub fn chosen_observer(&self) -> &'a dyn Observer {
        self.observer
    }

    /// Refuses an effort past the limit.
    pub fn check_effort(&self) -> Result<()> {
        Error::check_limit("effort", self.effort, MOST_EFFORT, "search again with another seed")
    }
}

#[doc(hidden)]
impl Distortion {
    /// That of a sparsifier with the very energy of the original. `has_spectral` and `has_range` say
    /// what a search of it would report.
    pub fn of_equals(vertex_count: usize, has_spectral: bool, has_range: bool) -> Self {
        let cut = Extremes::none(vertex_count);
        let range = RatioRange::certain(1.0, 1.0).filter(|_| has_range);
        let spectral = has_spectral.then(|| cut.clone());
        Self { spectral, cut, linear: None, upper_bound: Some(0.0), range }
    }

    /// The same for an objective of plain hypergraphs.
    pub fn of_plain_equals(vertex_count: usize, domain: Domain, is_directed: bool) -> Self {
        let found = Self::of_equals(vertex_count, domain == Domain::Real, !is_directed);
        let linear = (domain == Domain::Linear).then(|| {
            let ranges = found.range.map(|range| LinearRanges { form: range, degrees: range });
            Box::new(Linear { ranges, ..Linear::with(found.cut.clone(), found.cut.clone()) })
        });
        Self { linear, ..found }
    }

    /// The worst vectors of the linear form alone, if that is the objective.
    pub fn of_linear_form(&self) -> Option<&Extremes> {
        Some(&self.linear.as_ref()?.form)
    }

    /// The bounds of `old`, for a sparsifier whose weights have since been multiplied by factors
    /// from `least` to `most`, and moved by up to `shift` times their weights in the original.
    #[must_use]
    pub fn with_scaled_bounds(self, old: &Self, (least, most): (f64, f64), shift: f64) -> Self {
        if old.range.is_some() {
            return self.with_scaled_ranges(old, least, most, shift);
        }
        let widened = |bound: f64| (1.0 - least * (1.0 - bound)).max(most * (1.0 + bound) - 1.0);
        let upper_bound = old.upper_bound.and_then(|bound| rounded_up(widened(bound) + shift));
        Self { upper_bound, ..self }
    }

    /// What was found on the `active` vertices alone, as a result on all vertices.
    #[must_use]
    pub fn padded(mut self, active: Option<ActiveVertices>) -> Self {
        let padding =
            active.map(|active| Padding { active: Arc::new(active), values: OnceLock::new() });
        self.witnesses_mut().for_each(|witness| witness.padding = padding.clone());
        self
    }

    /// Undoes [`padded`](Self::padded).
    pub fn unpadded(mut self) -> (Self, Option<ActiveVertices>) {
        let padding = self.witnesses_mut().filter_map(|witness| witness.padding.take()).last();
        (self, padding.map(|padding| Arc::unwrap_or_clone(padding.active)))
    }
}
