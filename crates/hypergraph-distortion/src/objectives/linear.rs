//! The error of the linear form and of the degrees. The form is quadratic, so its worst vectors are
//! eigenvectors, and its range is exact at any rank.

use hypergraph_core::{Error, Hypergraph, Result, Seed, Selection, parameters};
use hypergraph_tuning::internal::{Adversary, Allowance, Bounding, ObjectiveFunction, Request};

use super::shared::{Shared, doubled};
use crate::adversary::{Degrees, Role};
use crate::distortion::Distortion;
use crate::gauge::Gauge;
use crate::linear::{form_extremes, form_range};
use crate::options::Search;
use crate::task::Domain;

parameters!(const LINEAR: LinearParameters {
    /// The part of the usual work that tuning gets where edges are large. Fitted.
    least_work: f64 = 1.0 / 3.0,
});

pub struct LinearForm<'a> {
    shared: Shared<'a>,
}

impl<'a> LinearForm<'a> {
    pub fn new(gauge: &'a Gauge<'a>, search: &Search<'a>) -> Self {
        Self { shared: Shared::new(gauge, Domain::Linear, search) }
    }
}

impl ObjectiveFunction for LinearForm<'_> {
    type Graph = Hypergraph;
    type Found = Distortion;

    fn evaluate(
        &self,
        sparsifier: &Hypergraph,
        found: Distortion,
        factor: f64,
    ) -> Result<Distortion> {
        self.shared.evaluate(sparsifier, found, factor)
    }

    fn search(
        &self,
        sparsifier: &Hypergraph,
        request: &Request<'_, Distortion>,
    ) -> Result<Distortion> {
        if let Some(found) = self.shared.of_equals(sparsifier) {
            return Ok(found);
        }
        let original = self.shared.original();
        let form = form_extremes(original, sparsifier, self.shared.searcher.task(request))?;
        Ok(Distortion::of_linear(original, sparsifier, form))
    }

    fn bound(
        &self,
        sparsifier: &Hypergraph,
        found: Distortion,
        request: &Request<'_, Distortion>,
    ) -> Result<Distortion> {
        let Some(linear) = found.linear.as_ref().filter(|_| found.error().is_finite()) else {
            return Ok(found);
        };
        let task = self.shared.searcher.task(request);
        let Some(form) = form_range(self.shared.original(), sparsifier, &linear.form, task)? else {
            let cause = "no range could be proved in double precision; leave out the objective, and \
                         the spectral error is measured";
            return Err(Error::numerical("the certified range", cause));
        };
        let ranges = linear.ranges_with(form);
        Ok(found.with_linear_ranges(ranges))
    }

    fn allowance(&self) -> Allowance {
        let parameters = self.shared.searcher.parameters;
        let margin = parameters.range_margin();
        // On pairs, all that this objective saves comes from tuning. Large edges save much by themselves.
        let work =
            (2.0 / self.shared.searcher.gauge.profile.typical_rank).clamp(LINEAR.least_work, 1.0);
        let over_adversaries = Some(parameters.over_adversaries);
        Allowance {
            margin,
            widest_margin: margin,
            upward: 0.0,
            work,
            over_adversaries,
            bounding: Bounding::Tight,
        }
    }

    fn adversaries(
        &self,
        stand_ins: &[Selection],
        seed: Seed,
    ) -> Result<Vec<Box<dyn Adversary + '_>>> {
        let role =
            Role { domain: Domain::Linear, seeks_range: true, grows: false, is_auxiliary: false };
        let mut all = self.shared.adversaries(stand_ins, |view| doubled(role, view), seed)?;
        all.push(Box::new(Degrees::new(self.shared.original())));
        Ok(all)
    }
}
