//! The linear objective, the budget of pins and the projection, and what learning tools make of them.

use std::path::{Path, PathBuf};

use anyhow::Result;
use hyperthin::Hypergraph;
use hyperthin::io::{self, Document, WriteOptions};

use super::{coarsening, cost};
use crate::context::{Context, stem};
use crate::process::{self, Run};
use crate::report::{Table, geometric_mean};

const SEEDS: u64 = 3;
/// The errors of single runs differ by more than the two budgets do.
const SEEDS_FOR_PINS: u64 = 10;
const LARGE_EDGES: [&str; 4] = ["congress-bills", "house-cosponsor", "mushroom", "senate-bills"];
const SMALL_EDGES: [&str; 3] = ["contact-high-school", "email-Eu", "tags-math-sx"];
/// The inputs with uneven edges, each with a size at which its spectral error is about 0.3.
const UNEVEN: [(&str, &str); 5] = [
    ("congress-bills", "8%"),
    ("email-Eu", "15%"),
    ("house-cosponsor", "7%"),
    ("retail", "40%"),
    ("senate-bills", "5%"),
];
const LABELLED: [&str; 4] =
    ["congress-bills", "contact-high-school", "house-cosponsor", "senate-bills"];

fn over_seeds(seeds: u64, run: impl Fn(&str) -> Result<Run>) -> Result<Vec<Run>> {
    (0..seeds).map(|seed| run(&seed.to_string())).collect()
}

fn mean(runs: &[Run], value: impl Fn(&Run) -> Result<f64>) -> Result<f64> {
    Ok(runs.iter().map(value).sum::<Result<f64>>()? / runs.len() as f64)
}

/// The linear objective beside the default run, at epsilon 0.3.
pub fn sizes(context: &Context) -> Result<String> {
    let mut files =
        context.inputs(&[&LARGE_EDGES[..], &SMALL_EDGES].concat(), 300, context.shrunk(50_000))?;
    files.extend(cost::converted(context, |name| ["blogcatalog", "verses"].contains(&name))?);
    let mut table = Table::new(&[
        "Input",
        "Default run keeps",
        "Linear keeps",
        "Share of the edges",
        "Share of the pins",
        "Largest bound",
        "Seconds",
        "Share of the time",
    ]);
    let (mut edge_shares, mut time_shares) = (Vec::new(), Vec::new());
    for file in &files {
        let runs = |objective| {
            over_seeds(SEEDS, |seed| {
                Ok(context.sparsify(file, &["--objective", objective, "--seed", seed])?.0)
            })
        };
        let (default, linear) = (runs("spectral")?, runs("linear")?);
        let both = |value: &dyn Fn(&Run) -> Result<f64>| {
            Ok::<_, anyhow::Error>([mean(&default, value)?, mean(&linear, value)?])
        };
        let (edges, pins) =
            (both(&|run| run.number("/output_edges"))?, both(&|run| run.number("/output_pins"))?);
        let seconds = both(&|run| Ok(run.seconds))?;
        let bounds = linear
            .iter()
            .map(|run| run.number("/error/upper_bound"))
            .collect::<Result<Vec<_>>>()?;
        if LARGE_EDGES.contains(&stem(file).as_str()) {
            edge_shares.push(edges[1] / edges[0]);
            time_shares.push(seconds[1] / seconds[0]);
        }
        table.row(&[
            stem(file),
            format!("{:.0}", edges[0]),
            format!("{:.0}", edges[1]),
            format!("{:.2}", edges[1] / edges[0]),
            format!("{:.2}", pins[1] / pins[0]),
            format!("{:.3}", bounds.into_iter().fold(0.0, f64::max)),
            format!("{:.1}", seconds[1]),
            format!("{:.2}", seconds[1] / seconds[0]),
        ]);
    }
    if edge_shares.len() < LARGE_EDGES.len() {
        return Ok(table.to_string());
    }
    let (edges, time) = (geometric_mean(&edge_shares), geometric_mean(&time_shares));
    Ok(format!(
        "{table}\nOver {}, the geometric means are {edges:.2} of the edges and {time:.2} of the time.\n",
        LARGE_EDGES.join(", ")
    ))
}

/// The error of `--pins` beside that of a `--size` which keeps as many pins.
pub fn pins(context: &Context) -> Result<String> {
    const OBJECTIVES: [&str; 3] = ["spectral", "cut", "linear"];
    let mut table = Table::new(&["Input", "Size", "Spectral", "Cut", "Linear"]);
    for file in context.inputs(&UNEVEN.map(|input| input.0), 300, context.shrunk(50_000))? {
        let size =
            UNEVEN.iter().find(|input| input.0 == stem(&file)).map_or("10%", |input| input.1);
        let mut row = vec![stem(&file), size.into()];
        for objective in OBJECTIVES {
            let run = |flag, amount: &str, seed: &str| {
                Ok::<_, anyhow::Error>(
                    context
                        .sparsify(&file, &["--objective", objective, flag, amount, "--seed", seed])?
                        .0,
                )
            };
            let by_size = over_seeds(SEEDS_FOR_PINS, |seed| run("--size", size, seed))?;
            let pins = mean(&by_size, |run| run.number("/output_pins"))?.floor().to_string();
            let by_pins = over_seeds(SEEDS_FOR_PINS, |seed| run("--pins", &pins, seed))?;
            let error = |run: &Run| run.number(&format!("/error/{objective}"));
            row.push(format!("{:.3} to {:.3}", mean(&by_size, error)?, mean(&by_pins, error)?));
        }
        table.row(&row);
    }
    Ok(table.to_string())
}

/// `project` beside SciPy's product of the incidence matrix with itself.
pub fn projection(context: &Context) -> Result<String> {
    let mut files = coarsening::sparse_files(context, &["20news"]);
    files.extend(context.inputs(&["congress-bills", "retail"], 2000, context.shrunk(100_000))?);
    files.extend(cost::converted(context, |name| name == "walmart-trips")?);
    let mut table = Table::new(&[
        "Input",
        "Exact pairs a vertex",
        "Kept a vertex",
        "Bound",
        "Seconds",
        "MiB",
        "SciPy's seconds",
        "SciPy's MiB",
        "Share of its memory",
    ]);
    let figures = |file: &Path| -> Result<(Run, [String; 4])> {
        let mut command = context.hyperthin("project")?;
        let run = process::run(
            command.arg(file).arg("-o").arg(context.scratch("pairs.txt")).arg("--json"),
        )?;
        let cells = [
            format!("{:.1}", run.number("/output_edges")? / run.number("/vertices")?),
            format!("{:.3}", run.number("/error/upper_bound")?),
            format!("{:.1}", run.seconds),
            format!("{:.0}", run.mebibytes),
        ];
        Ok((run, cells))
    };
    for file in &files {
        let ((ours, cells), peer) =
            (figures(file)?, process::run(context.script("product.py").arg(file))?);
        let first =
            [stem(file), format!("{:.1}", peer.number("/pairs")? / ours.number("/vertices")?)];
        let last = [
            format!("{:.1}", peer.seconds),
            format!("{:.0}", peer.mebibytes),
            format!("{:.2}", ours.mebibytes / peer.mebibytes),
        ];
        table.row(&[&first[..], &cells, &last].concat());
    }
    if context.arguments.only.is_empty() {
        let size = context.shrunk(100_000);
        let first = [format!("One edge of {size}"), format!("{:.1}", (size - 1) as f64 / 2.0)];
        table.row(
            &[&first[..], &figures(&one_edge(context, size)?)?.1, &vec![String::new(); 3]].concat(),
        );
    }
    Ok(table.to_string())
}

fn one_edge(context: &Context, size: usize) -> Result<PathBuf> {
    let (path, graph) =
        (context.scratch("edge.hgr"), Hypergraph::from_edges([Vec::from_iter(0..size as u32)])?);
    io::write(&path, &Document::new(graph), &WriteOptions::new())?;
    Ok(path)
}

/// Label propagation and spectral clustering, on the whole and on what stands in for it.
pub fn downstream(context: &Context) -> Result<String> {
    if context.arguments.data.is_none() {
        return Ok("This suite needs labels, so it runs only with `--data`.\n".into());
    }
    let mut table = Table::new(&[
        "Input",
        "Run on",
        "Pins",
        "Seconds to make",
        "Propagation: accuracy",
        "Milliseconds",
        "MiB",
        "Clustering: accuracy",
        "Milliseconds",
        "MiB",
    ]);
    for file in context.real_files_named(&LABELLED)? {
        for kind in ["whole", "linear", "projection", "uniform"] {
            let mut script = context.script("downstream.py");
            script.arg(&file).arg(file.with_extension("labels")).args([kind, &SEEDS.to_string()]);
            let run = process::run(&script)?;
            let mut row = vec![stem(&file), kind.into(), format!("{:.0}", run.number("/pins")?)];
            row.push(format!("{:.1}", run.number("/seconds")?));
            for task in ["propagation", "clustering"] {
                let figure = |name: &str| run.number(&format!("/{task}/{name}"));
                row.push(format!("{:.1}%", 100.0 * figure("accuracy")?));
                row.push(format!("{:.0}", 1000.0 * figure("seconds")?));
                row.push(format!("{:.1}", figure("mebibytes")?));
            }
            table.row(&row);
        }
    }
    Ok(table.to_string())
}
