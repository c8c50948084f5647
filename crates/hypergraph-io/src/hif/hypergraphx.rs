//! The JSON of HypergraphX: an array of a header, the nodes and the edges.

use serde::de::{DeserializeSeed, Error as _};
use serde::{Deserialize, Deserializer};
use serde_json::value::{RawValue, to_raw_value};

use super::WEIGHT;
use super::assemble::Assembly;
use super::parse::{Context, Direction, NetworkType, Weight, each};
use crate::Attributes;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Entry {
    hypergraph_type: Option<String>,
    hypergraph_metadata: Option<Attributes>,
    #[serde(rename = "type")]
    kind: Option<String>,
    idx: Option<Box<RawValue>>,
    interaction: Option<Box<RawValue>>,
    weight: Option<Weight>,
    metadata: Option<Attributes>,
}

pub(super) fn parse<'de, D: Deserializer<'de>>(
    json: D,
    Context { options, meter }: Context<'_>,
) -> Result<Assembly, D::Error> {
    let mut file = Assembly::default();
    let take = |entry| {
        add(&mut file, entry)?;
        options.check_vertex_count(file.nodes.len())
    };
    each(meter, take).deserialize(json)?;
    match file.network_type {
        Some(_) => Ok(file),
        None => Err(D::Error::missing_field("hypergraph_type")),
    }
}

fn add(file: &mut Assembly, entry: Entry) -> Result<(), String> {
    file.metadata.extend(entry.hypergraph_metadata.unwrap_or_default());
    if let Some(name) = entry.hypergraph_type {
        let is_directed = name == "DirectedHypergraph";
        let found = if is_directed { NetworkType::Directed } else { NetworkType::Undirected };
        file.network_type = Some(found);
    }
    let mut attributes = entry.metadata.unwrap_or_default();
    let members = match (entry.kind.as_deref(), entry.idx, entry.interaction) {
        (None, None, None) => return Ok(()),
        (Some("node"), Some(id), None) => return file.nodes.declare(&id, None, attributes),
        (Some("edge"), _, Some(members)) => members,
        _ => return Err("an entry must be a node with `idx`, or an edge with `interaction`".into()),
    };
    // HypergraphX takes no weights from a hypergraph that says that it has none.
    if file.metadata.get("weighted") == Some(&false.into()) {
        attributes.remove(WEIGHT);
    }
    let id = to_raw_value(&(file.edges.len() + 1)).map_err(|error| error.to_string())?;
    file.edges.declare(&id, entry.weight, attributes)?;
    type Side = Vec<Box<RawValue>>;
    if file.network_type == Some(NetworkType::Directed) {
        let [tail, head]: [Side; 2] = serde_json::from_str(members.get())
            .map_err(|_| "a directed `interaction` must be an array of a tail and a head")?;
        file.add_members(&id, &tail, Some(Direction::Tail))?;
        return file.add_members(&id, &head, Some(Direction::Head));
    }
    let members: Side =
        serde_json::from_str(members.get()).map_err(|_| "`interaction` must be an array")?;
    file.add_members(&id, &members, None)
}
