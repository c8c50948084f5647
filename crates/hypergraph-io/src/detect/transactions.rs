//! The likeliest readings of a table that does not say which columns hold the hypergraph.
//!
//! They are only offered. A column of edges repeats, mostly in runs, and a column of vertices
//! varies within those runs.

use super::column::Holds;
use super::grid::{Grid, Header};
use super::roles::{EDGES, VERTICES};
use crate::advice::Advice;
use crate::headings::mentions;

pub(super) const OPEN: &str = "it does not say which columns hold the edge and the vertex";
/// How many pairs of columns are offered, and among how many of the first columns they are sought.
const PAIRS: (usize, usize) = (4, 40);
const EDGE_WORDS: &str =
    "bill receipt session ticket visit trip cart playlist document doc post thread";
const ACTOR_WORDS: &str = "customer client member user movie film";
const VERTEX_WORDS: &str =
    "stock sku article description movie film actor track song tag word gene protein";
const MEASURE_WORDS: &str =
    "quantity qty price amount rating count total weight score time timestamp";

pub(super) fn advice(grid: &Grid, finding: &str) -> Advice {
    let mut advice = Advice::new(finding);
    let width = grid.width().min(PAIRS.1);
    let lists =
        Vec::from_iter((0..width).filter(|&column| grid.list_style(column, false).is_some()));
    let may_hold_lists = |&column: &usize| {
        let cells = &grid.columns[column];
        let is_long = |cell: &String| cell.split(',').count() > 2;
        grid.list_style(column, true).is_some()
            || (cells.holds == Holds::Text && cells.cells.iter().any(is_long))
    };
    let offered = match lists[..] {
        [] => Vec::from_iter((0..width).filter(may_hold_lists)),
        _ => lists.clone(),
    };
    let is_weight =
        |&column: &usize| grid.columns[column].is_numeric() && !grid.columns[column].is_counter();
    let weight =
        Some(grid.width().saturating_sub(1)).filter(|last| grid.width() > 1 && is_weight(last));
    let mut offer = |meaning: String, roles: &[(&str, usize)], may_weigh: bool| {
        let mut readings = vec![(meaning.clone(), grid.flags(roles))];
        if let Some(column) =
            weight.filter(|last| may_weigh && roles.iter().all(|role| role.1 != *last))
        {
            let flags = grid.flags(&[roles, &[("weight", column)]].concat());
            readings.push((format!("the same, with weights in {}", grid.shown(column)), flags));
        }
        advice = std::mem::replace(&mut advice, Advice::new("")).readings(readings);
    };
    if let [tail, head] = offered[..] {
        offer(
            format!("arcs from {} to {}", grid.shown(tail), grid.shown(head)),
            &[("tail", tail), ("head", head)],
            true,
        );
    }
    for &list in offered.iter().take(3) {
        offer(
            format!("one hyperedge a row, from the list in {}", grid.shown(list)),
            &[("list", list)],
            true,
        );
    }
    let dates = (0..width).find(|&column| grid.columns[column].holds == Holds::Dates);
    for (rank, (edge, vertex)) in likeliest_pairs(grid, width, &lists).into_iter().enumerate() {
        let over =
            |key: String| format!("one hyperedge for each {key}, over its {}", grid.shown(vertex));
        offer(over(grid.shown(edge)), &[("edge", edge), ("vertex", vertex)], false);
        let splits = |&date: &usize| {
            date != edge && distinct_pairs(grid, edge, date) > grid.columns[edge].distinct
        };
        if let Some(date) = dates.filter(|date| rank == 0 && splits(date)) {
            let key = format!("{} and {}", grid.shown(edge), grid.shown(date));
            offer(over(key), &[("edge", edge), ("edge", date), ("vertex", vertex)], false);
        }
    }
    if let Some(column) = weight.filter(|_| lists.is_empty() && grid.width() > 2) {
        offer(
            format!("one hyperedge a row, with weights in {}", grid.shown(column)),
            &[("weight", column)],
            false,
        );
    }
    if lists.is_empty() && grid.width() > 2 && grid.columns[0].is_unique() {
        offer(format!("one hyperedge a row, without {}", grid.shown(0)), &[("ignore", 0)], false);
    }
    if grid.is_text() && grid.width() == 2 && lists.is_empty() && grid.header != Header::Absent {
        let readings = [("an edge and then a vertex", "incidence"), ("a graph", "list")];
        let flags =
            |(meaning, format): (&str, _)| (meaning.into(), format!("--format {format} --header"));
        return advice.readings(readings.map(flags));
    }
    match grid.header {
        _ if !grid.is_text() => advice,
        Header::Absent => advice.or_as_it_stands(),
        _ => advice.reading("one hyperedge a row, over all its cells", "--format list --header"),
    }
}

fn distinct_pairs(grid: &Grid, first: usize, second: usize) -> usize {
    foldhash::HashSet::from_iter(grid.columns[first].cells.iter().zip(&grid.columns[second].cells))
        .len()
}

/// Pairs of an edge column and a vertex column, best first.
fn likeliest_pairs(grid: &Grid, width: usize, lists: &[usize]) -> Vec<(usize, usize)> {
    let says = |column: usize, groups: &[&str]| {
        f64::from(groups.iter().any(|words| mentions(&grid.headings[column], words)))
    };
    let as_either = |index: usize| {
        let column = &grid.columns[index];
        let is_measure = matches!(column.holds, Holds::Amounts | Holds::Dates | Holds::Truths);
        -3.0 * f64::from(is_measure)
            - 4.0 * says(index, &[MEASURE_WORDS])
            - 3.0 * f64::from(column.distinct == 1)
    };
    let score = |&(edge, vertex): &(usize, usize)| {
        let (edges, vertices) = (&grid.columns[edge], &grid.columns[vertex]);
        let pairs = distinct_pairs(grid, edge, vertex) as f64;
        let as_edge = 3.0 * says(edge, &[EDGES[0], EDGES[1], EDGE_WORDS])
            + 1.5 * says(edge, &[ACTOR_WORDS])
            + 2.0 * f64::from(edges.is_grouped())
            - 2.0 * f64::from(edges.is_unique());
        let as_vertex = 3.0 * says(vertex, &[VERTICES[0], VERTICES[1], VERTEX_WORDS])
            - 1.5 * says(vertex, &["member user"])
            + 0.5 * f64::from(vertices.holds == Holds::Text)
            - f64::from(vertices.is_unique());
        // A true pair seldom comes twice, and the vertex does not follow from the edge.
        let varies = f64::from(pairs > edges.distinct as f64);
        as_either(edge)
            + as_either(vertex)
            + as_edge
            + as_vertex
            + 4.0 * pairs / grid.rows().max(1) as f64
            + 2.0 * varies
    };
    let is_usable = |&column: &usize| {
        let is_empty = grid.rows() > 0 && grid.columns[column].holds == Holds::Nothing;
        !(is_empty || lists.contains(&column) || (column == 0 && grid.has_index()))
    };
    let usable = || (0..width).filter(is_usable);
    let pairs =
        usable().flat_map(|edge| usable().filter(move |&v| v != edge).map(move |v| (edge, v)));
    let mut scored = Vec::from_iter(pairs.map(|pair| (score(&pair), pair)));
    scored.sort_by(|a, b| b.0.total_cmp(&a.0));
    scored.into_iter().take(PAIRS.0).map(|(_, pair)| pair).collect()
}
