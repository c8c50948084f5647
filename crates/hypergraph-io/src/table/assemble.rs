//! Collects the rows of a table into edges.

use hypergraph_core::Kind;
use hypergraph_core::internal::group;

use super::cells::{Decoder, Row};
use super::edge_ids::{PassingIds, not_grouped};
use super::{Columns, Reads};
use crate::advice::{Advice, shell_word};
use crate::blocks::EdgeBlock;
use crate::job::Job;
use crate::names::NameTable;
use crate::naming::is_missing_word;
use crate::outlet::NamedEdges;
use crate::text::excerpt;
use crate::weights::Weights;
use crate::{Document, Error, Name, Result, Warning};

/// How many pins and edges go to an outlet at a time.
const BLOCK_ITEMS: usize = 1 << 16;

pub(crate) struct Assembly<'a, 'b> {
    job: Job<'a, 'b>,
    decoder: Decoder<'a>,
    named: NamedEdges,
    edges: Edges,
    /// The vertices that have a weight, and those weights.
    weighted: (NameTable, Vec<f64>),
    /// The first row without an edge, and whether a row with one has followed it.
    loose_row: Option<(u64, bool)>,
}

enum Edges {
    /// An edge's rows may stand anywhere. Each pin has its place among the vertex lists of
    /// [`Hypergraph::from_parts`](hypergraph_core::Hypergraph::from_parts).
    Scattered { ids: NameTable, weights: Vec<Option<f64>>, lists: Vec<usize> },
    /// One edge is open at a time. Without ids, each row is one.
    InOrder { ids: Option<Box<PassingIds>>, open: Option<Option<f64>>, sides: [Vec<u32>; 2] },
}

impl<'a, 'b> Assembly<'a, 'b> {
    pub(crate) fn new(columns: &'a Columns, separator: u8, job: Job<'a, 'b>) -> Result<Self> {
        let in_order = |ids| Edges::InOrder { ids, open: None, sides: Default::default() };
        let edges = match (columns.key.is_empty(), &job.outlet) {
            (true, _) => in_order(None),
            (false, Some(_)) => in_order(Some(Box::new(PassingIds::new()?))),
            (false, None) => {
                Edges::Scattered { ids: NameTable::default(), weights: vec![], lists: vec![] }
            }
        };
        let mut named = NamedEdges::default();
        for member in &columns.members {
            if let Reads::Flag(name) = &member.reads {
                named.isolated.push(named.keys.key(Name::parse(name)));
            }
        }
        let decoder = Decoder::new(columns, Weights::new(job.options.decimal_mark, separator));
        Ok(Self { job, decoder, named, edges, weighted: Default::default(), loose_row: None })
    }

    /// Returns the index of the row's edge, which is 0 unless the edges are held by their ids.
    #[inline(always)]
    pub(crate) fn push<R: Row>(&mut self, row: &R) -> Result<Option<usize>, String> {
        let columns = self.decoder.columns;
        if columns.vertex_weight.is_some() {
            self.weigh_vertices(row)?;
        }
        let edge = if columns.key.is_empty() {
            close(&mut self.edges, &mut self.named, columns.kind, &mut self.job)?;
            Some(0)
        } else {
            self.edge_of(row)?
        };
        let Self { decoder, named: NamedEdges { edges: block, keys, isolated }, .. } = self;
        let Some(edge) = edge else {
            self.loose_row.get_or_insert((row.place(), false));
            decoder.members_without_sides(row, |name| isolated.push(keys.key(name)))?;
            return Ok(None);
        };
        self.loose_row.iter_mut().for_each(|(_, is_followed)| *is_followed = true);
        let weight = decoder.edge_weight(row)?;
        match &mut self.edges {
            Edges::Scattered { weights, lists, .. } => {
                agree("edge", &mut weights[edge], weight)?;
                let first = if columns.kind == Kind::Directed { 2 * edge } else { edge };
                decoder.members(row, |name, is_head| {
                    lists.push(first + usize::from(is_head));
                    block.pins.push(keys.key(name));
                })
            }
            Edges::InOrder { open, sides, .. } => {
                agree("edge", open.get_or_insert(None), weight)?;
                decoder
                    .members(row, |name, is_head| sides[usize::from(is_head)].push(keys.key(name)))
            }
        }?;
        Ok(Some(edge))
    }

    /// The index of the row's edge among those that are held, unless it has none.
    #[inline(always)]
    fn edge_of<R: Row>(&mut self, row: &R) -> Result<Option<usize>, String> {
        let Columns { kind, key_is_unique, .. } = *self.decoder.columns;
        let Some(id) = self.decoder.key(row)? else { return Ok(None) };
        let (edge, is_new) = match &mut self.edges {
            Edges::Scattered { ids, weights, .. } => {
                let edge = ids.intern(id);
                let is_new = edge == weights.len();
                weights.extend(is_new.then_some(None));
                (edge, is_new)
            }
            Edges::InOrder { ids, .. } => {
                let enter = |ids: &mut Box<PassingIds>| ids.enter(id, row.place(), R::UNIT);
                (0, ids.as_mut().map_or(Ok(true), enter)?)
            }
        };
        if !is_new {
            return if key_is_unique { Err(repeated(id)) } else { Ok(Some(edge)) };
        }
        if let Name::Text(word) = id
            && is_missing_word(word)
        {
            let finding = format!("the rows whose edge is `{word}` were read as one hyperedge");
            let flags = format!("--missing {}", shell_word(word));
            self.job.warnings.push(Advice::new(finding).reading("no hyperedge", flags).warning());
        }
        close(&mut self.edges, &mut self.named, kind, &mut self.job)?;
        Ok(Some(edge))
    }

    fn weigh_vertices(&mut self, row: &impl Row) -> Result<(), String> {
        let column = self.decoder.columns.vertex_weight;
        let Some(weight) = self.decoder.weight(row, column)? else { return Ok(()) };
        let ((names, weights), mut outcome) = (&mut self.weighted, Ok(()));
        self.decoder.members_without_sides(row, |name| {
            let place = names.intern(name);
            weights.extend((place == weights.len()).then_some(weight));
            outcome = outcome.clone().and(agree("vertex", &mut Some(weights[place]), Some(weight)));
        })?;
        outcome
    }

    /// `unit` is what the places of the rows counted.
    pub(crate) fn finish(mut self, unit: &str) -> Result<Document> {
        let columns = self.decoder.columns;
        close(&mut self.edges, &mut self.named, columns.kind, &mut self.job).map_err(Error::new)?;
        let Job { options, mut outlet, warnings, .. } = self.job;
        self.decoder.weights.finish(warnings)?;
        if let Some((place, true)) = self.loose_row {
            warnings.push(Warning::new(format!(
                "{unit} {place} is the first that names no hyperedge, so its vertex was put in \
                 none; if it belongs to the one above, fill the column down"
            )));
        }
        let mut edge_ids = None;
        match self.edges {
            Edges::Scattered { ids, weights, lists } => {
                let sides = if columns.kind == Kind::Directed { 2 } else { 1 };
                let pairs = lists.iter().copied().zip(self.named.edges.pins.iter().copied());
                let (offsets, pins) = group(sides * weights.len(), pairs);
                let weights = weights.iter().map(|weight| weight.unwrap_or(1.0)).collect();
                self.named.edges = EdgeBlock { offsets, pins, weights };
                edge_ids = Some(ids.into_names()).filter(|ids| !ids.is_numbered());
            }
            Edges::InOrder { ids, .. } => {
                if let Some((ids, outlet)) = ids.zip(outlet.as_deref_mut()) {
                    let twice = |[first, again]: [u64; 2]| {
                        Error::new(format!("{unit} {again}: {}", not_grouped(unit, first)))
                    };
                    outlet.edge_ids = ids.finish()?.map_err(twice)?;
                }
            }
        }
        let mut document = self.named.finish(outlet, columns.kind, options)?;
        if columns.vertex_weight.is_some() {
            let (mut names, weights) = self.weighted;
            let weight = |name| weights.get(names.intern(name)).copied().unwrap_or(1.0);
            let weights = document.vertex_names().iter().map(weight).collect();
            document = document.with_vertex_weights(weights)?;
        }
        edge_ids.into_iter().try_fold(document, Document::with_edge_ids)
    }
}

/// Ends the open edge, if there is one, and hands a full block to the outlet.
#[inline(always)]
fn close(
    edges: &mut Edges,
    named: &mut NamedEdges,
    kind: Kind,
    job: &mut Job<'_, '_>,
) -> Result<(), String> {
    let Edges::InOrder { open, sides, .. } = edges else { return Ok(()) };
    let Some(weight) = open.take() else { return Ok(()) };
    for side in &mut sides[..if kind == Kind::Directed { 2 } else { 1 }] {
        named.edges.pins.append(side);
        named.edges.end_side();
    }
    named.edges.weights.push(weight.unwrap_or(1.0));
    if named.edges.pins.len() + named.edges.weights.len() < BLOCK_ITEMS {
        return Ok(());
    }
    named.drain(job.outlet.as_deref_mut(), kind, job.options).map_err(|error| error.to_string())
}

#[inline(always)]
fn agree(what: &str, known: &mut Option<f64>, weight: Option<f64>) -> Result<(), String> {
    let Some(weight) = weight else { return Ok(()) };
    let earlier = *known.get_or_insert(weight);
    if earlier == weight {
        return Ok(());
    }
    Err(format!(
        "its {what} has the weight {weight} here and {earlier} above; \
         if the column holds something else, name it in --ignore-column"
    ))
}

fn repeated(id: Name<'_>) -> String {
    Advice::new(format!(
        "the name {} is that of an earlier row",
        excerpt(id.to_string().as_bytes())
    ))
    .reading("rows without names", "--format matrix --ignore-column 1")
    .reading("one hyperedge for each name", "--format matrix --edge-column 1")
    .to_string()
}
