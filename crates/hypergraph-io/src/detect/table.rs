//! Gives the columns of a grid their meanings, where flags or headings tell them.

use hypergraph_core::Kind;

use super::column::{Column, Holds};
use super::grid::{Grid, Header};
use super::outcome::TELLING_EDGES;
use super::roles::{Roles, VERTICES, numbered_columns, pair_columns};
use super::separator::{self, Stated};
use super::{guess, lines, transactions};
use crate::advice::Advice;
use crate::headings::{is_one_of, is_plural, mentions};
use crate::naming::{Naming, whole_float};
use crate::plan::{Layout, Plan};
use crate::read_options::Role;
use crate::table::{Columns, ListStyle, Reads};
use crate::{Error, Format, ReadOptions, Result, Warning};

/// A grid, with all that is known before its columns get their meanings.
pub(super) struct Table<'a> {
    pub(super) grid: &'a Grid,
    pub(super) roles: Roles,
    /// The format that was stated, or that the extension tells.
    pub(super) format: Option<Format>,
    pub(super) options: &'a ReadOptions,
    pub(super) warnings: &'a mut Vec<Warning>,
}

/// Nothing if the rows are to be read as the lines of a list.
pub(super) fn plan(
    grid: &Grid,
    format: Option<Format>,
    options: &ReadOptions,
    warnings: &mut Vec<Warning>,
) -> Result<Option<Plan>> {
    let resolved = options.columns.resolve(&grid.headings);
    let roles = resolved.map_err(|cause| Advice::new(cause).refusal(grid.line))?;
    let mut table = Table { grid, roles, format, options, warnings };
    let Some(mut columns) = table.columns()? else { return Ok(None) };
    if columns.kind == Kind::Directed && format == Some(Format::List) {
        return Err(Error::new("these columns hold arcs, and a list cannot; leave out --format"));
    }
    if columns.kind == Kind::Undirected && format == Some(Format::Arcs) {
        return Err(Error::new("arcs need two columns; set --tail-column and --head-column"));
    }
    columns.weight = table.roles[Role::Weight];
    let mut reading = table.describe(&columns);
    table.set_naming(&mut columns, &mut reading);
    let format = match () {
        () if columns.is_matrix() => Format::Matrix,
        () if !columns.key.is_empty() => Format::Incidence,
        () => Format::for_kind(columns.kind),
    };
    let (is_explicit, layout) = (table.is_ours(), Layout::Table(grid.ruling, columns));
    Ok(Some(Plan { format, layout, reading, warnings: std::mem::take(warnings), is_explicit }))
}

impl Table<'_> {
    fn columns(&mut self) -> Result<Option<Columns>> {
        let (grid, choices) = (self.grid, &self.options.columns);
        let is_lines = matches!(self.format, Some(Format::List | Format::Arcs));
        let has_incidences = !self.roles.key.is_empty() && self.roles[Role::Vertex].is_some();
        if let Some((tail, head)) = self.roles[Role::Tail].zip(self.roles[Role::Head]) {
            return Ok(Some(
                self.keyed_by_choice(self.of_names_or_lists(&[tail, head])?.directed()),
            ));
        }
        if let Some(column) = self.roles[Role::List] {
            let style = self.list_style(column)?.unwrap_or(grid.columns[column].likeliest_style());
            return Ok(Some(self.keyed_by_choice(Columns::of([(column, Reads::List(style))]))));
        }
        if self.format == Some(Format::Matrix) {
            return guess::matrix(self).map(Some);
        }
        if choices.names_incidences()
            || self.format == Some(Format::Incidence)
            || (has_incidences && !is_lines)
        {
            return self.incidences().map(Some);
        }
        if !is_lines && grid.is_matrix() {
            return guess::matrix(self).map(Some);
        }
        if let Some(columns) = self.edge_rows()? {
            return Ok(Some(columns).filter(|found| {
                self.format != Some(Format::Arcs) || found.kind == Kind::Directed
            }));
        }
        if choices.is_empty() && self.options.list_separator.is_none() {
            return guess::columns(self);
        }
        self.remaining_columns().map(Some)
    }

    /// Rows with lists are joined only by a column that the caller names, or that is headed `edge`.
    fn keyed_by_choice(&self, columns: Columns) -> Columns {
        let is_chosen = !self.options.columns.key.is_empty();
        let is_id = |&column: &usize| is_chosen || self.grid.headings[column] == "edge";
        Columns { key: self.roles.key.iter().copied().filter(is_id).collect(), ..columns }
    }

    /// One edge and one of its vertices a row, or a list of them.
    fn incidences(&mut self) -> Result<Columns> {
        let (grid, roles) = (self.grid, &self.roles);
        let mut free = self.free_columns().into_iter();
        let is_complete = !roles.key.is_empty() && roles[Role::Vertex].is_some();
        let key = Some(roles.key.clone())
            .filter(|key| !key.is_empty())
            .or_else(|| Some(vec![free.next()?]));
        let vertex = roles[Role::Vertex].or_else(|| free.next());
        let (Some(key), Some(vertex), true) = (key, vertex, is_complete || free.len() == 0) else {
            return Err(transactions::advice(grid, transactions::OPEN).refusal(grid.line));
        };
        let mut columns = self.of_names_or_lists(&[vertex])?;
        if let (Reads::List(ListStyle::Joined(byte)), None) =
            (&columns.members[0].reads, &self.options.list_separator)
        {
            // Where an edge has several rows, each is likelier to hold one name.
            let repeats = |&column: &usize| 4 * grid.columns[column].distinct < 3 * grid.rows();
            let is_name = key.iter().all(repeats);
            let finding = format!(
                "each cell of {} was read as {}",
                grid.shown(vertex),
                if is_name { "one name" } else { "a list" }
            );
            let advice = Advice::new(finding)
                .reading("a list in each", format!("--list-separator {}", separator::name(*byte)))
                .reading("one name in each", "--list-separator none");
            if is_name || !is_plural(&grid.headings[vertex]) {
                self.warnings.push(advice.warning());
            }
            if is_name {
                columns.members[0].reads = Reads::Name;
            }
        }
        (columns.key, columns.direction) = (key, self.roles[Role::Direction]);
        columns.vertex_weight = self.roles[Role::VertexWeight];
        columns.kind = columns.direction.map_or(Kind::Undirected, |_| Kind::Directed);
        if grid.header == Header::Presumed || (grid.header == Header::Evident && !is_complete) {
            let [edge, vertex] = [columns.key[0], vertex].map(|column| grid.shown(column));
            let finding = format!(
                "line {} was read as a header, with edges in {edge} and vertices in {vertex}",
                grid.line
            );
            self.warnings
                .push(Advice::new(finding).reading("a row of data", "--no-header").warning());
        }
        let is_vertex =
            |&column: &usize| VERTICES.iter().any(|words| mentions(&grid.headings[column], words));
        let others = free.as_slice().iter().copied().filter(is_vertex);
        let with_vertex = |column| {
            (format!("vertices in {}", grid.shown(column)), grid.flags(&[("vertex", column)]))
        };
        self.warn_of_left_out(&columns, others.map(with_vertex).collect());
        Ok(columns)
    }

    /// One edge a row, under a header such as `source,target` or `item1,item2,item3`.
    fn edge_rows(&mut self) -> Result<Option<Columns>> {
        let grid = self.grid;
        let numbered = || numbered_columns(&grid.headings).map(|(_, columns)| columns);
        let pair = pair_columns(&grid.headings);
        let Some(mut members) = pair.map(Vec::from).or_else(numbered) else { return Ok(None) };
        members.retain(|&column| {
            self.roles.is_free(column) || self.roles[Role::Vertex] == Some(column)
        });
        let mut columns = match pair {
            Some(_) => self.of_names_or_lists(&members)?,
            None => Columns::of(members.iter().map(|&column| (column, Reads::Name))),
        };
        let has_sides = columns.has_lists() && self.format != Some(Format::List);
        if members.len() == 2 && (self.format == Some(Format::Arcs) || has_sides) {
            columns = if has_sides { self.keyed_by_choice(columns) } else { columns }.directed();
        } else if pair.is_none() && members.last() == Some(&(grid.width() - 1)) {
            // Such a header often names fewer columns than the longest row has.
            columns.open_from = grid.is_text().then_some(grid.width());
        }
        let mut note = format!("line {} was read as a header, and each row as an edge", grid.line);
        let unused = self.left_out(&columns);
        if !unused.is_empty() {
            note += &format!(", without {}", self.listed(&unused));
        }
        let mut advice = Advice::new(note);
        if members.len() == 2 && self.format.is_none() && columns.kind == Kind::Undirected {
            advice = advice.reading("directed edges", "--format arcs");
        }
        if !grid.is_text() {
            self.warn_of_left_out(&columns, Vec::new());
            // A frame numbers the columns that nobody named, whatever they hold.
            if pair.is_none() && self.format.is_none() && members.len() == grid.width() {
                let advice = guess::doubt_rows(grid);
                let as_read =
                    |advice: Advice| advice.reading("the present reading", "--format list");
                self.warnings.extend(advice.map(as_read).map(Advice::warning));
            }
        } else if self.options.has_header.is_none() && self.format != Some(Format::Arcs) {
            self.warnings.push(advice.or_as_it_stands().warning());
        }
        Ok(Some(columns))
    }

    /// One edge a row, over every column that has no other role.
    pub(super) fn remaining_columns(&mut self) -> Result<Columns> {
        let grid = self.grid;
        let is_member = |&column: &usize| {
            let is_index = column == 0 && grid.has_index();
            !is_index
                && !self.roles.ignored.contains(&column)
                && self.roles[Role::Weight] != Some(column)
        };
        let members = Vec::from_iter((0..grid.width()).filter(is_member));
        let mut columns = match (&members[..], &self.options.list_separator) {
            ([], _) => return Err(Error::new("no column is left for the vertices")),
            ([_], _) | (_, Some(_)) => self.of_names_or_lists(&members)?,
            _ => Columns::of(members.iter().map(|&column| (column, Reads::Name))),
        };
        if members.len() == 2 && self.format == Some(Format::Arcs) {
            return Ok(columns.directed());
        }
        let is_open =
            grid.is_text() && members.last() == Some(&(grid.width() - 1)) && !columns.has_lists();
        columns.open_from = is_open.then_some(grid.width());
        Ok(columns)
    }

    /// If one of the columns holds lists, all do.
    fn of_names_or_lists(&self, members: &[usize]) -> Result<Columns> {
        let styles: Vec<_> = members.iter().map(|&i| self.list_style(i)).collect::<Result<_>>()?;
        let shared = styles.iter().flatten().next().copied();
        let reads = |style: &Option<ListStyle>| style.or(shared).map_or(Reads::Name, Reads::List);
        Ok(Columns::of(members.iter().copied().zip(styles.iter().map(reads))))
    }

    fn list_style(&self, column: usize) -> Result<Option<ListStyle>> {
        let Some(stated) = &self.options.list_separator else {
            return Ok(self
                .grid
                .list_style(column, true)
                .filter(|_| !self.is_ours() || self.has_lone_rows()));
        };
        if stated == "none" {
            return Ok(None);
        }
        let byte = match Stated::parse(stated)? {
            Stated::Plus => b'+',
            other => other.plain().byte(),
        };
        let is_bracketed = self.grid.columns[column].holds == Holds::Brackets;
        Ok(Some(if is_bracketed { ListStyle::Bracketed(byte) } else { ListStyle::Joined(byte) }))
    }

    /// Whether the table has the header that our writer gives it.
    fn is_ours(&self) -> bool {
        self.grid.headings.starts_with(&["edge".into(), "vertex".into()])
    }

    /// Whether enough edges have one row each to show that a row is more than one vertex.
    fn has_lone_rows(&self) -> bool {
        self.grid.rows() >= TELLING_EDGES && self.grid.columns[0].is_unique()
    }

    fn free_columns(&self) -> Vec<usize> {
        let is_used = |column: usize| {
            let is_blank = self.grid.headings[column].is_empty()
                && self.grid.columns[column].holds == Holds::Nothing;
            !self.roles.is_free(column) || (column == 0 && self.grid.has_index()) || is_blank
        };
        (0..self.grid.width()).filter(|&column| !is_used(column)).collect()
    }

    fn left_out(&self, columns: &Columns) -> Vec<usize> {
        let used = foldhash::HashSet::from_iter(columns.used().chain(self.roles[Role::Weight]));
        let mut unused = self.free_columns();
        unused.extend(
            self.roles
                .key
                .iter()
                .chain(&self.roles[Role::Vertex])
                .chain(&self.roles[Role::Direction]),
        );
        unused.retain(|column| !used.contains(column));
        unused
    }

    fn listed(&self, columns: &[usize]) -> String {
        let shown = Vec::from_iter(columns.iter().take(8).map(|&column| self.grid.shown(column)));
        shown.join(", ") + if columns.len() > shown.len() { " and more" } else { "" }
    }

    /// Unless the caller chose columns, says which were left out, and offers those of numbers as
    /// weights.
    pub(super) fn warn_of_left_out(
        &mut self,
        columns: &Columns,
        mut readings: Vec<(String, String)>,
    ) {
        let (grid, unused) = (self.grid, self.left_out(columns));
        if unused.is_empty() || !self.options.columns.is_empty() {
            return;
        }
        let may_weigh = |&&column: &&usize| {
            let is_id = grid.columns[column].is_counter() || mentions(&grid.headings[column], "id");
            self.roles[Role::Weight].is_none() && grid.columns[column].is_numeric() && !is_id
        };
        let weights = |&column| {
            (format!("weights in {}", grid.shown(column)), grid.flags(&[("weight", column)]))
        };
        readings.extend(unused.iter().filter(may_weigh).take(3).map(weights));
        let finding = format!("left out {}", self.listed(&unused));
        self.warnings.push(Advice::new(finding).readings(readings).warning());
    }

    fn set_naming(&mut self, columns: &mut Columns, reading: &mut String) {
        let (grid, missing) = (self.grid, self.options.missing.clone());
        let members =
            Vec::from_iter(columns.members.iter().map(|member| &grid.columns[member.column]));
        let is_whole = |column: &Column| match self.is_ours() {
            true => {
                column.filled().all(|cell| whole_float(cell).is_some())
                    && column.holds == Holds::Integers
            }
            false => grid.is_text() && matches!(column.holds, Holds::Integers | Holds::Nothing),
        };
        let has_whole_floats = columns.key.iter().all(|&column| is_whole(&grid.columns[column]));
        columns.key_naming = Naming { missing: missing.clone(), has_whole_floats };
        columns.naming =
            Naming { missing, has_whole_floats: members.iter().all(|column| is_whole(column)) };
        if columns.has_lists() || columns.is_matrix() {
            columns.naming.has_whole_floats = false;
        } else if columns.key.is_empty() && members.len() > 2 && self.options.missing.is_empty() {
            let row = |row: usize| members.iter().map(move |column| column.cells[row].clone());
            let rows = Vec::from_iter(
                (0..grid.rows()).map(|index| row(index).filter(|c| !c.is_empty()).collect()),
            );
            columns.naming.missing = lines::padding(&rows, true);
        }
        lines::describe_naming(
            &columns.naming,
            members.iter().flat_map(|column| &column.cells),
            reading,
        );
    }

    fn describe(&self, columns: &Columns) -> String {
        let grid = self.grid;
        let members = Vec::from_iter(columns.members.iter().map(|member| member.column));
        let mut parts = vec![match (grid.is_text(), grid.header) {
            (false, _) => "Parquet".to_owned(),
            (_, Header::Absent) => format!(
                "a table without a header, split at {}",
                separator::plural(grid.ruling.separator)
            ),
            _ => format!(
                "a table with its header on line {}, split at {}",
                grid.line,
                separator::plural(grid.ruling.separator)
            ),
        }];
        parts.push(match &columns.key[..] {
            [_, ..] if !columns.key_is_unique => format!(
                "one hyperedge for each {}",
                self.listed(&columns.key).replace(", ", " and ")
            ),
            _ => "one hyperedge a row".into(),
        });
        parts.push(match members[..] {
            _ if columns.is_matrix() => "one vertex a column".into(),
            [tail, head] if columns.kind == Kind::Directed => {
                format!("from {} to {}", grid.shown(tail), grid.shown(head))
            }
            _ if columns.has_lists() => format!("lists of vertices in {}", self.listed(&members)),
            _ => format!("vertices in {}", self.listed(&members)),
        });
        let others =
            [("weights", columns.weight.or(columns.attributes)), ("directions", columns.direction)];
        parts.extend(
            others
                .iter()
                .filter_map(|(what, column)| Some(format!("{what} in {}", grid.shown((*column)?)))),
        );
        parts.join(", ")
    }

    /// Whether the heading names rows, so that the column may give the edges their ids.
    pub(super) fn names_rows(&self, column: usize) -> bool {
        let heading = &self.grid.headings[column];
        self.roles.key == [column]
            || is_one_of(heading.as_bytes(), "id name")
            || self.grid.columns[column].holds == Holds::Text
    }
}
