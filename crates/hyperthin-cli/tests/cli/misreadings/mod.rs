//! Files that the release misread. Each is read rightly, alone or with flags that its message prints.

use std::collections::BTreeSet;
use std::path::Path;

use serde_json::{Value, json};

use crate::{Sandbox, assert_has};

fn with_files(names: &[&str]) -> Sandbox {
    let sandbox = Sandbox::new();
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cli/misreadings/files");
    for name in names {
        std::fs::copy(folder.join(name), sandbox.0.path().join(name)).unwrap();
    }
    sandbox
}

/// The flags of each reading that a message offers.
fn printed_flags(message: &str) -> Vec<&str> {
    let readings = message.lines().filter(|line| line.starts_with("  for "));
    readings.map(|line| &line[line.find(": --").unwrap() + 2..]).collect()
}

/// The edges as `a b -> c : 2; ...`, from the HIF that `convert` writes, or nothing if it refuses.
fn edges(sandbox: &Sandbox, file: &str, flags: &str) -> (Option<String>, String) {
    let outcome = sandbox.run(&format!("convert {file} -o out.json {flags}"));
    if outcome.status != Some(0) {
        assert_eq!(outcome.status, Some(2));
        return (None, outcome.stderr);
    }
    assert_has(&outcome.stdout, &format!("Read {file} as "));
    let hif: Value = sandbox.read("out.json").parse().unwrap();
    let all = |key: &str| hif[key].as_array().unwrap().iter();
    let spell = |edge: &Value| {
        let side = |direction: Value| {
            let pins = all("incidences")
                .filter(|pin| pin["edge"] == edge["edge"] && pin["direction"] == direction);
            let name =
                |pin: &Value| pin["node"].as_str().map_or(pin["node"].to_string(), str::to_owned);
            Vec::from_iter(BTreeSet::from_iter(pins.map(name))).join(" ")
        };
        let sides = match hif["network-type"] == "directed" {
            true => format!("{} -> {}", side(json!("tail")), side(json!("head"))),
            false => side(Value::Null),
        };
        match edge["weight"].as_f64().filter(|&weight| weight != 1.0) {
            Some(weight) => format!("{sides} : {weight}"),
            None => sides,
        }
    };
    (Some(Vec::from_iter(all("edges").map(spell)).join("; ")), outcome.stderr)
}

#[test]
fn files_that_tell_their_reading_are_read_alone() {
    for (file, right) in [
        (
            "one-comma-flips-separator.txt",
            "jam oat tea; jam rye; 1,2-diol oat; rye tea; oat rye; oat tea",
        ),
        ("one-comma-flips-separator.arcs", "a b -> c d; d -> e; a e -> c f-1,6-p; c g -> a h"),
        ("list-literal-in-cell.csv", "jam tea; jam oat rye; oat tea"),
        ("joined-list-in-cell.csv", "aa bb cc; bb dd; aa dd"),
        ("two-columns-of-comma-lists.tsv", "a b -> c; c -> a d : 2; b d -> a"),
        ("comma-list-tab-weight.txt", "a b c : 1.5; b d : 2; a d : 3"),
        ("one-hot-true-false.csv", "jam tea; jam oat rye; oat tea"),
        ("pandas-numbered-header.csv", "jam oat tea; jam rye; oat tea"),
        ("pandas-float-ids.csv", "1 2 3; 2 3; 3 4; 1 2 4"),
        ("patoh.u", "1 2 3; 3 4; 4 5"),
        ("bracketed-lines.txt", "1 2 3; 2 3; 1 3 4"),
        ("networkx-edgelist.txt", "1 2; 2 3; 3 4"),
        ("simplehypergraphs.hgf", "1 2; 2 3"),
        ("reaction-plus-signs.txt", "a b -> c; c d -> e"),
        ("long-arrow.arcs", "a b -> c; c d -> a"),
        ("hif-boolean-incidence-weight.json", "1 2"),
        ("xgi-old-layout.json", "a b; b c"),
        ("hypergraphx.json", "1 2"),
        ("one-percent-banner.mtx", "1 2; 2 3"),
        ("table.parquet", "a b"),
    ] {
        let (found, message) = edges(&with_files(&[file]), file, "");
        assert_eq!(found.as_deref(), Some(right), "{file}: {message}");
    }
    let file = "two-columns-of-comma-lists.tsv";
    let (found, _) = edges(&with_files(&[file]), file, "--format arcs");
    assert_eq!(found.unwrap(), "a b -> c; c -> a d : 2; b d -> a");
}

#[test]
fn open_files_print_flags_that_all_work_and_one_of_which_is_right() {
    for (file, is_refused, right) in [
        ("transactions-unknown-headings.csv", true, "A1 B2; A1 C3"),
        ("transactions-no-header.csv", true, "Jam Tea; Oat Tea"),
        ("numeric-table-header-dropped.csv", true, "10 20; 10 30"),
        ("dense-incidence-matrix.txt", true, "1 2 4; 2 3; 3 4"),
        ("konect-bipartite.txt", true, "1 2 3; 2 3 4"),
        ("thousands-point-weight.csv", true, "a b : 2.5; b c : 1200"),
        ("pandas-index-column.csv", false, "jam oat tea; jam rye; oat tea; jam rye tea"),
        ("nan-padding.csv", false, "jam tea; oat rye tea; ink pen"),
        ("xgi-bipartite-edgelist.txt", false, "0 1 2; 2 3; 0 3"),
        ("hash-in-csv-cell.csv", false, "jam tea; bag # 2 oat rye; rye tea"),
        ("no-break-spaces.txt", false, "jam oat tea; jam oat; oat tea"),
    ] {
        let sandbox = with_files(&[file]);
        let (found, message) = edges(&sandbox, file, "");
        assert_eq!(found.is_none(), is_refused, "{file}: {message}");
        assert_has(&message, file);
        let read = |flags| edges(&sandbox, file, flags);
        let readings = Vec::from_iter(printed_flags(&message).into_iter().map(read));
        assert!(readings.contains(&(Some(right.into()), String::new())), "{message}{readings:?}");
        // Only a decimal mark can be shown to be wrong by the file itself.
        assert!(
            readings.iter().all(|one| one.0.is_some() || one.1.contains("decimal mark")),
            "{readings:?}"
        );
    }
}

#[test]
fn labels_for_a_spreadsheet_have_its_separator_and_no_formula() {
    let file = "formula-names-in-labels-csv.txt";
    let sandbox = with_files(&[file]);
    sandbox.write("known.txt", "a x\nb y\n");
    for command in ["cluster -k 2", "decompose", "classify --labels known.txt", "mincut"] {
        for (output, separator) in [("labels.csv", ','), ("labels.tsv", '\t')] {
            let terminals = if command == "mincut" { "a b" } else { "" };
            sandbox.ok(&format!("{command} {file} {terminals} -o {output}"));
            let text = sandbox.read(output);
            let names =
                Vec::from_iter(text.lines().map(|row| row.split_once(separator).unwrap().0));
            assert_eq!(names, ["'=1+1", "'@c", "a", "b"]);
            let again =
                sandbox.run(&format!("classify {file} --labels {output} -o again-{output}"));
            assert_eq!((again.status, sandbox.read(&format!("again-{output}"))), (Some(0), text));
        }
    }
}

#[test]
fn only_a_hypergraph_may_replace_the_input() {
    let file = "output-over-input.txt";
    let sandbox = with_files(&[file]);
    sandbox.write("known.txt", "a x\nd y\n");
    sandbox.write("other.txt", "a b\n");
    let before = sandbox.read(file);
    for command in [
        "cluster FILE -k 2 -o",
        "decompose FILE -o",
        "mincut FILE a d -o",
        "classify FILE --labels known.txt -o",
        "verify FILE other.txt --witness",
        "verify other.txt FILE --witness",
    ] {
        let message = sandbox.refusal(&format!("{} ./{file}", command.replace("FILE", file)));
        assert_has(&message, "the output is the input");
    }
    assert_eq!(sandbox.read(file), before);
    sandbox.ok(&format!("convert {file} -o named.hgr"));
    sandbox.write("x-nverts.txt", "2\n");
    sandbox.write("x-simplices.txt", "1\n2\n");
    for command in
        ["cluster named.hgr -k 2 -o named.hgr.names", "convert x-nverts.txt -o x-nverts.txt"]
    {
        assert_has(&sandbox.refusal(command), "the output is the input");
    }
    sandbox.ok(&format!("sparsify {file} -o {file}"));
}

#[test]
fn an_extension_that_cannot_be_written_is_refused_before_the_work() {
    let sandbox = Sandbox::new();
    for (command, cause) in [
        ("sparsify missing -o out.mtx", "read only"),
        ("sparsify missing -o out.txt --output-format benson", "read only"),
        ("convert missing -o out.feather", "not supported"),
        ("cluster missing -k 2 -o out.xlsx", "not supported"),
        ("cluster missing -k 2 -o out.parquet", "plain text"),
    ] {
        assert_has(&sandbox.refusal(command), cause);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn vertices_that_cannot_fit_are_refused() {
    let sandbox = with_files(&["out-of-memory.hgr"]);
    let run = |command: &str| {
        let script =
            format!("ulimit -v 1000000; exec \"$0\" {command} out-of-memory.hgr --threads 1");
        crate::stopping::shell(&sandbox, &script).output().unwrap()
    };
    let output = run("decompose -o o.txt");
    assert_eq!(output.status.code(), Some(2));
    assert_has(
        &String::from_utf8_lossy(&output.stderr),
        "not enough memory for its 20000000 vertices",
    );
    // These leave out the vertices that are in no edge.
    for command in ["sparsify -o o.hgr", "sparsify -o o.hgr --size 1 --no-verify", "info"] {
        assert_eq!(run(command).status.code(), Some(0), "{command}");
    }
}

#[test]
fn labels_come_as_other_tables_do() {
    let sandbox = with_files(&["labels-graph.txt", "labels-columns-swapped.csv"]);
    let classify = |file: &str, flags: &str| {
        sandbox.run(&format!("classify labels-graph.txt --labels {file} -o - {flags}"))
    };
    let right = "a x\nb x\nc y\nd y\n";
    assert_eq!(classify("labels-columns-swapped.csv", "").stdout, right);
    for text in [
        "sep=,\nKnown classes,,\nnote,Class,Node ID\n\"so, so\",x,a\n,NA,b\nsure,y,d\n",
        ",vertex,label\n0,a,x\n1,d,y\n",
        "Known classes\nwho;party\na;x\nb;x\nd;y\n",
        "These are known\na x\nd y\n",
        "x\nx\ny\ny\n",
        "label\nx\nNA\nNA\ny\n",
    ] {
        sandbox.write("known.txt", text);
        let outcome = classify("known.txt", "");
        assert_eq!(outcome.stdout, right, "{text:?}: {}", outcome.stderr);
    }
    sandbox.write("open.csv", "node,age,party\na,3,x\nd,4,y\n");
    let message = classify("open.csv", "").stderr;
    assert!(
        printed_flags(&message).iter().any(|flags| classify("open.csv", flags).stdout == right),
        "{message}"
    );
    sandbox.write("short.txt", "x\nx\ny\n");
    assert_has(&classify("short.txt", "").stderr, "3 lines with 2 labels, for 4 vertices");
}

#[test]
fn the_help_offers_only_values_that_work() {
    let sandbox = Sandbox::new();
    sandbox.write("g.txt", "a b\nb c\n");
    sandbox.write("g.arcs", "a -> b\nb -> c\n");
    for (command, flag, inputs) in [
        ("convert", "--output-format", &["g.txt -o out", "g.arcs -o out"][..]),
        ("curve", "--method", &["g.txt -o out.svg", "g.arcs -o out.svg"]),
        (
            "lower-bound",
            "--method",
            &["directed --size 3", "ruzsa-szemeredi --size 14", "hadamard --size 24"],
        ),
    ] {
        let help = sandbox.ok(&format!("{command} -h"));
        let values = help
            .split(&format!("{flag} <"))
            .nth(1)
            .unwrap()
            .split("[possible values: ")
            .nth(1)
            .unwrap();
        for value in values.split(']').next().unwrap().split(", ") {
            let works = |input: &&str| {
                sandbox.run(&format!("{command} {input} {flag} {value}")).status == Some(0)
            };
            assert!(inputs.iter().any(works), "{command} {flag} {value}");
        }
    }
}
