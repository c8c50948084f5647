//! Every command, flag and JSON key of the release is still there.

use std::collections::BTreeSet;

use serde_json::Value;

use crate::Sandbox;

/// Values that the release's help listed, but that it refused on every input.
const NEVER_WORKED: [(&str, &str); 7] = [
    ("hyperthin generate", "benson"),
    ("hyperthin generate", "matrix-market"),
    ("hyperthin curve", "general"),
    ("hyperthin curve", "monotone"),
    ("hyperthin curve", "spread"),
    ("hyperthin lower-bound", "expander"),
    ("hyperthin lower-bound", "spanner"),
];

fn records(text: &str) -> impl Iterator<Item = &str> {
    text.lines().filter(|line| !line.starts_with('#'))
}

/// The flags that a help text lists, and their possible values. Flags that it only mentions, in
/// the description of another, do not count.
fn listed(help: &str) -> BTreeSet<&str> {
    let mut words = BTreeSet::new();
    for line in help.lines() {
        let flags = line.split_whitespace().take_while(|word| word.starts_with('-'));
        words.extend(flags.map(|flag| flag.trim_end_matches(',')));
        if let Some((_, values)) = line.split_once("[possible values: ") {
            words.extend(values.trim_end_matches(']').split(", "));
        }
    }
    words
}

#[test]
fn every_command_keeps_its_flags_and_their_values() {
    let sandbox = Sandbox::new();
    for line in records(include_str!("flags.txt")) {
        let (command, released) = line.split_once(": ").unwrap();
        let help = sandbox.ok(&format!("{} -h", command.trim_start_matches("hyperthin")));
        let listed = listed(&help);
        let is_lost =
            |word: &&str| !listed.contains(word) && !NEVER_WORKED.contains(&(command, word));
        let lost: Vec<_> = released.split(' ').filter(is_lost).collect();
        assert!(lost.is_empty(), "`{command}` has lost {lost:?}");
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
    let sandbox = Sandbox::new();
    sandbox.write("known.txt", "1 a\n40 b\n");
    sandbox.write("table.csv", "a,b,c,d,e\nx,1,2,tail,p\nx,2,2,head,q\n");
    let lines: Vec<_> = records(include_str!("reports.txt")).collect();
    for [arguments, report] in lines.as_chunks().0 {
        // A new warning breaks nothing, so only the status counts.
        let outcome = sandbox.run(&format!("{arguments} --json"));
        assert_eq!(outcome.status, Some(0), "{arguments}: {}", outcome.stderr);
        let [released, current] = [report, outcome.stdout.as_str()].map(|r| r.parse().unwrap());
        assert_keeps_keys(&released, &current, &format!("`{arguments}`: "));
    }
}
