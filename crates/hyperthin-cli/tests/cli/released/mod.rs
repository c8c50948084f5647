//! Every command, flag and JSON key of each release is still there.
//!
//! A release's folder holds what it printed, and the files that its runs start from.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use serde_json::Value;

use crate::Sandbox;

const RELEASES: [&str; 2] = ["d29fee6", "d8c6563"];

/// Values that the help of d29fee6 listed, but that it refused on every input.
const NEVER_WORKED: [(&str, &str); 7] = [
    ("hyperthin generate", "benson"),
    ("hyperthin generate", "matrix-market"),
    ("hyperthin curve", "general"),
    ("hyperthin curve", "monotone"),
    ("hyperthin curve", "spread"),
    ("hyperthin lower-bound", "expander"),
    ("hyperthin lower-bound", "spanner"),
];

fn folder(release: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cli/released").join(release)
}

fn records(release: &str, file: &str) -> Vec<String> {
    let text = fs::read_to_string(folder(release).join(file)).unwrap();
    text.lines().filter(|line| !line.starts_with('#')).map(str::to_owned).collect()
}

/// The flags that a help text lists, each followed by its possible values. Flags that it only
/// mentions, in the description of another, do not count.
fn listed(help: &str) -> impl Iterator<Item = &str> {
    help.lines().flat_map(|line| {
        let flags = line.split_whitespace().take_while(|word| word.starts_with('-'));
        let values = line.split_once("[possible values: ").into_iter();
        let values = values.flat_map(|(_, values)| values.trim_end_matches(']').split(", "));
        flags.map(|flag| flag.trim_end_matches(',')).chain(values)
    })
}

/// Each word with the flag that it belongs to. The values of a positional argument have none.
fn with_flags<'a>(words: impl Iterator<Item = &'a str>) -> BTreeSet<(&'a str, &'a str)> {
    let mut flag = "";
    let pair = |word: &'a str| {
        if word.starts_with('-') {
            flag = word;
        }
        (flag, word)
    };
    words.map(pair).collect()
}

#[test]
fn every_command_keeps_its_flags_and_their_values() {
    let sandbox = Sandbox::new();
    for release in RELEASES {
        for line in records(release, "flags.txt") {
            let (command, released) = line.split_once(": ").unwrap();
            let help = sandbox.ok(&format!("{} -h", command.trim_start_matches("hyperthin")));
            let mut lost = &with_flags(released.split(' ')) - &with_flags(listed(&help));
            lost.retain(|&(_, word)| !NEVER_WORKED.contains(&(command, word)));
            assert!(lost.is_empty(), "`{command}` has lost {lost:?} since {release}");
        }
    }
}

/// Values may change and keys may be added, but every key stays, with its type unless it was null.
fn assert_keeps_keys(released: &Value, current: &Value, path: &str) {
    match (released, current) {
        (Value::Null, _) => {}
        (Value::Object(released), Value::Object(current)) => {
            for (key, value) in released {
                let path = format!("{path}.{key}");
                let kept = current.get(key).unwrap_or_else(|| panic!("{path} is gone"));
                assert_keeps_keys(value, kept, &path);
            }
        }
        (Value::Array(released), Value::Array(current)) => {
            assert!(released.is_empty() || !current.is_empty(), "{path} is empty");
            for (released, current) in released.iter().zip(current) {
                assert_keeps_keys(released, current, &format!("{path}[]"));
            }
        }
        (Value::Number(released), Value::Number(current)) => {
            assert!(released.is_f64() || !current.is_f64(), "{path} is no longer an integer");
        }
        (Value::Bool(_), Value::Bool(_)) | (Value::String(_), Value::String(_)) => {}
        _ => panic!("{path} was like {released}, and is {current}"),
    }
}

#[test]
fn every_run_still_works_and_keeps_its_keys() {
    for release in RELEASES {
        let sandbox = Sandbox::new();
        for input in folder(release).join("inputs").read_dir().unwrap().map(Result::unwrap) {
            fs::copy(input.path(), sandbox.0.path().join(input.file_name())).unwrap();
        }
        for [arguments, report] in records(release, "reports.txt").as_chunks().0 {
            // A new warning breaks nothing, so only the status counts.
            let outcome = sandbox.run(&format!("{arguments} --json"));
            assert_eq!(outcome.status, Some(0), "{release}, `{arguments}`: {}", outcome.stderr);
            // Some commands print no report.
            let current = outcome.stdout.parse().unwrap_or(Value::Null);
            let path = format!("{release}, `{arguments}`: ");
            assert_keeps_keys(&report.parse().unwrap(), &current, &path);
        }
    }
}
