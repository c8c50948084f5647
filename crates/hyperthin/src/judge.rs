//! Tunes and measures the draws of a sampler.

use hypergraph_core::{Hypergraph, Result, Seed, Selection};
use hypergraph_distortion::knob::knob;
use hypergraph_distortion::{Distortion, Gauge, Search};
use hypergraph_sampling::Check;

use crate::{Method, Options};

/// A longer search finds a little more, so a measured error must stay this far below epsilon.
const MARGIN: f64 = 1.06;
/// About how much more the final search finds than a glance does.
const GLANCE_SHORTFALL: f64 = 1.02;

/// The search whose result is reported.
pub fn final_search<'a>(options: &Options<'a>, seed: Seed) -> Search<'a> {
    Search::new().objective(options.objective).observer(options.observer).seed(seed)
}

pub struct Judge<'a> {
    pub gauge: &'a Gauge<'a>,
    pub options: &'a Options<'a>,
}

impl Judge<'_> {
    fn graph(&self) -> &Hypergraph {
        self.gauge.original()
    }

    /// Improves the default method's weights, and returns the error of a glance at the result.
    pub fn tune(&self, sample: &mut Selection, seed: Seed) -> Result<f64> {
        if sample.len() == self.graph().edge_count() && self.options.method == Method::Auto {
            *sample = Selection::all(self.graph());
            return Ok(0.0);
        }
        let glance = |sample: &Selection| -> Result<(f64, f64)> {
            let search = final_search(self.options, seed.derive(0))
                .effort(0)
                .certify(self.graph().vertex_count() <= 20);
            let found = self.gauge.measure(&self.graph().select(sample)?, &search)?;
            let (low, high) =
                (found.extremes().lowest().ratio(), found.extremes().highest().ratio());
            // The factor that makes the error the same in both directions.
            let factor = 2.0 / (low + high);
            let centres = self.options.method == Method::Auto && low > 0.0 && factor.is_normal();
            Ok(match found.upper_bound() {
                Some(bound) if !centres || bound > found.error() * 1.001 => (bound, 1.0),
                Some(_) => (high * factor - 1.0 + 1e-8, factor),
                None if centres => {
                    ((high * factor - 1.0) * knob("MG", MARGIN) * GLANCE_SHORTFALL, factor)
                }
                None => (found.error() * MARGIN * GLANCE_SHORTFALL, 1.0),
            })
        };
        if self.options.method == Method::Auto && knob("TUNE", 1.0) > 0.0 {
            let search = final_search(self.options, seed.derive(1));
            let weights = self.gauge.reweight(&self.graph().select(sample)?, &search)?;
            *sample = Selection::new(sample.indices().iter().copied().zip(weights))?;
        }
        let (error, factor) = glance(sample)?;
        *sample = Selection::new(sample.iter().map(|(index, weight)| (index, weight * factor)))?;
        Ok(error)
    }

    pub fn measure(&self, sample: &Selection, seed: Seed) -> Result<Distortion> {
        self.gauge.measure(&self.graph().select(sample)?, &final_search(self.options, seed))
    }
}

impl Check for Judge<'_> {
    type Report = Option<Distortion>;

    fn estimate(&mut self, sample: &mut Selection, seed: Seed) -> Result<f64> {
        self.tune(sample, seed)
    }

    fn confirm(&mut self, sample: &Selection, seed: Seed) -> Result<(f64, Self::Report)> {
        if !self.options.verify {
            return Ok((0.0, None));
        }
        let found = self.measure(sample, seed)?;
        Ok((found.upper_bound().unwrap_or(found.error() * knob("MG", MARGIN)), Some(found)))
    }
}
