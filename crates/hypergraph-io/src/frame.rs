//! A table that is held in memory, such as a data frame. It is read as a Parquet file would be,
//! except that texts stay texts and that a missing weight is refused. Rows count from 0.

use std::ops::Range;

use crate::detect::{self, Grid};
use crate::job::Job;
use crate::plan::{Layout, Plan};
pub use crate::table::Value;
use crate::table::{Assembly, Columns, Row, Texts};
use crate::{Error, Loaded, ReadOptions, Result};

/// How many rows [`Frame::new`] should be shown.
pub const SAMPLE_ROWS: usize = detect::SAMPLE_ROWS;

/// The cells of one column. Each row has one item, or a list of them.
pub trait Column {
    /// Whether the rows hold lists.
    fn is_list(&self) -> bool;

    /// The items of a row.
    fn items(&self, row: usize) -> Range<usize>;

    /// A missing item is NaN.
    fn value(&self, item: usize) -> Value<'_>;
}

/// What the columns of a table mean. It reads any number of tables with those columns.
pub struct Frame {
    plan: Plan,
    options: ReadOptions,
}

struct FrameRow<'a, C> {
    /// Only the columns in use need be there.
    columns: &'a [Option<&'a C>],
    row: usize,
    weight: Option<usize>,
}

impl<C: Column> Row for FrameRow<'_, C> {
    const TEXTS: Texts = Texts::Typed;
    const UNIT: &'static str = "row";

    fn place(&self) -> u64 {
        self.row as u64
    }

    fn width(&self) -> usize {
        self.columns.len()
    }

    fn is_list(&self, column: usize) -> bool {
        self.columns[column].is_some_and(C::is_list)
    }

    #[inline(always)]
    fn values(&self, column: usize) -> impl Iterator<Item = Value<'_>> {
        let (cells, is_weight) = (self.columns[column], self.weight == Some(column));
        cells.map_or(0..0, |cells| cells.items(self.row)).filter_map(
            #[inline(always)]
            move |item| match cells?.value(item) {
                Value::Real(number) if number.is_nan() && !is_weight => None,
                value => Some(value),
            },
        )
    }
}

impl Frame {
    /// Decides from the options, the headings and the first `rows` rows of every column.
    ///
    /// # Errors
    /// If they leave the reading open.
    pub fn new<C: Column>(
        headings: Vec<String>,
        sample: &[Option<&C>],
        rows: usize,
        options: ReadOptions,
    ) -> Result<Self> {
        let shown = |row| FrameRow { columns: sample, row, weight: None }.shown();
        let grid = Grid::typed(headings, &Vec::from_iter((0..rows).map(shown)));
        let mut plan = detect::plan_typed(&grid, &options)?;
        plan.reading = plan.reading.replacen("Parquet", "a data frame", 1);
        Ok(Self { plan, options })
    }

    fn columns(&self) -> &Columns {
        match &self.plan.layout {
            Layout::Table(_, columns) => columns,
            _ => unreachable!("a grid with types is always read as a table"),
        }
    }

    /// The columns that [`read`](Self::read) needs.
    pub fn used(&self) -> Vec<usize> {
        self.columns().used().collect()
    }

    /// Those of them that hold vertices.
    pub fn members(&self) -> Vec<usize> {
        self.columns().members.iter().map(|member| member.column).collect()
    }

    /// The column with the edges' weights.
    pub fn weight(&self) -> Option<usize> {
        self.columns().weight
    }

    /// The hypergraph, and the edge of each row. A row that names no edge has -1.
    ///
    /// # Errors
    /// If a cell cannot be what its column holds.
    pub fn read<C: Column>(&self, cells: &[Option<&C>], rows: usize) -> Result<(Loaded, Vec<i64>)> {
        let (columns, mut warnings) = (self.columns(), self.plan.warnings.clone());
        let job = Job { path: None, options: &self.options, outlet: None, warnings: &mut warnings };
        let mut assembly = Assembly::new(columns, b',', job)?;
        let mut edges = Vec::with_capacity(rows);
        for row in 0..rows {
            let edge = assembly
                .push(&FrameRow { columns: cells, row, weight: columns.weight })
                .map_err(|cause| Error::new(format_args!("row {row}: {cause}")))?;
            let edge = if columns.key.is_empty() { Some(row) } else { edge };
            edges.push(edge.map_or(-1, |edge| edge as i64));
        }
        let loaded = Loaded::new(assembly.finish("row")?, &self.plan, warnings);
        Ok((loaded.with_doubts(&self.plan, &self.options), edges))
    }
}
