//! The partitioner beside Mt-KaHyPar's default preset, what sampling earns it, and how it grows.

use std::path::{Path, PathBuf};
use std::time::Instant;

use anyhow::Result;
use hyperthin::generate::{Family, Generator};
use hyperthin::io::{self, ReadOptions};
use hyperthin::partitioning::Partitioner;
use hyperthin::partitioning::internal::{Parameters, with_parameters};

use super::{coarsening, cost};
use crate::context::{Context, stem};
use crate::process::{self, Run};
use crate::report::{Table, geometric_mean};

const THREADS: &str = "2";
const DENSE: [&str; 4] = ["tags-math-sx", "congress-bills", "house-cosponsor", "verses"];
const IRREGULAR: [&str; 4] = ["retail", "walmart-trips", "threads-math-sx", "mag-10"];
const CIRCUITS: [&str; 6] = ["ibm01", "ibm02", "ibm03", "ibm10.weight", "neuron", "powersim"];
/// The least two-way cuts in the TILOS repository, with each side within 48% to 52%.
const BEST_KNOWN: [(&str, usize); 3] = [("ibm01", 201), ("ibm02", 325), ("ibm03", 952)];

/// Those of the real inputs that have these `names`, in that order, or without `--data` generated ones.
fn inputs(context: &Context, names: &[&str]) -> Result<Vec<PathBuf>> {
    let mut files = context.inputs(names, context.shrunk(2000), context.shrunk(50_000))?;
    files.extend(coarsening::sparse_files(context, names));
    files.extend(cost::converted(context, |name| names.contains(&name))?);
    files.sort_by_key(|file| names.iter().position(|name| *name == stem(file)));
    Ok(files)
}

/// The numbers of parts, and the seeds. The peer takes minutes on verses, and one cell of ibm10.weight
/// is heavier than a part of 64 may be.
fn plan(context: &Context, file: &Path) -> (&'static [usize], std::ops::Range<u64>) {
    match stem(file).as_str() {
        _ if context.arguments.quick => (&[2, 8], 0..1),
        "verses" => (&[2, 8], 0..1),
        "ibm10.weight" => (&[2, 8], 0..3),
        _ => (&[2, 8, 64], 0..3),
    }
}

fn ours(context: &Context, file: &Path, parts: usize, seed: u64, flags: &[&str]) -> Result<Run> {
    let mut command = context.hyperthin("partition")?;
    command.arg(file).arg("-o").arg(context.scratch("parts.txt"));
    command.args(["--one-per-line", "--json", "--threads", THREADS]).args(flags);
    process::run(command.args(["--parts", &parts.to_string(), "--seed", &seed.to_string()]))
}

fn peer(context: &Context, file: &Path, parts: usize, seed: u64, objective: &str) -> Result<Run> {
    let mut script = context.script("partition.py");
    let [parts, seed] = [parts.to_string(), seed.to_string()];
    process::run(script.args([file, file]).args([&parts, THREADS, &seed, objective]))
}

/// One run of each on the same task.
struct Pair {
    parts: usize,
    ours: Run,
    peer: Run,
}

fn mean_of<T>(all: impl IntoIterator<Item = T>, figure: impl Fn(T) -> Result<f64>) -> Result<f64> {
    Ok(geometric_mean(&all.into_iter().map(figure).collect::<Result<Vec<_>>>()?))
}

impl Pair {
    fn new(
        context: &Context,
        file: &Path,
        parts: usize,
        seed: u64,
        objective: &str,
    ) -> Result<Self> {
        let ours = ours(context, file, parts, seed, &["--objective", objective])?;
        Ok(Self { parts, ours, peer: peer(context, file, parts, seed, objective)? })
    }

    fn ratio(&self, objective: &str) -> Result<f64> {
        let pointer = format!("/{objective}");
        Ok(self.ours.number(&pointer)? / self.peer.number(&pointer)?)
    }

    fn speedup(&self) -> Result<f64> {
        Ok(self.peer.number("/seconds")? / self.ours.seconds)
    }

    fn memory_ratio(&self) -> Result<f64> {
        Ok(self.ours.mebibytes / self.peer.number("/mebibytes")?)
    }
}

pub fn against_peer(context: &Context) -> Result<String> {
    let mut table = Table::new(&[
        "Input",
        "`km1` over the peer's",
        "With 2, 8 and 64 parts",
        "Seconds",
        "Times as fast",
        "Memory over the peer's, at most",
        "`km1` at effort 10",
        "Its times as fast",
    ]);
    for file in &inputs(context, &[&DENSE[..], &IRREGULAR, &CIRCUITS].concat())? {
        let ((all_parts, seeds), mut pairs, mut harder) =
            (plan(context, file), Vec::new(), Vec::new());
        for (&parts, seed) in
            all_parts.iter().flat_map(|parts| seeds.clone().map(move |seed| (parts, seed)))
        {
            pairs.push(Pair::new(context, file, parts, seed, "km1")?);
            if !context.arguments.no_long_search {
                harder.push(ours(context, file, parts, seed, &["--effort", "10"])?);
            }
        }
        let with = |&parts: &usize| {
            let own = pairs.iter().filter(|pair| pair.parts == parts);
            Ok(format!("{:.3}", mean_of(own, |pair| pair.ratio("km1"))?))
        };
        let memory = pairs
            .iter()
            .try_fold(0.0, |most, pair| pair.memory_ratio().map(|own| own.max(most)))?;
        let at_effort = || harder.iter().zip(&pairs);
        let km1 =
            mean_of(
                at_effort(),
                |(run, pair)| Ok(run.number("/km1")? / pair.peer.number("/km1")?),
            )?;
        let speedup =
            mean_of(at_effort(), |(run, pair)| Ok(pair.peer.number("/seconds")? / run.seconds))?;
        let if_run = |cell: String| if harder.is_empty() { String::new() } else { cell };
        table.row(&[
            stem(file),
            format!("{:.3}", mean_of(&pairs, |pair| pair.ratio("km1"))?),
            all_parts.iter().map(with).collect::<Result<Vec<_>>>()?.join(", "),
            format!("{:.2}", mean_of(&pairs, |pair| Ok(pair.ours.seconds))?),
            format!("{:.1}", mean_of(&pairs, Pair::speedup)?),
            format!("{memory:.2}"),
            if_run(format!("{km1:.3}")),
            if_run(format!("{speedup:.2}")),
        ]);
    }
    Ok(table.to_string())
}

/// The other objectives, many parts, and the two-way cuts of the circuits.
pub fn other_tasks(context: &Context) -> Result<String> {
    let mut table = Table::new(&[
        "Input",
        "Parts",
        "Objective",
        "Cost over the peer's",
        "Times as fast",
        "Memory over the peer's",
    ]);
    for file in &inputs(context, &["tags-math-sx", "walmart-trips", "ibm03", "neuron"])? {
        let many = (stem(file) == "neuron").then_some((4096, "km1"));
        for (parts, objective) in [(8, "cut"), (8, "soed")].into_iter().chain(many) {
            let pair = Pair::new(context, file, parts, 0, objective)?;
            table.row(&[
                stem(file),
                parts.to_string(),
                format!("`{objective}`"),
                format!("{:.3}", pair.ratio(objective)?),
                format!("{:.1}", pair.speedup()?),
                format!("{:.2}", pair.memory_ratio()?),
            ]);
        }
    }
    let mut cuts = Table::new(&["Input", "Two-way cuts", "At effort 10", "Best known"]);
    for file in &inputs(context, &BEST_KNOWN.map(|best| best.0))? {
        let Some((name, best)) = BEST_KNOWN.iter().find(|best| best.0 == stem(file)) else {
            continue;
        };
        let of_seeds = |effort: &str| -> Result<String> {
            let cut = |seed| {
                ours(context, file, 2, seed, &["--imbalance", "0.0399", "--effort", effort])?
                    .number("/cut")
            };
            Ok((0..3)
                .map(|seed| Ok(cut(seed)?.to_string()))
                .collect::<Result<Vec<_>>>()?
                .join(", "))
        };
        cuts.row(&[(*name).into(), of_seeds("1")?, of_seeds("10")?, best.to_string()]);
    }
    Ok(format!("{table}\n{cuts}"))
}

pub fn ablation(context: &Context) -> Result<String> {
    let mut table = Table::new(&[
        "Input",
        "No sampling: `km1` over the default's",
        "Its time over the default's",
        "Uniform sample: `km1`",
        "Its time",
    ]);
    let variants = [
        Parameters::DEFAULT,
        Parameters { least_saving: f64::INFINITY, ..Parameters::DEFAULT },
        Parameters { is_uniform: true, ..Parameters::DEFAULT },
    ];
    let pool = rayon::ThreadPoolBuilder::new().num_threads(THREADS.parse()?).build()?;
    for file in &inputs(context, &[&DENSE[..], &IRREGULAR[..3]].concat())? {
        let (loaded, (all_parts, _)) = (io::read(file, &ReadOptions::new())?, plan(context, file));
        let mut figures = Vec::new();
        for parameters in variants {
            let (mut costs, mut times) = (Vec::new(), Vec::new());
            for &parts in all_parts {
                let (partitioner, start) =
                    (with_parameters(Partitioner::new(parts), parameters), Instant::now());
                costs.push(
                    pool.install(|| partitioner.partition(loaded.document().graph()))?
                        .score()
                        .km1(),
                );
                times.push(start.elapsed().as_secs_f64());
            }
            figures.push((geometric_mean(&costs), geometric_mean(&times)));
        }
        let over_default = |one: &(f64, f64)| {
            [format!("{:.3}", one.0 / figures[0].0), format!("{:.2}", one.1 / figures[0].1)]
        };
        table.row(&Vec::from_iter(
            [stem(file)].into_iter().chain(figures[1..].iter().flat_map(over_default)),
        ));
    }
    Ok(table.to_string())
}

pub fn growth(context: &Context) -> Result<String> {
    let mut table = Table::new(&["Family", "Vertices", "Seconds", "Times as long", "MiB"]);
    let edges = [context.shrunk(1_000_000), context.shrunk(10_000_000)];
    for (family, vertices) in [
        (Family::Planted, [5000, 5000]),
        (Family::Planted, [20_000, 200_000]),
        (Family::HeavyTailed, [20_000, 200_000]),
    ] {
        if !context.wants(&family.to_string()) {
            continue;
        }
        let vertices = vertices.map(|count| context.shrunk(count));
        let seconds_and_memory = |size: usize| -> Result<(f64, f64)> {
            let generator = Generator::new(family).vertices(vertices[size]).edges(edges[size]);
            let file = context.generated("growth.hgr", generator)?;
            let runs: Vec<_> =
                (0..3).map(|seed| ours(context, &file, 8, seed, &[])).collect::<Result<_>>()?;
            Ok((mean_of(&runs, |run| Ok(run.seconds))?, mean_of(&runs, |run| Ok(run.mebibytes))?))
        };
        let (small, large) = (seconds_and_memory(0)?, seconds_and_memory(1)?);
        table.row(&[
            family.to_string(),
            format!("{} and {}", vertices[0], vertices[1]),
            format!("{:.2} and {:.1}", small.0, large.0),
            format!("{:.1}", large.0 / small.0),
            format!("{:.0} and {:.0}", small.1, large.1),
        ]);
    }
    Ok(table.to_string())
}
