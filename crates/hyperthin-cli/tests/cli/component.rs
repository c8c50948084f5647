//! `--largest-component`.

use crate::{Sandbox, assert_has};

/// The vertices 3 to 8 are the largest component. An edge without weight joins nothing.
const WHOLE: &str = "5 9 11\n5 1 2\n2 3 4 5\n1 5 6\n3 6 7 8\n0 8 9\n1\n2\n3\n4\n5\n6\n7\n8\n9\n";

fn sandbox() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("whole.hgr", WHOLE);
    sandbox.ok("convert whole.hgr --largest-component -o part.json");
    sandbox
}

#[test]
fn every_command_does_as_on_the_component_alone() {
    let sandbox = sandbox();
    let part = sandbox.json("info part.json");
    assert_eq!((&part["vertices"], &part["total_weight"]), (&6.into(), &6.0.into()));
    sandbox.write("known.txt", "3 a\n8 b\n");
    for command in [
        "sparsify INPUT -o out.txt",
        "project INPUT -o out.txt",
        "coarsen INPUT --vertices 2 -o coarse.hgr --map out.txt",
        "partition INPUT --parts 2 --imbalance 0.5 -o out.txt",
        "decompose INPUT -o out.txt",
        "mincut INPUT 3 8 -o out.txt",
        "classify INPUT --labels known.txt -o out.txt",
        "cluster INPUT -o out.txt",
    ] {
        let [alone, flagged] = ["part.json", "whole.hgr --largest-component"].map(|input| {
            let outcome = sandbox.run(&command.replace("INPUT", input));
            (outcome.stdout, sandbox.read("out.txt"))
        });
        assert_has(&flagged.0, "kept the 6 of 9 vertices in the largest component");
        assert!(alone.1 == flagged.1 && !alone.1.is_empty(), "{command}");
    }
    assert_has(
        &sandbox.refusal("resistance whole.hgr 1 8 --largest-component"),
        "the largest component of",
    );
    let refusal = sandbox.refusal("sparsify whole.hgr -o out.txt --largest-component --memory 64M");
    assert_has(&refusal, "sparsify without --largest-component first");
}

#[test]
fn other_files_may_be_for_the_whole_or_for_the_component() {
    let sandbox = sandbox();
    for parts in
        ["0\n0\n1\n1\n1\n2\n2\n2\n0\n", "1\n1\n1\n2\n2\n2\n", "1 0\n3 1\n4 1\n5 1\n6 2\n7 2\n8 2\n"]
    {
        sandbox.write("parts.txt", parts);
        let outcome = sandbox.run("score whole.hgr parts.txt --largest-component --json");
        assert_has(&outcome.stdout, "\"part_weights\":[12.0,21.0]");
    }
    for sparsifier in ["whole.hgr", "part.json"] {
        let outcome = sandbox
            .run(&format!("verify whole.hgr {sparsifier} --largest-component --epsilon 0.001"));
        assert_has(&outcome.stdout, "Compared 3 hyperedges with the original's 3, on 6 vertices");
    }
    sandbox.write("joined.txt", "3 4 5\n5 6\n6 7 8\n8 9\n");
    assert_has(&sandbox.refusal("verify whole.hgr joined.txt --largest-component"), "it joins `9`");

    let command = "classify whole.hgr --largest-component --labels known.txt -o out.txt";
    sandbox.write("known.txt", "1 c\n3 a\n8 b\n");
    let written = ["9 1\n7\n7\n1\n1\n2\n8\n9\n9\n7\n", "6 1\n1\n1\n2\n8\n9\n9\n"].map(|rows| {
        sandbox.write("f.mtx", &format!("%%MatrixMarket matrix array real general\n{rows}"));
        sandbox.run(&format!("{command} --features f.mtx --scores scores.txt"));
        sandbox.read("scores.txt")
    });
    assert!(written[0] == written[1] && written[0].starts_with("vertex a b\n3 1 0\n"));
    sandbox.write("known.txt", "1 c\n");
    assert_has(&sandbox.refusal(command), "none of its vertices is in the largest component");
}
