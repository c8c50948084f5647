//! Tunes one draw of the default method, while its size falls to where it is wanted.
//!
//! The draw is larger than the result is expected to be. A leg of the descent is a number of epochs.
//! In each the weights move, and then the least useful edges leave and a few others enter. The last
//! epochs only move the weights. This is gradual pruning (Zhu and Gupta, "To prune, or not to
//! prune"). Weights and vectors carry over from one leg to the next.
//!
//! Sizes are held as the oversampling at which a draw would have them.

use hypergraph_core::internal::Share;
use hypergraph_core::{Objective, Result, Seed, Selection, parameters};
use hypergraph_distortion::{Checkpoint, Gauge, StandIns, Tuner};
use hypergraph_sampling::{Balanced, Sampler, Stage};
use rayon::prelude::*;

use super::{Run, final_search};

// All are fitted on the real sets. Work is counted in pins that a step reads.
parameters!(pub const DESCENT: DescentParameters {
    /// A draw has this many times the oversampling that is expected at the end.
    head_start: f64 = 1.6,
    /// The same for a checkpoint that is taken up again, at least. They are kept this far apart.
    checkpoint_start: f64 = 1.1,
    /// The work of a leg at effort 1 is the part of the pins that it drops, times this much for each
    /// pin of the input, or times this much if that is more.
    work: (f64, f64) = (55.0, 6e7),
    /// The fewest and the most steps of a leg at effort 1.
    steps: (f64, f64) = (84.0, 1000.0),
    /// Unless the work pays for those fewest, nothing is tuned to drop less than this part of the
    /// pins.
    least_gain: f64 = 0.08,
    /// The epochs of a leg are this many times the root of its steps.
    epochs: f64 = 0.9,
    /// The part of them that end in an exchange, and the part of those in which the size moves.
    exchanging: (f64, f64) = (0.8, 0.85),
    /// The part of the edges that one exchange replaces.
    exchanged: f64 = 0.015,
    /// An input is sparse past this many vertices, while this part of its edges is kept. No edge is
    /// then replaced, as that opens more errors than tuning has time to find.
    sparse: (usize, f64) = (4000, 0.4),
    /// A leg grows sparse vectors at least this many times, and once for this many epochs.
    growths: (usize, usize) = (5, 3),
    /// The part of a leg before the first of them, and their work over that of its steps.
    growing: (f64, f64) = (0.25, 0.6),
    /// The average of the weights spans this many steps, within these parts of a leg.
    averaged: (f64, f64, f64) = (70.0, 0.14, 0.33),
    /// The oversampling goes as the error to the power of minus this.
    exponent: f64 = 1.7,
    /// The steps after which the level of the errors counts, and the part of the way that the
    /// expected oversampling then follows it in each epoch.
    steering: (usize, f64) = (24, 0.4),
    /// After it has once been low enough, a level this many times too high does not steer.
    spike: f64 = 1.4,
    /// The steps that the level takes to show a change of size.
    lag: f64 = 24.0,
    /// The most that the level is taken to say of the oversampling, and the most that this changes
    /// in one epoch while the level steers.
    largest_factors: (f64, f64) = (4.0, 1.25),
    /// A stand-in has this many times the oversampling of the result.
    stand_in: f64 = 3.0,
    /// The stand-ins are drawn again once that is off by this factor.
    stand_in_drift: f64 = 1.6,
    /// The original stands in for itself, unless it has this many times the pins of a stand-in.
    least_saving: f64 = 1.6,
    /// The most stand-ins. There are fewer if those already hold as many pins as the original.
    stand_ins: usize = 5,
    /// Past this many pins they are drawn one at a time, as each draw takes much memory.
    drawn_in_turn: f64 = 4e6,
});

/// Where a leg ends.
#[derive(Clone, Copy)]
pub enum Goal {
    /// At the expected oversampling.
    Expected,
    /// At the expected oversampling, with this many edges.
    Size(usize),
    /// Where the [level](Tuner::level) of the errors is this.
    Level(f64),
}

pub struct Descent<'a> {
    run: &'a Run<'a>,
    pub gauge: &'a Gauge<'a>,
    sampler: &'a Balanced<'a>,
    pub tuner: Tuner<'a>,
    /// That of the present size.
    pub oversampling: f64,
    /// The one that the level of the errors speaks of, which lags behind.
    felt: f64,
    /// Whether that level has been low enough since the last draw.
    has_met_level: bool,
    /// The oversampling that is expected at the end.
    expected: f64,
    /// The one for which the stand-ins were drawn.
    stood_in_for: f64,
    /// Larger samples on the way here, with their oversampling, which falls.
    checkpoints: Vec<(f64, Checkpoint)>,
    /// Edges that never leave, so that every positive cut stays positive.
    is_backbone: Vec<bool>,
    seed: Seed,
}

impl<'a> Descent<'a> {
    /// Starts from a draw above the `expected` oversampling.
    pub fn new(
        run: &'a Run<'a>,
        gauge: &'a Gauge<'a>,
        sampler: &'a Balanced<'a>,
        expected: f64,
        seed: Seed,
    ) -> Result<Self> {
        run.options.observer.report("drawing samples", 0, 0)?;
        let search = final_search(run.input, run.options).require_range(run.aims_at_range);
        let stand_ins = StandIns::new(gauge, seed.derive(0))?;
        let mut descent = Self {
            run,
            gauge,
            sampler,
            tuner: Tuner::new(stand_ins, &Selection::default(), &search.seed(seed.derive(1)))?,
            oversampling: expected,
            felt: expected,
            has_met_level: false,
            expected,
            stood_in_for: 0.0,
            checkpoints: Vec::new(),
            is_backbone: Vec::new(),
            seed: seed.derive(2),
        };
        descent.draw_above()?;
        Ok(descent)
    }

    fn next_seed(&mut self) -> Seed {
        self.seed = self.seed.derive(0);
        self.seed.derive(1)
    }

    fn draw_above(&mut self) -> Result<()> {
        let head_start = if self.run.runs(Stage::Pruning) { DESCENT.head_start } else { 1.0 };
        // A draw that will not be tuned should pass as it is, and needs less room for that.
        self.draw(self.expected * if self.steps() == 0 { head_start.sqrt() } else { head_start })
    }

    fn draw(&mut self, oversampling: f64) -> Result<()> {
        let seed = self.next_seed();
        self.start_from(&self.sampler.draw(oversampling, seed)?, oversampling)
    }

    /// Starts again from a sample that was drawn at this oversampling. The vectors carry over.
    pub fn start_from(&mut self, sample: &Selection, oversampling: f64) -> Result<()> {
        self.is_backbone = vec![false; self.gauge.original().edge_count()];
        self.sampler.backbone(sample)?.into_iter().for_each(|edge| self.is_backbone[edge] = true);
        self.tuner.set_sample(sample);
        (self.oversampling, self.felt) = (oversampling, oversampling);
        self.checkpoints.clear();
        self.has_met_level = false;
        Ok(())
    }

    /// Prepares a leg that ends at `expected`, and returns the logarithm of how far it has to fall.
    /// Dropping edges gives a better sample than adding them, so a larger one is mostly reached from
    /// above.
    pub fn approach(&mut self, expected: f64) -> Result<f64> {
        self.expected = expected;
        if self.steps() == 0 {
            self.draw(expected)?;
        } else if expected > self.oversampling && !self.can_grow_to(expected) {
            self.checkpoints.retain(|one| one.0 >= DESCENT.checkpoint_start * expected);
            if let Some((oversampling, checkpoint)) = self.checkpoints.pop() {
                self.tuner.rewind(checkpoint);
                self.oversampling = oversampling;
            } else {
                self.draw_above()?;
            }
        }
        Ok((self.oversampling / expected).ln())
    }

    /// The adversaries of a range miss none of its errors, so the edges that they add are good ones.
    fn can_grow_to(&self, expected: f64) -> bool {
        self.run.aims_at_range && expected < DESCENT.head_start * self.oversampling
    }

    /// The edges and the pins that a draw is expected to have.
    pub fn counts_at(&self, oversampling: f64) -> (f64, f64) {
        let chances = self.sampler.scores().probabilities(oversampling);
        let sizes = self.gauge.original().edges().map(|edge| edge.pins().len() as f64);
        chances.zip(sizes).fold((0.0, 0.0), |(edges, pins), (p, size)| (edges + p, pins + p * size))
    }

    /// The oversampling at which a draw is expected to have `size` edges.
    pub fn oversampling_for(&self, size: usize) -> f64 {
        self.sampler.oversampling_for_size(size)
    }

    /// Whether there are many vertices with few edges each, so that errors are many and local.
    pub fn is_sparse(&self) -> bool {
        let (graph, (vertices, share)) = (self.gauge.original(), DESCENT.sparse);
        graph.vertex_count() > vertices
            && !self.run.aims_at_range
            && self.tuner.size() as f64 > share * graph.edge_count() as f64
    }

    /// The steps that the expected gain is worth.
    pub fn steps(&self) -> usize {
        let (all, effort) = (self.gauge.original().pin_count() as f64, self.run.options.effort);
        let gain = 1.0 - self.counts_at(self.expected).1 / all;
        let steps = gain * (DESCENT.work.0 * all).max(DESCENT.work.1) / self.step_work();
        if gain * (effort as f64) < DESCENT.least_gain && steps < DESCENT.steps.0 {
            return 0;
        }
        effort * steps.max(DESCENT.steps.0).min(DESCENT.steps.1) as usize
    }

    fn step_work(&self) -> f64 {
        let pins = self.stand_in_pins().map(|pins| pins + self.counts_at(self.expected).1);
        let all = self.gauge.original().pin_count() as f64;
        pins.unwrap_or(all) + self.tuner.stand_ins().vertex_work() as f64
    }

    fn stand_in_pins(&self) -> Option<f64> {
        let pins = self.counts_at(DESCENT.stand_in * self.expected).1;
        (DESCENT.least_saving * pins < self.gauge.original().pin_count() as f64).then_some(pins)
    }

    fn keep_stand_ins_in_step(&mut self) -> Result<()> {
        if (self.expected / self.stood_in_for).ln().abs() <= DESCENT.stand_in_drift.ln() {
            return Ok(());
        }
        self.stood_in_for = self.expected;
        let all = self.gauge.original().pin_count() as f64;
        let count = self.stand_in_pins().map_or(0, |pins| (all / pins).ceil() as usize);
        let (seed, oversampling) = (self.next_seed(), DESCENT.stand_in * self.expected);
        let (sampler, turns) = (self.sampler, 0..count.min(DESCENT.stand_ins) as u64);
        self.tuner.set_stand_ins(Vec::new())?;
        let draw = |turn| sampler.draw(oversampling, seed.derive(turn));
        let samples: Result<_> = if all > DESCENT.drawn_in_turn {
            turns.map(draw).collect()
        } else {
            turns.into_par_iter().map(draw).collect()
        };
        self.tuner.set_stand_ins(samples?)
    }

    /// Runs one leg of about this many steps.
    pub fn leg(&mut self, goal: Goal, steps: usize) -> Result<()> {
        let options = self.run.options;
        let epochs = (DESCENT.epochs * (steps as f64).sqrt()).ceil() as usize;
        let exchanges = (DESCENT.exchanging.0 * epochs as f64) as usize;
        let moves = (DESCENT.exchanging.1 * exchanges as f64).ceil() as usize;
        // For undirected vectors, growth pays only where time is no object or a first leg fell short.
        let grows = self.gauge.original().is_directed()
            || options.objective == Objective::Cut
            || options.effort > 1
            || matches!(goal, Goal::Expected);
        let (span, least, most) = DESCENT.averaged;
        let averaged = (span / steps as f64).clamp(least, most);
        let growths = DESCENT.growths.0.max(epochs / DESCENT.growths.1);
        // They lie closer together towards the end, where an error has no time to be found otherwise.
        let growth_at = |i: usize| {
            1.0 - (1.0 - DESCENT.growing.0) * (1.0 - i as f64 / growths as f64).powf(1.5)
        };
        for epoch in 0..epochs {
            let span = epoch as f64 / epochs as f64..(epoch + 1) as f64 / epochs as f64;
            if epoch < moves {
                self.keep_stand_ins_in_step()?;
            }
            if grows && (0..growths).any(|i| span.contains(&growth_at(i))) {
                let work = DESCENT.growing.1 * (steps / growths) as f64 * self.step_work();
                let observer = Share::new(options.observer, span.start..span.start);
                let search = final_search(self.run.input, options).effort(1).observer(&observer);
                self.tuner.grow_starts(work as usize, &search)?;
            }
            let (observer, averaged) =
                (Share::new(options.observer, span), averaged * epochs as f64);
            self.tuner.advance(steps / epochs, averaged, &observer)?;
            let caught_up = 1.0 - (-((steps / epochs) as f64) / DESCENT.lag).exp();
            self.felt *= (self.oversampling / self.felt).powf(caught_up);
            if let Goal::Level(level) = goal
                && epoch < moves
                && (epoch + 1) * (steps / epochs) >= DESCENT.steering.0
            {
                self.steer(level, 2 * epoch < moves)?;
            }
            if epoch < exchanges {
                self.exchange(goal, moves.saturating_sub(epoch))?;
            }
        }
        Ok(())
    }

    /// Revises the expected oversampling. Early in a leg, a draw that is too small is replaced.
    fn steer(&mut self, level: f64, is_early: bool) -> Result<()> {
        // Dropping an edge can open one large error, which tuning soon closes at any size.
        if self.has_met_level && self.tuner.level() > DESCENT.spike * level {
            return Ok(());
        }
        self.has_met_level |= self.tuner.level() <= level;
        let (factor, most) =
            ((self.tuner.level() / level).powf(DESCENT.exponent), DESCENT.largest_factors.0);
        let shown = self.felt * factor.max(most.recip()).min(most);
        self.expected *= (shown / self.expected).powf(DESCENT.steering.1);
        if is_early && self.expected > self.oversampling { self.draw_above() } else { Ok(()) }
    }

    /// Takes one of the `moves` that are left towards the expected oversampling.
    fn exchange(&mut self, goal: Goal, moves: usize) -> Result<()> {
        let mut size = self.tuner.size();
        if moves > 0 {
            let far = DESCENT.checkpoint_start * self.oversampling;
            if self.checkpoints.last().is_none_or(|last| last.0 >= far) {
                self.checkpoints.push((self.oversampling, self.tuner.checkpoint()));
            }
            let factor = (self.expected / self.oversampling).powf((moves as f64).recip());
            let most = if let Goal::Level(_) = goal { DESCENT.largest_factors.1 } else { f64::MAX };
            self.oversampling *= factor.clamp(most.recip(), most);
            size = self.counts_at(self.oversampling).0.round() as usize;
        }
        if let Goal::Size(end) = goal {
            size = if moves <= 1 { end } else { size.max(end) };
        }
        let (scores, lowest) =
            (self.sampler.scores().values(), self.oversampling.min(self.expected));
        let chance = |edge: usize| if self.is_backbone[edge] { 1.0 } else { lowest * scores[edge] };
        let replaces = self.run.runs(Stage::Exchange) && !self.is_sparse();
        let part = if replaces { DESCENT.exchanged } else { 0.0 };
        self.tuner.exchange(&chance, size, part)
    }
}
