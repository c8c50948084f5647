//! The input of PaToH (Çatalyürek and Aykanat, "PaToH: Partitioning Tool for Hypergraphs"): a header,
//! one net a line, and then perhaps the weights of the cells.

use hypergraph_core::{Kind, Vertex};

use crate::blocks::{Blocks, EdgeBlock};
use crate::job::Job;
use crate::text::{excerpt, parse_count, parse_weight, words};
use crate::{Document, Error, Name, Names, Result, Warning};

/// The line `BASE CELLS NETS PINS [SCHEME [CONSTRAINTS]]`.
#[derive(Clone, Copy)]
pub(crate) struct Header {
    base: usize,
    pub(crate) cells: usize,
    pub(crate) nets: usize,
    pub(crate) pins: usize,
    has_net_weights: bool,
    /// The weights that each cell has.
    pub(crate) constraints: usize,
}

impl Header {
    pub(crate) fn parse(line: &[u8]) -> Result<Self, String> {
        let numbers: Option<Vec<usize>> = words(line).take(7).map(parse_count).collect();
        let (base, cells, nets, pins, scheme, constraints) = match numbers.as_deref() {
            Some(&[base @ (0 | 1), cells, nets, pins, ref rest @ ..])
                if matches!(rest, [] | [0..=3] | [0..=3, _]) =>
            {
                (base, cells, nets, pins, *rest.first().unwrap_or(&0), *rest.get(1).unwrap_or(&1))
            }
            _ => {
                let form = "BASE CELLS NETS PINS [SCHEME [CONSTRAINTS]]";
                return Err(format!("invalid header {}: it must be `{form}`", excerpt(line)));
            }
        };
        let (has_net_weights, constraints) = (scheme >= 2, constraints * (scheme % 2));
        Ok(Self { base, cells, nets, pins, has_net_weights, constraints })
    }

    pub(crate) fn parse_net(&self, line: &[u8], nets: &mut EdgeBlock) -> Result<(), String> {
        let mut words = words(line);
        let weight = if self.has_net_weights { words.next().map(parse_weight) } else { None };
        nets.weights.push(weight.unwrap_or(Ok(1.0))?);
        for word in words {
            let cell = parse_count(word).and_then(|id| id.checked_sub(self.base));
            let Some(cell) = cell.filter(|&cell| cell < self.cells) else {
                let (shown, Self { base, cells, .. }) = (excerpt(word), self);
                return Err(format!("invalid cell {shown}: the header counts {cells} from {base}"));
            };
            nets.pins.push(cell as Vertex);
        }
        nets.end_side();
        Ok(())
    }
}

pub(crate) fn read(mut blocks: Blocks<'_>, job: Job<'_, '_>) -> Result<Document> {
    let (mut header, mut last_line) = (None::<Header>, 1);
    let (mut nets, mut cell_weights) = (EdgeBlock::default(), Vec::new());
    while let Some(block) = blocks.next_block()? {
        for (number, line) in block.content() {
            last_line = number;
            let outcome = match header {
                None => Header::parse(line)
                    .and_then(|found| job.options.check_vertex_count(header.insert(found).cells)),
                Some(header) if nets.weights.len() < header.nets => {
                    header.parse_net(line, &mut nets)
                }
                Some(header) if header.constraints == 0 => {
                    Err(format!("it has more nets than the {} of its header", header.nets))
                }
                Some(_) => {
                    words(line).try_for_each(|w| parse_weight(w).map(|w| cell_weights.push(w)))
                }
            };
            outcome.map_err(|cause| Error::at(number, cause))?;
        }
    }
    let header = header.ok_or_else(|| Error::new("the file is empty: it has no header"))?;
    for (what, found, counted) in [
        ("nets", nets.weights.len(), header.nets),
        ("pins", nets.pins.len(), header.pins),
        ("cell weights", cell_weights.len(), header.cells.saturating_mul(header.constraints)),
    ] {
        if found != counted {
            let cause = format!("it has {found} {what}, and its header counts {counted}");
            return Err(Error::at(last_line, cause));
        }
    }
    let mut document = Document::new(nets.into_graph(Kind::Undirected, header.cells)?);
    if header.base == 0 {
        let names = Names::from_distinct((0..header.cells as i64).map(Name::Integer));
        document = document.with_vertex_names(names)?;
    }
    if header.constraints > 1 {
        job.warnings.push(Warning::new("only the first weight of each cell was kept"));
    }
    match header.constraints {
        0 => Ok(document),
        step => document.with_vertex_weights(cell_weights.into_iter().step_by(step).collect()),
    }
}
