//! Seeded hypergraphs that are hard to sparsify, and an [`oracle`] for the error on them.

mod families;
mod glue;
mod heavy_groups;
pub mod oracle;
mod part;
mod trial;

use std::fmt;

use hyperthin::{Hypergraph, Seed, Vertex};
use rand::RngExt;
use rand::seq::IndexedRandom;

pub use families::Family;
pub use heavy_groups::{GroupTrial, SPLITTINGS};
use part::{Part, log_uniform};
pub use trial::{EPSILON, Trial};

/// The name of the cases that have several parts.
pub const GLUED: &str = "glued";
/// The fewest vertices of a part.
const SMALLEST: usize = 16;
/// The decades that the weights of a case may span, apart from jitter.
const DECADES: f64 = 18.0;

/// The name of each family, and [`GLUED`].
pub fn names() -> impl Iterator<Item = &'static str> {
    Family::ALL.into_iter().map(Family::name).chain([GLUED])
}

/// The families and the size that follow from a seed. It is cheap, so seeds can be filtered by it.
#[derive(Clone, Debug, PartialEq)]
pub struct Recipe {
    seed: u64,
    families: Vec<Family>,
    vertices: usize,
}

/// A hypergraph, and the vertex sets whose cuts it was built to make awkward.
#[derive(Clone, Debug, PartialEq)]
pub struct Case {
    /// The hypergraph, with its vertices and edges shuffled.
    pub graph: Hypergraph,
    /// The planted sets, each sorted.
    pub planted: Vec<Vec<Vertex>>,
}

impl Recipe {
    /// Even seeds give one family, and odd seeds glue others to it. Families and large sizes take
    /// turns, so that 300 seeds in a row hold each family alone 15 times, once of them large.
    pub fn new(seed: u64) -> Self {
        let mut rng = Seed::new(seed).derive(0).rng();
        let period = 2 * Family::ALL.len() as u64;
        let (round, turn) = (seed / period, seed % period);
        let mut families = vec![Family::ALL[turn as usize / 2]];
        if turn % 2 == 1 {
            let others = rng.random_range(1..=2);
            families.extend(Family::ALL.sample(&mut rng, others));
        }
        let is_large = (round + turn) % 15 == 14;
        let (low, high) = if is_large { (500, 2000) } else { (SMALLEST * families.len(), 300) };
        let vertices = log_uniform(&mut rng, low as f64, high as f64).round() as usize;
        Self { seed, families, vertices }
    }

    /// The family of each part.
    pub fn families(&self) -> &[Family] {
        &self.families
    }

    /// The number of vertices.
    pub fn vertices(&self) -> usize {
        self.vertices
    }

    /// One of [`names`].
    pub fn name(&self) -> &'static str {
        if let [family] = self.families[..] { family.name() } else { GLUED }
    }

    /// Generates the case.
    pub fn case(&self) -> Case {
        let seed = Seed::new(self.seed);
        let mut rng = seed.derive(1).rng();
        let whole = match self.families[..] {
            [family] => family.draw(Part::new(seed.derive(2), self.vertices, DECADES)),
            _ => glue::glue(&self.families, self.vertices, &mut rng),
        };
        glue::shuffled(whole, &mut rng)
    }
}

impl fmt::Display for Recipe {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names = Vec::from_iter(self.families.iter().map(|family| family.name()));
        write!(formatter, "seed {}, {}, {} vertices", self.seed, names.join(" + "), self.vertices)
    }
}
