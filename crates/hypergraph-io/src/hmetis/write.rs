//! Writes what Mt-KaHyPar accepts: integer weights, single spaces, no empty edge, no comment
//! below the header and no blank line.

use std::io::Write;

use super::{Header, Scale, VERTEX_NAMES, VERTEX_WEIGHT_SCALE, WEIGHT_SCALE};
use crate::text::{push_integer, write_lines};
use crate::{Document, Error, Result, WriteOptions, name_types};

const VERTEX_WEIGHT_TOLERANCE: f64 = 0.01;

pub(crate) fn write(
    writer: &mut dyn Write,
    document: &Document,
    names_beside: bool,
    tolerance: f64,
) -> Result<()> {
    let graph = document.graph();
    let weights = || graph.edges().filter(|edge| !edge.pins().is_empty()).map(|edge| edge.weight());
    let vertex_weights = document.vertex_weights().unwrap_or_default();
    let (edge_scale, vertex_scale) = scales(document, tolerance)?;

    let header = Header {
        edges: weights().count(),
        vertices: graph.vertex_count(),
        has_edge_weights: weights().any(|weight| weight != 1.0) || edge_scale != Scale::ONE,
        has_vertex_weights: document.vertex_weights().is_some(),
    };
    let mut preamble = Vec::new();
    edge_scale.declare(WEIGHT_SCALE, &mut preamble);
    vertex_scale.declare(VERTEX_WEIGHT_SCALE, &mut preamble);
    if names_beside {
        writeln!(preamble, "{VERTEX_NAMES} are in the .names file beside this one")?;
        if name_types::need_mark(document.vertex_names()) {
            writeln!(preamble, "% {}", name_types::MARK)?;
        }
    }
    writeln!(preamble, "{header}")?;
    writer.write_all(&preamble)?;

    write_lines(writer, graph.edge_count(), |index, line| {
        let edge = graph.edge(index);
        let Some((last, others)) = edge.pins().split_last() else { return };
        if header.has_edge_weights {
            push_integer(line, edge_scale.integer(edge.weight()) as u32);
            line.push(b' ');
        }
        for vertex in others {
            push_integer(line, vertex + 1);
            line.push(b' ');
        }
        push_integer(line, last + 1);
        line.push(b'\n');
    })?;
    write_lines(writer, vertex_weights.len(), |vertex, line| {
        push_integer(line, vertex_scale.integer(vertex_weights[vertex]) as u32);
        line.push(b'\n');
    })?;
    Ok(())
}

/// The integers that an hMETIS file would hold, for a partitioner that takes them without a file.
#[derive(Clone, Debug)]
pub struct IntegerWeights {
    /// An edge's weight is about its integer divided by this.
    pub scale: f64,
    /// One for each edge. An empty edge gets 0.
    pub edges: Vec<i32>,
    /// One for each vertex, on a scale of their own, if the vertices have weights.
    pub vertices: Option<Vec<i32>>,
}

impl IntegerWeights {
    /// # Errors
    /// As [`write`](crate::write()) for hMETIS.
    pub fn of(document: &Document, options: &WriteOptions) -> Result<Self> {
        let (scale, vertex_scale) = scales(document, options.weight_tolerance)?;
        let edges = document.graph().edges();
        let weights = edges.map(|edge| if edge.pins().is_empty() { 0.0 } else { edge.weight() });
        let of_vertices =
            |all: &[f64]| all.iter().map(|&w| vertex_scale.integer(w) as i32).collect();
        Ok(Self {
            scale: scale.factor(),
            edges: weights.map(|weight| scale.integer(weight) as i32).collect(),
            vertices: document.vertex_weights().map(of_vertices),
        })
    }
}

/// The scales of the edges and of the vertices, unless rounding moves a weight too far.
fn scales(document: &Document, tolerance: f64) -> Result<(Scale, Scale)> {
    let (graph, vertex_weights) = (document.graph(), document.vertex_weights().unwrap_or_default());
    let (edge_scale, vertex_scale) =
        (Scale::for_edges(graph)?, Scale::for_vertices(vertex_weights)?);
    let weights = graph.edges().filter(|edge| !edge.pins().is_empty()).map(|edge| edge.weight());
    let advice = match document.vertex_weights() {
        Some(_) => "hif (.hif) keeps all weights exactly",
        None => "the list format (.txt) keeps edge weights exactly",
    };
    check_rounding(["weight", advice], weights, edge_scale, tolerance)?;
    let each_vertex = vertex_weights.iter().copied();
    check_rounding(["vertex weight", advice], each_vertex, vertex_scale, VERTEX_WEIGHT_TOLERANCE)?;
    Ok((edge_scale, vertex_scale))
}

fn check_rounding(
    [what, advice]: [&str; 2],
    mut weights: impl Iterator<Item = f64>,
    scale: Scale,
    tolerance: f64,
) -> Result<()> {
    let moves = |&weight: &f64| (scale.round(weight) - weight).abs() > tolerance * weight;
    weights.find(moves).map_or(Ok(()), |weight| {
        Err(Error::new(format_args!(
            "hmetis holds 32-bit integer weights, so the {what} {weight:?} would become {:.3e}, \
             a change of more than {}%; {advice}",
            scale.round(weight),
            tolerance * 100.0,
        )))
    })
}
