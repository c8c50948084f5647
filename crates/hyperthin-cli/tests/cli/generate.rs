use crate::{Sandbox, assert_has, number};

#[test]
fn hard_families_are_written_and_the_random_ones_follow_the_seed() {
    let sandbox = Sandbox::new();
    for (family, is_directed, is_random) in [
        ("ruzsa-szemeredi", false, true),
        ("hadamard", false, true),
        ("unsparsifiable", true, false),
        ("hidden-tails", true, true),
        ("halved-arcs", true, true),
        ("resistance-trap", false, false),
        ("star", false, false),
    ] {
        let written = sandbox.json(&format!("generate {family} -o a.json"));
        sandbox.ok(&format!("generate {family} --seed 1 -o b.json"));
        assert_eq!(sandbox.read("a.json") != sandbox.read("b.json"), is_random, "{family}");
        let info = sandbox.json("info a.json");
        assert_eq!([&info["vertices"], &info["edges"]], [&written["vertices"], &written["edges"]]);
        assert_eq!(info["directed"], is_directed, "{family}");
    }
    let arcs = sandbox.json("generate unsparsifiable --size 6 --epsilon 0.0625 -o a.arcs");
    assert_eq!(number(&arcs["edges"]), 6.0 * 6.0 / (8.0 * 0.0625));
}

#[test]
fn the_report_names_the_splitting_that_goes_with_the_file() {
    let sandbox = Sandbox::new();
    assert_has(&sandbox.ok("generate star -o s.hgr"), "--splitting small-side");
    let written = sandbox.json("generate hadamard --vertices 48 --splitting log -o h.hgr");
    assert_eq!(written["splitting"], "log");
    assert_eq!(sandbox.json("sparsify h.hgr --splitting log -o out.json")["output_edges"], 8);
    assert!(sandbox.json("generate subsets -o s.txt").get("splitting").is_none());
}

#[test]
fn foreign_flags_and_bad_parameters_are_refused() {
    let sandbox = Sandbox::new();
    for (arguments, part) in [
        ("uniform --epsilon 0.1", "no use for --epsilon"),
        ("hadamard --edges 9", "no use for --edges"),
        ("hadamard --vertices 100", "96 or 108"),
        ("hadamard --splitting power:1", "linear"),
        ("unsparsifiable --epsilon 0.1", "0.125"),
        ("hidden-tails --size 99999999", "limit"),
    ] {
        assert_has(&sandbox.refusal(&format!("generate {arguments} -o out.json")), part);
    }
}
