//! Dense ordinary graphs, against PyGSP and `ruvector-sparsifier`.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Result, bail, ensure};
use hyperthin::generate::{Family, Generator};

use crate::context::{Context, python_at, script_path};
use crate::process;
use crate::report::Table;

const FAMILIES: [Family; 3] = [Family::Uniform, Family::Planted, Family::HeavyTailed];
/// Asked of us when a peer's error is larger, as epsilon must be below 1.
const LARGEST_EPSILON: f64 = 0.95;

/// A peer's draw of least error, with its least time.
struct Best {
    edges: f64,
    error: f64,
    seconds: f64,
}

pub fn run(context: &Context) -> Result<String> {
    let (python, ruvector) = install_peers()?;
    let (vertices, draws, budgets) =
        if context.arguments.quick { (100, 1, &[10][..]) } else { (400, 3, &[10, 25][..]) };
    let mut table = Table::new(&[
        "Graph",
        "Edges",
        "Peer",
        "It keeps",
        "Its error",
        "Times as many as ours at that error",
        "Our error at its size",
        "Times as fast at its size, unchecked",
        "Times as fast, measured",
    ]);
    let (file, theirs) = (context.scratch("graph.txt"), context.scratch("peer.txt"));
    for family in FAMILIES.into_iter().filter(|family| context.wants(&family.to_string())) {
        let edges = write_graph(family, vertices, &file)?;
        for peer in ["PyGSP", "ruvector"] {
            for budget in budgets {
                let size = (budget * vertices).to_string();
                let command = |seed: usize| {
                    let mut command;
                    if peer == "PyGSP" {
                        command = python_at(&python);
                        command.arg(script_path("run_pygsp.py"));
                        command.args([&file, &theirs]).args([&size, &seed.to_string()]);
                    } else {
                        command = Command::new(&ruvector);
                        command.args([&file, &theirs]).arg(&size);
                    }
                    command
                };
                let best = best_draw(context, (0..draws).map(command), &file, &theirs)?;
                let names = [family.to_string(), edges.to_string(), peer.into()];
                table.row(&[&names[..], &compare(context, &file, &best)?].concat());
            }
        }
    }
    Ok(table.to_string())
}

/// The interpreter that has PyGSP, and the program that runs `ruvector-sparsifier`.
fn install_peers() -> Result<(PathBuf, PathBuf)> {
    let mut cargo = Command::new(std::env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
    cargo.args(["xtask", "peers"]).current_dir(env!("CARGO_MANIFEST_DIR"));
    let output = cargo.stderr(Stdio::inherit()).output()?;
    ensure!(output.status.success(), "`cargo xtask peers` failed");
    match String::from_utf8(output.stdout)?.lines().collect::<Vec<_>>()[..] {
        [.., python, ruvector] => Ok((python.into(), ruvector.into())),
        _ => bail!("`cargo xtask peers` did not name the peers"),
    }
}

/// Merges repeated edges first, as the peers take simple graphs. Returns the number left.
fn write_graph(family: Family, vertices: usize, file: &Path) -> Result<usize> {
    let generator = Generator::new(family).vertices(vertices).edges(vertices * vertices).rank(2);
    let graph = generator.generate()?;
    let graph = graph.select(&graph.merge_equal_edges()?)?;
    let lines =
        graph.edges().map(|e| format!("{} {} : {}\n", e.pins()[0], e.pins()[1], e.weight()));
    fs::write(file, lines.collect::<String>())?;
    Ok(graph.edge_count())
}

fn best_draw(
    context: &Context,
    draws: impl Iterator<Item = Command>,
    file: &Path,
    output: &Path,
) -> Result<Best> {
    let mut best = Best { edges: 0.0, error: f64::INFINITY, seconds: f64::INFINITY };
    for draw in draws {
        best.seconds = best.seconds.min(process::run(&draw)?.number("/seconds")?);
        let verdict = context.verify(file, output, &[])?;
        if verdict.error()? <= best.error {
            (best.edges, best.error) = (verdict.number("/sparsifier_edges")?, verdict.error()?);
        }
    }
    Ok(best)
}

fn compare(context: &Context, file: &Path, peer: &Best) -> Result<[String; 6]> {
    let (epsilon, size) = (peer.error.min(LARGEST_EPSILON).to_string(), peer.edges.to_string());
    let at_error = context.sparsify(file, &["--epsilon", &epsilon])?.0;
    let (command, _) = context.sparsify_command(file, &["--size", &size, "--no-verify"])?;
    let unchecked = process::fastest(3, &command)?;
    let (command, output) = context.sparsify_command(file, &["--size", &size])?;
    let measured = process::fastest(3, &command)?;
    Ok([
        size,
        format!("{:.2}", peer.error),
        format!("{:.1}", peer.edges / at_error.number("/output_edges")?),
        format!("{:.2}", context.verify(file, &output, &[])?.error()?),
        format!("{:.1}", peer.seconds / unchecked.seconds),
        format!("{:.1}", peer.seconds / measured.seconds),
    ])
}
