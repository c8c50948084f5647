//! Brings a sampler and an objective together, to meet the target.

use hypergraph_core::internal::{Budget, Unit};
use hypergraph_core::{Error, Result, Seed, Selection};
use hypergraph_distortion::Distortion;
use hypergraph_sampling::internal::fit_within;
use hypergraph_sampling::{Check, Proof, fit_error, fit_size};
use hypergraph_tuning::Trial;
use hypergraph_tuning::internal::{Pace, Plan, Pruning, Run, Source};

use super::diagnose::keeps_most;
use super::headroom::{Headroom, too_heavy};
use crate::sparsifiable::{AnyObjective, AnySampler, Sealed};
use crate::{Constants, Method, Options};

/// A sample that meets the target, and what is known of it.
#[derive(Default)]
pub struct Met {
    pub sample: Selection,
    pub found: Option<Distortion>,
    pub proof: Option<Proof>,
    pub trials: Vec<Trial>,
    /// Whether most edges stay only because fewer would be too heavy.
    pub is_at_weight_limit: bool,
}

pub struct Job<'a, G> {
    pub graph: &'a G,
    pub sampler: &'a AnySampler<'a>,
    /// The target, unless it is an error.
    pub budget: Option<Budget>,
    pub headroom: Headroom,
    pub options: &'a Options<'a>,
    pub pace: &'a Pace<'a>,
}

type AnyRun<'a, G> = Run<'a, AnyObjective<'a, G>>;

impl<G: Sealed> Job<'_, G> {
    /// One draw, for a size or with a paper's constants, and no search.
    pub fn draw_unchecked(&self, seed: Seed) -> Result<Met> {
        let (sample, proof) = self.draw_once(seed.derive(0))?;
        match (self.headroom.capped(&sample)?, self.budget) {
            (None, _) => Ok(Met { sample, proof, ..Met::default() }),
            // Nothing would show what the cap has cost.
            (Some(_), Some(budget)) => Err(too_heavy(budget)),
            (Some(_), None) => {
                let (whole, is_at_weight_limit) = (self.whole(), !self.keeps_most(&sample));
                Ok(Met { sample: whole, proof, is_at_weight_limit, ..Met::default() })
            }
        }
    }

    /// Draws, tunes and confirms.
    pub fn run(&self, objective: &AnyObjective<'_, G>, seed: Seed) -> Result<Met> {
        let Self { graph, options, pace, .. } = *self;
        let (sampler, select) = (self.sampler.get(), |sample: &Selection| graph.selected(sample));
        let backbone;
        let pruning = match self.sampler {
            AnySampler::Balanced(sampler) => {
                backbone = |sample: &Selection| sampler.backbone(sample);
                let (scores, clusters) = (sampler.scores().values(), sampler.clusters());
                Some(Pruning { scores, clusters, unit: options.target.unit(), backbone: &backbone })
            }
            _ => None,
        };
        let draw = |oversampling, seed| sampler.draw(oversampling, seed);
        let is_default = options.method == Method::Auto;
        let plan = Plan {
            epsilon: options.target.epsilon(),
            effort: options.effort,
            adjusts_weights: is_default,
            parameters: &options.parameters.tuning,
            pace,
            on_trial: options.on_trial.0,
        };
        let source = Source { original: graph.support(), draw: &draw, pruning };
        let mut run: AnyRun<'_, G> = Run::new(objective, &select, source, plan);

        let mut met = Met::default();
        let (mut sample, mut found) = match options.target.epsilon() {
            Some(epsilon) if is_default => {
                // A first trial that keeps everything would say nothing of where the target lies.
                let most = (1.0 - plan.parameters.slack) * graph.support().edge_count() as f64;
                let most = sampler.oversampling_for_size(most as usize);
                run.meet_error(
                    epsilon,
                    (sampler.oversampling_for_error(epsilon), most),
                    seed.derive(1),
                )?
            }
            Some(epsilon) if options.constants == Constants::Measured => {
                let check = Untuned(&mut run);
                #[cfg(feature = "spanners")]
                let check =
                    spanners::FaultCheck::new(check, graph.support(), options.faults, pace)?
                        .objective(options.objective);
                fit_error(sampler, &mut { check }, epsilon, seed.derive(0))?
            }
            _ => {
                let drawn;
                (drawn, met.proof) = self.draw_once(seed.derive(0))?;
                run.meet_size(&drawn, sampler.oversampling_for_size(drawn.len()), seed.derive(1))?
            }
        };
        if let Some(capped) = self.headroom.capped(&sample)? {
            let was_small = !self.keeps_most(&sample);
            (sample, found) = self.confirm_capped(&mut run, capped, seed.derive(2))?;
            met.is_at_weight_limit = was_small && self.keeps_most(&sample) && self.budget.is_none();
        }
        (met.found, met.trials) =
            run.finish(options.verify.then_some((&sample, found)), seed.derive(3))?;
        Ok(Met { sample, ..met })
    }

    fn draw_once(&self, seed: Seed) -> Result<(Selection, Option<Proof>)> {
        if let (AnySampler::Published(sampler), crate::Target::Epsilon(epsilon)) =
            (self.sampler, self.options.target)
        {
            return sampler.draw_as_published(epsilon, seed);
        }
        let drawn = match self.budget {
            Some(budget @ Budget { unit: Unit::Pins, .. }) => self.fit_pins(budget, seed),
            other => fit_size(self.sampler.get(), other.map_or(usize::MAX, |one| one.most), seed),
        };
        Ok((drawn?, None))
    }

    fn fit_pins(&self, budget: Budget, seed: Seed) -> Result<Selection> {
        let (graph, sampler) = (self.graph.support(), self.sampler.get());
        let part = budget.most as f64 / graph.pin_count() as f64;
        let first = match self.sampler.scores() {
            Some(scores) => scores.oversampling_within(graph, budget),
            None => sampler.oversampling_for_size((part * graph.edge_count() as f64) as usize),
        };
        let pins = |sample: &Selection| budget.unit.size(graph, sample);
        fit_within(sampler, (budget.most, &pins), first, seed).map_err(|error| match error {
            Error::SizeTooSmall { asked, works } => {
                let cause = format!(
                    "they are too few for this method to keep every positive cut positive; a budget \
                     of {works} works"
                );
                Error::invalid("pins", asked, cause)
            }
            other => other,
        })
    }

    /// A [capped](Headroom::capped) sample that meets the target, with its error. While the cap spoils
    /// that error, twice as many edges are kept, which are lighter.
    fn confirm_capped<'r>(
        &self,
        run: &mut AnyRun<'r, G>,
        mut sample: Selection,
        seed: Seed,
    ) -> Result<(Selection, Distortion)> {
        let (options, sampler) = (self.options, self.sampler.get());
        // The search knows nothing of faults, nor does a proof hold for other weights.
        let is_judged = options.faults == 0 && options.constants == Constants::Measured;
        let (mut size, edges) = (sample.len(), self.graph.support().edge_count());
        loop {
            let (error, found) = run.measure(&sample, seed)?;
            let passes = options.target.epsilon().is_none_or(|most| is_judged && error <= most);
            if passes || size >= edges {
                return Ok((sample, found));
            }
            size = if is_judged { 2 * size } else { edges };
            sample = if size >= edges {
                self.whole()
            } else {
                let drawn = fit_size(sampler, size, seed)?;
                let (larger, _) =
                    run.meet_size(&drawn, sampler.oversampling_for_size(size), seed)?;
                self.headroom.capped(&larger)?.unwrap_or(larger)
            };
        }
    }

    fn whole(&self) -> Selection {
        Selection::all(self.graph.support())
    }

    fn keeps_most(&self, sample: &Selection) -> bool {
        keeps_most(sample.len(), self.graph.support().edge_count(), self.options)
    }
}

/// Measures the draws of another method, whose weights stay as they are.
struct Untuned<'r, 'a, G>(&'r mut AnyRun<'a, G>);

impl<G> Check for Untuned<'_, '_, G> {
    type Report = Distortion;

    fn estimate(&mut self, sample: &mut Selection, seed: Seed) -> Result<f64> {
        self.0.predict(sample, seed)
    }

    fn confirm(&mut self, sample: &mut Selection, seed: Seed) -> Result<(f64, Distortion)> {
        self.0.measure(sample, seed)
    }
}
