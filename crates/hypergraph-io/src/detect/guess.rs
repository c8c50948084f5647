//! Reads a grid whose headings are unknown, by what its columns hold.

use super::column::{Column, Holds};
use super::grid::{Grid, Header};
use super::roles::VERTICES;
use super::sample::{CONVINCING_ROWS, counts, is_common};
use super::table::Table;
use super::transactions;
use crate::advice::Advice;
use crate::headings::mentions;
use crate::read_options::Role;
use crate::table::{Columns, ListStyle, Reads};
use crate::text::{excerpt, parse_number};
use crate::{Format, Result};

/// More columns of categories than this are taken for the vertices that they seem to be.
const FEW_COLUMNS: usize = 8;

/// Nothing if the rows may well be the lines of a list.
pub(super) fn columns(table: &mut Table<'_>) -> Result<Option<Columns>> {
    let grid = table.grid;
    if grid.width() == 3 && grid.columns[2].is_attributes() {
        let columns =
            Columns { attributes: Some(2), ..Columns::of([(0, Reads::Name), (1, Reads::Name)]) };
        return Ok(Some(if table.format == Some(Format::Arcs) {
            columns.directed()
        } else {
            columns
        }));
    }
    let lists =
        Vec::from_iter((0..grid.width()).filter_map(|i| Some((i, grid.list_style(i, false)?))));
    let is_evident = grid.header != Header::Absent
        || lists.iter().any(|list| !matches!(list.1, ListStyle::Joined(_)));
    if !lists.is_empty() && (is_evident || table.format.is_none()) {
        return of_lists(table, &lists);
    }
    if table.format.is_some() {
        return Ok(None);
    }

    let values = &grid.columns[grid.has_index().into()..];
    let is_mixed = is_mixed(values);
    let is_zero = |cell: &String| parse_number(cell.as_bytes()) == Some(0.0);
    if values.len() > 3
        && is_common(values.iter().flat_map(|column| &column.cells).map(is_zero), 0.5)
    {
        let advice = Advice::new("most of its cells are 0, so it is no plain list");
        let advice = orientations(advice)
            .reading("a list that is padded with zeros", "--format list --missing 0");
        return Err(advice.refusal(grid.line));
    }
    let has_dates = values.iter().any(|column| column.holds == Holds::Dates);
    let has_repeats = values.iter().any(|column| !column.is_unique());
    let is_table = match grid.header {
        Header::Absent => is_mixed && has_dates && has_repeats && values.len() > 2,
        _ => is_mixed || grid.has_heading_words(),
    };
    if is_table && values.len() > 1 {
        return Err(transactions::advice(grid, transactions::OPEN).refusal(grid.line));
    }
    if grid.has_index() {
        return table.remaining_columns().map(Some);
    }
    let is_counted = matches!(values, [first, rest @ ..] if first.is_counter() && !rest.iter().any(Column::is_numeric));
    if grid.header == Header::Absent && values.len() > 2 && !is_counted {
        table.warnings.extend(doubt_rows(grid).map(Advice::warning));
    }
    Ok(None)
}

/// The doubt in reading each row as a hyperedge, where no heading says what the columns hold.
pub(super) fn doubt_rows(grid: &Grid) -> Option<Advice> {
    let finding = match grid.width() {
        _ if grid.rows() < CONVINCING_ROWS => return None,
        2 => "each row was read as an edge, but two columns may be a graph or an incidence table",
        3.. if is_mixed(&grid.columns) || has_roles(grid) => {
            "its columns hold different things, but each row was read as a hyperedge"
        }
        _ => return None,
    };
    Some(transactions::advice(grid, finding))
}

fn is_mixed(columns: &[Column]) -> bool {
    let has = |kind: &Holds| columns.iter().any(|column| column.holds == *kind);
    let kinds = [Holds::Integers, Holds::Amounts, Holds::Dates, Holds::Truths, Holds::Text];
    kinds.into_iter().filter(has).count() > 1
}

/// Whether a few columns of one kind differ as those of a table do. In a list they are alike, unless
/// each line is in order.
fn has_roles(grid: &Grid) -> bool {
    let columns = &grid.columns;
    let is_rising = |key: fn(&str) -> (usize, &str)| {
        let rises = |pair: &[Column]| {
            pair[0].cells.iter().zip(&pair[1].cells).all(|(a, b)| key(a) < key(b))
        };
        columns.windows(2).all(rises)
    };
    let is_ragged = columns.iter().any(|column| column.filled().count() < grid.rows());
    if is_ragged
        || columns.len() > FEW_COLUMNS
        || (columns[0].is_numeric() && is_rising(|cell| (cell.len(), cell)))
        || is_rising(|cell| (0, cell))
    {
        return false;
    }
    let repeats = |column: &Column| 3 * column.distinct <= 2 * grid.rows();
    let distinct = counts(columns.iter().flat_map(|column| &column.cells)).len();
    let are_apart = distinct == columns.iter().map(|column| column.distinct).sum::<usize>();
    let digits = |column: &Column| column.cells.iter().map(String::len).min().unwrap_or(0);
    let has_times = columns.iter().any(|column| column.is_numeric() && digits(column) >= 9)
        && columns.iter().any(|column| digits(column) < 6);
    // Weights and ratings take few values, where the vertices beside them take many.
    let is_scale = |last: &Column| {
        last.is_numeric() && columns[..2].iter().all(|c| c.distinct > 3 * last.distinct)
    };
    (are_apart && columns.iter().any(repeats))
        || columns.iter().any(|column| column.is_grouped() && repeats(column))
        || has_times
        || columns[2..].iter().any(is_scale)
}

/// One column of lists is the edge, unless the others look like transactions. Two may be an arc.
fn of_lists(table: &mut Table<'_>, lists: &[(usize, ListStyle)]) -> Result<Option<Columns>> {
    let grid = table.grid;
    let is_named =
        |column: usize| VERTICES.iter().any(|words| mentions(&grid.headings[column], words));
    let is_weight = |column: usize| table.roles[Role::Weight] == Some(column);
    let others = || {
        (0..grid.width()).filter(|&i| {
            i != lists[0].0 && !is_weight(i) && grid.columns[i].holds != Holds::Nothing
        })
    };
    let read = |&(column, style): &(usize, ListStyle)| (column, Reads::List(style));
    let columns = match *lists {
        [tail, head] if table.format == Some(Format::Arcs) => {
            Some(Columns::of([tail, head].iter().map(read)).directed())
        }
        [(_, ListStyle::Joined(_))] if grid.header == Header::Absent && grid.width() > 1 => None,
        [list]
            if is_named(list.0)
                || others().count() <= 1
                || others()
                    .any(|i| grid.columns[i].is_unique() && grid.header != Header::Absent) =>
        {
            Some(Columns::of([read(&list)]))
        }
        _ => None,
    };
    if let Some(columns) = columns {
        table.warn_of_left_out(&columns, Vec::new());
        return Ok(Some(columns));
    }
    let (column, style) = lists[0];
    let cells = &grid.columns[column].cells;
    let example = excerpt(
        cells.iter().max_by_key(|cell| cell.len().min(30)).map_or("", |cell| cell).as_bytes(),
    );
    let finding = format!("the cells of {} hold lists, such as {example}", grid.shown(column));
    if grid.header == Header::Absent && style == ListStyle::Joined(b' ') {
        let finding = format!("{finding}, but each row was read as a plain list");
        table.warnings.push(transactions::advice(grid, &finding).warning());
        return Ok(None);
    }
    Err(transactions::advice(grid, &finding).refusal(grid.line))
}

/// A table of yes and no. Only headings or the caller can tell that the columns are the vertices.
pub(super) fn matrix(table: &mut Table<'_>) -> Result<Columns> {
    let (grid, is_stated) = (table.grid, table.format == Some(Format::Matrix));
    let is_cell = |column: usize| {
        let (cells, is_index) = (
            &grid.columns[column],
            column == 0 && (grid.has_index() || grid.columns[0].is_counter()),
        );
        let is_chosen = !table.options.columns.key.is_empty() && table.roles.key.contains(&column);
        let has_role = is_chosen
            || table.roles.ignored.contains(&column)
            || table.roles[Role::Weight] == Some(column);
        let is_padding = grid.header != Header::Absent && grid.headings[column].is_empty();
        let is_counts = is_stated
            && cells.is_numeric()
            && (column > 0 || cells.cells.iter().any(|cell| cell.starts_with('0')));
        !is_index && !has_role && !is_padding && (cells.is_flags() || is_counts)
    };
    let cells = Vec::from_iter((0..grid.width()).filter(|&column| is_cell(column)));
    let name = |(&column, number): (&usize, usize)| match grid.header {
        Header::Absent => (column, Reads::Flag(number.to_string())),
        _ => (column, Reads::Flag(grid.headings[column].clone())),
    };
    let is_open = !is_stated && !table.options.transposes;
    if cells.is_empty() || (is_open && grid.header == Header::Absent) {
        let finding = if cells.is_empty() {
            "no column holds only numbers, or true and false"
        } else {
            "it is a 0/1 matrix, and does not say whether its rows or its columns are the hyperedges"
        };
        let advice = Advice::new(finding);
        return Err(if cells.is_empty() { advice } else { orientations(advice) }.refusal(grid.line));
    }
    let mut columns = Columns::of(cells.iter().zip(1..).map(name));
    let first = &grid.columns[0];
    if !table.options.columns.key.is_empty() {
        columns.key = table.roles.key.clone();
    } else if cells[0] > 0 && !table.roles.ignored.contains(&0) && table.names_rows(0) {
        // One-hot transactions have a row for each vertex.
        (columns.key, columns.key_is_unique) =
            (vec![0], table.roles.key != [0] && !first.is_grouped());
    }
    if is_open && !columns.key.is_empty() && first.holds == Holds::Text {
        let finding =
            "both its rows and its columns have names, and each row was read as a hyperedge";
        table.warnings.push(orientations(Advice::new(finding)).warning());
    }
    table.warn_of_left_out(&columns, Vec::new());
    Ok(columns)
}

fn orientations(advice: Advice) -> Advice {
    advice
        .reading("one hyperedge a row", "--format matrix")
        .reading("one hyperedge a column", "--format matrix --transpose")
}
