//! The range in reports, and `--certify`.

use serde_json::Value;

use crate::{Sandbox, assert_has, number};

fn with_triples() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.ok("generate uniform --vertices 40 --edges 4000 --rank 3 -o g.txt");
    sandbox
}

fn ends(report: &Value) -> [f64; 2] {
    [0, 1].map(|end| number(&report["error"]["range"][end]))
}

#[test]
fn a_default_run_has_a_range_that_need_not_meet_epsilon() {
    let sandbox = with_triples();
    let report = sandbox.json("sparsify g.txt -o h.txt");
    let ([low, high], error) = (ends(&report), &report["error"]);
    assert!(low < 0.7 || high > 1.3, "{report}");
    assert!(low <= 1.0 - number(&error["cut"]) / 2.0 && number(&error["spectral"]) <= 0.3);
    assert!(report["evidence"] == "measured" && error["upper_bound"].is_null());
    assert_eq!(error["range_failure_probability"], 1e-9);
    assert_has(&sandbox.ok("verify g.txt h.txt --objective cut"), "every cut is 0.");
    let failed = sandbox.run("verify g.txt h.txt --epsilon 0.3 --certify");
    assert_eq!(failed.status, Some(1));
    assert_has(&failed.stdout, "the range allows one");
}

#[test]
fn certify_holds_the_range_to_epsilon() {
    let sandbox = with_triples();
    for (output, objective) in [("h.txt", "spectral"), ("h.hgr", "cut")] {
        let flags = format!("--certify --objective {objective}");
        let report = sandbox.json(&format!("sparsify g.txt -o {output} {flags}"));
        let [low, high] = ends(&report);
        assert!(report["evidence"] == "certified" && low >= 0.7 && high <= 1.3, "{report}");
        assert!(number(&report["output_edges"]) < 1000.0, "{report}");
        sandbox.ok(&format!("verify g.txt {output} {flags} --epsilon 0.302 --seed 5"));
    }
}

#[test]
fn input_without_a_range_has_null_and_cannot_be_certified() {
    let sandbox = with_triples();
    sandbox.ok("generate directed --vertices 30 --edges 600 -o g.arcs");
    for (input, cause) in [("g.arcs", "directed"), ("g.txt --splitting small-side", "splitting")] {
        let report = sandbox.json(&format!("sparsify {input} --size 50% -o h.json"));
        assert!(report["error"]["range"].is_null() && report["evidence"] == "measured");
        assert_has(&sandbox.refusal(&format!("sparsify {input} --certify -o h.json")), cause);
        assert_has(&sandbox.refusal(&format!("verify {input} h.json --certify")), cause);
    }
    assert_has(&sandbox.refusal("sparsify g.txt --certify --memory 64M"), "--memory");
}
