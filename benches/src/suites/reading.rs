//! How reading grows with the input in each format, and how it compares with plain Python.

use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::Result;
use hyperthin::Hypergraph;
use hyperthin::generate::{Family, Generator};
use hyperthin::io::{self, Document, Format, WriteOptions};

use crate::context::{Context, stem};
use crate::process::{self, Run};
use crate::report::Table;

const SMALL: usize = 100_000;
const FILES: [(&str, &str); 10] = [
    ("list", "edges.txt"),
    ("arcs", "edges.arcs"),
    ("hmetis", "edges.hgr"),
    ("hmetis", "edges.hgr.gz"),
    ("hif", "edges.json"),
    ("incidence", "edges.csv"),
    ("parquet", "edges.parquet"),
    ("parquet-lists", "lists.parquet"),
    ("benson", "edges-nverts.txt"),
    ("matrix-market", "edges.mtx"),
];

pub fn run(context: &Context) -> Result<String> {
    let mut growth = Table::new(&[
        "Format",
        "File",
        "Seconds for 10^6 edges",
        "MiB",
        "Time over that for 10^5",
        "Memory over that for 10^5",
    ]);
    for (format, name) in FILES {
        let measure = |edges: usize| {
            let family = if format == "arcs" { Family::Directed } else { Family::Uniform };
            let graph =
                Generator::new(family).vertices(edges / 100).edges(edges).rank(5).generate()?;
            let run = info(context, &write(context, graph, format.parse()?, name)?)?;
            anyhow::ensure!(run.number("/edges")? == edges as f64, "{name} was misread");
            Ok(run)
        };
        let (small, large) = (measure(SMALL)?, measure(10 * SMALL)?);
        growth.row(&[
            format.into(),
            format!("`{name}`"),
            format!("{:.2}", large.seconds),
            format!("{:.0}", large.mebibytes),
            format!("{:.1}", large.seconds / small.seconds),
            format!("{:.1}", large.mebibytes / small.mebibytes),
        ]);
    }
    let script = &context.baseline();

    let mut files = vec![context.scratch("edges.hgr")];
    let is_large = |file: &PathBuf| file.metadata().is_ok_and(|about| about.len() > 2_000_000);
    files.extend(context.real_files()?.into_iter().filter(is_large));
    let mut speed = Table::new(&["Input", "Times as fast, as hMETIS", "Times as fast, as a list"]);
    for file in &files {
        let python = process::run(context.script("time_reader.py").arg(script).arg(file))?;
        let list = context.scratch("converted.txt");
        process::run(context.hyperthin("convert")?.arg(file).arg("-o").arg(&list))?;
        let ratio = |file| {
            Ok::<_, anyhow::Error>(python.number("/seconds")? / info(context, file)?.seconds)
        };
        speed.row(&[stem(file), format!("{:.0}", ratio(file)?), format!("{:.0}", ratio(&list)?)]);
    }
    Ok(format!("{growth}\n{speed}"))
}

fn info(context: &Context, file: &Path) -> Result<Run> {
    process::fastest(5, context.hyperthin("info")?.arg(file).arg("--json"))
}

/// Also writes the two formats that hyperthin only reads.
fn write(context: &Context, graph: Hypergraph, format: Format, name: &str) -> Result<PathBuf> {
    let path = context.scratch(name);
    let pins =
        || (1..).zip(graph.edges()).flat_map(|(row, e)| e.pins().iter().map(move |v| (row, v + 1)));
    let mut text = String::new();
    match format {
        Format::Benson => {
            pins().try_for_each(|(_, vertex): (usize, _)| writeln!(text, "{vertex}"))?;
            fs::write(context.scratch("edges-simplices.txt"), text)?;
            let sizes = graph.edges().map(|edge| format!("{}\n", edge.pins().len()));
            fs::write(&path, sizes.collect::<String>())?;
        }
        Format::MatrixMarket => {
            writeln!(text, "%%MatrixMarket matrix coordinate pattern general")?;
            writeln!(
                text,
                "{} {} {}",
                graph.edge_count(),
                graph.vertex_count(),
                graph.pin_count()
            )?;
            pins().try_for_each(|(row, column)| writeln!(text, "{row} {column}"))?;
            fs::write(&path, text)?;
        }
        _ => drop(io::write(&path, &Document::new(graph), &WriteOptions::new().format(format))?),
    }
    Ok(path)
}
