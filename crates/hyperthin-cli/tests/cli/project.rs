use crate::{Sandbox, assert_has, number};

#[test]
fn each_weighting_gives_its_pairs_as_a_table() {
    let sandbox = Sandbox::new();
    sandbox.write("g.txt", "a b \"c,d\" : 6\na b : 2\n");
    for (weighting, [both, one]) in [("linear", [3, 2]), ("degree", [5, 3]), ("count", [8, 6])] {
        sandbox.ok(&format!("project g.txt -o p.csv --exact --weighting {weighting}"));
        assert_eq!(
            sandbox.read("p.csv"),
            format!("source,target,weight\na,b,{both}\na,\"c,d\",{one}\nb,\"c,d\",{one}\n")
        );
    }
}

#[test]
fn verify_confirms_the_range_against_the_exact_projection() {
    let sandbox = Sandbox::new();
    sandbox.ok("generate uniform --vertices 300 --edges 200 --rank 60 -o g.txt");
    let exact = sandbox.json("project g.txt -o all.txt --exact");
    for output in ["few.txt", "few.hgr"] {
        let sparse = sandbox.json(&format!("project g.txt -o {output} --epsilon 0.4"));
        assert!(5.0 * number(&sparse["output_edges"]) < number(&exact["output_edges"]));
        let bound = number(&sparse["error"]["upper_bound"]);
        let found = number(&sandbox.json(&format!("verify all.txt {output}"))["error"]["spectral"]);
        assert!(
            sparse["evidence"] == "certified"
                && bound - 0.01 < found
                && found <= bound
                && bound <= 0.4
        );
    }
}

#[test]
fn a_table_says_that_it_leaves_out_a_lone_vertex() {
    let sandbox = Sandbox::new();
    sandbox.write("g.txt", "a b c\nz\n");
    assert_has(&sandbox.run("project g.txt -o p.tsv").stderr, "vertices that are in no pair");
    sandbox.ok("project g.txt -o p.txt");
    assert_eq!(sandbox.json("info p.txt")["vertices"], 4);
}

#[test]
fn what_cannot_be_projected_is_refused() {
    let sandbox = Sandbox::bridged();
    sandbox.write("g.arcs", "a -> b\n");
    assert_has(&sandbox.refusal("project g.arcs -o p.txt"), "undirected");
    assert_has(&sandbox.refusal("project g.txt -o g.txt"), "the output is the input");
    assert_has(
        &sandbox.refusal("project g.txt -o p.txt --exact --epsilon 0.1"),
        "cannot be used with",
    );
    sandbox.write(
        "huge.hgr",
        &format!(
            "1 1000000\n{}\n",
            Vec::from_iter((1..=1_000_000).map(|v| v.to_string())).join(" ")
        ),
    );
    assert_has(&sandbox.refusal("project huge.hgr -o p.txt --exact"), "leave out");
}
