use serde_json::Value;

use crate::{Sandbox, assert_has, number};

fn points(curve: &Value) -> &[Value] {
    curve["points"].as_array().unwrap()
}

#[test]
fn the_points_are_those_of_sparsify_and_the_chart_names_them() {
    let sandbox = Sandbox::new();
    sandbox.ok("generate uniform --vertices 30 --edges 900 -o a&b.txt");
    let flags = "--objective cut --seed 5";
    let command =
        format!("curve a&b.txt -o c.svg --method uniform,auto,uniform --points 3 {flags}");
    let report = sandbox.json(&command);
    assert_eq!(report["evidence"], "measured");
    let curves = report["curves"].as_array().unwrap();
    assert_eq!(curves.iter().map(|c| &c["method"]).collect::<Vec<_>>(), ["uniform", "auto"]);
    for curve in curves {
        let [small, middle, large] = points(curve) else { panic!("{curve}") };
        assert!(
            number(&small["edges"]) < number(&large["edges"]) && number(&large["edges"]) < 500.0
        );
        assert!(number(&small["error"]) > number(&large["error"]));
        let (method, size) = (curve["method"].as_str().unwrap(), &middle["size"]);
        let alone = sandbox
            .json(&format!("sparsify a&b.txt -o s.txt --method {method} --size {size} {flags}"));
        assert_eq!(alone["output_edges"], middle["edges"]);
        assert_eq!(alone["error"]["cut"], middle["error"]);
    }
    let svg = sandbox.read("c.svg");
    for part in ["Measured cut error", "a&amp;b.txt", "log scale", "uniform", "auto", "</svg>"] {
        assert_has(&svg, part);
    }
    let piped = sandbox.run(&format!("{} --threads 1", command.replace("c.svg", "-")));
    assert_eq!(piped.stdout, svg);
    assert_has(&piped.stderr, "Drew the measured cut error");
}

#[test]
fn sizes_below_a_floor_are_left_out_and_the_floor_is_shown() {
    let sandbox = Sandbox::new();
    // No arc can be spared without losing a cut.
    sandbox.ok("generate bipartite --vertices 8 -o g.arcs");
    let report = sandbox.json("curve g.arcs -o c.svg --points 2");
    let curves = report["curves"].as_array().unwrap();
    let curve = |name: &str| curves.iter().find(|curve| curve["method"] == name);
    let (auto, uniform) = (curve("auto").unwrap(), curve("uniform").unwrap());
    assert_eq!((number(&auto["floor"]), points(auto).len()), (16.0, 1));
    assert!(uniform["floor"].is_null() && number(&points(uniform)[0]["error"]) >= 1.0);
    assert!(curve("coreset").is_some() && curve("spanner").is_none());
    assert_has(&sandbox.read("c.svg"), "floor 16 (100%)");
}

#[test]
fn bad_requests_are_refused_and_leave_the_old_chart() {
    let sandbox = Sandbox::new();
    sandbox.write("g.txt", "a b\nb c\n");
    sandbox.write("one.txt", "a b\nb a\n");
    sandbox.write("c.svg", "old");
    for (arguments, message) in [
        ("g.txt -o c.png", "must end in .svg"),
        ("g.txt -o missing/c.svg", "missing"),
        ("g.txt -o c.svg --points 1", "--points"),
        ("g.txt -o c.svg --method auto,best", "best"),
        ("g.txt -o c.svg --method auto,coreset", "an undirected input; these do: auto"),
        ("one.txt -o c.svg", "at least 2 distinct"),
    ] {
        assert_has(&sandbox.refusal(&format!("curve {arguments}")), message);
    }
    assert_eq!(sandbox.read("c.svg"), "old");
}
