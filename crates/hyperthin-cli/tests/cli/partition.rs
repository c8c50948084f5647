use serde_json::json;

use crate::{BRIDGED, Sandbox, assert_has, number};

#[test]
fn it_writes_pairs_from_one_or_parts_from_zero() {
    let sandbox = Sandbox::bridged();
    let report = sandbox.json("partition g.txt --parts 2 -o p.csv");
    assert_eq!(
        ["km1", "cut", "soed", "imbalance"].map(|key| number(&report[key])),
        [0.5, 0.5, 1.0, 0.0]
    );
    assert_eq!(
        (&report["part_weights"], &report["directions_ignored"]),
        (&json!([3.0, 3.0]), &json!(false))
    );
    let piped = sandbox.pipe(BRIDGED, "partition - -k 2 -o - --one-per-line");
    assert_has(&piped.stderr, "Split 6 vertices into 2 parts, in standard output.");
    let both = [
        ("a,1\nb,1\nc,1\nd,2\ne,2\nf,2\n", "0\n0\n0\n1\n1\n1\n"),
        ("a,2\nb,2\nc,2\nd,1\ne,1\nf,1\n", "1\n1\n1\n0\n0\n0\n"),
    ];
    assert!(both.contains(&(&sandbox.read("p.csv"), &piped.stdout)));
}

#[test]
fn the_threads_do_not_change_the_parts_and_the_flags_do() {
    let sandbox = Sandbox::new();
    sandbox.ok("generate heavy-tailed --vertices 600 --edges 20000 -o g.hgr");
    let parts = |flags: &str| {
        sandbox.ok(&format!("partition g.hgr -k 6 -o g.hgr.part.6 {flags}"));
        sandbox.read("g.hgr.part.6")
    };
    let first = parts("--threads 1");
    assert_eq!(first, parts("--threads 3"));
    for flags in ["--seed 1", "--objective cut", "--effort 0", "--imbalance 20%"] {
        assert_ne!(first, parts(flags), "{flags}");
    }
}

#[test]
fn directions_are_ignored_and_it_says_so() {
    let sandbox = Sandbox::new();
    sandbox.write("g.arcs", "a -> b : 3\nc -> b\nc -> d : 3\n");
    assert_has(&sandbox.ok("partition g.arcs -k 2 -o p.txt"), "directions are ignored");
    let report = sandbox.json("score g.arcs p.txt");
    assert_eq!(
        (&report["directions_ignored"], &report["part_cuts"]),
        (&json!(true), &json!([1.0, 1.0]))
    );
}

#[test]
fn an_initial_partition_is_improved_in_place_or_mended() {
    let sandbox = Sandbox::bridged();
    sandbox.write("p.txt", "a 2\nb 2\nc 1\nd 2\ne 1\nf 1\n");
    let report = sandbox.json("partition g.txt -k 2 --initial p.txt -o p.txt");
    assert_eq!((number(&report["initial"]["km1"]), number(&report["km1"])), (3.5, 0.5));
    assert_eq!(sandbox.read("p.txt"), "a 2\nb 2\nc 2\nd 1\ne 1\nf 1\n");

    sandbox.write("all.txt", "a x\nb x\nc x\nd x\ne x\nf x\n");
    let mended = sandbox.run("partition g.txt -k 2 --initial all.txt -o p.txt");
    assert_eq!(mended.status, Some(0));
    assert_has(&mended.stderr, "mending that raised its km1 from 0 to 0.5");
}

#[test]
fn refusals_give_the_cause_and_leave_the_output_alone() {
    let sandbox = Sandbox::bridged();
    sandbox.write("out.txt", "kept");
    sandbox.write("heavy.hgr", "1 3 10\n1 2 3\n9\n1\n1\n");
    sandbox.write("three.txt", "a 1\nb 1\nc 2\nd 2\ne 3\nf 3\n");
    sandbox.write("gap.txt", "a 1\nb 1\nd 2\ne 2\nf 2\n");
    sandbox.write("other.txt", "a 1\nz 1\n");
    sandbox.write("short.txt", "0\n1\n");
    for (arguments, cause) in [
        ("g.txt -k 7", "no part may be empty, and the number of vertices is 6"),
        ("g.txt -k 0", "at least 1"),
        ("g.txt -k 2 --imbalance -1", "imbalance -1"),
        ("heavy.hgr -k 2", "one vertex alone weighs 9; allow an imbalance of 0.5"),
        (
            "g.txt -k 2 --initial three.txt",
            "three.txt: it has 3 parts, which is more than the 2 asked for",
        ),
        (
            "g.txt -k 2 --initial gap.txt",
            "gap.txt: it gives a part to only 5 of the 6 vertices, and none to vertex `c`",
        ),
        ("g.txt -k 2 --initial other.txt", "the hypergraph has no vertex `z`"),
        ("g.txt -k 2 --initial short.txt", "it has 2 lines with 2 labels, for 6 vertices"),
        ("- -k 2 --initial -", "only one of the files"),
    ] {
        assert_has(&sandbox.refusal(&format!("partition {arguments} -o out.txt")), cause);
    }
    assert_has(&sandbox.refusal("partition g.txt -k 2 -o g.txt"), "the output is the input");
    assert_eq!(sandbox.read("out.txt"), "kept");
    sandbox.ok("partition heavy.hgr -k 2 --imbalance 0.5 -o out.txt");
}

#[test]
fn score_reads_any_labels_and_shows_a_sparsifier_beside_the_original() {
    let sandbox = Sandbox::bridged();
    sandbox.write("p.csv", "vertex,label\nf,west\ne,south\nd,east\nc,east\nb,west\na,west\n");
    sandbox.write("small.txt", "f e d : 3\nb a\n");
    let text = sandbox.ok("score g.txt p.csv --sparsifier small.txt");
    let expected = "                 Original  Sparsifier
km1:                    6           6
Cut:                    5           3
soed:                  11           9
Parts per edge:    1.9231      2.5000
Imbalance:         0.5000      0.5000

Part   Weight  Cut  In the sparsifier
east        2    3                  3
south       1    3                  3
west        3    5                  3
";
    assert_has(&text, expected);
}

#[test]
fn score_counts_empty_parts_if_told_of_them() {
    let sandbox = Sandbox::bridged();
    sandbox.write("p.txt", "a 0\nb 0\nc 0\nd 2\ne 2\nf 2\n");
    assert_eq!(sandbox.json("score g.txt p.txt")["imbalance"], 0.0);
    let report = sandbox.json("score g.txt p.txt --parts 3");
    assert_eq!(
        (&report["imbalance"], &report["part_names"]),
        (&json!(0.5), &json!(["0", null, "2"]))
    );
    assert_has(&sandbox.refusal("score g.txt p.txt --parts 1"), "ask for 2 parts");
}

#[test]
fn parts_are_read_as_other_tools_write_them() {
    let sandbox = Sandbox::bridged();
    sandbox.write("nodes.csv", "id,label,block\na,A,0\nb,B,0\nc,C,0.0\nd,D,1\ne,E,1\nf,F,1.0\n");
    assert_eq!(sandbox.json("score g.txt nodes.csv")["part_names"], json!(["0", "1"]));
    sandbox.write("p.txt", "a 0\nb 0\nc 0\nd 1\ne 1\nf NA\n");
    assert_has(&sandbox.refusal("score g.txt p.txt"), "none to vertex `f`");
    sandbox.write("p.txt", "a 0\nb 0\nc 0\nd 1\ne -1\nf 1\n");
    assert_has(&sandbox.run("score g.txt p.txt").stderr, "line 5: `-1` is unlike the other parts");

    // Floats keep their order, and the empty part stays the first.
    sandbox.write("none.hgr", "0 12\n");
    let floats = String::from_iter((1..=12).map(|part| format!("{}.000000e+00\n", part.min(11))));
    sandbox.write("p.txt", &floats);
    sandbox.ok("partition none.hgr -k 12 --initial p.txt -o p.txt --one-per-line");
    assert!(sandbox.read("p.txt").starts_with("1\n2\n3\n4\n5\n6\n7\n8\n9\n10\n"));
}
