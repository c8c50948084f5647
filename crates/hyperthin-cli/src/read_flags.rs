//! The flags that say how a file is read, where the file cannot.

use clap::Args;
use hyperthin::io::{Format, ReadOptions};

const COLUMNS: &str = "Table columns, by heading or by number from 1";
const READING: &str = "Reading, where the file does not tell";

#[derive(Args)]
pub struct ReadFlags {
    /// The column of an incidence table that names the edge; repeat it for a key of several
    #[arg(long, value_name = "COLUMN", help_heading = COLUMNS)]
    edge_column: Vec<String>,

    /// The column of an incidence table that names the vertex
    #[arg(long, value_name = "COLUMN", help_heading = COLUMNS)]
    vertex_column: Option<String>,

    /// The column whose cells each hold a list of vertices
    #[arg(long, value_name = "COLUMN", help_heading = COLUMNS)]
    #[arg(conflicts_with_all = ["vertex_column", "direction_column"])]
    list_column: Option<String>,

    /// The column with an arc's tail, as a name or a list
    #[arg(long, value_name = "COLUMN", help_heading = COLUMNS, requires = "head_column")]
    #[arg(conflicts_with_all = ["vertex_column", "list_column", "direction_column"])]
    tail_column: Option<String>,

    /// The column with an arc's head
    #[arg(long, value_name = "COLUMN", help_heading = COLUMNS, requires = "tail_column")]
    head_column: Option<String>,

    /// The column with the edge's weight
    #[arg(long, value_name = "COLUMN", help_heading = COLUMNS)]
    weight_column: Option<String>,

    /// The column that says tail or head
    #[arg(long, value_name = "COLUMN", help_heading = COLUMNS)]
    direction_column: Option<String>,

    /// A column to leave out, whatever its heading; may be repeated
    #[arg(long, value_name = "COLUMN", help_heading = COLUMNS)]
    ignore_column: Vec<String>,

    /// Between names or cells: blank, comma, semicolon, tab, pipe, another punctuation mark,
    /// whitespace (any space of Unicode), or plus (in reactions)
    #[arg(long, value_name = "NAME", help_heading = READING)]
    separator: Option<String>,

    /// The same between the names in one cell, or none if a cell is one name
    #[arg(long, value_name = "NAME", help_heading = READING)]
    list_separator: Option<String>,

    /// The first row names the columns
    #[arg(long, help_heading = READING, overrides_with = "no_header")]
    header: bool,

    /// The first row is data; with --format list or arcs, every word is taken as it stands
    #[arg(long, help_heading = READING, overrides_with = "header")]
    no_header: bool,

    /// Skip the first N lines
    #[arg(long, value_name = "N", help_heading = READING)]
    skip_lines: Option<u64>,

    /// Read # and % as parts of names
    #[arg(long, help_heading = READING)]
    no_comments: bool,

    /// A word that stands for an empty cell, such as NA; may be repeated
    #[arg(long, value_name = "WORD", help_heading = READING, allow_negative_numbers = true)]
    missing: Vec<String>,

    /// The decimal mark of the weights; the other mark groups thousands
    #[arg(long, value_name = "MARK", help_heading = READING, value_parser = ["point", "comma"])]
    decimal: Option<String>,

    /// Exchange the vertices and the hyperedges
    #[arg(long, help_heading = READING)]
    transpose: bool,

    /// Keep only the connected component with the most vertices
    #[arg(long)]
    largest_component: bool,
}

impl ReadFlags {
    pub fn options(&self, format: Option<Format>) -> ReadOptions {
        let mut options = options(format)
            .edge_columns(&self.edge_column)
            .skip_lines(self.skip_lines.unwrap_or(0))
            .comments(!self.no_comments)
            .transpose(self.transpose)
            .largest_component(self.largest_component);
        options = self.vertex_column.iter().fold(options, ReadOptions::vertex_column);
        options = self.list_column.iter().fold(options, ReadOptions::list_column);
        options = self.weight_column.iter().fold(options, ReadOptions::weight_column);
        options = self.direction_column.iter().fold(options, ReadOptions::direction_column);
        options = self.ignore_column.iter().fold(options, ReadOptions::ignore_column);
        options = self.separator.iter().fold(options, ReadOptions::separator);
        options = self.list_separator.iter().fold(options, ReadOptions::list_separator);
        options = self.missing.iter().fold(options, ReadOptions::missing);
        if let Some((tail, head)) = self.tail_column.as_ref().zip(self.head_column.as_ref()) {
            options = options.arc_columns(tail, head);
        }
        if let Some(mark) = &self.decimal {
            options = options.decimal_comma(mark == "comma");
        }
        if self.header || self.no_header { options.header(self.header) } else { options }
    }
}

pub fn options(format: Option<Format>) -> ReadOptions {
    format.into_iter().fold(ReadOptions::new(), ReadOptions::format)
}
