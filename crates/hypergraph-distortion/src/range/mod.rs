//! The certified range: bounds on every ratio `Q_H / Q_G` of two undirected hypergraphs.
//!
//! Each edge's energy lies between two quadratic [`forms`], so each end of the range follows from
//! an inequality of matrices, which [`side`] finds and tests. It is exact for ordinary graphs and
//! for the linear form. Otherwise it loosens as edges grow.

mod forms;
mod side;

use foldhash::{HashMap, HashMapExt};
use hypergraph_core::connectivity::lost_paths;
use hypergraph_core::{Edge, Hypergraph, Result, Vertex};
use laplacian::internal::pencil::Preconditioner;

use crate::task::{Domain, Task};
use crate::witness::Extremes;
use forms::Forms;
pub use forms::equal_spoke_factors;
use side::{Side, Term};

/// Every weight is multiplied by this power of two, which is exact and changes no ratio. The stars
/// of the least weights then lose nothing to underflow.
const LIFT: f64 = (1_u128 << 127) as f64;

/// The linear form's ends get the slack of at least this error. The last attempt then has a slack of 1%,
/// which the rounding of even a huge edge stays within.
const LEAST_DISTANCE: f64 = 1e-3;

/// The ends of the range, unless a ratio is infinite or double precision cannot confirm one. Without
/// `tests` they are the first that would be tested, in half of the time. `found` must hold ratios of
/// the task's domain. Takes a few hundred passes over the pins.
pub fn ends(
    original: &Hypergraph,
    sparsifier: &Hypergraph,
    found: &Extremes,
    task: Task<'_>,
    tests: bool,
) -> Result<Option<[f64; 2]>> {
    if !lost_paths(sparsifier, original)?.is_empty() {
        return Ok(None);
    }
    let loses_a_cut = !lost_paths(original, sparsifier)?.is_empty();
    let (low, high) = (found.lowest().ratio(), found.highest().ratio());
    let is_near = !loses_a_cut && low * task.parameters.near >= 1.0 && high <= task.parameters.near;
    let (kept, dropped) = matched(original, sparsifier);
    let leans = task.domain != Domain::Linear && original.rank().max(sparsifier.rank()) > 2;
    // A test takes longer as its slack shrinks, and only the farther end sets the error.
    let least_distance =
        if task.domain == Domain::Linear { found.worst().error().max(LEAST_DISTANCE) } else { 0.0 };

    let factor = |is_upper: bool| -> Result<Option<f64>> {
        let dropped = dropped.iter().map(|&e| original.edge(e as usize));
        let terms = kept.iter().copied().chain(dropped.map(|e| (e.pins(), 0.0, e.weight())));
        let terms = terms.map(|(pins, h, g)| (pins, LIFT * h, LIFT * g));
        let terms = terms.map(|(pins, h, g)| if is_upper { (pins, h, g) } else { (pins, g, h) });
        let forms = Forms::new(original.vertex_count(), task.domain);
        let solves_lesser = is_near && is_upper == (sparsifier.pin_count() <= original.pin_count());
        let mut side = Side { terms, forms, is_exact: !leans, solves_lesser, least_distance, task };
        let start = match is_upper {
            true if high > 0.0 => high,
            true => 1.0,
            false => low.max(f64::MIN_POSITIVE).recip(),
        };
        if leans {
            side.lean(start);
        }
        let solver = Preconditioner::new(&side.solved())?;
        let seed = task.seed.derive(7).derive(u64::from(is_upper));
        let mut vectors = solver.solve(&solver.forest().random_flows(seed.derive(0)))?;
        let witness = if is_upper { found.highest() } else { found.lowest() };
        if !leans && witness.error() > 0.0 {
            vectors.column_mut(0).copy_from_slice(&solver.forest().drops(witness.values()));
        }
        let estimate = side.estimate(start, &solver, &mut vectors)?;
        if !tests {
            return Ok(Some(estimate + side.slack(estimate)));
        }
        side.confirm(estimate, &solver, &mut vectors, seed.derive(1))
    };
    let lower = || if loses_a_cut { Ok(Some(f64::INFINITY)) } else { factor(false) };
    let upper = || if kept.is_empty() && high == 0.0 { Ok(Some(0.0)) } else { factor(true) };
    let (lower, upper) = rayon::join(lower, upper);
    Ok(lower?.zip(upper?).map(|(lower, upper)| [lower.recip(), upper]))
}

/// The sparsifier's distinct edges with their weights in it and in the original, and the indices
/// of the original's other edges.
fn matched<'a>(original: &Hypergraph, sparsifier: &'a Hypergraph) -> (Vec<Term<'a>>, Vec<u32>) {
    let mut places: HashMap<&[Vertex], usize> = HashMap::with_capacity(sparsifier.edge_count());
    let (mut kept, mut dropped) =
        (Vec::<Term<'a>>::with_capacity(sparsifier.edge_count()), Vec::new());
    for edge in sparsifier.edges().filter(Edge::can_have_energy) {
        let place = *places.entry(edge.pins()).or_insert(kept.len());
        if place == kept.len() {
            kept.push((edge.pins(), 0.0, 0.0));
        }
        kept[place].1 += edge.weight();
    }
    for (index, edge) in (0..).zip(original.edges()).filter(|(_, e)| e.can_have_energy()) {
        match places.get(edge.pins()) {
            Some(&place) => kept[place].2 += edge.weight(),
            None => dropped.push(index),
        }
    }
    (kept, dropped)
}
