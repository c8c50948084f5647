//! Labelling against linear baselines, and what features and sparsifying first gain.

use std::collections::HashSet;

use anyhow::{Result, ensure};
use hyperthin::io::{self, Names};
use hyperthin::{Hypergraph, Seed};
use rand::seq::index::sample;

use crate::context::{Context, stem};
use crate::labelled::{Labelled, labelled_sets};
use crate::process::Run;
use crate::report::Table;

const DRAWS: u64 = 5;
/// The baseline's `alpha`. It is given the best of these on each input, with hindsight.
const SPREADS: [f64; 3] = [0.5, 0.9, 0.99];
/// An input is sparsified if it has this many edges, and this many for each vertex.
const LEAST_EDGES: (usize, usize) = (20_000, 20);

/// Means over the draws.
#[derive(Default)]
struct Outcome {
    accuracy: f64,
    solving: f64,
    sparsifying: f64,
}

pub fn run(context: &Context) -> Result<String> {
    let mut accuracies = Table::new(&[
        "Input",
        "Classes",
        "`classify`",
        "Its seconds",
        "Linear",
        "Its alpha",
        "One linear step",
    ]);
    let mut shortcuts = Table::new(&[
        "Input",
        "Accuracy lost, points",
        "Solve, s",
        "On a tenth, s",
        "With sparsifying, s",
    ]);
    for set in labelled_sets(context)? {
        let name = stem(&set.file);
        let whole = set.classify(context, &[])?;
        let linear = SPREADS
            .map(|spread| (set.linear_accuracy(|y| propagate(&set.graph, y, spread)), spread));
        let best = linear.into_iter().fold(linear[0], |a, b| if b.0 > a.0 { b } else { a });
        let step = set.linear_accuracy(|y| step(&set.graph, y));
        let mut row = |name: String, ours: &Outcome| {
            accuracies.row(&[
                name,
                set.classes.to_string(),
                format!("{:.3}", ours.accuracy),
                format!("{:.2}", ours.solving),
                format!("{:.3}", best.0),
                best.1.to_string(),
                format!("{step:.3}"),
            ]);
        };
        row(name.clone(), &whole);
        let features = set.file.with_extension("features.mtx");
        if features.exists() {
            let found = set.classify(context, &["--features", &features.to_string_lossy()])?;
            row(format!("{name}, `--features`"), &found);
        }
        if set.graph.edge_count() >= LEAST_EDGES.0.max(LEAST_EDGES.1 * set.truth.len()) {
            let tenth = set.classify(context, &["--size", "10%", "--no-verify"])?;
            shortcuts.row(&[
                name,
                format!("{:.1}", 100.0 * (whole.accuracy - tenth.accuracy)),
                format!("{:.3}", whole.solving),
                format!("{:.3}", tenth.solving),
                format!("{:.3}", tenth.solving + tenth.sparsifying),
            ]);
        }
    }
    Ok(format!("{accuracies}\n{shortcuts}"))
}

impl Labelled {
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
