//! Shell completions and manual pages.

use std::process::Command;

use crate::{Sandbox, assert_has};

#[test]
#[cfg(unix)]
fn bash_completes_commands_flags_and_values() {
    let sandbox = Sandbox::new();
    sandbox.write("script", &sandbox.ok("completions bash"));
    for (line, completed) in [
        ("spars", "sparsify"),
        ("sparsify --eps", "--epsilon"),
        ("verify --objective sp", "spectral"),
    ] {
        let call = format!(
            "source ./script; COMP_WORDS=(hyperthin {line}); n=$((${{#COMP_WORDS[@]}} - 1)); \
             COMP_CWORD=$n; _hyperthin hyperthin ${{COMP_WORDS[n]}} ${{COMP_WORDS[n - 1]}}; \
             echo ${{COMPREPLY[@]}}"
        );
        let output = Command::new("bash").args(["-c", &call]).current_dir(&sandbox.0).output();
        assert_eq!(String::from_utf8(output.unwrap().stdout).unwrap().trim(), completed);
    }
}

#[test]
fn every_shell_has_a_script() {
    let sandbox = Sandbox::new();
    for shell in ["zsh", "fish", "elvish", "powershell"] {
        assert_has(&sandbox.ok(&format!("completions {shell}")), "edge-column");
    }
    assert_has(&sandbox.refusal("completions csh"), "bash");
}

#[test]
fn every_command_has_a_manual_page() {
    let sandbox = Sandbox::new();
    assert_eq!(sandbox.ok("manual man/man1"), "");
    let help = sandbox.ok("--help");
    let listed = help.lines().skip_while(|line| *line != "Commands:").skip(1);
    let commands: Vec<_> = listed.map_while(|line| line.split_whitespace().next()).collect();
    assert!(commands.contains(&"lower-bound"));
    for command in commands.into_iter().filter(|&command| command != "help") {
        assert_has(&sandbox.read(&format!("man/man1/hyperthin-{command}.1")), r"\-\-threads");
        assert_has(&sandbox.read("man/man1/hyperthin.1"), &command.replace('-', r"\-"));
    }
    assert_has(&sandbox.read("man/man1/hyperthin-sparsify.1"), r"\-\-epsilon");
    assert_has(&sandbox.refusal("manual man/man1/hyperthin.1"), "cannot create the folder");
}
