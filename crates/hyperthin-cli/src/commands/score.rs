use std::fmt;
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Context, Result};
use hyperthin::Hypergraph;
use hyperthin::io::{Document, Format};
use hyperthin::partitioning::Score;
use hyperthin::partitioning::internal::check_parts;
use hyperthin_frontend::partitions::{Figures, figure};
use serde::Serialize;

use crate::console::Console;
use crate::files::{self, Input};
use crate::flags::LabelColumns;
use crate::parts::{Parts, write_figures, write_table};
use crate::read_flags;
use crate::room::Need;

#[derive(clap::Args)]
#[command(mut_arg("label_vertex_column", |flag| flag.help("The column of PARTS with the vertices, by heading or by number from 1")))]
#[command(mut_arg("label_column", |flag| flag.help("The column of that file with the parts")))]
pub struct Arguments {
    #[command(flatten)]
    input: Input,

    /// The partition, as `vertex part` pairs, a table, or one part a line; - for standard input
    #[arg(value_name = "PARTS")]
    partition: PathBuf,

    /// The number of parts, if some are empty [default: as many as PARTS names]
    #[arg(short = 'k', long, value_name = "K", allow_negative_numbers = true)]
    parts: Option<usize>,

    /// Also score the partition on this sparsifier of the input; vertices are matched by name
    #[arg(long, value_name = "FILE")]
    sparsifier: Option<PathBuf>,

    /// The sparsifier's format [default: told from its extension and content]
    #[arg(long, value_name = "NAME", value_parser = files::formats(), ignore_case = true, requires = "sparsifier")]
    sparsifier_format: Option<Format>,

    #[command(flatten)]
    columns: LabelColumns,
}

#[derive(Serialize)]
struct Report {
    vertices: usize,
    parts: usize,
    part_names: Vec<Option<String>>,
    #[serde(flatten)]
    figures: Figures,
    sparsifier: Option<Figures>,
    directions_ignored: bool,
}

impl Arguments {
    pub fn run(self, console: &Console) -> Result<ExitCode> {
        let others = [&*self.partition].into_iter().chain(self.sparsifier.as_deref());
        self.input.check_one_pipe(others, "the files")?;
        let document = self.input.read(Need::Cutting, console)?.into_document();
        let vertices = document.vertex_names();
        self.parts.map_or(Ok(()), |parts| check_parts(parts, vertices.len()))?;
        let Parts { labels, names } =
            Parts::read(&self.partition, vertices, (self.parts, 0), &self.columns, console)?;
        let figures = |graph: &Hypergraph| {
            Score::new(graph, &labels, names.len(), document.vertex_weights())
                .map(|score| Figures::from(&score))
        };
        let report = Report {
            vertices: vertices.len(),
            parts: names.len(),
            figures: figures(document.graph())?,
            sparsifier: self
                .read_sparsifier(&document, console)?
                .as_ref()
                .map(figures)
                .transpose()?,
            directions_ignored: document.graph().is_directed(),
            part_names: names,
        };
        console.report(&report, false)?;
        Ok(ExitCode::SUCCESS)
    }

    fn read_sparsifier(
        &self,
        original: &Document,
        console: &Console,
    ) -> Result<Option<Hypergraph>> {
        let Some(path) = &self.sparsifier else { return Ok(None) };
        let loaded = files::read(
            path,
            &read_flags::options(self.sparsifier_format),
            Need::Listing,
            console,
        )?;
        Ok(Some(loaded.document().align_to(original).with_context(|| files::input_label(path))?))
    }
}

impl fmt::Display for Report {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let beside = self.sparsifier.iter().map(|figures| ("Sparsifier", figures));
        let columns = Vec::from_iter([("Original", &self.figures)].into_iter().chain(beside));
        write_figures(formatter, &columns, self.directions_ignored)?;

        let headings = ["Part", "Weight", "Cut", "In the sparsifier"].map(str::to_owned);
        let row = |(part, name): (usize, &Option<String>)| {
            let name = name.clone().unwrap_or_else(|| "(empty)".into());
            let cuts = columns.iter().map(|column| figure(column.1.part_cuts[part]));
            [name, figure(self.figures.part_weights[part])].into_iter().chain(cuts).collect()
        };
        let rows = self.part_names.iter().enumerate().map(row);
        writeln!(formatter)?;
        write_table(
            formatter,
            &Vec::from_iter([headings[..2 + columns.len()].to_vec()].into_iter().chain(rows)),
        )
    }
}
