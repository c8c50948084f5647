//! What the cells of a header row say about their columns.

use super::records::Record;
use crate::read_options::{Choices, Role};

impl Role {
    const ALL: [Self; 5] =
        [Self::Edge, Self::Vertex, Self::Weight, Self::Direction, Self::VertexWeight];

    /// The headings that stand for the role. The second group counts only without the first.
    fn headings(self) -> [&'static str; 2] {
        match self {
            Self::Edge => [
                "edge hyperedge hedge net simplex arc hyperarc",
                "group set basket transaction order invoice paper reaction",
            ],
            Self::Vertex => {
                ["vertex vertice node pin", "member item product author user person species"]
            }
            Self::Weight => ["weight edgeweight hyperedgeweight", "w"],
            Self::Direction => ["direction", "dir side"],
            Self::VertexWeight => ["vertexweight nodeweight", ""],
        }
    }

    fn flag(self) -> &'static str {
        match self {
            Self::Edge => "edge",
            Self::Vertex => "vertex",
            Self::Weight | Self::VertexWeight => "weight",
            Self::Direction => "direction",
        }
    }
}

impl Choices {
    pub(crate) fn names_incidences(&self) -> bool {
        [Role::Edge, Role::Vertex].iter().any(|&role| self.roles[role as usize].is_some())
    }

    pub(super) fn is_empty(&self) -> bool {
        self.roles.iter().all(Option::is_none) && self.ignored.is_empty()
    }

    pub(super) fn ignores(&self, header: &Record, index: usize) -> bool {
        self.ignored.iter().any(|choice| position(header, choice) == Some(index))
    }

    /// The column of each role under this header.
    pub(super) fn resolve(&self, header: &Record) -> Result<[Option<usize>; 5], String> {
        let missing = |choice: &str, flag: &str| {
            let cells: Vec<_> = header.cells().take(20).map(crate::text::excerpt).collect();
            format!("--{flag}-column `{choice}` is none of the columns {}", cells.join(", "))
        };
        if let Some(choice) = self.ignored.iter().find(|name| position(header, name).is_none()) {
            return Err(missing(choice, "ignore"));
        }
        let mut columns = [None; 5];
        for role in Role::ALL {
            let Some(choice) = &self.roles[role as usize] else { continue };
            let index = position(header, choice).ok_or_else(|| missing(choice, role.flag()))?;
            if columns.contains(&Some(index)) {
                return Err(format!("the column `{choice}` is chosen twice"));
            }
            columns[role as usize] = Some(index);
        }
        for role in Role::ALL {
            let find = |words: &str| {
                (0..header.width()).find(|&index| {
                    is_one_of(header.cell(index), words)
                        && !columns.contains(&Some(index))
                        && !self.ignores(header, index)
                })
            };
            let found = role.headings().into_iter().find_map(find);
            columns[role as usize] = columns[role as usize].or(found);
        }
        Ok(columns)
    }
}

fn position(header: &Record, choice: &str) -> Option<usize> {
    let wanted = choice.trim().to_lowercase();
    let by_name = header.cells().position(|c| String::from_utf8_lossy(c).to_lowercase() == wanted);
    let by_number = wanted.parse::<usize>().ok().filter(|n| (1..=header.width()).contains(n));
    by_number.map(|number| number - 1).or(by_name)
}

/// A heading in lower case, without spaces and punctuation.
pub(super) fn plain(cell: &[u8]) -> String {
    let text = String::from_utf8_lossy(&cell[..cell.len().min(64)]).to_lowercase();
    text.chars().filter(|character| character.is_alphanumeric()).collect()
}

/// Whether the heading is one of these words, perhaps as in `Edge ID` or `nodes`.
pub(super) fn is_one_of(cell: &[u8], words: &str) -> bool {
    let heading = plain(cell);
    let suffixes = ["", "s", "id", "ids", "name", "no", "number", "index", "label"];
    let is_word = |word| heading.strip_prefix(word).is_some_and(|rest| suffixes.contains(&rest));
    words.split_whitespace().any(is_word)
}
