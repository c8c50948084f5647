//! The benchmarks behind `docs/benchmarks.md`. Run them with `cargo xtask bench`.

mod chart;
mod context;
mod labelled;
mod lists;
mod process;
mod report;
mod suites;

use anyhow::{Result, bail};
use clap::Parser;

use context::{Arguments, Context};

fn main() -> Result<()> {
    if let Some(outcome) = process::act_as_meter() {
        return outcome;
    }
    let context = Context::new(Arguments::parse())?;
    let names: Vec<&str> = suites::ALL.iter().map(|suite| suite.0).collect();
    let asked = &context.arguments.suites;
    if let Some(unknown) = asked.iter().find(|name| !names.contains(&name.as_str())) {
        bail!("no suite is named {unknown}; choose from {}", names.join(", "));
    }
    for (name, run) in suites::ALL {
        if asked.is_empty() || asked.iter().any(|asked| asked == name) {
            let section = report::with_provenance(name, &run(&context)?, &context.arguments);
            println!("{section}");
            if context.arguments.write {
                report::replace_section(name, &section)?;
            }
        }
    }
    Ok(())
}
