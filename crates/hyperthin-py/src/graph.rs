use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};

use hypergraph_core::internal::group;
use hyperthin::io::internal::Component;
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
pub enum OwnedName {
    Integer(i64),
    Text(String),
}

fn owned(names: &Names) -> Vec<OwnedName> {
    let own = |name| match name {
        Name::Integer(number) => OwnedName::Integer(number),
        text => OwnedName::Text(text.to_string()),
    };
    names.iter().map(own).collect()
}

fn interned(names: &[OwnedName]) -> io::Result<Names> {
    Names::new(names.iter().map(|name| match name {
        OwnedName::Integer(number) => Name::Integer(*number),
        OwnedName::Text(text) => Name::Text(text),
    }))
}

pub fn texts(warnings: &[Warning]) -> Vec<String> {
    warnings.iter().map(Warning::to_string).collect()
}

impl Graph {
    pub fn plain(&self) -> &Hypergraph {
        self.0.graph()
    }

    pub fn edge_id(&self, index: usize) -> Name<'_> {
        let id = self.0.edge_ids().and_then(|ids| ids.get(index));
        id.unwrap_or(Name::Integer(index as i64 + 1))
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

    /// HIF holds all of a document, and later releases read it, so it is the pickled form.
    fn to_hif(&self, py: Python<'_>) -> Outcome<Vec<u8>> {
        watched(py, None, |_| {
            let mut bytes = Vec::new();
            io::write_to(&mut bytes, &self.0, &WriteOptions::new().format(Format::Hif))?;
            Ok(bytes)
        })
    }

    #[staticmethod]
    fn from_hif(py: Python<'_>, bytes: &[u8]) -> Outcome<Self> {
        let options = ReadOptions::new().format(Format::Hif);
        watched(py, None, |_| Ok(Self(io::read_from(bytes, &options)?.into_document())))
    }

    /// With the numbers that its vertices and edges have here.
    fn largest_component(&self, py: Python<'_>) -> Outcome<(Self, Vec<usize>, Vec<usize>)> {
        let found = watched(py, None, |_| Ok(Component::largest(&self.0)?))?;
        Ok((Self(found.document), found.vertices, found.edges))
    }

    /// The part of `other`, which has the vertices of the whole, that lies in this component.
    fn restrict(&self, py: Python<'_>, other: &Self) -> Outcome<Self> {
        watched(py, None, |_| Ok(Self(Component::restrict(&self.0, other.plain())?.into())))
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

    #[getter]
    fn pin_count(&self) -> usize {
        self.plain().pin_count()
    }

    fn names(&self) -> Vec<OwnedName> {
        owned(self.0.vertex_names())
    }

    fn edge_ids(&self) -> Option<Vec<OwnedName>> {
        self.0.edge_ids().map(owned)
    }

    /// The ids of some edges. Edges without ids count from 1.
    fn edge_ids_at(&self, indices: Vec<usize>) -> Outcome<Vec<OwnedName>> {
        Ok(owned(&Names::new(indices.into_iter().map(|index| self.edge_id(index)))?))
    }

    /// For each edge, the place of its id among `ids`, or -1.
    fn find_edges<'py>(&self, py: Python<'py>, ids: Vec<OwnedName>) -> Outcome<Array<'py, i64>> {
        let ids = interned(&ids)?;
        let places: HashMap<_, _> = ids.iter().zip(0..).collect();
        let place = |index| places.get(&self.edge_id(index)).copied().unwrap_or(-1);
        Ok(Vec::from_iter((0..self.edge_count()).map(place)).into_pyarray(py))
    }

    fn with_names(&self, names: Vec<OwnedName>, edge_ids: Option<Vec<OwnedName>>) -> Outcome<Self> {
        let document = self.0.clone().with_vertex_names(interned(&names)?)?;
        let with_ids = |document: Document, ids: &Vec<_>| document.with_edge_ids(interned(ids)?);
        Ok(Self(edge_ids.iter().try_fold(document, with_ids)?))
    }

    /// The same edges and ids, with vertex `v` as `numbers[v]`.
    fn renumbered(&self, py: Python<'_>, numbers: Vec<Vertex>, count: usize) -> Outcome<Self> {
        watched(py, None, |_| {
            let document = Document::new(self.plain().map_vertices(&numbers, count)?);
            Ok(Self(
                self.0
                    .edge_ids()
                    .cloned()
                    .into_iter()
                    .try_fold(document, Document::with_edge_ids)?,
            ))
        })
    }

    fn select(
        &self,
        indices: PyReadonlyArray1<'_, i64>,
        weights: PyReadonlyArray1<'_, f64>,
    ) -> Outcome<Self> {
        let py = indices.py();
        let (indices, weights) = (indices.as_array(), weights.as_array());
        let pairs = indices.iter().zip(weights).map(|(&index, &weight)| (index as usize, weight));
        let pairs = Vec::from_iter(pairs);
        watched(py, None, |_| Ok(Self(self.0.select(&Selection::new(pairs)?)?)))
    }

    /// A hash of the edges, which is the same in every process.
    fn digest(&self, py: Python<'_>) -> u64 {
        py.detach(|| {
            let mut digest = DefaultHasher::new();
            for edge in self.plain().edges() {
                (edge.pins(), edge.tail().len(), edge.weight().to_bits()).hash(&mut digest);
            }
            digest.finish()
        })
    }

    fn weights<'py>(&self, py: Python<'py>) -> Array<'py, f64> {
        PyArray1::from_slice(py, self.plain().weights())
    }

    fn vertex_weights<'py>(&self, py: Python<'py>) -> Option<Array<'py, f64>> {
        self.0.vertex_weights().map(|weights| PyArray1::from_slice(py, weights))
    }

    /// The arrays that the constructor takes.
    fn arrays<'py>(&self, py: Python<'py>) -> (Array<'py, i64>, Array<'py, i64>, Array<'py, f64>) {
        let sides = 1 + usize::from(self.directed());
        let lists = self.plain().edges().flat_map(|e| [e.tail(), e.head()].into_iter().take(sides));
        let pins = (0..)
            .zip(lists)
            .flat_map(|(list, pins)| pins.iter().map(move |&v| (list, i64::from(v))));
        let (lists, vertices): (Vec<i64>, Vec<i64>) = pins.unzip();
        (lists.into_pyarray(py), vertices.into_pyarray(py), self.weights(py))
    }
}
