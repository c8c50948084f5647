//! Sparsifies a hypergraph in which a split edge costs as much as its smaller side.

use hypergraph_core::generate::{Family, Generator};
use hypergraph_core::{Result, Seed};
use hypergraph_distortion::Search;
use hypergraph_sampling::fit_size;
use submodular_hypergraphs::{DefaultSampler, Splitting, SubmodularHypergraph, measure};

fn main() -> Result<()> {
    let edges = Generator::new(Family::Uniform).vertices(40).edges(4000).rank(6).generate()?;
    let graph = SubmodularHypergraph::uniform(edges, &Splitting::small_side())?;

    let sampler = DefaultSampler::new(&graph, Seed::default())?;
    let small = graph.select(&fit_size(&sampler, 400, Seed::default())?)?;
    let found = measure(&graph, &small, &Search::new())?;
    println!("kept {} of {} edges", small.edge_count(), graph.edge_count());
    println!("cut error {:.2} ({})", found.error(), found.evidence());
    Ok(())
}
