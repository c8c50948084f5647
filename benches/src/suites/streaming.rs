//! `--memory`: whether the cap holds on a large input, and whether `verify` confirms the error.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::Result;
use hyperthin::generate::{Family, Generator};

use crate::context::Context;
use crate::lists::{self, RANK};
use crate::process::{self, Run};
use crate::report::Table;

const SMALL_CAP: usize = 64;

pub fn run(context: &Context) -> Result<String> {
    Ok(format!("{}\n{}", under_the_cap(context)?, confirmed(context)?))
}

fn under_the_cap(context: &Context) -> Result<Table> {
    let (vertices, edges, cap) = if context.arguments.quick {
        (200, 1_000_000, SMALL_CAP)
    } else {
        (10_000, 50_000_000, 512)
    };
    let mut table = Table::new(&[
        "From",
        "Edges",
        "Kept",
        "Error",
        "Evidence",
        "Seconds",
        "Time over the unchecked run's",
        "Cap, MiB",
        "Peak over the cap",
    ]);
    let mut row = |source: &str, (run, _): (Run, PathBuf), unchecked: Option<Run>| -> Result<()> {
        table.row(&[
            source.into(),
            run.number("/input_edges")?.to_string(),
            run.number("/output_edges")?.to_string(),
            format!("{:.3}", run.error()?),
            evidence(&run),
            format!("{:.0}", run.seconds),
            unchecked.map_or(String::new(), |other| format!("{:.1}", run.seconds / other.seconds)),
            cap.to_string(),
            format!("{:.2}", run.mebibytes / cap as f64),
        ]);
        Ok(())
    };
    let file = context.scratch("stream.txt");
    lists::save_uniform(vertices, edges, &file)?;
    let checked = from_file(context, &file, cap)?;
    let (size, memory) = (checked.0.number("/output_edges")?.to_string(), format!("{cap}M"));
    let flags = ["--memory", &memory, "--size", &size, "--no-verify"];
    row("file", checked, Some(context.sparsify(&file, &flags)?.0))?;
    fs::remove_file(file)?;
    row(
        "pipe",
        from_pipe(context, cap, |pipe| lists::write_uniform(vertices, edges, pipe))?,
        None,
    )?;
    Ok(table)
}

fn confirmed(context: &Context) -> Result<Table> {
    let (vertices, edges) =
        if context.arguments.quick { (200, 1_000_000) } else { (1000, 3_000_000) };
    let generator = Generator::new(Family::Planted).vertices(vertices).edges(edges).rank(RANK);
    let graph = generator.generate()?;
    let mut table = Table::new(&[
        "Order",
        "From",
        "Kept",
        "Error",
        "Evidence",
        "Error by `verify`",
        "Peak over the cap",
    ]);
    let (file, mut edges) = (context.scratch("stream.txt"), graph.edges().collect::<Vec<_>>());
    for order in ["random", "by cluster"] {
        if order == "by cluster" {
            // Each cluster is a range of vertices.
            edges.sort_by_key(|edge| edge.pins().iter().min());
        }
        lists::write(edges.iter().copied(), &mut File::create(&file)?)?;
        for source in ["file", "pipe"] {
            let copy =
                |pipe: &mut dyn Write| Ok(io::copy(&mut File::open(&file)?, pipe).map(drop)?);
            let (run, output) = match source {
                "file" => from_file(context, &file, SMALL_CAP)?,
                _ => from_pipe(context, SMALL_CAP, copy)?,
            };
            table.row(&[
                order.into(),
                source.into(),
                run.number("/output_edges")?.to_string(),
                format!("{:.3}", run.error()?),
                evidence(&run),
                format!("{:.3}", context.verify(&file, &output, &["--seed", "7"])?.error()?),
                format!("{:.2}", run.mebibytes / SMALL_CAP as f64),
            ]);
        }
    }
    Ok(table)
}

fn from_file(context: &Context, file: &Path, cap: usize) -> Result<(Run, PathBuf)> {
    context.sparsify(file, &["--memory", &format!("{cap}M")])
}

fn from_pipe(
    context: &Context,
    cap: usize,
    feed: impl FnOnce(&mut dyn Write) -> Result<()> + Send,
) -> Result<(Run, PathBuf)> {
    let flags = ["--format", "list", "--memory", &format!("{cap}M")];
    let (command, output) = context.sparsify_command(Path::new("-"), &flags)?;
    Ok((process::run_fed(&command, feed)?, output))
}

fn evidence(run: &Run) -> String {
    run.report["evidence"].as_str().unwrap_or_default().into()
}
