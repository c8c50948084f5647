//! Sparsifies a hypergraph under a splitting function of your own.

use hyperthin::generate::{Family, Generator};
use hyperthin::submodular::{Splitting, SubmodularHypergraph};
use hyperthin::{CutFunction, Options, Result, sparsify};

/// Parting a team costs the smaller side, where its leader, listed first, counts as three.
fn team_cost(inside: &[bool]) -> f64 {
    let mut sides = [0.0f64; 2];
    for (position, &side) in inside.iter().enumerate() {
        sides[usize::from(side)] += if position == 0 { 3.0 } else { 1.0 };
    }
    sides[0].min(sides[1])
}

fn main() -> Result<()> {
    let teams = Generator::new(Family::Planted).vertices(60).edges(4_000).generate()?;

    // One handle for all edges, so that the function is checked once for each size of team.
    let splitting = Splitting::custom(team_cost);
    let mut graph = SubmodularHypergraph::new(teams.vertex_count());
    for team in teams.edges() {
        graph.add_edge(team.pins(), team.weight(), &splitting)?;
    }
    if let Some(largest) = graph.edges().max_by_key(|edge| edge.pins().len()) {
        let (size, spread) = (largest.pins().len(), largest.spread());
        println!("a team of {size} has spread {spread}; symmetric: {}", largest.is_symmetric());
    }

    let result = sparsify(&graph, &Options::epsilon(0.3)?)?;
    let small = graph.select(result.selection())?;
    println!("kept {} of {} edges", small.edge_count(), graph.edge_count());
    if let Some(error) = result.error() {
        println!("cut error {error:.3} ({})", result.evidence());
    }
    let half: Vec<bool> = (0..graph.vertex_count()).map(|v| v % 2 == 0).collect();
    println!("one cut: {:.0} before, {:.0} after", graph.cut(&half)?, small.cut(&half)?);

    // A function that is not submodular is refused, with the sets that show it.
    let square = Splitting::custom(|inside| inside.iter().filter(|&&x| x).count().pow(2) as f64);
    if let Err(error) = graph.add_edge(&[7, 3, 5], 1.0, &square) {
        println!("{error}");
    }
    Ok(())
}
