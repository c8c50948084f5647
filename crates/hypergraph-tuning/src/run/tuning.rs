//! Keeps a tuner and its stand-ins in step with the size that is being tried.

use hypergraph_core::{Hypergraph, Result, Seed, Selection};
use rayon::prelude::*;

use super::judge::Plan;
use crate::objective::ObjectiveFunction;
use crate::pruning::Pruning;
use crate::sample::Sample;
use crate::tuner::Tuner;

/// Draws a sample at an oversampling.
pub type Draw<'a> = &'a (dyn Fn(f64, Seed) -> Result<Selection> + Sync);

pub struct Tuning<'a, O: ?Sized> {
    objective: &'a O,
    original: &'a Hypergraph,
    draw: Draw<'a>,
    pub pruning: Pruning<'a>,
    plan: Plan<'a>,
    /// It is dropped while a search needs its memory.
    pub tuner: Option<Tuner<'a>>,
    pub stand_ins: Vec<Selection>,
    /// The oversampling of the samples that they serve.
    drawn_for: f64,
}

impl<'a, O: ObjectiveFunction + ?Sized> Tuning<'a, O> {
    pub fn new(
        objective: &'a O,
        original: &'a Hypergraph,
        draw: Draw<'a>,
        pruning: Pruning<'a>,
        plan: Plan<'a>,
    ) -> Self {
        Self {
            objective,
            original,
            draw,
            pruning,
            plan,
            tuner: None,
            stand_ins: Vec::new(),
            drawn_for: 0.0,
        }
    }

    /// The tuner for samples of this oversampling.
    pub fn tuner(&mut self, oversampling: f64, seed: Seed) -> Result<&mut Tuner<'a>> {
        let parameters = self.plan.parameters;
        // The stand-ins serve while they are nearer to their aim than to the sample.
        if 2.0 * (oversampling / self.drawn_for).ln().abs() > parameters.stand_in.ln() {
            self.plan.pace.report("drawing samples")?;
            (self.tuner, self.stand_ins, self.drawn_for) = (None, Vec::new(), oversampling);
            self.stand_ins =
                self.draw_stand_ins(parameters.stand_in * oversampling, seed.derive(0))?;
        }
        let tuner = match self.tuner.take() {
            Some(tuner) => tuner,
            None => Tuner::new(
                self.original,
                self.objective.adversaries(&self.stand_ins, seed.derive(1))?,
                parameters,
            ),
        };
        Ok(self.tuner.insert(tuner))
    }

    /// The rounds of one trial.
    pub fn rounds(&mut self, oversampling: f64, seed: Seed) -> Result<usize> {
        let Plan { effort, parameters, .. } = self.plan;
        Ok(effort * self.affordable_rounds(oversampling, seed)?.max(parameters.least_rounds))
    }

    /// Those that the work of one trial buys at effort 1.
    pub fn affordable_rounds(&mut self, oversampling: f64, seed: Seed) -> Result<usize> {
        let part = self.objective.allowance().work;
        Ok(self.tuner(oversampling, seed)?.affordable_rounds(part))
    }

    /// About the part by which a prediction after this many rounds is off.
    pub fn slack(&self, rounds: usize) -> f64 {
        let parameters = self.plan.parameters;
        let shortness = parameters.most_rounds as f64 / rounds as f64;
        parameters.widest_slack.min(parameters.slack * shortness.sqrt())
    }

    /// A draw to prune to this oversampling, which gives a far better sample than a draw of that size.
    /// It is no larger than one step a round can prune, as faster pruning opens more errors than the
    /// adversaries find.
    pub fn draw_above(&mut self, oversampling: f64, rounds: usize, seed: Seed) -> Result<Sample> {
        let parameters = self.plan.parameters;
        let reach = (parameters.pruning_step * parameters.pruning_part * rounds as f64).exp();
        // Rounds alone soon stop helping, so more effort also buys more edges to choose among.
        let head_start = parameters.head_start * (self.plan.effort as f64).sqrt();
        let head_start = head_start.min(parameters.largest_step).min(reach);
        let drawn = (self.draw)(head_start * oversampling, seed)?;
        self.pruning.start(&drawn, oversampling)
    }

    /// Independent samples that together have about the pins of the original, unless one would do.
    fn draw_stand_ins(&self, oversampling: f64, seed: Seed) -> Result<Vec<Selection>> {
        let (draw, edges) = (self.draw, self.original.edges().zip(self.pruning.scores));
        let pins =
            edges.map(|(edge, score)| edge.pins().len() as f64 * (oversampling * score).min(1.0));
        let count = (self.original.pin_count() as f64 / pins.sum::<f64>()).round() as u64;
        let count = if count < 2 { 0 } else { count.min(self.plan.parameters.stand_ins) };
        (0..count).into_par_iter().map(|turn| draw(oversampling, seed.derive(turn))).collect()
    }
}
