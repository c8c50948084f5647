use crate::{Sandbox, assert_has, number};

/// A path, and a copy with other vertex numbers in which one edge is half as heavy again.
fn with_paths() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("g.txt", "a b\nb c\nc d\n");
    sandbox.write("h.hgr", "% vertex-names\n3 4 1\n1 4 3\n1 3 2\n1.5 2 1\n");
    sandbox.write("h.hgr.names", "d\nc\nb\na\n");
    sandbox
}

#[test]
fn the_status_says_whether_epsilon_holds() {
    let sandbox = with_paths();
    let report = sandbox.json("verify g.txt h.hgr --epsilon 0.6");
    assert_eq!(report["evidence"], "certified");
    for key in ["cut", "spectral", "upper_bound"] {
        assert!((number(&report["error"][key]) - 0.5).abs() < 1e-4, "{report}");
    }
    let failed = sandbox.run("verify g.txt h.hgr --epsilon 0.4");
    assert_eq!(failed.status, Some(1));
    assert_has(&failed.stdout, "Failed");
}

#[test]
fn the_witness_is_in_the_vertex_order_of_the_original() {
    let sandbox = with_paths();
    sandbox.ok("verify g.txt h.hgr --objective cut --witness w");
    assert!(["0\n0\n0\n1\n", "1\n1\n1\n0\n"].contains(&sandbox.read("w").as_str()));
}

#[test]
fn an_infinite_error_is_null_and_fails() {
    let sandbox = Sandbox::new();
    sandbox.write("g.txt", "a b\nc d\n");
    sandbox.write("h.txt", "a b\nb c\nc d\n");
    let error = &sandbox.json("verify g.txt h.txt")["error"];
    assert!(error["cut"].is_null() && error["spectral"].is_null() && error["infinite"] == true);
    assert_eq!(sandbox.run("verify g.txt h.txt --epsilon 0.9").status, Some(1));
}

#[test]
fn files_that_do_not_belong_together_are_refused() {
    let sandbox = with_paths();
    sandbox.write("other.txt", "a z\n");
    assert_has(&sandbox.refusal("verify g.txt other.txt"), "no vertex named `z`");
    assert_has(&sandbox.refusal("verify - -"), "standard input");
}
