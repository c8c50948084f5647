//! How many edges the default keeps at epsilon 0.3, whether a longer search agrees, and the cost.

use std::path::Path;

use anyhow::Result;
use hyperthin::generate::{Family, Generator};

use crate::context::{Context, stem};
use crate::process::{self, Run};
use crate::report::Table;

pub fn run(context: &Context) -> Result<String> {
    let mut files = context.real_files()?;
    if files.is_empty() {
        for family in [Family::Uniform, Family::Planted, Family::HeavyTailed, Family::Directed] {
            let extension = if family == Family::Directed { "arcs" } else { "hgr" };
            let generator = Generator::new(family).vertices(500).edges(50_000);
            files.push(context.generated(&format!("{family}.{extension}"), generator)?);
        }
    }
    let mut table = Table::new(&[
        "Input",
        "Edges",
        "Kept",
        "Error",
        "Error at effort 10",
        "`resistance` keeps",
        "Seconds",
        "MiB",
        "Time over baseline's",
        "Memory over baseline's",
    ]);
    for file in &files {
        let sparsify = |method| context.sparsify(file, &["--epsilon", "0.3", "--method", method]);
        let (ours, output) = sparsify("auto")?;
        let mut verify = context.hyperthin("verify")?;
        let longer = process::run(
            verify.args([file, &output]).args(["--effort", "10", "--seed", "7", "--json"]),
        )?;
        let kept = ours.number("/output_edges")?;
        let baseline = baseline(context, file, kept)?;
        let ratio = |of: fn(&Run) -> f64| {
            baseline.as_ref().map_or(String::new(), |b| format!("{:.2}", of(&ours) / of(b)))
        };
        table.row(&[
            stem(file),
            ours.number("/input_edges")?.to_string(),
            kept.to_string(),
            format!("{:.3}", ours.number("/error/spectral")?),
            format!("{:.3}", longer.number("/error/spectral")?),
            sparsify("resistance")?.0.number("/output_edges")?.to_string(),
            format!("{:.1}", ours.seconds),
            format!("{:.0}", ours.mebibytes),
            ratio(|run| run.seconds),
            ratio(|run| run.mebibytes),
        ]);
    }
    Ok(table.to_string())
}

/// One unchecked draw of the baseline, on the inputs that its dense matrices suit.
fn baseline(context: &Context, file: &Path, size: f64) -> Result<Option<Run>> {
    let Some(script) = &context.arguments.baseline else { return Ok(None) };
    let info = process::run(context.hyperthin("info")?.arg(file).arg("--json"))?;
    if info.report["format"] != "hmetis" || info.number("/vertices")? > 5000.0 {
        return Ok(None);
    }
    let mut python = context.python();
    python.arg(script).arg(file).arg(context.scratch("baseline.hgr")).arg(size.to_string());
    process::fastest(2, &python).map(Some)
}
