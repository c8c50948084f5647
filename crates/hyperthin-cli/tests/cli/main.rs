//! Runs the real binary in a temporary directory.

mod bad_input;
mod certify;
mod classify;
mod cluster;
mod coarsen;
mod component;
mod curve;
mod decompose;
mod files;
mod generate;
mod hard_errors;
mod help;
mod lift;
mod linear;
mod lower_bound;
mod memory;
mod mincut;
mod misreadings;
mod partition;
mod project;
mod released;
mod resistance;
mod sparsify;
mod splitting;
mod stopping;
mod trials;
mod verify;

use std::fs;
use std::io::Write;
use std::process::{Command, Stdio};

use serde_json::Value;
use tempfile::TempDir;

/// Two triangles and a light bridge, where `e` and `f` are twins.
const BRIDGED: &str = "a b\nb c\na c\nc d : 0.5\nd e f\ne f : 2\n";

struct Sandbox(TempDir);

#[derive(Debug)]
struct Outcome {
    status: Option<i32>,
    stdout: String,
    stderr: String,
}

impl Sandbox {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// One that has [`BRIDGED`] in `g.txt`.
    fn bridged() -> Self {
        let sandbox = Self::new();
        sandbox.write("g.txt", BRIDGED);
        sandbox
    }

    fn write(&self, name: &str, text: &str) {
        fs::write(self.0.path().join(name), text).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_hyperthin"));
        command.args(arguments.split_whitespace()).current_dir(&self.0);
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    fn pipe(&self, input: &str, arguments: &str) -> Outcome {
        let mut child = self.command(arguments).spawn().unwrap();
        child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
        let output = child.wait_with_output().unwrap();
        let [stdout, stderr] =
            [output.stdout, output.stderr].map(|b| String::from_utf8(b).unwrap());
        Outcome { status: output.status.code(), stdout, stderr }
    }

    fn run(&self, arguments: &str) -> Outcome {
        self.pipe("", arguments)
    }

    /// The standard output of a command that must succeed without a warning.
    #[track_caller]
    fn ok(&self, arguments: &str) -> String {
        let outcome = self.run(arguments);
        assert_eq!((outcome.status, outcome.stderr.as_str()), (Some(0), ""), "{arguments}");
        outcome.stdout
    }

    #[track_caller]
    fn json(&self, arguments: &str) -> Value {
        serde_json::from_str(&self.ok(&format!("{arguments} --json"))).unwrap()
    }

    /// The message of a command that must be refused.
    #[track_caller]
    fn refusal(&self, arguments: &str) -> String {
        let outcome = self.run(arguments);
        assert_eq!((outcome.status, outcome.stdout.as_str()), (Some(2), ""), "{arguments}");
        outcome.stderr
    }
}

#[track_caller]
fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

#[track_caller]
fn assert_has(text: &str, part: &str) {
    assert!(text.contains(part), "{part:?} is not in {text:?}");
}
