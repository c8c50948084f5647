//! Labels the vertices of a barbell from two known ones, clusters them, and finds its bridge.

use hypergraph_core::generate::{Family, Generator};
use hypergraph_core::{Result, Seed, Silent};
use hypergraph_learning::{classify, cluster, minimum_cut};

fn main() -> Result<()> {
    let graph = Generator::new(Family::Barbell).vertices(12).edges(200).generate()?;

    let found = classify(&graph, &[(0, 0), (11, 1)])?;
    println!("labels {:?}", Vec::from_iter(found.labels().iter().flatten()));

    let clustering = cluster(&graph, 2, Seed::default(), &Silent)?;
    println!("clusters {:?}", clustering.parts().labels());

    println!("minimum cut {}", minimum_cut(&graph, 0, 11, &Silent)?.value());
    Ok(())
}
