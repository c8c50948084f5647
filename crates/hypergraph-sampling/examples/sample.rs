//! Keeps a tenth of a barbell's edges. The default sampler keeps its one bridge.

use hypergraph_core::connectivity::components;
use hypergraph_core::generate::{Family, Generator};
use hypergraph_core::{Result, Seed};
use hypergraph_sampling::{Balanced, Independent, Sampler, fit_size};

fn main() -> Result<()> {
    let graph = Generator::new(Family::Barbell).vertices(60).edges(5000).generate()?;
    let (balanced, uniform) =
        (Balanced::new(&graph, Seed::default()), Independent::uniform(&graph));

    for (name, sampler) in [("balanced", &balanced as &dyn Sampler), ("uniform", &uniform)] {
        let sample = graph.select(&fit_size(sampler, 500, Seed::default())?)?;
        println!(
            "{name}: {} edges, components: {}",
            sample.edge_count(),
            components(&sample).count()
        );
    }
    Ok(())
}
