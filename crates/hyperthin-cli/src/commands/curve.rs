use std::fmt;
use std::io::Write;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Context, Result, ensure};
use clap::value_parser;
use hyperthin::io::OutputFile;
use hyperthin::{Evidence, Kind, Method, Objective};
use hyperthin_frontend::curve::{Curve, Curves, Point, Request};
use serde::Serialize;

use crate::console::Console;
use crate::files::{Input, is_stdout, output_label};
use crate::flags::{SeedFlag, methods_where, objectives};
use crate::report::{count, hyperedges, vertices};
use crate::room::Need;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    input: Input,

    /// The SVG file to write, or - for standard output
    #[arg(short, long, value_name = "CHART.svg")]
    output: PathBuf,

    /// The methods to compare, with commas between [default: all that fit the input]
    #[arg(long, value_name = "NAME", value_delimiter = ',', value_parser = methods_where(fits_plain))]
    method: Vec<Method>,

    /// The number of sizes to try for each method
    #[arg(long, value_name = "N", default_value_t = 6, value_parser = value_parser!(u8).range(2..=100))]
    points: u8,

    /// Which error to measure: spectral (the energy of every vector), cut (cuts only) or linear (the
    /// linear Laplacian and the degrees)
    #[arg(long, value_name = "NAME", default_value_t, value_parser = objectives())]
    objective: Objective,

    #[command(flatten)]
    seed: SeedFlag,
}

#[derive(Serialize)]
struct Report {
    #[serde(flatten)]
    all: Curves,
    output: String,
}

/// A curve takes no splitting function.
fn fits_plain(method: Method) -> bool {
    method.fits(Kind::Undirected) || method.fits(Kind::Directed)
}

impl Arguments {
    pub fn run(self, console: &Console) -> Result<ExitCode> {
        check_name(&self.output)?;
        self.input.check_other_output(&self.output)?;
        let loaded = self.input.read(Need::Listing, console)?;
        let request = Request {
            methods: &self.method,
            points: self.points,
            objective: self.objective,
            seed: self.seed.get(),
            on_stage: &|stage| {
                console.stage(stage);
                ControlFlow::Continue(())
            },
        };
        let graph = loaded.document().graph();
        let all = request.measure(graph, self.input.label(), |warning| console.warn(warning))?;
        let (svg, report) = (all.to_svg()?, Report { all, output: output_label(&self.output) });
        console.suspend(|| -> Result<()> {
            let mut file = OutputFile::create(&self.output)?;
            match file.write_all(svg.as_bytes()) {
                Err(error) if error.kind() == std::io::ErrorKind::BrokenPipe => return Ok(()),
                written => written.with_context(|| report.output.clone())?,
            }
            Ok(file.commit()?)
        })?;
        console.report(&report, is_stdout(&self.output))?;
        Ok(ExitCode::SUCCESS)
    }
}

fn check_name(path: &Path) -> Result<()> {
    ensure!(
        path.extension().is_none_or(|extension| extension.eq_ignore_ascii_case("svg")),
        "{}: the chart is an SVG image, so its name must end in .svg",
        path.display()
    );
    Ok(())
}

impl fmt::Display for Report {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { all: all @ Curves { objective, evidence, .. }, output } = self;
        let (edges, vertices) = (hyperedges(all.input_edges), vertices(all.vertices));
        writeln!(
            formatter,
            "Drew the {evidence} {objective} error for {edges} on {vertices} in {output}."
        )?;
        writeln!(formatter, "{:<12} {:>11} {:>7} {:>8}", "Method", "Hyperedges", "Share", "Error")?;
        for Curve { method, floor, points } in &all.curves {
            for &Point { edges, error, .. } in points {
                let (kept, share) = (count(edges).to_string(), all.share(edges));
                let note = if *floor == Some(edges) { "  (its floor)" } else { "" };
                writeln!(formatter, "{method:<12} {kept:>11} {share:>7} {error:>8.4}{note}")?;
            }
        }
        formatter.write_str(match evidence {
            Evidence::Certified => "Each error is a bound, within 1% of the true ratio.\n",
            _ => "Each error is the worst that a search found; the true one may be larger.\n",
        })
    }
}
