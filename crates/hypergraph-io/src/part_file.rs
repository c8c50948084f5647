//! The file that gives every vertex its part.

use std::io::Write;
use std::path::Path;

use crate::known_labels::{self, Use, shown, with_reader};
use crate::{Error, KnownLabels, Names, OutputFile, Result, check_label_path};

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
        let parts = known_labels::parse(reader, path, vertices, columns, Use::Copies)?;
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
