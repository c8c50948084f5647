use std::fs;
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Context, Result};
use clap::CommandFactory;
use clap_mangen::Man;
use hyperthin::io::OutputFile;

use super::Cli;

#[derive(clap::Args)]
pub struct Arguments {
    /// Where hyperthin.1 and a page for each command go, such as ~/.local/share/man/man1
    folder: PathBuf,
}

impl Arguments {
    pub fn run(self) -> Result<ExitCode> {
        let Self { folder } = self;
        fs::create_dir_all(&folder)
            .with_context(|| format!("cannot create the folder {}", folder.display()))?;
        let mut program = Cli::command().disable_help_subcommand(true);
        // This gives each command its full name, and the shared flags.
        program.build();
        for command in program.get_subcommands().chain([&program]) {
            let page = Man::new(command.clone());
            let path = folder.join(page.get_filename());
            let mut file = OutputFile::create(&path)?;
            page.render(&mut file).with_context(|| format!("cannot write {}", path.display()))?;
            file.commit()?;
        }
        Ok(ExitCode::SUCCESS)
    }
}
