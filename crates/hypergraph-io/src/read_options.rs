use crate::Format;

/// How to read a file.
#[derive(Clone, Debug)]
#[must_use]
pub struct ReadOptions {
    pub(crate) format: Option<Format>,
    max_vertices: usize,
    pub(crate) columns: Choices,
    pub(crate) separator: Option<String>,
    pub(crate) list_separator: Option<String>,
    pub(crate) has_header: Option<bool>,
    pub(crate) skipped_lines: u64,
    pub(crate) has_comments: bool,
    pub(crate) missing: Vec<String>,
    pub(crate) decimal_mark: Option<u8>,
    pub(crate) transposes: bool,
    pub(crate) keeps_largest_component: bool,
    pub(crate) is_shard: bool,
}

impl Default for ReadOptions {
    fn default() -> Self {
        Self {
            format: None,
            max_vertices: 1 << 28,
            columns: Choices::default(),
            separator: None,
            list_separator: None,
            has_header: None,
            skipped_lines: 0,
            has_comments: true,
            missing: Vec::new(),
            decimal_mark: None,
            transposes: false,
            keeps_largest_component: false,
            is_shard: false,
        }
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
        self.edge_columns([column])
    }

    /// The same where several columns tell the edge together, such as a customer and a date.
    pub fn edge_columns(mut self, columns: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.columns.key = columns.into_iter().map(Into::into).collect();
        self
    }

    /// Reads an incidence table with its vertices in this column.
    pub fn vertex_column(self, column: impl Into<String>) -> Self {
        self.column(Role::Vertex, column.into())
    }

    /// Reads one edge a row, whose vertices are a list in this column.
    pub fn list_column(self, column: impl Into<String>) -> Self {
        self.column(Role::List, column.into())
    }

    /// Reads one arc a row, whose tail and head are a name or a list in these columns.
    pub fn arc_columns(self, tail: impl Into<String>, head: impl Into<String>) -> Self {
        self.column(Role::Tail, tail.into()).column(Role::Head, head.into())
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

    /// What stands between the names or cells of a line: `blank`, `comma`, `semicolon`, `tab`,
    /// `pipe` or any one ASCII character. `whitespace` is any space of Unicode, and `plus` is the
    /// ` + ` of reactions.
    pub fn separator(self, separator: impl Into<String>) -> Self {
        Self { separator: Some(separator.into()), ..self }
    }

    /// The same between the names in one cell. It makes a list of each cell that holds vertices,
    /// except that `none` makes each one name.
    pub fn list_separator(self, separator: impl Into<String>) -> Self {
        Self { list_separator: Some(separator.into()), ..self }
    }

    /// Whether the first row names the columns. Without one, [`Format::List`] and [`Format::Arcs`]
    /// take each line and each word as it stands.
    pub fn header(self, has_header: bool) -> Self {
        Self { has_header: Some(has_header), ..self }
    }

    /// Skips this many lines at the start.
    pub fn skip_lines(self, skipped_lines: u64) -> Self {
        Self { skipped_lines, ..self }
    }

    /// Whether `#` and `%` start comments in a list, arcs or a table. By default they do.
    pub fn comments(self, has_comments: bool) -> Self {
        Self { has_comments, ..self }
    }

    /// Reads this word as an empty cell. Each call adds one.
    pub fn missing(mut self, word: impl Into<String>) -> Self {
        self.missing.push(word.into());
        self
    }

    /// Whether weights have a decimal comma or a decimal point. The other mark groups thousands.
    pub fn decimal_comma(self, is_comma: bool) -> Self {
        Self { decimal_mark: Some(if is_comma { b',' } else { b'.' }), ..self }
    }

    /// Whether to exchange the vertices and the edges, with their names, weights and attributes.
    pub fn transpose(self, transposes: bool) -> Self {
        Self { transposes, ..self }
    }

    /// Whether to keep only the component with the most vertices, with directions ignored. Labels, features
    /// and sparsifiers that are matched with its names may still have the other vertices, which are skipped.
    pub fn largest_component(self, keeps_largest_component: bool) -> Self {
        Self { keeps_largest_component, ..self }
    }

    /// Whether the input is one of several, so that a table's edges may seem too small.
    #[doc(hidden)]
    pub fn shard(self, is_shard: bool) -> Self {
        Self { is_shard, ..self }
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

/// What a column of a table holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Vertex,
    Weight,
    Direction,
    VertexWeight,
    List,
    Tail,
    Head,
}

/// The columns that the caller has named, by heading or by number.
#[derive(Clone, Debug, Default)]
pub(crate) struct Choices {
    /// Those that tell the edge.
    pub(crate) key: Vec<String>,
    pub(crate) roles: [Option<String>; 7],
    pub(crate) ignored: Vec<String>,
}
