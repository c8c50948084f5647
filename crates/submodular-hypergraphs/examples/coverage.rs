//! Chooses the five products that are in the most baskets, from a twentieth of the baskets.

use hypergraph_core::generate::{Family, Generator};
use hypergraph_core::{Result, Seed};
use submodular_hypergraphs::Coverage;

fn main() -> Result<()> {
    let baskets = Generator::new(Family::HeavyTailed).vertices(200).edges(20_000).generate()?;
    let whole = Coverage::new(baskets)?;
    let small = whole.select(&whole.shrink_to_size(1000, Seed::default())?)?;

    for (name, source) in [("all baskets", &whole), ("a twentieth", &small)] {
        println!("chosen on {name}: {} baskets covered", whole.value(&source.greedy(5))?);
    }
    Ok(())
}
