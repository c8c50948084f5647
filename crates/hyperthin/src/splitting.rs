//! The steps of a run on a submodular hypergraph.

use hypergraph_core::{Error, Hypergraph, Result, Seed, Selection};
use hypergraph_distortion::{Distortion, Search, anneal_cuts};
use hypergraph_sampling::{Check, Independent, Published, Sampler, Scores, fit_error, fit_size};
use submodular_hypergraphs::{
    DefaultSampler, Gauge, ImportanceSampler, SubmodularHypergraph, measure,
};

use crate::judge::{centre, final_search};
use crate::sparsifiable::{Outcome, Seeds, Steps};
use crate::{Constants, Method, Options, Sparsifiable, Target};

/// How far below epsilon a measured error must stay. Annealing has no gradient to follow, so a
/// longer search gains more here than on the energy.
const MARGIN: f64 = 0.15;
const FINAL_EFFORT: usize = 4;
/// About how much more the final search finds than a glance does.
const GLANCE_SHORTFALL: f64 = 0.12;

impl Sparsifiable for SubmodularHypergraph {}

impl Steps for SubmodularHypergraph {
    fn edges_alone(&self) -> &Hypergraph {
        self.support()
    }

    fn selected(&self, selection: &Selection) -> Result<Self> {
        self.select(selection)
    }

    fn distinct(&self, options: &Options<'_>) -> Result<Selection> {
        options.check("a hypergraph with splitting functions", Method::fits_submodular)?;
        self.merge_equal_edges()
    }

    fn sample(&self, input_edges: usize, options: &Options<'_>) -> Result<Outcome> {
        let seeds = Seeds::new(options.seed);
        let (sample, proof) = match options.target {
            Target::Epsilon(epsilon) if options.constants == Constants::Paper => {
                published(self, options.method, seeds.prepare)?
                    .draw_as_published(epsilon, seeds.draw)?
            }
            Target::Epsilon(epsilon) => {
                let sampler = sampler(self, options.method, seeds.prepare)?;
                let mut judge =
                    Judge { graph: self, gauge: Gauge::new(self, seeds.prepare)?, options };
                let (sample, distortion) =
                    fit_error(&*sampler, &mut judge, epsilon.get(), seeds.draw)?;
                return Ok((sample, distortion, None));
            }
            Target::Size(size) => {
                let sampler = sampler(self, options.method, seeds.prepare)?;
                (fit_size(&*sampler, size.of(input_edges), seeds.draw)?, None)
            }
        };
        let search = || {
            measure(
                self,
                &self.select(&sample)?,
                &final_search(options, seeds.report).effort(FINAL_EFFORT),
            )
        };
        let distortion = options.verify.then(search).transpose()?;
        Ok((sample, distortion, proof))
    }

    fn measure(&self, sparsifier: &Self, search: &Search<'_>) -> Result<Distortion> {
        measure(self, sparsifier, search)
    }

    fn reevaluate(&self, sparsifier: &Self, old: Distortion) -> Result<Distortion> {
        let sets = [old.cut().lowest(), old.cut().highest()]
            .map(|witness| witness.values().iter().map(|&value| value > 0.0).collect());
        anneal_cuts(self, sparsifier, &sets, &Search::new().effort(0)).map(Distortion::of_cuts)
    }
}

fn sampler(
    graph: &SubmodularHypergraph,
    method: Method,
    seed: Seed,
) -> Result<Box<dyn Sampler + '_>> {
    Ok(match method {
        Method::Auto => Box::new(DefaultSampler::new(graph, seed)?),
        Method::Uniform => {
            let score = graph.vertex_count() as f64 / graph.edge_count().max(1) as f64;
            let scores = Scores::new(vec![score; graph.edge_count()])?;
            Box::new(Independent::new(graph.support(), scores)?)
        }
        _ => Box::new(published(graph, method, seed)?),
    })
}

fn published(
    graph: &SubmodularHypergraph,
    method: Method,
    seed: Seed,
) -> Result<ImportanceSampler<'_>> {
    match method {
        Method::General => ImportanceSampler::general(graph),
        Method::Monotone => ImportanceSampler::monotone(graph),
        Method::Spread => ImportanceSampler::spread(graph, seed),
        _ => Err(Error::invalid("method", method, "it has no paper's constants")),
    }
}

struct Judge<'a> {
    graph: &'a SubmodularHypergraph,
    gauge: Gauge<'a>,
    options: &'a Options<'a>,
}

impl Check for Judge<'_> {
    type Report = Option<Distortion>;

    fn estimate(&mut self, sample: &mut Selection, seed: Seed) -> Result<f64> {
        if sample.len() == self.graph.edge_count() {
            *sample = Selection::all(self.graph.support());
            return Ok(0.0);
        }
        let glance = final_search(self.options, seed).effort(0);
        let found = self.gauge.measure(&self.graph.select(sample)?, &glance)?;
        let error = if self.options.method == Method::Auto {
            centre(sample, &found)?
        } else {
            found.error()
        };
        Ok(error
            * if found.upper_bound().is_some() {
                1.0 + 1e-6
            } else {
                1.0 + MARGIN + GLANCE_SHORTFALL
            })
    }

    fn confirm(&mut self, sample: &mut Selection, seed: Seed) -> Result<(f64, Self::Report)> {
        if !self.options.verify {
            return Ok((0.0, None));
        }
        let found = self.gauge.measure(
            &self.graph.select(sample)?,
            &final_search(self.options, seed).effort(FINAL_EFFORT),
        )?;
        Ok((found.upper_bound().unwrap_or(found.error() * (1.0 + MARGIN)), Some(found)))
    }
}
