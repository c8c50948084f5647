//! What `sparsify` shows of its run, and where it takes none.

use crate::{Sandbox, assert_has, number};

fn with_input(vertices: usize, edges: usize) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.ok(&format!("generate uniform --vertices {vertices} --edges {edges} -o in.txt"));
    sandbox
}

#[test]
fn verbose_prints_the_trials_that_the_report_holds() {
    let sandbox = with_input(60, 3000);
    for flags in ["", "--effort 0", "--size 300", "--memory 64M"] {
        let outcome = sandbox.run(&format!("sparsify in.txt -o o.txt --verbose --json {flags}"));
        let report: serde_json::Value = serde_json::from_str(&outcome.stdout).unwrap();
        let trials = report["trials"].as_array().unwrap();
        let line = |(place, trial): (usize, &serde_json::Value)| {
            let how = if trial["confirmed"] == true { "confirmed" } else { "predicted" };
            let (size, error) = (&trial["size"], number(&trial["error"]));
            format!("Trial {}: {size} hyperedges, error {error:.4} ({how})\n", place + 1)
        };
        assert_eq!(outcome.stderr, String::from_iter(trials.iter().enumerate().map(line)));
        assert!(trials.iter().any(|trial| trial["size"] == report["output_edges"]), "{report}");
        assert!(number(&report["output_edges"]) < 1000.0);
    }
}

#[test]
fn a_poor_forecast_ends_the_run_and_its_advice_works() {
    let sandbox = with_input(300, 500);
    let text = sandbox.ok("sparsify in.txt -o o.txt");
    assert_has(&text, "Kept 500 of 500");
    assert_has(&text, "not worth sampling; --effort 2 tries anyway");
    assert_has(&sandbox.ok("info in.txt"), "not worth sampling\n");
    let report = sandbox.json("sparsify in.txt -o o.txt");
    assert_eq!(report["forecast"], sandbox.json("info in.txt")["forecast"]);
    assert_eq!(report["trials"].as_array().unwrap().len(), 0);
    assert!(number(&sandbox.json("sparsify in.txt -o o.txt --effort 2")["output_edges"]) < 500.0);
}

#[test]
fn lossless_merges_and_takes_no_other_target() {
    let sandbox = Sandbox::new();
    sandbox.write("in.txt", "a b c\nc b a\nd\nc d\n");
    for flags in ["", "--memory 64M", "--splitting small-side"] {
        let report = sandbox.json(&format!("sparsify in.txt -o o.txt --lossless {flags}"));
        assert_eq!(
            (number(&report["error"]["cut"]), &report["evidence"]),
            (0.0, &"certified".into())
        );
        assert_eq!(number(&report["output_edges"]), 2.0);
        assert_has(&sandbox.read("o.txt"), "a b c : 2\n");
    }
    for target in ["--epsilon 0.3", "--size 1", "--effort 2", "--method uniform"] {
        assert_has(
            &sandbox.refusal(&format!("sparsify in.txt -o o.txt --lossless {target}")),
            "--lossless",
        );
    }
}

#[test]
fn vertices_in_no_edge_are_counted_and_kept() {
    let sandbox = Sandbox::new();
    sandbox.write("in.hgr", "2 200000000\n1 2 3\n2 3\n");
    let info = sandbox.json("info in.hgr");
    assert_eq!(info["components"], 199_999_998);
    assert_eq!(info["degree_quartiles"], serde_json::json!([0, 0, 0, 0, 2]));
    assert_eq!(sandbox.json("sparsify in.hgr -o o.hgr --size 1")["vertices"], 200_000_000);
    assert_has(&sandbox.read("o.hgr"), "1 200000000");
    assert!(number(&sandbox.json("verify in.hgr o.hgr")["error"]["spectral"]) > 0.3);
}
