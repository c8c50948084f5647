//! Version 1 of the format, which `docs/submodular.md` lays out.

use std::collections::HashMap;

use hypergraph_core::{Error, MAX_WEIGHT, Result, Vertex, refuse_if};

use super::bits::{Reader, Writer, damaged, width_of};
use crate::SubmodularHypergraph;
use crate::deformation::Additive;

const MAGIC: &[u8; 4] = b"HTSE";
const VERSION: u8 = 1;

/// Neither this nor [`rice_shift`] may change within a version.
fn index_width(function_count: usize) -> u32 {
    width_of(function_count.saturating_sub(1) as u64)
}

/// The logarithm of the mean gap, so that a dense edge costs no more than a bitmap.
fn rice_shift(size: usize, vertex_count: usize) -> u32 {
    ((vertex_count - size) / size).max(1).ilog2()
}

pub(super) fn write(graph: &SubmodularHypergraph) -> Result<Vec<u8>> {
    let vertex_count = graph.vertex_count();
    let limit = Vertex::MAX as usize;
    Error::check_limit("the number of vertices", vertex_count, limit, "renumber them")?;
    let (mut functions, mut numbers, mut edges) = (Vec::new(), HashMap::new(), Vec::new());
    for (index, edge) in graph.edges().enumerate() {
        let Some((function, weight)) = Additive::of(index, &edge)? else { continue };
        let cause = "its weight times its function is too large";
        refuse_if!(weight > MAX_WEIGHT, "edge", index, cause);
        let number = *numbers.entry(function.key()).or_insert_with(|| {
            functions.push(function);
            functions.len() as u64 - 1
        });
        edges.push((edge, number, weight.to_bits()));
    }
    // Weights lose the low zeros and the offset that their bit patterns have in common.
    let weights = || edges.iter().map(|edge| edge.2);
    let base = weights().min().unwrap_or(0);
    let shift = weights().map(|bits| (bits - base).trailing_zeros()).fold(63, u32::min);
    let width = width_of((weights().max().unwrap_or(0) - base) >> shift);

    let mut out = Writer::default();
    MAGIC.iter().chain([&VERSION]).for_each(|&byte| out.fixed(byte.into(), 8));
    for count in [vertex_count, edges.len(), functions.len()] {
        out.gamma(count as u64);
    }
    out.fixed(base, 64);
    out.fixed(shift.into(), 6);
    out.fixed(width.into(), 6);
    for function in &functions {
        out.fixed(function.symmetric.into(), 1);
        out.fixed(function.cap.to_bits(), 64);
    }
    for (edge, number, weight) in &edges {
        let size = edge.pins().len();
        out.fixed(*number, index_width(functions.len()));
        out.fixed((weight - base) >> shift, width);
        out.gamma(size as u64 - 1);
        let (mut next, gap_shift) = (0, rice_shift(size, vertex_count));
        for &pin in edge.pins() {
            out.rice(u64::from(pin) - next, gap_shift);
            next = u64::from(pin) + 1;
        }
    }
    let mut bytes = out.bytes;
    bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
    Ok(bytes)
}

/// Checks the magic number, the version and the checksum.
pub(super) fn check_frame(bytes: &[u8]) -> Result<()> {
    let Some(rest) = bytes.strip_prefix(MAGIC) else {
        return Err(damaged("they do not start with HTSE"));
    };
    match (rest, bytes.split_last_chunk()) {
        ([VERSION, _, _, _, _, ..], Some((body, &sum))) => {
            let is_intact = crc32fast::hash(body) == u32::from_le_bytes(sum);
            if is_intact { Ok(()) } else { Err(damaged("the checksum is wrong")) }
        }
        ([] | [VERSION, ..], _) => Err(damaged("they end early")),
        ([version, ..], _) => {
            let cause = format!("this release reads version {VERSION}");
            Err(Error::invalid("encoding version", version, cause))
        }
    }
}

/// Reads bytes whose frame is sound. No count is trusted: memory grows only as bits are read.
pub(super) struct Parser<'a> {
    pub vertex_count: usize,
    pub edge_count: usize,
    functions: Vec<Additive>,
    base: u64,
    shift: u32,
    width: u32,
    input: Reader<'a>,
}

impl<'a> Parser<'a> {
    pub fn new(bytes: &'a [u8]) -> Result<Self> {
        let mut input = Reader::new(&bytes[MAGIC.len() + 1..bytes.len() - 4]);
        let (vertex_count, edge_count) = (input.gamma()? as usize, input.gamma()? as usize);
        let function_count = input.gamma()?;
        let (base, shift, width) = (input.fixed(64)?, input.fixed(6)?, input.fixed(6)?);
        let mut functions = Vec::new();
        for _ in 0..function_count {
            let (symmetric, cap) = (input.fixed(1)? == 1, f64::from_bits(input.fixed(64)?));
            if !(1.0..=f64::from(Vertex::MAX)).contains(&cap) {
                return Err(damaged(format_args!("the cap {cap:e} is out of range")));
            }
            functions.push(Additive { cap, symmetric });
        }
        let (shift, width) = (shift as u32, width as u32);
        Ok(Self { vertex_count, edge_count, functions, base, shift, width, input })
    }

    /// Shows each edge's pins, function and weight to `visit`.
    pub fn for_each_edge(
        self,
        mut visit: impl FnMut(&[Vertex], Additive, f64) -> Result<()>,
    ) -> Result<()> {
        let Self { vertex_count, edge_count, functions, base, shift, width, mut input } = self;
        let mut pins = Vec::new();
        for index in 0..edge_count {
            let bad = |part| damaged(format_args!("edge {index} has a {part} out of range"));
            let number = input.fixed(index_width(functions.len()))? as usize;
            let function = *functions.get(number).ok_or_else(|| bad("function"))?;
            let offset = input.fixed(width)?.saturating_mul(1 << shift);
            let weight = f64::from_bits(base.saturating_add(offset));
            if !(weight > 0.0 && weight <= MAX_WEIGHT) {
                return Err(bad("weight"));
            }
            let others = input.gamma()? as usize;
            if others >= vertex_count {
                return Err(bad("size"));
            }
            let (mut next, gap_shift) = (0_u64, rice_shift(others + 1, vertex_count));
            pins.clear();
            for _ in 0..=others {
                let pin = next.saturating_add(input.rice(gap_shift)?);
                if pin >= vertex_count as u64 {
                    return Err(bad("vertex"));
                }
                pins.push(pin as Vertex);
                next = pin + 1;
            }
            visit(&pins, function, weight)?;
        }
        match input.remaining() {
            padding @ 0..8 if input.fixed(padding as u32)? == 0 => Ok(()),
            _ => Err(damaged("they go on after the last edge")),
        }
    }
}
