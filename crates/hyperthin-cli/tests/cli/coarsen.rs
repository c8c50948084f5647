use crate::{BRIDGED, Sandbox, assert_has, number};

#[test]
fn it_writes_the_coarse_hypergraph_with_its_weights_and_the_map() {
    let sandbox = Sandbox::bridged();
    let report = sandbox.json("coarsen g.txt -o c.hgr --vertices 2 --map m.csv");
    assert_eq!(sandbox.read("m.csv"), "a,1\nb,1\nc,1\nd,2\ne,2\nf,2\n");
    assert!(sandbox.read("c.hgr").ends_with(" 10\n1 2 11\n5 1 2\n3\n3\n"));
    let counts = ["output_vertices", "output_edges", "output_pins", "heaviest_vertex"];
    assert_eq!(counts.map(|key| number(&report[key])), [2.0, 1.0, 2.0, 3.0]);
    assert!((number(&report["mean_conductance"]) - 0.5 / 6.5).abs() < 1e-12);
    // The one coarse eigenvalue is half the bridge over each of the two volumes.
    let coarse = &report["eigenvalues"]["coarse"];
    assert!(
        (number(&coarse[0]) - 0.25 * (1.0 / 6.5 + 1.0 / 7.5)).abs() < 1e-6 && coarse[1].is_null()
    );
    assert!(number(&report["eigenvalues"]["mean_rise"]) > 1.0);

    let report = sandbox.json("coarsen g.txt -o c.csv --twins --map m.txt --no-verify");
    assert_eq!(sandbox.read("m.txt"), "a 1\nb 2\nc 3\nd 4\ne 5\nf 5\n");
    assert!(report["eigenvalues"].is_null() && sandbox.read("c.csv").contains("vertex_weight"));
    // The weights are read again, and add up.
    assert_eq!(
        sandbox.json("coarsen c.csv -o d.hif --vertices 1 --map n.txt")["heaviest_vertex"],
        6.0
    );
}

#[test]
fn arcs_keep_their_directions() {
    let sandbox = Sandbox::new();
    sandbox.write("g.arcs", "a b -> c\nc -> a b : 3\nc -> d e\nd e -> d e\n");
    let outcome = sandbox.run("coarsen g.arcs -o - --twins --map m.txt");
    assert_eq!(outcome.stdout, "1 -> 2 : 1\n2 -> 1 : 3\n2 -> 3 : 1\n");
    assert_has(&outcome.stderr, "the arcs format leaves out the vertex weights, which hif");
    assert_has(&outcome.stderr, "Merged 5 vertices into 3");
}

#[test]
fn a_sparsifier_of_the_coarse_hypergraph_has_its_error_against_that() {
    let sandbox = Sandbox::new();
    sandbox.ok("generate uniform --vertices 900 --edges 2000 --rank 3 -o g.hgr");
    sandbox.ok("coarsen g.hgr -o whole.hgr --vertices 30 --map m.txt --no-verify --threads 1");
    let report = sandbox.json("coarsen g.hgr -o thin.hgr --vertices 30 --map n.txt --epsilon 0.3");
    assert_eq!(sandbox.read("m.txt"), sandbox.read("n.txt"));
    let sparsifier = &report["sparsifier"];
    assert!(3.0 * number(&report["output_edges"]) < number(&sparsifier["input_edges"]));
    assert!((0.1..=0.3).contains(&number(&sparsifier["error"]["spectral"])));
    sandbox.ok("verify whole.hgr thin.hgr --epsilon 0.3");
    let [whole, thin] = ["whole.hgr", "thin.hgr"].map(|name| sandbox.read(name));
    assert!(whole.lines().rev().take(30).eq(thin.lines().rev().take(30)));
}

#[test]
fn rounded_weights_get_a_warning_or_a_refusal() {
    let sandbox = Sandbox::new();
    sandbox.write("g.txt", "a b : 0.3333333333333333\nb c : 1e6\n");
    let outcome = sandbox.run("coarsen g.txt -o c.hgr --twins --map m.txt");
    assert_has(&outcome.stderr, "c.hgr: hmetis holds integer weights, so each cut may be off by");
    sandbox.write("g.txt", "a b : 1e-9\nb c : 1e9\n");
    let refusal = sandbox.refusal("coarsen g.txt -o d.hgr --twins --map n.txt --no-verify");
    assert_has(&refusal, "hif (.hif) keeps all weights exactly");
    assert!(!sandbox.0.path().join("n.txt").exists());
    sandbox.ok("coarsen g.txt -o d.hif --twins --map n.txt --no-verify");
}

#[test]
fn a_refusal_names_its_cause_and_writes_nothing() {
    let sandbox = Sandbox::bridged();
    for (flags, cause) in [
        (
            "-o c.hgr --map m.txt --vertices 2 --max-weight 2",
            "ask for 3 vertices, or allow a max weight of 3",
        ),
        ("-o c.hgr --map m.txt --vertices 10%", "it leaves none of the 6 vertices"),
        ("-o c.hgr --map m.txt --vertices 0.1", "give a whole number of vertices"),
        ("-o c.hgr --map m.txt", "<--vertices <N|P%>|--twins>"),
        ("-o c.hgr --map m.txt --twins --vertices 2", "cannot be used with"),
        ("-o c.hgr --map m.hgr --twins", "use .txt, .csv or .tsv"),
        ("-o m.txt --map ./m.txt --twins", "give them different names"),
        ("-o - --map - --twins", "give them different names"),
        ("-o g.txt --map m.txt --twins", "the output is the input"),
        ("-o c.hgr --map g.txt --twins", "the output is the input"),
        ("-o c.hgr --map no/m.txt --twins", "does not exist"),
    ] {
        assert_has(&sandbox.refusal(&format!("coarsen g.txt {flags}")), cause);
    }
    assert_eq!(
        (sandbox.0.path().read_dir().unwrap().count(), sandbox.read("g.txt")),
        (1, BRIDGED.into())
    );
}

#[test]
fn sparse_input_alone_is_pointed_here() {
    let sandbox = Sandbox::new();
    for (edges, is_sparse) in [(70, true), (3000, false)] {
        sandbox.ok(&format!("generate uniform --vertices 50 --edges {edges} -o g.txt"));
        for command in ["info g.txt", "sparsify g.txt -o s.txt --effort 0"] {
            assert_eq!(sandbox.ok(command).contains("coarsen"), is_sparse, "{command}");
        }
    }
}
