//! All that a run knows of an objective. `docs/architecture.md` says how to add one.

use hypergraph_core::{Observer, Result, Seed, Selection};

/// One kind of error, between one original and its sparsifiers. A *ratio* is the sparsifier's value
/// over the original's, on one vector.
pub trait ObjectiveFunction {
    /// The type of the original and of a sparsifier.
    type Graph;
    /// The worst vectors found, with any bounds.
    type Found: Finding;

    /// How far its search can be trusted.
    fn allowance(&self) -> Allowance;

    /// Evaluates the vectors of `found` again, on a sparsifier whose weights have since been
    /// multiplied by `factor`. A range is scaled along, and any other bound is dropped.
    fn evaluate(
        &self,
        sparsifier: &Self::Graph,
        found: Self::Found,
        factor: f64,
    ) -> Result<Self::Found>;

    /// Searches for the least and the greatest ratio. It adds a bound only if that costs nothing more.
    fn search(
        &self,
        sparsifier: &Self::Graph,
        request: &Request<'_, Self::Found>,
    ) -> Result<Self::Found>;

    /// Adds the best upper bound that this input can have to what a search found.
    fn bound(
        &self,
        sparsifier: &Self::Graph,
        found: Self::Found,
        request: &Request<'_, Self::Found>,
    ) -> Result<Self::Found>;

    /// Quickly and roughly, the two ratios that would decide whether the sparsifier passes a search
    /// with this `request`.
    fn estimate(
        &self,
        sparsifier: &Self::Graph,
        request: &Request<'_, Self::Found>,
    ) -> Result<[f64; 2]> {
        Ok(self.search(sparsifier, &Request { effort: 0.0, ..*request })?.ratios())
    }

    /// The adversaries to tune against, which may work at the same time. `stand_ins` are independent
    /// samples that may take the place of the original in a step. Without adversaries, nothing is
    /// tuned.
    fn adversaries(
        &self,
        stand_ins: &[Selection],
        seed: Seed,
    ) -> Result<Vec<Box<dyn Adversary + '_>>>;
}

/// What a run reads from the result of a search.
pub trait Finding: Clone {
    /// The least and the greatest ratio found.
    fn ratios(&self) -> [f64; 2];
    /// Certified bounds on every ratio.
    fn range_ends(&self) -> Option<[f64; 2]>;
    /// A certified bound on the error.
    fn bound(&self) -> Option<f64>;
    /// The vectors of those two ratios.
    fn vectors(&self) -> [&[f64]; 2];
}

/// How to search or bound one sparsifier.
pub struct Request<'a, Found> {
    /// How long to search. 1 is a full search, and 0 a quick one that leaves out stages.
    pub effort: f64,
    /// The seed of the starting vectors.
    pub seed: Seed,
    /// Who is told of progress.
    pub observer: &'a dyn Observer,
    /// The sparsifier as a part of the original, if it is known to be one.
    pub sample: Option<&'a Selection>,
    /// What was found for an earlier sample, to start from.
    pub known: Option<&'a Found>,
    /// Samples that may steer the search of a very large original.
    pub stand_ins: &'a [Selection],
}

impl<'a, Found> Request<'a, Found> {
    /// For a sparsifier of which nothing is known.
    pub fn new(effort: f64, seed: Seed, observer: &'a dyn Observer) -> Self {
        Self { effort, seed, observer, sample: None, known: None, stand_ins: &[] }
    }
}

/// How far a search can be trusted.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Allowance {
    /// The part by which a far longer search may exceed the error of one at effort 1.
    pub margin: f64,
    /// The same on an input whose errors have proved hard to find.
    pub widest_margin: f64,
    /// The part by which it falls short of the highest ratio's error, more than of the lowest's. It is
    /// negative if the lowest is the harder to find.
    pub upward: f64,
    /// The error that it finds in a tuned sample, over the one that the adversaries do. It is absent
    /// if there are no [adversaries](ObjectiveFunction::adversaries).
    pub over_adversaries: Option<f64>,
    /// The part of the usual work that tuning needs.
    pub work: f64,
    /// When the bound is computed.
    pub bounding: Bounding,
}

/// When a run computes the bound, and what it decides.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Bounding {
    /// For the result alone, as it is slow and loose.
    Last,
    /// For each confirmed trial, which passes if either its bound or its error with the margin does.
    Each,
    /// For each confirmed trial, which is centred on its range and passes only by that.
    Decisive,
    /// For the result alone, which passes only by it. The search is exact, so the bound is expected
    /// within the margin. If it is not, the run starts again as with `Decisive`.
    Tight,
}

/// A search that goes on while the weights move.
pub trait Adversary: Send {
    /// Takes up other edges. Its vectors carry over.
    fn set_sample(&mut self, sample: &Selection) -> Result<()>;

    /// Climbs for one round against these weights of the sample's edges, and tells of each of its
    /// vectors. Ratios whose logarithm is within `tolerated` are of no interest.
    fn climb(&mut self, weights: &[f64], tolerated: f64) -> Result<Vec<Response>>;

    /// For each edge of the sample, two numbers: the sum of its energies on the vectors, each times
    /// its factor; and its largest energy on one. The original's energy on each vector is 1.
    fn energies(&self, factors: &[f32], energies: &mut [[f32; 2]]) -> Result<()>;

    /// Climbs from the vectors that another search found for the least and the greatest ratio.
    fn learn(&mut self, vectors: [&[f64]; 2]);

    /// About the pins that a round reads.
    fn work(&self) -> usize;

    /// Whether its errors are lowered only because that helps to lower another adversary's.
    fn is_auxiliary(&self) -> bool;
}

/// One vector of an adversary, after a round.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Response {
    /// 1 if it seeks a high ratio, and -1 if a low one.
    pub sign: f64,
    /// Its ratio.
    pub ratio: f64,
    /// The sum of the squares of the kept edges' energies on it. With 0, no weight moves for it.
    pub squares: f64,
}
