//! Our graph spanners against `networkx.spanner`, on the same graph and stretch.

use std::time::Instant;

use anyhow::Result;
use hyperthin::Seed;
use hyperthin::spanners::petgraph::graph::{EdgeIndex, UnGraph};
use hyperthin::spanners::{baswana_sen_spanner, greedy_spanner};

use crate::context::Context;
use crate::process;
use crate::report::Table;

const SEEDS: u32 = 5;

pub fn run(context: &Context) -> Result<String> {
    let mut table = Table::new(&[
        "Vertices",
        "Edges",
        "Stretch",
        "Algorithm",
        "Kept",
        "Milliseconds",
        "Times as fast",
        "Edges over NetworkX's",
    ]);
    for (vertices, one_in, stretch) in [(1000, 5, 3.0), (1000, 5, 7.0), (5000, 125, 11.0)] {
        let edges = random_edges(vertices, one_in);
        let file = context.scratch("spanner.txt");
        let lines = edges.iter().map(|(u, v, length)| format!("{u} {v} {length}\n"));
        std::fs::write(&file, lines.collect::<String>())?;
        let mut script = context.script("time_spanner.py");
        let peer = process::run(script.arg(&file).args([stretch.to_string(), SEEDS.to_string()]))?;

        let graph = UnGraph::<(), f64>::from_edges(&edges);
        let clustered = time(|seed| baswana_sen_spanner(&graph, stretch, |e| *e.weight(), seed))?;
        let greedy = time(|_| greedy_spanner(&graph, stretch, |e| *e.weight()))?;
        for (name, (seconds, kept)) in [("Baswana-Sen", clustered), ("greedy", greedy)] {
            table.row(&[
                vertices.to_string(),
                edges.len().to_string(),
                stretch.to_string(),
                name.to_owned(),
                format!("{kept:.0}"),
                format!("{:.1}", seconds * 1e3),
                format!("{:.0}", peer.number("/seconds")? / seconds),
                format!("{:.2}", kept / peer.number("/edges")?),
            ]);
        }
    }
    Ok(table.to_string())
}

/// Joins one pair in `one_in`, with a length from 1 to 100.
fn random_edges(vertices: u32, one_in: u64) -> Vec<(u32, u32, f64)> {
    let pairs = (0..vertices).flat_map(|u| (0..u).map(move |v| (u, v)));
    let edges = pairs.filter_map(|(u, v)| {
        let hash = Seed::new(u.into()).derive(v.into());
        let length = 1.0 + (hash.derive(0).get() % 99_000) as f64 / 1e3;
        hash.get().is_multiple_of(one_in).then_some((u, v, length))
    });
    edges.collect()
}

/// The least time and the mean size over the seeds.
fn time(spanner: impl Fn(Seed) -> hyperthin::Result<Vec<EdgeIndex>>) -> Result<(f64, f64)> {
    (0..SEEDS).try_fold((f64::INFINITY, 0.0), |(least, mean), seed| {
        let start = Instant::now();
        let kept = spanner(Seed::new(seed.into()))?.len() as f64;
        Ok((least.min(start.elapsed().as_secs_f64()), mean + kept / f64::from(SEEDS)))
    })
}
