//! The command line, one module a command.

mod classify;
mod cluster;
mod coarsen;
mod completions;
mod convert;
mod curve;
mod decompose;
mod generate;
mod info;
mod lift;
mod lower_bound;
mod manual;
mod mincut;
mod partition;
mod project;
mod resistance;
mod score;
mod sparsify;
mod verify;

use std::process::ExitCode;

use anyhow::{Context, Result};
use clap::{Parser, Subcommand, value_parser};

use crate::console::Console;

const EXAMPLE: &str = "\
Example:
  hyperthin generate planted -o big.hgr
  hyperthin sparsify big.hgr -o small.hgr --epsilon 0.3
  hyperthin verify big.hgr small.hgr";

/// Replace a hypergraph by a few reweighted hyperedges with nearly the same cuts and energy
#[derive(Parser)]
#[command(name = "hyperthin", version, after_help = EXAMPLE)]
pub struct Cli {
    #[command(subcommand)]
    command: Command,

    /// The number of threads; results do not depend on it [default: one a core]
    #[arg(long, global = true, value_name = "T", display_order = 100)]
    #[arg(value_parser = value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,

    /// Print the result as one JSON object
    #[arg(long, global = true, display_order = 101)]
    json: bool,
}

#[derive(Subcommand)]
enum Command {
    /// Keep few hyperedges, reweight them, and measure the error
    Sparsify(sparsify::Arguments),
    /// Measure the error of a sparsifier against its original
    Verify(verify::Arguments),
    /// Chart the measured error against the size for several methods
    Curve(curve::Arguments),
    /// Make a sparse ordinary graph that is certified to be near the graph of all pairs in hyperedges
    Project(project::Arguments),
    /// Shrink a sparse hypergraph by merging vertices
    Coarsen(coarsen::Arguments),
    /// Give each vertex the label of its coarse vertex
    Lift(lift::Arguments),
    /// Split the vertices into K balanced parts that few hyperedges cross
    Partition(partition::Arguments),
    /// Give the cost and the balance of a partition
    Score(score::Arguments),
    /// Describe a hypergraph file
    Info(info::Arguments),
    /// Write a hypergraph in another format
    Convert(convert::Arguments),
    /// Make a seeded example hypergraph
    Generate(generate::Arguments),
    /// Split the vertices into well-connected parts, with certified expansion
    Decompose(decompose::Arguments),
    /// Find the effective resistance between two vertices
    Resistance(resistance::Arguments),
    /// Label every vertex from a few known labels
    Classify(classify::Arguments),
    /// Find the lightest cut between two vertices
    Mincut(mincut::Arguments),
    /// Find communities, or K parts with a small normalised cut
    Cluster(cluster::Arguments),
    /// Hide bits in a hard instance, sparsify it, and read them back from cuts
    LowerBound(lower_bound::Arguments),
    /// Print a script with which a shell completes commands and flags
    Completions(completions::Arguments),
    /// Write the manual pages, for man
    Manual(manual::Arguments),
}

impl Cli {
    pub fn run(self) -> Result<ExitCode> {
        #[cfg(unix)]
        crate::signals::watch().context("cannot watch for signals")?;
        let pool = rayon::ThreadPoolBuilder::new().num_threads(self.threads.map_or(0, usize::from));
        let pool = pool.build().context("cannot start the threads")?;
        let console = Console::new(self.json);
        // On a thread of the pool, a short parallel loop starts without waking another thread.
        pool.install(|| match self.command {
            Command::Sparsify(arguments) => arguments.run(&console),
            Command::Verify(arguments) => arguments.run(&console),
            Command::Curve(arguments) => arguments.run(&console),
            Command::Project(arguments) => arguments.run(&console),
            Command::Coarsen(arguments) => arguments.run(&console),
            Command::Lift(arguments) => arguments.run(&console),
            Command::Partition(arguments) => arguments.run(&console),
            Command::Score(arguments) => arguments.run(&console),
            Command::Info(arguments) => arguments.run(&console),
            Command::Convert(arguments) => arguments.run(&console),
            Command::Generate(arguments) => arguments.run(&console),
            Command::Decompose(arguments) => arguments.run(&console),
            Command::Resistance(arguments) => arguments.run(&console),
            Command::Classify(arguments) => arguments.run(&console),
            Command::Mincut(arguments) => arguments.run(&console),
            Command::LowerBound(arguments) => arguments.run(&console),
            Command::Cluster(arguments) => arguments.run(&console),
            Command::Completions(arguments) => arguments.run(),
            Command::Manual(arguments) => arguments.run(),
        })
    }
}
