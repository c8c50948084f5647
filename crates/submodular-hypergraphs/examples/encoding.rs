//! Packs a hypergraph into few bytes, and answers a cut from those bytes.

use hypergraph_core::generate::{Family, Generator};
use hypergraph_core::{CutFunction, Epsilon, Result, Seed};
use submodular_hypergraphs::encoding::{Encoding, Form, compress};
use submodular_hypergraphs::{Splitting, SubmodularHypergraph};

fn main() -> Result<()> {
    let edges = Generator::new(Family::Uniform).vertices(40).edges(2000).rank(10).generate()?;
    let graph = SubmodularHypergraph::uniform(edges, &Splitting::additive(3.0)?)?;
    println!("exact: {} bytes", Encoding::new(&graph)?.as_bytes().len());

    let (packed, error) = compress(&graph, Form::Subgraph, Epsilon::new(0.2)?, Seed::default())?;
    println!("compressed: {} bytes, with a measured error of {error:.2}", packed.as_bytes().len());

    let stored = Encoding::from_bytes(packed.as_bytes())?;
    let inside = Vec::from_iter((0..40).map(|vertex| vertex < 10));
    println!("one cut: {:.0} before, {:.0} after", graph.cut(&inside)?, stored.cut(&inside)?);
    Ok(())
}
