//! Splits a ring of clusters into four parts, and scores the split by vertex number beside it.

use hypergraph_core::Result;
use hypergraph_core::generate::{Family, Generator};
use hypergraph_partitioning::{Partitioner, Score};

fn main() -> Result<()> {
    let graph = Generator::new(Family::Ring).vertices(800).edges(8000).clusters(8).generate()?;
    let found = Partitioner::new(4).partition(&graph)?;
    println!("weights {:?}", found.score().part_weights());
    println!("km1 {}", found.score().km1());

    let in_turn = Vec::from_iter((0..800).map(|vertex| vertex % 4));
    println!("km1 if vertices are dealt in turn {}", Score::new(&graph, &in_turn, 4, None)?.km1());
    Ok(())
}
