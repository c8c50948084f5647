//! Splitting functions: the small-side sparsifier, greedy coverage, and the size of encodings.

use std::path::{Path, PathBuf};
use std::time::Instant;

use anyhow::Result;
use hyperthin::generate::{Family, Generator};
use hyperthin::io::{self, ReadOptions};
use hyperthin::submodular::encoding::{Encoding, Form, compress};
use hyperthin::submodular::{Coverage, Splitting, SubmodularHypergraph};
use hyperthin::{Epsilon, Seed};

use crate::context::{Context, stem};
use crate::process;
use crate::report::Table;

pub fn run(context: &Context) -> Result<String> {
    let mut files = context.real_files_named(&["senate-bills", "tags-math-sx"])?;
    if files.is_empty() {
        let generator = Generator::new(Family::HeavyTailed).vertices(500).edges(50_000);
        files.push(context.generated("heavy-tailed.hgr", generator)?);
    }
    Ok(format!("{}\n{}\n{}", small_side(context, &files)?, coverage(&files)?, encodings()?))
}

fn small_side(context: &Context, files: &[PathBuf]) -> Result<Table> {
    let mut table = Table::new(&[
        "Input",
        "Edges",
        "Share kept",
        "Error",
        "Error at effort 10",
        "Seconds",
        "Time over the plain run's",
    ]);
    let splitting = ["--splitting", "small-side"];
    for file in files {
        let (plain, _) = context.sparsify(file, &["--epsilon", "0.3"])?;
        let (ours, output) = context.sparsify(file, &[["--epsilon", "0.3"], splitting].concat())?;
        let mut verify = context.hyperthin("verify")?;
        verify.args([file, &output]).args(splitting);
        let longer = process::run(verify.args(["--effort", "10", "--seed", "7", "--json"]))?;
        let edges = ours.number("/input_edges")?;
        table.row(&[
            stem(file),
            edges.to_string(),
            format!("{:.1}%", 100.0 * ours.number("/output_edges")? / edges),
            format!("{:.3}", ours.number("/error/cut")?),
            format!("{:.3}", longer.number("/error/cut")?),
            format!("{:.1}", ours.seconds),
            format!("{:.2}", ours.seconds / plain.seconds),
        ]);
    }
    Ok(table)
}

fn coverage(files: &[PathBuf]) -> Result<Table> {
    let mut table = Table::new(&[
        "Input",
        "Covered, against greedy on the whole",
        "Greedy's speed-up",
        "Time to shrink, over greedy's on the whole",
    ]);
    for file in files {
        table.row(&coverage_row(file)?);
    }
    Ok(table)
}

/// The worst of five seeds.
fn coverage_row(file: &Path) -> Result<[String; 4]> {
    let whole = Coverage::new(io::read(file, &ReadOptions::new())?.into_document().into_graph())?;
    let (mut share, mut on_whole, mut shrinking, mut on_tenth) = (f64::INFINITY, 0.0, 0.0, 0.0);
    for seed in (0..5).map(Seed::new) {
        let best = timed(&mut on_whole, || whole.greedy(20));
        let size = whole.elements().edge_count() / 10;
        let tenth = timed(&mut shrinking, || whole.select(&whole.shrink_to_size(size, seed)?))?;
        let chosen = timed(&mut on_tenth, || tenth.greedy(20));
        share = share.min(whole.value(&chosen)? / whole.value(&best)?);
    }
    Ok([
        stem(file),
        format!("{:.2}%", 100.0 * share),
        format!("{:.1}", on_whole / on_tenth),
        format!("{:.0}", shrinking / on_whole),
    ])
}

fn timed<T>(seconds: &mut f64, work: impl FnOnce() -> T) -> T {
    let start = Instant::now();
    let result = work();
    *seconds += start.elapsed().as_secs_f64();
    result
}

fn encodings() -> Result<Table> {
    let mut table = Table::new(&[
        "Family",
        "n",
        "Exact bits",
        "Subgraph bits",
        "Error",
        "Deformed bits",
        "Error",
        "Deformed over subgraph",
    ]);
    for (family, is_anchored) in [("shared", false), ("anchored", true)] {
        for count in [128, 256, 512, 1024, 2048] {
            let graph = halves(count, is_anchored)?;
            let encode = |form| compress(&graph, form, Epsilon::default(), Seed::default());
            let (subgraph, deformed) = (encode(Form::Subgraph)?, encode(Form::Deformed)?);
            table.row(&[
                family.to_owned(),
                count.to_string(),
                Encoding::new(&graph)?.bits().to_string(),
                subgraph.0.bits().to_string(),
                format!("{:.3}", subgraph.1),
                deformed.0.bits().to_string(),
                format!("{:.3}", deformed.1),
                format!("{:.2}", deformed.0.bits() as f64 / subgraph.0.bits() as f64),
            ]);
        }
    }
    Ok(table)
}

/// `count / 4` edges with the cap `count / 8`, each a random half of the shared vertices.
/// An anchored edge also has a vertex of its own, so that no subgraph can drop it.
fn halves(count: u32, is_anchored: bool) -> Result<SubmodularHypergraph> {
    let splitting = Splitting::additive(f64::from(count / 8))?;
    let mut graph = SubmodularHypergraph::new(count as usize);
    let shared = if is_anchored { count / 4 } else { 0 }..count;
    for edge in 0..count / 4 {
        let joins = |&v: &u32| Seed::new(edge.into()).derive(v.into()).get() & 1 == 1;
        let pins = shared.clone().filter(joins).chain(is_anchored.then_some(edge));
        graph.add_edge(&pins.collect::<Vec<_>>(), 1.0, &splitting)?;
    }
    Ok(graph)
}
