//! What the default run costs on large inputs, and what it saves a partitioner.

use std::path::{Path, PathBuf};

use anyhow::Result;
use hyperthin::generate::{Family, Generator};

use crate::chart;
use crate::context::{Context, stem};
use crate::lists::RANK;
use crate::process;
use crate::report::{self, Table};

/// The large inputs, each with its file in `--data`.
const INPUTS: [(&str, &str); 4] = [
    ("verses", "verses.txt.gz"),
    ("threads-math-sx", "threads-math-sx-nverts.txt.gz"),
    ("walmart-trips", "hyperedges-walmart-trips.txt"),
    ("blogcatalog", "blogcatalog.txt.gz"),
];
const THREADS: &str = "2";

pub fn names() -> impl Iterator<Item = &'static str> {
    INPUTS.into_iter().map(|input| input.0)
}

/// Those of the large inputs that are wanted, and that `--data` has and `--only` allows, as hMETIS.
pub fn converted(context: &Context, wanted: impl Fn(&str) -> bool) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for (name, file) in INPUTS.iter().filter(|input| wanted(input.0) && context.wants(input.0)) {
        let source = context.arguments.data.as_ref().map(|folder| folder.join(file));
        if let Some(source) = source.filter(|source| source.exists()) {
            let target = files.push_mut(context.scratch(&format!("{name}.hgr")));
            process::run(context.hyperthin("convert")?.arg(source).arg("-o").arg(target))?;
        }
    }
    Ok(files)
}

pub fn run(context: &Context) -> Result<String> {
    let mut files = converted(context, |_| true)?;
    if context.wants("uniform") {
        let generator = Generator::new(Family::Uniform).rank(RANK).vertices(context.shrunk(5000));
        files.push(context.generated("uniform.hgr", generator.edges(context.shrunk(10_000_000)))?);
    }
    let mut table = Table::new(&[
        "Input",
        "Edges",
        "Kept",
        "Error",
        "Error at effort 10",
        "Seconds",
        "MiB",
        "Time over the unchecked run's",
    ]);
    for file in &files {
        let (ours, output) = context.sparsify(file, &[])?;
        let longer = context.long_search(file, &output)?;
        // A twentieth of a sparse input cannot connect it.
        let (edges, kept) = (ours.number("/input_edges")?, ours.number("/output_edges")?);
        let size = if kept < 0.1 * edges { "5%".into() } else { kept.to_string() };
        let (unchecked, _) = context.sparsify_command(file, &["--size", &size, "--no-verify"])?;
        table.row(&[
            stem(file),
            edges.to_string(),
            kept.to_string(),
            format!("{:.3}", ours.error()?),
            longer.map_or(String::new(), |error| format!("{error:.3}")),
            format!("{:.1}", ours.seconds),
            format!("{:.0}", ours.mebibytes),
            format!("{:.1}", ours.seconds / process::fastest(2, &unchecked)?.seconds),
        ]);
    }
    Ok(table.to_string())
}

/// The default run and then Mt-KaHyPar, against Mt-KaHyPar alone.
pub fn payoff(context: &Context) -> Result<String> {
    let files = match context.arguments.data {
        Some(_) => converted(context, |name| name == "verses")?,
        None => context.families(&[Family::Planted], 2000, context.shrunk(1_000_000))?,
    };
    let mut table = Table::new(&[
        "Input",
        "Parts",
        "Seconds on the whole",
        "Sparsifying",
        "On the sparsifier",
        "Times as fast",
        "`km1` over the whole's",
    ]);
    let mut times = Vec::new();
    for file in &files {
        let partition = |input: &Path, parts: &str, seed: &str| -> Result<[f64; 2]> {
            let mut script = context.script("partition.py");
            let run = process::run(script.args([file, input]).args([parts, THREADS, seed, "km1"]))?;
            Ok([run.number("/seconds")?, run.number("/km1")?])
        };
        let (mut sparsifying, mut runs) = (Vec::new(), [Vec::new(), Vec::new()]);
        for seed in ["0", "1", "2"] {
            let (ours, output) = context.sparsify(file, &["--threads", THREADS, "--seed", seed])?;
            sparsifying.push(ours.seconds);
            for (parts, runs) in ["2", "8"].into_iter().zip(&mut runs) {
                runs.push(partition(&output, parts, seed)?);
            }
        }
        let sparsifying = median(sparsifying);
        for (parts, runs) in ["2", "8"].into_iter().zip(runs) {
            let [whole_seconds, whole_km1] = partition(file, parts, "0")?;
            let [seconds, km1] = [0, 1].map(|i| median(runs.iter().map(|run| run[i]).collect()));
            table.row(&[
                stem(file),
                parts.into(),
                format!("{whole_seconds:.0}"),
                format!("{sparsifying:.1}"),
                format!("{seconds:.1}"),
                format!("{:.1}", whole_seconds / (sparsifying + seconds)),
                format!("{:.3}", km1 / whole_km1),
            ]);
            let name = format!("{}, {parts} parts", stem(file));
            times.push((name, [sparsifying + seconds, whole_seconds]));
        }
    }
    if !context.arguments.write {
        return Ok(table.to_string());
    }
    let (title, series) = ("Time to partition", ["hyperthin, then Mt-KaHyPar", "Mt-KaHyPar alone"]);
    let svg = chart::paired_bars(title, series, &times, |seconds| format!("{seconds:.0} s"))?;
    Ok(format!("{}\n\n{table}", report::save_chart("payoff", title, &svg)?))
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}
