//! The cost of hiding and decoding bits, and the share that survives noise.

use anyhow::Result;

use crate::context::Context;
use crate::process::{self, Run};
use crate::report::Table;

/// The first of the sizes at which the ternary set doubles that hides over 10^5 bits.
const LARGE: &str = "ruzsa-szemeredi --size 1094";

pub fn run(context: &Context) -> Result<String> {
    let decode = |arguments: &str| {
        process::run(context.hyperthin("lower-bound")?.args(arguments.split(' ')).arg("--json"))
    };
    let headings = ["Instance", "Edges", "Kept", "Hidden bits", "Recovered", "Seconds", "MiB"];
    let mut costs = Table::new(&headings);
    for instance in ["ruzsa-szemeredi", LARGE, "hadamard", "directed"] {
        let run = decode(instance)?;
        costs.row(&[
            format!("`{instance}`"),
            run.number("/input_edges")?.to_string(),
            run.number("/output_edges")?.to_string(),
            run.number("/hidden_bits")?.to_string(),
            share(&run)?,
            format!("{:.1}", run.seconds),
            format!("{:.0}", run.mebibytes),
        ]);
    }
    let mut shares = Table::new(&["Noise", "122 matchings", "365 matchings", "1094 matchings"]);
    for noise in [0.0, 0.001, 0.003, 0.01, 0.03, 0.1] {
        let mut row = vec![noise.to_string()];
        for size in [122, 365, 1094] {
            let arguments = format!("ruzsa-szemeredi --size {size} --no-sparsify --noise {noise}");
            row.push(share(&decode(&arguments)?)?);
        }
        shares.row(&row);
    }
    Ok(format!("{costs}\n{shares}"))
}

fn share(run: &Run) -> Result<String> {
    Ok(format!("{:.2}%", 100.0 * run.number("/recovered_bits")? / run.number("/hidden_bits")?))
}
