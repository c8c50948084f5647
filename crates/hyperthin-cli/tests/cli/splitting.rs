use crate::{Sandbox, assert_has, number};

#[test]
fn a_splitting_function_decides_the_cuts() {
    let sandbox = Sandbox::new();
    sandbox.write("one.txt", "a b c d\n");
    sandbox
        .write("pairs.txt", "a b : 0.5\na c : 0.5\na d : 0.5\nb c : 0.5\nb d : 0.5\nc d : 0.5\n");
    let error = |name: &str| {
        number(
            &sandbox.json(&format!("verify one.txt pairs.txt --splitting {name}"))["error"]["cut"],
        )
    };
    // One vertex cuts 1.5 of the pairs and two cut 2, against 1 and 2 by the small side.
    assert_eq!((error("small-side"), error("capped:1")), (0.5, 1.0));
}

#[test]
fn a_sparsifier_meets_its_error_under_the_same_function() {
    let sandbox = Sandbox::new();
    sandbox.ok("generate planted --vertices 40 --edges 3000 --rank 6 -o all.hgr");
    let report = sandbox.json("sparsify all.hgr -o few.hgr --splitting small-side");
    assert!(number(&report["output_edges"]) < 600.0);
    assert_eq!((&report["objective"], &report["splitting"]), (&"cut".into(), &"small-side".into()));
    sandbox.ok("verify all.hgr few.hgr --splitting small-side --epsilon 0.3 --effort 20 --seed 3");

    let refusal = |flags: &str| sandbox.refusal(&format!("sparsify all.hgr -o few.hgr {flags}"));
    assert_has(&refusal("--splitting power:7"), "7");
    assert_has(&refusal("--splitting small-side --objective spectral"), "only cuts");
    assert_has(&refusal("--splitting small-side --method monotone"), "spread");
}
