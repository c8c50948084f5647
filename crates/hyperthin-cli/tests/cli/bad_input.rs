use crate::{Sandbox, assert_has, number};

#[test]
fn bad_files_get_their_cause_and_leave_the_output_alone() {
    let sandbox = Sandbox::new();
    sandbox.write("out", "precious");
    for (name, text, message) in [
        ("a.txt", "1 2\n2 3 : NaN\n", "a.txt, line 2: invalid weight `NaN`: it is not a number"),
        ("a.arcs", "1 -> 2 : -1\n", "a.arcs, line 1: invalid weight `-1`: it is negative"),
        ("a.hgr", "1 2 1\ninf 1 2\n", "a.hgr, line 2: invalid weight `inf`: it is infinite"),
        ("b.hgr", "1 2\n1 3\n", "b.hgr, line 2: vertex `3` is out of range"),
        ("c.hgr", "3 2\n1 2\n", "c.hgr, line 2: the file is truncated"),
    ] {
        sandbox.write(name, text);
        assert_has(&sandbox.refusal(&format!("sparsify {name} -o out")), message);
    }
    assert_has(&sandbox.refusal("sparsify missing.txt -o out"), "missing.txt");
    assert_eq!(sandbox.read("out"), "precious");
    assert_eq!(sandbox.0.path().read_dir().unwrap().count(), 6);
}

#[test]
fn bad_flags_get_their_cause() {
    let sandbox = Sandbox::new();
    sandbox.write("g.txt", "1 2\n");
    for (flags, message) in [
        ("--epsilon 0", "between 0 and 1"),
        ("--epsilon 1", "between 0 and 1"),
        ("--epsilon -0.1", "between 0 and 1"),
        ("--epsilon nan", "between 0 and 1"),
        ("--size 150%", "at most 100%"),
        ("--size 5 --epsilon 0.2", "cannot be used with"),
        ("--method best", "auto"),
        ("--threads 0", "--threads"),
        ("--output-format arcs", "cannot hold an undirected"),
    ] {
        assert_has(&sandbox.refusal(&format!("sparsify g.txt -o out.txt {flags}")), message);
    }
    assert_has(&sandbox.refusal("generate uniform --vertices 3 --rank 9 -o out.txt"), "rank");
    assert_has(&sandbox.refusal("generate directed -o out.hgr"), "use arcs");
}

#[test]
fn the_destination_is_checked_before_the_input_is_opened() {
    let sandbox = Sandbox::new();
    assert_has(&sandbox.refusal("sparsify missing -o no/out.txt"), "directory no does not exist");
    assert_has(&sandbox.refusal("sparsify missing -o out.xlsx"), "not supported");
    assert_has(&sandbox.refusal("verify missing missing --witness no/w"), "directory no");
}

#[test]
fn a_size_too_small_names_one_that_works() {
    let sandbox = Sandbox::new();
    sandbox.ok("generate uniform --vertices 30 --edges 300 --rank 3 -o g.hgr");
    sandbox.write("out.txt", "precious");
    let message = sandbox.refusal("sparsify g.hgr -o out.txt --size 3");
    assert_has(&message, "too small");
    assert_eq!(sandbox.read("out.txt"), "precious");
    let works: u32 = message.split_whitespace().rev().find_map(|word| word.parse().ok()).unwrap();
    let report = sandbox.json(&format!("sparsify g.hgr -o out.txt --size {works}"));
    assert!(number(&report["output_edges"]) <= f64::from(works));
    assert_eq!(sandbox.json("info out.txt")["components"], 1);
}

#[test]
fn odd_inputs_work() {
    let sandbox = Sandbox::new();
    for (name, text, vertices, components) in [
        ("empty.txt", "", 0, 0),
        ("empty.arcs", "", 0, 0),
        ("empty.hgr", "0 0\n", 0, 0),
        ("one.txt", "a\n", 1, 1),
        ("one.hgr", "1 1\n1\n", 1, 1),
        ("apart.txt", "a b c\nd e\nf\n", 6, 3),
        ("wide.txt", "1 2 : 1e-9\n2 3 4 : 1e9\n4 5\n1 5 : 1e-9\n", 5, 1),
    ] {
        sandbox.write(name, text);
        sandbox.ok(&format!("sparsify {name} -o out-{name}"));
        sandbox.ok(&format!("verify {name} out-{name} --epsilon 0.3"));
        let info = sandbox.json(&format!("info out-{name}"));
        assert_eq!([&info["vertices"], &info["components"]], [vertices, components], "{name}");
    }
}

#[test]
fn weights_that_hmetis_cannot_hold_name_another_format() {
    let sandbox = Sandbox::new();
    sandbox.write("g.txt", "1 2 : 1e-9\n2 3 : 1e9\n");
    sandbox.write("out.hgr", "precious");
    for command in ["convert", "sparsify", "sparsify --size 2", "sparsify --size 2 --no-verify"] {
        assert_has(&sandbox.refusal(&format!("{command} g.txt -o out.hgr")), "list format (.txt)");
    }
    assert_eq!(sandbox.read("out.hgr"), "precious");
}

#[test]
fn rows_whose_ids_look_like_comments_are_not_lost() {
    let sandbox = Sandbox::new();
    let rows =
        String::from_iter((0..40).map(|row| format!("#{},p{},2\n", 1001 + row / 2, row % 7)));
    sandbox.write("shop.csv", &format!("Name,Sku,Units\n{rows}"));
    assert_has(&sandbox.refusal("info shop.csv"), "shop.csv, line 2: nearly every line starts");
    let flags = "--edge-column Name --vertex-column Sku";
    assert_has(&sandbox.refusal("info shop.csv --no-comments"), flags);
    assert_eq!(sandbox.json(&format!("info shop.csv --no-comments {flags}"))["edges"], 20);

    sandbox.write("tags.txt", &format!("a b\nb c\n{rows}"));
    assert_has(
        &sandbox.run("info tags.txt").stderr,
        "line 3 was skipped as a comment, and 39 more",
    );
}
