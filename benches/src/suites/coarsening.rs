//! What merging vertices loses, beside HyperEF and beside Mt-KaHyPar on the whole, and what it costs.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;
use hyperthin::generate::{Family, Generator};

use super::cost;
use crate::context::{Context, stem};
use crate::process::{self, Run};
use crate::report::{Table, geometric_mean};

/// The inputs in the folder `sparse` of `--data`.
pub const SPARSE: [&str; 9] = [
    "20news",
    "cora-authors",
    "dblp-authors",
    "ibm02",
    "ibm03",
    "ibm10.weight",
    "mag-10",
    "neuron",
    "powersim",
];
/// Those on which Mt-KaHyPar is slow, and a good partition keeps hubs and leaves apart.
const IRREGULAR: [&str; 3] = ["walmart-trips", "retail", "threads-math-sx"];

/// What HyperEF gave, run as published: the input, its clusters, the largest of them, their mean
/// conductance, and the lifted `km1` over the whole's with 2 and 8 parts.
const HYPER_EF: [(&str, usize, usize, f64, [f64; 2]); 6] = [
    ("ibm01", 3087, 40, 0.617, [1.64, 1.42]),
    ("ibm01", 1626, 68, 0.521, [2.02, 1.71]),
    ("ibm02", 4278, 84, 0.616, [1.26, 1.25]),
    ("ibm02", 2322, 128, 0.550, [1.50, 1.49]),
    ("ibm03", 5202, 75, 0.639, [1.34, 1.38]),
    ("ibm03", 2687, 121, 0.562, [1.57, 1.62]),
];

/// The files with these `names` that the folder `sparse` of `--data` has, and that `--only` allows.
pub fn sparse_files(context: &Context, names: &[&str]) -> Vec<PathBuf> {
    let Some(folder) = &context.arguments.data else { return Vec::new() };
    let wanted = names.iter().filter(|name| context.wants(name));
    wanted
        .map(|name| folder.join(format!("sparse/{name}.hgr")))
        .filter(|file| file.exists())
        .collect()
}

/// The real inputs, or without `--data` two generated ones.
fn inputs(context: &Context) -> Result<Vec<PathBuf>> {
    if context.arguments.data.is_none() {
        let size = context.shrunk(20_000);
        return context.families(&[Family::Planted, Family::HeavyTailed], size, size);
    }
    let mut files = sparse_files(context, &SPARSE);
    files.extend(context.real_files_named(&["ibm01", "retail"])?);
    files.extend(cost::converted(context, |name| IRREGULAR.contains(&name))?);
    files.sort_by_key(|file| stem(file));
    Ok(files)
}

fn coarsen(context: &Context, file: &Path, vertices: &str, flags: &[&str]) -> Result<Command> {
    let mut command = context.hyperthin("coarsen")?;
    command.arg(file).arg("-o").arg(context.scratch("coarse.hgr"));
    command.arg("--map").arg(context.scratch("map.txt"));
    command.args(["--json", "--vertices", vertices]).args(flags);
    Ok(command)
}

/// Mt-KaHyPar's `km1` on `file`, of its partition of that or of the last coarse hypergraph.
fn km1(context: &Context, file: &Path, is_lifted: bool, parts: &str, seed: &str) -> Result<f64> {
    let source = if is_lifted { context.scratch("coarse.hgr") } else { file.to_owned() };
    let mut script = context.script("partition.py");
    script.args([file, &source]).args([parts, "2", seed, "km1"]);
    process::run(script.args(is_lifted.then(|| context.scratch("map.txt"))))?.number("/km1")
}

/// The `km1` of each seed: that of the lifted partition, and that of the whole's.
#[derive(Clone, Default)]
struct Scores {
    lifted: Vec<f64>,
    whole: Vec<f64>,
}

impl Scores {
    fn ratio(&self) -> f64 {
        self.lifted.iter().sum::<f64>() / self.whole.iter().sum::<f64>()
    }

    /// Mt-KaHyPar is not repeatable on two threads, and one poor run can decide the mean.
    fn ratio_of_each_seed(&self) -> String {
        let ratio = |(lifted, whole): (&f64, &f64)| format!("{:.2}", lifted / whole);
        Vec::from_iter(self.lifted.iter().zip(&self.whole).map(ratio)).join(", ")
    }
}

/// The runs of three seeds, their mean conductance, and their scores for each number of `parts`.
fn measure(
    context: &Context,
    (file, vertices, flags): (&Path, &str, &[&str]),
    parts: &[&str],
) -> Result<(Vec<Run>, f64, Vec<Scores>)> {
    let seeds = if context.arguments.quick { &["0"][..] } else { &["0", "1", "2"] };
    let (mut runs, mut conductance) = (Vec::new(), 0.0);
    let mut scores = vec![Scores::default(); parts.len()];
    for seed in seeds {
        let mut command = coarsen(context, file, vertices, flags)?;
        let run = runs.push_mut(process::run(command.args(["--no-verify", "--seed", seed]))?);
        conductance += run.number("/mean_conductance")? / seeds.len() as f64;
        for (parts, scores) in parts.iter().zip(&mut scores) {
            scores.lifted.push(km1(context, file, true, parts, seed)?);
            scores.whole.push(km1(context, file, false, parts, seed)?);
        }
    }
    Ok((runs, conductance, scores))
}

fn pins_left(run: &Run) -> Result<String> {
    Ok(format!("{:.0}%", 100.0 * run.number("/output_pins")? / run.number("/input_pins")?))
}

pub fn quality(context: &Context) -> Result<String> {
    let files = inputs(context)?;
    let mut table = Table::new(&[
        "Input",
        "Pins left",
        "Mean conductance",
        "Lifted `km1`, 8 parts",
        "For each seed",
    ]);
    for file in &files {
        let (runs, conductance, scores) = measure(context, (file, "10%", &[]), &["8"])?;
        table.row(&[
            stem(file),
            pins_left(&runs[0])?,
            format!("{conductance:.3}"),
            format!("{:.3}", scores[0].ratio()),
            scores[0].ratio_of_each_seed(),
        ]);
    }
    Ok(format!("{}At a tenth of the vertices:\n\n{table}", against_hyper_ef(context, &files)?))
}

fn against_hyper_ef(context: &Context, files: &[PathBuf]) -> Result<String> {
    let mut table = Table::new(&[
        "Input",
        "Clusters",
        "Largest (HyperEF's)",
        "Mean conductance (HyperEF's)",
        "Pins left",
        "Lifted `km1`, 2 parts (HyperEF's)",
        "8 parts (HyperEF's)",
    ]);
    let (mut conductances, mut losses) = (Vec::new(), [0.0; 2]);
    for (name, clusters, largest, their_conductance, their_ratios) in HYPER_EF {
        let Some(file) = files.iter().find(|file| stem(file) == name) else { continue };
        let flags = ["--max-weight", &largest.to_string()];
        let (runs, conductance, scores) =
            measure(context, (file, &clusters.to_string(), &flags), &["2", "8"])?;
        let ratios = Vec::from_iter(scores.iter().map(Scores::ratio));
        let heaviest = runs.iter().try_fold(0.0, |most: f64, run| {
            run.number("/heaviest_vertex").map(|own| most.max(own))
        })?;
        conductances.push(conductance / their_conductance);
        for (loss, ratios) in losses.iter_mut().zip([&ratios[..], &their_ratios]) {
            *loss += ratios.iter().map(|ratio| ratio - 1.0).sum::<f64>();
        }
        let lifted = |place: usize| format!("{:.2} ({:.2})", ratios[place], their_ratios[place]);
        table.row(&[
            name.into(),
            runs[0].number("/output_vertices")?.to_string(),
            format!("{heaviest} ({largest})"),
            format!("{conductance:.3} ({their_conductance:.3})"),
            pins_left(&runs[0])?,
            lifted(0),
            lifted(1),
        ]);
    }
    if conductances.is_empty() {
        return Ok(String::new());
    }
    let [ours, theirs] = losses.map(|sum| 100.0 * sum / (2 * conductances.len()) as f64);
    Ok(format!(
        "{table}\nThe conductance is {:.2} of HyperEF's (geometric mean). The mean loss of `km1` is {ours:.0}%, and HyperEF's is {theirs:.0}%.\n\n",
        geometric_mean(&conductances)
    ))
}

/// The fastest run on two threads, and how many times as long one thread takes. That is the median
/// over pairs of runs, as the speed of a machine drifts.
fn timed(context: &Context, file: &Path) -> Result<(Run, f64)> {
    let run = |threads| {
        process::run(&coarsen(context, file, "10%", &["--no-verify", "--threads", threads])?)
    };
    let (mut best, mut ratios) = (run("2")?, Vec::new());
    let pairs = if best.seconds < 2.0 && !context.arguments.quick { 9 } else { 3 };
    for _ in 0..pairs {
        let (one, two) = (run("1")?, run("2")?);
        ratios.push(one.seconds / two.seconds);
        best = if two.seconds < best.seconds { two } else { best };
    }
    ratios.sort_by(f64::total_cmp);
    Ok((best, ratios[pairs / 2]))
}

pub fn speed(context: &Context) -> Result<String> {
    let mut table = Table::new(&[
        "Input",
        "Pins",
        "Seconds",
        "Over `info`",
        "One thread over two",
        "MiB",
        "Seconds with eigenvalues",
        "Their mean rise",
    ]);
    for file in &inputs(context)? {
        let info =
            process::fastest(3, context.hyperthin("info")?.arg(file).args(["--threads", "2"]))?;
        let (two, speedup) = timed(context, file)?;
        let verified = process::run(&coarsen(context, file, "10%", &["--threads", "2"])?)?;
        table.row(&[
            stem(file),
            two.number("/input_pins")?.to_string(),
            format!("{:.2}", two.seconds),
            format!("{:.1}", two.seconds / info.seconds),
            format!("{speedup:.2}"),
            format!("{:.0}", two.mebibytes),
            format!("{:.1}", verified.seconds),
            verified
                .number("/eigenvalues/mean_rise")
                .map_or(String::new(), |rise| format!("{rise:.2}")),
        ]);
    }

    let mut growth = Table::new(&[
        "Family",
        "Pins",
        "Seconds",
        "MiB",
        "Time for each pin, at ten times the size",
        "Memory for each pin",
        "One thread over two",
    ]);
    for family in [Family::Planted, Family::HeavyTailed]
        .into_iter()
        .filter(|one| context.wants(&one.to_string()))
    {
        let run = |size: usize| {
            let clusters = if family == Family::Planted { size / 500 } else { 1 };
            let generator = Generator::new(family).vertices(size).edges(size).clusters(clusters);
            timed(context, &context.generated("growth.hgr", generator)?)
        };
        let (small, small_speedup) = run(context.shrunk(100_000))?;
        let (large, large_speedup) = run(context.shrunk(1_000_000))?;
        let pins = large.number("/input_pins")? / small.number("/input_pins")?;
        growth.row(&[
            family.to_string(),
            format!("{} and {}", small.number("/input_pins")?, large.number("/input_pins")?),
            format!("{:.2} and {:.1}", small.seconds, large.seconds),
            format!("{:.0} and {:.0}", small.mebibytes, large.mebibytes),
            format!("{:.2}", large.seconds / small.seconds / pins),
            format!("{:.2}", large.mebibytes / small.mebibytes / pins),
            format!("{small_speedup:.2} and {large_speedup:.2}"),
        ]);
    }
    Ok(format!("{table}\n{growth}"))
}
