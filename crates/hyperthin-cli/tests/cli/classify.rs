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

const FEATURES: &str = "name,height,is old\na,1,true\nb,2,true\nc c,1.5,True\nd,8,false\ne,9,false\nf,7,false\nx,9,false\ny,8,false\n";

#[test]
fn features_label_what_no_label_reaches_and_scores_are_written() {
    let sandbox = Sandbox::new();
    sandbox.write("in.txt", TWO_GROUPS);
    sandbox.write("known.txt", "f \"red, dark\"\na blue\n");
    sandbox.write("features.csv", FEATURES);
    let heights = "%%MatrixMarket matrix array real general\n8 1\n1\n2\n1.5\n8\n9\n7\n9\n8\n";
    sandbox.write("features.mtx", heights);
    let command = "classify in.txt --labels known.txt -o out.csv --scores scores.csv";
    for features in ["features.csv", "features.mtx"] {
        let outcome = sandbox.run(&format!("{command} --features {features}"));
        assert_has(&outcome.stdout, "2 known, 6 predicted, 0 unreached");
        assert_eq!(outcome.stderr.contains("in the order `a`, `b`"), features.ends_with("mtx"));
        assert_has(&sandbox.read("out.csv"), "c c,blue\nd,\"red, dark\"\n");
        assert_has(&sandbox.read("out.csv"), "y,\"red, dark\"\n");
    }
    let scores = sandbox.read("scores.csv");
    assert!(scores.starts_with("vertex,blue,\"red, dark\"\na,1,0\nb,0."), "{scores}");
    assert_eq!(scores.lines().count(), 9);
    sandbox.run(command);
    assert_eq!(sandbox.read("scores.csv").lines().count(), 7);
}

#[test]
fn bad_features_and_paths_are_refused_before_anything_is_written() {
    let sandbox = Sandbox::new();
    sandbox.write("in.txt", TWO_GROUPS);
    sandbox.write("known.txt", "f red\na blue\n");
    let command = "classify in.txt --labels known.txt --features f.csv -o out.txt";
    for (old, new, cause) in [
        (
            "d,8",
            "d,tall",
            "f.csv, line 5: vertex `d` has `tall` in column `height`: it is not a number",
        ),
        ("d,8", "d,", "line 5: vertex `d` has no value in column `height`"),
        ("d,8", "d,inf", "it is not finite"),
        ("d,8,false", "d,8", "line 5: vertex `d` has no value in column `is old`"),
        ("d,8", "d,8,1", "line 5: it has 4 cells for 3 columns"),
        ("d,8", "b,8", "line 5: vertex `b` already has a row, on line 3"),
        ("d,8", "D,8", "no row for 1 of the 8 vertices, such as `d`"),
        (FEATURES, "%%MatrixMarket matrix coordinate real general\n2 8 1\n1 1 1\n", "transpose it"),
        (
            FEATURES,
            "%%MatrixMarket matrix coordinate real general\n8 2 1\n4 1 nan\n",
            "line 3: row 4",
        ),
        (FEATURES, "", "no rows of a vertex and its features"),
    ] {
        sandbox.write("f.csv", &FEATURES.replace(old, new));
        assert_has(&sandbox.refusal(command), cause);
    }
    for (scores, cause) in [
        ("out.txt", "both outputs"),
        ("f.csv", "replace the features"),
        ("known.txt", "replace the labels"),
    ] {
        assert_has(&sandbox.refusal(&format!("{command} --scores {scores}")), cause);
    }
    assert!(!sandbox.0.path().join("out.txt").exists());
}

#[test]
fn the_last_column_holds_the_labels() {
    let sandbox = Sandbox::new();
    sandbox.write("in.txt", "a b\nc d\n");
    for (known, flags) in [
        ("vertex,label,colour\na,7,red\nc,7,blue\nd,7,\n", ""),
        ("vertex,last,colour,\na,red,x,\nc,blue,x,\n", ""),
        ("a,7,red\nc,7,blue\nd,7,\n", ""),
        ("a was seen twice red\nc blue\nd\n", ""),
        ("7,a,red\n7,c,blue\n", "--label-vertex-column 2"),
    ] {
        sandbox.write("known.txt", known);
        sandbox.ok(&format!(
            "classify in.txt --labels known.txt --label-column last -o out.txt {flags}"
        ));
        assert_eq!(sandbox.read("out.txt"), "a red\nb red\nc blue\nd blue\n", "{known}");
    }
    sandbox.write("known.txt", "a d red\nc b a blue\n");
    let command = "classify in.txt --labels known.txt -o out.txt";
    let advice = "--label-vertex-column 1 --label-column last";
    assert_has(&sandbox.refusal(&format!("{command} --label-column last")), advice);
    assert_eq!(sandbox.json(&format!("{command} {advice}"))["classes"], 2);
}
