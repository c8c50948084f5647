use crate::{Sandbox, assert_has, number};

const TWO_GROUPS: &str = "a b \"c c\"\nd e f\nb e : 0.25\nx y\n";

#[test]
fn labels_what_is_reached_and_names_the_rest() {
    let sandbox = Sandbox::new();
    sandbox.write("in.txt", TWO_GROUPS);
    sandbox.write("known.txt", "f \"dark red\"\na blue\n");
    let outcome = sandbox.run("classify in.txt --labels known.txt -o out.txt --json");
    let report: serde_json::Value = outcome.stdout.parse().unwrap();
    let expected = "a blue\nb blue\n\"c c\" blue\nd \"dark red\"\ne \"dark red\"\nf \"dark red\"\n";
    assert_eq!(sandbox.read("out.txt"), expected);
    assert_eq!(report["unreached"], serde_json::json!(["x", "y"]));
    assert_eq!(report["cut_weight"], 0.25);
    assert_eq!(report["converged"], true);

    let piped = sandbox.pipe(expected, "classify in.txt --labels - -o -");
    assert_eq!(piped.stdout, expected);
    assert_has(&piped.stderr, "no label reaches 2 vertices, left out of the output: x, y");
}

#[test]
fn sparsifies_first_and_says_when_it_did_not_converge() {
    let sandbox = Sandbox::new();
    sandbox.ok("generate planted --vertices 60 --edges 3000 --clusters 2 -o in.hgr");
    sandbox.write("known.txt", "1 a\n2 a\n59 b\n60 b\n");
    let command = "classify in.hgr --labels known.txt -o out.txt";
    let whole = sandbox.json(command);
    let sparse = sandbox.json(&format!("{command} --size 30% --no-verify"));
    assert!(number(&sparse["sparsifier"]["output_edges"]) <= 900.0);
    assert_eq!(sparse["cut_weight"], whole["cut_weight"]);
    let hurried = sandbox.run(&format!("{command} --max-passes 1 --tolerance 1e-9"));
    assert_has(&hurried.stderr, "did not converge");
}

#[test]
fn names_unknown_vertices_and_contradictions() {
    let sandbox = Sandbox::new();
    sandbox.write("in.txt", TWO_GROUPS);
    for (known, message) in [
        ("a 1\nzed 2\n", "known.txt, line 2: the hypergraph has no vertex `zed`"),
        ("a 1\na 2\n", "known.txt, line 2: vertex `a` has the label `2` here, but `1` on line 1"),
    ] {
        sandbox.write("known.txt", known);
        assert_has(&sandbox.refusal("classify in.txt --labels known.txt -o out.txt"), message);
    }
    assert_has(&sandbox.refusal("classify - --labels - -o out.txt"), "only one of");
    assert!(!sandbox.0.path().join("out.txt").exists());
}
