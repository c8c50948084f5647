//! Reads one edge a row, below whatever title or header the file has.

use hypergraph_core::Kind;

use super::records::Record;
use super::survey::{Heading, Shape, survey};
use crate::blocks::Blocks;
use crate::job::Job;
use crate::list;
use crate::outlet::NamedEdges;
use crate::read_options::Role;
use crate::text::excerpt;
use crate::{Document, Error, Result, Warning};

/// How many pins and edges go to an outlet at a time.
const BLOCK_ITEMS: usize = 1 << 16;

/// Reads a list or arcs.
pub(crate) fn read_edges(mut blocks: Blocks<'_>, kind: Kind, job: Job<'_, '_>) -> Result<Document> {
    const TWO_WAYS: &str = "two columns may be a graph or an incidence table; \
                            choose with --format list or --format incidence";
    let options = job.options;
    let is_guess = options.format.is_none();
    let shape = blocks.peek(0)?.map_or(Shape::Plain, |block| survey(block, &options.columns));
    let mut warn = |text: String| job.warnings.push(Warning::new(text));
    let skipped = |line| {
        format!(
            "the text up to line {line} was skipped as a title or header; \
             if it is an edge, start the file with the line `# no header`"
        )
    };
    match shape {
        Shape::EdgeRows(heading) if kind == Kind::Undirected || heading.members.len() == 2 => {
            return read_rows(blocks, &heading, kind, job);
        }
        _ if !options.columns.is_empty() => {
            let cause = "columns were chosen, but no header has them; \
                         for an incidence table, set --edge-column and --vertex-column";
            return Err(Error::new(cause));
        }
        Shape::Titled { line, is_pairs: true } if is_guess => {
            return Err(Error::at(line, format_args!("the header is unknown, and {TWO_WAYS}")));
        }
        Shape::Titled { line, .. }
        | Shape::Incidence(Heading { row: Record { line, .. }, .. })
        | Shape::EdgeRows(Heading { row: Record { line, .. }, .. }) => {
            warn(skipped(line));
            if let Some(mut block) = blocks.next_block()? {
                block.skip_through(line);
                blocks.put_back(block);
            }
        }
        Shape::Pairs if is_guess => warn(format!("each row was read as an edge, but {TWO_WAYS}")),
        Shape::BareWeights if is_guess => warn(
            "the last column was read as vertices; if it holds weights, add a header such as \
             `source,target,weight`, or write ` : ` before each"
                .into(),
        ),
        _ => {}
    }
    list::read(blocks, kind, job)
}

fn read_rows(
    blocks: Blocks<'_>,
    heading: &Heading,
    kind: Kind,
    job: Job<'_, '_>,
) -> Result<Document> {
    let Job { options, mut outlet, warnings, .. } = job;
    let Heading { row: header, separator, members } = heading;
    let columns = options.columns.resolve(header).map_err(|cause| Error::at(header.line, cause))?;
    let (weight, width) = (columns[Role::Weight as usize], header.width());
    // A header such as `item1,item2` often names fewer columns than the longest row has.
    let is_open = kind == Kind::Undirected && members.iter().copied().eq(0..width) && {
        header.cell(0).last().is_some_and(u8::is_ascii_digit)
    };
    let (mut named, mut scratch) = (NamedEdges::default(), String::new());
    Record::new(*separator).scan_all(blocks, header.line, |row| {
        let NamedEdges { edges, keys, .. } = &mut named;
        if !is_open {
            row.check_width(width)?;
        }
        for index in members.iter().copied().chain(width..row.width()) {
            edges.pins.extend(row.name(index, &mut scratch)?.map(|name| keys.key(name)));
            if kind == Kind::Directed {
                edges.end_side();
            }
        }
        if kind == Kind::Undirected {
            edges.end_side();
        }
        edges.weights.push(row.weight(weight)?.unwrap_or(1.0));
        if edges.pins.len() + edges.weights.len() >= BLOCK_ITEMS {
            named.drain(outlet.as_deref_mut(), kind, options).map_err(|error| error.to_string())?;
        }
        Ok(())
    })?;

    let mut note = format!("line {} was read as a header, and each row as an edge", header.line);
    let is_unused = |index: &usize| !members.contains(index) && weight != Some(*index);
    let unused: Vec<_> = (0..width).filter(is_unused).map(|i| excerpt(header.cell(i))).collect();
    if !unused.is_empty() {
        note += &format!(", without {}", unused.join(", "));
    }
    if members.len() == 2 && options.format.is_none() && kind == Kind::Undirected {
        note += "; for directed edges, use --format arcs";
    }
    warnings.push(Warning::new(note));
    named.finish(outlet, kind, options)
}
