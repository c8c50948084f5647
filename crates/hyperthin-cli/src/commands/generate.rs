use std::fmt;
use std::process::ExitCode;

use anyhow::{Result, bail};
use clap::ValueEnum;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use hyperthin::generate::{Family, Generator};
use hyperthin::io::{Document, Format, WriteOptions};
use hyperthin::lower_bounds::directed::{HalvedArcs, HiddenTails, Unsparsifiable};
use hyperthin::lower_bounds::hadamard::Hadamard;
use hyperthin::lower_bounds::{deformation, resistance_trap, ruzsa_szemeredi};
use hyperthin::submodular::{Splitting, SubmodularHypergraph};
use hyperthin::{Epsilon, Hypergraph};
use serde::Serialize;

use crate::console::Console;
use crate::files::Output;
use crate::flags::SeedFlag;
use crate::report::Written;

#[derive(clap::Args)]
pub struct Arguments {
    /// The kind of hypergraph to make
    #[arg(value_parser = families())]
    family: Choice,

    #[command(flatten)]
    output: Output,

    /// The number of vertices [default: 200; subsets 12, hadamard 240, resistance-trap 40, star 4]
    #[arg(long, value_name = "N")]
    vertices: Option<usize>,

    /// The number of hyperedges of a random family [default: 50 a vertex]
    #[arg(long, value_name = "M")]
    edges: Option<usize>,

    /// The most vertices in a hyperedge [default: 4, or all for subsets]
    #[arg(long, value_name = "R")]
    rank: Option<usize>,

    /// The number of clusters of planted and ring [default: 4]
    #[arg(long, value_name = "K")]
    clusters: Option<usize>,

    /// The number of matchings of ruzsa-szemeredi [default: 122], or of vertices in each part of
    /// unsparsifiable, hidden-tails and halved-arcs [default: 12]
    #[arg(long, value_name = "N")]
    size: Option<usize>,

    /// The error that unsparsifiable, hidden-tails or halved-arcs is built for [default: 0.125, or
    /// 0.0625 for halved-arcs]
    #[arg(long, value_name = "E", allow_negative_numbers = true)]
    epsilon: Option<Epsilon>,

    /// The splitting function that hadamard is built for [default: additive:3]
    #[arg(long, value_name = "NAME")]
    splitting: Option<Splitting>,

    #[command(flatten)]
    seed: SeedFlag,
}

#[derive(Clone, Copy)]
enum Choice {
    Plain(Family),
    Hard(Hard),
}

/// The families behind the lower bounds.
#[derive(Clone, Copy, ValueEnum)]
enum Hard {
    RuzsaSzemeredi,
    Hadamard,
    Unsparsifiable,
    HiddenTails,
    HalvedArcs,
    ResistanceTrap,
    Star,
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

fn families() -> impl TypedValueParser<Value = Choice> {
    let plain = Family::ALL.iter().map(|family| PossibleValue::new(family.name()));
    let hard = Hard::value_variants().iter().filter_map(Hard::to_possible_value);
    PossibleValuesParser::new(plain.chain(hard)).try_map(|name| {
        Hard::from_str(&name, false).map(Choice::Hard).or_else(|_| name.parse().map(Choice::Plain))
    })
}

#[derive(Serialize)]
struct Report {
    #[serde(flatten)]
    written: Written,
    /// No format holds a splitting function, so the user has to pass it on.
    #[serde(skip_serializing_if = "Option::is_none")]
    splitting: Option<String>,
}

impl fmt::Display for Report {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}", self.written)?;
        match &self.splitting {
            Some(splitting) => writeln!(formatter, "Use it with --splitting {splitting}."),
            None => Ok(()),
        }
    }
}

impl Arguments {
    pub fn run(self, console: &Console) -> Result<ExitCode> {
        let output = &self.output;
        self.check_flags()?;
        output.check()?;
        console.stage("generating");
        let (graph, splitting) = match self.family {
            Choice::Plain(family) => (self.generator(family).generate()?, None),
            Choice::Hard(family) => self.hard(family)?,
        };
        let document = Document::new(graph);
        let graph = document.graph();
        let format = output.format(graph.kind(), Format::for_kind(graph.kind()))?;
        output.write(&document, &WriteOptions::new().format(format), console)?;
        let written = Written::new(graph, format, output.label());
        console.report(&Report { written, splitting }, output.is_stdout())?;
        Ok(ExitCode::SUCCESS)
    }

    fn check_flags(&self) -> Result<()> {
        let taken = self.family.flags();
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
        let generator = Generator::new(family).seed(self.seed.get());
        let generator = self.vertices.into_iter().fold(generator, Generator::vertices);
        let generator = self.edges.into_iter().fold(generator, Generator::edges);
        let generator = self.rank.into_iter().fold(generator, Generator::rank);
        self.clusters.into_iter().fold(generator, Generator::clusters)
    }

    /// The instance, and the name of its splitting function if it has one.
    fn hard(&self, family: Hard) -> Result<(Hypergraph, Option<String>)> {
        let secret = self.seed.get().derive(0);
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
