//! Collects the entries of a HIF file, in whatever order they come, into a document.

use std::collections::BTreeMap;

use hypergraph_core::{Hypergraph, Kind};
use serde_json::value::RawValue;

use super::WEIGHT;
use super::parse::{Direction, Incidence, NetworkType, Weight};
use crate::document::{Pin, PinDetails};
use crate::names::NameTable;
use crate::naming::EXACT_FLOATS;
use crate::text::{check_weight, excerpt};
use crate::{Attributes, Document, Name, Names, Result, Warning};

/// An integer of fewer characters fits 64 bits.
const LONG_INTEGER: usize = 19;

/// The nodes or the edges, numbered as they first come.
#[derive(Default)]
pub(super) struct Items {
    table: NameTable,
    is_declared: Vec<bool>,
    /// Those in the `nodes` or `edges` array, in its order.
    declared: Vec<u32>,
    weights: Vec<Option<f64>>,
    attributes: BTreeMap<u32, Attributes>,
    /// Ids that are long runs of digits, and whether each was in quotes.
    long_ids: foldhash::HashMap<String, bool>,
    first_conflict: Option<u32>,
    first_unusable: Option<u32>,
}

impl Items {
    pub(super) fn len(&self) -> usize {
        self.is_declared.len()
    }

    fn index(&mut self, id: &RawValue) -> Result<u32, String> {
        let raw = id.get();
        let invalid = |cause| format!("invalid id {}: {cause}", excerpt(raw.as_bytes()));
        let is_digits = |text: &str| {
            text.strip_prefix('-').unwrap_or(text).bytes().all(|byte| byte.is_ascii_digit())
        };
        let is_quoted = raw.starts_with('"');
        let unescaped: String;
        let name = if is_quoted && raw.contains('\\') {
            unescaped = serde_json::from_str(raw).map_err(|_| invalid("it is not Unicode"))?;
            Name::Text(&unescaped)
        } else if is_quoted {
            Name::Text(&raw[1..raw.len() - 1])
        } else if is_digits(raw) {
            raw.parse().map_or(Name::Text(raw), Name::Integer)
        } else {
            match raw.parse::<f64>() {
                Ok(x) if x.abs() >= EXACT_FLOATS => return Err(invalid("write out its digits")),
                Ok(x) if x.fract() == 0.0 => Name::Integer(x as i64),
                _ => return Err(invalid("it must be a string or an integer")),
            }
        };
        if let Name::Text(text) = name
            && text.len() >= LONG_INTEGER
            && is_digits(text)
            && *self.long_ids.entry(text.to_owned()).or_insert(is_quoted) != is_quoted
        {
            return Err(invalid("it is beyond 64 bits, and both a string and an integer"));
        }
        let index = self.table.intern(name);
        self.is_declared.resize(self.table.names().len(), false);
        u32::try_from(index).map_err(|_| "it has more than 2^32 ids".to_owned())
    }

    pub(super) fn declare(
        &mut self,
        id: &RawValue,
        weight: Option<Weight>,
        mut attributes: Attributes,
    ) -> Result<(), String> {
        let index = self.index(id)?;
        if !std::mem::replace(&mut self.is_declared[index as usize], true) {
            self.declared.push(index);
        }
        let inner = attributes.get(WEIGHT).map(serde_json::Value::as_f64);
        match inner {
            Some(Some(_)) => drop(attributes.remove(WEIGHT)),
            Some(None) => self.first_unusable = self.first_unusable.or(Some(index)),
            None => {}
        }
        if let Some(weight) = weight.map(|Weight(weight)| weight).or(inner.flatten()) {
            let weight = check_weight(weight)
                .map_err(|cause| format!("invalid weight {weight:?}: {cause}"))?;
            self.weights.resize(self.len(), None);
            let earlier = self.weights[index as usize].replace(weight);
            if [earlier, inner.flatten()].into_iter().flatten().any(|other| other != weight) {
                self.first_conflict.get_or_insert(index);
            }
        }
        if !attributes.is_empty() {
            self.attributes.entry(index).or_default().extend(attributes);
        }
        Ok(())
    }

    /// Puts the declared ones first, so that the order of the file's keys does not matter.
    fn finish(self, noun: &str, warnings: &mut Vec<Warning>) -> Ordered {
        let names = self.table.into_names();
        let notes = [
            (
                self.first_conflict,
                "two weights; `weight` wins over `attrs`, and the last entry wins",
            ),
            (self.first_unusable, "an `attrs.weight` that is not a number, so it is no weight"),
        ];
        for (index, note) in notes {
            if let Some(index) = index {
                let name = excerpt(names.at(index as usize).to_string().as_bytes());
                warnings.push(Warning::new(format!("{noun} {name} is the first with {note}")));
            }
        }
        if self.long_ids.values().any(|is_quoted| !is_quoted) {
            warnings.push(Warning::new(format!("{noun} ids beyond 64 bits were read as text")));
        }
        let mut order = self.declared;
        order.extend((0..).zip(self.is_declared).filter(|(_, is)| !is).map(|(index, _)| index));
        let mut places = vec![0; order.len()];
        order.iter().zip(0..).for_each(|(&index, place)| places[index as usize] = place);
        let weight = |&index: &u32| self.weights.get(index as usize).copied().flatten();
        let weights = || order.iter().map(|index| weight(index).unwrap_or(1.0)).collect();
        let placed = |(index, entry)| (places[index as usize], entry);
        Ordered {
            names: Names::from_distinct(order.iter().map(|&index| names.at(index as usize))),
            weights: (!self.weights.is_empty()).then(weights),
            attributes: self.attributes.into_iter().map(placed).collect(),
            places,
        }
    }
}

struct Ordered {
    names: Names,
    /// The final index of each index that [`Items`] gave out.
    places: Vec<u32>,
    weights: Option<Vec<f64>>,
    attributes: Vec<(u32, Attributes)>,
}

#[derive(Clone, Copy)]
struct Link {
    edge: u32,
    node: u32,
    direction: Option<Direction>,
}

#[derive(Default)]
pub(super) struct Assembly {
    pub(super) network_type: Option<NetworkType>,
    pub(super) metadata: Attributes,
    pub(super) nodes: Items,
    pub(super) edges: Items,
    links: Vec<Link>,
    details: Vec<(Link, PinDetails)>,
}

impl Assembly {
    pub(super) fn add_incidence(&mut self, entry: Incidence) -> Result<(), String> {
        let (edge, node) = (self.edges.index(&entry.edge)?, self.nodes.index(&entry.node)?);
        let link = Link { edge, node, direction: entry.direction };
        self.links.push(link);
        if entry.weight.is_some() || !entry.attrs.is_empty() {
            let weight = entry.weight.map(|Weight(weight)| weight);
            self.details.push((link, PinDetails { weight, attributes: entry.attrs }));
        }
        Ok(())
    }

    pub(super) fn add_members(
        &mut self,
        edge: &RawValue,
        nodes: &[Box<RawValue>],
        direction: Option<Direction>,
    ) -> Result<(), String> {
        let edge = self.edges.index(edge)?;
        for node in nodes {
            self.links.push(Link { edge, node: self.nodes.index(node)?, direction });
        }
        Ok(())
    }

    fn kind(&self, warnings: &mut Vec<Warning>) -> Kind {
        let with = self.links.iter().filter(|link| link.direction.is_some()).count();
        let without = self.links.len() - with;
        let mut warn = |text: &str| warnings.push(Warning::new(text));
        match self.network_type {
            Some(NetworkType::Directed) if with == 0 && without > 0 => {
                warn("the file is directed but gives no direction; it was read as undirected");
                return Kind::Undirected;
            }
            Some(NetworkType::Directed) => {}
            _ if with == 0 => return Kind::Undirected,
            None => {
                warn("the file gives directions but no `network-type`; it was read as directed")
            }
            Some(_) => {
                warn("the `network-type` is not `directed`, so the directions were left out");
                return Kind::Undirected;
            }
        }
        if without > 0 {
            warn(&format!(
                "the file is directed but gives no direction for {without} of its incidences; \
                 each was put in both tail and head"
            ));
        }
        Kind::Directed
    }

    pub(super) fn finish(self, warnings: &mut Vec<Warning>) -> Result<Document> {
        let kind = self.kind(warnings);
        let (nodes, edges) =
            (self.nodes.finish("node", warnings), self.edges.finish("edge", warnings));
        let sides = if kind == Kind::Directed { 2 } else { 1 };
        let pins_of = |link: Link| {
            let (edge, vertex) =
                (edges.places[link.edge as usize], nodes.places[link.node as usize]);
            let is_head: &[bool] = match (kind, link.direction) {
                (Kind::Undirected, _) | (_, Some(Direction::Tail)) => &[false],
                (_, Some(Direction::Head)) => &[true],
                (_, None) => &[false, true],
            };
            is_head.iter().map(move |&is_head| Pin { edge, is_head, vertex })
        };
        let pairs = self.links.iter().flat_map(|&link| pins_of(link));
        let pairs =
            pairs.map(|pin| (pin.edge as usize * sides + usize::from(pin.is_head), pin.vertex));
        let (offsets, pins) = hypergraph_core::internal::group(edges.names.len() * sides, pairs);
        drop(self.links);

        if self.details.iter().any(|(_, details)| details.weight.is_some_and(|w| w != 1.0)) {
            warnings.push(Warning::new("incidence weights play no part in cuts and energies"));
        }
        let mut details = BTreeMap::<Pin, PinDetails>::new();
        for (link, given) in self.details {
            for pin in pins_of(link) {
                let merged = details.entry(pin).or_default();
                merged.weight = given.weight.or(merged.weight);
                merged.attributes.extend(given.attributes.clone());
            }
        }

        let weights = edges.weights.unwrap_or_else(|| vec![1.0; edges.names.len()]);
        let graph = Hypergraph::from_parts(kind, nodes.names.len(), offsets, pins, weights)?;
        let edge_attributes =
            edges.attributes.into_iter().map(|(edge, entry)| (edge as usize, entry));
        let document = Document::new(graph)
            .with_vertex_names(nodes.names)?
            .with_edge_ids(edges.names)?
            .with_vertex_attributes(nodes.attributes)?
            .with_edge_attributes(edge_attributes)?
            .with_metadata(self.metadata)
            .with_pin_details(details)
            .with_complex(self.network_type == Some(NetworkType::Asc));
        match nodes.weights {
            Some(weights) => document.with_vertex_weights(weights),
            None => Ok(document),
        }
    }
}
