//! The lowest nonzero eigenvalues of the normalised linear Laplacian.
//!
//! That is `I - D^-1/2 H W K^-1 H' D^-1/2` (Zhou, Huang and Schölkopf, "Learning with Hypergraphs").
//! Its eigenvalues are the stationary values of `x' B x / x' A x`, where `B` sums each edge's weight
//! times the squared distances of its pins from their mean, and `A` sums each degree times the squared
//! distance from the component's mean. Both are [`Stars`].

use hypergraph_core::connectivity::{DisjointSets, Partition};
use hypergraph_core::internal::group;
use hypergraph_core::{Hypergraph, Observer, Result, Seed, Vertex, parameters};

use super::pencil::{Form, Lobpcg, Preconditioner, Stars};
use crate::expansion::live_edges;

/// How many eigenvalues are found.
pub const COUNT: usize = 10;
/// The blocks of vectors. Those beyond [`COUNT`] speed up the last ones.
const BLOCKS: usize = 3;
/// The iteration finds `1 / (1 + λ)`, so below this an eigenvalue has too few digits.
const RESOLUTION: f64 = 1e-13;

parameters!(const STOPPING: Stopping {
    /// The part by which an eigenvalue may still fall in a `period`. Derived: a rise is shown with
    /// three digits.
    tolerance: f64 = 1e-3,
    /// The steps over which the fall is taken. Fitted on circuits, baskets and co-authors.
    period: usize = 3,
    /// The most steps. Derived: `k` steps leave an error of about `1 / k²` without any gap.
    steps: usize = 100,
});

/// The [`COUNT`] lowest nonzero eigenvalues or all that there are, rising, on the vectors that are
/// constant on the `parts` of an undirected `graph`. It is `None` if they did not settle, or are too
/// small for double precision.
///
/// Takes some dozens of steps, each about linear in the pins, and a kilobyte a part.
pub fn lowest_eigenvalues(
    graph: &Hypergraph,
    parts: &Partition,
    seed: Seed,
    observer: &dyn Observer,
) -> Result<Option<Vec<f64>>> {
    let (edges, components) = edge_form(graph, parts);
    let count = COUNT.min(parts.count() - components.count());
    if count == 0 {
        return Ok(Some(Vec::new()));
    }
    let solver = Preconditioner::new(&edges)?;
    let forest = solver.forest();
    let degrees = Form::new(forest, degree_form(graph, parts, &components))?;
    let edges = Form::new(forest, edges)?;
    let mut starts: [_; BLOCKS] =
        std::array::from_fn(|block| forest.random_flows(seed.derive(block as u64)));
    for start in &mut starts {
        *start = solver.solve(start)?;
    }
    let mut search = Lobpcg::new([&degrees, &edges], 1.0, starts);
    let mut history: Vec<Vec<f64>> = Vec::new();
    for step in 0..STOPPING.steps {
        observer.report("finding eigenvalues", step, 0)?;
        let values =
            Vec::from_iter(search.improve()?[..count].iter().map(|share| 1.0 / share - 1.0));
        if values[0] < RESOLUTION {
            break;
        }
        let is_near = |(before, now): (&f64, &f64)| before - now <= STOPPING.tolerance * now;
        let earlier = step.checked_sub(STOPPING.period).map(|earlier| &history[earlier]);
        if earlier.is_some_and(|earlier| earlier.iter().zip(&values).all(is_near)) {
            return Ok(Some(values));
        }
        history.push(values);
        search.solve(&solver)?;
    }
    Ok(None)
}

/// The form `B`, where a part has a spoke as strong as its number of pins, and its components.
fn edge_form(graph: &Hypergraph, parts: &Partition) -> (Stars, Partition) {
    let (mut stars, mut sets) = (Stars::new(parts.count()), DisjointSets::new(parts.count()));
    let (mut pins, mut spokes) = (Vec::new(), Vec::new());
    for edge in live_edges(graph) {
        pins.clear();
        pins.extend(edge.pins().iter().map(|&v| parts.labels()[v as usize]));
        pins.sort_unstable();
        spokes.clear();
        spokes.extend(pins.chunk_by(PartialEq::eq).map(|copies| copies.len() as f32));
        pins.dedup();
        if pins.len() > 1 {
            stars.add(&pins, &spokes, edge.weight());
            sets.join_all(&pins);
        }
    }
    (stars, sets.partition())
}

/// The form `A`, with one star for each component.
fn degree_form(graph: &Hypergraph, parts: &Partition, components: &Partition) -> Stars {
    let mut volumes = vec![0.0; parts.count()];
    parts
        .labels()
        .iter()
        .zip(graph.degrees())
        .for_each(|(&p, degree)| volumes[p as usize] += degree);
    let members = components.labels().iter().zip(0..).map(|(&c, part)| (c as usize, part));
    let (offsets, members) = group::<Vertex>(components.count(), members);
    let mut stars = Stars::new(parts.count());
    for pins in offsets.windows(2).map(|at| &members[at[0]..at[1]]).filter(|pins| pins.len() > 1) {
        let own = || pins.iter().map(|&part| volumes[part as usize]);
        let largest = own().fold(0.0, f64::max);
        let spoke = |volume: f64| ((volume / largest) as f32).max(f32::MIN_POSITIVE);
        stars.add(pins, &Vec::from_iter(own().map(spoke)), largest);
    }
    stars
}
