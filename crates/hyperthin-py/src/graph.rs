use std::path::PathBuf;

use hypergraph_core::internal::group;
use hyperthin::io::{self, Document, Format, Name, Names, ReadOptions, Warning, WriteOptions};
use hyperthin::submodular::SubmodularHypergraph;
use hyperthin::{Error, Hypergraph, Kind, Selection, Vertex};
use numpy::{IntoPyArray, PyArray1, PyReadonlyArray1};
use pyo3::prelude::*;

use crate::run::{Outcome, watched};

pub type Array<'py, T> = Bound<'py, PyArray1<T>>;

/// A hypergraph, with the names and attributes of its file if it had one.
#[pyclass(frozen, module = "hyperthin._native")]
pub struct Graph(pub Document);

#[derive(FromPyObject, IntoPyObject)]
enum OwnedName {
    Integer(i64),
    Text(String),
}

pub fn texts(warnings: &[Warning]) -> Vec<String> {
    warnings.iter().map(Warning::to_string).collect()
}

impl Graph {
    pub fn plain(&self) -> &Hypergraph {
        self.0.graph()
    }

    pub fn with_splitting(&self, name: &str) -> hyperthin::Result<SubmodularHypergraph> {
        SubmodularHypergraph::uniform(self.plain().clone(), &name.parse()?)
    }
}

/// Sorts pins into the lists that they name, by counting.
fn grouped(
    lists: &[i64],
    vertices: &[i64],
    list_count: usize,
) -> hyperthin::Result<(Vec<usize>, Vec<Vertex>)> {
    Error::check_length("vertices", vertices.len(), lists.len())?;
    if let Some(list) = lists.iter().find(|&&list| !(0..list_count as i64).contains(&list)) {
        return Err(Error::invalid("edge index", list, "out of range"));
    }
    if let Some(vertex) = vertices.iter().find(|&&vertex| Vertex::try_from(vertex).is_err()) {
        return Err(Error::invalid("vertex", vertex, "out of range"));
    }
    Ok(group(
        list_count,
        lists.iter().zip(vertices).map(|(&list, &v)| (list as usize, v as Vertex)),
    ))
}

#[pymethods]
impl Graph {
    /// Pin `i` puts `vertices[i]` into list `lists[i]`: edge `e` is list `e`, or has the tail `2e`
    /// and the head `2e + 1`. The arrays are copied while the GIL keeps them still.
    #[new]
    fn new(
        lists: PyReadonlyArray1<'_, i64>,
        vertices: PyReadonlyArray1<'_, i64>,
        weights: PyReadonlyArray1<'_, f64>,
        vertex_count: usize,
        directed: bool,
    ) -> PyResult<Self> {
        let (py, weights) = (lists.py(), weights.as_array().to_vec());
        let (kind, sides) = if directed { (Kind::Directed, 2) } else { (Kind::Undirected, 1) };
        let parts = grouped(lists.as_slice()?, vertices.as_slice()?, sides * weights.len());
        Ok(watched(py, None, |_| {
            let (offsets, pins) = parts?;
            Ok(Self(Hypergraph::from_parts(kind, vertex_count, offsets, pins, weights)?.into()))
        })?)
    }

    #[staticmethod]
    fn read(py: Python<'_>, path: PathBuf, format: Option<&str>) -> Outcome<(Self, Vec<String>)> {
        let format = format.map(str::parse).transpose()?;
        let options =
            format.map_or_else(ReadOptions::new, |format| ReadOptions::new().format(format));
        let loaded = watched(py, None, |_| Ok(io::read(path, &options)?))?;
        let warnings = texts(loaded.warnings());
        Ok((Self(loaded.into_document()), warnings))
    }

    /// HIF holds all of a document, and later releases read it, so it is the pickled form.
    fn to_hif(&self) -> Outcome<Vec<u8>> {
        let mut bytes = Vec::new();
        io::write_to(&mut bytes, &self.0, &WriteOptions::new().format(Format::Hif))?;
        Ok(bytes)
    }

    #[staticmethod]
    fn from_hif(bytes: &[u8]) -> Outcome<Self> {
        Ok(Self(io::read_from(bytes, &ReadOptions::new().format(Format::Hif))?.into_document()))
    }

    #[getter]
    fn directed(&self) -> bool {
        self.plain().is_directed()
    }

    #[getter]
    fn vertex_count(&self) -> usize {
        self.plain().vertex_count()
    }

    #[getter]
    fn edge_count(&self) -> usize {
        self.plain().edge_count()
    }

    fn names(&self) -> Vec<OwnedName> {
        let owned = |name| match name {
            Name::Integer(number) => OwnedName::Integer(number),
            text => OwnedName::Text(text.to_string()),
        };
        self.0.vertex_names().iter().map(owned).collect()
    }

    fn with_names(&self, names: Vec<OwnedName>) -> Outcome<Self> {
        let names = names.iter().map(|name| match name {
            OwnedName::Integer(number) => Name::Integer(*number),
            OwnedName::Text(text) => Name::Text(text),
        });
        Ok(Self(self.0.clone().with_vertex_names(Names::new(names)?)?))
    }

    fn renumbered(&self, numbers: Vec<Vertex>, vertex_count: usize) -> Outcome<Self> {
        Ok(Self(self.plain().map_vertices(&numbers, vertex_count)?.into()))
    }

    fn select(
        &self,
        indices: PyReadonlyArray1<'_, i64>,
        weights: PyReadonlyArray1<'_, f64>,
    ) -> Outcome<Self> {
        let (indices, weights) = (indices.as_array(), weights.as_array());
        let pairs = indices.iter().zip(weights).map(|(&index, &weight)| (index as usize, weight));
        Ok(Self(self.0.select(&Selection::new(pairs)?)?))
    }

    /// The arrays that the constructor takes.
    fn arrays<'py>(&self, py: Python<'py>) -> (Array<'py, i64>, Array<'py, i64>, Array<'py, f64>) {
        let sides = 1 + usize::from(self.directed());
        let lists = self.plain().edges().flat_map(|e| [e.tail(), e.head()].into_iter().take(sides));
        let pins = (0..)
            .zip(lists)
            .flat_map(|(list, pins)| pins.iter().map(move |&v| (list, i64::from(v))));
        let (lists, vertices): (Vec<i64>, Vec<i64>) = pins.unzip();
        (
            lists.into_pyarray(py),
            vertices.into_pyarray(py),
            self.plain().weights().to_vec().into_pyarray(py),
        )
    }
}
