//! Inputs on which the error is easy to get wrong. The files are beside this one.

mod extremes;
mod reasons;

use std::fs;

use serde_json::Value;

use crate::{Sandbox, assert_has, number};

/// Runs `check` for each seed, in a folder that holds the files. `HYPERTHIN_SEEDS` sets how many.
fn for_seeds(check: impl Fn(&Sandbox, &str)) {
    let sandbox = Sandbox::new();
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cli/hard_errors");
    for entry in fs::read_dir(folder).unwrap().map(Result::unwrap) {
        fs::copy(entry.path(), sandbox.0.path().join(entry.file_name())).unwrap();
    }
    let seeds = std::env::var("HYPERTHIN_SEEDS").map_or(2, |count| count.parse().unwrap());
    (0..seeds).for_each(|seed: u64| check(&sandbox, &format!("--seed {seed}")));
}

/// The tail, head and weight of each line of a list or arcs file.
fn edges(text: &str) -> Vec<(Vec<u32>, Vec<u32>, f64)> {
    let side = |text: &str| text.split_whitespace().map(|v| v.parse().unwrap()).collect();
    let edge = |line: &str| {
        let (pins, weight) = line.split_once(':').unwrap_or((line, "1"));
        let (tail, head) = pins.split_once("->").unwrap_or((pins, pins));
        (side(tail), side(head), weight.trim().parse().unwrap())
    };
    text.lines().filter(|line| !line.starts_with('#')).map(edge).collect()
}

/// The worst error of the cuts around and beside each run of vertices, which the blocks are.
fn error_of_runs(sandbox: &Sandbox, files: [&str; 2]) -> f64 {
    let both = files.map(|name| edges(&sandbox.read(name)));
    let last = *both[0].iter().flat_map(|edge| edge.0.iter().chain(&edge.1)).max().unwrap();
    let runs = (1..=last).flat_map(|start| (start..=last).map(move |end| start..=end));
    let errors = runs.flat_map(|run| {
        [true, false].map(|is_inside| {
            let holds = |v: &u32| run.contains(v) == is_inside;
            let [below, above] = both.each_ref().map(|edges| {
                let cut = edges.iter().filter(|e| e.0.iter().any(holds) && !e.1.iter().all(holds));
                cut.map(|edge| edge.2).sum::<f64>()
            });
            (above / below - 1.0).abs()
        })
    });
    errors.fold(0.0, f64::max)
}

fn share_kept(report: &Value) -> f64 {
    number(&report["output_edges"]) / number(&report["input_edges"])
}

#[test]
fn every_level_of_nested_blocks_is_kept() {
    for_seeds(|sandbox, seed| {
        for (input, output) in [("nested-24.txt", "o.txt"), ("nested.arcs", "o.arcs")] {
            let report = sandbox.json(&format!("sparsify {input} -o {output} {seed}"));
            let (error, reported) =
                (error_of_runs(sandbox, [input, output]), number(&report["error"]["spectral"]));
            assert!(error <= reported + 1e-9 && reported <= 0.3, "{seed}: {error}, {report}");
            assert!(share_kept(&report) < 0.9, "{seed}: {report}");
        }
    });
}

#[test]
fn an_unchecked_run_keeps_every_level_too() {
    for_seeds(|sandbox, seed| {
        sandbox.ok(&format!("sparsify nested-64.txt -o o.txt --size 400 --no-verify {seed}"));
        let error = error_of_runs(sandbox, ["nested-64.txt", "o.txt"]);
        assert!(error < 0.4, "{seed}: {error}");
    });
}

#[test]
fn verify_finds_the_error_of_a_light_level() {
    for_seeds(|sandbox, seed| {
        let pairs = [
            (["nested-24.txt", "nested-24.sparse.txt"], 0.939),
            (["nested.arcs", "nested.sparse.arcs"], 0.475),
        ];
        for (files, least) in pairs {
            let outcome =
                sandbox.run(&format!("verify {} --epsilon 0.3 --json {seed}", files.join(" ")));
            let report: Value = serde_json::from_str(&outcome.stdout).unwrap();
            let least = error_of_runs(sandbox, files).max(least) - 1e-9;
            assert!(number(&report["error"]["spectral"]) >= least, "{seed}: {report}");
            assert_eq!(outcome.status, Some(1));
        }
    });
}

#[test]
fn a_resistance_across_light_levels_is_within_the_error() {
    for_seeds(|sandbox, seed| {
        let report = sandbox.json(&format!("resistance nested-64.txt 1 64 --epsilon 0.3 {seed}"));
        let ratio = number(&report["sparsifier_value"]) / 0.00314;
        assert!((1.0 / 1.3..=1.0 / 0.7).contains(&ratio), "{seed}: {report}");
    });
}

#[test]
fn a_size_is_spread_over_all_scales() {
    for_seeds(|sandbox, seed| {
        let report = sandbox.json(&format!("sparsify scales-22.txt -o o.txt --size 140 {seed}"));
        assert!(number(&report["output_edges"]) <= 140.0);
        let longer = sandbox.json("verify scales-22.txt o.txt --effort 3 --seed 99");
        let cuts = sandbox.json("verify scales-22.txt o.txt --objective cut");
        assert!(number(&longer["error"]["spectral"]) <= 0.17, "{seed}: {longer}");
        assert!(number(&cuts["error"]["upper_bound"]) <= 0.17, "{seed}: {cuts}");
    });
}

#[test]
fn a_cut_of_two_vertices_is_found_under_a_splitting_function() {
    for_seeds(|sandbox, seed| {
        let files = "ring-21.txt ring-21.sparse.txt";
        let report = sandbox.json(&format!("verify {files} --splitting small-side {seed}"));
        assert!((number(&report["error"]["cut"]) - 0.289).abs() < 5e-4, "{seed}: {report}");
    });
}

#[test]
fn bounds_meet_epsilon_after_rounding() {
    let paper = "--method pair-degree --constants paper";
    for_seeds(|sandbox, seed| {
        let runs = [
            "round-certified.txt".to_owned(),
            "round-certified.txt --certify".to_owned(),
            format!("round-proved.txt {paper}"),
            format!("round-noverify.txt {paper} --no-verify"),
        ];
        for flags in runs {
            let report = sandbox.json(&format!("sparsify {flags} -o o.hgr {seed}"));
            let bound = match report["evidence"].as_str().unwrap() {
                "certified" => &report["error"]["upper_bound"],
                "proved" => &report["proof"]["error"],
                _ => {
                    assert!(!flags.contains("--") && report["error"]["upper_bound"].is_null());
                    &report["error"]["spectral"]
                }
            };
            let input = flags.split(' ').next().unwrap();
            let cuts = sandbox.json(&format!("verify {input} o.hgr --objective cut"));
            let is_right = (number(&cuts["error"]["cut"])..=0.3).contains(&(number(bound) + 1e-12));
            assert!(is_right, "{flags} {seed}: {report}, {cuts}");
        }
    });
}

#[test]
fn a_cap_that_everything_fits_in_loses_no_certificate() {
    for_seeds(|sandbox, seed| {
        for cap in ["", "--memory 64M"] {
            let report =
                sandbox.json(&format!("sparsify fits-in-memory.txt -o o.hgr {cap} {seed}"));
            assert_eq!(report["evidence"], "certified", "{cap} {seed}: {report}");
            let found = sandbox.json("verify fits-in-memory.txt o.hgr --seed 99");
            let bound = number(&report["error"]["upper_bound"]);
            assert!(
                number(&found["error"]["spectral"]) <= bound && bound <= 0.3,
                "{report}, {found}"
            );
            assert!(report["error"]["range"].is_array() && share_kept(&report) < 0.7, "{report}");
        }
    });
}

#[test]
fn a_pass_says_whether_a_bound_supports_it() {
    for_seeds(|sandbox, seed| {
        let verify = format!("verify loose-bound.txt loose-bound.sparse.txt {seed} --epsilon");
        assert_has(&sandbox.ok(&format!("{verify} 0.6")), "Passed: the error is at most 0.6");
        let searched = sandbox.ok(&format!("{verify} 0.41"));
        assert_has(&searched, "Only the search supports this");
        assert!(!searched.contains("certified"), "{searched}");
        assert_eq!(sandbox.run(&format!("{verify} 0.41 --certify")).status, Some(1));
    });
}

#[test]
fn the_size_does_not_jump_where_a_certificate_ends() {
    for_seeds(|sandbox, seed| {
        let [twelve, thirteen] = [12, 13].map(|vertices| {
            let flags = format!("uniform-{vertices}.txt --epsilon 0.5 -o o.txt {seed}");
            number(&sandbox.json(&format!("sparsify {flags}"))["output_edges"])
        });
        assert!(twelve <= 1.5 * thirteen && thirteen <= 30.0, "{seed}: {twelve}, {thirteen}");
    });
}
