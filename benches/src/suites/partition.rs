//! What a tenth of the edges buys a partitioner: Mt-KaHyPar's time, and its cut on the original.

use std::path::Path;

use anyhow::Result;

use crate::context::{Context, stem};
use crate::process;
use crate::report::Table;

const INPUTS: [&str; 2] = ["tags-math-sx", "congress-bills"];
const THREADS: &str = "2";

pub fn run(context: &Context) -> Result<String> {
    let seeds = if context.arguments.quick { 1 } else { 5 };
    let mut table = Table::new(&[
        "Input",
        "Parts",
        "Seconds on the whole",
        "On a tenth, with sparsifying",
        "Times as fast",
        "Cut over the whole's",
    ]);
    for file in &context.inputs(&INPUTS, context.shrunk(1500), context.shrunk(100_000))? {
        for parts in ["2", "8"] {
            let (mut whole, mut tenth) = (Total::default(), Total::default());
            for seed in (0..seeds).map(|seed| seed.to_string()) {
                let partition = |input: &Path, total: &mut Total| -> Result<()> {
                    let mut script = context.script("partition.py");
                    let run =
                        process::run(script.args([file, input]).args([parts, THREADS, &seed]))?;
                    total.seconds += run.number("/seconds")?;
                    total.cut += run.number("/cut")?;
                    Ok(())
                };
                partition(file, &mut whole)?;
                let flags = ["--size", "10%", "--no-verify", "--threads", THREADS, "--seed", &seed];
                let (ours, output) = context.sparsify(file, &flags)?;
                tenth.seconds += ours.seconds;
                partition(&output, &mut tenth)?;
            }
            table.row(&[
                stem(file),
                parts.into(),
                format!("{:.2}", whole.seconds / f64::from(seeds)),
                format!("{:.2}", tenth.seconds / f64::from(seeds)),
                format!("{:.1}", whole.seconds / tenth.seconds),
                format!("{:.3}", tenth.cut / whole.cut),
            ]);
        }
    }
    Ok(table.to_string())
}

/// Sums over the seeds.
#[derive(Default)]
struct Total {
    seconds: f64,
    cut: f64,
}
