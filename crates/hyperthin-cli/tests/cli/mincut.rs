use crate::{Sandbox, assert_has, number};

#[test]
fn follows_directions_and_names_unknown_vertices() {
    let sandbox = Sandbox::new();
    sandbox.write("in.arcs", "a -> b c : 5\nb c -> d : 2.5\n");
    assert_eq!(sandbox.json("mincut in.arcs a d -o sides.txt")["value"], 2.5);
    assert_eq!(sandbox.read("sides.txt"), "a source\nb source\nc source\nd target\n");
    assert_eq!(sandbox.json("mincut in.arcs d a")["value"], 0.0);
    assert_has(&sandbox.refusal("mincut in.arcs a z"), "no vertex named `z`");
    assert_has(&sandbox.refusal("mincut in.arcs a a"), "`a` is both");
}

#[test]
fn scores_a_sparsifiers_cut_on_the_original() {
    let sandbox = Sandbox::new();
    sandbox.ok("generate uniform --vertices 14 --edges 1000 -o in.hgr");
    let exact = number(&sandbox.json("mincut in.hgr 1 2")["value"]);
    let report = sandbox.json("mincut in.hgr 1 2 --epsilon 0.3");
    assert!(number(&report["sparsifier"]["output_edges"]) < 300.0);
    let value = number(&report["value"]);
    assert!(value.fract() == 0.0 && (exact..exact * 1.3 / 0.7).contains(&value));
}
