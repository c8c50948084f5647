use serde_json::json;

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
fn finds_communities_without_a_count() {
    let sandbox = Sandbox::new();
    sandbox.write("in.txt", "# isolated: g\na b c\nc d\nd e f\n");
    let report = sandbox.json("cluster in.txt -o parts.txt");
    assert_eq!(sandbox.read("parts.txt"), "a 1\nb 1\nc 1\nd 2\ne 2\nf 2\ng 3\n");
    assert_eq!(report["sizes"], json!([3, 3, 1]));
    assert_eq!((number(&report["modularity"]), number(&report["isolated"])), (0.25, 1.0));
    for (resolution, clusters) in [(0, 2), (9, 7)] {
        let report =
            sandbox.json(&format!("cluster in.txt -o parts.txt --resolution {resolution}"));
        assert_eq!(report["clusters"], clusters);
    }
    for (flags, cause) in [
        ("--resolution -1", "invalid resolution -1"),
        ("--resolution 2 --clusters 2", "cannot be used with"),
        ("--min-size 2", "--clusters"),
        ("--min-size 4 --clusters 2", "it can be at most 3"),
    ] {
        assert_has(&sandbox.refusal(&format!("cluster in.txt -o parts.txt {flags}")), cause);
    }
}

#[test]
fn islands_fill_up_three_clusters_of_the_ring() {
    let sandbox = Sandbox::new();
    sandbox.write("in.txt", &["# no header\n", include_str!("islands.txt")].concat());
    let report = sandbox.json("cluster in.txt --clusters 3 -o parts.txt");
    assert_eq!((number(&report["min_size"]), number(&report["strays"])), (22.0, 600.0));
    assert!(report["sizes"].as_array().unwrap().iter().all(|size| number(size) >= 22.0));
    let parts = format!("\n{}", sandbox.read("parts.txt"));
    let part = |link| parts.split_once(&format!("\nm{link} ")).unwrap().1.as_bytes()[0];
    let ring = Vec::from_iter((0..40).map(part));
    assert_eq!((0..40).filter(|&link| ring[link] != ring[(link + 1) % 40]).count(), 3);
    for own in *b"123" {
        assert!((13..=14).contains(&ring.iter().filter(|&&part| part == own).count()), "{ring:?}");
    }
    assert_has(&sandbox.run("cluster in.txt --clusters 303 -o parts.txt").stdout, "303, of");
}

#[test]
fn says_when_stray_components_take_clusters_and_the_advice_works() {
    let sandbox = Sandbox::new();
    sandbox.ok("generate barbell --vertices 20 --edges 400 -o in.txt");
    sandbox.write("in.txt", &(sandbox.read("in.txt") + "21 22\n23 24 25\n26\n"));
    let command = "cluster in.txt --clusters 2 -o parts.txt";
    let warning = sandbox.run(&format!("{command} --min-size 0")).stderr;
    assert_has(&warning, "1 of the 2 clusters went to 5 vertices");
    assert_has(&warning, "add --largest-component");
    let advised = sandbox.json(&format!("{command} --min-size 0 --largest-component"));
    assert_eq!(advised["sizes"], json!([10, 10]));
    assert_eq!(sandbox.json(&format!("{command} --min-size 4"))["strays"], 5);

    sandbox.write("apart.txt", "a b c\na b\nd e f\n");
    assert_eq!(sandbox.json("cluster apart.txt --clusters 2 -o parts.txt")["normalised_cut"], 0.0);
}
