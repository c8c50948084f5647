use crate::{Sandbox, assert_has, number};

const TWO_GROUPS: &str = "a b \"c c\"\nd e f\na d : 0.01\nf g : 0.001\n";

#[test]
fn writes_the_parts_and_reports_their_certificates() {
    let sandbox = Sandbox::new();
    sandbox.write("in.txt", TWO_GROUPS);
    for (limit, method) in [(30, "lp"), (0, "spectral")] {
        let report = sandbox.json(&format!("decompose in.txt -o parts.txt --lp-limit {limit}"));
        assert_eq!(sandbox.read("parts.txt"), "a 1\nb 1\n\"c c\" 1\nd 2\ne 2\nf 2\ng 3\n");
        assert_eq!(report["discarded"], 1);
        let part = &report["parts"][1];
        assert_eq!(part["method"], method);
        assert!((0.4..=1.0).contains(&number(&part["certified_expansion"])));
    }
    let piped = sandbox.pipe(TWO_GROUPS, "decompose - -o -");
    assert_eq!(piped.stdout, sandbox.read("parts.txt"));
    assert_has(&piped.stderr, "Certified");
}

#[test]
fn refuses_directed_input_and_a_limit_out_of_reach() {
    let sandbox = Sandbox::new();
    sandbox.write("in.arcs", "a -> b\n");
    sandbox.write("in.txt", TWO_GROUPS);
    assert_has(&sandbox.refusal("decompose in.arcs -o parts.txt"), "undirected");
    assert_has(&sandbox.refusal("decompose in.txt -o parts.txt --lp-limit 500"), "limit of 100");
    assert!(!sandbox.0.path().join("parts.txt").exists());
}
