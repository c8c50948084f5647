//! Writes what Mt-KaHyPar accepts: integer weights, single spaces, no empty edge, no comment
//! below the header and no blank line.

use std::io::Write;

use super::{Header, Scale, VERTEX_NAMES, VERTEX_WEIGHT_SCALE, WEIGHT_SCALE};
use crate::text::{push_integer, write_lines};
use crate::{Document, Error, Result};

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
    let (edge_scale, vertex_scale) =
        (Scale::for_edges(graph)?, Scale::for_vertices(vertex_weights)?);
    check_rounding("weight", weights(), edge_scale, tolerance)?;
    let each_vertex = vertex_weights.iter().copied();
    check_rounding("vertex weight", each_vertex, vertex_scale, VERTEX_WEIGHT_TOLERANCE)?;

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

fn check_rounding(
    what: &str,
    mut weights: impl Iterator<Item = f64>,
    scale: Scale,
    tolerance: f64,
) -> Result<()> {
    let moves = |&weight: &f64| (scale.round(weight) - weight).abs() > tolerance * weight;
    weights.find(moves).map_or(Ok(()), |weight| {
        Err(Error::new(format_args!(
            "hmetis holds 32-bit integer weights, so the {what} {weight:?} would become {:.3e}, \
             a change of more than {}%; the list format (.txt) keeps edge weights exactly",
            scale.round(weight),
            tolerance * 100.0,
        )))
    })
}
