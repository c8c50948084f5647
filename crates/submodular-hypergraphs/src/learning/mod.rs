//! Small set functions as the cut functions of directed hypergraphs.
//!
//! [`represent`] takes a whole function and [`learn`] takes noisy samples. Both solve a linear
//! program with a row for each of the `2ⁿ` sets and a column for each of about `3ⁿ` hyperarcs, so
//! they refuse more than [`VERTEX_LIMIT`] vertices. [`sparsify`] thins what they return.

mod bounds;
mod program;

use hypergraph_core::{
    CutFunction, Epsilon, Error, Hypergraph, MAX_WEIGHT, Result, Seed, Vertex, refuse_if,
};
use hypergraph_distortion::certificate::all_cuts;
use hypergraph_sampling::Balanced;

use crate::fitting::smallest_within;
use crate::{Splitting, SubmodularHypergraph};
pub use bounds::{asymptotic_sample_bound, sample_bound};
use program::Target;

/// The largest ground set that [`represent`] and [`learn`] take.
pub const VERTEX_LIMIT: usize = 8;
/// The share of the largest value by which an exact representation may miss.
const TOLERANCE: f64 = 1e-5;

/// Whether a function is the cut function of a directed hypergraph on its own ground set.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Representation {
    /// Every cut of this hypergraph is the function's value, to `10⁻⁵` of the largest value.
    Exact(Hypergraph),
    /// No directed hypergraph has these cuts.
    #[non_exhaustive]
    NotRepresentable {
        /// The nearest hypergraph among those with no cut above the function's largest value.
        nearest: Hypergraph,
        /// Its mean absolute error over all sets.
        distance: f64,
    },
}

/// Writes a submodular function as a directed cut function, or finds that it is none.
///
/// At worst a step of the solver takes `O(12ⁿ)` time and `O(6ⁿ)` space.
///
/// ```
/// use hypergraph_core::CutFunction;
/// use submodular_hypergraphs::learning::{Representation, represent};
///
/// let product = |inside: &[bool]| {
///     let count = inside.iter().filter(|&&member| member).count();
///     (count * (4 - count)) as f64
/// };
/// let Representation::Exact(graph) = represent(4, product)? else { panic!() };
/// assert!((graph.cut(&[true, false, true, false])? - 4.0).abs() < 1e-4);
/// # Ok::<(), hypergraph_core::Error>(())
/// ```
///
/// # Errors
/// Past [`VERTEX_LIMIT`], if the solver fails, or if the function is negative, not zero on the
/// empty set or not submodular; the error then names the sets.
pub fn represent(vertex_count: usize, function: impl Fn(&[bool]) -> f64) -> Result<Representation> {
    check_size(vertex_count)?;
    let sets: Vec<Vec<bool>> = (0..1_usize << vertex_count)
        .map(|set| (0..vertex_count).map(|v| set >> v & 1 == 1).collect())
        .collect();
    let values: Vec<f64> = sets.iter().map(|set| function(set)).collect();
    let table = values.clone();
    let checked = Splitting::custom(move |inside: &[bool]| table[mask(inside)]);
    let ground: Vec<Vertex> = (0..).take(vertex_count).collect();
    SubmodularHypergraph::new(vertex_count).add_edge(&ground, 1.0, &checked)?;

    let unit = values.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
    let target = |(set, value): (usize, &f64)| Target { set, value: value / unit, weight: 1.0 };
    let targets: Vec<_> = values.iter().enumerate().map(target).collect();
    let nearest = program::fit(vertex_count, &targets, unit)?;

    // An arc across a set of value zero is the solver's noise, or the function is no cut function.
    let zeros: Vec<_> = sets.iter().filter(|set| values[mask(set)] == 0.0).collect();
    let mut exact = Hypergraph::directed(vertex_count);
    for arc in nearest.edges().filter(|arc| !zeros.iter().any(|set| arc.is_cut(set))) {
        exact.add_arc(arc.tail(), arc.head(), arc.weight())?;
    }
    let misses = |graph: &Hypergraph| -> Result<Vec<f64>> {
        sets.iter().zip(&values).map(|(set, value)| Ok((graph.cut(set)? - value).abs())).collect()
    };
    if misses(&exact)?.iter().all(|&miss| miss <= TOLERANCE * unit) {
        return Ok(Representation::Exact(exact));
    }
    let distance = misses(&nearest)?.iter().sum::<f64>() / sets.len() as f64;
    Ok(Representation::NotRepresentable { nearest, distance })
}

/// The directed hypergraph whose cuts have the least absolute error on the samples, among those
/// with no cut above `ceiling`. Nothing is assumed about the labels; see [`sample_bound`].
///
/// It costs as much as [`represent`], plus near-linear time in the samples.
///
/// ```
/// use hypergraph_core::CutFunction;
///
/// let samples = [([true, false], 0.5), ([true, false], 0.5), ([true, false], 9.0)];
/// let graph = submodular_hypergraphs::learning::learn(2, &samples, 1.0)?;
/// assert!((graph.cut(&[true, false])? - 0.5).abs() < 1e-5);
/// # Ok::<(), hypergraph_core::Error>(())
/// ```
///
/// # Errors
/// Past [`VERTEX_LIMIT`], without samples, if a set has the wrong length, a label is not finite
/// or the ceiling is not positive, or if the solver fails.
pub fn learn(
    vertex_count: usize,
    samples: &[(impl AsRef<[bool]>, f64)],
    ceiling: f64,
) -> Result<Hypergraph> {
    check_size(vertex_count)?;
    let cause = format_args!("it must be positive and at most {MAX_WEIGHT:e}");
    refuse_if!(!(ceiling > 0.0 && ceiling <= MAX_WEIGHT), "ceiling", ceiling, cause);
    refuse_if!(samples.is_empty(), "samples", "of length 0", "there must be at least one");
    let mut seen = Vec::with_capacity(samples.len());
    for (index, (set, label)) in samples.iter().enumerate() {
        Error::check_length("sample set", set.as_ref().len(), vertex_count)?;
        refuse_if!(!label.is_finite(), "label", label, format!("sample {index} is not finite"));
        // Clamping a label changes the loss of every hypothesis by the same amount.
        seen.push((mask(set.as_ref()), (label / ceiling).clamp(0.0, 1.0)));
    }
    seen.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
    // No cut of an optimum needs to be far above the labels, and the solver's noise is absolute.
    let largest = seen.iter().map(|sample| sample.1).fold(0.0, f64::max);
    if largest == 0.0 {
        return Ok(Hypergraph::directed(vertex_count));
    }
    let reach = (largest * seen.len().min(1 << vertex_count) as f64).min(1.0);
    let share = (vertex_count as f64).exp2() / seen.len() as f64;
    let targets = seen.chunk_by(|a, b| a == b).map(|equal| Target {
        set: equal[0].0,
        value: equal[0].1 / reach,
        weight: equal.len() as f64 * share,
    });
    program::fit(vertex_count, &targets.collect::<Vec<_>>(), ceiling * reach)
}

/// Few of the hyperarcs, reweighted, and their cut error. It is at most `epsilon`, and certified,
/// as all `2ⁿ` cuts of each draw are compared.
///
/// # Errors
/// If there are too many vertices for [`all_cuts`].
pub fn sparsify(graph: &Hypergraph, epsilon: Epsilon, seed: Seed) -> Result<(Hypergraph, f64)> {
    all_cuts(graph, graph)?;
    let (kept, error) = smallest_within(&Balanced::new(graph, seed), epsilon, seed, |kept, _| {
        Ok(all_cuts(graph, &graph.select(kept)?)?.worst().error())
    })?;
    Ok((graph.select(&kept)?, error))
}

fn check_size(vertex_count: usize) -> Result<()> {
    let advice = "write the function as a sum of small ones, or keep it as a splitting function";
    Error::check_limit("the size of the ground set", vertex_count, VERTEX_LIMIT, advice)
}

fn mask(inside: &[bool]) -> usize {
    inside.iter().rev().fold(0, |mask, &member| mask << 1 | usize::from(member))
}
