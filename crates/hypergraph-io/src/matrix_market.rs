//! Matrix Market: each row is a hyperedge over the columns where it is not zero.

use hypergraph_core::internal::group;
use hypergraph_core::{Hypergraph, Kind, Vertex};
use rayon::prelude::*;

use crate::blocks::Blocks;
use crate::text::{excerpt, leading_digits, parse_number, words};
use crate::{Document, Error, ReadOptions, Result};

const BANNER: &[u8] = b"MatrixMarket";
/// Empty rows cost memory but no input, so a header may claim only so many.
const MAX_SPARE_ROWS: u64 = 1 << 22;

/// Whether the text starts with the banner, in any letter case. `printf` halves its `%%`.
pub(crate) fn has_banner(text: &[u8]) -> bool {
    let ([b'%', b'%', rest @ ..] | [b'%', rest @ ..]) = text.trim_ascii_start() else {
        return false;
    };
    rest.get(..BANNER.len()).is_some_and(|start| start.eq_ignore_ascii_case(BANNER))
}

#[derive(Clone, Copy, PartialEq)]
enum Symmetry {
    General,
    /// One triangle is stored, with the diagonal.
    Mirrored,
    /// The same, and the other triangle is its conjugate.
    Hermitian,
    /// One triangle is stored, and the diagonal is zero.
    Skew,
}

#[derive(Clone, Copy)]
struct Banner {
    is_array: bool,
    /// How many numbers make one value.
    numbers: usize,
    symmetry: Symmetry,
}

impl Banner {
    fn parse(line: &[u8]) -> Result<Self, String> {
        let lower = line.to_ascii_lowercase();
        let parts: Vec<_> = words(&lower).take(6).collect();
        let (true, &[_, b"matrix", layout, field, symmetry]) = (has_banner(line), &parts[..])
        else {
            return Err("it must start with `%%MatrixMarket matrix LAYOUT FIELD SYMMETRY`".into());
        };
        let unknown = |word, known| Err(format!("{} must be {known}", excerpt(word)));
        let is_array = match layout {
            b"coordinate" => false,
            b"array" => true,
            _ => return unknown(layout, "coordinate or array"),
        };
        let numbers = match field {
            b"pattern" if is_array => return Err("an array cannot be a pattern".into()),
            b"pattern" => 0,
            b"real" | b"double" | b"integer" | b"unsigned-integer" => 1,
            b"complex" => 2,
            _ => return unknown(field, "pattern, real, integer or complex"),
        };
        let symmetry = match symmetry {
            b"general" => Symmetry::General,
            b"symmetric" => Symmetry::Mirrored,
            b"hermitian" => Symmetry::Hermitian,
            b"skew-symmetric" => Symmetry::Skew,
            _ => return unknown(symmetry, "general, symmetric, skew-symmetric or hermitian"),
        };
        Ok(Self { is_array, numbers, symmetry })
    }

    /// The first row that an array stores of a column.
    fn first_row(self, column: u64) -> u64 {
        match self.symmetry {
            Symmetry::General => 0,
            Symmetry::Mirrored | Symmetry::Hermitian => column,
            Symmetry::Skew => column + 1,
        }
    }
}

struct Matrix {
    banner: Banner,
    rows: u64,
    columns: u64,
    expected: u64,
    found: u64,
    /// The row and column of an array's next value.
    next: (u64, u64),
    /// Of a symmetric matrix, those of the lower triangle.
    nonzeros: Vec<(u32, Vertex)>,
    /// Their numbers, where an entry may come twice.
    values: Vec<f64>,
    /// Whether the numbers count, and not only where they stand.
    is_of_features: bool,
}

impl Matrix {
    /// There are no `options` for features.
    fn new(banner: Banner, line: &[u8], options: Option<&ReadOptions>) -> Result<Self, String> {
        let sizes: Option<Vec<u64>> = words(line).take(4).map(integer).collect();
        let (rows, columns, entries) = match (banner.is_array, sizes.as_deref()) {
            (true, Some(&[rows, columns])) => (rows, columns, None),
            (false, Some(&[rows, columns, entries])) => (rows, columns, Some(entries)),
            (true, _) => return Err(format!("{} must be `ROWS COLUMNS`", excerpt(line))),
            (false, _) => return Err(format!("{} must be `ROWS COLUMNS ENTRIES`", excerpt(line))),
        };
        if rows > u64::from(u32::MAX) {
            return Err(format!("{rows} rows are above the limit of {}", u32::MAX));
        }
        match options {
            Some(options) => {
                options.check_vertex_count(usize::try_from(columns).unwrap_or(usize::MAX))?
            }
            None if columns > u64::from(u32::MAX) => {
                return Err(format!("{columns} columns are above the limit of {}", u32::MAX));
            }
            None => {}
        }
        if banner.symmetry != Symmetry::General && rows != columns {
            return Err(format!("a symmetric matrix must be square, not {rows} by {columns}"));
        }
        let expected = entries.unwrap_or(match banner.symmetry {
            Symmetry::General => rows * columns,
            Symmetry::Mirrored | Symmetry::Hermitian => rows * (rows + 1) / 2,
            Symmetry::Skew => rows * rows.saturating_sub(1) / 2,
        });
        if rows > expected.saturating_mul(2).saturating_add(MAX_SPARE_ROWS) {
            let cause = format!("the number of empty rows is above the limit of {MAX_SPARE_ROWS}");
            return Err(format!("with {rows} rows and {expected} entries, {cause}"));
        }
        let next = (banner.first_row(0), 0);
        Ok(Self {
            banner,
            rows,
            columns,
            expected,
            found: 0,
            next,
            nonzeros: Vec::new(),
            values: Vec::new(),
            is_of_features: options.is_none(),
        })
    }

    /// The row and column of an entry that is written as most are, and the rest of its line.
    fn plain_place<'a>(&self, line: &'a [u8]) -> Option<((u64, u64), &'a [u8])> {
        let (row @ 1.., [b' ', rest @ ..]) = leading_digits(line) else { return None };
        let (column @ 1.., rest @ ([] | [b' ', ..])) = leading_digits(rest) else { return None };
        let is_valid = !self.banner.is_array && row <= self.rows && column <= self.columns;
        is_valid.then_some(((row - 1, column - 1), rest))
    }

    fn add(&mut self, line: &[u8]) -> Result<(), String> {
        if self.found == self.expected {
            return Err(format!("it has more entries than the {} of its header", self.expected));
        }
        self.found += 1;
        let plain = self.plain_place(line);
        let mut words = words(plain.map_or(line, |(_, rest)| rest));
        let (row, column) = if self.banner.is_array {
            let (row, column) = self.next;
            let is_last = row + 1 == self.rows;
            self.next = if is_last {
                (self.banner.first_row(column + 1), column + 1)
            } else {
                (row + 1, column)
            };
            (row, column)
        } else if let Some((place, _)) = plain {
            place
        } else {
            (index("row", words.next(), self.rows)?, index("column", words.next(), self.columns)?)
        };
        let mut parts = [0.0; 2];
        for part in &mut parts[..self.banner.numbers] {
            *part = value(words.next().ok_or("the entry lacks a value")?)?;
        }
        if let Some(word) = words.next().filter(|word| !word.starts_with(b"%")) {
            return Err(format!("{} follows a complete entry", excerpt(word)));
        }
        if self.is_of_features && (!parts[0].is_finite() || parts[1] != 0.0) {
            return Err(format!("row {} has a feature that is not a finite, real number", row + 1));
        }
        if self.banner.numbers > 0 && parts == [0.0; 2] {
            return Ok(());
        }
        let (place, [real, imaginary]) = ((row as u32, column as Vertex), parts);
        let (place, parts) = match self.banner.symmetry {
            Symmetry::Mirrored if row < column => ((place.1, place.0), parts),
            Symmetry::Hermitian if row < column => ((place.1, place.0), [real, -imaginary]),
            Symmetry::Skew if row < column => ((place.1, place.0), [-real, -imaginary]),
            _ => (place, parts),
        };
        self.nonzeros.push(place);
        if !self.banner.is_array || self.is_of_features {
            self.values.extend_from_slice(&parts[..self.banner.numbers]);
        }
        Ok(())
    }

    /// Drops the places whose repeated entries sum to zero.
    fn cancel_repeats(&mut self) {
        let mut entries = Vec::from_iter(self.nonzeros.drain(..).zip(0_usize..));
        entries.par_sort_unstable();
        let numbers = self.banner.numbers;
        let is_nonzero = |same: &&[(_, usize)]| {
            let sum = |part: usize| {
                same.iter().map(|entry| self.values[entry.1 * numbers + part]).sum::<f64>()
            };
            (0..numbers).any(|part| sum(part) != 0.0)
        };
        self.nonzeros =
            entries.chunk_by(|a, b| a.0 == b.0).filter(is_nonzero).map(|same| same[0].0).collect();
    }

    /// The hypergraph, and whether a place was given twice.
    fn to_graph(&self) -> Result<(Hypergraph, bool)> {
        let stored = self.nonzeros.iter().map(|&(row, column)| (row as usize, column));
        let mirrored =
            if self.banner.symmetry == Symmetry::General { &[] } else { &self.nonzeros[..] };
        let mirrored = mirrored.iter().filter(|(row, column)| row != column);
        let (rows, columns) = (self.rows as usize, self.columns as usize);
        let (offsets, pins) =
            group(rows, stored.chain(mirrored.map(|&(row, column)| (column as usize, row))));
        let given = pins.len();
        let graph =
            Hypergraph::from_parts(Kind::Undirected, columns, offsets, pins, vec![1.0; rows])?;
        let has_repeats = graph.pin_count() < given;
        Ok((graph, has_repeats))
    }
}

fn integer(word: &[u8]) -> Option<u64> {
    let (value, rest) = leading_digits(word);
    rest.is_empty().then_some(value)
}

fn index(noun: &str, word: Option<&[u8]>, count: u64) -> Result<u64, String> {
    let word = word.ok_or_else(|| format!("the entry lacks a {noun}"))?;
    let index = integer(word).filter(|index| (1..=count).contains(index)).map(|index| index - 1);
    index.ok_or_else(|| format!("invalid {noun} {}: it must be from 1 to {count}", excerpt(word)))
}

fn value(word: &[u8]) -> Result<f64, String> {
    // Fortran writes exponents with D, and some locales a decimal comma.
    let respell = |&byte: &u8| match byte {
        b'D' | b'd' => b'e',
        b',' => b'.',
        _ => byte,
    };
    parse_number(word)
        .or_else(|| parse_number(&word.iter().map(respell).collect::<Vec<u8>>()))
        .ok_or_else(|| format!("invalid value {}: it is not a number", excerpt(word)))
}

fn parse(mut blocks: Blocks<'_>, options: Option<&ReadOptions>) -> Result<Matrix> {
    let (mut banner, mut matrix, mut last_line) = (None, None::<Matrix>, 1);
    while let Some(block) = blocks.next_block()? {
        for (number, line) in block.lines() {
            last_line = number;
            let outcome = match (banner, &mut matrix) {
                (None, _) if has_banner(line) => Banner::parse(line).map(|new| banner = Some(new)),
                _ if matches!(line, [b'%' | b'#', ..]) => Ok(()),
                (None, _) => Banner::parse(line).map(drop),
                (Some(banner), None) => {
                    Matrix::new(banner, line, options).map(|new| matrix = Some(new))
                }
                (_, Some(matrix)) => matrix.add(line),
            };
            outcome.map_err(|cause| Error::at(number, cause))?;
        }
    }
    let matrix =
        matrix.ok_or_else(|| Error::at(last_line, "it ends before the size of the matrix"))?;
    let Matrix { expected, found, .. } = matrix;
    if found < expected {
        let cause = format!("it ends after {found} of the {expected} entries of its header");
        return Err(Error::at(last_line, cause));
    }
    Ok(matrix)
}

/// A row, a column and their value.
pub(crate) type Entry = (u32, u32, f64);

/// The number of rows and of columns, and the entries that are not zero. Those of a pattern are 1.
pub(crate) fn read_values(blocks: Blocks<'_>) -> Result<([usize; 2], Vec<Entry>)> {
    let Matrix { banner, rows, columns, nonzeros, values, .. } = parse(blocks, None)?;
    let mut entries = Vec::with_capacity(nonzeros.len());
    for (index, (row, column)) in nonzeros.into_iter().enumerate() {
        let value = if banner.numbers == 0 { 1.0 } else { values[index * banner.numbers] };
        entries.push((row, column, value));
        if banner.symmetry != Symmetry::General && row != column {
            entries.push((
                column,
                row,
                if banner.symmetry == Symmetry::Skew { -value } else { value },
            ));
        }
    }
    Ok(([rows as usize, columns as usize], entries))
}

pub(crate) fn read(blocks: Blocks<'_>, options: &ReadOptions) -> Result<Document> {
    let mut matrix = parse(blocks, Some(options))?;
    let (graph, has_repeats) = matrix.to_graph()?;
    if !has_repeats || matrix.values.is_empty() {
        return Ok(graph.into());
    }
    drop(graph);
    matrix.cancel_repeats();
    Ok(matrix.to_graph()?.0.into())
}
