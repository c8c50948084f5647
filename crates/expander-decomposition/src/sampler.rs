use std::borrow::Cow;

use hypergraph_core::connectivity::DisjointSets;
use hypergraph_core::{Epsilon, Hypergraph, Observer, Result, Seed, Selection, refuse_if};
use hypergraph_sampling::{Independent, PairDegree, PaperDraw, Published, Sampler, Scores};

use crate::cut::check_undirected;
use crate::levels::score_by_levels;
use crate::{Decomposer, Level};

/// The choices behind an [`ExpanderSampler`].
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct ExpanderOptions {
    lp_limit: Option<usize>,
    contraction_delay: Option<usize>,
    first_pass: Option<Epsilon>,
}

impl ExpanderOptions {
    /// The defaults, which have no first pass.
    pub fn new() -> Self {
        Self::default()
    }

    /// As [`Decomposer::lp_limit`].
    pub fn lp_limit(self, vertices: usize) -> Self {
        Self { lp_limit: Some(vertices), ..self }
    }

    /// Contracts a part this many levels after its own. The default is `10 log2 n`. A shorter
    /// delay loses edges that still matter.
    pub fn contraction_delay(self, levels: usize) -> Self {
        Self { contraction_delay: Some(levels), ..self }
    }

    /// Starts from one draw of [`PairDegree`] with its paper's constants, as Theorem 1.1 does.
    /// Its error compounds with that of the draws.
    pub fn first_pass(self, epsilon: Epsilon) -> Self {
        Self { first_pass: Some(epsilon), ..self }
    }
}

/// The sparsifier: decompose, sample inside each expander by least degree, and repeat on the edges
/// between expanders, which are contracted after a delay.
///
/// A spanning forest is always kept, so that no positive cut becomes zero. Each level at least
/// halves the weight left and takes one decomposition. All levels are computed once; a draw then
/// takes time linear in the edges.
///
/// ```
/// use hypergraph_core::generate::{Family, Generator};
/// use hypergraph_core::{Seed, Silent};
///
/// let graph = Generator::new(Family::Uniform).vertices(60).edges(5000).generate()?;
/// let sampler = expander_decomposition::ExpanderSampler::new(&graph, Seed::default(), &Silent)?;
/// assert!(hypergraph_sampling::fit_size(&sampler, 500, Seed::default())?.len() <= 500);
/// # Ok::<(), hypergraph_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct ExpanderSampler<'g> {
    input: &'g Hypergraph,
    first_pass: Option<Selection>,
    /// What the first pass left of the input.
    graph: Cow<'g, Hypergraph>,
    forest: Vec<usize>,
    /// Zero on the forest.
    scores: Scores,
    levels: Vec<Level>,
}

impl<'g> ExpanderSampler<'g> {
    /// Computes the levels, with the default options.
    ///
    /// # Errors
    /// As [`Decomposer::decompose`].
    pub fn new(graph: &'g Hypergraph, seed: Seed, observer: &dyn Observer) -> Result<Self> {
        Self::with_options(graph, &ExpanderOptions::new(), seed, observer)
    }

    /// Computes the levels.
    ///
    /// # Errors
    /// As [`Decomposer::decompose`], and if the delay is 0 or the first pass fails.
    pub fn with_options(
        input: &'g Hypergraph,
        options: &ExpanderOptions,
        seed: Seed,
        observer: &dyn Observer,
    ) -> Result<Self> {
        check_undirected(input)?;
        let delay = options.contraction_delay.unwrap_or((10.0 * log_size(input)).ceil() as usize);
        refuse_if!(delay == 0, "contraction delay", delay, "it must be 1 or more");
        let (graph, first_pass) = match options.first_pass {
            Some(epsilon) => {
                let (kept, _) = PairDegree::new(input)?.draw_as_published(epsilon, seed)?;
                (Cow::Owned(input.select(&kept)?), Some(kept))
            }
            None => (Cow::Borrowed(input), None),
        };
        let lp_limit = options.lp_limit.unwrap_or(Decomposer::DEFAULT_LP_LIMIT);
        let decomposer = Decomposer::new().lp_limit(lp_limit).certify(false);
        let (mut scores, levels) = score_by_levels(&graph, &decomposer, delay, seed, observer)?;

        // The edges with the highest scores were the likeliest to be kept anyway.
        let mut forest: Vec<_> = (0..scores.len()).filter(|&e| scores[e] > 0.0).collect();
        forest.sort_by(|&a, &b| scores[b].total_cmp(&scores[a]));
        let mut sets = DisjointSets::new(graph.vertex_count());
        forest.retain(|&e| sets.join_all(graph.edge(e).pins()) > 0);
        forest.shrink_to_fit();
        forest.iter().for_each(|&e| scores[e] = 0.0);
        Ok(Self { input, first_pass, graph, forest, scores: Scores::new(scores)?, levels })
    }

    /// The levels, from the first.
    pub fn levels(&self) -> &[Level] {
        &self.levels
    }
}

fn log_size(graph: &Hypergraph) -> f64 {
    (graph.vertex_count().max(2) as f64).log2()
}

impl Sampler for ExpanderSampler<'_> {
    fn draw(&self, oversampling: f64, seed: Seed) -> Result<Selection> {
        if oversampling == f64::INFINITY {
            return Ok(Selection::with_energy(self.input));
        }
        let drawn = Independent::new(&self.graph, self.scores.clone())?.draw(oversampling, seed)?;
        let forest = self.forest.iter().map(|&e| (e, self.graph.weights()[e]));
        let kept = Selection::new(drawn.iter().chain(forest))?;
        match &self.first_pass {
            Some(first_pass) => first_pass.then(&kept),
            None => Ok(kept),
        }
    }

    fn oversampling_for_size(&self, size: usize) -> f64 {
        self.scores.oversampling_for(size.saturating_sub(self.forest.len()))
    }

    fn oversampling_for_error(&self, error: f64) -> f64 {
        log_size(self.input) / error.powi(2)
    }
}

impl Published for ExpanderSampler<'_> {
    /// The oversampling is `log³ n / (ε⁴ r Φ²)` for rank `r` and `Φ = 1 / (4 r log n)`. The two
    /// exponents 3 and 4 are a choice, so there is no proof.
    fn draw_as_published(&self, epsilon: Epsilon, seed: Seed) -> Result<PaperDraw> {
        let (rank, log) = (self.input.rank().max(2) as f64, log_size(self.input));
        let expansion = 1.0 / (4.0 * rank * log);
        let oversampling = log.powi(3) / (epsilon.get().powi(4) * rank * expansion.powi(2));
        Ok((self.draw(oversampling, seed)?, None))
    }
}
