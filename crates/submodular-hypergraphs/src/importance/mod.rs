//! The three sparsifiers of Kenneth's thesis, which differ only in their scores.

mod general;
mod monotone;
mod spread;

use hypergraph_core::{Epsilon, Error, Result, Seed, Selection};
use hypergraph_sampling::{Independent, PaperDraw, Proof, Published, Sampler, Scores};

use crate::splitting::Form;
use crate::strength::BalancedCliques;
use crate::{SplitEdge, SubmodularHypergraph};

/// Keeps each edge by a coin of its own, with a chance in proportion to a bound on its largest
/// share of any cut.
///
/// Below, `n` is the number of vertices. Costs leave out the functions' properties, which are
/// computed once for each function and size. A draw takes time linear in the edges.
///
/// ```
/// use hypergraph_core::Seed;
/// use hypergraph_core::generate::{Family, Generator};
/// use hypergraph_sampling::fit_size;
/// use submodular_hypergraphs::{ImportanceSampler, Splitting, SubmodularHypergraph};
///
/// let support = Generator::new(Family::Uniform).vertices(30).edges(2000).generate()?;
/// let graph = SubmodularHypergraph::uniform(support, &Splitting::small_side())?;
/// let sampler = ImportanceSampler::spread(&graph, Seed::default())?;
/// let sparse = graph.select(&fit_size(&sampler, 400, Seed::default())?)?;
/// assert!(sparse.edge_count() <= 400);
/// # Ok::<(), hypergraph_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct ImportanceSampler<'g> {
    coins: Independent<'g>,
    vertex_count: usize,
    analysis: Analysis,
}

/// The argument that sets the published oversampling.
#[derive(Clone, Copy, Debug)]
enum Analysis {
    /// A Chernoff bound for each of the `2^n` sets.
    EverySet,
    /// Counting the cuts of each strength, which leaves a constant open.
    CutCounting,
}

impl<'g> ImportanceSampler<'g> {
    /// For any splitting functions (Theorem 1.4).
    ///
    /// An edge scores the sum of its shares in the minimum directed cuts of all ordered pairs of
    /// vertices, and in the value of the whole vertex set. Scores sum to at most `n (n - 1) + 1`.
    /// Takes time quadratic in the size of each edge that is not monotone, and linear memory.
    ///
    /// # Errors
    /// If those edges hold more than 500 million ordered pairs, or one that needs submodular
    /// minimisation has more than 64 vertices.
    pub fn general(graph: &'g SubmodularHypergraph) -> Result<Self> {
        Self::new(graph, general::scores(graph)?, Analysis::EverySet)
    }

    /// For monotone splitting functions (Theorem 1.5).
    ///
    /// An edge scores the sum of its shares in the values of single vertices. Scores sum to at
    /// most `n`. Takes time linear in the pins.
    ///
    /// # Errors
    /// If a function is not monotone.
    pub fn monotone(graph: &'g SubmodularHypergraph) -> Result<Self> {
        Self::new(graph, monotone::scores(graph)?, Analysis::EverySet)
    }

    /// For splitting functions of finite spread (Theorem 1.7).
    ///
    /// An edge scores its largest value over its strength, in the hypergraph that weighs each edge
    /// by its least value. Within the limits of [`BalancedCliques`] the strengths are exact, and
    /// scores sum to at most `2 n` times the largest spread. Past them, the strengths come from
    /// [`estimate_strengths`](crate::strength::estimate_strengths), in time near linear in the pins.
    ///
    /// # Errors
    /// If a spread is infinite, or an edge that needs submodular minimisation has more than 256
    /// vertices.
    pub fn spread(graph: &'g SubmodularHypergraph, seed: Seed) -> Result<Self> {
        Self::new(graph, spread::scores(graph, seed)?, Analysis::CutCounting)
    }

    fn new(graph: &'g SubmodularHypergraph, raw: Vec<f64>, analysis: Analysis) -> Result<Self> {
        let scores = graph.edges().zip(raw).map(|(edge, score)| {
            // A score must not underflow to 0, which would drop the edge at any oversampling.
            if edge.can_be_cut() { score.max(f64::MIN_POSITIVE) } else { 0.0 }
        });
        let coins = Independent::new(graph.support(), Scores::new(scores.collect())?)?;
        Ok(Self { coins, vertex_count: graph.vertex_count(), analysis })
    }

    /// For each edge, a bound on its share of any cut. It is 0 exactly if the edge is 0 on every
    /// set.
    pub fn scores(&self) -> &Scores {
        self.coins.scores()
    }
}

impl Sampler for ImportanceSampler<'_> {
    fn draw(&self, oversampling: f64, seed: Seed) -> Result<Selection> {
        self.coins.draw(oversampling, seed)
    }

    fn oversampling_for_size(&self, size: usize) -> f64 {
        self.coins.oversampling_for_size(size)
    }
}

/// `general` and `monotone` oversample by `3 ln(2^(n + 1) / delta) / epsilon^2`, which proves the
/// cut error except with probability `delta = 1 / 2n`. `spread` oversamples by
/// `4 ln(n) / epsilon^2`, with 1 for the constant that the thesis leaves open, and proves nothing.
impl Published for ImportanceSampler<'_> {
    fn draw_as_published(&self, epsilon: Epsilon, seed: Seed) -> Result<PaperDraw> {
        let vertices = self.vertex_count.max(2) as f64;
        let (factor, proof) = match self.analysis {
            Analysis::EverySet => {
                let failure = 0.5 / vertices;
                let log_events = (vertices + 1.0) * std::f64::consts::LN_2 - failure.ln();
                (3.0 * log_events, Some(Proof::new(epsilon.get(), failure)))
            }
            Analysis::CutCounting => (BalancedCliques::RATIO.powi(2) * vertices.ln(), None),
        };
        Ok((self.draw(factor / epsilon.get().powi(2), seed)?, proof))
    }
}

/// The edges that add to some cut, with their indices.
fn live_edges(graph: &SubmodularHypergraph) -> impl Iterator<Item = (usize, SplitEdge<'_>)> {
    graph.edges().enumerate().filter(|(_, edge)| edge.can_be_cut())
}

/// A value of the edge's function with its weight. It is 0 only if one of the two is.
fn weighted(edge: SplitEdge<'_>, value: f64) -> f64 {
    let smallest = if edge.weight() > 0.0 && value > 0.0 { f64::from_bits(1) } else { 0.0 };
    (edge.weight() * value).max(smallest)
}

/// `part / whole`, where a part of 0 has no share even in a whole of 0.
fn share(part: f64, whole: f64) -> f64 {
    if part > 0.0 { part / whole } else { 0.0 }
}

/// Refuses edges above `limit` whose minimum directed cuts have no closed form.
fn check_minimised_sizes(
    graph: &SubmodularHypergraph,
    limit: usize,
    alternative: &str,
) -> Result<()> {
    let (shapes, shape_of) = graph.shapes();
    let minimised = live_edges(graph).filter(|&(index, edge)| {
        let form = &shapes[shape_of[index] as usize].function.form;
        matches!(form, Form::Oracle { .. }) && !edge.is_monotone()
    });
    let size = minimised.map(|(_, edge)| edge.pins().len()).max().unwrap_or(0);
    let quantity = "the size of an edge that needs submodular minimisation";
    Error::check_limit(quantity, size, limit, alternative)
}

fn unfit(index: usize, edge: SplitEdge<'_>, cause: impl std::fmt::Display) -> Error {
    Error::invalid("splitting", format_args!("{} of edge {index}", edge.splitting()), cause)
}
