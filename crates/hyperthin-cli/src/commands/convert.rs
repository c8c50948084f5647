use std::process::ExitCode;

use anyhow::Result;
use hyperthin::io::WriteOptions;

use crate::console::Console;
use crate::files::{Input, Output};
use crate::report::Written;
use crate::room::Need;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    input: Input,

    #[command(flatten)]
    output: Output,
}

impl Arguments {
    pub fn run(self, console: &Console) -> Result<ExitCode> {
        let Self { input, output } = self;
        output.check_beside(&input)?;
        let loaded = input.read(Need::Listing, console)?;
        let graph = loaded.document().graph();
        let format = output.format(graph.kind(), loaded.format())?;
        output.write(loaded.document(), &WriteOptions::new().format(format), console)?;
        console.report(&Written::new(graph, format, output.label()), output.is_stdout())?;
        Ok(ExitCode::SUCCESS)
    }
}
