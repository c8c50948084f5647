//! Every method at epsilon 0.5: what it keeps, and what that costs.

use anyhow::Result;
use hyperthin::generate::Family;
use hyperthin::{Kind, Method};

use crate::context::{Context, stem};
use crate::report::Table;

pub fn run(context: &Context) -> Result<String> {
    let families = [Family::Planted, Family::HeavyTailed, Family::Directed];
    let mut files = context.families(&families, 60, context.shrunk(30_000))?;
    files.extend(context.real_files_named(&[
        "senate-bills",
        "tags-math-sx",
        "dir-senate-cosponsor",
    ])?);
    let mut table = Table::new(&["Input", "Method", "Kept", "Share", "Error", "Seconds", "MiB"]);
    for file in &files {
        let is_directed = file.extension().is_some_and(|end| end == "arcs");
        let kind = if is_directed { Kind::Directed } else { Kind::Undirected };
        for method in Method::ALL.iter().filter(|method| method.fits(kind)) {
            let run = context.sparsify(file, &["--epsilon", "0.5", "--method", method.name()])?.0;
            let kept = run.number("/output_edges")?;
            table.row(&[
                stem(file),
                format!("`{method}`"),
                kept.to_string(),
                format!("{:.0}%", 100.0 * kept / run.number("/input_edges")?),
                format!("{:.2}", run.number("/error/spectral")?),
                format!("{:.1}", run.seconds),
                format!("{:.0}", run.mebibytes),
            ]);
        }
    }
    Ok(table.to_string())
}
