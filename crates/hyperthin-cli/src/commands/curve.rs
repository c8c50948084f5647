mod chart;

use std::fmt;
use std::io::Write;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Context, Result, bail, ensure};
use clap::value_parser;
use hyperthin::io::OutputFile;
use hyperthin::{
    Error, Evidence, Hypergraph, Kind, Method, Objective, Options, Progress, Seed, Size,
};
use serde::Serialize;

use crate::console::Console;
use crate::files::{Input, is_stdout, output_label};
use crate::flags::{SeedFlag, methods_where};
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

    /// Which error to measure: spectral (the energy of every vector) or cut (cuts only)
    #[arg(long, value_name = "NAME", default_value_t)]
    objective: Objective,

    #[command(flatten)]
    seed: SeedFlag,
}

#[derive(Serialize)]
struct Report {
    input: String,
    vertices: usize,
    input_edges: usize,
    distinct_edges: usize,
    objective: Objective,
    /// Only what the search found is drawn, even where a certificate exists.
    evidence: Evidence,
    seed: Seed,
    curves: Vec<Curve>,
    output: String,
}

#[derive(Serialize)]
struct Curve {
    method: &'static str,
    /// The fewest edges that the method reached, if it was asked for fewer.
    floor: Option<usize>,
    /// By rising size.
    points: Vec<Point>,
}

#[derive(Serialize)]
struct Point {
    /// What `sparsify --size` takes to give this sparsifier.
    size: usize,
    edges: usize,
    error: f64,
}

/// A curve takes no splitting function.
fn fits_plain(method: Method) -> bool {
    method.fits(Kind::Undirected) || method.fits(Kind::Directed)
}

impl Arguments {
    pub fn run(self, console: &Console) -> Result<ExitCode> {
        check_name(&self.output)?;
        self.input.check_other_output(&self.output)?;
        let loaded = self.input.read(Need::Searching, console)?;
        let (graph, input) = (loaded.document().graph(), self.input.label());
        let chosen = self.methods(graph.kind())?;
        let distinct_edges = graph.merge_equal_edges()?.len();
        ensure!(
            distinct_edges >= 2,
            "{input}: a curve needs at least 2 distinct hyperedges that lie in a cut, and there \
             are {distinct_edges}"
        );
        let sizes = sizes(graph, distinct_edges, self.points);
        let mut curves = Vec::new();
        for method in chosen {
            match self.curve(graph, method, &sizes, console) {
                Err(error @ Error::TooLarge { .. }) if self.method.is_empty() => {
                    console.warn(format_args!("the method {method} is left out: {error}"));
                }
                curve => curves.push(curve.with_context(|| format!("the method {method}"))?),
            }
        }
        let report = Report {
            input,
            vertices: graph.vertex_count(),
            input_edges: graph.edge_count(),
            distinct_edges,
            objective: self.objective,
            evidence: Evidence::Measured,
            seed: self.seed.get(),
            curves,
            output: output_label(&self.output),
        };
        let svg = chart::draw(&report).context("cannot draw the chart")?;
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

    /// Refuses a method that does not fit before any other has run.
    fn methods(&self, kind: Kind) -> Result<Vec<Method>> {
        let fitting: Vec<_> = Method::ALL.iter().copied().filter(|m| m.fits(kind)).collect();
        let mut chosen = Vec::new();
        for &method in &self.method {
            if !fitting.contains(&method) {
                let kind = if kind == Kind::Directed { "a directed" } else { "an undirected" };
                let names: Vec<_> = fitting.iter().map(|method| method.name()).collect();
                bail!(
                    "--method {method} does not take {kind} input; these do: {}",
                    names.join(", ")
                );
            }
            if !chosen.contains(&method) {
                chosen.push(method);
            }
        }
        Ok(if chosen.is_empty() { fitting } else { chosen })
    }

    /// Goes down the sizes, and ends on the method's floor if it meets it.
    fn curve(
        &self,
        graph: &Hypergraph,
        method: Method,
        sizes: &[usize],
        console: &Console,
    ) -> hyperthin::Result<Curve> {
        let point = |size: usize| {
            let observer = |progress: Progress<'_>| {
                console.stage(&format!("{method} at {}: {}", hyperedges(size), progress.stage));
                ControlFlow::Continue(())
            };
            let options = Options::size(Size::edges(size)).method(method).observer(&observer);
            let options = options.objective(self.objective).seed(self.seed.get());
            let found = hyperthin::sparsify(graph, &options)?;
            let error = found.error().expect("the options ask for verification");
            Ok(Point { size, edges: found.selection().len(), error })
        };
        let (mut points, mut floor) = (Vec::new(), None);
        for &size in sizes {
            let found = match point(size) {
                Err(Error::SizeTooSmall { works, .. }) => point(works)?,
                found => found?,
            };
            floor = (found.size.max(found.edges) > size).then_some(found.edges);
            points.push(found);
            if floor.is_some() {
                break;
            }
        }
        // A method whose size is random may have come below its floor at a larger size asked for.
        points.sort_by_key(|point| point.edges);
        points.dedup_by_key(|point| point.edges);
        Ok(Curve { method: method.name(), floor: floor.map(|_| points[0].edges), points })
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

/// Falling sizes in even steps on a log scale, from half a step below all edges down to one edge a
/// vertex, where sparsifiers break down. The last is between 1/8 and 1/1000 of the edges.
fn sizes(graph: &Hypergraph, distinct_edges: usize, points: u8) -> Vec<usize> {
    let active = graph.degrees().iter().filter(|&&degree| degree > 0.0).count();
    let span = (distinct_edges as f64 / active as f64).clamp(8.0, 1000.0);
    let size = |step: u8| {
        distinct_edges as f64 / span.powf((f64::from(step) - 0.5) / (f64::from(points) - 0.5))
    };
    let mut sizes: Vec<_> = (1..=points).map(|step| (size(step).round() as usize).max(1)).collect();
    sizes.dedup();
    sizes
}

impl Report {
    /// A number of edges as a percentage of the input's, to about two digits.
    fn share(&self, edges: usize) -> String {
        let percent = 100.0 * edges as f64 / self.input_edges as f64;
        let decimals = (1.0 - percent.log10().floor()).clamp(0.0, 4.0) as usize;
        format!("{percent:.decimals$}%")
    }
}

impl fmt::Display for Report {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { objective, output, .. } = self;
        let (edges, vertices) = (hyperedges(self.input_edges), vertices(self.vertices));
        writeln!(
            formatter,
            "Drew the measured {objective} error for {edges} on {vertices} in {output}."
        )?;
        writeln!(formatter, "{:<12} {:>11} {:>7} {:>8}", "Method", "Hyperedges", "Share", "Error")?;
        for Curve { method, floor, points } in &self.curves {
            for &Point { edges, error, .. } in points {
                let (kept, share) = (count(edges).to_string(), self.share(edges));
                let note = if *floor == Some(edges) { "  (its floor)" } else { "" };
                writeln!(formatter, "{method:<12} {kept:>11} {share:>7} {error:>8.4}{note}")?;
            }
        }
        writeln!(
            formatter,
            "Each error is the worst that a search found; the true one may be larger."
        )
    }
}
