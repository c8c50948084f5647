//! Makes an encoding small: deform, sparsify, round the weights (Kenneth, Corollary 1.11).

use hypergraph_core::{Epsilon, Result, Seed, Selection};

use super::Encoding;
use crate::deformation::{measured_error, partition_once, ratios};
use crate::fitting::smallest_within;
use crate::{DefaultSampler, Gauge, SubmodularHypergraph};

/// What [`compress`] may store.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Form {
    /// Some of the original edges, reweighted.
    Subgraph,
    /// Some of their pieces, reweighted. Edges with a low cap stay whole.
    Deformed,
    /// Whichever of the two takes fewer bits.
    #[default]
    Smaller,
}

/// A small encoding of a hypergraph with additive functions, and the measured error of its cuts
/// against the original's, which is at most `epsilon`.
///
/// It costs about ten error searches for each form.
///
/// ```
/// use hypergraph_core::generate::{Family, Generator};
/// use submodular_hypergraphs::encoding::{Encoding, Form, compress};
/// use submodular_hypergraphs::{Splitting, SubmodularHypergraph};
///
/// let sets = Generator::new(Family::Uniform).vertices(12).edges(500).generate()?;
/// let graph = SubmodularHypergraph::uniform(sets, &Splitting::additive(2.0)?)?;
/// let (small, error) = compress(&graph, Form::Smaller, Default::default(), 0.into())?;
/// assert!(error <= 0.3 && small.bits() < Encoding::new(&graph)?.bits());
/// # Ok::<(), hypergraph_core::Error>(())
/// ```
///
/// # Errors
/// If an edge is not additive.
pub fn compress(
    graph: &SubmodularHypergraph,
    form: Form,
    epsilon: Epsilon,
    seed: Seed,
) -> Result<(Encoding, f64)> {
    let whole = partition_once(graph, f64::INFINITY, seed)?;
    let gauge = Gauge::new(&whole, seed)?;
    let pieces = if form == Form::Subgraph { None } else { split(&whole, epsilon, seed)? };
    let deformed = pieces.map(|pieces| thin(&gauge, &pieces, epsilon, seed)).transpose()?;
    let deformed = deformed.filter(|(_, error)| *error <= epsilon.get());
    let mut candidates = Vec::from_iter(deformed);
    if form != Form::Deformed || candidates.is_empty() {
        candidates.push(thin(&gauge, &whole, epsilon, seed)?);
    }
    let passing = candidates.into_iter().filter(|(_, error)| *error <= epsilon.get());
    let smallest = passing.min_by_key(|(encoding, _)| encoding.bits());
    smallest.map_or_else(|| Ok((Encoding::new(&whole)?, 0.0)), Ok)
}

/// The smallest pieces found that use up at most half of epsilon, if any edge can be split.
fn split(
    whole: &SubmodularHypergraph,
    epsilon: Epsilon,
    seed: Seed,
) -> Result<Option<SubmodularHypergraph>> {
    // A piece with cap `c` loses about `0.4 / sqrt(c)` of its value at worst, on average.
    let mut least_cap = (0.25 / epsilon.get().powi(2)).max(2.0);
    loop {
        let pieces = partition_once(whole, least_cap, seed)?;
        if pieces.edge_count() == whole.edge_count() {
            return Ok(None);
        }
        let scale = 2.0 / (1.0 + ratios(whole, &pieces, seed).0);
        if scale - 1.0 <= epsilon.get() / 2.0 {
            let weights = pieces.support().weights().iter().map(|weight| weight * scale);
            return pieces.select(&Selection::new(weights.enumerate())?).map(Some);
        }
        least_cap *= 1.5;
    }
}

/// Sparsifies `pieces` as far as its error against `whole` allows, with the weights as stored.
fn thin(
    whole: &Gauge<'_>,
    pieces: &SubmodularHypergraph,
    epsilon: Epsilon,
    seed: Seed,
) -> Result<(Encoding, f64)> {
    // Rounding moves a weight by at most epsilon / 16.
    let precision = (8.0 / epsilon.get()).log2().ceil().min(52.0) as u32;
    let step = 1_u64 << (52 - precision);
    let round = |weight: f64| f64::from_bits((weight.to_bits() + step / 2) / step * step);
    let stored = |kept: &Selection| {
        pieces.select(&Selection::new(kept.iter().map(|(index, weight)| (index, round(weight))))?)
    };
    let sampler = DefaultSampler::new(pieces, seed)?;
    let (kept, error) = smallest_within(&sampler, epsilon, seed, |kept, seed| {
        measured_error(whole, &stored(kept)?, seed)
    })?;
    Ok((Encoding::new(&stored(&kept)?)?, error))
}
