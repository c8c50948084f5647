//! Matrix Market: each row is a hyperedge over the columns where it is not zero.

use hypergraph_core::internal::group;
use hypergraph_core::{Hypergraph, Kind, Vertex};

use crate::blocks::Blocks;
use crate::text::{excerpt, leading_digits, parse_number, words};
use crate::{Document, Error, ReadOptions, Result};

const BANNER: &[u8] = b"%%MatrixMarket";
/// Empty rows cost memory but no input, so a header may claim only so many.
const MAX_SPARE_ROWS: u64 = 1 << 22;

/// Whether the text starts with the banner, in any letter case.
pub(crate) fn has_banner(text: &[u8]) -> bool {
    let start = text.trim_ascii_start().get(..BANNER.len());
    start.is_some_and(|start| start.eq_ignore_ascii_case(BANNER))
}

#[derive(Clone, Copy, PartialEq)]
enum Symmetry {
    General,
    /// One triangle is stored, with the diagonal.
    Mirrored,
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
            b"symmetric" | b"hermitian" => Symmetry::Mirrored,
            b"skew-symmetric" => Symmetry::Skew,
            _ => return unknown(symmetry, "general, symmetric, skew-symmetric or hermitian"),
        };
        Ok(Self { is_array, numbers, symmetry })
    }

    /// The first row that an array stores of a column.
    fn first_row(self, column: u64) -> u64 {
        match self.symmetry {
            Symmetry::General => 0,
            Symmetry::Mirrored => column,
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
    nonzeros: Vec<(u32, Vertex)>,
}

impl Matrix {
    fn new(banner: Banner, line: &[u8], options: &ReadOptions) -> Result<Self, String> {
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
        options.check_vertex_count(usize::try_from(columns).unwrap_or(usize::MAX))?;
        if banner.symmetry != Symmetry::General && rows != columns {
            return Err(format!("a symmetric matrix must be square, not {rows} by {columns}"));
        }
        let expected = entries.unwrap_or(match banner.symmetry {
            Symmetry::General => rows * columns,
            Symmetry::Mirrored => rows * (rows + 1) / 2,
            Symmetry::Skew => rows * rows.saturating_sub(1) / 2,
        });
        if rows > expected.saturating_mul(2).saturating_add(MAX_SPARE_ROWS) {
            let cause = format!("the number of empty rows is above the limit of {MAX_SPARE_ROWS}");
            return Err(format!("with {rows} rows and {expected} entries, {cause}"));
        }
        let next = (banner.first_row(0), 0);
        Ok(Self { banner, rows, columns, expected, found: 0, next, nonzeros: Vec::new() })
    }

    fn add(&mut self, line: &[u8]) -> Result<(), String> {
        if self.found == self.expected {
            return Err(format!("it has more entries than the {} of its header", self.expected));
        }
        self.found += 1;
        let mut words = words(line);
        let (row, column) = if self.banner.is_array {
            let (row, column) = self.next;
            let is_last = row + 1 == self.rows;
            self.next = if is_last {
                (self.banner.first_row(column + 1), column + 1)
            } else {
                (row + 1, column)
            };
            (row, column)
        } else {
            (index("row", words.next(), self.rows)?, index("column", words.next(), self.columns)?)
        };
        let mut is_nonzero = self.banner.numbers == 0;
        for _ in 0..self.banner.numbers {
            is_nonzero |= value(words.next().ok_or("the entry lacks a value")?)? != 0.0;
        }
        if let Some(word) = words.next().filter(|word| !word.starts_with(b"%")) {
            return Err(format!("{} follows a complete entry", excerpt(word)));
        }
        if is_nonzero {
            self.nonzeros.push((row as u32, column as Vertex));
            if self.banner.symmetry != Symmetry::General && row != column {
                self.nonzeros.push((column as u32, row as Vertex));
            }
        }
        Ok(())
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

pub(crate) fn read(mut blocks: Blocks<'_>, options: &ReadOptions) -> Result<Document> {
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
    let Matrix { rows, columns, expected, found, nonzeros, .. } =
        matrix.ok_or_else(|| Error::at(last_line, "it ends before the size of the matrix"))?;
    if found < expected {
        let cause = format!("it ends after {found} of the {expected} entries of its header");
        return Err(Error::at(last_line, cause));
    }
    let pairs = nonzeros.iter().map(|&(row, column)| (row as usize, column));
    let (offsets, pins) = group(rows as usize, pairs);
    let weights = vec![1.0; rows as usize];
    Ok(Hypergraph::from_parts(Kind::Undirected, columns as usize, offsets, pins, weights)?.into())
}
