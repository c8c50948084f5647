//! The terminal: a progress bar, warnings, and the report at the end.

use std::fmt::Display;
use std::io::{self, ErrorKind, IsTerminal, Write};
use std::ops::ControlFlow;
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use anyhow::{Context, Result};
use hyperthin::{Observer, Progress};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use serde::Serialize;

use crate::heap::Stages;

pub struct Console {
    /// Present only if standard error is a terminal.
    bar: Option<ProgressBar>,
    json: bool,
    stages: Stages,
    /// Each hypergraph file so far, and how it was read.
    readings: Mutex<Vec<(String, String)>>,
}

/// A report, with the readings of the input and of `verify`'s second one.
#[derive(Serialize)]
struct WithReadings<'a, R> {
    #[serde(flatten)]
    report: &'a R,
    #[serde(skip_serializing_if = "Option::is_none")]
    reading: Option<&'a String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    sparsifier_reading: Option<&'a String>,
}

impl Console {
    pub fn new(json: bool) -> Self {
        let bar = io::stderr().is_terminal().then(|| {
            let bar = ProgressBar::no_length().with_finish(ProgressFinish::AndClear);
            bar.set_style(style(false));
            bar.enable_steady_tick(Duration::from_millis(120));
            bar
        });
        Self { bar, json, stages: Stages::new(), readings: Mutex::default() }
    }

    /// Shows a stage of unknown length.
    pub fn stage(&self, stage: &str) {
        self.show(stage, 0, 0);
    }

    /// Shows how far a stage has come.
    pub fn show(&self, stage: &str, done: usize, total: usize) {
        let Some(bar) = &self.bar else { return };
        if bar.length() != Some(total as u64) {
            bar.set_style(style(total > 0));
            bar.set_length(total as u64);
        }
        bar.set_position(done as u64);
        if bar.message() != stage {
            bar.set_message(stage.to_owned());
        }
    }

    /// Hides the bar while `work` may use the terminal.
    pub fn suspend<T>(&self, work: impl FnOnce() -> T) -> T {
        match &self.bar {
            Some(bar) => bar.suspend(work),
            None => work(),
        }
    }

    pub fn warn(&self, warning: impl Display) {
        self.tell(format_args!("warning: {warning}"));
    }

    /// Gives the `warnings` about one file.
    pub fn warn_of(&self, file: &str, warnings: impl IntoIterator<Item = impl Display>) {
        warnings.into_iter().for_each(|warning| self.warn(format_args!("{file}: {warning}")));
    }

    /// Prints a line to standard error.
    pub fn tell(&self, line: impl Display) {
        // With standard error closed there is nobody left to tell.
        let _ = self.suspend(|| writeln!(io::stderr(), "{line}"));
    }

    /// Keeps how a file was read, for the report.
    pub fn note_reading(&self, file: &str, reading: &str) {
        self.readings
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .push((file.into(), reading.into()));
    }

    /// Prints the result, as text or as one line of JSON. It goes to standard error if standard
    /// output carries a file.
    pub fn report(&self, report: &(impl Display + Serialize), stdout_is_taken: bool) -> Result<()> {
        if let Some(bar) = &self.bar {
            bar.finish_and_clear();
        }
        let readings = self.readings.lock().unwrap_or_else(PoisonError::into_inner);
        let text = if self.json {
            let [reading, sparsifier_reading] =
                [0, 1].map(|file| readings.get(file).map(|pair| &pair.1));
            serde_json::to_string(&WithReadings { report, reading, sparsifier_reading })? + "\n"
        } else {
            let lines =
                readings.iter().map(|(file, reading)| format!("Read {file} as {reading}.\n"));
            lines.chain([report.to_string()]).collect()
        };
        let written = if stdout_is_taken {
            io::stderr().write_all(text.as_bytes())
        } else {
            io::stdout().write_all(text.as_bytes())
        };
        match written {
            // Nobody reads the report, but the exit status must still tell the outcome.
            Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
            other => other.context("cannot print the report"),
        }
    }
}

impl Observer for Console {
    fn observe(&self, progress: Progress<'_>) -> ControlFlow<()> {
        self.stages.enter(progress.stage);
        self.show(progress.stage, progress.done, progress.total);
        ControlFlow::Continue(())
    }
}

fn style(has_length: bool) -> ProgressStyle {
    let template = if has_length {
        "{spinner} {elapsed:>3} [{bar:24}] {eta} left: {wide_msg}"
    } else {
        "{spinner} {elapsed:>3} {wide_msg}"
    };
    ProgressStyle::with_template(template).expect("the template is valid").progress_chars("=> ")
}
