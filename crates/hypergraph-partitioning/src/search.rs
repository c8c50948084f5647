//! The cycles of the multilevel method that one call makes on its input.
//!
//! A cycle may have *parents*. It then merges no vertices that a parent separates, and improves the
//! first of them. With one parent that is a V-cycle, and with two it is a recombination (Andre, Schlag
//! and Schulz, "Memetic Multilevel Hypergraph Partitioning").

use std::collections::HashMap;

use hypergraph_coarsening::internal::{Guides, Level, Mass};
use hypergraph_core::connectivity::Partition;
use hypergraph_core::{Hypergraph, Result, Seed};

use crate::Part;
use crate::hierarchy::Hierarchy;
use crate::multilevel::partition;
use crate::run::Run;
use crate::sampling::draw;
use crate::state::Candidate;

/// An undirected hypergraph with whole weights, and the limits of its parts.
pub struct Search<'a> {
    pub graph: &'a Hypergraph,
    pub masses: Vec<Mass>,
    pub limits: Vec<f64>,
    pub run: Run<'a>,
    pub seed: Seed,
}

impl Search<'_> {
    /// The number of cycles of [`afresh`](Self::afresh).
    pub fn cycles_afresh(tries: usize) -> usize {
        2 * tries - 1
    }

    /// Makes so many `tries`, and recombines each with the best before it.
    pub fn afresh(&self, tries: usize) -> Result<Candidate> {
        let mut best = self.cycle(&[], 0, self.seed.derive(0))?;
        for index in 1..tries {
            let seed = self.seed.derive(index as u64);
            let other = self.cycle(&[], index, seed)?;
            let (better, worse) =
                if other.quality < best.quality { (other, best) } else { (best, other) };
            best = self.cycle(&[&better.labels, &worse.labels], index / 2, seed.derive(3))?;
        }
        Ok(best)
    }

    /// Improves `labels` by so many V-cycles, and at least one.
    pub fn improve(&self, labels: &[Part], cycles: usize) -> Result<Candidate> {
        let cycle =
            |labels: &[Part], index| self.cycle(&[labels], index, self.seed.derive(index as u64));
        (1..cycles).try_fold(cycle(labels, 0)?, |best, index| cycle(&best.labels, index))
    }

    fn cycle(&self, parents: &[&[Part]], index: usize, seed: Seed) -> Result<Candidate> {
        let Self { graph, masses, limits, run, .. } = self;
        run.check()?;
        // The communities of dense input are those of a draw.
        let sample = draw(graph, |_| 0, run.parameters, seed.derive(0));
        let is_dense = sample.is_some();
        let level = Level::new(
            sample.as_ref().unwrap_or(graph),
            masses,
            &Partition::singletons(masses.len()),
        )?;
        drop(sample);
        let (mut guides, places, level) =
            Guides::plain(level, masses, seed.derive(1), run.tracker)?;
        let top = if is_dense { Level::new(graph, masses, &places)? } else { level };
        // A good partition follows clear communities, and otherwise parts the hubs from the leaves.
        // Every second cycle tries the other way.
        if (guides.clarity() > run.parameters.clear_communities) == index.is_multiple_of(2) {
            guides = guides.without_hubs();
        }
        let parents =
            Vec::from_iter(parents.iter().map(|labels| places.sums(labels.iter().copied())));
        let start = parents.first().cloned();
        if let Some(borders) = parents.into_iter().reduce(overlay) {
            guides = guides.within(&borders);
        }
        let hierarchy = Hierarchy::new(&top, guides);
        // Small levels of dense input are draws, and a thorough search would only fit their noise.
        let parameters = &if is_dense { run.parameters.never_thorough() } else { *run.parameters };
        let Candidate { labels, quality } =
            partition(hierarchy, limits, start, Run { parameters, ..*run }, seed.derive(2))?;
        run.tracker.finish_cycle();
        let labels = places.labels().iter().map(|&node| labels[node as usize]).collect();
        Ok(Candidate { labels, quality })
    }
}

/// Labels that are equal where both of the others are.
fn overlay(first: Vec<Part>, second: Vec<Part>) -> Vec<Part> {
    let mut numbers = HashMap::new();
    let number = |pair| {
        let next = numbers.len() as Part;
        *numbers.entry(pair).or_insert(next)
    };
    first.into_iter().zip(second).map(number).collect()
}
