//! Learns a cut function from samples, of which some have wrong labels.

use hypergraph_core::{CutFunction, Hypergraph, Result};
use submodular_hypergraphs::learning::learn;

fn main() -> Result<()> {
    let mut hidden = Hypergraph::directed(4);
    hidden.add_arc(&[0, 1], &[2], 0.5)?;
    hidden.add_arc(&[2], &[0, 3], 0.25)?;

    // Each of the 16 sets is sampled three times, and every fifth label is wrong.
    let set = |number: usize| [0, 1, 2, 3].map(|vertex| number >> vertex & 1 == 1);
    let mut samples = Vec::new();
    for number in 0..48 {
        let label = if number % 5 == 0 { 1.0 } else { hidden.cut(&set(number))? };
        samples.push((set(number), label));
    }
    let learnt = learn(4, &samples, 1.0)?;

    let mut worst = 0.0f64;
    for inside in (0..16).map(set) {
        worst = worst.max((learnt.cut(&inside)? - hidden.cut(&inside)?).abs());
    }
    println!("the learnt cuts differ from the true ones by at most {worst:.3}");
    Ok(())
}
