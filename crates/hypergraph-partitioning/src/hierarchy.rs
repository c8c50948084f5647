//! The levels below a given one. Each has fewer nodes than the one above, or is a draw from its edges.

use hypergraph_coarsening::internal::{Goal, Guides, Level, merge};
use hypergraph_core::connectivity::Partition;
use hypergraph_core::{Result, Seed};

use crate::Part;
use crate::run::Run;
use crate::sampling::draw;

/// A level, and how it came from the one above.
pub struct Step {
    /// The node that each node above became. A draw has none, as it keeps the nodes.
    merges: Option<Partition>,
    pub level: Level,
}

impl Step {
    /// The labels above, from those of this level.
    pub fn lift(&self, labels: Vec<Part>) -> Vec<Part> {
        match &self.merges {
            Some(merges) => merges.labels().iter().map(|&node| labels[node as usize]).collect(),
            None => labels,
        }
    }

    /// The labels of this level, from those above. No merge may have crossed them.
    pub fn restrict(&self, labels: Vec<Part>) -> Vec<Part> {
        let Some(merges) = &self.merges else { return labels };
        let mut coarse = vec![0; merges.count()];
        merges.labels().iter().zip(labels).for_each(|(&node, part)| coarse[node as usize] = part);
        coarse
    }
}

pub struct Hierarchy<'a> {
    pub top: &'a Level,
    pub steps: Vec<Step>,
    /// Those of the smallest level.
    pub guides: Guides,
}

impl<'a> Hierarchy<'a> {
    /// The `top` alone, with its `guides`.
    pub fn new(top: &'a Level, guides: Guides) -> Self {
        Self { top, steps: Vec::new(), guides }
    }

    pub fn smallest(&self) -> &Level {
        self.steps.last().map_or(self.top, |step| &step.level)
    }

    /// Adds levels until one is small enough for so many `parts`, or few nodes can merge.
    pub fn descend(&mut self, parts: usize, run: Run<'_>, seed: Seed) -> Result<()> {
        let parameters = run.parameters;
        let fewest = parameters.least_nodes.max(parameters.nodes_per_part * parts);
        let (cap, mut has_stalled) = (parameters.growth * self.top.weight() / fewest as f64, false);
        loop {
            run.check()?;
            let seed = seed.derive(self.steps.len() as u64);
            let level = self.smallest();
            if let Some(sample) =
                draw(&level.graph, |node| self.guides.region(node), parameters, seed)
            {
                let level = Level::of_distinct_edges(sample, level.masses.clone());
                self.steps.push(Step { merges: None, level });
            }
            let (level, count) = (self.smallest(), self.smallest().node_count());
            if has_stalled || count <= fewest {
                return Ok(());
            }
            let is_large = level.graph.pin_count() >= parameters.large_level;
            let shrink = if is_large { parameters.fast_shrink } else { parameters.shrink };
            let vertices = fewest.max((count as f64 / shrink) as usize);
            let (merges, leaders) = merge(level, &self.guides, Goal { vertices, cap }, seed);
            has_stalled = (count - merges.count()) as f64 <= parameters.stall * count as f64;
            if merges.count() < count {
                let (level, guides) = self.guides.coarser(level, &merges, &leaders)?;
                self.steps.push(Step { merges: Some(merges), level });
                self.guides = guides;
            }
        }
    }
}
