//! The certified range: bounds on every ratio `Q_H / Q_G` of two undirected hypergraphs.
//!
//! Each edge's energy lies between two quadratic [`forms`], so each end of the range follows from
//! an inequality of matrices, which [`side`] finds and tests. It is exact for ordinary graphs, and
//! loosens as edges grow.

mod forms;
mod side;

use foldhash::HashMap;
use hypergraph_core::connectivity::lost_paths;
use hypergraph_core::{Edge, Hypergraph, Result, Vertex, parameters};
use laplacian::pencil::Preconditioner;

use crate::search::unless_unstable;
use crate::{Extremes, Gauge, Search, cuts};
use forms::Forms;
pub use forms::equal_spoke_factors;
use side::{Side, Term};

/// The most vertices at which a hypergraph gets a [`RatioRange`] unasked. An ordinary graph always
/// does.
pub const RANGE_LIMIT: usize = 4000;

/// Every weight is multiplied by this power of two, which is exact and changes no ratio. The stars
/// of the least weights then lose nothing to underflow.
const LIFT: f64 = (1_u128 << 127) as f64;

parameters!(const RANGE: RangeParameters {
    /// The failure probability that is reported. Derived: it covers 10,000 tests at
    /// `FALSE_POSITIVE`, and a search for a size makes at most 500.
    failure_probability: f64 = 1e-9,
    /// While the ratios found are within this factor of 1, the sparsifier's solves stand in for the
    /// original's. Derived: that takes at most four times the steps.
    near: f64 = 4.0,
});

/// Bounds on the sparsifier's energy over the original's, for every vector of the objective.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct RatioRange {
    low: f64,
    high: f64,
    failure_probability: f64,
}

impl RatioRange {
    pub(crate) fn certain(low: f64, high: f64) -> Option<Self> {
        high.is_finite().then_some(Self { low: low.max(0.0), high, failure_probability: 0.0 })
    }

    /// No ratio is less.
    pub fn low(self) -> f64 {
        self.low
    }

    /// No ratio is greater.
    pub fn high(self) -> f64 {
        self.high
    }

    /// The most that the probability of a ratio outside the range can be, over the seed. It is 0
    /// where the range was computed without randomness.
    pub fn failure_probability(self) -> f64 {
        self.failure_probability
    }

    /// The bound on the error: how far the farther end is from 1.
    pub fn error(self) -> f64 {
        (1.0 - self.low).max(self.high - 1.0)
    }

    /// The range after each weight of the sparsifier is multiplied by a factor between these two,
    /// and moved by up to `shift` times its weight in the original.
    pub(crate) fn scaled(self, least: f64, most: f64, shift: f64) -> Self {
        let margin = 4.0 * f64::EPSILON;
        let (low, high) = (self.low * least * (1.0 - margin), self.high * most * (1.0 + margin));
        Self { low: (low - shift).max(0.0), high: high + shift, ..self }
    }

    /// What two true ranges have in common.
    pub(crate) fn within(self, other: Self) -> Self {
        let inside = |a: Self, b: Self| a.low >= b.low && a.high <= b.high;
        let failure_probability = self.failure_probability + other.failure_probability;
        let (low, high) = (self.low.max(other.low), self.high.min(other.high));
        if inside(self, other) { self } else { Self { low, high, failure_probability } }
    }
}

/// The range, unless a ratio is infinite or double precision cannot confirm one. `found` must hold
/// ratios of the objective. Takes a few hundred passes over the pins.
pub(crate) fn certified_range(
    original: &Hypergraph,
    sparsifier: &Hypergraph,
    found: &Extremes,
    search: &Search<'_>,
) -> Result<Option<RatioRange>> {
    let ends = ends(original, sparsifier, found, search, true)?;
    let failure_probability = RANGE.failure_probability;
    Ok(ends.map(|[low, high]| RatioRange { low, high, failure_probability }))
}

impl Gauge<'_> {
    /// About the ends of the range of an undirected sparsifier, in half of the time and untested.
    ///
    /// # Errors
    /// If the sparsifier has another number of vertices, or the observer cancels.
    #[doc(hidden)]
    pub fn estimate_range(
        &self,
        sparsifier: &Hypergraph,
        search: &Search<'_>,
    ) -> Result<Option<[f64; 2]>> {
        let found = cuts::check_exactly(self, sparsifier)?;
        unless_unstable(ends(self.graph, sparsifier, &found, search, false)).map(Option::flatten)
    }
}

/// The ends of the range, or without `tests` the first that would be tested.
fn ends(
    original: &Hypergraph,
    sparsifier: &Hypergraph,
    found: &Extremes,
    search: &Search<'_>,
    tests: bool,
) -> Result<Option<[f64; 2]>> {
    if !lost_paths(sparsifier, original)?.is_empty() {
        return Ok(None);
    }
    let loses_a_cut = !lost_paths(original, sparsifier)?.is_empty();
    let (low, high) = (found.lowest().ratio(), found.highest().ratio());
    let is_near = !loses_a_cut && low * RANGE.near >= 1.0 && high <= RANGE.near;
    let (kept, dropped) = matched(original, sparsifier);
    let leans = original.rank().max(sparsifier.rank()) > 2;

    let factor = |is_upper: bool| -> Result<Option<f64>> {
        let dropped = dropped.iter().map(|&e| original.edge(e as usize));
        let terms = kept.iter().copied().chain(dropped.map(|e| (e.pins(), 0.0, e.weight())));
        let terms = terms.map(|(pins, h, g)| (pins, LIFT * h, LIFT * g));
        let terms = terms.map(|(pins, h, g)| if is_upper { (pins, h, g) } else { (pins, g, h) });
        let forms = Forms::new(original.vertex_count(), search.objective);
        let (solves_lesser, observer) = (is_upper && is_near, search.observer);
        let mut side = Side { terms, forms, is_exact: !leans, solves_lesser, observer };
        let start = if is_upper { high } else { low.max(f64::MIN_POSITIVE).recip() };
        if leans {
            side.lean(start);
        }
        let solver = Preconditioner::new(&side.solved())?;
        let seed = search.seed.derive(7).derive(u64::from(is_upper));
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
    let (lower, upper) = rayon::join(lower, || factor(true));
    Ok(lower?.zip(upper?).map(|(lower, upper)| [lower.recip(), upper]))
}

/// The sparsifier's distinct edges with their weights in it and in the original, and the indices
/// of the original's other edges.
fn matched<'a>(original: &Hypergraph, sparsifier: &'a Hypergraph) -> (Vec<Term<'a>>, Vec<u32>) {
    let mut places: HashMap<&[Vertex], usize> = HashMap::default();
    let (mut kept, mut dropped): (Vec<Term<'a>>, _) = (Vec::new(), Vec::new());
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
