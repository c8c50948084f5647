//! The error over all real vectors.

use hypergraph_core::internal::Profile;
use hypergraph_core::{Hypergraph, Result, Seed, Selection};
use hypergraph_tuning::internal::{Adversary, Allowance, Finding, ObjectiveFunction, Request};

use super::shared::{Shared, doubled};
use crate::adversary::Role;
use crate::distortion::Distortion;
use crate::gauge::Gauge;
use crate::options::Search;
use crate::parameters::SearchParameters;
use crate::search::Stages;
use crate::task::Domain;
use crate::view::View;
use crate::{certificate, cuts};

pub struct Spectral<'a>(Shared<'a>);

impl<'a> Spectral<'a> {
    pub fn new(gauge: &'a Gauge<'a>, search: &Search<'a>) -> Self {
        Self(Shared::new(gauge, Domain::Real, search))
    }
}

impl ObjectiveFunction for Spectral<'_> {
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
        }
        let (searcher, effort) = (&self.0.searcher, request.effort);
        let is_quadratic = effort <= 1.0
            && searcher.gauge.profile.is_ordinary_graph()
            && Profile::of(sparsifier).is_ordinary_graph();
        // Cuts seldom set this error, so on a large input they get little of the work.
        let stages = |is_large: bool| {
            let usual = cuts::usual_runs(searcher.task(request));
            let runs = if is_large { (effort as usize).saturating_sub(1) } else { usual };
            let annealing_runs = (effort > 0.0 && !self.0.enumerates()).then_some(runs);
            Stages {
                swept: effort.ceil() as usize + usize::from(!is_large),
                annealing_runs,
                is_quadratic,
            }
        };
        let [mut cut, mut found] = searcher.search(sparsifier, request, stages)?;
        if self.0.enumerates() {
            cut.absorb(certificate::all_cuts(self.0.original(), sparsifier)?);
            found.absorb(cut.clone());
        }
        Ok(Distortion::of(cut, Some(found)))
    }

    fn bound(
        &self,
        sparsifier: &Hypergraph,
        found: Distortion,
        request: &Request<'_, Distortion>,
    ) -> Result<Distortion> {
        self.0.bound(sparsifier, found, request)
    }

    fn estimate(
        &self,
        sparsifier: &Hypergraph,
        request: &Request<'_, Distortion>,
    ) -> Result<[f64; 2]> {
        // A search below effort 1 may have a single ascent itself, so only fewer steps save time.
        let usual = self.0.searcher.parameters;
        let part = request.effort.clamp(usual.finishing_part, 1.0);
        let ascent_steps = (part * usual.ascent_steps as f64) as usize;
        let parameters = SearchParameters { ascent_steps, ..*usual };
        let quick = Spectral(self.0.with_parameters(&parameters));
        Ok(quick.search(sparsifier, &Request { effort: 0.0, ..*request })?.ratios())
    }

    fn allowance(&self) -> Allowance {
        self.0.allowance()
    }

    fn adversaries(
        &self,
        stand_ins: &[Selection],
        seed: Seed,
    ) -> Result<Vec<Box<dyn Adversary + '_>>> {
        let roles = |view: View<'_>| {
            // Without directions, growth finds nothing that the ascent does not.
            let grows = view.gauge.profile.is_directed;
            doubled(
                Role { domain: Domain::Real, seeks_range: false, grows, is_auxiliary: false },
                view,
            )
        };
        self.0.adversaries(stand_ins, roles, seed)
    }
}
