//! The lowest nonzero eigenvalues of the normalised linear Laplacian.
//!
//! That is `I - D^-1/2 H W K^-1 H' D^-1/2` (Zhou, Huang and Schölkopf, "Learning with Hypergraphs").
//! Its eigenvalues are the stationary values of `x' B x / x' A x`, where `B` sums each edge's weight
//! times the squared distances of its pins from their mean, and `A` sums each degree times the squared
//! distance from the component's mean. Both are [`Stars`].

use hypergraph_core::connectivity::{DisjointSets, Partition};
use hypergraph_core::internal::group;
use hypergraph_core::{Hypergraph, Observer, Result, Seed, Vertex, parameters};

use super::pencil::{Form, Lobpcg, Preconditioner, Stars, greatest_shares};
use crate::expansion::live_edges;

/// How many eigenvalues are found.
pub const COUNT: usize = 10;
/// The blocks of vectors. Those beyond [`COUNT`] speed up the last ones.
const BLOCKS: usize = 3;
/// Up to this dimension the problem is solved as a dense one. The iteration needs room for its span.
const DENSE_LIMIT: usize = 100;
/// The method finds the shares `1 / (1 + s λ)`, and one so near to 0 or 1 has too few digits.
const RESOLUTION: f64 = 1e-11;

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
/// far apart for double precision.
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
    // With this shift both forms count alike on the smoothest vectors, so their shares keep their digits.
    let energy = |form: &Form<'_>| form.times(&starts[0]).dot(&starts[0]);
    let (forms, shift) = ([&degrees, &edges], energy(&degrees) / energy(&edges));
    let shares = match starts[0].nrows() {
        rows @ ..=DENSE_LIMIT => Some(greatest_shares(forms, shift, rows)?[..count].to_vec()),
        _ => iterate(Lobpcg::new(forms, shift, starts), &solver, count, observer)?,
    };
    let is_resolved = |share: &f64| (RESOLUTION..1.0 - RESOLUTION).contains(share);
    let shares = shares.filter(|shares| shares.iter().all(is_resolved));
    Ok(shares.map(|shares| shares.iter().map(|share| (1.0 / share - 1.0) / shift).collect()))
}

/// The `count` greatest shares, once they have settled.
fn iterate(
    mut search: Lobpcg<'_, BLOCKS>,
    solver: &Preconditioner,
    count: usize,
    observer: &dyn Observer,
) -> Result<Option<Vec<f64>>> {
    let agree = |before: &[f64], now: &[f64], tolerance: f64| {
        before
            .iter()
            .zip(now)
            .all(|(before, now)| (now - before).abs() <= tolerance * now * (1.0 - now))
    };
    let mut history: Vec<Vec<f64>> = Vec::new();
    for step in 0..STOPPING.steps {
        observer.report("finding eigenvalues", step, 0)?;
        let shares = search.improve()?[..count].to_vec();
        let stands = |steps: usize, tolerance| {
            history
                .iter()
                .rev()
                .nth(steps - 1)
                .is_some_and(|before| agree(before, &shares, tolerance))
        };
        // Past an exact answer, further steps would only add rounding noise.
        if stands(STOPPING.period, STOPPING.tolerance) || stands(1, STOPPING.tolerance.powi(2)) {
            // The iteration updates its products, and they can drift. Fresh ones must agree.
            search = search.restarted();
            let fresh = &search.improve()?[..count];
            if agree(&shares, fresh, STOPPING.tolerance) {
                return Ok(Some(fresh.to_vec()));
            }
        }
        history.push(shares);
        search.solve(solver)?;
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
    let volumes = parts.sums(graph.degrees());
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
