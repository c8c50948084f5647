//! A partition into many parts by recursive bisection, where each bisection is multilevel.

use hypergraph_coarsening::internal::{Guides, Level};
use hypergraph_core::connectivity::Partition;
use hypergraph_core::{Hypergraph, Kind, Result, Seed, Vertex};

use crate::Part;
use crate::hierarchy::Hierarchy;
use crate::multilevel::partition;
use crate::objective::Objective;
use crate::run::Run;

/// The part of each node. Some parts may be empty, or above their `limits`.
pub fn recursive_bisection(
    level: &Level,
    guides: &Guides,
    limits: &[f64],
    run: Run<'_>,
    seed: Seed,
) -> Result<Vec<Part>> {
    if limits.len() == 1 || level.node_count() < 2 {
        return Ok(vec![0; level.node_count()]);
    }
    let halves = limits.split_at(limits.len() / 2);
    let hierarchy = Hierarchy::new(level, guides.clone());
    // Between two parts, all objectives are the same.
    let of_two = Run { objective: Objective::Km1, ..run };
    let sides = partition(hierarchy, &side_limits(level, halves), None, of_two, seed)?.labels;
    if limits.len() == 2 {
        return Ok(sides);
    }
    let split = |side: Part, limits: &[f64]| {
        let nodes = Vec::from_iter((0..).zip(&sides).filter(|one| *one.1 == side).map(|one| one.0));
        let (level, guides) = (within(level, &nodes, run.objective)?, guides.of_nodes(&nodes));
        recursive_bisection(&level, &guides, limits, run, seed.derive(3 + u64::from(side)))
    };
    let (first, second) = rayon::join(|| split(0, halves.0), || split(1, halves.1));
    let mut labels = [first?.into_iter(), second?.into_iter()];
    let label =
        |&side: &Part| side * halves.0.len() as Part + labels[side as usize].next().unwrap_or(0);
    Ok(sides.iter().map(label).collect())
}

/// The limits of two sides that will be split into these parts. Each bisection on the way to a part
/// may use the same factor of the slack (Schlag and others, "k-way Hypergraph Partitioning via n-Level
/// Recursive Bisection").
fn side_limits(level: &Level, (first, second): (&[f64], &[f64])) -> [f64; 2] {
    let fullness = level.weight() / first.iter().chain(second).sum::<f64>().max(1.0);
    [first, second].map(|limits| {
        let later = f64::from(limits.len().next_power_of_two().ilog2());
        let share = fullness.powf(later / (later + 1.0)).max(fullness);
        (share * limits.iter().sum::<f64>()).ceil()
    })
}

/// What is left to decide among the rising `nodes`: the pieces of the edges that can still cost more.
fn within(level: &Level, nodes: &[Vertex], objective: Objective) -> Result<Level> {
    let mut places = vec![None; level.node_count()];
    (0..).zip(nodes).for_each(|(place, &node)| places[node as usize] = Some(place));
    let (mut offsets, mut pins, mut weights) = (vec![0], Vec::new(), Vec::new());
    for edge in level.graph.edges() {
        let start = pins.len();
        pins.extend(edge.pins().iter().filter_map(|&pin| places[pin as usize]));
        let least = if objective == Objective::Cut { edge.pins().len() } else { 2 };
        if pins.len() - start < least {
            pins.truncate(start);
        } else {
            offsets.push(pins.len());
            weights.push(edge.weight());
        }
    }
    let graph = Hypergraph::from_valid_parts(Kind::Undirected, nodes.len(), offsets, pins, weights);
    let masses = Vec::from_iter(nodes.iter().map(|&node| level.masses[node as usize]));
    Level::new(&graph, &masses, &Partition::singletons(nodes.len()))
}
