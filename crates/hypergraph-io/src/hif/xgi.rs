//! The JSON that XGI wrote before HIF: objects that map each id to its attributes or members.

use std::fmt;
use std::marker::PhantomData;

use serde::de::{DeserializeOwned, DeserializeSeed, Error as _, MapAccess, Visitor};
use serde::{Deserialize, Deserializer};
use serde_json::value::{RawValue, to_raw_value};

use super::assemble::Assembly;
use super::parse::{Context, NetworkType};
use super::stream::Meter;

#[derive(Deserialize)]
#[serde(field_identifier, rename_all = "kebab-case")]
enum Key {
    Type,
    HypergraphData,
    NodeData,
    EdgeData,
    EdgeDict,
}

pub(super) struct File<'a>(pub(super) Context<'a>);

impl<'de> Visitor<'de> for File<'_> {
    type Value = Assembly;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("an object with `edge-dict`")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Assembly, A::Error> {
        let Context { options, meter } = self.0;
        let (mut file, mut has_members) = (Assembly::default(), false);
        while let Some(key) = map.next_key()? {
            meter.start_entry();
            match key {
                Key::Type => {
                    file.network_type = match &*map.next_value::<String>()?.to_lowercase() {
                        "asc" | "simplicialcomplex" => Some(NetworkType::Asc),
                        "directed" | "dihypergraph" => Some(NetworkType::Directed),
                        _ => None,
                    }
                }
                Key::HypergraphData => file.metadata = map.next_value()?,
                Key::NodeData => map.next_value_seed(by_id(meter, |id, attributes| {
                    file.nodes.declare(id, None, attributes)?;
                    options.check_vertex_count(file.nodes.len())
                }))?,
                Key::EdgeData => map.next_value_seed(by_id(meter, |id, attributes| {
                    file.edges.declare(id, None, attributes)
                }))?,
                Key::EdgeDict => {
                    has_members = true;
                    map.next_value_seed(by_id(meter, |id, members: Vec<Box<RawValue>>| {
                        // The keys of `node-data` are strings, so the members must be too.
                        let as_key = |node: Box<RawValue>| match node.get().parse::<i64>() {
                            Ok(_) => to_raw_value(node.get()).map_err(|error| error.to_string()),
                            Err(_) => Ok(node),
                        };
                        let members =
                            members.into_iter().map(as_key).collect::<Result<Vec<_>, _>>()?;
                        file.edges.declare(id, None, Default::default())?;
                        file.add_members(id, &members, None)?;
                        options.check_vertex_count(file.nodes.len())
                    }))?;
                }
            }
        }
        if has_members { Ok(file) } else { Err(A::Error::missing_field("edge-dict")) }
    }
}

/// Hands each key and value of an object to a function.
struct ById<'a, T, F>(&'a Meter, F, PhantomData<T>);

fn by_id<T, F: FnMut(&RawValue, T) -> Result<(), String>>(
    meter: &Meter,
    take: F,
) -> ById<'_, T, F> {
    ById(meter, take, PhantomData)
}

impl<'de, T, F> DeserializeSeed<'de> for ById<'_, T, F>
where
    Self: Visitor<'de, Value = ()>,
{
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_map(self)
    }
}

impl<'de, T, F> Visitor<'de> for ById<'_, T, F>
where
    T: DeserializeOwned,
    F: FnMut(&RawValue, T) -> Result<(), String>,
{
    type Value = ();

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("an object whose keys are ids")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<(), A::Error> {
        while let Some((id, value)) = map.next_entry::<String, T>()? {
            (self.1)(&to_raw_value(&id).map_err(A::Error::custom)?, value)
                .map_err(A::Error::custom)?;
            self.0.start_entry();
        }
        Ok(())
    }
}
