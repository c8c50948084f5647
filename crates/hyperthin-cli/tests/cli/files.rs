use serde_json::json;

use crate::{Sandbox, assert_has};

#[test]
fn info_describes_the_file_as_written() {
    let sandbox = Sandbox::new();
    sandbox.write("g.dat", "a b c : 2.5\na b c\nd e\n");
    let expected = json!({
        "vertices": 5, "edges": 3, "pins": 8, "rank": 3, "total_weight": 4.5,
        "directed": false, "components": 2, "format": "list",
        "reading": "one hyperedge a line, split at blanks",
        "size_quartiles": [2, 2, 3, 3, 3], "degree_quartiles": [1, 1, 2, 2, 2],
        "forecast": {"distinct_edges": 2, "kept_edges": 2, "worthwhile": false},
        "first_edges": [
            {"vertices": ["a", "b", "c"], "weight": 2.5},
            {"vertices": ["a", "b", "c"], "weight": 1.0},
            {"vertices": ["d", "e"], "weight": 1.0},
        ],
    });
    assert_eq!(sandbox.json("info g.dat"), expected);
    assert_has(&sandbox.ok("info g.dat"), "Total weight: 4.5\n");
    sandbox.write("header.txt", "1 9\n1 2\n");
    assert_eq!(sandbox.json("info header.txt --format hmetis")["vertices"], 9);
}

#[test]
fn names_weights_and_isolated_vertices_survive_hmetis() {
    let sandbox = Sandbox::new();
    let text = "# isolated: jam\ntea,whole milk : 0.1\nbread,tea : 7\n";
    sandbox.write("g.csv", text);
    sandbox.ok("convert g.csv -o g.hgr");
    assert_eq!(sandbox.read("g.hgr.names"), "bread\njam\ntea\nwhole milk\n");
    sandbox.ok("convert g.hgr -o back.csv");
    assert_eq!(sandbox.read("back.csv"), text);
    assert_has(&sandbox.run("convert g.hgr -o -").stderr, "leaves out the vertex names");
}

#[test]
fn standard_output_carries_only_the_hypergraph() {
    let sandbox = Sandbox::new();
    let outcome = sandbox.pipe("a -> b\na -> b\n", "sparsify - -o -");
    assert_eq!((outcome.status, outcome.stdout.as_str()), (Some(0), "a -> b : 2\n"));
    assert_has(&outcome.stderr, "Kept 1 of 2 hyperedges");
    let outcome = sandbox.pipe("a b\n", "sparsify - -o - --json");
    assert_eq!(outcome.stdout, "a b\n");
    let report: serde_json::Value = serde_json::from_str(&outcome.stderr).unwrap();
    assert_eq!(report["output_edges"], 1);
}

#[test]
fn a_table_goes_through_gzip_and_other_formats() {
    let sandbox = Sandbox::new();
    sandbox.write("g.csv", "Year,Film,Actor,Fee\n1,f,a,2\n1,f,b,2\n2,g,b,3\n2,g,=c,3\n");
    let columns = "--edge-column film --vertex-column 3 --weight-column Fee";
    sandbox.ok(&format!("sparsify g.csv -o out.csv.gz {columns}"));
    sandbox.ok("convert out.csv.gz -o out.csv");
    assert_eq!(sandbox.read("out.csv"), "edge,vertex,weight\nf,a,2\nf,b,2\ng,'=c,3\ng,b,3\n");
    assert_has(&sandbox.run("convert out.csv -o out.hgr.gz").stderr, "edge ids");
    sandbox.ok(&format!("verify g.csv out.hgr.gz --epsilon 0.001 {columns}"));
    assert_has(&sandbox.refusal("info g.csv --edge-column show"), "`show` is none of the columns");
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let sandbox = Sandbox::new();
    let mut child = sandbox.command("generate uniform --edges 200000 -o -").spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr.len()), (Some(0), 0));
}

#[test]
fn generate_follows_its_flags() {
    let sandbox = Sandbox::new();
    for family in ["uniform", "planted", "heavy-tailed", "barbell", "directed"] {
        let flags = "--vertices 40 --edges 300 --rank 5";
        sandbox.ok(&format!("generate {family} {flags} -o a"));
        sandbox.ok(&format!("generate {family} {flags} --seed 1 -o b"));
        assert_ne!(sandbox.read("a"), sandbox.read("b"));
        let info = sandbox.json("info a");
        assert_eq!([&info["vertices"], &info["edges"], &info["rank"]], [40, 300, 5]);
        assert_eq!(info["directed"], family == "directed");
    }
}
