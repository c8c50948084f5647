//! Writes Parquet: an incidence table, or one edge a row with its vertices in a list.
//!
//! In both, a row whose edge is null holds isolated vertices.

use std::io::Write;
use std::ops::Range;
use std::sync::Arc;

use ::parquet::basic::Compression;
use ::parquet::column::writer::ColumnWriter;
use ::parquet::data_type::ByteArray;
use ::parquet::errors::ParquetError;
use ::parquet::file::metadata::KeyValue;
use ::parquet::file::properties::WriterProperties;
use ::parquet::file::writer::SerializedFileWriter;
use ::parquet::schema::parser::parse_message_type;
use hypergraph_core::Vertex;

use super::{TEXT_EDGES, TEXT_VERTICES};
use crate::list::isolated_vertices;
use crate::{Document, Error, Format, Name, Names, Result, name_types};

/// A row group ends once it has this many pins and edges.
const GROUP_ITEMS: usize = 1 << 20;
const TEXT: (&str, &str) = ("BYTE_ARRAY", " (STRING)");
const REAL: (&str, &str) = ("DOUBLE", "");

/// The cells of one column of a row group. Only the values of the column's type are written.
#[derive(Default)]
struct Cells {
    integers: Vec<i64>,
    reals: Vec<f64>,
    texts: Vec<ByteArray>,
    definitions: Vec<i16>,
    repetitions: Vec<i16>,
}

/// Names as a column holds them: all integers, or all texts.
struct Ids<'a> {
    names: &'a Names,
    is_text: bool,
}

impl<'a> Ids<'a> {
    fn new(names: &'a Names) -> Result<Self> {
        let is_text =
            !names.is_numbered() && names.iter().any(|name| matches!(name, Name::Text(_)));
        if is_text && let Err(error) = Names::new(names.iter().map(Name::untyped)) {
            let cause = "a Parquet column cannot hold an integer beside the same text";
            return Err(Error::new(format_args!("{cause}, and {error}; use .csv or .json")));
        }
        Ok(Self { names, is_text })
    }

    fn column_type(&self) -> (&'static str, &'static str) {
        if self.is_text { TEXT } else { ("INT64", "") }
    }
}

impl Cells {
    fn name(&mut self, ids: &Ids<'_>, index: Option<usize>) {
        self.definitions.push(index.is_some().into());
        match index.map(|index| ids.names.at(index)) {
            Some(Name::Integer(number)) if !ids.is_text => self.integers.push(number),
            name => self.texts.extend(name.map(|name| name.to_string().into_bytes().into())),
        }
    }

    fn real(&mut self, value: Option<f64>) {
        self.definitions.push(value.is_some().into());
        self.reals.extend(value);
    }

    fn text(&mut self, value: Option<&str>) {
        self.definitions.push(value.is_some().into());
        self.texts.extend(value.map(ByteArray::from));
    }

    fn list(&mut self, ids: &Ids<'_>, vertices: &[Vertex]) {
        let mut items = vertices.iter().map(|&vertex| vertex as usize);
        for place in 0..vertices.len().max(1) {
            self.repetitions.push((place > 0).into());
            self.name(ids, items.next());
        }
    }

    fn write(&self, column: &mut ColumnWriter<'_>) -> Result<usize, ParquetError> {
        let defined = Some(&self.definitions[..]);
        let repeated = Some(&self.repetitions[..]).filter(|levels| !levels.is_empty());
        match column {
            ColumnWriter::Int64ColumnWriter(to) => {
                to.write_batch(&self.integers, defined, repeated)
            }
            ColumnWriter::DoubleColumnWriter(to) => to.write_batch(&self.reals, defined, repeated),
            ColumnWriter::ByteArrayColumnWriter(to) => {
                to.write_batch(&self.texts, defined, repeated)
            }
            _ => unreachable!("the schema has no other type"),
        }
    }
}

struct Table<'a> {
    document: &'a Document,
    edges: Ids<'a>,
    vertices: Ids<'a>,
    has_lists: bool,
}

impl Table<'_> {
    fn schema(&self) -> String {
        let field =
            |name: &str, (kind, note): (&str, &str)| format!("OPTIONAL {kind} {name}{note};");
        let list = |name: &str| {
            let (kind, note) = self.vertices.column_type();
            let items = format!("REPEATED GROUP list {{ REQUIRED {kind} element{note}; }}");
            format!("REQUIRED GROUP {name} (LIST) {{ {items} }}")
        };
        let is_directed = self.document.graph().is_directed();
        let mut fields = vec![field("edge", self.edges.column_type())];
        match (self.has_lists, is_directed) {
            (true, true) => fields.extend([list("tail"), list("head")]),
            (true, false) => fields.push(list("vertices")),
            (false, _) => fields.push(field("vertex", self.vertices.column_type())),
        }
        fields.push(field("weight", REAL));
        if !self.has_lists {
            fields.extend(is_directed.then(|| field("direction", TEXT)));
            fields.extend(self.document.vertex_weights().map(|_| field("vertex_weight", REAL)));
        }
        format!("message hypergraph {{ {} }}", fields.join(" "))
    }

    /// The columns for these edges, and for these isolated vertices.
    fn cells(&self, edges: Range<usize>, isolated: &[Vertex]) -> Vec<Cells> {
        let (graph, vertex_weights) = (self.document.graph(), self.document.vertex_weights());
        let [mut ids, mut tails, mut heads, mut weights, mut directions, mut of_vertices] =
            std::array::from_fn(|_| Cells::default());
        let edges =
            edges.map(|index| (Some(index), [graph.edge(index).tail(), graph.edge(index).head()]));
        for (edge, [tail, head]) in
            edges.chain((!isolated.is_empty()).then_some((None, [isolated, &[]])))
        {
            let head = if graph.is_directed() { head } else { &[] };
            let mut begin_row = || {
                ids.name(&self.edges, edge);
                weights.real(edge.map(|index| graph.weights()[index]));
            };
            if self.has_lists {
                begin_row();
                tails.list(&self.vertices, tail);
                graph.is_directed().then(|| heads.list(&self.vertices, head));
                continue;
            }
            let mut pins =
                (tail.iter().map(|v| (v, "tail"))).chain(head.iter().map(|v| (v, "head")));
            for _ in 0..(tail.len() + head.len()).max(1) {
                let (vertex, side) = pins.next().map(|(&v, side)| (v as usize, side)).unzip();
                begin_row();
                tails.name(&self.vertices, vertex);
                graph.is_directed().then(|| directions.text(edge.and(side)));
                vertex_weights.inspect(|weights| of_vertices.real(vertex.map(|v| weights[v])));
            }
        }
        let all = [ids, tails, heads, weights, directions, of_vertices];
        all.into_iter().filter(|cells| !cells.definitions.is_empty()).collect()
    }

    fn encode(&self) -> Result<Vec<u8>, ParquetError> {
        let schema = Arc::new(parse_message_type(&self.schema())?);
        let marks = [(TEXT_VERTICES, &self.vertices), (TEXT_EDGES, &self.edges)]
            .into_iter()
            .filter(|(_, ids)| name_types::need_mark(ids.names))
            .map(|(key, _)| KeyValue::new(key.into(), "true".to_owned()));
        let marks = Some(Vec::from_iter(marks)).filter(|marks| !marks.is_empty());
        let properties = WriterProperties::builder().set_compression(Compression::SNAPPY);
        let properties = properties.set_key_value_metadata(marks).build();
        let mut file = SerializedFileWriter::new(Vec::new(), schema, Arc::new(properties))?;
        let mut write_group = |columns: Vec<Cells>| {
            let mut group = file.next_row_group()?;
            for cells in columns {
                let mut column = group.next_column()?.expect("the schema has these columns");
                cells.write(column.untyped())?;
                column.close()?;
            }
            group.close().map(drop)
        };
        let (graph, mut first, mut items) = (self.document.graph(), 0, 0);
        for (edge, end) in graph.edges().zip(1..) {
            items += 1 + edge.pins().len();
            if items >= GROUP_ITEMS || end == graph.edge_count() {
                write_group(self.cells(first..end, &[]))?;
                (first, items) = (end, 0);
            }
        }
        for isolated in isolated_vertices(graph).chunks(GROUP_ITEMS) {
            write_group(self.cells(0..0, isolated))?;
        }
        file.into_inner()
    }
}

pub(crate) fn write(writer: &mut dyn Write, document: &Document, format: Format) -> Result<()> {
    let edge_ids = document.edge_ids_or_numbers();
    let (edges, vertices) = (Ids::new(&edge_ids)?, Ids::new(document.vertex_names())?);
    let table = Table { document, edges, vertices, has_lists: format == Format::ParquetLists };
    Ok(writer.write_all(&table.encode().map_err(Error::new)?)?)
}
