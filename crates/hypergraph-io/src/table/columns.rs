//! What the columns of a table mean.

use hypergraph_core::Kind;

use super::ListStyle;
use crate::naming::Naming;

#[derive(Clone)]
pub(crate) struct Columns {
    pub(crate) kind: Kind,
    /// Rows that agree in these columns are one edge. Without any, each row is one.
    pub(crate) key: Vec<usize>,
    /// Whether the key only names a row, so that a repeat is a fault.
    pub(crate) key_is_unique: bool,
    pub(crate) members: Vec<Member>,
    /// Every cell from this column on is a vertex too, however long the row is.
    pub(crate) open_from: Option<usize>,
    pub(crate) weight: Option<usize>,
    /// A Python dictionary that may hold the weight.
    pub(crate) attributes: Option<usize>,
    pub(crate) direction: Option<usize>,
    pub(crate) vertex_weight: Option<usize>,
    pub(crate) naming: Naming,
    pub(crate) key_naming: Naming,
}

/// A column that puts vertices in the row's edge.
#[derive(Clone)]
pub(crate) struct Member {
    pub(crate) column: usize,
    pub(crate) reads: Reads,
    pub(crate) is_head: bool,
}

#[derive(Clone, PartialEq)]
pub(crate) enum Reads {
    Name,
    List(ListStyle),
    /// The cell says whether the vertex of this name is in the edge.
    Flag(String),
}

impl Columns {
    /// One undirected edge of weight 1 a row.
    pub(crate) fn of(members: impl IntoIterator<Item = (usize, Reads)>) -> Self {
        let member = |(column, reads)| Member { column, reads, is_head: false };
        Self {
            kind: Kind::Undirected,
            key: Vec::new(),
            key_is_unique: false,
            members: members.into_iter().map(member).collect(),
            open_from: None,
            weight: None,
            attributes: None,
            direction: None,
            vertex_weight: None,
            naming: Naming::default(),
            key_naming: Naming::default(),
        }
    }

    /// Makes the second of two members the head.
    pub(crate) fn directed(mut self) -> Self {
        (self.kind, self.members[1].is_head) = (Kind::Directed, true);
        self
    }

    /// The columns that are read.
    pub(crate) fn used(&self) -> impl Iterator<Item = usize> {
        let single = [self.weight, self.attributes, self.direction, self.vertex_weight];
        let members = self.members.iter().map(|member| member.column);
        self.key.iter().copied().chain(members).chain(single.into_iter().flatten())
    }

    pub(crate) fn has_lists(&self) -> bool {
        self.members.iter().any(|member| matches!(member.reads, Reads::List(_)))
    }

    pub(crate) fn is_matrix(&self) -> bool {
        self.members.iter().any(|member| matches!(member.reads, Reads::Flag(_)))
    }
}
