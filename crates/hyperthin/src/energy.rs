//! The steps of a run on an undirected or directed hypergraph.

use hypergraph_core::{Hypergraph, Result, Selection};
use hypergraph_distortion::{Distortion, Gauge, Search, measure};
use hypergraph_sampling::{Balanced, Check, Sampler, fit_error, fit_size};
use spanners::FaultCheck;

use crate::judge::{Judge, final_search};
use crate::sparsifiable::{Outcome, Seeds, Steps};
use crate::{Constants, Method, Options, Sparsifiable, Target, samplers};

impl Sparsifiable for Hypergraph {}

impl Steps for Hypergraph {
    fn edges_alone(&self) -> &Hypergraph {
        self
    }

    fn selected(&self, selection: &Selection) -> Result<Self> {
        self.select(selection)
    }

    fn distinct(&self, options: &Options<'_>) -> Result<Selection> {
        let input = if self.is_directed() {
            "a directed hypergraph"
        } else {
            "a plain undirected hypergraph"
        };
        options.check(input, |method| method.fits(self.kind()))?;
        if options.faults == 0 {
            return self.merge_equal_edges();
        }
        let edges = self.edges().enumerate().filter(|(_, edge)| edge.can_have_energy());
        Selection::new(edges.map(|(index, edge)| (index, edge.weight())))
    }

    fn sample(&self, input_edges: usize, options: &Options<'_>) -> Result<Outcome> {
        let seeds = Seeds::new(options.seed);
        if let (Target::Epsilon(epsilon), Constants::Paper) = (options.target, options.constants) {
            let sampler = samplers::published(self, options, seeds.prepare)?;
            let (sample, proof) = sampler.draw_as_published(epsilon, seeds.draw)?;
            let search =
                || measure(self, &self.select(&sample)?, &final_search(options, seeds.report));
            let distortion = options.verify.then(search).transpose()?;
            return Ok((sample, distortion, proof));
        }
        if let (Target::Size(size), false) = (options.target, options.verify) {
            let sampler = samplers::sampler(self, options, seeds.prepare)?;
            return Ok((fit_size(&*sampler, size.of(input_edges), seeds.draw)?, None, None));
        }

        let gauge = Gauge::new(self, seeds.prepare);
        let balanced = (options.method == Method::Auto).then(|| Balanced::from_gauge(&gauge));
        let sampler: &dyn Sampler = match &balanced {
            Some(balanced) => balanced,
            None => &*samplers::sampler(self, options, seeds.prepare)?,
        };
        let mut judge = Judge::new(&gauge, balanced.as_ref(), options);
        let (sample, distortion) = match options.target {
            Target::Epsilon(epsilon) => {
                let mut judge = FaultCheck::new(judge, self, options.faults, options.observer)?
                    .objective(options.objective);
                fit_error(sampler, &mut judge, epsilon.get(), seeds.draw)?
            }
            Target::Size(size) => {
                let mut sample = fit_size(sampler, size.of(input_edges), seeds.draw)?;
                if balanced.is_some() {
                    judge.estimate(&mut sample, seeds.tune)?;
                }
                let distortion = judge.measure(&mut sample, seeds.report)?;
                (sample, Some(distortion))
            }
        };
        Ok((sample, distortion, None))
    }

    fn measure(&self, sparsifier: &Self, search: &Search<'_>) -> Result<Distortion> {
        measure(self, sparsifier, search)
    }

    fn reevaluate(&self, sparsifier: &Self, old: Distortion) -> Result<Distortion> {
        old.reevaluated(self, sparsifier)
    }
}
