//! Another objective's certified range, as the thing to lower. It is what `certify` asks for, and on an
//! ordinary graph it is the spectral error itself.

use hypergraph_core::{Hypergraph, Result, Seed, Selection};
use hypergraph_tuning::internal::{Adversary, Allowance, Bounding, ObjectiveFunction, Request};

use super::shared::{PlainObjective, Shared, doubled};
use crate::adversary::Role;
use crate::distortion::Distortion;
use crate::gauge::Gauge;
use crate::options::Search;
use crate::probes::unless_unstable;
use crate::task::Domain;
use crate::{cuts, range};

pub struct Ranged<'a> {
    inner: PlainObjective<'a>,
    shared: Shared<'a>,
}

impl<'a> Ranged<'a> {
    pub fn new(
        inner: PlainObjective<'a>,
        gauge: &'a Gauge<'a>,
        domain: Domain,
        search: &Search<'a>,
    ) -> Self {
        Self { inner, shared: Shared::new(gauge, domain, search) }
    }
}

impl ObjectiveFunction for Ranged<'_> {
    type Graph = Hypergraph;
    type Found = Distortion;

    fn evaluate(
        &self,
        sparsifier: &Hypergraph,
        found: Distortion,
        factor: f64,
    ) -> Result<Distortion> {
        self.inner.evaluate(sparsifier, found, factor)
    }

    fn search(
        &self,
        sparsifier: &Hypergraph,
        request: &Request<'_, Distortion>,
    ) -> Result<Distortion> {
        self.inner.search(sparsifier, request)
    }

    fn bound(
        &self,
        sparsifier: &Hypergraph,
        found: Distortion,
        request: &Request<'_, Distortion>,
    ) -> Result<Distortion> {
        self.inner.bound(sparsifier, found, request)
    }

    fn estimate(
        &self,
        sparsifier: &Hypergraph,
        request: &Request<'_, Distortion>,
    ) -> Result<[f64; 2]> {
        let searcher = &self.shared.searcher;
        let found = cuts::check_exactly(searcher.gauge, sparsifier)?;
        let ends =
            range::ends(searcher.gauge.graph, sparsifier, &found, searcher.task(request), false);
        unless_unstable(ends)?
            .flatten()
            .map_or_else(|| self.inner.estimate(sparsifier, request), Ok)
    }

    fn allowance(&self) -> Allowance {
        // These adversaries miss nothing, as a quadratic ratio has no local maxima.
        let over_adversaries = Some(self.shared.searcher.parameters.over_adversaries);
        Allowance {
            over_adversaries,
            upward: 0.0,
            bounding: Bounding::Decisive,
            ..self.inner.allowance()
        }
    }

    fn adversaries(
        &self,
        stand_ins: &[Selection],
        seed: Seed,
    ) -> Result<Vec<Box<dyn Adversary + '_>>> {
        let domain = self.shared.searcher.domain;
        let role = Role { domain, seeks_range: true, grows: false, is_auxiliary: false };
        self.shared.adversaries(stand_ins, |view| doubled(role, view), seed)
    }
}
