//! `sparsify --memory`.

use crate::{Sandbox, assert_has, number};

/// Too many edges to keep under 16 MiB.
const GENERATE: &str = "generate uniform --vertices 60 --edges 60000 -o big.hgr";

#[test]
fn a_file_is_measured_and_a_pipe_estimated() {
    let sandbox = Sandbox::new();
    sandbox.ok(GENERATE);
    let file = sandbox.json("sparsify big.hgr -o file.hgr --memory 16M");
    let piped =
        sandbox.pipe(&sandbox.read("big.hgr"), "sparsify - -o pipe.hgr --memory 16M --json");
    let pipe: serde_json::Value = serde_json::from_str(&piped.stdout).expect(&piped.stderr);
    assert!(file["evidence"] == "measured" && number(&file["passes"]) >= 2.0, "{file}");
    assert!(pipe["evidence"] == "estimated" && pipe["passes"] == 1, "{pipe}");
    let levels = pipe["level_errors"].as_array().unwrap();
    let product: f64 = levels.iter().map(|level| 1.0 + number(level)).product();
    assert!((product - 1.0 - number(&pipe["error"]["spectral"])).abs() < 1e-12);
    for (report, name) in [(file, "file.hgr"), (pipe, "pipe.hgr")] {
        assert!(report["input_edges"] == 60_000 && number(&report["output_edges"]) < 3000.0);
        assert!(number(&report["error"]["spectral"]) <= 0.3);
        sandbox.ok(&format!("verify big.hgr {name} --epsilon 0.33"));
    }
}

#[test]
fn names_and_isolated_vertices_come_through() {
    let sandbox = Sandbox::new();
    sandbox.write("in.arcs", "zoe bob -> ann : 2\nann -> zoe\n# isolated: cy\n");
    sandbox.ok("sparsify in.arcs -o whole.json --size 2");
    sandbox.ok("sparsify in.arcs -o blocks.json --size 2 --memory 1.5GiB");
    assert_eq!(sandbox.read("blocks.json"), sandbox.read("whole.json"));
}

#[test]
fn a_table_or_parquet_file_with_grouped_rows_keeps_its_ids() {
    let sandbox = Sandbox::new();
    let members = |edge: usize| [edge % 41, 41 + edge % 37, 78 + edge % 43];
    let rows =
        (0..60_000).flat_map(|edge| members(edge).map(|vertex| format!("o{edge},{vertex}\n")));
    sandbox.write("big.csv", &("order,item\n".to_owned() + &String::from_iter(rows)));
    sandbox.ok("convert big.csv -o big.parquet");
    for input in ["big.csv", "big.parquet"] {
        sandbox.ok(&format!("sparsify {input} -o out.csv --memory 16M --size 500 --no-verify"));
        let text = sandbox.read("out.csv");
        assert!((1000..=1501).contains(&text.lines().count()));
        for row in text.lines().skip(1) {
            let cells =
                Vec::from_iter(row[1..].split(',').take(2).map(|cell| cell.parse().unwrap()));
            assert!(members(cells[0]).contains(&cells[1]), "{row}");
        }
    }
}

#[test]
fn the_cap_that_a_refusal_names_is_enough_at_any_thread_count() {
    let sandbox = Sandbox::new();
    sandbox.ok(GENERATE);
    let command = "sparsify big.hgr --size 50% --no-verify --memory";
    let message = sandbox.refusal(&format!("{command} 12M -o 1.txt"));
    assert!(!sandbox.0.path().join("1.txt").exists());
    let needed = message.split("allow ").nth(1).unwrap().split(' ').next().unwrap();
    for threads in [1, 3] {
        let report =
            sandbox.json(&format!("{command} {needed} -o {threads}.txt --threads {threads}"));
        assert!(report["evidence"] == "unchecked" && number(&report["output_edges"]) <= 30_000.0);
    }
    assert_eq!(sandbox.read("1.txt"), sandbox.read("3.txt"));
}

#[test]
fn what_cannot_stream_is_refused() {
    let sandbox = Sandbox::new();
    sandbox.write("in.txt", "a b\n");
    sandbox.write("in.csv", "edge,vertex\n1,a\n2,a\n1,b\n");
    for (arguments, part) in [
        ("in.txt --memory 1G --method spanner", "only the method auto"),
        ("in.txt --memory 1G --splitting product", "--splitting"),
        ("in.txt --memory 1G --constants paper", "paper"),
        ("in.txt --memory 1G --faults 1", "faults"),
        ("in.txt --memory 1000", "allow "),
        ("in.txt --memory 2X", "512M"),
        ("in.txt --memory -1G", "512M"),
        ("in.csv --memory 1G", "line 4: the rows are not grouped"),
        ("in.txt --memory 1G --transpose", "bounded memory"),
    ] {
        assert_has(&sandbox.refusal(&format!("sparsify {arguments} -o out.txt")), part);
    }
}

#[cfg(unix)]
#[test]
fn a_file_that_changes_between_readings_is_noticed() {
    use std::io::Write;

    let sandbox = Sandbox::new();
    sandbox.ok(GENERATE);
    let text = format!("% vertex-names\n{}", sandbox.read("big.hgr"));
    sandbox.write("big.hgr", &text);
    // The names are read after the edges, so a pipe holds the command at the end of its first pass.
    let path = sandbox.0.path().join("big.hgr.names");
    assert!(std::process::Command::new("mkfifo").arg(&path).status().unwrap().success());
    let message = std::thread::scope(|scope| {
        let run =
            scope.spawn(|| sandbox.refusal("sparsify big.hgr -o o.txt --size 500 --memory 16M"));
        let mut pipe = std::fs::File::create(&path).unwrap();
        let names: String = (0..60).map(|vertex| format!("v{vertex}\n")).collect();
        sandbox.write("big.hgr", &text.replacen("\n11 ", "\n10 ", 1));
        std::fs::remove_file(&path).unwrap();
        sandbox.write("big.hgr.names", &names);
        pipe.write_all(names.as_bytes()).unwrap();
        drop(pipe);
        run.join().unwrap()
    });
    assert_has(&message, "big.hgr changed between two readings");
}
