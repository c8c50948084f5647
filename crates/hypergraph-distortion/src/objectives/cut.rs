//! The error over vectors of zeros and ones.

use hypergraph_core::{Hypergraph, Result, Seed, Selection};
use hypergraph_tuning::internal::{Adversary, Allowance, Bounding, ObjectiveFunction, Request};

use super::shared::Shared;
use crate::adversary::Role;
use crate::distortion::Distortion;
use crate::gauge::Gauge;
use crate::options::Search;
use crate::search::Stages;
use crate::task::Domain;
use crate::{bounds, certificate, cuts};

pub struct Cut<'a>(Shared<'a>);

impl<'a> Cut<'a> {
    pub fn new(gauge: &'a Gauge<'a>, search: &Search<'a>) -> Self {
        Self(Shared::new(gauge, Domain::Binary, search))
    }

    fn enumerate(&self, sparsifier: &Hypergraph) -> Result<Distortion> {
        let found = Distortion::of(certificate::all_cuts(self.0.original(), sparsifier)?, None);
        Ok(bounds::of_all_cuts(found, self.0.original(), sparsifier))
    }
}

impl ObjectiveFunction for Cut<'_> {
    type Graph = Hypergraph;
    type Found = Distortion;

    fn evaluate(
        &self,
        sparsifier: &Hypergraph,
        found: Distortion,
        factor: f64,
    ) -> Result<Distortion> {
        self.0.evaluate(sparsifier, found, factor)
    }

    fn search(
        &self,
        sparsifier: &Hypergraph,
        request: &Request<'_, Distortion>,
    ) -> Result<Distortion> {
        if let Some(found) = self.0.of_equals(sparsifier) {
            return Ok(found);
        } else if self.0.enumerates() {
            return self.enumerate(sparsifier);
        }
        let annealing_runs = Some(cuts::usual_runs(self.0.searcher.task(request)));
        let stages = |_| Stages { swept: usize::MAX, annealing_runs, is_quadratic: false };
        // Tuning has fitted the sample to the stand-ins, so annealing on them would miss its worst cuts.
        let [cut, _] =
            self.0.searcher.search(sparsifier, &Request { stand_ins: &[], ..*request }, stages)?;
        Ok(Distortion::of(cut, None))
    }

    fn bound(
        &self,
        sparsifier: &Hypergraph,
        found: Distortion,
        request: &Request<'_, Distortion>,
    ) -> Result<Distortion> {
        if self.0.enumerates() {
            self.enumerate(sparsifier)
        } else {
            self.0.bound(sparsifier, found, request)
        }
    }

    fn allowance(&self) -> Allowance {
        // The highest cuts are no harder to find than the lowest.
        let over_adversaries = Some(self.0.searcher.parameters.over_cut_adversaries);
        let usual = Allowance { over_adversaries, upward: 0.0, ..self.0.allowance() };
        if self.0.enumerates() {
            Allowance { bounding: Bounding::Decisive, ..usual }
        } else {
            usual
        }
    }

    fn adversaries(
        &self,
        stand_ins: &[Selection],
        seed: Seed,
    ) -> Result<Vec<Box<dyn Adversary + '_>>> {
        let cuts =
            Role { domain: Domain::Binary, seeks_range: false, grows: true, is_auxiliary: false };
        // Real vectors lead to cuts that rounding alone would find too late.
        let vectors = Role { domain: Domain::Real, grows: false, is_auxiliary: true, ..cuts };
        self.0.adversaries(stand_ins, |_| vec![cuts, vectors], seed)
    }
}
