//! The file that gives every vertex its part.

use std::io::Write;
use std::path::Path;

use crate::known_labels::{self, Use, shown, with_reader};
use crate::naming::whole_float;
use crate::{Error, KnownLabels, Names, OutputFile, Result, Warning, check_label_path};

/// Reads a part for each of the `vertices`, in any layout of [`read_labels`](crate::read_labels).
///
/// # Errors
/// As that function, and if a vertex has no part.
pub fn read_parts(
    path: &Path,
    vertices: &Names,
    columns: [Option<&str>; 2],
) -> Result<KnownLabels> {
    with_reader(path, |reader, path| {
        let parts = known_labels::parse(reader, path, vertices, columns, Use::Parts)?;
        let (found, all) = (parts.pairs().len(), vertices.len());
        if found == all {
            return Ok(parts);
        }
        let first = (0..).zip(parts.pairs()).take_while(|(vertex, pair)| pair.0 == *vertex).count();
        Err(Error::new(format_args!(
            "it gives a part to only {found} of the {all} vertices, and none to vertex {}",
            shown(&vertices.at(first).to_string())
        )))
    })
}

/// Respells as integers the `parts` that are written as whole floats. Each comes with its line. If most
/// are numbers from 0, it warns of the first that is not, as that may be a mark for no part at all.
pub(crate) fn number_parts<'a>(
    parts: impl Iterator<Item = &'a mut (String, u64)>,
) -> Option<Warning> {
    let (mut lead, mut odd) = (0, None);
    for (part, line) in parts {
        if let Some(number) = whole_float(part) {
            *part = number.to_string();
        }
        let is_number = part.parse::<u64>().is_ok();
        lead += if is_number { 1_i64 } else { -1 };
        odd = odd.or((!is_number).then_some((&*part, *line)));
    }
    let (part, line) = odd.filter(|_| lead > 0)?;
    let part = shown(part);
    Some(Warning::new(format!("line {line}: {part} is unlike the other parts, but counts as one")))
}

/// Writes one part a line, as partitioners do, whole or not at all.
///
/// # Errors
/// As [`write_labels`](crate::write_labels).
pub fn write_parts_in_order(path: &Path, parts: &[u32]) -> Result<()> {
    check_label_path(path)?;
    let (mut text, mut digits) = (Vec::new(), itoa::Buffer::new());
    for &part in parts {
        text.extend(digits.format(part).as_bytes());
        text.push(b'\n');
    }
    let mut file = OutputFile::create(path)?;
    file.write_all(&text).map_err(|error| Error::from(error).in_file(file.label()))?;
    file.commit()
}
