//! How many edges the default keeps at epsilon 0.3, whether a longer search agrees, and the cost.

use anyhow::Result;
use hyperthin::generate::Family;

use crate::chart;
use crate::context::{Context, is_set_aside, stem};
use crate::process::Run;
use crate::report::{self, Table, geometric_mean};

const FAMILIES: [Family; 4] =
    [Family::Uniform, Family::Planted, Family::HeavyTailed, Family::Directed];
/// With fewer edges a vertex, there is little for any method to remove.
pub const DENSE: f64 = 20.0;

pub fn run(context: &Context) -> Result<String> {
    let mut files = match context.arguments.data {
        Some(_) => context.real_files()?,
        None => context.families(&FAMILIES, context.shrunk(500), context.shrunk(50_000))?,
    };
    files.sort_by_key(|file| is_set_aside(file));
    let mut table = Table::new(&[
        "Input",
        "Set aside",
        "Edges",
        "Kept",
        "Error",
        "Error at effort 10",
        "Kept with `--effort 10`",
        "Its error at effort 10",
        "`resistance` keeps",
        "Times as many",
        "Seconds",
        "MiB",
        "Time over baseline's",
        "Memory over baseline's",
    ]);
    let (mut shares, mut all, mut dense) = (Vec::new(), Vec::new(), [Vec::new(), Vec::new()]);
    let mut patient_sizes = Vec::new();
    for file in &files {
        let sparsify = |method| context.sparsify(file, &["--epsilon", "0.3", "--method", method]);
        let (ours, output) = sparsify("auto")?;
        let longer = context.long_search(file, &output)?;
        let (edges, kept) = (ours.number("/input_edges")?, ours.number("/output_edges")?);
        let by_resistance = sparsify("resistance")?.0.number("/output_edges")?;
        let is_dense = edges >= DENSE * ours.number("/vertices")?;
        let (mut patient, mut patient_error) = (String::new(), None);
        if is_dense && !context.arguments.no_long_search {
            let (run, output) = context.sparsify(file, &["--effort", "10"])?;
            patient_error = context.long_search(file, &output)?;
            patient =
                patient_sizes.push_mut((run.number("/output_edges")?, by_resistance)).0.to_string();
        }
        let baseline = context.baseline_draw(file, kept)?;
        let ratio = |of: fn(&Run) -> f64| {
            baseline.as_ref().map_or(String::new(), |b| format!("{:.2}", of(&ours) / of(b)))
        };
        table.row(&[
            stem(file),
            if is_set_aside(file) { "Yes" } else { "" }.into(),
            edges.to_string(),
            kept.to_string(),
            format!("{:.3}", ours.error()?),
            longer.map_or(String::new(), |error| format!("{error:.3}")),
            patient,
            patient_error.map_or(String::new(), |error| format!("{error:.3}")),
            by_resistance.to_string(),
            format!("{:.2}", by_resistance / kept),
            format!("{:.1}", ours.seconds),
            format!("{:.0}", ours.mebibytes),
            ratio(|run| run.seconds),
            ratio(|run| run.mebibytes),
        ]);
        shares.push((stem(file), [kept / edges, by_resistance / edges]));
        all.push(by_resistance / kept);
        if is_dense {
            dense[usize::from(is_set_aside(file))].push(by_resistance / kept);
        }
    }

    let mut means = Table::new(&["Inputs", "Count", "`resistance` over default, geometric mean"]);
    let patient = patient_sizes.iter().map(|(kept, by_resistance)| by_resistance / kept).collect();
    for (name, ratios) in [
        (format!("{DENSE} or more edges a vertex"), dense.concat()),
        ("Those of them that were fitted on".into(), dense[0].clone()),
        ("Those that were set aside".into(), dense[1].clone()),
        ("All of them with `--effort 10`".into(), patient),
        ("All inputs".into(), all),
    ] {
        if !ratios.is_empty() {
            means.row(&[name, ratios.len().to_string(), format!("{:.2}", geometric_mean(&ratios))]);
        }
    }
    if !context.arguments.write {
        return Ok(format!("{table}\n{means}"));
    }
    shares.sort_by(|a, b| a.1[0].total_cmp(&b.1[0]));
    let title = "Share of hyperedges kept at epsilon 0.3";
    let percent = |share| format!("{:.1}%", 100.0 * share);
    let svg = chart::paired_bars(title, ["default", "--method resistance"], &shares, percent)?;
    let image = report::save_chart("sizes", title, &svg)?;
    Ok(format!("{image}\n\n{table}\n{means}"))
}
