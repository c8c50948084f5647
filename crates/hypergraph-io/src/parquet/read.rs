//! Reads the rows of a Parquet file. Only the columns in use are decoded.

use std::fs::File;
use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;

use ::parquet::errors::ParquetError;
use ::parquet::file::reader::{FileReader, SerializedFileReader};
use ::parquet::schema::types::SchemaDescriptor;

use super::column::Column;
use super::{TEXT_EDGES, TEXT_VERTICES, invalid};
use crate::decode::Bytes;
use crate::job::Job;
use crate::table::{Assembly, Columns, Row, Texts, Value};
use crate::{Document, Error, Result, name_types};

/// Rows that are decoded at a time.
const BATCH_ROWS: usize = 4096;

pub(crate) struct Parquet(SerializedFileReader<File>);

struct BatchRow<'a> {
    columns: &'a [Column],
    row: usize,
    place: u64,
}

impl Row for BatchRow<'_> {
    const TEXTS: Texts = Texts::Parsed;
    const UNIT: &'static str = "row";

    fn place(&self) -> u64 {
        self.place
    }

    fn width(&self) -> usize {
        self.columns.len()
    }

    fn is_list(&self, column: usize) -> bool {
        self.columns[column].is_list
    }

    #[inline(always)]
    fn values(&self, column: usize) -> impl Iterator<Item = Value<'_>> {
        self.columns[column].values(self.row)
    }
}

impl Parquet {
    /// The index of a Parquet file is at its end, so a stream is first copied to a temporary file.
    pub(crate) fn open(bytes: Bytes<'_>, path: Option<&Path>) -> Result<Self> {
        let file = match path.filter(|path| path.is_file() && !bytes.was_packed) {
            Some(path) => File::open(path)?,
            None => {
                let mut file = tempfile::tempfile()?;
                io::copy(&mut bytes.into_reader(), &mut file)?;
                file
            }
        };
        guarded(|| SerializedFileReader::new(file)).map(Self)
    }

    fn schema(&self) -> &SchemaDescriptor {
        self.0.metadata().file_metadata().schema_descr()
    }

    /// A field of a structure is named by its path. The index of pandas has no name.
    pub(crate) fn headings(&self) -> Vec<String> {
        let schema = self.schema();
        let heading = |leaf: usize| {
            let root = schema.get_column_root_idx(leaf);
            let is_shared =
                |other| other < schema.num_columns() && schema.get_column_root_idx(other) == root;
            match schema.get_column_root(leaf).name() {
                _ if is_shared(leaf + 1) || is_shared(leaf.wrapping_sub(1)) => {
                    schema.column(leaf).path().string()
                }
                "__index_level_0__" => String::new(),
                name => name.to_owned(),
            }
        };
        (0..schema.num_columns()).map(heading).collect()
    }

    /// The first rows as text, with lists in brackets. Lists of lists are left empty.
    pub(crate) fn sample(&self, count: usize) -> Result<Vec<Vec<String>>> {
        let mut rows = Vec::new();
        self.scan(
            |leaf| self.schema().column(leaf).max_rep_level() < 2,
            count,
            |row| {
                rows.push(row.shown());
                Ok(())
            },
        )?;
        Ok(rows)
    }

    pub(crate) fn read(&self, columns: &Columns, job: Job<'_, '_>) -> Result<Document> {
        let mut is_used = vec![false; self.schema().num_columns()];
        columns.used().for_each(|leaf| is_used[leaf] = true);
        if let Some(leaf) = columns.used().find(|&i| self.schema().column(i).max_rep_level() > 1) {
            return Err(Error::new(format!("column {} holds lists of lists", leaf + 1)));
        }
        let mut assembly = Assembly::new(columns, b',', job)?;
        self.scan(|leaf| is_used[leaf], usize::MAX, |row| assembly.push(row).map(drop))?;
        let mut document = assembly.finish(BatchRow::UNIT)?;
        let entries = self.0.metadata().file_metadata().key_value_metadata();
        let has = |key: &str| entries.is_some_and(|all| all.iter().any(|entry| entry.key == key));
        if has(TEXT_VERTICES) {
            document = name_types::with_text_vertices(document)?;
        }
        if has(TEXT_EDGES) {
            let ids = name_types::as_texts(&document.edge_ids_or_numbers())?;
            document = document.with_edge_ids(ids)?;
        }
        Ok(document)
    }

    /// Calls `visit` on the first `limit` rows.
    fn scan(
        &self,
        is_decoded: impl Fn(usize) -> bool,
        limit: usize,
        mut visit: impl FnMut(&BatchRow<'_>) -> Result<(), String>,
    ) -> Result<()> {
        let mut done = 0;
        for index in 0..self.0.num_row_groups() {
            let count = usize::try_from(self.0.metadata().row_group(index).num_rows()).unwrap_or(0);
            let count = count.min(limit - done);
            if count == 0 {
                continue;
            }
            let mut columns: Vec<Column> = guarded(|| {
                let group = self.0.get_row_group(index)?;
                let open = |leaf| {
                    let reader = is_decoded(leaf).then(|| group.get_column_reader(leaf));
                    Ok(Column::new(reader.transpose()?, self.schema().column(leaf)))
                };
                (0..self.schema().num_columns()).map(open).collect()
            })?;
            for start in (0..count).step_by(BATCH_ROWS) {
                let rows = BATCH_ROWS.min(count - start);
                guarded(|| columns.iter_mut().try_for_each(|one| one.advance(rows)))?;
                for row in 0..rows {
                    done += 1;
                    visit(&BatchRow { columns: &columns, row, place: done as u64 })
                        .map_err(|cause| Error::new(format_args!("row {done}: {cause}")))?;
                }
            }
        }
        Ok(())
    }
}

/// The decoder trusts some of the lengths in a file, and panics if they are damaged.
fn guarded<T>(decode: impl FnOnce() -> Result<T, ParquetError>) -> Result<T> {
    let damaged = |_| Err(ParquetError::General("the file is damaged".into()));
    catch_unwind(AssertUnwindSafe(decode)).unwrap_or_else(damaged).map_err(invalid)
}
