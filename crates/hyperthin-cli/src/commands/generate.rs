use std::process::ExitCode;

use anyhow::Result;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use hyperthin::generate::{Family, Generator};
use hyperthin::io::{Document, Format, WriteOptions};

use crate::console::Console;
use crate::files::Output;
use crate::report::Written;

#[derive(clap::Args)]
pub struct Arguments {
    /// The kind of hypergraph to make
    #[arg(value_parser = families())]
    family: Family,

    #[command(flatten)]
    output: Output,

    /// The number of vertices [default: 200, or 12 for subsets]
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

    /// The same seed gives the same hypergraph
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
}

fn families() -> impl TypedValueParser<Value = Family> {
    let names = Family::ALL.iter().map(|family| family.name());
    PossibleValuesParser::new(names).try_map(|name| name.parse::<Family>())
}

impl Arguments {
    pub fn run(self, console: &Console) -> Result<ExitCode> {
        let output = &self.output;
        output.check()?;
        console.stage("generating");
        let document = Document::new(self.generator().generate()?);
        let graph = document.graph();
        let format = output.format(graph.kind(), Format::for_kind(graph.kind()))?;
        output.write(&document, &WriteOptions::new().format(format), console)?;
        console.report(&Written::new(graph, format, output.label()), output.is_stdout())?;
        Ok(ExitCode::SUCCESS)
    }

    fn generator(&self) -> Generator {
        let generator = Generator::new(self.family).seed(self.seed);
        let generator = self.vertices.into_iter().fold(generator, Generator::vertices);
        let generator = self.edges.into_iter().fold(generator, Generator::edges);
        let generator = self.rank.into_iter().fold(generator, Generator::rank);
        self.clusters.into_iter().fold(generator, Generator::clusters)
    }
}
