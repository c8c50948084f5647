//! Sparsifies a graph with `ruvector-sparsifier`, and prints the seconds of that call alone.
//!
//! Usage: `ruvector-peer INPUT OUTPUT SIZE`. Both files have one edge a line, as `u v : weight`.

use std::error::Error;
use std::time::Instant;
use std::{env, fs};

use ruvector_sparsifier::{AdaptiveGeoSpar, SparseGraph, SparsifierConfig};

fn main() -> Result<(), Box<dyn Error>> {
    let [_, input, output, size] = &env::args().collect::<Vec<_>>()[..] else {
        return Err("usage: ruvector-peer INPUT OUTPUT SIZE".into());
    };
    let mut edges = Vec::new();
    for line in fs::read_to_string(input)?.lines() {
        let [u, v, ":", weight] = line.split(' ').collect::<Vec<_>>()[..] else {
            return Err(format!("{input}: not an edge: {line}").into());
        };
        edges.push((u.parse()?, v.parse()?, weight.parse()?));
    }
    let graph = SparseGraph::from_edges(&edges);
    let edge_budget_factor = size.parse::<usize>()?.div_ceil(graph.num_vertices());
    let config = SparsifierConfig { edge_budget_factor, ..Default::default() };

    let start = Instant::now();
    let sparsifier = AdaptiveGeoSpar::build(&graph, config)?;
    let seconds = start.elapsed().as_secs_f64();

    let lines = sparsifier.sparsifier_graph().edges().map(|(u, v, w)| format!("{u} {v} : {w}\n"));
    fs::write(output, lines.collect::<String>())?;
    println!("{{\"seconds\": {seconds}}}");
    Ok(())
}
