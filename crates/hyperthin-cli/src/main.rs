//! The `hyperthin` command. Each module of [`commands`] holds one command's flags and work.
//!
//! Results go to standard output, and progress and warnings to standard error. The exit status is
//! 0 when done, 1 when `verify --epsilon` finds a larger error, and 2 for bad usage or input.

mod commands;
mod console;
mod files;
mod flags;
mod heap;
mod memory;
mod parts;
mod read_flags;
mod report;
mod room;
mod shortcut;
#[cfg(unix)]
mod signals;

use std::io::{ErrorKind, Write};
use std::process::ExitCode;

use clap::Parser;

fn main() -> ExitCode {
    match commands::Cli::parse().run() {
        Ok(status) => status,
        Err(error) if is_broken_pipe(&error) => ExitCode::SUCCESS,
        Err(error) => {
            let _ = writeln!(std::io::stderr(), "error: {error:#}");
            ExitCode::from(2)
        }
    }
}

fn is_broken_pipe(error: &anyhow::Error) -> bool {
    let kind = error.downcast_ref().and_then(hyperthin::io::Error::io_kind);
    kind == Some(ErrorKind::BrokenPipe)
}
