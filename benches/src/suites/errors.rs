//! How far a reported error can be trusted: a far longer search, the certified range, and its cost.

use std::path::Path;
use std::time::Instant;

use anyhow::Result;
use hyperthin::generate::Family;
use hyperthin::io::{self, ReadOptions};
use hyperthin::{Options, Search, sparsify, verify};

use crate::context::{Context, stem};
use crate::process::Run;
use crate::report::Table;

const FAMILIES: [Family; 3] = [Family::Planted, Family::HeavyTailed, Family::Directed];
/// Where the default run keeps nearly everything, this part is asked for, to have an error at all.
const MOST_KEPT: f64 = 0.98;
/// The inputs of small rank, on which `--certify` removes much.
const CERTIFIED: [&str; 3] = ["contact-high-school", "email-Eu", "tags-math-sx"];

pub fn run(context: &Context) -> Result<String> {
    let (vertices, edges) = (context.shrunk(500), context.shrunk(50_000));
    let files = match context.arguments.data {
        Some(_) => context.real_files()?,
        None => context.families(&FAMILIES, vertices, edges)?,
    };
    let mut table = Table::new(&[
        "Input",
        "Kept",
        "Error",
        "At effort 30",
        "Ratio",
        "Range of cuts",
        "Range of all vectors",
        "Seconds for the range",
    ]);
    for file in &files {
        table.row(&of_a_size(context, file)?);
    }
    let mut certified =
        Table::new(&["Input", "Objective", "Epsilon", "Share kept", "Range", "Seconds"]);
    for file in context.inputs(&CERTIFIED, vertices, edges)? {
        for (objective, epsilon) in [("spectral", "0.3"), ("cut", "0.5")] {
            let flags = ["--certify", "--objective", objective, "--epsilon", epsilon];
            let (run, _) = context.sparsify(&file, &flags)?;
            let share = run.number("/output_edges")? / run.number("/input_edges")?;
            certified.row(&[
                stem(&file),
                objective.into(),
                epsilon.into(),
                format!("{:.1}%", 100.0 * share),
                range(&run),
                format!("{:.1}", run.seconds),
            ]);
        }
    }
    Ok(format!("{table}\n{certified}"))
}

fn of_a_size(context: &Context, file: &Path) -> Result<[String; 8]> {
    let (default, _) = context.sparsify(file, &[])?;
    let most = MOST_KEPT * default.number("/distinct_edges")?;
    let size = default.number("/output_edges")?.min(most) as usize;
    let (run, output) = context.sparsify(file, &["--size", &size.to_string()])?;
    let search = || context.verify(file, &output, &["--effort", "30", "--seed", "7"])?.error();
    let longer = (!context.arguments.no_long_search).then(search).transpose()?;
    let (error, has_range) = (run.error()?, !range(&run).is_empty());
    let cuts = has_range.then(|| context.verify(file, &output, &["--objective", "cut"]));
    let seconds = has_range.then(|| range_seconds(file, size)).transpose()?;
    Ok([
        stem(file),
        run.number("/output_edges")?.to_string(),
        format!("{error:.3}"),
        longer.map_or(String::new(), |longer| format!("{longer:.3}")),
        longer.map_or(String::new(), |longer| format!("{:.3}", longer / error)),
        cuts.transpose()?.as_ref().map(range).unwrap_or_default(),
        range(&run),
        seconds.map_or(String::new(), |seconds| format!("{seconds:.2}")),
    ])
}

fn range(run: &Run) -> String {
    match ["/error/range/0", "/error/range/1"].map(|end| run.number(end)) {
        [Ok(low), Ok(high)] => format!("{low:.3} to {high:.3}"),
        _ => String::new(),
    }
}

/// What the range adds to a quick search, each at the least of three times.
fn range_seconds(file: &Path, size: usize) -> Result<f64> {
    let loaded = io::read(file, &ReadOptions::new())?;
    let graph = loaded.document().graph();
    let sparse = graph.select(sparsify(graph, &Options::size(size))?.selection())?;
    let seconds = |certify| {
        (0..3).try_fold(f64::INFINITY, |least, _| -> Result<f64> {
            let start = Instant::now();
            verify(graph, &sparse, &Search::new().effort(0).certify(certify))?;
            Ok(start.elapsed().as_secs_f64().min(least))
        })
    };
    Ok(seconds(true)? - seconds(false)?)
}
