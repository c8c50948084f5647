//! Decodes one column of a Parquet file, a batch of rows at a time.

use ::parquet::basic::{ConvertedType, LogicalType, TimeUnit};
use ::parquet::column::reader::{ColumnReader, ColumnReaderImpl};
use ::parquet::data_type::{ByteArray, DataType};
use ::parquet::errors::{ParquetError, Result};
use ::parquet::schema::types::ColumnDescPtr;
use chrono::DateTime;

use crate::table::Value;

const NANOS_A_DAY: i128 = 86_400_000_000_000;

enum Values {
    Integers(Vec<i64>),
    Reals(Vec<f64>),
    Texts(Vec<ByteArray>),
}

pub(super) struct Column {
    /// Absent if the column is not in use.
    reader: Option<ColumnReader>,
    pub(super) is_list: bool,
    batch: Batch,
}

struct Batch {
    about: ColumnDescPtr,
    values: Values,
    /// Where the values of each row begin, and where the last end.
    starts: Vec<usize>,
}

impl Column {
    pub(super) fn new(reader: Option<ColumnReader>, about: ColumnDescPtr) -> Self {
        let is_list = about.max_rep_level() > 0;
        Self {
            reader,
            is_list,
            batch: Batch { about, values: Values::Reals(vec![]), starts: vec![] },
        }
    }

    #[inline(always)]
    pub(super) fn values(&self, row: usize) -> impl Iterator<Item = Value<'_>> {
        let Batch { values, starts, .. } = &self.batch;
        starts.get(row..row + 2).map_or(0..0, |ends| ends[0]..ends[1]).map(
            #[inline(always)]
            move |index| match values {
                Values::Integers(all) => Value::Integer(all[index]),
                Values::Reals(all) => Value::Real(all[index]),
                Values::Texts(all) => Value::Text(all[index].data()),
            },
        )
    }

    /// Moves on to the next `rows` rows, which must be there.
    pub(super) fn advance(&mut self, rows: usize) -> Result<()> {
        let Self { reader: Some(reader), batch, .. } = self else { return Ok(()) };
        batch.values = match reader {
            ColumnReader::BoolColumnReader(reader) => {
                Values::Integers(batch.read(reader, rows)?.into_iter().map(i64::from).collect())
            }
            ColumnReader::Int32ColumnReader(reader) => {
                let is_unsigned = batch.about.converted_type() == ConvertedType::UINT_32;
                let widen = |x: i32| if is_unsigned { (x as u32).into() } else { x.into() };
                let numbers = batch.read(reader, rows)?.into_iter().map(widen).collect();
                batch.integers(numbers)
            }
            ColumnReader::Int64ColumnReader(reader) => {
                let numbers = batch.read(reader, rows)?;
                batch.integers(numbers)
            }
            ColumnReader::Int96ColumnReader(reader) => {
                texts(batch.read(reader, rows)?.iter().map(|time| moment(time.to_nanos().into())))
            }
            ColumnReader::FloatColumnReader(reader) => {
                Values::Reals(batch.read(reader, rows)?.into_iter().map(f64::from).collect())
            }
            ColumnReader::DoubleColumnReader(reader) => Values::Reals(batch.read(reader, rows)?),
            ColumnReader::ByteArrayColumnReader(reader) => {
                let arrays = batch.read(reader, rows)?;
                batch.decimals(&arrays).unwrap_or(Values::Texts(arrays))
            }
            ColumnReader::FixedLenByteArrayColumnReader(reader) => {
                let arrays = Vec::from_iter(batch.read(reader, rows)?.into_iter().map(Into::into));
                let is_half = batch.about.logical_type_ref() == Some(&LogicalType::Float16);
                let hexadecimal = |id: &ByteArray| {
                    let digits = id.data().iter().map(|byte| format!("{byte:02x}"));
                    // The prefix keeps the digits from being read as a weight or an integer.
                    format!("{}{}", if is_half { "f16:" } else { "0x" }, String::from_iter(digits))
                };
                batch.decimals(&arrays).unwrap_or_else(|| texts(arrays.iter().map(hexadecimal)))
            }
        };
        Ok(())
    }
}

impl Batch {
    /// The values that are not null. The levels say which row each belongs to.
    fn read<T: DataType>(
        &mut self,
        reader: &mut ColumnReaderImpl<T>,
        rows: usize,
    ) -> Result<Vec<T::T>> {
        let (mut defined, mut repeated, mut values) = (Vec::new(), Vec::new(), Vec::new());
        let (_, _, levels) =
            reader.read_records(rows, Some(&mut defined), Some(&mut repeated), &mut values)?;
        let (present, mut count) = (self.about.max_def_level(), 0);
        self.starts.clear();
        for level in 0..levels {
            if repeated.get(level).is_none_or(|&depth| depth == 0) {
                self.starts.push(count);
            }
            count += usize::from(defined.get(level).is_none_or(|&depth| depth == present));
        }
        self.starts.push(count);
        if (self.starts.len(), count) != (rows + 1, values.len()) {
            return Err(ParquetError::General(format!("{} lacks rows", self.about.path())));
        }
        Ok(values)
    }

    fn integers(&self, numbers: Vec<i64>) -> Values {
        let moments = |nanos: i128| texts(numbers.iter().map(|&x| moment(i128::from(x) * nanos)));
        match (self.about.logical_type_ref(), self.about.converted_type()) {
            (Some(LogicalType::Timestamp(about)), _) => moments(match about.unit {
                TimeUnit::MILLIS => 1_000_000,
                TimeUnit::MICROS => 1000,
                TimeUnit::NANOS => 1,
            }),
            (_, ConvertedType::DATE) => moments(NANOS_A_DAY),
            (_, ConvertedType::DECIMAL) => self.scaled(numbers.iter().map(|&x| x.into()).collect()),
            (_, ConvertedType::UINT_64) if numbers.iter().any(|&x| x < 0) => {
                texts(numbers.iter().map(|&x| (x as u64).to_string()))
            }
            _ => Values::Integers(numbers),
        }
    }

    /// The numbers of a column of decimals, which are signed and big-endian.
    fn decimals(&self, arrays: &[ByteArray]) -> Option<Values> {
        let number = |array: &ByteArray| {
            let sign = -i128::from(array.data().first().is_some_and(|&byte| byte >= 0x80));
            array.data().iter().fold(sign, |number, &byte| number << 8 | i128::from(byte))
        };
        (self.about.converted_type() == ConvertedType::DECIMAL)
            .then(|| self.scaled(arrays.iter().map(number).collect()))
    }

    fn scaled(&self, numbers: Vec<i128>) -> Values {
        match self.about.type_scale() {
            // These may be ids, which a float would round.
            0 => texts(numbers.iter().map(i128::to_string)),
            scale => Values::Reals(numbers.iter().map(|&x| x as f64 / 10f64.powi(scale)).collect()),
        }
    }
}

fn texts(all: impl Iterator<Item = String>) -> Values {
    Values::Texts(all.map(|text| text.into_bytes().into()).collect())
}

/// A time in UTC, or its date alone at midnight.
fn moment(nanos: i128) -> String {
    const SECOND: i128 = 1_000_000_000;
    let seconds = i64::try_from(nanos.div_euclid(SECOND)).unwrap_or(i64::MAX);
    match DateTime::from_timestamp(seconds, nanos.rem_euclid(SECOND) as u32) {
        Some(time) if nanos % NANOS_A_DAY == 0 => time.date_naive().to_string(),
        Some(time) => time.naive_utc().to_string(),
        None => nanos.to_string(),
    }
}
