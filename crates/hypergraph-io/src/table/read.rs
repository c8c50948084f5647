//! Reads a table from text.

use super::cells::{Row, Value};
use super::{Assembly, Columns, Record, Ruling};
use crate::blocks::Blocks;
use crate::headings::is_one_of;
use crate::job::Job;
use crate::{Document, Result, Warning};

impl Row for Record {
    const TEXTS: super::Texts = super::Texts::Spelt;
    const UNIT: &'static str = "line";

    fn place(&self) -> u64 {
        self.line
    }

    fn width(&self) -> usize {
        Self::width(self)
    }

    fn is_list(&self, _: usize) -> bool {
        false
    }

    #[inline(always)]
    fn values(&self, column: usize) -> impl Iterator<Item = Value<'_>> {
        Some(self.cell(column)).filter(|cell| !cell.is_empty()).map(Value::Text).into_iter()
    }
}

pub(crate) fn read(
    blocks: Blocks<'_>,
    ruling: Ruling,
    columns: &Columns,
    job: Job<'_, '_>,
) -> Result<Document> {
    let Job { path, options, outlet, warnings } = job;
    let job = Job { path, options, outlet, warnings: &mut *warnings };
    let mut assembly = Assembly::new(columns, ruling.separator, job)?;
    let needs_every_cell = !columns.key.is_empty() || columns.has_lists() || columns.is_matrix();
    let members = columns.members.iter().map(|member| member.column);
    let last = members.chain(columns.key.clone()).filter(|_| needs_every_cell).max();
    let mut doubt = None;
    Record::new(ruling).scan_all(blocks, |row| {
        if columns.open_from.is_none() {
            row.check_width(ruling.width)?;
        }
        if last.or(columns.attributes).is_some_and(|column| row.lacks(column)) {
            return Err("it lacks a cell that the other rows have; is the file truncated?".into());
        }
        let is_total = |&edge: &usize| {
            row.cell(columns.members[0].column).is_empty() && is_one_of(row.cell(edge), "total sum")
        };
        if row.starts_like_comment || columns.key.first().is_some_and(is_total) {
            doubt.get_or_insert(row.line);
        }
        assembly.push(row).map(drop)
    })?;
    let document = assembly.finish(Record::UNIT)?;
    warnings.extend(doubt.filter(|_| ruling.has_comments).map(|line| {
        Warning::new(format!("line {line} was read as data; if it is not, start it with `# `"))
    }));
    Ok(document)
}
