//! Positions in which well-connected nodes lie near each other.
//!
//! Random vectors are smoothed by rounds that move each node to the mean of its edges' means. What is
//! left of them varies slowly within a well-connected region, and fast across a sparse cut. These are
//! algebraic distances (Shaydulin, Chen and Safro, "Relaxation-Based Coarsening for Multilevel
//! Hypergraph Partitioning").

use hypergraph_core::connectivity::Partition;
use hypergraph_core::{Observer, Result, Seed};

use crate::level::{Level, for_each_of};
use crate::mass::Mass;
use crate::parameters::COARSENING;

/// One value of each vector.
pub type Position = [f32; 8];

/// The position of each node.
pub fn positions(level: &Level, seed: Seed, observer: &dyn Observer) -> Result<Vec<Position>> {
    let (graph, degrees) = (&level.graph, level.degrees());
    let random = |node: u32| seed.derive(node.into()).get().to_le_bytes().map(f32::from);
    let mut positions = for_each_of(level.node_count(), random);
    for _ in 0..COARSENING.smoothing_rounds {
        observer.report("smoothing vectors", 0, 0)?;
        let means = for_each_of(graph.edge_count(), |edge| {
            let pins = graph.edge(edge as usize).pins();
            let share = (pins.len() as f64).recip();
            pins.iter().fold([0.0; 8], |sum, &node| plus(sum, share, &positions[node as usize]))
        });
        positions = for_each_of(level.node_count(), |node| {
            level.edge_indices(node).iter().fold([0.0; 8], |sum, &edge| {
                let share = graph.weights()[edge as usize] / degrees[node as usize];
                plus(sum, share, &means[edge as usize])
            })
        });
    }
    Ok(positions)
}

/// The centre of each of the `parts`, whose nodes have these `masses`. Without positions there is none.
pub fn centres(positions: &[Position], masses: &[Mass], parts: &Partition) -> Vec<Position> {
    if positions.is_empty() {
        return Vec::new();
    }
    let sizes = parts.sums(masses.iter().map(|mass| mass.size));
    let mut centres = vec![[0.0; 8]; parts.count()];
    for ((&part, position), mass) in parts.labels().iter().zip(positions).zip(masses) {
        let centre = &mut centres[part as usize];
        *centre = plus(*centre, mass.size / sizes[part as usize], position);
    }
    centres
}

#[inline(always)]
fn plus(sum: Position, factor: f64, term: &Position) -> Position {
    std::array::from_fn(|lane| sum[lane] + factor as f32 * term[lane])
}

/// The squared distance, which is never zero.
#[inline(always)]
pub fn squared_distance(first: &Position, second: &Position) -> f64 {
    let squares: Position = std::array::from_fn(|lane| (first[lane] - second[lane]).powi(2));
    let halves: [f32; 4] = std::array::from_fn(|lane| squares[lane] + squares[lane + 4]);
    ((halves[0] + halves[2]) + (halves[1] + halves[3]) + f32::MIN_POSITIVE).into()
}
