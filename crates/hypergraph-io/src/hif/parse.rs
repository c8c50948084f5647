//! The schema of HIF as serde visitors. One entry at a time is in memory.

use std::fmt;
use std::io::{BufReader, Read};
use std::marker::PhantomData;

use serde::de::value::MapAccessDeserializer;
use serde::de::{self, DeserializeSeed, Error as _, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer};
use serde_json::value::RawValue;

use super::assemble::Assembly;
use super::stream::{MAX_ENTRY_BYTES, Meter, Stream};
use super::{MAX_DEPTH, hypergraphx, xgi};
use crate::job::Job;
use crate::text::excerpt;
use crate::{Attributes, Document, Error, Format, ReadOptions, Result, Warning};

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(field_identifier, rename_all = "kebab-case")]
enum Key {
    #[serde(alias = "type")]
    NetworkType,
    Metadata,
    Nodes,
    Edges,
    Incidences,
}

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(variant_identifier, rename_all = "lowercase", expecting = "a network type")]
pub(super) enum NetworkType {
    Undirected,
    Directed,
    Asc,
}

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(variant_identifier, rename_all = "lowercase", expecting = "`tail` or `head`")]
pub(super) enum Direction {
    Tail,
    Head,
}

/// A weight as written, before any check of its range.
#[derive(Deserialize)]
#[serde(try_from = "serde_json::Value")]
pub(super) struct Weight(pub(super) f64);

impl TryFrom<serde_json::Value> for Weight {
    type Error = String;

    fn try_from(value: serde_json::Value) -> Result<Self, String> {
        let shown = || excerpt(value.to_string().as_bytes());
        let cause = || format!("invalid weight {}: it is not a number", shown());
        value.as_f64().map(Self).ok_or_else(cause)
    }
}

/// Unlike `Option`, refuses `null`: a NaN weight must not turn into 1.
fn present<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<Weight>, D::Error> {
    Weight::deserialize(deserializer).map(Some)
}

/// SimpleHypergraphs.jl writes the weight of an incidence as `true`.
fn present_or_true<'de, D: Deserializer<'de>>(json: D) -> Result<Option<Weight>, D::Error> {
    match serde_json::Value::deserialize(json)? {
        serde_json::Value::Bool(is_set) => Ok(Some(Weight(is_set.into()))),
        value => Weight::try_from(value).map(Some).map_err(D::Error::custom),
    }
}

// Ids stay raw, as `serde_json` would round a long integer to a float.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Node {
    node: Box<RawValue>,
    #[serde(default, deserialize_with = "present")]
    weight: Option<Weight>,
    #[serde(default)]
    attrs: Attributes,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Edge {
    edge: Box<RawValue>,
    #[serde(default, deserialize_with = "present")]
    weight: Option<Weight>,
    #[serde(default)]
    attrs: Attributes,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Incidence {
    pub(super) edge: Box<RawValue>,
    pub(super) node: Box<RawValue>,
    pub(super) direction: Option<Direction>,
    #[serde(default, deserialize_with = "present_or_true")]
    pub(super) weight: Option<Weight>,
    #[serde(default)]
    pub(super) attrs: Attributes,
}

pub(crate) fn read(reader: impl Read, format: Format, job: Job<'_, '_>) -> Result<Document> {
    let Job { options, warnings, .. } = job;
    let meter = Meter::default();
    let mut json =
        serde_json::Deserializer::from_reader(BufReader::new(Stream::new(reader, &meter)));
    let context = Context { options, meter: &meter };
    let file = match format {
        Format::Xgi => json.deserialize_map(xgi::File(context)),
        Format::Hypergraphx => hypergraphx::parse(&mut json, context),
        _ => json.deserialize_map(File(context)),
    };
    meter.start_entry();
    let assembly = file.and_then(|assembly| json.end().map(|()| assembly));
    if meter.is_exceeded.get() {
        let limit = MAX_ENTRY_BYTES >> 20;
        let cause = format!("an entry or a run of blanks is longer than the limit of {limit} MiB");
        return Err(match assembly {
            Err(error) => Error::at(error.line() as u64, cause),
            Ok(_) => Error::new(cause),
        });
    }
    if meter.saw_nan.get() {
        warnings.push(Warning::new("NaN is not JSON; it was read as null"));
    }
    assembly.map_err(describe)?.finish(warnings)
}

fn describe(error: serde_json::Error) -> Error {
    const LONGEST_CAUSE: usize = 200;
    if error.is_io() {
        return std::io::Error::from(error).into();
    }
    let (line, column, text) = (error.line(), error.column(), error.to_string());
    let cause = match text.rsplit_once(" at line ").map_or(&*text, |(cause, _)| cause) {
        "recursion limit exceeded" => format!("it nests deeper than the limit of {MAX_DEPTH}"),
        cause @ "invalid type: map, expected an array of objects" => format!(
            "{cause}; HypergraphX's write_hif writes such a file, without the vertices of its \
             edges, so use its save_hypergraph"
        ),
        _ if error.is_eof() => "the file ends before its JSON does".to_owned(),
        cause if error.is_syntax() => format!("invalid JSON: {cause}"),
        cause => cause.chars().filter(|c| !c.is_control()).take(LONGEST_CAUSE).collect(),
    };
    Error::at(line.max(1) as u64, format_args!("{cause} (column {column})"))
}

pub(super) struct Context<'a> {
    pub(super) options: &'a ReadOptions,
    pub(super) meter: &'a Meter,
}

struct File<'a>(Context<'a>);

impl<'de> Visitor<'de> for File<'_> {
    type Value = Assembly;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a HIF object with `incidences`")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Assembly, A::Error> {
        let Context { options, meter } = self.0;
        let (mut file, mut seen) = (Assembly::default(), Vec::new());
        while let Some(key) = map.next_key::<Key>()? {
            meter.start_entry();
            let is_repeat = seen.contains(&key);
            seen.push(key);
            match key {
                Key::NetworkType => {
                    let given = map.next_value()?;
                    if file.network_type.replace(given).is_some_and(|old| old != given)
                        || seen.iter().filter(|&&other| other == key).count() > 2
                    {
                        return Err(A::Error::duplicate_field("network-type"));
                    }
                }
                _ if is_repeat => return Err(A::Error::custom("this key is given twice")),
                Key::Metadata => {
                    let serde_json::Value::Object(metadata) = map.next_value()? else {
                        return Err(A::Error::custom("`metadata` must be an object"));
                    };
                    file.metadata = metadata;
                }
                Key::Nodes => map.next_value_seed(each(meter, |entry: Node| {
                    file.nodes.declare(&entry.node, entry.weight, entry.attrs)?;
                    options.check_vertex_count(file.nodes.len())
                }))?,
                Key::Edges => map.next_value_seed(each(meter, |entry: Edge| {
                    file.edges.declare(&entry.edge, entry.weight, entry.attrs)
                }))?,
                Key::Incidences => map.next_value_seed(each(meter, |entry| {
                    file.add_incidence(entry)?;
                    options.check_vertex_count(file.nodes.len())
                }))?,
            }
        }
        if !seen.contains(&Key::Incidences) {
            return Err(A::Error::missing_field("incidences"));
        }
        Ok(file)
    }
}

/// Hands each object of an array to a function.
pub(super) struct Each<'a, T, F> {
    meter: &'a Meter,
    take: F,
    entry: PhantomData<T>,
}

pub(super) fn each<T, F: FnMut(T) -> Result<(), String>>(meter: &Meter, take: F) -> Each<'_, T, F> {
    Each { meter, take, entry: PhantomData }
}

impl<'de, T: Deserialize<'de>, F: FnMut(T) -> Result<(), String>> DeserializeSeed<'de>
    for Each<'_, T, F>
{
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_seq(self)
    }
}

impl<'de, T: Deserialize<'de>, F: FnMut(T) -> Result<(), String>> Visitor<'de> for Each<'_, T, F> {
    type Value = ();

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("an array of objects")
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut array: A) -> Result<(), A::Error> {
        while array.next_element_seed(Entry(&mut self.take, self.entry))?.is_some() {
            self.meter.start_entry();
        }
        Ok(())
    }
}

/// One object. It is taken before the parser moves on, so that an error has the object's line.
struct Entry<'a, T, F>(&'a mut F, PhantomData<T>);

impl<'de, T: Deserialize<'de>, F: FnMut(T) -> Result<(), String>> DeserializeSeed<'de>
    for Entry<'_, T, F>
{
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_map(self)
    }
}

impl<'de, T: Deserialize<'de>, F: FnMut(T) -> Result<(), String>> Visitor<'de> for Entry<'_, T, F> {
    type Value = ();

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<(), A::Error> {
        (self.0)(T::deserialize(MapAccessDeserializer::new(map))?).map_err(de::Error::custom)
    }
}
