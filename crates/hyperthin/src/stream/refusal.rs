//! Finds out that the memory cap is too small, and names one that will do.

use hypergraph_core::{Epsilon, Error, Result};
use hypergraph_distortion::{Search, measure};

use super::budget::STREAM;
use super::state::{Goal, Health, State};

impl State {
    pub fn refuse(&self, capacity: u64, reason: &str) -> Error {
        self.budget.refuse(self.vertex_count, capacity, reason)
    }

    pub fn check_vertices(&self) -> Result<()> {
        if self.capacity() >= STREAM.least_capacity {
            return Ok(());
        }
        Err(self.refuse(
            STREAM.least_capacity,
            "for the program and the vertices alone, and more for edges",
        ))
    }

    /// Whether a sample can hold the size asked for, at the input's average rank.
    pub fn check_output(&self, goal: Goal) -> Result<()> {
        let Some((needed, edges)) = self.output_load(goal) else { return Ok(()) };
        if needed <= self.capacity() as f64 && self.health != Health::Counting {
            return Ok(());
        }
        let is_of_pins = matches!(goal, Goal::Pins(_) | Goal::ShareOfPins(_));
        let less = if is_of_pins { "fewer pins" } else { "a smaller size" };
        let reason = format!("to keep {edges:.0} hyperedges, or ask for {less}");
        Err(self.refuse((1.05 * needed) as u64, &reason))
    }

    pub fn refuse_early(&self) -> Result<()> {
        let Goal::Epsilon(epsilon) = self.goal else { return Ok(()) };
        let power = self.reductions.max(STREAM.check_period).ilog(STREAM.check_period);
        if self.reductions != STREAM.check_period.pow(power) {
            return Ok(());
        }
        let quick = Search::new().objective(self.objective).effort(0).certify(false);
        let (average, replica) = (self.average()?, &self.samples[0].graph);
        let error = measure(&average.graph, replica, &quick.seed(self.seed))?.error();
        // Edges still to come can dilute an error, so only a hopeless one is refused here.
        if error > epsilon.get() { Err(self.refuse_epsilon(error, epsilon)) } else { Ok(()) }
    }

    /// Sampling error falls as the root of the size, and to nothing once the input fits.
    pub fn refuse_epsilon(&self, error: f64, epsilon: Epsilon) -> Error {
        let growth = (error / (STREAM.advised_part * epsilon.get())).powi(2);
        let reason = format!(
            "for epsilon {epsilon}, or ask for a larger one: what fits now has an error of \
             {error:.2}"
        );
        self.refuse((growth * self.capacity() as f64) as u64, &reason)
    }
}
