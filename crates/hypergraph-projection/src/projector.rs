use hypergraph_core::internal::ActiveVertices;
use hypergraph_core::{
    Edge, Epsilon, Error, Hypergraph, Observer, Result, Seed, Selection, Silent,
};
use hypergraph_distortion::Search;
use hypergraph_distortion::internal::{Domain, Task};
use laplacian::internal::{Cliques, check_undirected};

use crate::parameters::PROJECTION;
use crate::pool::{Density, Rings, graph_of};
use crate::projection::Projection;
use crate::thinning::{Thinned, certified, least_links, thin};
use crate::weighting::Weighting;

/// The most bytes that a pair of the clique graph takes while that is formed.
const EXACT_PAIR_BYTES: usize = 40;
/// A pair may be sampled as a small part of this, and must still be a normal number.
const LEAST_PAIR_WEIGHT: f64 = 1e-280;

/// Projects undirected hypergraphs onto ordinary graphs.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Projector<'a> {
    epsilon: Epsilon,
    weighting: Weighting,
    memory: u64,
    seed: Seed,
    observer: &'a dyn Observer,
}

impl<'a> Projector<'a> {
    /// An epsilon of 0.3, [`Weighting::Linear`], and the seed 0.
    pub fn new() -> Self {
        let (epsilon, weighting, seed) = Default::default();
        Self { epsilon, weighting, memory: u64::MAX, seed, observer: &Silent }
    }

    /// The most by which the Laplacian of a sparse projection may be off.
    pub fn epsilon(self, epsilon: Epsilon) -> Self {
        Self { epsilon, ..self }
    }

    /// What the pairs of the clique graph weigh.
    pub fn weighting(self, weighting: Weighting) -> Self {
        Self { weighting, ..self }
    }

    /// Refuses work whose pairs would take more bytes. Without it, only what the system does not grant is
    /// refused, and a system may grant more than it has.
    pub fn memory(self, bytes: u64) -> Self {
        Self { memory: bytes, ..self }
    }

    /// The source of all randomness.
    pub fn seed(self, seed: impl Into<Seed>) -> Self {
        Self { seed: seed.into(), ..self }
    }

    /// Who is told of progress, and may cancel.
    pub fn observer(self, observer: &'a dyn Observer) -> Self {
        Self { observer, ..self }
    }

    /// A sparse graph whose [range](Projection::range) is within epsilon. It usually has up to about
    /// `2 / epsilon^2` edges for each vertex, and never more than the clique graph.
    ///
    /// Takes a few hundred passes over the pins and over the result, and memory linear in both.
    ///
    /// # Errors
    /// If the hypergraph is directed, a weight would be too large or too small, the pairs do not fit in
    /// [memory](Self::memory), or the observer cancels.
    pub fn project(&self, graph: &Hypergraph) -> Result<Projection> {
        self.check(graph)?;
        self.thinned(graph).map_err(name_heavy_weight)
    }

    fn thinned(&self, graph: &Hypergraph) -> Result<Projection> {
        self.observer.report("merging equal hyperedges", 0, 0)?;
        // Its linear form is half of the clique graph's Laplacian, as that of an ordinary graph is.
        let halved = |(index, weight): (usize, f64)| {
            let edge = graph.edge(index);
            (
                index,
                weight / edge.weight() * self.weighting.of(edge) * edge.pins().len() as f64 / 2.0,
            )
        };
        let mut original =
            graph.select(&Selection::new(graph.merge_equal_edges()?.iter().map(halved))?)?;
        let active = ActiveVertices::of(&[&original]);
        active.iter().for_each(|active| active.compact(&mut original));
        let mut found = self.search(&original)?;
        active.iter().for_each(|active| active.expand(&mut found.graph));
        Ok(found)
    }

    /// Thins pools of a growing size, until one is near enough. The whole clique graph always is.
    fn search(&self, original: &Hypergraph) -> Result<Projection> {
        let (rings, epsilon) = (Rings::new(original), self.epsilon.get());
        let mut density =
            Density { links: PROJECTION.pool * least_links(epsilon), least_copies: 1.0 };
        let (mut aim, mut seed) = (epsilon, self.seed);
        loop {
            self.observer.report("drawing pairs", 0, 0)?;
            let pool = rings.draw(density, self.memory, seed.derive(0))?;
            let search = Search::new().seed(seed.derive(1)).observer(self.observer);
            let task = Task::new(&search, Domain::Linear);
            match thin(original, pool, aim, task)? {
                Thinned::Whole(graph) => return Ok(Projection::exact(graph)),
                Thinned::TooRough => density = density.times(PROJECTION.growth),
                Thinned::Sample(graph, found) => match certified(original, &graph, &found, task)? {
                    Some(projection) if projection.range.error() <= epsilon => {
                        return Ok(projection);
                    }
                    // The eigenvectors have missed an error, so the next draw leaves room for that.
                    Some(Projection { range, .. }) => {
                        aim *= (1.0 - PROJECTION.slack) * epsilon / range.error()
                    }
                    None => aim /= PROJECTION.growth.sqrt(),
                },
            }
            seed = seed.derive(2);
        }
    }

    /// The clique graph itself. Takes time linear in the pairs within edges, and memory linear in the
    /// distinct ones.
    ///
    /// # Errors
    /// As [`project`](Self::project). Pairs that do not fit are refused at once, from an estimate of their
    /// number.
    pub fn exact(&self, graph: &Hypergraph) -> Result<Projection> {
        self.check(graph)?;
        let cliques = Cliques::new(graph, |edge| self.weighting.of(edge));
        cliques.check_room(
            EXACT_PAIR_BYTES,
            self.memory,
            "leave out exact, and the projection is sparse",
        )?;
        let graph = graph_of(graph.vertex_count(), cliques.pairs(self.observer)?);
        graph.map(Projection::exact).map_err(name_heavy_weight)
    }

    fn check(&self, graph: &Hypergraph) -> Result<()> {
        check_undirected(graph, "a clique graph")?;
        let mut edges = graph.edges().filter(Edge::can_have_energy);
        if let Some(edge) = edges.find(|&edge| self.weighting.of(edge) < LEAST_PAIR_WEIGHT) {
            let cause = "its pairs would be too light for double precision; multiply all weights by \
                         1e60, or leave out the hyperedges that weigh less than 1e-270";
            return Err(Error::invalid("weight", format_args!("{:e}", edge.weight()), cause));
        }
        Ok(())
    }
}

/// The input's weights are valid, so a weight that is refused has grown past the limit.
fn name_heavy_weight(error: Error) -> Error {
    let Error::Invalid { argument: "weight", .. } = error else { return error };
    let cause = "the pairs would need weights above the limit of 1e100; divide all weights by 1e20, \
                 which changes no ratio";
    Error::invalid("weights", "for a projection", cause)
}

impl Default for Projector<'_> {
    fn default() -> Self {
        Self::new()
    }
}
