//! What a stream holds. This is also its stored form, so the fields keep their names and order.

use hypergraph_core::{Epsilon, Error, Kind, Objective, Result, Seed, Size, refuse_if};
use serde::{Deserialize, Serialize};

use super::budget::{Budget, STREAM, pins_of};
use super::check_version;
use super::sample::Sample;
use crate::Target;

pub(super) const VERSION: u32 = 1;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename = "Stream")]
pub(super) struct State {
    pub version: u32,
    pub budget: Budget,
    pub goal: Goal,
    pub objective: Objective,
    pub seed: Seed,
    pub vertex_count: usize,
    pub input_edges: u64,
    pub input_load: u64,
    pub reductions: u64,
    pub health: Health,
    /// Empty until an edge has to be dropped.
    pub samples: Vec<Sample>,
    pub buffer: Sample,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Goal {
    Epsilon(Epsilon),
    Edges(usize),
    Share(f64),
    Pins(usize),
    ShareOfPins(f64),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Health {
    Sampling,
    /// The share asked for cannot fit. Edges are only counted, so as to name the memory needed.
    Counting,
    Failed,
}

impl Goal {
    pub fn of(target: Target) -> Self {
        const MANY: usize = 1 << 30;
        let share = |size: Size| size.of(MANY) as f64 / MANY as f64;
        match target {
            Target::Epsilon(epsilon) => Self::Epsilon(epsilon),
            Target::Size(size) if size.of(0) > 0 => Self::Edges(size.of(0)),
            Target::Size(size) => Self::Share(share(size)),
            Target::Pins(pins) if pins.of(0) > 0 => Self::Pins(pins.of(0)),
            Target::Pins(pins) => Self::ShareOfPins(share(pins)),
        }
    }

    /// The part of the input to keep, if the goal is one.
    pub fn share(self) -> Option<f64> {
        if let Self::Share(share) | Self::ShareOfPins(share) = self { Some(share) } else { None }
    }
}

/// The input's weights are valid, so a weight that a draw refuses has grown past the limit.
fn name_heavy_weight(error: Error) -> Error {
    let Error::Invalid { argument: "weight", .. } = error else { return error };
    let cause = "the hyperedges that fit in memory would need weights above the limit of 1e100; \
                 divide all weights by 1e20, which changes no ratio";
    Error::invalid("weights", "for a stream", cause)
}

impl State {
    pub fn kind(&self) -> Kind {
        self.buffer.graph.kind()
    }

    pub fn capacity(&self) -> u64 {
        self.budget.capacity(self.vertex_count)
    }

    pub fn input_pins(&self) -> u64 {
        pins_of(self.input_load, self.input_edges)
    }

    /// The load of the size that `goal` asks for, at the input's average rank, and that size.
    pub fn output_load(&self, goal: Goal) -> Option<(f64, f64)> {
        let edges = match goal {
            Goal::Epsilon(_) => return None,
            Goal::Edges(count) => count as f64,
            Goal::Pins(count) => {
                count as f64 * self.input_edges as f64 / self.input_pins().max(1) as f64
            }
            Goal::Share(share) | Goal::ShareOfPins(share) => share * self.input_edges as f64,
        };
        Some((edges * self.input_load as f64 / self.input_edges.max(1) as f64, edges))
    }

    /// The load to which a sample is reduced.
    pub fn sample_load(&self) -> u64 {
        let needed = self.output_load(self.goal).map_or(0, |(load, _)| load as u64);
        let roomy = self.budget.roomy_capacity(self.vertex_count);
        if roomy < needed.max(STREAM.least_capacity) { self.capacity() } else { roomy }
    }

    pub fn check_health(&self) -> Result<()> {
        refuse_if!(self.health == Health::Failed, "stream", "after an error", "it has lost edges");
        Ok(())
    }

    /// Only a stream of the linear objective holds the edges of one vertex.
    pub fn check_objective(&self, other: Objective) -> Result<()> {
        let differs = (self.objective == Objective::Linear) != (other == Objective::Linear);
        let cause = format_args!("the stream was made for the objective {}", self.objective);
        refuse_if!(differs, "objective", other, cause);
        Ok(())
    }

    pub fn attempt(&mut self, step: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        self.check_health()?;
        step(self).inspect_err(|_| self.health = Health::Failed).map_err(name_heavy_weight)
    }

    /// Checks a stored state.
    pub fn validated(mut self) -> Result<Self> {
        check_version(self.version, VERSION)?;
        let (kind, vertices) = (self.kind(), self.vertex_count);
        Error::check_limit("the number of vertices", vertices, u32::MAX as usize, "renumber them")?;
        if !self.samples.is_empty() {
            Error::check_length("samples", self.samples.len(), self.budget.samples())?;
        }
        let is_consistent = match self.goal {
            Goal::Share(share) | Goal::ShareOfPins(share) => (0.0..=1.0).contains(&share),
            Goal::Epsilon(_) if !self.budget.searches => false,
            _ => self.health != Health::Counting,
        };
        let goal = format_args!("{:?}", self.goal);
        refuse_if!(!is_consistent, "goal", goal, "it does not fit the rest of the stream");
        for sample in self.samples.iter().chain([&self.buffer]) {
            sample.check(kind, vertices, self.input_edges)?;
        }
        if self.buffer.graph.vertex_count() != u32::MAX as usize {
            self.buffer = Sample::collect(kind, u32::MAX as usize, self.buffer.entries(0))?;
        }
        Ok(self)
    }
}
