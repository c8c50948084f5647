//! A run keeps nearly everything only if it must, and then says why.

use super::{for_seeds, share_kept};
use crate::{Sandbox, assert_has, number};

fn kept(sandbox: &Sandbox, arguments: &str) -> f64 {
    number(&sandbox.json(&format!("sparsify {arguments}"))["output_edges"])
}

fn obstacle(sandbox: &Sandbox, arguments: &str) -> String {
    let report = sandbox.json(&format!("sparsify {arguments} -o o.txt"));
    assert!(share_kept(&report) > 0.6, "{arguments}: {report}");
    report["obstacle"].as_str().unwrap().to_owned()
}

#[test]
fn a_small_epsilon_does_not_bring_back_the_whole_input() {
    for_seeds(|sandbox, seed| {
        let edges =
            kept(sandbox, &format!("cliff.txt -o o.txt --objective cut --epsilon 0.05 {seed}"));
        assert!(edges <= 210.0, "{seed}: {edges}");
        sandbox.ok("verify cliff.txt o.txt --objective cut --epsilon 0.05");

        let [wider, narrower] = [0.105, 0.1].map(|epsilon| {
            kept(
                sandbox,
                &format!("cliff.arcs -o o.arcs --objective cut --epsilon {epsilon} {seed}"),
            )
        });
        // Seeds differ by a fifth either way, and the whole has 494.
        assert!(narrower.max(wider) <= 260.0, "{seed}: {wider}, {narrower}");
        sandbox.ok("verify cliff.arcs o.arcs --objective cut --epsilon 0.1");
    });
}

#[test]
fn a_loose_range_is_blamed_and_leaving_out_certify_helps() {
    for_seeds(|sandbox, seed| {
        let reason = obstacle(sandbox, &format!("rank-10.txt --certify {seed}"));
        assert_has(&reason, "the certified range is loose");
        let edges = kept(sandbox, &format!("rank-10.txt -o o.txt {seed}"));
        assert_has(&reason, &format!("about {edges} are kept"));
        assert!(edges < 60.0, "{seed}: {edges}");
    });
}

#[test]
fn no_epsilon_is_advised_where_every_edge_is_needed() {
    for_seeds(|sandbox, seed| {
        for flags in ["--epsilon 0.99", "--epsilon 0.01", "--certify", "--splitting small-side"] {
            let reason = obstacle(sandbox, &format!("wide.txt {flags} {seed}"));
            assert_has(&reason, "no epsilon helps");
        }
    });
}

#[test]
fn a_small_epsilon_is_blamed_and_a_larger_one_helps() {
    for_seeds(|sandbox, seed| {
        let reason = obstacle(sandbox, &format!("rank-10.txt --epsilon 0.002 {seed}"));
        assert_has(&reason, "this epsilon is small");
        assert!(kept(sandbox, &format!("rank-10.txt -o o.txt --epsilon 0.1 {seed}")) < 300.0);
    });
}

#[test]
fn a_method_is_blamed_only_where_the_default_keeps_fewer() {
    let paper = "--method pair-degree --constants paper";
    for_seeds(|sandbox, seed| {
        assert!(kept(sandbox, &format!("cliff.txt -o o.txt --epsilon 0.07 {seed}")) < 300.0);
        for flags in ["--method uniform", paper] {
            let reason = obstacle(sandbox, &format!("cliff.txt --epsilon 0.07 {flags} {seed}"));
            assert_has(&reason, "the method auto");
        }
        // An edge of a cycle is not a bridge, but is half of a cut.
        sandbox.write(
            "cycle.txt",
            &String::from_iter((0..30).map(|v| format!("v{v} v{}\n", (v + 1) % 30))),
        );
        let reason = obstacle(sandbox, &format!("cycle.txt {paper} {seed}"));
        assert!(!reason.contains("the method auto"), "{reason}");
    });
}
