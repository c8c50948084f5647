//! Unchecked runs against the baseline and against their own input's size, and the energy kernel.

use std::fs::File;
use std::hint::black_box;
use std::path::Path;
use std::time::Instant;

use anyhow::{Result, ensure};
use hyperthin::generate::{Family, Generator};
use hyperthin::laplacian::batch::{LANES, Lanes, PackedEdges};
use hyperthin::{Hypergraph, Seed, Vertex, io, laplacian};

use crate::context::{Context, stem};
use crate::lists::{self, RANK};
use crate::process::{self, Run};
use crate::report::Table;

const INPUTS: [&str; 3] = ["tags-math-sx", "congress-bills", "house-cosponsor"];

pub fn run(context: &Context) -> Result<String> {
    let mut draws = Table::new(&[
        "Input",
        "Seconds",
        "MiB",
        "Times as fast as the baseline",
        "Memory over baseline's",
    ]);
    let mut kernels = Table::new(&[
        "Input",
        "Nanoseconds a pin and vector",
        "Times as fast as a scalar loop",
        "2 threads over 1",
    ]);
    for file in &context.inputs(&INPUTS, context.shrunk(1500), context.shrunk(200_000))? {
        let ours = unchecked(context, file, "10%", 5)?;
        if let Some(baseline) = context.baseline_draw(file, ours.number("/output_edges")?)? {
            draws.row(&[
                stem(file),
                format!("{:.3}", ours.seconds),
                format!("{:.0}", ours.mebibytes),
                format!("{:.1}", baseline.seconds / ours.seconds),
                format!("{:.2}", ours.mebibytes / baseline.mebibytes),
            ]);
        }
        let document = io::read(file, &io::ReadOptions::new())?.into_document();
        let [scalar, one, two] = kernel_seconds(document.graph())?;
        kernels.row(&[
            stem(file),
            format!("{:.3}", 1e9 * one / document.graph().pin_count() as f64),
            format!("{:.1}", scalar / one),
            format!("{:.2}", one / two),
        ]);
    }
    Ok(format!("{draws}\n{kernels}\n{}\n{}", growth(context)?, huge_edge(context)?))
}

fn unchecked(context: &Context, file: &Path, size: &str, runs: usize) -> Result<Run> {
    process::fastest(runs, &context.sparsify_command(file, &["--size", size, "--no-verify"])?.0)
}

/// Seconds a vector: the scalar loop, then the batch kernel on one thread and on two.
fn kernel_seconds(graph: &Hypergraph) -> Result<[f64; 3]> {
    let value = |index: usize| (Seed::new(1).derive(index as u64).get() % 1000) as f32;
    let batch: Vec<Lanes> =
        (0..graph.vertex_count()).map(|v| Lanes::from_fn(|lane| value(v * LANES + lane))).collect();
    let first: Vec<f64> = batch.iter().map(|lanes| lanes[0].into()).collect();
    let packed = PackedEdges::new(graph, 1.0);
    let scalar = || Ok(laplacian::energy(graph, black_box(&first))?);
    let batched = || Ok(packed.energies(black_box(&batch))?[0]);
    ensure!((batched()? / scalar()? - 1.0).abs() < 1e-3, "the two kernels disagree");
    let lanes = LANES as f64;
    Ok([fastest(1, scalar)?, fastest(1, batched)? / lanes, fastest(2, batched)? / lanes])
}

fn fastest(threads: usize, pass: impl Fn() -> Result<f64> + Sync) -> Result<f64> {
    rayon::ThreadPoolBuilder::new().num_threads(threads).build()?.install(|| {
        (0..100).try_fold(f64::INFINITY, |best, _| {
            let start = Instant::now();
            black_box(pass()?);
            Ok(best.min(start.elapsed().as_secs_f64()))
        })
    })
}

fn growth(context: &Context) -> Result<Table> {
    let mut table = Table::new(&["Edges", "Seconds", "Time over the first row's", "Bytes a pin"]);
    let (file, mut first) = (context.scratch("growth.txt"), None);
    for edges in [1_000_000, 10_000_000].map(|edges| context.shrunk(edges)) {
        lists::save_uniform(edges / 100, edges, &file)?;
        let run = unchecked(context, &file, "10%", 3)?;
        table.row(&[
            edges.to_string(),
            format!("{:.2}", run.seconds),
            format!("{:.1}", run.seconds / *first.get_or_insert(run.seconds)),
            format!("{:.1}", run.mebibytes * f64::from(1 << 20) / (edges * RANK) as f64),
        ]);
    }
    std::fs::remove_file(file)?;
    Ok(table)
}

/// The same random edges, plus every vertex once more: in small edges, or in a single one.
fn huge_edge(context: &Context) -> Result<Table> {
    let mut table = Table::new(&[
        "Vertices in an added edge",
        "Added edges",
        "Seconds",
        "Time over the first row's",
        "Memory over the first row's",
    ]);
    let count = context.shrunk(100_000);
    let vertices: Vec<Vertex> = (0..count as Vertex).collect();
    let (file, mut first) = (context.scratch("huge.txt"), None);
    for size in [RANK, count] {
        let generator = Generator::new(Family::Uniform).vertices(count).edges(count).rank(RANK);
        let mut graph = generator.generate()?;
        for edge in vertices.chunks(size) {
            graph.add_edge(edge, 1.0)?;
        }
        lists::write(graph.edges(), &mut File::create(&file)?)?;
        let run = unchecked(context, &file, &(count / 2).to_string(), 3)?;
        let (seconds, mebibytes) = *first.get_or_insert((run.seconds, run.mebibytes));
        table.row(&[
            size.to_string(),
            (count / size).to_string(),
            format!("{:.3}", run.seconds),
            format!("{:.2}", run.seconds / seconds),
            format!("{:.2}", run.mebibytes / mebibytes),
        ]);
    }
    Ok(table)
}
