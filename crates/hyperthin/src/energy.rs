//! The steps of a run on an undirected or directed hypergraph.

use hypergraph_core::{Hypergraph, Result, Selection};
use hypergraph_distortion::{Distortion, Gauge, Search, measure};
use hypergraph_sampling::{Check, fit_error, fit_size};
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
        let (graph, seeds) = (self, Seeds::new(options.seed));
        match options.target {
            Target::Epsilon(epsilon) if options.constants == Constants::Paper => {
                let sampler = samplers::published(graph, options, seeds.prepare)?;
                let (sample, proof) = sampler.draw_as_published(epsilon, seeds.draw)?;
                let search = || {
                    measure(graph, &graph.select(&sample)?, &final_search(options, seeds.report))
                };
                let distortion = options.verify.then(search).transpose()?;
                Ok((sample, distortion, proof))
            }
            Target::Epsilon(epsilon) => {
                let gauge = Gauge::new(graph, seeds.prepare);
                let sampler = samplers::sampler(graph, Some(&gauge), options, seeds.prepare)?;
                let judge = Judge::new(&gauge, options);
                let mut judge = FaultCheck::new(judge, graph, options.faults, options.observer)?
                    .objective(options.objective);
                let (sample, distortion) =
                    fit_error(&*sampler, &mut judge, epsilon.get(), seeds.draw)?;
                Ok((sample, distortion, None))
            }
            Target::Size(size) => {
                let gauge = options.verify.then(|| Gauge::new(graph, seeds.prepare));
                let sampler = samplers::sampler(graph, gauge.as_ref(), options, seeds.prepare)?;
                let mut sample = fit_size(&*sampler, size.of(input_edges), seeds.draw)?;
                let Some(gauge) = &gauge else { return Ok((sample, None, None)) };
                let mut judge = Judge::new(gauge, options);
                if options.method == Method::Auto {
                    judge.estimate(&mut sample, seeds.tune)?;
                }
                let distortion = judge.measure(&sample, seeds.report)?;
                Ok((sample, Some(distortion), None))
            }
        }
    }

    fn measure(&self, sparsifier: &Self, search: &Search<'_>) -> Result<Distortion> {
        measure(self, sparsifier, search)
    }

    fn reevaluate(&self, sparsifier: &Self, old: Distortion) -> Result<Distortion> {
        old.reevaluated(self, sparsifier)
    }
}
