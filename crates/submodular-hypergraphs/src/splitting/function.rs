//! A splitting function at one size of edge, in the form that is quickest to evaluate.

use std::sync::Arc;

use hypergraph_core::{Error, Result, Vertex};

use super::{Family, Oracle, Role, Splitting};
use crate::properties::{Cache, Checker, all_values};

/// An oracle on at most this many vertices is called once for each set, and never again.
const TABLE_LIMIT: usize = 10;

/// Positions are those of the vertices as the user gave them.
pub(crate) struct Function {
    pub splitting: Splitting,
    pub size: usize,
    pub form: Form,
    pub cache: Cache,
}

pub(crate) enum Form {
    /// The values for `0..=size` members.
    ByCount(Box<[f64]>),
    Directed(Arc<[Role]>),
    /// `table` has the value of each bit mask, or nothing.
    Oracle {
        oracle: Arc<Oracle>,
        table: Box<[f64]>,
    },
}

impl Function {
    /// Checks `splitting` on an edge, whose vertices serve to name the sets in an error.
    pub fn new(splitting: &Splitting, vertices: &[Vertex]) -> Result<Self> {
        let size = vertices.len();
        let checker = Checker { splitting, vertices };
        let form = match &splitting.0 {
            Family::Formula(formula) => {
                Form::ByCount((0..=size).map(|count| formula.value(count, size)).collect())
            }
            Family::Concave(function) => {
                let values: Box<[f64]> = (0..=size).map(|count| function(count, size)).collect();
                checker.by_count(&values)?;
                Form::ByCount(values)
            }
            Family::Directed(roles) => {
                Error::check_length("vertices", size, roles.len())?;
                Form::Directed(roles.clone())
            }
            Family::Oracle(oracle) => {
                Error::check_length("vertices", size, oracle.size.unwrap_or(size))?;
                let value = |inside: &[bool]| oracle.function.value(inside);
                if !oracle.trusted {
                    checker.oracle(&value)?;
                }
                if oracle.monotone {
                    checker.monotone(&value)?;
                }
                let table = if size <= TABLE_LIMIT { all_values(size, &value) } else { Vec::new() };
                Form::Oracle { oracle: oracle.clone(), table: table.into() }
            }
        };
        Ok(Self { splitting: splitting.clone(), size, form, cache: Cache::default() })
    }

    /// The value of the set of the positions that `is_inside` accepts.
    #[inline]
    pub fn value_where(&self, is_inside: impl Fn(usize) -> bool) -> f64 {
        let members = || (0..self.size).filter(|&position| is_inside(position));
        match &self.form {
            Form::ByCount(values) => values[members().count()],
            Form::Directed(roles) => {
                let leaves = |position: usize| roles[position].head && !is_inside(position);
                f64::from(members().any(|i| roles[i].tail) && (0..self.size).any(leaves))
            }
            Form::Oracle { oracle, table } if table.is_empty() => {
                oracle.function.value(&(0..self.size).map(&is_inside).collect::<Vec<_>>())
            }
            Form::Oracle { table, .. } => table[members().fold(0, |mask, i| mask | 1 << i)],
        }
    }

    pub fn value(&self, inside: &[bool]) -> f64 {
        match &self.form {
            Form::Oracle { oracle, table } if table.is_empty() => oracle.function.value(inside),
            _ => self.value_where(|position| inside[position]),
        }
    }

    /// Reports, for each position, by how much the value would rise if it changed sides.
    /// `inside` comes back as it was.
    pub fn gains(&self, inside: &mut [bool], mut report: impl FnMut(usize, f64)) {
        let value = self.value(inside);
        match &self.form {
            Form::Directed(roles) => {
                let holds = |i: usize, inside: bool| {
                    (i64::from(roles[i].tail && inside), i64::from(roles[i].head && !inside))
                };
                let all = (0..self.size).map(|i| holds(i, inside[i]));
                let (tails, heads) = all.fold((0, 0), |sum, own| (sum.0 + own.0, sum.1 + own.1));
                for (i, &side) in inside.iter().enumerate() {
                    let (old, new) = (holds(i, side), holds(i, !side));
                    let is_cut = tails - old.0 + new.0 > 0 && heads - old.1 + new.1 > 0;
                    report(i, f64::from(is_cut) - value);
                }
            }
            Form::Oracle { table, .. } if !table.is_empty() => {
                let mask = inside.iter().rfold(0, |mask, &bit| mask << 1 | usize::from(bit));
                (0..self.size).for_each(|i| report(i, table[mask ^ 1 << i] - value));
            }
            _ => {
                for i in 0..self.size {
                    inside[i] ^= true;
                    report(i, self.value(inside) - value);
                    inside[i] ^= true;
                }
            }
        }
    }
}
