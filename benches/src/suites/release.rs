//! The default run against that of an earlier release: size, time and memory, as ratios of one run.

use std::path::PathBuf;
use std::process::Command;

use anyhow::Result;
use hyperthin::io::{self, Document, WriteOptions};
use hyperthin::{Hypergraph, Seed, Vertex};
use rand::RngExt;

use super::cost;
use super::sizes::DENSE;
use crate::context::{Context, is_set_aside, stem};
use crate::process::{self, Run};
use crate::report::{Table, geometric_mean};

pub const LARGE_ARCS: &str = "large-arcs";
/// An input is large from this many pins.
const LARGE: f64 = 300_000.0;
const SEEDS: u64 = 5;

/// The geometric means of several runs.
struct Means {
    kept: f64,
    seconds: f64,
    mebibytes: f64,
    least_error: f64,
}

impl Means {
    fn of(runs: &[Run]) -> Result<Self> {
        let all = |of: fn(&Run) -> Result<f64>| runs.iter().map(of).collect::<Result<Vec<_>>>();
        Ok(Self {
            kept: geometric_mean(&all(|run| run.number("/output_edges"))?),
            seconds: geometric_mean(&all(|run| Ok(run.seconds))?),
            mebibytes: geometric_mean(&all(|run| Ok(run.mebibytes))?),
            least_error: all(Run::error)?.into_iter().fold(f64::INFINITY, f64::min),
        })
    }
}

pub fn run(context: &Context) -> Result<String> {
    let Some(release) = &context.arguments.release else {
        return Ok("Without `--release` there is nothing to compare with.".into());
    };
    let mut files = [context.real_files()?, cost::converted(context, |_| true)?].concat();
    files.extend(context.wants(LARGE_ARCS).then(|| large_arcs(context)).transpose()?);
    files.sort_by_key(|file| is_set_aside(file));
    let mut sampled = Table::new(&[
        "Input",
        "Set aside",
        "Pins",
        "Least error",
        "Edges kept",
        "Time",
        "Memory",
        "`--effort 0`: edges over the default's",
        "Its time over the default's",
        "And over the release's",
    ]);
    let mut skipped = Table::new(&[
        "Input",
        "Forecast to go",
        "Time over the release's `--size 100% --no-verify`",
    ]);
    let mut groups = [(); 5].map(|()| Vec::new());
    for file in &files {
        let ours = |flags: &[&str]| context.sparsify_command(file, flags).map(|one| one.0);
        let theirs = |flags: &[&str]| -> Result<Command> {
            let mut command = Command::new(release);
            command.args(ours(flags)?.get_args());
            Ok(command)
        };
        let info = process::run(context.hyperthin("info")?.arg(file).arg("--json"))?;
        if info.report["forecast"]["worthwhile"] == false {
            let lossless = process::fastest(9, &theirs(&["--size", "100%", "--no-verify"])?)?;
            let ratio = process::fastest(9, &ours(&[])?)?.seconds / lossless.seconds;
            let part =
                info.number("/forecast/kept_edges")? / info.number("/forecast/distinct_edges")?;
            skipped.row(&[
                stem(file),
                format!("{:.1}%", 100.0 * (1.0 - part)),
                format!("{ratio:.2}"),
            ]);
            continue;
        }
        let mut runs = [(); 3].map(|()| Vec::new());
        for seed in (0..SEEDS).map(|seed| seed.to_string()) {
            let commands = [
                theirs(&["--seed", &seed])?,
                ours(&["--seed", &seed])?,
                ours(&["--seed", &seed, "--effort", "0"])?,
            ];
            for (runs, command) in runs.iter_mut().zip(&commands) {
                runs.push(process::run(command)?);
            }
        }
        let [old, new, untuned] =
            [Means::of(&runs[0])?, Means::of(&runs[1])?, Means::of(&runs[2])?];
        let ratios = [
            new.kept / old.kept,
            new.seconds / old.seconds,
            new.mebibytes / old.mebibytes,
            untuned.kept / new.kept,
            untuned.seconds / new.seconds,
            untuned.seconds / old.seconds,
        ];
        let (pins, mark) = (info.number("/pins")?, if is_set_aside(file) { "Yes" } else { "" });
        let first = [stem(file), mark.into(), pins.to_string(), format!("{:.3}", new.least_error)];
        sampled.row(&[&first[..], &ratios.map(|ratio| format!("{ratio:.2}"))].concat());
        let is_own = file.parent() == context.arguments.data.as_deref();
        let is_dense = is_own && info.number("/edges")? >= DENSE * info.number("/vertices")?;
        let members = [
            is_dense,
            is_dense && !is_set_aside(file),
            is_set_aside(file),
            pins < LARGE,
            pins >= LARGE,
        ];
        groups.iter_mut().zip(members).filter(|one| one.1).for_each(|one| one.0.push(ratios));
    }
    let names = [
        "the dense sets",
        "those fitted on",
        "those set aside",
        "all under 300,000 pins",
        "all larger ones",
    ];
    for (name, rows) in names.iter().zip(groups).filter(|(_, rows)| !rows.is_empty()) {
        let mean =
            |column: usize| geometric_mean(&Vec::from_iter(rows.iter().map(|row| row[column])));
        let first = [
            format!("**Mean of {name}** ({})", rows.len()),
            String::new(),
            String::new(),
            String::new(),
        ];
        sampled.row(&Vec::from_iter(
            first.into_iter().chain((0..6).map(|i| format!("{:.2}", mean(i)))),
        ));
    }
    Ok(format!("{sampled}\n{skipped}"))
}

/// 60,000 arcs on 1,500 vertices of uneven degree. Each has one tail, and a head of up to 400 whose size
/// has a heavy tail.
fn large_arcs(context: &Context) -> Result<PathBuf> {
    const VERTICES: usize = 1500;
    let (mut graph, mut rng) = (Hypergraph::directed(VERTICES), Seed::new(1).rng());
    for _ in 0..context.shrunk(60_000) {
        let size = (3.0 * (1.0 - rng.random::<f64>()).powf(-1.4)).min(400.0) as usize;
        let vertex = |_| (rng.random::<f64>().powi(2) * VERTICES as f64) as Vertex;
        let pins = Vec::from_iter((0..=size).map(vertex));
        graph.add_arc(&pins[..1], &pins[1..], 1.0)?;
    }
    let path = context.scratch(&format!("{LARGE_ARCS}.arcs"));
    io::write(&path, &Document::new(graph), &WriteOptions::new())?;
    Ok(path)
}
