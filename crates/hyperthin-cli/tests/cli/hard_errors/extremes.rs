//! Weights that are far apart, or near the limit.

use std::collections::BTreeSet;

use hyperthin::Seed;
use serde_json::Value;

use super::{edges, for_seeds, share_kept};
use crate::{assert_has, number};

/// A sparsifier keeps, doubled, the edges with an even number of vertices in a hidden set, and a heavy
/// edge ties each vertex to a twin. Returns both files, and the ratio of the hidden cut.
fn hidden_parity(tie: f64) -> ([String; 2], f64) {
    let mut files = [(); 2].map(|()| String::from("# no header\n"));
    let mut cuts = [0.0; 2];
    for edge in 0..6000 {
        let draws = (0..4).map(|pin| 1 + Seed::new(edge).derive(pin).get() % 100);
        let pins = BTreeSet::from_iter(draws);
        let inside = pins.iter().filter(|&&v| v <= 50).count();
        let line = Vec::from_iter(pins.iter().map(u64::to_string)).join(" ");
        for which in (0..2).filter(|which| pins.len() == 4 && which * inside % 2 == 0) {
            files[which] += &format!("{line} : {}\n", which + 1);
            cuts[which] += if inside % 4 == 0 { 0.0 } else { (which + 1) as f64 };
        }
    }
    let ties: String = (1..=100).map(|v| format!("{v} {} : {tie:e}\n", v + 100)).collect();
    (files.map(|file| file + &ties), cuts[1] / cuts[0])
}

#[test]
fn the_range_holds_a_hidden_cut_however_heavy_the_ties() {
    for_seeds(|sandbox, seed| {
        for tie in [1e12, 1e32, 1e40, 1e100] {
            let ([original, sparse], ratio) = hidden_parity(tie);
            sandbox.write("parity.txt", &original);
            sandbox.write("parity.sparse.txt", &sparse);
            let flags = format!("--objective cut --certify --epsilon 0.1 --json {seed}");
            let outcome = sandbox.run(&format!("verify parity.txt parity.sparse.txt {flags}"));
            let report: Value = outcome.stdout.parse().expect(&outcome.stderr);
            let low = number(&report["error"]["range"][0]);
            assert!(0.5 < low && low <= ratio && ratio < 0.9, "{tie:e} {seed}: {ratio}, {report}");
            assert_eq!(outcome.status, Some(1));
        }
    });
}

#[test]
fn every_union_of_heavy_groups_meets_epsilon_under_a_splitting_function() {
    for_seeds(|sandbox, seed| {
        let flags = format!("--splitting small-side {seed}");
        let report = sandbox.json(&format!("sparsify heavy-groups.txt -o o.txt {flags}"));
        let both = ["heavy-groups.txt", "o.txt"].map(|name| edges(&sandbox.read(name)));
        // The eleven groups are the runs of three vertices.
        let error = |union: u32| {
            let [below, above] = both.each_ref().map(|edges| {
                let cost = |(pins, _, weight): &(Vec<u32>, _, f64)| {
                    let inside = pins.iter().filter(|&&v| union >> ((v - 1) / 3) & 1 == 1).count();
                    weight * inside.min(pins.len() - inside) as f64
                };
                edges.iter().map(cost).sum::<f64>()
            });
            (above / below - 1.0).abs()
        };
        let worst = (1..1 << 10).map(error).fold(0.0, f64::max);
        assert!(worst <= 0.3 && share_kept(&report) < 0.5, "{seed}: {worst}, {report}");
        let checked = sandbox.json(&format!("verify heavy-groups.txt o.txt {flags}"));
        assert!(number(&checked["error"]["cut"]) >= worst - 1e-9, "{seed}: {worst}, {checked}");
    });
}

#[test]
fn weights_near_the_limit_give_a_result() {
    for_seeds(|sandbox, seed| {
        for flags in ["", "--splitting product"] {
            let report =
                sandbox.json(&format!("sparsify huge-weights.txt -o o.txt {flags} {seed}"));
            assert!(share_kept(&report) < 0.5, "{flags} {seed}: {report}");
            sandbox.ok(&format!("verify huge-weights.txt o.txt --epsilon 0.3 {flags} --seed 99"));
        }
    });
}

#[test]
fn weights_at_the_limit_get_advice_that_works() {
    for_seeds(|sandbox, seed| {
        let run = |weight: &str| {
            // No copies, whose sum would be refused, and one edge too light to halve often.
            let edges = BTreeSet::from_iter(
                edges(&sandbox.read("huge-weights.txt"))
                    .into_iter()
                    .map(|edge| BTreeSet::from_iter(edge.0)),
            );
            let line = |pins: &BTreeSet<u32>| {
                pins.iter().map(|v| format!("{v} ")).collect::<String>() + ": " + weight + "\n"
            };
            sandbox
                .write("in.txt", &(edges.iter().map(line).collect::<String>() + "1 99 : 1e-290\n"));
            sandbox.run(&format!("sparsify in.txt -o o.txt {seed}"))
        };
        sandbox.write("copies.txt", "a b : 1e100\nb a : 1e100\n");
        let at_limit = run("1e100");
        assert_has(&at_limit.stdout, "divide all weights");
        assert_has(&sandbox.refusal("sparsify copies.txt -o o.txt"), "divide all weights");
        assert_has(&sandbox.refusal("sparsify in.txt -o o.txt --size 30"), "divide all weights");
        let divided = run("1e90");
        sandbox.ok(&format!("sparsify in.txt -o o.txt --size 30 {seed}"));
        assert!(divided.status == Some(0) && !divided.stdout.contains("Little"), "{divided:?}");
    });
}
