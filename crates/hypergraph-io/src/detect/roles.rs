//! Which column has which role, by the caller's choices and else by its heading.

use std::ops::Index;

use crate::headings::{is_one_of, plain, position};
use crate::read_options::{Choices, Role};
use crate::text::excerpt;

/// The headings that stand for the edge. The second group counts only without the first.
pub(super) const EDGES: [&str; 2] = [
    "edge hyperedge hedge net simplex arc hyperarc",
    "group set basket transaction order invoice paper reaction",
];
pub(super) const VERTICES: [&str; 2] =
    ["vertex vertice node pin", "member item product author user person species"];
const SOURCES: &str = "source src from fromnode tail sourcenode u";
const TARGETS: &str = "target dst dest destination to tonode head targetnode v";

/// Each role with the word of its flag, and its headings.
const ROLES: [(Role, &str, [&str; 2]); 7] = [
    (Role::Vertex, "vertex", VERTICES),
    (Role::Weight, "weight", ["weight edgeweight hyperedgeweight", "w"]),
    (Role::Direction, "direction", ["direction", "dir side"]),
    (Role::VertexWeight, "weight", ["vertexweight nodeweight", ""]),
    (Role::List, "list", ["", ""]),
    (Role::Tail, "tail", ["", ""]),
    (Role::Head, "head", ["", ""]),
];

pub(super) struct Roles {
    pub(super) key: Vec<usize>,
    columns: [Option<usize>; 7],
    pub(super) ignored: Vec<usize>,
}

impl Index<Role> for Roles {
    type Output = Option<usize>;

    fn index(&self, role: Role) -> &Option<usize> {
        &self.columns[role as usize]
    }
}

impl Roles {
    pub(super) fn is_free(&self, column: usize) -> bool {
        !(self.key.contains(&column)
            || self.ignored.contains(&column)
            || self.columns.contains(&Some(column)))
    }
}

impl Choices {
    fn all(&self) -> impl Iterator<Item = &String> {
        self.key.iter().chain(self.roles.iter().flatten()).chain(&self.ignored)
    }

    pub(super) fn is_empty(&self) -> bool {
        self.all().next().is_none()
    }

    pub(super) fn is_only_last_weight(&self) -> bool {
        self.all().count() == 1 && self.roles[Role::Weight as usize].as_deref() == Some("last")
    }

    pub(super) fn names_a_heading(&self) -> bool {
        self.all().any(|choice| choice.split(',').any(|part| part.trim().parse::<usize>().is_err()))
    }

    pub(super) fn names_incidences(&self) -> bool {
        !self.key.is_empty() || self.roles[Role::Vertex as usize].is_some()
    }

    /// The column of each role under these headings.
    pub(super) fn resolve(&self, headings: &[String]) -> Result<Roles, String> {
        let find = |choice: &str, flag: &str| {
            position(headings, choice).ok_or_else(|| {
                let shown = |(heading, number): (&String, usize)| match &**heading {
                    "" => number.to_string(),
                    _ => excerpt(heading.as_bytes()),
                };
                let all = Vec::from_iter(headings.iter().zip(1..).take(20).map(shown)).join(", ");
                format!("--{flag}-column `{choice}` is none of the columns {all}")
            })
        };
        let ignored = self.ignored.iter().map(|choice| find(choice, "ignore"));
        let ignored = ignored.collect::<Result<_, _>>()?;
        let mut roles = Roles { key: Vec::new(), columns: [None; 7], ignored };
        let unused = |roles: &Roles, choice: &str, flag| match find(choice, flag)? {
            column if roles.is_free(column) || roles.ignored.contains(&column) => Ok(column),
            _ => Err(format!("the column `{choice}` is chosen twice")),
        };
        for choice in &self.key {
            let is_one = position(headings, choice).is_some();
            for part in choice.split(|character| character == ',' && !is_one) {
                roles.key.push(unused(&roles, part, "edge")?);
            }
        }
        for (role, flag, _) in ROLES {
            let chosen =
                self.roles[role as usize].as_ref().map(|choice| unused(&roles, choice, flag));
            roles.columns[role as usize] = chosen.transpose()?;
        }

        let by_heading = |roles: &Roles, groups: [&str; 2]| {
            let is_called = |column: usize, words| is_one_of(headings[column].as_bytes(), words);
            let first =
                |words| (0..headings.len()).find(|&i| is_called(i, words) && roles.is_free(i));
            groups.into_iter().find_map(first)
        };
        if roles.key.is_empty() {
            roles.key.extend(by_heading(&roles, EDGES));
        }
        for (role, _, groups) in ROLES {
            roles.columns[role as usize] = roles[role].or_else(|| by_heading(&roles, groups));
        }
        Ok(roles)
    }
}

/// The columns `source` and `target`, or their like.
pub(super) fn pair_columns(headings: &[String]) -> Option<[usize; 2]> {
    let find = |words| headings.iter().position(|heading| is_one_of(heading.as_bytes(), words));
    Some([find(SOURCES)?, find(TARGETS)?])
}

/// The word and the number of `item2`.
pub(super) fn split_number(cell: &[u8]) -> Option<(String, usize)> {
    let heading = plain(cell);
    let stem = heading.trim_end_matches(|character: char| character.is_ascii_digit());
    Some((stem.to_owned(), heading[stem.len()..].parse().ok()?))
}

/// The columns `item1`, `item2` and so on, with their word. That of pandas' `0`, `1` is empty.
pub(super) fn numbered_columns(headings: &[String]) -> Option<(String, Vec<usize>)> {
    let is_index = |heading: &String| heading.starts_with("Unnamed: ");
    let split = |heading: &String| split_number(heading.as_bytes()).filter(|_| !is_index(heading));
    let (stem, first) = headings.iter().find_map(split).filter(|&(_, first)| first <= 1)?;
    let number =
        |column: usize| split(&headings[column]).filter(|pair| pair.0 == stem).map(|pair| pair.1);
    let columns = Vec::from_iter((0..headings.len()).filter(|&column| number(column).is_some()));
    let counts_up = columns.iter().zip(first..).all(|(&column, due)| number(column) == Some(due));
    (columns.len() > 1 && counts_up).then_some((stem, columns))
}
