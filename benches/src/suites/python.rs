//! What the Python layer adds to a call, and what Dask adds to the size and the memory.

use std::fs::File;
use std::time::Instant;

use anyhow::{Result, ensure};
use hyperthin::generate::{Family, Generator};
use hyperthin::{Options, Size, sparsify};

use crate::context::Context;
use crate::lists::{self, RANK};
use crate::process;
use crate::report::Table;

const SHARDS: usize = 8;
/// The memory limit of each of two workers.
const WORKER_BYTES: usize = 600_000_000;

pub fn run(context: &Context) -> Result<String> {
    Ok(format!("{}\n{}", overhead(context)?, on_workers(context)?))
}

fn overhead(context: &Context) -> Result<Table> {
    let graph =
        Generator::new(Family::Uniform).vertices(1000).edges(200_000).rank(RANK).generate()?;
    let file = context.scratch("call.txt");
    lists::write(graph.edges(), &mut File::create(&file)?)?;
    let mut table =
        Table::new(&["Edges", "Size", "Verified", "Seconds in Rust", "Python's time over Rust's"]);
    for verify in [false, true] {
        let options = Options::size(Size::percent(5.0)?).verify(verify);
        let mut rust = f64::INFINITY;
        for _ in 0..5 {
            let start = Instant::now();
            sparsify(&graph, &options)?;
            rust = rust.min(start.elapsed().as_secs_f64());
        }
        let mut script = context.script("time_package.py");
        let python = process::run(script.arg("call").arg(&file).args(["5%", &verify.to_string()]))?;
        table.row(&[
            graph.edge_count().to_string(),
            "5%".into(),
            if verify { "yes" } else { "no" }.into(),
            format!("{rust:.3}"),
            format!("{:.2}", python.number("/seconds")? / rust),
        ]);
    }
    Ok(table)
}

fn on_workers(context: &Context) -> Result<Table> {
    let (vertices, edges) =
        if context.arguments.quick { (200, 400_000) } else { (5000, 10_000_000) };
    let graph =
        Generator::new(Family::Uniform).vertices(vertices).edges(edges).rank(RANK).generate()?;
    let mut script = context.script("time_package.py");
    script.arg("dask");
    for shard in 0..SHARDS {
        let file = context.scratch(&format!("shard{shard}.txt"));
        let part = graph.edges().skip(shard * edges / SHARDS).take(edges / SHARDS);
        lists::write(part, &mut File::create(&file)?)?;
        script.arg(file);
    }
    let dask = process::run(&script)?;
    let start = Instant::now();
    let single = sparsify(&graph, &Options::epsilon(0.3)?)?.selection().len();
    let mut table = Table::new(&[
        "Edges",
        "Vertices",
        "One run keeps",
        "Its seconds",
        "Dask keeps",
        "Its seconds",
        "Its error",
        "Dask's edges over one run's",
    ]);
    table.row(&[
        edges.to_string(),
        vertices.to_string(),
        single.to_string(),
        format!("{:.0}", start.elapsed().as_secs_f64()),
        dask.number("/kept")?.to_string(),
        format!("{:.0}", dask.number("/seconds")?),
        format!("{:.3}", dask.number("/error")?),
        format!("{:.2}", dask.number("/kept")? / single as f64),
    ]);
    Ok(table)
}

/// A data frame in memory, against the command on the same table as a Parquet file.
pub fn frames(context: &Context) -> Result<String> {
    let (rows, file) = (context.shrunk(10_000_000).to_string(), context.scratch("rows.parquet"));
    let mut table =
        Table::new(&["Names", "Run", "Seconds of the command", "pandas", "Polars", "pyarrow"]);
    for names in ["integers", "texts"] {
        process::run(
            context.script("time_tables.py").arg("write").arg(&file).args([&rows, names]),
        )?;
        for (run, flags, runs) in
            [("unchecked", &["--size", "5%", "--no-verify"][..], 5), ("default", &[], 1)]
        {
            let command = process::fastest(runs, &context.sparsify_command(&file, flags)?.0)?;
            let mut cells = vec![names.into(), run.into(), format!("{:.2}", command.seconds)];
            for library in ["pandas", "polars", "pyarrow"] {
                let mut script = context.script("time_tables.py");
                script.arg("frame").arg(&file).args([library, run, &runs.to_string()]);
                let python = process::run(&script)?;
                ensure!(
                    python.number("/kept")? == command.number("/output_edges")?,
                    "{library} differs"
                );
                cells.push(format!("{:.2}", python.number("/seconds")? / command.seconds));
            }
            table.row(&cells);
        }
    }
    Ok(table.to_string())
}

/// A shuffled Parquet data set that is far larger than the memory of the workers.
pub fn shuffle(context: &Context) -> Result<String> {
    let (folder, bytes) = (context.scratch("orders"), context.shrunk(3 * 2 * WORKER_BYTES));
    let mut script = context.script("time_tables.py");
    script.arg("shuffle").arg(&folder).args([bytes, WORKER_BYTES].map(|count| count.to_string()));
    let run = process::run(&script)?;
    let columns = [
        ("Rows", "/rows", 0),
        ("Size over both limits", "/size_over_limits", 2),
        ("Edges", "/edges", 0),
        ("Kept", "/kept", 0),
        ("Error", "/error", 3),
        ("`verify` on the whole", "/verified", 3),
        ("Seconds", "/seconds", 0),
        ("Seconds with a worker killed", "/disturbed_seconds", 0),
        ("Peak over a worker's limit", "/peak_over_limit", 2),
    ];
    let cell = |(_, key, digits): &(_, &str, usize)| Ok(format!("{:.digits$}", run.number(key)?));
    let mut table = Table::new(&columns.map(|column| column.0));
    table.row(&columns.iter().map(cell).collect::<Result<Vec<_>>>()?);
    Ok(table.to_string())
}
