//! The multilevel method: go down a hierarchy, partition its smallest level, and refine on the way back.
//!
//! Small levels are cheap, so many candidates start there. On the way back only the best of them go
//! on, side by side, as many as the size of each level allows.

use hypergraph_coarsening::internal::Level;
use hypergraph_core::connectivity::components;
use hypergraph_core::{Result, Seed};
use rayon::prelude::*;

use crate::Part;
use crate::bisection::recursive_bisection;
use crate::hierarchy::Hierarchy;
use crate::initial::{bisection, dealt, packed};
use crate::refinement::refine;
use crate::run::Run;
use crate::state::{Candidate, State};

struct Multilevel<'a> {
    limits: &'a [f64],
    top: &'a Level,
    run: Run<'a>,
}

/// A partition of the top of `hierarchy` into parts of these `limits`. It improves the `start`, if
/// there is one, whose borders the hierarchy's guides must then keep merges within.
pub fn partition(
    mut hierarchy: Hierarchy<'_>,
    limits: &[f64],
    mut start: Option<Vec<Part>>,
    run: Run<'_>,
    seed: Seed,
) -> Result<Candidate> {
    hierarchy.descend(limits.len(), run, seed.derive(0))?;
    let search = Multilevel { limits, top: hierarchy.top, run };
    let mut candidates = match &start {
        Some(labels) => {
            let restricted =
                hierarchy.steps.iter().fold(labels.clone(), |labels, step| step.restrict(labels));
            search.refine_all(hierarchy.smallest(), vec![restricted], seed.derive(1))?
        }
        None => search.first_candidates(&hierarchy, seed.derive(1))?,
    };
    let depth = hierarchy.steps.len();
    while let Some(step) = hierarchy.steps.pop() {
        let (level, left) = (hierarchy.smallest(), hierarchy.steps.len());
        run.reach((depth - left) as f64 / (depth + 1) as f64);
        let affordable = run.parameters.breadth * size(hierarchy.top) / size(level);
        candidates.truncate((affordable as usize).max(1));
        let mut lifted = Vec::from_iter(candidates.into_iter().map(|one| step.lift(one.labels)));
        // What is gained on a draw or under looser limits may be lost, so the start competes as it is.
        lifted.extend(start.take_if(|_| left == 0));
        drop(step);
        candidates = search.refine_all(level, lifted, seed.derive(2).derive(left as u64))?;
    }
    Ok(candidates.swap_remove(0))
}

fn size(level: &Level) -> f64 {
    (level.graph.pin_count() + level.node_count()) as f64
}

impl Multilevel<'_> {
    /// The size whose time one level may take.
    fn allowance(&self) -> f64 {
        let least = if self.run.is_nested { 0.0 } else { self.run.parameters.least_allowance };
        size(self.top).max(least)
    }

    /// Heavy nodes cannot meet tight limits but at a high cost, which light ones later could have saved.
    /// So once nodes have merged, each part has room for one more node of the mean weight.
    fn limits_on(&self, level: &Level) -> Vec<f64> {
        if level.node_count() == self.top.node_count() {
            return self.limits.to_vec();
        }
        let weight = level.weight();
        let fullness = weight / self.limits.iter().sum::<f64>().max(1.0);
        let slack = weight / level.node_count() as f64;
        self.limits.iter().map(|&limit| limit.max((fullness * limit + slack).floor())).collect()
    }

    /// Those of the smallest level, best first.
    fn first_candidates(&self, hierarchy: &Hierarchy<'_>, seed: Seed) -> Result<Vec<Candidate>> {
        let (level, limits, run) =
            (hierarchy.smallest(), &self.limits_on(hierarchy.smallest()), self.run);
        let (parameters, terms) = (run.parameters, run.objective.into());
        let affordable = (parameters.breadth * self.allowance() / size(level)) as usize;
        let count = match limits.len().ilog2() as usize {
            _ if limits.len() == 2 => affordable.max(parameters.least_bisections),
            halvings => affordable / (parameters.recursion_cost * halvings),
        };
        let count = count.clamp(1, parameters.most_candidates);
        let first = |index: usize| {
            let seed = seed.derive(index as u64);
            let state = if limits.len() == 2 {
                bisection(level, limits, terms, index, seed)
            } else if index % 4 == 3 {
                // Recursive bisections are much alike, as each takes the best first cut that it finds.
                State::new(level, dealt(level, limits.len(), seed), limits, terms)
            } else {
                let nested = Run { is_nested: true, ..run };
                let labels = recursive_bisection(level, &hierarchy.guides, limits, nested, seed)?;
                State::new(level, labels, limits, terms)
            };
            self.refined(state, count, seed)
        };
        // Only the parts of the whole are all alike, as packing needs.
        let groups =
            (!run.is_nested).then(|| [components(&level.graph), hierarchy.guides.communities()]);
        let pack = |groups| packed(level, &groups, limits.len(), self.limits[0]);
        let packings = Vec::from_iter(groups.into_iter().flatten().filter_map(pack));
        let whole = |labels| self.refined(State::new(level, labels, limits, terms), count, seed);
        self.ranked(
            packings.into_par_iter().map(whole).chain((0..count).into_par_iter().map(first)),
        )
    }

    /// The refinements of partitions of `level`, best first.
    fn refine_all(&self, level: &Level, all: Vec<Vec<Part>>, seed: Seed) -> Result<Vec<Candidate>> {
        let (count, limits, terms) = (all.len(), self.limits_on(level), self.run.objective.into());
        let state = |labels| State::new(level, labels, &limits, terms);
        self.ranked(all.into_par_iter().map(|labels| self.refined(state(labels), count, seed)))
    }

    /// Refines one of so many `rivals`. Two of them can run side by side.
    fn refined(&self, mut state: State<'_>, rivals: usize, seed: Seed) -> Result<Candidate> {
        refine(&mut state, self.allowance() / rivals.div_ceil(2) as f64, self.run, seed)?;
        Ok(state.into_candidate())
    }

    fn ranked(
        &self,
        all: impl IndexedParallelIterator<Item = Result<Candidate>>,
    ) -> Result<Vec<Candidate>> {
        let mut all = all.with_max_len(1).collect::<Result<_>>()?;
        Candidate::rank(&mut all, self.run.parameters.alike);
        Ok(all)
    }
}
