//! Every family of hypergraphs that can be generated, by its name.

use anyhow::{Result, bail};
use hyperthin::generate::{Family, Generator};
use hyperthin::lower_bounds::directed::{HalvedArcs, HiddenTails, Unsparsifiable};
use hyperthin::lower_bounds::hadamard::Hadamard;
use hyperthin::lower_bounds::{deformation, resistance_trap, ruzsa_szemeredi};
use hyperthin::submodular::{Splitting, SubmodularHypergraph};
use hyperthin::{Epsilon, Hypergraph, Seed};

/// The parameters of a family. One that is absent has the family's default.
pub struct Recipe {
    pub vertices: Option<usize>,
    pub edges: Option<usize>,
    pub rank: Option<usize>,
    pub clusters: Option<usize>,
    pub size: Option<usize>,
    pub epsilon: Option<Epsilon>,
    pub splitting: Option<Splitting>,
    pub seed: Seed,
}

#[derive(Clone, Copy)]
enum Choice {
    Plain(Family),
    Hard(Hard),
}

/// The families behind the lower bounds.
#[derive(Clone, Copy)]
enum Hard {
    RuzsaSzemeredi,
    Hadamard,
    Unsparsifiable,
    HiddenTails,
    HalvedArcs,
    ResistanceTrap,
    Star,
}

const HARD: [(&str, Hard); 7] = [
    ("ruzsa-szemeredi", Hard::RuzsaSzemeredi),
    ("hadamard", Hard::Hadamard),
    ("unsparsifiable", Hard::Unsparsifiable),
    ("hidden-tails", Hard::HiddenTails),
    ("halved-arcs", Hard::HalvedArcs),
    ("resistance-trap", Hard::ResistanceTrap),
    ("star", Hard::Star),
];

fn choices() -> impl Iterator<Item = (&'static str, Choice)> {
    let plain = Family::ALL.iter().map(|&family| (family.name(), Choice::Plain(family)));
    plain.chain(HARD.map(|(name, family)| (name, Choice::Hard(family))))
}

pub fn names() -> impl Iterator<Item = &'static str> {
    choices().map(|(name, _)| name)
}

impl Choice {
    fn flags(self) -> &'static [&'static str] {
        match self {
            Self::Plain(_) => &["--vertices", "--edges", "--rank", "--clusters"],
            Self::Hard(Hard::RuzsaSzemeredi) => &["--size"],
            Self::Hard(Hard::Hadamard) => &["--vertices", "--splitting"],
            Self::Hard(Hard::Unsparsifiable | Hard::HiddenTails | Hard::HalvedArcs) => {
                &["--size", "--epsilon"]
            }
            Self::Hard(Hard::ResistanceTrap) => &["--vertices", "--rank"],
            Self::Hard(Hard::Star) => &["--vertices"],
        }
    }
}

impl Recipe {
    /// The instance, and the name of its splitting function if it has one.
    pub fn generate(&self, name: &str) -> Result<(Hypergraph, Option<String>)> {
        let Some((_, family)) = choices().find(|choice| choice.0 == name) else {
            bail!("no family is called `{name}`; choose {}", Vec::from_iter(names()).join(", "));
        };
        self.check_flags(family.flags())?;
        match family {
            Choice::Plain(family) => Ok((self.generator(family).generate()?, None)),
            Choice::Hard(family) => self.hard(family),
        }
    }

    fn check_flags(&self, taken: &[&str]) -> Result<()> {
        for (flag, is_given) in [
            ("--vertices", self.vertices.is_some()),
            ("--edges", self.edges.is_some()),
            ("--rank", self.rank.is_some()),
            ("--clusters", self.clusters.is_some()),
            ("--size", self.size.is_some()),
            ("--epsilon", self.epsilon.is_some()),
            ("--splitting", self.splitting.is_some()),
        ] {
            if is_given && !taken.contains(&flag) {
                bail!("this family has no use for {flag}; its flags are {}", taken.join(", "));
            }
        }
        Ok(())
    }

    fn generator(&self, family: Family) -> Generator {
        let generator = Generator::new(family).seed(self.seed);
        let generator = self.vertices.into_iter().fold(generator, Generator::vertices);
        let generator = self.edges.into_iter().fold(generator, Generator::edges);
        let generator = self.rank.into_iter().fold(generator, Generator::rank);
        self.clusters.into_iter().fold(generator, Generator::clusters)
    }

    fn hard(&self, family: Hard) -> Result<(Hypergraph, Option<String>)> {
        let secret = self.seed.derive(0);
        let side = self.size.unwrap_or(12);
        let epsilon = |default| self.epsilon.map_or(Epsilon::new(default), Ok);
        let split = |graph: SubmodularHypergraph| {
            (graph.support().clone(), Some(graph.edge(0).splitting().to_string()))
        };
        let graph = match family {
            Hard::RuzsaSzemeredi => {
                let graph = ruzsa_szemeredi::Graph::new(self.size.unwrap_or(122))?;
                graph.encode(&graph.random_bits(secret))?
            }
            Hard::Hadamard => {
                let splitting = self.splitting.clone().map_or(Splitting::additive(3.0), Ok)?;
                let family = Hadamard::new(self.vertices.unwrap_or(240), &splitting)?;
                return Ok(split(family.encode(&family.random_bits(secret))?));
            }
            Hard::Unsparsifiable => Unsparsifiable::new(side, epsilon(0.125)?)?.hypergraph()?,
            Hard::HiddenTails => {
                let tails = HiddenTails::new(side, epsilon(0.125)?)?;
                tails.encode(&tails.random_bits(secret))?
            }
            Hard::HalvedArcs => HalvedArcs::new(side, epsilon(0.0625)?)?.member(secret)?,
            Hard::ResistanceTrap => {
                resistance_trap::generate(self.vertices.unwrap_or(40), self.rank.unwrap_or(4))?
            }
            Hard::Star => return Ok(split(deformation::star(self.vertices.unwrap_or(4))?)),
        };
        Ok((graph, None))
    }
}
