//! Markdown tables, and their place in `docs/benchmarks.md`.

use std::fmt;
use std::path::Path;

use anyhow::{Context, Result};

use crate::context::Arguments;

pub struct Table {
    text: String,
}

impl Table {
    pub fn new(headings: &[&str]) -> Self {
        Self { text: format!("| {} |\n|{}\n", headings.join(" | "), "---|".repeat(headings.len())) }
    }

    /// Adds a row, and shows it as a sign of progress.
    pub fn row(&mut self, cells: &[String]) {
        let row = format!("| {} |\n", cells.join(" | "));
        eprint!("{row}");
        self.text += &row;
    }
}

impl fmt::Display for Table {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.text)
    }
}

pub fn geometric_mean(values: &[f64]) -> f64 {
    (values.iter().map(|value| value.ln()).sum::<f64>() / values.len() as f64).exp()
}

/// Adds the command and the hardware.
pub fn with_provenance(suite: &str, tables: &str, arguments: &Arguments) -> String {
    let only = format!(" --only {}", arguments.only.join(","));
    let flags = [
        (arguments.data.is_some(), " --data FOLDER"),
        (arguments.baseline.is_some(), " --baseline SCRIPT"),
        (arguments.release.is_some() && suite == "release", " --release BINARY"),
        (!arguments.only.is_empty(), &only),
        (arguments.no_long_search, " --no-long-search"),
        (arguments.quick, " --quick"),
    ];
    let flags: String = flags.iter().filter(|flag| flag.0).map(|flag| flag.1).collect();
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    let about = std::fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let model = about.lines().find_map(|line| line.strip_prefix("model name")?.split_once(": "));
    let processor = model.map_or(std::env::consts::ARCH, |(_, name)| name);
    let command = format!("cargo xtask bench {suite}{flags}");
    format!("{}\n\nFrom `{command}` on {cores} cores ({processor}).\n", tables.trim_end())
}

/// Writes `docs/charts/NAME.svg`, and returns the Markdown that shows it.
pub fn save_chart(name: &str, title: &str, svg: &str) -> Result<String> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../docs/charts");
    std::fs::create_dir_all(&folder)?;
    std::fs::write(folder.join(name).with_extension("svg"), svg)?;
    Ok(format!("![{title}](charts/{name}.svg)"))
}

/// Replaces what stands between the suite's two marker comments.
pub fn replace_section(suite: &str, section: &str) -> Result<()> {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../docs/benchmarks.md");
    let page = std::fs::read_to_string(&path)?;
    let (open, close) = (format!("<!-- {suite} -->\n"), format!("<!-- /{suite} -->"));
    let missing = || format!("docs/benchmarks.md has no markers for {suite}");
    let (before, rest) = page.split_once(&open).with_context(missing)?;
    let (_, after) = rest.split_once(&close).with_context(missing)?;
    Ok(std::fs::write(path, [before, &open, section, &close, after].concat())?)
}
