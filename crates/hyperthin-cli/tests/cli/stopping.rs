//! Signals and full disks leave the directory as it was.
#![cfg(target_os = "linux")]

use std::os::unix::process::ExitStatusExt;
use std::process::{Command, Stdio};

use crate::{Sandbox, assert_has};

fn listing(sandbox: &Sandbox) -> Vec<String> {
    let entries = std::fs::read_dir(&sandbox.0).unwrap();
    let mut names: Vec<_> =
        entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

/// A shell that runs `script`, in which `$0` is the binary.
pub fn shell(sandbox: &Sandbox, script: &str) -> Command {
    let mut command = Command::new("sh");
    command.args(["-c", script, env!("CARGO_BIN_EXE_hyperthin")]).current_dir(&sandbox.0);
    command
}

#[test]
fn a_signal_during_writing_leaves_nothing() {
    let sandbox = Sandbox::new();
    sandbox.write("in.txt", "a b\n");
    sandbox.write("out.hgr", "old");
    // Nobody reads the names, so the command waits with its main file begun.
    assert!(shell(&sandbox, "mkfifo out.hgr.names").status().unwrap().success());
    let before = listing(&sandbox);
    for signal in [1, 2, 15] {
        let script = r#"exec env --default-signal "$0" convert in.txt -o out.hgr"#;
        let mut child = shell(&sandbox, script).stdout(Stdio::null()).spawn().unwrap();
        while listing(&sandbox) == before {
            assert_eq!(child.try_wait().unwrap(), None);
            std::thread::yield_now();
        }
        shell(&sandbox, &format!("kill -{signal} {}", child.id())).status().unwrap();
        assert_eq!(child.wait().unwrap().signal(), Some(signal));
        assert_eq!((listing(&sandbox), sandbox.read("out.hgr")), (before.clone(), "old".into()));
    }
}

#[test]
fn a_full_disk_leaves_nothing_in_any_command() {
    let sandbox = Sandbox::new();
    sandbox.write("in.txt", "a b c\nc d\nd e f\na b\ne f\n");
    sandbox.write("known.txt", "a 1\nf 2\n");
    sandbox.write("old.txt", "old");
    let before = listing(&sandbox);
    for arguments in [
        "sparsify in.txt -o old.txt",
        "sparsify in.txt -o new.txt.gz",
        "sparsify in.txt -o old.txt --memory 1G",
        "convert in.txt -o new.hgr",
        "generate uniform -o old.txt",
        "verify in.txt in.txt --witness old.txt",
        "curve in.txt --method auto -o new.svg",
        "decompose in.txt -o old.txt",
        "mincut in.txt a f -o old.txt",
        "classify in.txt --labels known.txt -o old.txt",
        "cluster in.txt --clusters 2 -o old.txt",
    ] {
        let script = format!(r#"ulimit -f 0; exec "$0" {arguments}"#);
        let output = shell(&sandbox, &script).output().unwrap();
        assert_eq!(output.status.code(), Some(2), "{arguments}");
        assert_has(&String::from_utf8_lossy(&output.stderr), "File too large");
        assert_eq!((listing(&sandbox), sandbox.read("old.txt")), (before.clone(), "old".into()));
    }
    assert_has(&sandbox.refusal("convert in.txt -o /dev/full"), "/dev/full: No space left");
}
