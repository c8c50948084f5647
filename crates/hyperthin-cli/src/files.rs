//! The input and output arguments that the commands share.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use hyperthin::Kind;
use hyperthin::io::{
    self, BlockReader, Document, Format, Loaded, OutputFile, ReadOptions, WriteOptions,
};

use crate::console::Console;

#[derive(Args)]
pub struct Input {
    /// The hypergraph to read, gzipped or not, or - for standard input
    #[arg(value_name = "INPUT")]
    input: PathBuf,

    /// The input's format [default: told from its extension and content]
    #[arg(long, value_name = "NAME", value_parser = formats(), ignore_case = true)]
    format: Option<Format>,

    #[command(flatten)]
    columns: Columns,
}

#[derive(Args)]
pub struct Columns {
    /// The column of an incidence table that names the edge
    #[arg(long, value_name = "COLUMN", help_heading = COLUMNS)]
    edge_column: Option<String>,

    /// The column of an incidence table that names the vertex
    #[arg(long, value_name = "COLUMN", help_heading = COLUMNS)]
    vertex_column: Option<String>,

    /// The column with the edge's weight
    #[arg(long, value_name = "COLUMN", help_heading = COLUMNS)]
    weight_column: Option<String>,

    /// The column that says tail or head
    #[arg(long, value_name = "COLUMN", help_heading = COLUMNS)]
    direction_column: Option<String>,

    /// A column to leave out, whatever its heading; may be repeated
    #[arg(long, value_name = "COLUMN", help_heading = COLUMNS)]
    ignore_column: Vec<String>,
}

const COLUMNS: &str = "Table columns, by heading or by number from 1";

impl Columns {
    pub fn options(&self, format: Option<Format>) -> ReadOptions {
        let mut options = self::options(format);
        options = self.edge_column.iter().fold(options, ReadOptions::edge_column);
        options = self.vertex_column.iter().fold(options, ReadOptions::vertex_column);
        options = self.weight_column.iter().fold(options, ReadOptions::weight_column);
        options = self.direction_column.iter().fold(options, ReadOptions::direction_column);
        self.ignore_column.iter().fold(options, ReadOptions::ignore_column)
    }
}

pub fn options(format: Option<Format>) -> ReadOptions {
    format.into_iter().fold(ReadOptions::new(), ReadOptions::format)
}

impl Input {
    pub fn label(&self) -> String {
        input_label(&self.input)
    }

    pub fn read(&self, console: &Console) -> Result<Loaded> {
        read(&self.input, &self.columns.options(self.format), console)
    }

    pub fn open_blocks(&self) -> Result<BlockReader<'static>> {
        Ok(BlockReader::open(&self.input, &self.columns.options(self.format))?)
    }

    /// Whether it can be read more than once.
    pub fn is_regular_file(&self) -> bool {
        !is_stdin(&self.input) && !self.input.starts_with("/dev/fd") && self.input.is_file()
    }
}

#[derive(Args)]
pub struct Output {
    /// The file to write, gzipped if it ends in .gz, or - for standard output
    #[arg(short, long, value_name = "OUTPUT")]
    output: PathBuf,

    /// The output's format [default: that of its extension, or else of the input]
    #[arg(long, value_name = "NAME", value_parser = formats(), ignore_case = true)]
    output_format: Option<Format>,
}

impl Output {
    /// Refuses a destination that cannot be written, before any work is done.
    pub fn check(&self) -> Result<()> {
        self.chosen_format()?;
        Ok(OutputFile::check(&self.output)?)
    }

    fn chosen_format(&self) -> io::Result<Option<Format>> {
        self.output_format
            .map_or_else(|| Format::from_path(&self.output), |format| Ok(Some(format)))
    }

    /// The format to write, once it is known to hold this kind of hypergraph.
    pub fn format(&self, kind: Kind, fallback: Format) -> Result<Format> {
        let format = match self.chosen_format()? {
            // Tables share their extensions with lists.
            Some(Format::List) if self.stays_table(kind, fallback) => Format::Incidence,
            None if !fallback.is_writable() => Format::for_kind(kind),
            chosen => chosen.unwrap_or(fallback),
        };
        format.check_kind(kind).with_context(|| self.label())?;
        Ok(format)
    }

    fn stays_table(&self, kind: Kind, input: Format) -> bool {
        let name = self.output.to_string_lossy().to_ascii_lowercase();
        let name = name.strip_suffix(".gz").unwrap_or(&name);
        self.output_format.is_none()
            && (name.ends_with(".csv") || name.ends_with(".tsv"))
            && (input == Format::Incidence || kind == Kind::Directed)
    }

    pub fn write(
        &self,
        document: &Document,
        options: &WriteOptions,
        console: &Console,
    ) -> Result<()> {
        console.stage("writing");
        let write = || io::write(&self.output, document, options);
        for warning in if self.is_stdout() { console.suspend(write) } else { write() }? {
            console.warn(format_args!("{}: {warning}", self.label()));
        }
        Ok(())
    }

    pub fn is_stdout(&self) -> bool {
        is_stdout(&self.output)
    }

    pub fn label(&self) -> String {
        output_label(&self.output)
    }
}

pub fn read(path: &Path, options: &ReadOptions, console: &Console) -> Result<Loaded> {
    console.stage("reading");
    let read = || io::read(path, options);
    let loaded = if is_stdin(path) { console.suspend(read) } else { read() }?;
    for warning in loaded.warnings() {
        console.warn(format_args!("{}: {warning}", input_label(path)));
    }
    Ok(loaded)
}

pub fn input_label(path: &Path) -> String {
    if is_stdin(path) { "standard input".into() } else { path.display().to_string() }
}

pub fn output_label(path: &Path) -> String {
    if is_stdout(path) { "standard output".into() } else { path.display().to_string() }
}

pub fn is_stdin(path: &Path) -> bool {
    ["-", "/dev/stdin"].map(Path::new).contains(&path)
}

pub fn is_stdout(path: &Path) -> bool {
    ["-", "/dev/stdout", "/dev/fd/1"].map(Path::new).contains(&path)
}

/// Parses a format, and lists the names in the help.
pub fn formats() -> impl TypedValueParser<Value = Format> {
    let value = |format: &Format| {
        let aliases = (*format == Format::Hmetis).then_some("hgr");
        clap::builder::PossibleValue::new(format.name()).aliases(aliases)
    };
    PossibleValuesParser::new(Format::ALL.iter().map(value)).try_map(|name| name.parse::<Format>())
}
