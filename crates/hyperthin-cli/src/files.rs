//! The input and output arguments that the commands share.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use hyperthin::Kind;
use hyperthin::io::{
    self, BlockReader, Document, Format, Loaded, OutputFile, ReadOptions, WriteOptions,
};

use crate::console::Console;
use crate::read_flags::ReadFlags;
use crate::room::{self, Need};

#[derive(Args)]
pub struct Input {
    /// The hypergraph to read, gzipped or not, or - for standard input
    #[arg(value_name = "INPUT")]
    input: PathBuf,

    /// The input's format [default: told from its extension and content]
    #[arg(long, value_name = "NAME", value_parser = formats(), ignore_case = true)]
    format: Option<Format>,

    #[command(flatten)]
    flags: ReadFlags,
}

impl Input {
    pub fn label(&self) -> String {
        input_label(&self.input)
    }

    pub fn read(&self, need: Need, console: &Console) -> Result<Loaded> {
        read(&self.input, &self.flags.options(self.format), need, console)
    }

    pub fn open_blocks(&self) -> Result<BlockReader<'static>> {
        Ok(BlockReader::open(&self.input, &self.flags.options(self.format))?)
    }

    /// Refuses a destination for labels that cannot be written, before any work is done.
    pub fn check_label_output(&self, output: &Path) -> Result<()> {
        self.check_other_output(output)?;
        Ok(io::check_label_path(output)?)
    }

    /// The same for any result that is no hypergraph.
    pub fn check_other_output(&self, output: &Path) -> Result<()> {
        check_apart(&self.input, output)?;
        Ok(OutputFile::check(output)?)
    }

    /// As [`check_one_pipe`], for this input and the `others`.
    pub fn check_one_pipe<'a>(
        &'a self,
        others: impl IntoIterator<Item = &'a Path>,
        which: &str,
    ) -> Result<()> {
        check_one_pipe(others.into_iter().chain([&*self.input]), which)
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
    #[arg(long, value_name = "NAME", value_parser = formats_where(Format::is_writable), ignore_case = true)]
    output_format: Option<Format>,
}

impl Output {
    /// Refuses a destination that cannot be written, before any work is done.
    pub fn check(&self) -> Result<()> {
        self.chosen_format()?
            .map_or(Ok(()), Format::check_writable)
            .with_context(|| self.label())?;
        Ok(OutputFile::check(&self.output)?)
    }

    /// The same where a hypergraph may take the place of `input`, but not of one of several files.
    pub fn check_beside(&self, input: &Input) -> Result<()> {
        if io::companions(&input.input).iter().any(|part| is_same_file(part, &self.output)) {
            check_apart(&input.input, &self.output)?;
        }
        self.check()
    }

    /// The same where the input must stay.
    pub fn check_unlike(&self, input: &Input) -> Result<()> {
        check_apart(&input.input, &self.output)?;
        self.check()
    }

    /// The same where `other` is written too.
    pub fn check_apart(&self, input: &Input, other: &Path) -> Result<()> {
        self.check_unlike(input)?;
        check_two_outputs(&self.output, other)
    }

    fn chosen_format(&self) -> io::Result<Option<Format>> {
        self.output_format
            .map_or_else(|| Format::from_output_path(&self.output), |format| Ok(Some(format)))
    }

    /// The format to write, once it is known to hold this kind of hypergraph.
    pub fn format(&self, kind: Kind, fallback: Format) -> Result<Format> {
        let format = match self.chosen_format()? {
            // Tables share their extensions with lists.
            Some(Format::List) if self.stays_table(kind, fallback) => Format::Incidence,
            Some(Format::Parquet)
                if self.output_format.is_none() && fallback == Format::ParquetLists =>
            {
                fallback
            }
            None if !fallback.is_writable() => Format::for_kind(kind),
            chosen => chosen.unwrap_or(fallback),
        };
        format.check_kind(kind).with_context(|| self.label())?;
        Ok(format)
    }

    /// The same for a hypergraph whose vertices have weights, which a table holds and a list does not.
    pub fn format_with_vertex_weights(&self, kind: Kind, fallback: Format) -> Result<Format> {
        match self.chosen_format()? {
            Some(Format::List) => self.format(kind, Format::Incidence),
            Some(Format::Parquet) => self.format(kind, Format::Parquet),
            _ => self.format(kind, fallback),
        }
    }

    /// Whether the format follows from the name alone.
    pub fn is_by_extension(&self) -> bool {
        self.output_format.is_none()
    }

    fn stays_table(&self, kind: Kind, input: Format) -> bool {
        let name = self.output.to_string_lossy().to_ascii_lowercase();
        let name = name.strip_suffix(".gz").unwrap_or(&name);
        self.output_format.is_none()
            && (name.ends_with(".csv") || name.ends_with(".tsv"))
            && ([Format::Incidence, Format::Parquet].contains(&input) || kind == Kind::Directed)
    }

    pub fn write(
        &self,
        document: &Document,
        options: &WriteOptions,
        console: &Console,
    ) -> Result<()> {
        self.write_beside(document, options, None, console)
    }

    /// The same, where an `other` file appears with it or not at all.
    pub fn write_beside(
        &self,
        document: &Document,
        options: &WriteOptions,
        other: Option<OutputFile>,
        console: &Console,
    ) -> Result<()> {
        console.stage("writing");
        let write = || io::internal::write_beside(&self.output, document, options, other);
        let warnings = if self.is_stdout() { console.suspend(write) } else { write() }?;
        console.warn_of(&self.label(), warnings);
        Ok(())
    }

    pub fn is_stdout(&self) -> bool {
        is_stdout(&self.output)
    }

    pub fn label(&self) -> String {
        output_label(&self.output)
    }
}

pub fn read(path: &Path, options: &ReadOptions, need: Need, console: &Console) -> Result<Loaded> {
    console.stage("reading");
    let read = || io::read(path, options);
    let loaded = if is_stdin(path) { console.suspend(read) } else { read() }?;
    console.warn_of(&input_label(path), loaded.warnings());
    console.note_reading(&input_label(path), loaded.reading());
    room::check(&input_label(path), loaded.document().graph().vertex_count(), need)?;
    Ok(loaded)
}

/// Refuses an output that is the input, or another of its files, under any name.
pub fn check_apart(input: &Path, output: &Path) -> Result<()> {
    let file = if is_stdin(input) { Path::new("/dev/stdin") } else { input };
    let mut parts = io::companions(file).into_iter().chain([file.to_owned()]);
    ensure!(
        is_stdout(output) || !parts.any(|part| is_same_file(&part, output)),
        "{}: the output is the input, whose hypergraph would be lost; choose another name",
        output.display()
    );
    Ok(())
}

/// Refuses an `output` that would replace a further input, which the message calls `what`.
pub fn check_kept(input: &Path, what: &str, output: &Path) -> Result<()> {
    ensure!(
        !is_same_file(input, output),
        "{}: the output would replace the {what}; choose another name",
        output.display()
    );
    Ok(())
}

/// Refuses two outputs that are one file.
pub fn check_two_outputs(output: &Path, other: &Path) -> Result<()> {
    let place = |path: &Path| {
        let folder = std::path::absolute(path).ok()?.parent()?.canonicalize().ok()?;
        path.canonicalize().ok().or(Some(folder.join(path.file_name()?)))
    };
    ensure!(
        !(is_stdout(output) && is_stdout(other))
            && place(other).is_none_or(|one| Some(one) != place(output)),
        "{}: both outputs would go there; give them different names",
        output_label(output)
    );
    Ok(())
}

/// Refuses to read standard input twice. `which` is what the message calls the `inputs`.
pub fn check_one_pipe<'a>(inputs: impl IntoIterator<Item = &'a Path>, which: &str) -> Result<()> {
    let pipes = inputs.into_iter().filter(|path| is_stdin(path));
    ensure!(pipes.count() <= 1, "only one of {which} can be standard input");
    Ok(())
}

fn is_same_file(first: &Path, second: &Path) -> bool {
    first.is_file()
        && first.canonicalize().is_ok_and(|path| Some(path) == second.canonicalize().ok())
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
    formats_where(|_| true)
}

/// The other names are parsed too, so that their refusal can give its cause.
fn formats_where(is_listed: fn(Format) -> bool) -> impl TypedValueParser<Value = Format> {
    let value = |format: &Format| {
        let aliases = (*format == Format::Hmetis).then_some("hgr");
        clap::builder::PossibleValue::new(format.name()).aliases(aliases).hide(!is_listed(*format))
    };
    PossibleValuesParser::new(Format::ALL.iter().map(value)).try_map(|name| name.parse::<Format>())
}
