//! The flags that say which error counts.

use anyhow::{Result, ensure};
use hyperthin::submodular::{Splitting, SubmodularHypergraph};
use hyperthin::{Hypergraph, Objective};

#[derive(clap::Args)]
pub struct Goal {
    /// What counts: spectral (the energy of every vector, cuts included) or cut (cuts only)
    /// [default: spectral, or cut with --splitting]
    #[arg(long, value_name = "NAME")]
    objective: Option<Objective>,

    /// What a split hyperedge costs, in place of its whole weight: small-side, capped:K,
    /// additive:K, product, power:A, log or coverage
    #[arg(long, value_name = "NAME")]
    splitting: Option<Splitting>,
}

impl Goal {
    pub fn objective(&self) -> Result<Objective> {
        if self.splitting.is_none() {
            return Ok(self.objective.unwrap_or_default());
        }
        ensure!(
            self.objective.is_none_or(|objective| objective == Objective::Cut),
            "a splitting function defines only cuts; leave out --objective"
        );
        Ok(Objective::Cut)
    }

    pub fn splitting_name(&self) -> Option<String> {
        self.splitting.as_ref().map(Splitting::to_string)
    }

    /// The hypergraph with the splitting function on every edge, if one was given.
    pub fn apply(&self, graph: &Hypergraph) -> Result<Option<SubmodularHypergraph>> {
        let apply = |splitting| SubmodularHypergraph::uniform(graph.clone(), splitting);
        Ok(self.splitting.as_ref().map(apply).transpose()?)
    }
}
