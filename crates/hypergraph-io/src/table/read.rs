//! Reads an incidence table: one edge and one of its vertices a row, in any order.

use hypergraph_core::internal::group;
use hypergraph_core::{Hypergraph, Kind};

use super::columns::is_one_of;
use super::records::Record;
use super::survey::{Shape, likeliest_rows, survey};
use crate::blocks::{Block, Blocks};
use crate::job::Job;
use crate::list::Keys;
use crate::names::NameTable;
use crate::read_options::Choices;
use crate::text::{excerpt, parse_number};
use crate::{Document, Error, ReadOptions, Result, Warning};

struct Layout {
    separator: u8,
    /// 0 without a header.
    header_line: u64,
    width: usize,
    edge: usize,
    vertex: usize,
    weight: Option<usize>,
    direction: Option<usize>,
    vertex_weight: Option<usize>,
}

#[derive(Default)]
struct Table {
    edge_ids: NameTable,
    weights: Vec<Option<f64>>,
    keys: Keys,
    /// For each pin its key, and its place among the vertex lists of [`Hypergraph::from_parts`].
    pins: Vec<u32>,
    lists: Vec<usize>,
    isolated: Vec<u32>,
    vertex_weights: foldhash::HashMap<u32, f64>,
    scratch: String,
}

pub(crate) fn read(mut blocks: Blocks<'_>, job: Job<'_, '_>) -> Result<Document> {
    let Job { options, warnings, .. } = job;
    let empty = || Error::new("the file is empty: it has no header such as `edge,vertex`");
    let layout = Layout::find(blocks.peek(0)?.ok_or_else(empty)?, &options.columns, warnings)?;
    let layout = layout.ok_or_else(empty)?;
    let mut table = Table::default();
    let mut doubt = None;
    let push = |row: &Record| {
        let is_total =
            row.cell(layout.vertex).is_empty() && is_one_of(row.cell(layout.edge), "total sum");
        if row.starts_like_comment || is_total {
            doubt.get_or_insert(row.line);
        }
        table.push(row, &layout)
    };
    Record::new(layout.separator).scan_all(blocks, layout.header_line, push)?;
    warnings.extend(doubt.map(|line| {
        Warning::new(format!("line {line} was read as data; if it is not, start it with `# `"))
    }));
    table.into_document(&layout, options)
}

impl Layout {
    fn find(block: &Block, choices: &Choices, warnings: &mut Vec<Warning>) -> Result<Option<Self>> {
        let (separator, first, is_header, is_known) = match survey(block, choices) {
            Shape::Incidence(heading) => (heading.separator, heading.row, true, true),
            _ => {
                let (separator, rows) = likeliest_rows(block);
                let place = rows.iter().position(|row| row.width() > 1).unwrap_or(0);
                let Some((first, below)) = rows[place..].split_first() else { return Ok(None) };
                let is_data = |(index, cell): (usize, &[u8])| {
                    parse_number(cell).is_some() || below.iter().any(|row| row.cell(index) == cell)
                };
                (separator, first.clone(), !first.cells().enumerate().any(is_data), false)
            }
        };
        let at_line = |cause| Error::at(first.line, cause);
        let columns = choices.resolve(&first).map_err(at_line)?;
        let [edge, vertex, weight, direction, vertex_weight] = columns;
        let is_free = |&index: &usize| !columns.contains(&Some(index));
        let free = (0..first.width()).filter(is_free).filter(|&i| !choices.ignores(&first, i));
        let mut free = free.collect::<Vec<_>>().into_iter();
        let is_complete = edge.is_some() && vertex.is_some();
        let (edge, vertex) = (edge.or_else(|| free.next()), vertex.or_else(|| free.next()));
        let (Some(edge), Some(vertex), true) = (edge, vertex, is_complete || free.len() == 0)
        else {
            let cause = "it does not say which columns hold the edge and the vertex; \
                         set --edge-column and --vertex-column";
            return Err(at_line(cause.into()));
        };
        if !is_known && is_header {
            let [edge, vertex] = [edge, vertex].map(|index| excerpt(first.cell(index)));
            warnings.push(Warning::new(format!(
                "line {} was read as a header, with edges in {edge} and vertices in {vertex}",
                first.line
            )));
        }
        if free.len() > 0 && choices.is_empty() {
            let unused: Vec<_> = free.map(|index| excerpt(first.cell(index))).collect();
            let advice = "--weight-column and --direction-column choose others";
            warnings.push(Warning::new(format!("left out {}; {advice}", unused.join(", "))));
        }
        let (header_line, width) = (first.line - u64::from(!is_header), first.width());
        Ok(Some(Self {
            separator,
            header_line,
            width,
            edge,
            vertex,
            weight,
            direction,
            vertex_weight,
        }))
    }
}

impl Table {
    fn push(&mut self, row: &Record, layout: &Layout) -> Result<(), String> {
        row.check_width(layout.width)?;
        if row.lacks(layout.edge.max(layout.vertex)) {
            return Err("it lacks its edge or its vertex; is the file truncated?".into());
        }
        let key = row.name(layout.vertex, &mut self.scratch)?.map(|name| self.keys.key(name));
        if let Some((key, weight)) = key.zip(row.weight(layout.vertex_weight)?) {
            agree("vertex", *self.vertex_weights.entry(key).or_insert(weight), weight)?;
        }
        let Some(id) = row.name(layout.edge, &mut self.scratch)? else {
            self.isolated.extend(key);
            return Ok(());
        };
        let edge = self.edge_ids.intern(id);
        if edge == self.weights.len() {
            self.weights.push(None);
        }
        if let Some(weight) = row.weight(layout.weight)? {
            agree("edge", *self.weights[edge].get_or_insert(weight), weight)?;
        }
        let Some(key) = key else { return Ok(()) };
        self.lists.push(match layout.direction {
            Some(index) => 2 * edge + side(row.cell(index))?,
            None => edge,
        });
        self.pins.push(key);
        Ok(())
    }

    fn into_document(mut self, layout: &Layout, options: &ReadOptions) -> Result<Document> {
        let (kind, sides) = layout.direction.map_or((Kind::Undirected, 1), |_| (Kind::Directed, 2));
        let pairs = self.lists.iter().copied().zip(self.pins.iter().copied());
        let (offsets, mut pins) = group(sides * self.weights.len(), pairs);
        let pin_count = pins.len();
        // The keys of weighted vertices ride behind the pins, to be numbered with them.
        let (weighted, values): (Vec<u32>, Vec<f64>) = self.vertex_weights.drain().unzip();
        pins.extend(weighted);
        let names = self.keys.into_names(&mut pins, &self.isolated);
        options.check_vertex_count(names.len()).map_err(Error::new)?;
        let weighted = pins.split_off(pin_count);

        let weights = self.weights.iter().map(|weight| weight.unwrap_or(1.0)).collect();
        let graph = Hypergraph::from_parts(kind, names.len(), offsets, pins, weights)?;
        let mut document = Document::new(graph).with_vertex_names(names)?;
        if layout.vertex_weight.is_some() {
            let mut weights = vec![1.0; document.graph().vertex_count()];
            weighted.into_iter().zip(values).for_each(|(v, weight)| weights[v as usize] = weight);
            document = document.with_vertex_weights(weights)?;
        }
        let ids = self.edge_ids.into_names();
        if ids.is_numbered() { Ok(document) } else { document.with_edge_ids(ids) }
    }
}

fn agree(what: &str, earlier: f64, weight: f64) -> Result<(), String> {
    if earlier == weight {
        return Ok(());
    }
    Err(format!(
        "its {what} has the weight {weight} here and {earlier} above; \
         if the column holds something else, name it in --ignore-column"
    ))
}

/// 0 for the tail and 1 for the head.
fn side(cell: &[u8]) -> Result<usize, String> {
    match cell {
        b"tail" | b"-1" => Ok(0),
        b"head" | b"1" | b"+1" => Ok(1),
        _ if is_one_of(cell, "tail source from input reactant") => Ok(0),
        _ if is_one_of(cell, "head target to output product") => Ok(1),
        _ => Err(format!(
            "invalid direction {}: it must be tail or head; \
             if the column holds something else, name it in --ignore-column",
            excerpt(cell)
        )),
    }
}
