//! Reads files and data frames, by the same options.

use std::path::PathBuf;

use hyperthin::io::frame::Frame;
use hyperthin::io::{self, Loaded, ReadOptions};
use numpy::IntoPyArray;
use pyo3::prelude::*;

use crate::column::Column;
use crate::graph::{Array, Graph, texts};
use crate::run::{Outcome, watched};

/// The Python class `Options` of `_reading`, which has checked them.
#[derive(FromPyObject)]
pub struct Reading {
    format: Option<String>,
    edge_column: Vec<String>,
    vertex_column: Option<String>,
    weight_column: Option<String>,
    direction_column: Option<String>,
    list_column: Option<String>,
    tail_column: Option<String>,
    head_column: Option<String>,
    ignore_column: Vec<String>,
    separator: Option<String>,
    list_separator: Option<String>,
    header: Option<bool>,
    skip_lines: u64,
    comments: bool,
    missing: Vec<String>,
    decimal: Option<String>,
    transpose: Option<bool>,
    is_shard: bool,
}

impl Reading {
    fn options(self) -> Outcome<ReadOptions> {
        let mut options = ReadOptions::new()
            .edge_columns(self.edge_column)
            .skip_lines(self.skip_lines)
            .comments(self.comments)
            .transpose(self.transpose == Some(true))
            .shard(self.is_shard);
        let format = self.format.map(|name| name.parse()).transpose()?;
        options = format.into_iter().fold(options, ReadOptions::format);
        type Setter = fn(ReadOptions, String) -> ReadOptions;
        let words: [(Vec<String>, Setter); 9] = [
            (Vec::from_iter(self.vertex_column), ReadOptions::vertex_column),
            (Vec::from_iter(self.weight_column), ReadOptions::weight_column),
            (Vec::from_iter(self.direction_column), ReadOptions::direction_column),
            (Vec::from_iter(self.list_column), ReadOptions::list_column),
            (self.ignore_column, ReadOptions::ignore_column),
            (Vec::from_iter(self.separator), ReadOptions::separator),
            (Vec::from_iter(self.list_separator), ReadOptions::list_separator),
            (self.missing, ReadOptions::missing),
            (Vec::from_iter(self.decimal), |options, mark| options.decimal_comma(mark == "comma")),
        ];
        for (values, set) in words {
            options = values.into_iter().fold(options, set);
        }
        if let Some((tail, head)) = self.tail_column.zip(self.head_column) {
            options = options.arc_columns(tail, head);
        }
        Ok(self.header.into_iter().fold(options, ReadOptions::header))
    }
}

/// The hypergraph, the warnings, and whether rows were joined by the ids of their edges.
type Read = (Graph, Vec<String>, bool);

fn unpack(loaded: Loaded) -> Read {
    let (warnings, joins_rows) = (texts(loaded.warnings()), loaded.joins_rows());
    (Graph(loaded.into_document()), warnings, joins_rows)
}

#[pyfunction]
pub fn read(py: Python<'_>, path: PathBuf, reading: Reading) -> Outcome<Read> {
    let options = reading.options()?;
    watched(py, None, |_| Ok(unpack(io::read(path, &options)?)))
}

/// What the columns of a data frame mean.
#[pyclass(frozen, module = "hyperthin._native")]
pub struct Layout(Frame);

type Columns<'py> = Vec<Option<PyRef<'py, Column>>>;

fn borrowed<'a>(columns: &'a Columns<'_>) -> Vec<Option<&'a Column>> {
    columns.iter().map(Option::as_deref).collect()
}

#[pymethods]
impl Layout {
    #[new]
    fn new(
        py: Python<'_>,
        headings: Vec<String>,
        sample: Columns<'_>,
        rows: usize,
        reading: Reading,
    ) -> Outcome<Self> {
        let (sample, options) = (borrowed(&sample), reading.options()?);
        watched(py, None, |_| Ok(Self(Frame::new(headings, &sample, rows, options)?)))
    }

    #[getter]
    fn used(&self) -> Vec<usize> {
        self.0.used()
    }

    #[getter]
    fn members(&self) -> Vec<usize> {
        self.0.members()
    }

    #[getter]
    fn weight(&self) -> Option<usize> {
        self.0.weight()
    }

    /// Also returns the edge of each row, or -1.
    fn read<'py>(
        &self,
        py: Python<'py>,
        columns: Columns<'_>,
        rows: usize,
    ) -> Outcome<(Read, Array<'py, i64>)> {
        let columns = borrowed(&columns);
        let (loaded, edges) = watched(py, None, |_| Ok(self.0.read(&columns, rows)?))?;
        Ok((unpack(loaded), edges.into_pyarray(py)))
    }
}
