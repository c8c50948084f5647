//! Effective resistances of the clique expansion.

mod sketch;
mod table;

use hypergraph_core::connectivity::{Partition, components};
use hypergraph_core::{Error, Hypergraph, Observer, Result, Seed, Vertex};
use rayon::prelude::*;

use crate::expansion::{pairs, without_directions};
use sketch::Sketch;
use table::Table;

const STAGE: &str = "computing resistances";
/// Past this many pairs in edges, filling the exact table costs more than a sketch.
const EXACT_PAIR_LIMIT: usize = 1 << 29;
/// The largest edge in which every pair is tried.
const SMALL_EDGE: usize = 16;

/// The effective resistance between any two vertices in the
/// [clique expansion](crate::clique_laplacian). Directions are ignored.
///
/// ```
/// use hypergraph_core::{Hypergraph, Seed, Silent};
///
/// let graph = Hypergraph::from_edges([[0, 1], [1, 2], [3, 4]])?;
/// let resistances = laplacian::CliqueResistances::new(&graph, Seed::default(), &Silent)?;
/// assert_eq!(resistances.between(0, 2)?, 2.0);
/// assert_eq!(resistances.between(0, 3)?, f64::INFINITY);
/// # Ok::<(), hypergraph_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct CliqueResistances {
    components: Partition,
    store: Store,
}

#[derive(Clone, Debug)]
enum Store {
    Table(Table),
    Sketch(Sketch),
}

impl CliqueResistances {
    /// The most vertices that [`exact`](Self::exact) takes.
    pub const EXACT_LIMIT: usize = 2048;

    /// [`exact`](Self::exact) where that is cheap, and [`sketched`](Self::sketched) otherwise.
    ///
    /// # Errors
    /// If the observer cancels, or the weights are too far apart for double precision.
    pub fn new(graph: &Hypergraph, seed: Seed, observer: &dyn Observer) -> Result<Self> {
        if graph.vertex_count() <= Self::EXACT_LIMIT && graph.pair_count() <= EXACT_PAIR_LIMIT {
            Self::exact(graph, observer)
        } else {
            Self::sketched(graph, seed, observer)
        }
    }

    /// Every resistance to nearly full precision, however far apart the weights are. For `n`
    /// vertices it takes `4 n^2` bytes, and time `n^3` plus the number of pairs in edges.
    ///
    /// # Errors
    /// Past [`EXACT_LIMIT`](Self::EXACT_LIMIT), if a resistance overflows, or on cancellation.
    pub fn exact(graph: &Hypergraph, observer: &dyn Observer) -> Result<Self> {
        let (quantity, advice) = ("the number of vertices", "use sketched resistances");
        Error::check_limit(quantity, graph.vertex_count(), Self::EXACT_LIMIT, advice)?;
        let table = Table::new(&*without_directions(graph)?, observer)?;
        Ok(Self { components: components(graph), store: Store::Table(table) })
    }

    /// Estimates by random projection (Spielman and Srivastava, "Graph Sparsification by Effective
    /// Resistances"). Their standard deviation is about 18% on a path, and 12% on
    /// well-connected input. Takes 64 [solves](crate::Solver) and about 530 bytes a vertex.
    ///
    /// # Errors
    /// If the observer cancels, or the weights are too far apart for the solver.
    pub fn sketched(graph: &Hypergraph, seed: Seed, observer: &dyn Observer) -> Result<Self> {
        let sketch = Sketch::new(&*without_directions(graph)?, seed, observer)?;
        Ok(Self { components: components(graph), store: Store::Sketch(sketch) })
    }

    /// The resistance between two vertices: infinite if they lie in different components.
    ///
    /// # Errors
    /// If a vertex is out of range.
    pub fn between(&self, first: Vertex, second: Vertex) -> Result<f64> {
        let labels = self.components.labels();
        Error::check_index("vertex", first.max(second) as usize, labels.len(), "vertices")?;
        let is_connected = labels[first as usize] == labels[second as usize];
        Ok(if is_connected { self.within_component(first, second) } else { f64::INFINITY })
    }

    #[inline]
    fn within_component(&self, first: Vertex, second: Vertex) -> f64 {
        let (low, high) = (first.min(second) as usize, first.max(second) as usize);
        match &self.store {
            _ if low == high => 0.0,
            Store::Table(table) => table.between(low, high),
            Store::Sketch(sketch) => sketch.between(low, high),
        }
    }

    fn diameter(&self, pins: &[Vertex]) -> f64 {
        if pins.len() <= SMALL_EDGE {
            return pairs(pins).map(|(u, v)| self.within_component(u, v)).fold(0.0, f64::max);
        }
        let farthest = |(from, reached): (Vertex, f64), _| {
            let distances = pins.iter().map(|&v| (v, self.within_component(from, v)));
            distances.fold((from, reached), |best, next| if next.1 > best.1 { next } else { best })
        };
        (0..3).fold((pins[0], 0.0), farthest).1
    }
}

/// For each edge, the largest of the [`CliqueResistances`] between two of its vertices, or zero
/// if the edge can have no energy. Times the weight, it is the edge's textbook sampling score.
///
/// In an edge of more than 16 vertices, three farthest-point sweeps take the place of trying all
/// pairs. Resistance is a metric, so they find at least half of the largest. The time is that of
/// [`CliqueResistances::new`], plus time linear in the pins.
///
/// # Errors
/// As [`CliqueResistances::new`].
///
/// ```
/// use hypergraph_core::{Hypergraph, Seed, Silent};
///
/// let graph = Hypergraph::from_edges([[0, 1], [0, 1], [1, 2]])?;
/// assert_eq!(laplacian::edge_resistances(&graph, Seed::default(), &Silent)?, [0.5, 0.5, 1.0]);
/// # Ok::<(), hypergraph_core::Error>(())
/// ```
pub fn edge_resistances(
    graph: &Hypergraph,
    seed: Seed,
    observer: &dyn Observer,
) -> Result<Vec<f64>> {
    let resistances = CliqueResistances::new(graph, seed, observer)?;
    let edges = (0..graph.edge_count()).into_par_iter().with_min_len(1024).map(|e| graph.edge(e));
    Ok(edges
        .map(|e| if e.can_have_energy() { resistances.diameter(e.pins()) } else { 0.0 })
        .collect())
}
