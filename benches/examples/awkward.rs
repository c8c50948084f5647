//! Runs one case of the suite `awkward`, or writes it to a file.

use std::path::PathBuf;

use anyhow::Result;
use clap::Parser;
use hyperthin::io::{self, Document, WriteOptions};
use hyperthin_benches::awkward::{Recipe, Trial};

/// Sparsifies the awkward case of a seed, and prints what the oracle finds.
#[derive(Parser)]
struct Arguments {
    /// The seed of the case
    seed: u64,
    /// Only write the case to this file: .txt, or .arcs if it is directed
    output: Option<PathBuf>,
}

fn main() -> Result<()> {
    let arguments = Arguments::parse();
    let recipe = Recipe::new(arguments.seed);
    if let Some(path) = arguments.output {
        println!("{recipe}");
        io::write(&path, &Document::new(recipe.case().graph), &WriteOptions::new())?;
        return Ok(());
    }
    let trial = Trial::run(&recipe)?;
    println!("{trial}");
    for finding in [&trial.ratios.lowest, &trial.ratios.highest] {
        println!("ratio {:.4} ({}) at {:?}", finding.ratio, finding.check, finding.vector);
    }
    Ok(())
}
