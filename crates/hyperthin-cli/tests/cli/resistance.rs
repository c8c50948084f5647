use crate::{Sandbox, assert_has, number};

#[test]
fn series_add_up_and_no_path_is_infinite() {
    let sandbox = Sandbox::new();
    sandbox.write("g.arcs", "a b -> c : 4\nc -> d e : 0.5\n");
    let report = sandbox.json("resistance g.arcs a e");
    assert!((number(&report["value"]) / 2.25 - 1.0).abs() <= 1e-4);
    assert!(number(&report["upper_bound"]) >= 2.25 && report["converged"] == true);
    assert!(sandbox.json("resistance g.arcs e a")["value"].is_null());
    assert_has(&sandbox.ok("resistance g.arcs e a"), "infinite");
    assert_has(&sandbox.refusal("resistance g.arcs a z"), "no vertex named `z`");
    assert_has(&sandbox.refusal("resistance g.arcs a e --tolerance 2"), "tolerance");
    assert_has(&sandbox.run("resistance g.arcs a e --tolerance 1e-30").stderr, "did not converge");
}

#[test]
fn a_sparsifiers_answer_is_scored_on_the_original() {
    let sandbox = Sandbox::new();
    sandbox.ok("generate planted --vertices 40 --edges 2000 -o g.hgr");
    let exact = sandbox.json("resistance g.hgr 1 40");
    assert_has(&sandbox.run("resistance g.hgr 1 40 --max-passes 1").stderr, "did not converge");
    let report = sandbox.json("resistance g.hgr 1 40 --size 30% --no-verify");
    assert!(number(&report["sparsifier"]["output_edges"]) <= 600.0);
    let share = number(&report["value"]) / number(&exact["upper_bound"]);
    assert!((0.7..=1.0).contains(&share), "{share}");
}
