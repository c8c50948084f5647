//! Communities against igraph, and a given number of clusters against spectral clustering.

use std::collections::HashMap;
use std::time::Instant;

use anyhow::{Context as _, Result};
use hyperthin::connectivity::{Partition, components};
use hyperthin::learning::{self, normalised_cut};
use hyperthin::{Seed, Silent};

use crate::context::{Context, stem};
use crate::labelled::{Labelled, labelled_sets};
use crate::process::{self, Run};
use crate::report::Table;

const SEEDS: u64 = 5;

pub fn communities(context: &Context) -> Result<String> {
    let mut table = Table::new(&[
        "Input",
        "Modularity",
        "igraph's",
        "Ratio",
        "Seconds",
        "igraph's",
        "Times as fast",
        "The command, s",
        "Its MiB",
        "igraph's",
    ]);
    for set in labelled_sets(context)? {
        let of_seed = |seed: u64| {
            let start = Instant::now();
            learning::communities(&set.graph, 1.0, Seed::new(seed), &Silent)?;
            let seconds = start.elapsed().as_secs_f64();
            let (ours, parts) = cluster(context, &set, seed, &[])?;
            let path = context.scratch("communities.json");
            std::fs::write(&path, serde_json::to_string(parts.labels())?)?;
            let theirs = process::run(
                context.script("leiden.py").arg(&set.file).arg(path).arg(seed.to_string()),
            )?;
            let [given, own, time] =
                ["/given", "/modularity", "/seconds"].map(|key| theirs.number(key));
            Ok([given?, own?, seconds, time?, ours.seconds, ours.mebibytes, theirs.mebibytes])
        };
        let [ours, theirs, seconds, their_seconds, command, memory, their_memory] = means(of_seed)?;
        table.row(&[
            stem(&set.file),
            format!("{ours:.4}"),
            format!("{theirs:.4}"),
            format!("{:.3}", ours / theirs),
            format!("{seconds:.3}"),
            format!("{their_seconds:.3}"),
            format!("{:.1}", their_seconds / seconds),
            format!("{command:.3}"),
            format!("{memory:.0}"),
            format!("{their_memory:.0}"),
        ]);
    }
    Ok(table.to_string())
}

pub fn clusters(context: &Context) -> Result<String> {
    let mut table = Table::new(&[
        "Input",
        "Clusters",
        "Method",
        "NMI",
        "Largest cluster",
        "Normalised cut",
        "Seconds",
    ]);
    for set in labelled_sets(context)? {
        let (count, parts) = (set.classes.to_string(), components(&set.graph));
        let sizes = parts.sums(std::iter::repeat(1usize));
        let largest = (0..sizes.len()).max_by_key(|&part| sizes[part]);
        let inside = (0..set.truth.len()).filter(|&v| Some(parts.labels()[v] as usize) == largest);
        // The plain method finds nothing on sparse input, and regularising does not help on dense input.
        let is_sparse = set.graph.edge_count() < 10 * set.truth.len();
        for method in ["`cluster`", if is_sparse { "regularised" } else { "plain" }] {
            let of_seed = |seed: u64| {
                let (seconds, found) = if method == "`cluster`" {
                    let (run, found) = cluster(context, &set, seed, &["--clusters", &count])?;
                    (run.seconds, found)
                } else {
                    let mut script = context.script("spectral.py");
                    let run = process::run(script.arg(&set.file).args([
                        &count,
                        method,
                        &seed.to_string(),
                    ]))?;
                    let found: Vec<u32> = serde_json::from_value(run.report["parts"].clone())?;
                    (run.number("/seconds")?, Partition::from_labels(found))
                };
                let pairs =
                    Vec::from_iter(inside.clone().map(|v| (found.labels()[v], set.truth[v])));
                let largest = shares(pairs.iter().map(|pair| pair.0)).fold(0.0, f64::max);
                Ok([
                    mutual_information(&pairs),
                    largest,
                    normalised_cut(&set.graph, &found)?,
                    seconds,
                ])
            };
            let [information, largest, cut, seconds] = means(of_seed)?;
            table.row(&[
                stem(&set.file),
                count.clone(),
                method.into(),
                format!("{information:.3}"),
                format!("{:.0}%", 100.0 * largest),
                format!("{cut:.3}"),
                format!("{seconds:.2}"),
            ]);
        }
    }
    Ok(table.to_string())
}

fn means<const N: usize>(of_seed: impl Fn(u64) -> Result<[f64; N]>) -> Result<[f64; N]> {
    let runs: Vec<_> = (0..SEEDS).map(of_seed).collect::<Result<_>>()?;
    Ok(std::array::from_fn(|figure| runs.iter().map(|run| run[figure]).sum::<f64>() / SEEDS as f64))
}

fn cluster(
    context: &Context,
    set: &Labelled,
    seed: u64,
    flags: &[&str],
) -> Result<(Run, Partition)> {
    let mut command = context.hyperthin("cluster")?;
    command.args(["--seed", &seed.to_string()]).args(flags);
    let (run, labels) = set.labels_from(context, command)?;
    let parts = labels.into_iter().map(|label| Some(label? as u32)).collect::<Option<Vec<_>>>();
    Ok((run, Partition::from_labels(parts.context("a vertex has no part")?)))
}

/// The share of the `keys` that each distinct one has.
fn shares<K: Eq + std::hash::Hash>(
    keys: impl ExactSizeIterator<Item = K>,
) -> impl Iterator<Item = f64> {
    let (count, mut sizes) = (keys.len() as f64, HashMap::<K, f64>::new());
    keys.for_each(|key| *sizes.entry(key).or_default() += 1.0);
    sizes.into_values().map(move |size| size / count)
}

/// Over the mean of the two entropies: 1 for equal partitions, and about 0 for unrelated ones.
fn mutual_information(pairs: &[(u32, usize)]) -> f64 {
    let term = |share: f64| -share * share.ln();
    let found: f64 = shares(pairs.iter().map(|pair| pair.0)).map(term).sum();
    let truth: f64 = shares(pairs.iter().map(|pair| pair.1)).map(term).sum();
    2.0 - 2.0 * shares(pairs.iter()).map(term).sum::<f64>() / (found + truth)
}
