use crate::{Sandbox, assert_has, number};

#[test]
fn writes_the_parts_and_refuses_too_many() {
    let sandbox = Sandbox::new();
    sandbox.write("in.txt", "a b c\nc d\nd e f\n");
    assert_eq!(sandbox.json("cluster in.txt --clusters 2 -o parts.txt")["normalised_cut"], 0.5);
    assert_has(&sandbox.refusal("cluster in.txt --clusters 7 -o parts.txt"), "--clusters 7");
    assert_eq!(sandbox.read("parts.txt"), "a 1\nb 1\nc 1\nd 2\ne 2\nf 2\n");
}

#[test]
fn scores_a_sparsifiers_parts_on_the_original() {
    let sandbox = Sandbox::new();
    sandbox.ok("generate barbell --vertices 60 --edges 3000 -o in.hgr");
    let whole = sandbox.json("cluster in.hgr --clusters 2 -o whole.txt --threads 1");
    let sparse = sandbox.json("cluster in.hgr --clusters 2 -o sparse.txt --size 20% --no-verify");
    assert!(number(&sparse["sparsifier"]["output_edges"]) <= 600.0);
    assert_eq!(sandbox.read("whole.txt"), sandbox.read("sparse.txt"));
    assert_eq!(whole["normalised_cut"], sparse["normalised_cut"]);
}

#[test]
fn says_when_stray_components_take_clusters_and_how_many_to_ask_for() {
    let sandbox = Sandbox::new();
    sandbox.ok("generate barbell --vertices 20 --edges 400 -o in.txt");
    sandbox.write("in.txt", &(sandbox.read("in.txt") + "21 22\n23 24 25\n26\n"));
    let warning = sandbox.run("cluster in.txt --clusters 2 -o parts.txt").stderr;
    assert_has(&warning, "1 of the 2 clusters went to 5 vertices");
    assert_has(&warning, "ask for 4 clusters");
    let advised = sandbox.run("cluster in.txt --clusters 4 -o parts.txt --json").stdout;
    assert!(advised.contains("[11,10,2,3]") || advised.contains("[10,11,2,3]"), "{advised}");

    sandbox.write("apart.txt", "a b c\na b\nd e f\n");
    assert_eq!(sandbox.json("cluster apart.txt --clusters 2 -o parts.txt")["normalised_cut"], 0.0);
}
