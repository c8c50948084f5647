//! Runs a program and measures its time and peak memory.

use std::io::Write;
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use serde_json::{Value, json};
use wait4::Wait4;

const METER_FLAG: &str = "--meter";

pub struct Run {
    pub seconds: f64,
    pub mebibytes: f64,
    /// The last line of standard output, if it is JSON.
    pub report: Value,
}

impl Run {
    /// A number in the report, at a JSON pointer such as `/error/cut`.
    pub fn number(&self, pointer: &str) -> Result<f64> {
        let number = self.report.pointer(pointer).and_then(Value::as_f64);
        number.with_context(|| format!("no number at {pointer} in {}", self.report))
    }

    /// The spectral error in a report of `sparsify` or `verify`.
    pub fn error(&self) -> Result<f64> {
        let is_infinite = self.report["error"]["infinite"] == true;
        if is_infinite { Ok(f64::INFINITY) } else { self.number("/error/spectral") }
    }
}

/// Runs a program with nothing on its standard input.
pub fn run(command: &Command) -> Result<Run> {
    run_fed(command, |_| Ok(()))
}

/// Runs a program while `feed` writes to its standard input.
pub fn run_fed(
    command: &Command,
    feed: impl FnOnce(&mut dyn Write) -> Result<()> + Send,
) -> Result<Run> {
    // A child inherits its parent's peak memory, so a fresh copy of this program starts it.
    let mut meter = Command::new(std::env::current_exe()?);
    meter.arg(METER_FLAG).arg(command.get_program()).args(command.get_args());
    for (name, value) in command.get_envs() {
        match value {
            Some(value) => meter.env(name, value),
            None => meter.env_remove(name),
        };
    }
    let mut child =
        meter.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn()?;
    let mut pipe = child.stdin.take().context("no pipe to the program")?;
    let mut fed = Ok(());
    let output = std::thread::scope(|scope| {
        let fed = &mut fed;
        scope.spawn(move || *fed = feed(&mut pipe));
        child.wait_with_output()
    })?;
    let complaint = String::from_utf8_lossy(&output.stderr);
    ensure!(output.status.success(), "{command:?} failed: {complaint}");
    fed?;
    let text = String::from_utf8_lossy(&output.stdout);
    let mut lines = text.lines().rev();
    let (seconds, mebibytes) = serde_json::from_str(lines.next().unwrap_or_default())?;
    let report = lines.find(|line| !line.is_empty()).and_then(|line| line.parse().ok());
    Ok(Run { seconds, mebibytes, report: report.unwrap_or_default() })
}

/// The fastest of several runs.
pub fn fastest(runs: usize, command: &Command) -> Result<Run> {
    (1..runs).try_fold(run(command)?, |best, _| {
        Ok(Some(run(command)?).filter(|next| next.seconds < best.seconds).unwrap_or(best))
    })
}

/// If this process was started by [`run`], runs the program and prints what it cost.
pub fn act_as_meter() -> Option<Result<()>> {
    let mut arguments = std::env::args_os().skip(1);
    let program = arguments.next().filter(|flag| flag == METER_FLAG).and(arguments.next())?;
    let measure = || {
        let start = Instant::now();
        let usage = Command::new(program).args(arguments).spawn()?.wait4()?;
        let seconds = start.elapsed().as_secs_f64();
        ensure!(usage.status.success(), "{}", usage.status);
        println!("\n{}", json!([seconds, usage.rusage.maxrss as f64 / f64::from(1 << 20)]));
        Ok(())
    };
    Some(measure())
}
