use std::fmt;
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Context, Result, ensure};
use hyperthin::io::internal::VertexMap;
use hyperthin::io::{OutputFile, check_label_path, write_labels};
use serde::Serialize;

use crate::console::Console;
use crate::files::{check_kept, check_one_pipe, input_label, is_stdout, output_label};
use crate::flags::LabelColumns;
use crate::report::{count, vertices};

#[derive(clap::Args)]
pub struct Arguments {
    /// The labels of the coarse vertices, as `vertex label` pairs, a table, or one a line as
    /// partitioners write them; - for standard input
    #[arg(value_name = "LABELS")]
    labels: PathBuf,

    /// The map that `coarsen` wrote
    #[arg(long, value_name = "MAP")]
    map: PathBuf,

    /// The file for one `vertex label` pair a line, or - for standard output
    #[arg(short, long, value_name = "OUTPUT")]
    output: PathBuf,

    /// Accept labels that end before the last coarse vertex
    #[arg(long)]
    partial: bool,

    #[command(flatten)]
    columns: LabelColumns,
}

#[derive(Serialize)]
struct Report {
    coarse_vertices: usize,
    vertices: usize,
    unlabelled: usize,
    labels: usize,
    output: String,
}

impl Arguments {
    pub fn run(self, console: &Console) -> Result<ExitCode> {
        self.check_paths()?;
        let (map_name, labels_name) = (input_label(&self.map), input_label(&self.labels));
        let map = console.suspend(|| VertexMap::read(&self.map))?;
        let misfit = || {
            let coarse = count(map.count);
            format!("the labels do not fit {map_name}, whose coarse vertices are 1 to {coarse}")
        };
        let labels = match console.suspend(|| map.read_labels(&self.labels, self.columns.get())) {
            Err(error) if error.io_kind().is_none() => Err(error).with_context(misfit)?,
            other => other?,
        };
        ensure!(
            self.partial || !map.is_longer_than(&labels),
            "{}: {labels_name} ends at vertex {}, so it may belong to another map; if the others have \
             no label, add --partial",
            misfit(),
            count(labels.pairs().len())
        );
        for (file, warnings) in [(&map_name, &map.warnings[..]), (&labels_name, labels.warnings())]
        {
            warnings.iter().for_each(|warning| console.warn(format_args!("{file}: {warning}")));
        }

        let (names, lifted) = map.lift(&labels);
        let unlabelled = map.names.len() - names.len();
        if unlabelled > 0 {
            console.warn(format_args!(
                "{labels_name} has no label for {} of the {} coarse vertices of {map_name}, so the output \
                 leaves out {}",
                count(map.count - labels.pairs().len()),
                count(map.count),
                vertices(unlabelled)
            ));
        }
        console.suspend(|| write_labels(&self.output, &names, &lifted, labels.names()))?;
        let report = Report {
            coarse_vertices: map.count,
            vertices: map.names.len(),
            unlabelled,
            labels: labels.names().len(),
            output: output_label(&self.output),
        };
        console.report(&report, is_stdout(&self.output))?;
        Ok(ExitCode::SUCCESS)
    }

    fn check_paths(&self) -> Result<()> {
        check_one_pipe([&*self.labels, &self.map], "LABELS and --map")?;
        check_kept(&self.map, "map", &self.output)?;
        check_kept(&self.labels, "labels", &self.output)?;
        check_label_path(&self.output)?;
        Ok(OutputFile::check(&self.output)?)
    }
}

impl fmt::Display for Report {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (lifted, all) = (count(self.vertices - self.unlabelled), vertices(self.vertices));
        writeln!(
            formatter,
            "Labelled {lifted} of {all} by their coarse vertices, in {}.",
            self.output
        )
    }
}
