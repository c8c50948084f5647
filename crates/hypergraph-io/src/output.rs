//! Chooses the format and the destination, and hands them to a format's writer.

use std::io::{BufWriter, Write};
use std::path::Path;

use hypergraph_core::Hypergraph;

use crate::list::Separator;
use crate::{
    Document, Error, Format, Names, OutputFile, Result, Warning, hmetis, list, name_types, table,
};

/// How to write a file.
#[derive(Clone, Debug)]
#[must_use]
pub struct WriteOptions {
    format: Option<Format>,
    pub(crate) weight_tolerance: f64,
    prefers_pairs: bool,
}

impl Default for WriteOptions {
    fn default() -> Self {
        Self { format: None, weight_tolerance: 0.01, prefers_pairs: false }
    }
}

impl WriteOptions {
    /// The defaults: the format is that of the extension, or else [`Format::for_kind`].
    pub fn new() -> Self {
        Self::default()
    }

    /// Writes this format, whatever the extension.
    pub fn format(self, format: Format) -> Self {
        Self { format: Some(format), ..self }
    }

    /// Fails where rounding would move an edge's weight by more than this share of it. The default
    /// is 0.01. Whoever has checked [`Format::rounded_weights`] already can pass infinity.
    pub fn weight_tolerance(self, weight_tolerance: f64) -> Self {
        Self { weight_tolerance, ..self }
    }

    /// Whether an ordinary graph that would go to a `.csv` or `.tsv` file as a list goes there as a table
    /// with the columns `source`, `target` and `weight`. That leaves out its isolated vertices.
    pub fn prefer_pairs(self, prefers_pairs: bool) -> Self {
        Self { prefers_pairs, ..self }
    }
}

impl Format {
    /// The edge weights that a reader gets back once `graph` is written in this format, or `None`
    /// if they are exactly those of `graph`. A positive weight stays positive.
    ///
    /// # Errors
    /// If the format cannot hold the weights at all.
    pub fn rounded_weights(self, graph: &Hypergraph) -> Result<Option<Vec<f64>>> {
        match self {
            Self::Hmetis => {
                let scale = hmetis::Scale::for_edges(graph)?;
                let rounded: Vec<f64> = graph.weights().iter().map(|&w| scale.round(w)).collect();
                Ok((rounded != graph.weights()).then_some(rounded))
            }
            _ => self.check_writable().map(|()| None),
        }
    }
}

/// Writes a file whole or not at all, or standard output if `path` is `-`. Returns what the format
/// could not hold. A path that ends in `.gz` is compressed with gzip.
///
/// hMETIS numbers its vertices, so other names go to `path` with `.names` added, where
/// [`read`](crate::read) finds them.
///
/// # Errors
/// If the format cannot hold the hypergraph, or the file cannot be written.
pub fn write(
    path: impl AsRef<Path>,
    document: &Document,
    options: &WriteOptions,
) -> Result<Vec<Warning>> {
    write_beside(path.as_ref(), document, options, None)
}

/// As [`write()`], where an `other` file is put in place with it, or not at all.
pub fn write_beside(
    path: &Path,
    document: &Document,
    options: &WriteOptions,
    other: Option<OutputFile>,
) -> Result<Vec<Warning>> {
    let format = match options.format {
        Some(format) => format,
        None => {
            Format::from_output_path(path)?.unwrap_or(Format::for_kind(document.graph().kind()))
        }
    };
    let mut file = OutputFile::create(path)?;
    let names_file = if format == Format::Hmetis && file.is_regular() {
        hmetis::write_names(path, document.vertex_names())?
    } else {
        None
    };
    let layout =
        Layout { format, separator: Separator::for_path(path), names_beside: names_file.is_some() };
    let warnings = encode(&mut file, document, layout, options)
        .map_err(|error| error.in_file(file.label()))?;
    OutputFile::commit_together(other.into_iter().chain(names_file).chain([file]).collect())?;
    Ok(warnings)
}

/// Writes to a stream, which need not be buffered. Returns what the format could not hold.
///
/// # Errors
/// As [`write()`].
pub fn write_to(
    writer: impl Write,
    document: &Document,
    options: &WriteOptions,
) -> Result<Vec<Warning>> {
    let format = options.format.unwrap_or(Format::for_kind(document.graph().kind()));
    let layout = Layout { format, separator: Separator::Blank, names_beside: false };
    let mut writer = BufWriter::new(writer);
    let warnings = encode(&mut writer, document, layout, options)?;
    writer.flush()?;
    Ok(warnings)
}

/// What follows from the destination.
struct Layout {
    format: Format,
    separator: Separator,
    names_beside: bool,
}

/// Every refusal comes before the first byte, as a stream cannot take bytes back.
fn encode(
    writer: &mut dyn Write,
    document: &Document,
    Layout { format, separator, names_beside }: Layout,
    options: &WriteOptions,
) -> Result<Vec<Warning>> {
    format.check_kind(document.graph().kind())?;
    let tolerance = options.weight_tolerance;
    if tolerance.is_nan() || tolerance < 0.0 {
        let cause = format!("invalid weight tolerance {tolerance}: it must be 0 or more");
        return Err(Error::new(cause));
    }
    let is_pairs = options.prefers_pairs
        && format == Format::List
        && separator != Separator::Blank
        && document.graph().edges().all(|edge| edge.pins().len() == 2);
    match format {
        Format::List if is_pairs => table::write_pairs(writer, document, separator.byte())?,
        Format::List | Format::Arcs => list::write(writer, document, separator)?,
        Format::Hif => return crate::hif::write(writer, document).map(|()| Vec::new()),
        Format::Incidence => table::write(writer, document, separator)?,
        Format::Hmetis => hmetis::write(writer, document, names_beside, tolerance)?,
        #[cfg(feature = "parquet")]
        Format::Parquet | Format::ParquetLists => crate::parquet::write(writer, document, format)?,
        _ => unreachable!("`check_kind` refuses the others"),
    }

    let is_hmetis = format == Format::Hmetis;
    let is_table = format == Format::Incidence || format.is_parquet();
    let weighs_vertices = is_hmetis || (is_table && format != Format::ParquetLists);
    let loses_types = |names: &Names| match format {
        _ if is_pairs || format == Format::Incidence => name_types::has_untold_digits(names),
        _ => is_table && name_types::has_untold_digits(names) && !name_types::need_mark(names),
    };
    let losses = [
        (
            "types of the names, so texts of digits will be read as integers",
            loses_types(document.vertex_names()) || document.edge_ids().is_some_and(loses_types),
        ),
        ("edge ids", !is_table && document.edge_ids().is_some()),
        ("metadata", !document.metadata().is_empty()),
        ("incidence weights", document.has_incidence_weights()),
        ("attributes", document.has_attributes()),
        (
            "vertex weights, which hif (.hif) and an incidence table keep",
            !weighs_vertices && document.vertex_weights().is_some(),
        ),
        (
            "vertices that are in no pair, which a list (.txt) keeps",
            is_pairs && !list::isolated_vertices(document.graph()).is_empty(),
        ),
        ("empty edges", is_hmetis && document.graph().edges().any(|edge| edge.pins().is_empty())),
        (
            "vertex names, when it goes to a stream",
            is_hmetis && !names_beside && !document.vertex_names().is_numbered(),
        ),
    ];
    let format = if is_pairs { "table of pairs".into() } else { format!("{format} format") };
    let warn = |(what, _)| Warning::new(format!("the {format} leaves out the {what}"));
    Ok(losses.into_iter().filter(|&(_, is_lost)| is_lost).map(warn).collect())
}
