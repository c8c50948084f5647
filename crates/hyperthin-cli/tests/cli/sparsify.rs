use serde_json::json;

use crate::{Sandbox, assert_has, number};

fn with_input(family: &str, name: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.ok(&format!("generate {family} --vertices 40 --edges 3000 -o {name}"));
    sandbox
}

#[test]
fn epsilon_is_met_with_the_same_bytes_on_one_and_two_threads() {
    for (family, name) in [("planted", "g.hgr"), ("directed", "g.arcs")] {
        let sandbox = with_input(family, name);
        let run = |threads| {
            let report =
                sandbox.json(&format!("sparsify {name} -o out --seed 5 --threads {threads}"));
            (report, sandbox.read("out"))
        };
        let (report, bytes) = run(1);
        assert_eq!(run(2), (report.clone(), bytes));
        assert_eq!([&report["vertices"], &report["input_edges"], &report["seed"]], [40, 3000, 5]);
        assert_eq!([&report["method"], &report["evidence"]], ["auto", "measured"]);
        assert!(number(&report["output_edges"]) < 0.6 * number(&report["distinct_edges"]));
        assert!(number(&report["error"]["spectral"]) <= 0.3);
        let check = sandbox.json(&format!("verify {name} out --epsilon 0.3 --seed 9"));
        assert_eq!(check["sparsifier_edges"], report["output_edges"]);
    }
}

#[test]
fn every_method_keeps_to_a_size() {
    let sandbox = with_input("uniform", "g.txt");
    for method in ["auto", "resistance", "uniform"] {
        let report = sandbox.json(&format!("sparsify g.txt -o h.txt --size 10% --method {method}"));
        assert_eq!(report["method"], method);
        assert!((200.0..=300.0).contains(&number(&report["output_edges"])), "{report}");
        assert_eq!(sandbox.json("info h.txt")["edges"], report["output_edges"]);
    }
}

#[test]
fn what_is_not_measured_is_null() {
    let sandbox = with_input("uniform", "g.txt");
    let report = sandbox.json("sparsify g.txt -o h.hgr --size 300 --no-verify");
    assert_eq!(report["evidence"], "unchecked");
    let nothing = json!({"cut": null, "spectral": null, "upper_bound": null, "range": null,
        "range_failure_probability": null, "infinite": false});
    assert_eq!(report["error"], nothing);
    let report = sandbox.json("sparsify g.txt -o h.txt --size 300 --objective cut");
    assert!(report["error"]["spectral"].is_null() && number(&report["error"]["cut"]) > 0.0);
}

#[test]
fn the_error_is_that_of_the_rounded_weights() {
    let sandbox = Sandbox::new();
    sandbox.write("g.txt", "1 2 : 1e8\n2 3 : 0.33\n");
    let report = sandbox.json("sparsify g.txt -o h.hgr");
    sandbox.ok("convert h.hgr -o h.txt");
    let written: f64 = sandbox.read("h.txt").split_whitespace().last().unwrap().parse().unwrap();
    let error = (written / 0.33 - 1.0).abs();
    assert!(error > 0.02 && (number(&report["error"]["cut"]) - error).abs() < 1e-6, "{report}");
}

#[test]
fn the_summary_explains_itself() {
    let sandbox = Sandbox::new();
    sandbox.ok("generate bipartite --vertices 30 -o g.arcs");
    let summary = sandbox.ok("sparsify g.arcs -o h.arcs");
    assert_has(&summary, "Kept 225 of 225 hyperedges");
    assert_has(&summary, "Little could be removed: ");
    sandbox.ok("generate uniform --vertices 40 --edges 900 -o g.txt");
    assert_has(&sandbox.ok("sparsify g.txt -o h.txt"), "the true error may be larger");
    assert_has(&sandbox.ok("sparsify g.txt -o h.txt --size 300"), "the spectral error is at most");
}

#[test]
fn effort_reaches_the_tuning_and_has_limits() {
    let sandbox = with_input("planted", "g.hgr");
    let [quick, patient] = [1, 2].map(|effort| {
        sandbox.ok(&format!("sparsify g.hgr -o out --size 200 --effort {effort}"));
        sandbox.read("out")
    });
    assert_ne!(quick, patient);
    assert_has(&sandbox.refusal("sparsify g.hgr -o out --effort 1001"), "from 0 to 1000");
}
