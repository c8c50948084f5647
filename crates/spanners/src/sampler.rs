//! The iterated sparsifier (Algorithm 5), by size group and with faults.

use hypergraph_core::{Epsilon, Hypergraph, Observer, Result, Seed, Selection};
use hypergraph_sampling::halving::{Protector, halve_as_published, halve_to_oversampling};
use hypergraph_sampling::{PaperDraw, Published, Sampler};

use crate::faults::Reserve;
use crate::links::check_undirected;
use crate::{Algorithm, Bundler};

/// Sparsifies an undirected hypergraph by halving all but a bundle of hyperspanners, repeatedly.
///
/// The oversampling is the number of hyperspanners in a bundle, and a draw keeps up to about
/// twice that many edges for each vertex. It takes about `log2(edges / kept)` calls of
/// [`Bundler::bundle`] on ever fewer edges. The crate's front page has an example.
///
/// The paper's constants give `O(n r^3 log^2 n / epsilon^2)` edges at rank `r`. It leaves some of
/// them open, so no draw carries a [`Proof`](hypergraph_sampling::Proof). Even with those at 1, its
/// bundles are so large that they hold every edge of any input that fits in memory.
#[derive(Clone, Copy)]
#[must_use]
pub struct SpannerSampler<'g> {
    graph: &'g Hypergraph,
    bundler: TolerantBundler<'g>,
    groups_by_size: bool,
}

/// Adds a hyperspanner for each fault, since a deleted edge spoils at most one.
#[derive(Clone, Copy)]
struct TolerantBundler<'g> {
    plain: Bundler<'g>,
    faults: usize,
}

impl Protector for TolerantBundler<'_> {
    fn protect(&self, graph: &Hypergraph, strength: usize, seed: Seed) -> Result<Vec<usize>> {
        self.plain.protect(graph, strength.saturating_add(self.faults), seed)
    }
}

impl<'g> SpannerSampler<'g> {
    /// A sampler with greedy spanners and no faults.
    ///
    /// # Errors
    /// If the hypergraph is directed.
    pub fn new(graph: &'g Hypergraph, observer: &'g dyn Observer) -> Result<Self> {
        check_undirected(graph)?;
        let bundler = TolerantBundler { plain: Bundler::new().observer(observer), faults: 0 };
        Ok(Self { graph, bundler, groups_by_size: false })
    }

    /// Prepares for up to `faults` edges to be deleted from both the original and the sparsifier,
    /// at a price of `O(faults * n)` edges.
    ///
    /// Each bundle gets that many more hyperspanners, as in the paper. [`Sampler::draw`] also sets
    /// as many aside at the start, and keeps them at their own weights. At any oversampling, and
    /// whichever edges are deleted, the two hypergraphs then have the same components.
    ///
    /// How near their energies stay depends on the oversampling. Choose it with a
    /// [`FaultCheck`](crate::FaultCheck), because a heavy edge can hide a large error until it fails.
    pub fn faults(mut self, faults: usize) -> Self {
        self.bundler.faults = faults;
        self
    }

    /// The spanner algorithm.
    pub fn algorithm(mut self, algorithm: Algorithm) -> Self {
        self.bundler.plain = self.bundler.plain.algorithm(algorithm);
        self
    }

    /// Whether [`Sampler::draw`] treats each group of [`group_by_size`] on its own. By default it
    /// does not, as each group pays for a bundle. A draw as published always does.
    pub fn groups_by_size(self, groups_by_size: bool) -> Self {
        Self { groups_by_size, ..self }
    }
}

/// The edges of positive weight by size: entry `i` holds those with more than `2^i` and at most
/// `2^(i + 1)` pins (Proposition 6.1). Takes time linear in the edges.
///
/// # Errors
/// If the hypergraph is directed.
///
/// ```
/// let graph = hypergraph_core::Hypergraph::from_edges([&[0, 1, 2][..], &[0, 1], &[0, 1, 2, 3]])?;
/// let groups = spanners::group_by_size(&graph)?;
/// assert_eq!((groups[0].indices(), groups[1].indices()), (&[1][..], &[0, 2][..]));
/// # Ok::<(), hypergraph_core::Error>(())
/// ```
pub fn group_by_size(graph: &Hypergraph) -> Result<Vec<Selection>> {
    check_undirected(graph)?;
    let mut groups = Vec::new();
    for (index, edge) in graph.edges().enumerate().filter(|(_, edge)| edge.can_have_energy()) {
        let group = (edge.pins().len() - 1).ilog2() as usize;
        groups.resize(groups.len().max(group + 1), Vec::new());
        groups[group].push((index, edge.weight()));
    }
    groups.into_iter().map(Selection::new).collect()
}

/// The union of what `sparsify` keeps of each group, given the group's number.
fn sparsify_groups(
    graph: &Hypergraph,
    sparsify: impl Fn(u64, &Hypergraph) -> Result<Selection>,
) -> Result<Selection> {
    let mut kept = Vec::new();
    for (number, group) in (0..).zip(group_by_size(graph)?).filter(|(_, group)| !group.is_empty()) {
        kept.extend(group.then(&sparsify(number, &graph.select(&group)?)?)?.iter());
    }
    Selection::new(kept)
}

impl Sampler for SpannerSampler<'_> {
    fn draw(&self, oversampling: f64, seed: Seed) -> Result<Selection> {
        let halve = |group: u64, graph: &Hypergraph| {
            halve_to_oversampling(graph, &self.bundler, oversampling, seed.derive(group))
        };
        let sparsify = |graph: &Hypergraph| {
            if self.groups_by_size { sparsify_groups(graph, halve) } else { halve(0, graph) }
        };
        if self.bundler.faults == 0 {
            return sparsify(self.graph);
        }
        let reserve = Reserve::new(self.graph, self.bundler.faults, self.bundler.plain)?;
        let others = reserve.others.then(&sparsify(&self.graph.select(&reserve.others)?)?)?;
        Selection::new(reserve.kept.iter().chain(others.iter()))
    }

    fn oversampling_for_size(&self, size: usize) -> f64 {
        size.max(1) as f64 / (2 * self.graph.vertex_count().max(1)) as f64
    }

    fn oversampling_for_error(&self, error: f64) -> f64 {
        (self.graph.vertex_count().max(2) as f64).ln() / (2.0 * error * error)
    }
}

impl Published for SpannerSampler<'_> {
    fn draw_as_published(&self, epsilon: Epsilon, seed: Seed) -> Result<PaperDraw> {
        let vertices = self.graph.vertex_count().max(2) as f64;
        let whole_rank = self.graph.rank() as f64;
        let kept = sparsify_groups(self.graph, |number, group| {
            let share = (f64::from(1u32 << number) / whole_rank).sqrt();
            let epsilon = Epsilon::new(epsilon.get() * share)?;
            let scale = (group.rank() as f64).powi(3) * vertices.ln().powi(2);
            let target_size = vertices * scale / epsilon.get().powi(2);
            // Twice the λ of Lemma 6.7, because stars double the stretch.
            let strength = |_, error: f64| 16.0 * scale / (error * error);
            let seed = seed.derive(number);
            Ok(halve_as_published(group, &self.bundler, epsilon, target_size, strength, seed)?.0)
        })?;
        Ok((kept, None))
    }
}
