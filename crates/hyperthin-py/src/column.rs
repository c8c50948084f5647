//! One column of a data frame, copied out of Python so that it can be read without the GIL.

use std::ops::Range;

use hyperthin::Error;
use hyperthin::io::frame::{self, Value};
use numpy::{PyReadonlyArray1, PyUntypedArray};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyFloat, PyFrozenSet, PyList, PySet, PyString, PyTuple};

use crate::run::Outcome;

const MISSING: Value<'static> = Value::Real(f64::NAN);

#[pyclass(module = "hyperthin._native")]
pub struct Column {
    items: Items,
    /// The bytes of all texts.
    bytes: Vec<u8>,
    /// For each item, its place in `items`. A negative one is missing.
    codes: Option<Vec<i64>>,
    /// Where each row's list begins, and where the last ends.
    starts: Option<Vec<i64>>,
}

enum Items {
    Integers(Vec<i64>),
    Reals(Vec<f64>),
    /// Where each text begins, and where the last ends.
    Texts(Vec<i64>),
    Objects(Vec<Object>),
}

#[derive(Clone, Copy)]
enum Object {
    Integer(i64),
    Real(f64),
    Text { start: usize, length: u32 },
}

impl frame::Column for Column {
    fn is_list(&self) -> bool {
        self.starts.is_some()
    }

    #[inline(always)]
    fn items(&self, row: usize) -> Range<usize> {
        self.starts.as_ref().map_or(row..row + 1, |at| at[row] as usize..at[row + 1] as usize)
    }

    #[inline(always)]
    fn value(&self, item: usize) -> Value<'_> {
        let code = self.codes.as_ref().map_or(Ok(item), |codes| usize::try_from(codes[item]));
        let Ok(item) = code else { return MISSING };
        match &self.items {
            Items::Integers(all) => Value::Integer(all[item]),
            Items::Reals(all) => Value::Real(all[item]),
            Items::Texts(at) => Value::Text(&self.bytes[at[item] as usize..at[item + 1] as usize]),
            Items::Objects(all) => match all[item] {
                Object::Integer(number) => Value::Integer(number),
                Object::Real(number) => Value::Real(number),
                Object::Text { start, length } => {
                    Value::Text(&self.bytes[start..][..length as usize])
                }
            },
        }
    }
}

/// Turns Python objects into numbers and texts.
struct Converter<'a, 'py> {
    objects: Vec<Object>,
    bytes: Vec<u8>,
    nulls: &'a [Bound<'py, PyAny>],
    originals: Option<&'a Bound<'py, PyDict>>,
}

impl Converter<'_, '_> {
    fn push(&mut self, object: &Bound<'_, PyAny>) -> Outcome<()> {
        let converted = if let Ok(text) = object.cast::<PyString>() {
            self.text(text.to_str()?)?
        } else if let Ok(number) = object.cast::<PyFloat>() {
            if let Some(originals) = self.originals.filter(|_| number.value().fract().abs() > 0.0) {
                originals.set_item(number.value().to_string(), object)?;
            }
            Object::Real(number.value())
        } else if self.nulls.iter().any(|null| null.is(object)) {
            Object::Real(f64::NAN)
        } else if let Ok(number) = object.extract() {
            Object::Integer(number)
        } else if object.ne(object).unwrap_or(false) {
            Object::Real(f64::NAN)
        } else {
            let text = object.str()?;
            self.originals.map(|originals| originals.set_item(&text, object)).transpose()?;
            self.text(text.to_str()?)?
        };
        self.objects.push(converted);
        Ok(())
    }

    fn text(&mut self, text: &str) -> Outcome<Object> {
        let too_long = |_| Error::invalid("length of a name", text.len(), "it is above 4 GiB");
        let (start, length) = (self.bytes.len(), text.len().try_into().map_err(too_long)?);
        self.bytes.extend_from_slice(text.as_bytes());
        Ok(Object::Text { start, length })
    }
}

fn is_collection(object: &Bound<'_, PyAny>) -> bool {
    !object.is_instance_of::<PyString>()
        && (object.is_instance_of::<PyList>()
            || object.is_instance_of::<PyTuple>()
            || object.is_instance_of::<PySet>()
            || object.is_instance_of::<PyFrozenSet>()
            || object.is_instance_of::<PyUntypedArray>())
}

impl Column {
    fn of(items: Items, bytes: Vec<u8>) -> Self {
        Self { items, bytes, codes: None, starts: None }
    }
}

#[pymethods]
impl Column {
    #[staticmethod]
    fn integers(values: PyReadonlyArray1<'_, i64>) -> Self {
        Self::of(Items::Integers(values.as_array().to_vec()), Vec::new())
    }

    #[staticmethod]
    fn reals(values: PyReadonlyArray1<'_, f64>) -> Self {
        Self::of(Items::Reals(values.as_array().to_vec()), Vec::new())
    }

    /// Texts as Arrow lays them out.
    #[staticmethod]
    fn texts(bytes: PyReadonlyArray1<'_, u8>, offsets: PyReadonlyArray1<'_, i64>) -> Self {
        Self::of(Items::Texts(offsets.as_array().to_vec()), bytes.as_array().to_vec())
    }

    /// Any objects, or collections of them. One that is no number, text or one of `nulls` is read as
    /// its `str`, under which it is entered in `originals`.
    #[staticmethod]
    fn objects<'py>(
        cells: &Bound<'py, PyList>,
        nulls: Vec<Bound<'py, PyAny>>,
        originals: Option<&Bound<'py, PyDict>>,
    ) -> Outcome<Self> {
        let objects = Vec::with_capacity(cells.len());
        let mut converter = Converter { objects, bytes: Vec::new(), nulls: &nulls, originals };
        let mut starts: Option<Vec<i64>> = None;
        for (row, cell) in cells.iter().enumerate() {
            if is_collection(&cell) {
                starts.get_or_insert_with(|| (0..=row as i64).collect());
                cell.try_iter()?.try_for_each(|item| converter.push(&item?))?;
            } else {
                converter.push(&cell)?;
            }
            starts.iter_mut().for_each(|starts| starts.push(converter.objects.len() as i64));
        }
        Ok(Self { starts, ..Self::of(Items::Objects(converter.objects), converter.bytes) })
    }

    /// Makes row `i` the item that was row `codes[i]`, or a missing one if that is negative.
    fn take(&mut self, codes: PyReadonlyArray1<'_, i64>) {
        let former = |code: i64| match (&self.codes, usize::try_from(code)) {
            (Some(former), Ok(row)) => former.get(row).copied().unwrap_or(-1),
            _ => code,
        };
        self.codes = Some(codes.as_array().iter().copied().map(former).collect());
    }

    /// Makes row `i` the list of the rows from `starts[i]` up to `starts[i + 1]`.
    fn nest(&mut self, starts: PyReadonlyArray1<'_, i64>) {
        self.starts = Some(starts.as_array().to_vec());
    }

    #[getter]
    fn has_lists(&self) -> bool {
        self.starts.is_some()
    }
}
