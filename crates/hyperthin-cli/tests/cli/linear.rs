use crate::{Sandbox, assert_has, number};

fn dense() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.ok("generate uniform --vertices 50 --edges 20000 --rank 8 -o g.txt");
    sandbox
}

#[test]
fn verify_confirms_what_sparsify_certifies_in_each_format() {
    let sandbox = dense();
    for output in ["h.txt", "h.hgr"] {
        let made = sandbox.json(&format!("sparsify g.txt -o {output} --objective linear"));
        let checked = sandbox
            .json(&format!("verify g.txt {output} --objective linear --epsilon 0.3 --seed 5"));
        assert!(number(&made["output_edges"]) < 200.0 && checked["passed"] == true);
        for report in [&made, &checked] {
            let error = &report["error"];
            assert!(
                report["evidence"] == "certified"
                    && error["spectral"].is_null()
                    && error["cut"].is_null()
            );
            assert!(
                (number(&error["linear"]) - number(&made["error"]["upper_bound"])).abs() < 0.01
            );
            let quotient = number(&error["form_range"][1]) / number(&error["degree_range"][0]);
            assert!((number(&error["normalised_range"][1]) - quotient).abs() < 1e-9);
        }
    }
    assert_eq!(sandbox.run("verify g.txt h.txt --objective linear --epsilon 0.1").status, Some(1));
}

#[test]
fn a_stream_claims_no_range_unless_it_held_everything() {
    let sandbox = dense();
    for (memory, evidence) in [("12M", "measured"), ("200M", "certified")] {
        let report =
            sandbox.json(&format!("sparsify g.txt -o h.txt --objective linear --memory {memory}"));
        assert_eq!(report["evidence"], evidence);
        assert_eq!(report["error"]["form_range"].is_null(), evidence == "measured");
        assert!(number(&report["error"]["linear"]) <= 0.3 && report["error"]["spectral"].is_null());
    }
}

#[test]
fn a_curve_draws_the_bounds() {
    let sandbox = dense();
    let report = sandbox.json("curve g.txt -o c.svg --objective linear --method auto --points 2");
    let point = &report["curves"][0]["points"][0];
    let run = sandbox
        .json(&format!("sparsify g.txt -o h.txt --objective linear --size {}", point["size"]));
    assert!(report["evidence"] == "certified" && point["error"] == run["error"]["upper_bound"]);
    assert_has(&sandbox.read("c.svg"), "Certified linear error");
}

#[test]
fn arcs_and_splitting_functions_are_refused() {
    let sandbox = Sandbox::bridged();
    sandbox.write("g.arcs", "a -> b\nb -> c\nc -> a\n");
    for command in [
        "sparsify g.arcs -o h.arcs",
        "sparsify g.arcs -o h.arcs --memory 50M",
        "verify g.arcs g.arcs",
        "curve g.arcs -o c.svg",
    ] {
        assert_has(
            &sandbox.refusal(&format!("{command} --objective linear")),
            "no linear Laplacian",
        );
    }
    assert_has(
        &sandbox.refusal("sparsify g.txt -o h.txt --objective linear --splitting log"),
        "only cuts",
    );
}

#[test]
fn pins_are_a_budget_of_their_own() {
    let sandbox = dense();
    let report = sandbox.json("sparsify g.txt -o h.txt --pins 2% --no-verify");
    let (kept, all) = (number(&report["output_pins"]), number(&report["input_pins"]));
    assert!(
        (0.019 * all..=0.02 * all).contains(&kept)
            && sandbox.json("info h.txt")["pins"] == report["output_pins"]
    );
    assert_has(
        &sandbox.refusal("sparsify g.txt -o h.txt --pins 5 --size 5"),
        "cannot be used with",
    );
    assert_has(&sandbox.refusal("sparsify g.txt -o h.txt --pins many"), "whole number of pins");
}
