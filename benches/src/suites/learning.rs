//! Labelling and clustering against linear baselines, and what sparsifying first gains.

use std::collections::{HashMap, HashSet};
use std::path::PathBuf;

use anyhow::{Context as _, Result, ensure};
use hyperthin::connectivity::Partition;
use hyperthin::generate::{Family, Generator};
use hyperthin::io::{self, Names, ReadOptions};
use hyperthin::learning::normalised_cut;
use hyperthin::{Hypergraph, Seed};
use rand::seq::index::sample;

use super::cost;
use crate::context::{Context, stem};
use crate::process::{self, Run};
use crate::report::Table;

const DRAWS: u64 = 5;
/// The baseline's `alpha`. It is given the best of these on each input, with hindsight.
const SPREADS: [f64; 3] = [0.5, 0.9, 0.99];
/// An input is sparsified if it has this many edges, and this many for each vertex.
const LEAST_EDGES: (usize, usize) = (20_000, 20);

struct Labelled {
    file: PathBuf,
    graph: Hypergraph,
    names: Names,
    truth: Vec<usize>,
    classes: usize,
}

/// Means over the draws.
#[derive(Default)]
struct Outcome {
    accuracy: f64,
    solving: f64,
    sparsifying: f64,
}

pub fn run(context: &Context) -> Result<String> {
    let mut accuracies =
        Table::new(&["Input", "Classes", "`classify`", "Linear", "Its alpha", "One linear step"]);
    let mut shortcuts = Table::new(&[
        "Input",
        "Accuracy lost, points",
        "Solve, s",
        "On a tenth, s",
        "Speed-up",
        "With sparsifying, s",
        "With sparsifying and measuring, s",
    ]);
    let mut clusters = Table::new(&[
        "Input",
        "Clusters",
        "Method",
        "Adjusted Rand index",
        "Normalised cut",
        "Seconds",
    ]);
    for set in labelled_sets(context)? {
        let name = stem(&set.file);
        let whole = set.classify(context, &[])?;
        let linear = SPREADS
            .map(|spread| (set.linear_accuracy(|y| propagate(&set.graph, y, spread)), spread));
        let best = linear.into_iter().fold(linear[0], |a, b| if b.0 > a.0 { b } else { a });
        accuracies.row(&[
            name.clone(),
            set.classes.to_string(),
            format!("{:.3}", whole.accuracy),
            format!("{:.3}", best.0),
            best.1.to_string(),
            format!("{:.3}", set.linear_accuracy(|y| step(&set.graph, y))),
        ]);
        if set.graph.edge_count() >= LEAST_EDGES.0.max(LEAST_EDGES.1 * set.truth.len()) {
            let tenth = set.classify(context, &["--size", "10%", "--no-verify"])?;
            let measured = set.run_classify(context, 0, &["--size", "10%"])?.0;
            shortcuts.row(&[
                name.clone(),
                format!("{:.1}", 100.0 * (whole.accuracy - tenth.accuracy)),
                format!("{:.3}", whole.solving),
                format!("{:.3}", tenth.solving),
                format!("{:.1}", whole.solving / tenth.solving),
                format!("{:.3}", tenth.solving + tenth.sparsifying),
                format!("{:.3}", tenth.solving + measured.number("/sparsifier/seconds")?),
            ]);
        }
        for (method, (parts, seconds)) in
            [("`cluster`", set.cluster(context)?), ("spectral", set.cluster_spectrally(context)?)]
        {
            clusters.row(&[
                name.clone(),
                set.classes.to_string(),
                method.into(),
                format!("{:.3}", adjusted_rand_index(parts.labels(), &set.truth)),
                format!("{:.3}", normalised_cut(&set.graph, &parts)?),
                format!("{seconds:.2}"),
            ]);
        }
    }
    Ok(format!("{accuracies}\n{shortcuts}\n{clusters}"))
}

/// The files in `--data` that have their labels beside them, or else planted inputs.
fn labelled_sets(context: &Context) -> Result<Vec<Labelled>> {
    let mut sets = Vec::new();
    let folder = context.arguments.data.clone().unwrap_or_default();
    let walmart = cost::converted(context, |name| name == "walmart-trips")?;
    for file in context.real_files()?.into_iter().chain(walmart) {
        let names = [format!("{}.labels", stem(&file)), format!("node-labels-{}.txt", stem(&file))];
        if let Some(labels) = names.map(|name| folder.join(name)).iter().find(|path| path.exists())
        {
            let text = std::fs::read_to_string(labels)?;
            let truth: Result<_, _> = text.lines().map(|line| line.trim().parse()).collect();
            sets.push(Labelled::new(file, truth.with_context(|| labels.display().to_string())?)?);
        }
    }
    if sets.is_empty() {
        for (classes, edges) in [(2, 50_000), (8, 2000)] {
            let planted =
                Generator::new(Family::Planted).vertices(800).edges(edges).clusters(classes);
            let truth = planted.labels()?.labels().iter().map(|&class| class as usize).collect();
            let file = context.generated(&format!("planted-{classes}.hgr"), planted)?;
            sets.push(Labelled::new(file, truth)?);
        }
    }
    Ok(sets)
}

impl Labelled {
    fn new(file: PathBuf, mut truth: Vec<usize>) -> Result<Self> {
        let document = io::read(&file, &ReadOptions::new())?.into_document();
        let (graph, names) = (document.graph().clone(), document.vertex_names().clone());
        ensure!(truth.len() == names.len(), "{} needs one class a vertex", file.display());
        let mut classes = truth.clone();
        classes.sort_unstable();
        classes.dedup();
        for class in &mut truth {
            *class = classes.partition_point(|other| other < class);
        }
        Ok(Self { file, graph, names, truth, classes: classes.len() })
    }

    /// A uniform tenth of the vertices.
    fn known(&self, draw: u64) -> Vec<usize> {
        let count = self.truth.len();
        sample(&mut Seed::new(draw).rng(), count, count.div_ceil(10)).into_vec()
    }

    /// The share of the other vertices that are right. One without a label is wrong.
    fn accuracy(&self, draw: u64, labels: &[Option<usize>]) -> f64 {
        let known = HashSet::<usize>::from_iter(self.known(draw));
        let hidden = (0..labels.len()).filter(|vertex| !known.contains(vertex));
        let right = hidden.filter(|&vertex| labels[vertex] == Some(self.truth[vertex])).count();
        right as f64 / (labels.len() - known.len()) as f64
    }

    fn classify(&self, context: &Context, flags: &[&str]) -> Result<Outcome> {
        let mut mean = Outcome::default();
        for draw in 0..DRAWS {
            let (run, labels) = self.run_classify(context, draw, flags)?;
            ensure!(run.report["converged"] == true, "{} did not converge", self.file.display());
            mean.accuracy += self.accuracy(draw, &labels) / DRAWS as f64;
            mean.solving += run.number("/seconds")? / DRAWS as f64;
            mean.sparsifying += run.number("/sparsifier/seconds").unwrap_or(0.0) / DRAWS as f64;
        }
        Ok(mean)
    }

    fn run_classify(
        &self,
        context: &Context,
        draw: u64,
        flags: &[&str],
    ) -> Result<(Run, Vec<Option<usize>>)> {
        let (path, known) = (context.scratch("known.txt"), self.known(draw));
        let names = Names::new(known.iter().filter_map(|&vertex| self.names.get(vertex)))?;
        let classes: Vec<_> = known.iter().map(|&vertex| self.truth[vertex]).collect();
        io::write_labels(&path, &names, &classes, &Names::numbered(self.classes))?;
        let mut command = context.hyperthin("classify")?;
        command.arg("--labels").arg(path).args(["--seed", &draw.to_string()]).args(flags);
        self.labels_from(context, command)
    }

    /// The parts that `cluster` finds, and the seconds of its whole process.
    fn cluster(&self, context: &Context) -> Result<(Partition, f64)> {
        let mut command = context.hyperthin("cluster")?;
        command.args(["--clusters", &self.classes.to_string()]);
        let (run, labels) = self.labels_from(context, command)?;
        let parts = labels.into_iter().map(|label| Some(label? as u32)).collect::<Option<Vec<_>>>();
        Ok((Partition::from_labels(parts.context("a vertex has no part")?), run.seconds))
    }

    /// The parts that plain spectral clustering finds, and its seconds without starting Python.
    fn cluster_spectrally(&self, context: &Context) -> Result<(Partition, f64)> {
        let mut script = context.script("spectral.py");
        let run = process::run(script.arg(&self.file).arg(self.classes.to_string()))?;
        let parts: Vec<u32> = serde_json::from_value(run.report["parts"].clone())?;
        Ok((Partition::from_labels(parts), run.number("/seconds")?))
    }

    /// Runs a command that writes labels numbered from 1, and numbers them from 0.
    fn labels_from(
        &self,
        context: &Context,
        mut command: std::process::Command,
    ) -> Result<(Run, Vec<Option<usize>>)> {
        let output = context.scratch("labels.txt");
        let run = process::run(command.arg(&self.file).arg("-o").arg(&output).arg("--json"))?;
        let found = io::read_labels(output, &self.names)?;
        let mut labels = vec![None; self.truth.len()];
        for &(vertex, label) in found.pairs() {
            let name = found.names().get(label).context("a label has no name")?;
            labels[vertex as usize] = name.to_string().parse::<usize>()?.checked_sub(1);
        }
        Ok((run, labels))
    }

    /// The accuracy of the largest score, with each class scaled to the same mass.
    fn linear_accuracy(&self, spread_out: impl Fn(&[f64]) -> Vec<f64>) -> f64 {
        let of_draw = |draw| {
            let known = self.known(draw);
            let mut best = vec![(0.0, None); self.truth.len()];
            for class in 0..self.classes {
                let mut sources = vec![0.0; self.truth.len()];
                known.iter().filter(|&&v| self.truth[v] == class).for_each(|&v| sources[v] = 1.0);
                let scores = spread_out(&sources);
                let mass: f64 = scores.iter().sum();
                for (best, score) in best.iter_mut().zip(scores) {
                    if score / mass > best.0 {
                        *best = (score / mass, Some(class));
                    }
                }
            }
            self.accuracy(draw, &best.iter().map(|best| best.1).collect::<Vec<_>>())
        };
        (0..DRAWS).map(of_draw).sum::<f64>() / DRAWS as f64
    }
}

/// One step of the normalised walk: `S f`, where `S = D^-1/2 H W De^-1 H' D^-1/2`.
fn step(graph: &Hypergraph, scores: &[f64]) -> Vec<f64> {
    let inverse_root = |degree: f64| if degree > 0.0 { degree.sqrt().recip() } else { 0.0 };
    let scales: Vec<f64> = graph.degrees().into_iter().map(inverse_root).collect();
    let mut next = vec![0.0; scores.len()];
    for edge in graph.edges() {
        let pins = || edge.pins().iter().map(|&vertex| vertex as usize);
        let sum: f64 = pins().map(|v| scales[v] * scores[v]).sum();
        let share = edge.weight() * sum / edge.pins().len() as f64;
        pins().for_each(|v| next[v] += scales[v] * share);
    }
    next
}

/// Zhou-style propagation: solves `(I - spread S) f = sources` by conjugate gradients.
fn propagate(graph: &Hypergraph, sources: &[f64], spread: f64) -> Vec<f64> {
    let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    let add = |a: &[f64], factor: f64, b: &[f64]| -> Vec<f64> {
        a.iter().zip(b).map(|(a, b)| a + factor * b).collect()
    };
    let mut scores = vec![0.0; sources.len()];
    let (mut residual, mut direction) = (sources.to_vec(), sources.to_vec());
    while dot(&residual, &residual) > 1e-14 * dot(sources, sources) {
        let before = dot(&residual, &residual);
        let image = add(&direction, -spread, &step(graph, &direction));
        let length = before / dot(&direction, &image);
        scores = add(&scores, length, &direction);
        residual = add(&residual, -length, &image);
        direction = add(&residual, dot(&residual, &residual) / before, &direction);
    }
    scores
}

/// Hubert and Arabie's index: 1 for equal partitions, and 0 on average for unrelated ones.
fn adjusted_rand_index(found: &[u32], truth: &[usize]) -> f64 {
    fn pairs_together<K: Eq + std::hash::Hash>(keys: impl Iterator<Item = K>) -> f64 {
        let mut sizes = HashMap::<K, usize>::new();
        keys.for_each(|key| *sizes.entry(key).or_default() += 1);
        sizes.values().map(|size| size * (size - 1) / 2).sum::<usize>() as f64
    }
    let both = pairs_together(found.iter().zip(truth));
    let (ours, theirs) = (pairs_together(found.iter()), pairs_together(truth.iter()));
    let by_chance = ours * theirs / pairs_together(truth.iter().map(|_| ()));
    (both - by_chance) / (ours.midpoint(theirs) - by_chance)
}
