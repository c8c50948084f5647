//! What the objectives of plain hypergraphs have in common.

use hypergraph_core::{Hypergraph, Objective, Result, Seed, Selection};
use hypergraph_tuning::internal::{Adversary, Allowance, Bounding, ObjectiveFunction, Request};

use crate::adversary::{self, Role};
use crate::bounds;
use crate::certificate::ALL_CUTS_LIMIT;
use crate::distortion::Distortion;
use crate::gauge::Gauge;
use crate::options::Search;
use crate::parameters::SearchParameters;
use crate::ratio_range::RANGE_LIMIT;
use crate::search::Searcher;
use crate::task::Domain;
use crate::view::View;

/// Any objective of plain hypergraphs.
pub type PlainObjective<'a> =
    Box<dyn ObjectiveFunction<Graph = Hypergraph, Found = Distortion> + 'a>;

pub struct Shared<'a> {
    pub searcher: Searcher<'a>,
    objective: Objective,
    certifies: bool,
    requires_range: bool,
}

impl<'a> Shared<'a> {
    pub fn new(gauge: &'a Gauge<'a>, domain: Domain, search: &Search<'a>) -> Self {
        let Search { objective, certify, requires_range, parameters, .. } = *search;
        let searcher = Searcher::new(gauge, domain, parameters);
        Self { searcher, objective, certifies: certify || requires_range, requires_range }
    }

    pub fn with_parameters<'p>(&'p self, parameters: &'p SearchParameters) -> Shared<'p> {
        let Searcher { gauge, domain, .. } = self.searcher;
        Shared { searcher: Searcher::new(gauge, domain, parameters), ..*self }
    }

    pub fn original(&self) -> &'a Hypergraph {
        self.searcher.gauge.graph
    }

    /// Whether every cut is to be tried.
    pub fn enumerates(&self) -> bool {
        self.certifies && self.original().vertex_count() <= ALL_CUTS_LIMIT
    }

    /// The certified error of 0, if the sparsifier has the very energy of the original.
    pub fn of_equals(&self, sparsifier: &Hypergraph) -> Option<Distortion> {
        let (original, domain) = (self.original(), self.searcher.domain);
        (self.certifies && bounds::have_equal_energy(original, sparsifier, self.objective)).then(
            || Distortion::of_plain_equals(original.vertex_count(), domain, original.is_directed()),
        )
    }

    /// Large edges and many vertices give the ratio more local maxima for a search to miss, and so do
    /// the walls of heavy arcs.
    pub fn allowance(&self) -> Allowance {
        let (profile, parameters) = (&self.searcher.gauge.profile, self.searcher.parameters);
        let doublings = |ratio: f64| ratio.log2().max(0.0);
        let of_rank = doublings(profile.typical_rank / 2.0);
        let of_vertices = doublings(profile.vertices as f64 / RANGE_LIMIT as f64);
        let has_walls = profile.is_directed && profile.weight_span() > parameters.slight_span;
        let margin = parameters.margin * if has_walls { 2.0 } else { 1.0 }
            + parameters.margin_per_doubling * (of_rank + of_vertices);
        let shortfall = (parameters.upward_per_doubling * of_rank).min(parameters.most_margin);
        // A small original gets a longer search, which makes up more of that shortfall.
        let length = View::new(self.searcher.gauge, None).rounds(parameters) / parameters.rounds;
        Allowance {
            margin: margin.min(parameters.most_margin),
            widest_margin: parameters.most_margin,
            // On arcs, the narrow peaks that a search misses are low ratios.
            upward: if profile.is_directed { -shortfall } else { shortfall },
            work: 1.0,
            bounding: if self.enumerates() { Bounding::Each } else { Bounding::Last },
            over_adversaries: Some(parameters.over_adversaries + length * shortfall),
        }
    }

    pub fn evaluate(
        &self,
        sparsifier: &Hypergraph,
        old: Distortion,
        factor: f64,
    ) -> Result<Distortion> {
        let new = old.clone().reevaluated(self.original(), sparsifier)?;
        Ok(new.with_scaled_ranges(&old, factor, factor, 0.0))
    }

    pub fn bound(
        &self,
        sparsifier: &Hypergraph,
        found: Distortion,
        request: &Request<'_, Distortion>,
    ) -> Result<Distortion> {
        let task = self.searcher.task(request);
        bounds::certify(found, self.searcher.gauge, sparsifier, self.requires_range, task)
    }

    /// A team for each scale of weight, with the `roles` for that scale.
    pub fn adversaries(
        &self,
        stand_ins: &[Selection],
        roles: impl Fn(View<'_>) -> Vec<Role>,
        seed: Seed,
    ) -> Result<Vec<Box<dyn Adversary + '_>>> {
        let mut all = Vec::new();
        for (number, view) in (1..).zip(self.searcher.views(seed.derive(0))?) {
            let (parameters, seed) = (self.searcher.parameters, seed.derive(number));
            all.extend(adversary::team(view, stand_ins, &roles(view), parameters, seed)?);
        }
        Ok(all)
    }
}

/// The whole gets two adversaries of a role, which can work at the same time, and a scale gets one.
pub fn doubled(role: Role, view: View<'_>) -> Vec<Role> {
    vec![role; if view.scale.is_none() { 2 } else { 1 }]
}
