use crate::Format;

/// How to read a file.
#[derive(Clone, Debug)]
#[must_use]
pub struct ReadOptions {
    pub(crate) format: Option<Format>,
    max_vertices: usize,
    pub(crate) columns: Choices,
}

impl Default for ReadOptions {
    fn default() -> Self {
        Self { format: None, max_vertices: 1 << 28, columns: Choices::default() }
    }
}

impl ReadOptions {
    /// The defaults: the format is told from the extension and the content.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads this format, whatever the file looks like.
    pub fn format(self, format: Format) -> Self {
        Self { format: Some(format), ..self }
    }

    /// Refuses a file with more vertices. The default is 2^28.
    pub fn max_vertices(self, max_vertices: usize) -> Self {
        Self { max_vertices, ..self }
    }

    /// Reads an incidence table with its edges in this column. Like the other columns, it is given
    /// by its heading in any letter case, or by its number from 1.
    pub fn edge_column(self, column: impl Into<String>) -> Self {
        self.column(Role::Edge, column.into())
    }

    /// Reads an incidence table with its vertices in this column.
    pub fn vertex_column(self, column: impl Into<String>) -> Self {
        self.column(Role::Vertex, column.into())
    }

    /// Takes each edge's weight from this column.
    pub fn weight_column(self, column: impl Into<String>) -> Self {
        self.column(Role::Weight, column.into())
    }

    /// Takes `tail` or `head` from this column, which makes an incidence table directed.
    pub fn direction_column(self, column: impl Into<String>) -> Self {
        self.column(Role::Direction, column.into())
    }

    /// Leaves out this column, whatever its heading says. Each call adds one.
    pub fn ignore_column(mut self, column: impl Into<String>) -> Self {
        self.columns.ignored.push(column.into());
        self
    }

    fn column(mut self, role: Role, column: String) -> Self {
        self.columns.roles[role as usize] = Some(column);
        self
    }

    pub(crate) fn check_vertex_count(&self, count: usize) -> Result<(), String> {
        let limit = self.max_vertices.min(u32::MAX as usize);
        if count > limit {
            return Err(format!("{count} vertices are above the limit of {limit}"));
        }
        Ok(())
    }
}

/// What a column of an incidence table holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Edge,
    Vertex,
    Weight,
    Direction,
    VertexWeight,
}

/// The columns that the caller has named, by heading or by number.
#[derive(Clone, Debug, Default)]
pub(crate) struct Choices {
    pub(crate) roles: [Option<String>; 5],
    pub(crate) ignored: Vec<String>,
}
