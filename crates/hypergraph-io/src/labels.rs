//! Files with one `vertex label` pair a line, or with the score of each label.

use std::io::Write;
use std::path::Path;

use hypergraph_core::Error as CoreError;

use crate::list::Separator;
use crate::spelling::{Spellings, Style};
use crate::text::push_number;
use crate::{Error, Format, Names, OutputFile, Result};

/// Writes one `vertex label` pair a line, whole or not at all, or to standard output if `path` is
/// `-`. Vertex `v` gets the label `label_names.get(labels[v])`. Names are quoted as in a list.
/// A `.csv` or `.tsv` file has its own separator, and no name in it runs as a formula.
///
/// # Errors
/// If there is not one label a vertex, a label has no name, the extension is that of another
/// format, or the file cannot be written.
///
/// ```
/// use hypergraph_io::{Names, write_labels};
/// # let directory = tempfile::tempdir()?;
/// # let path = directory.path().join("labels.txt");
/// write_labels(&path, &Names::new(["ann", "bob b"])?, &[1, 0], &Names::numbered(2))?;
/// assert_eq!(std::fs::read_to_string(&path)?, "ann 2\n\"bob b\" 1\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn write_labels(
    path: impl AsRef<Path>,
    vertex_names: &Names,
    labels: &[usize],
    label_names: &Names,
) -> Result<()> {
    label_file(path.as_ref(), vertex_names, labels, label_names)?.commit()
}

/// What [`write_labels`] writes, before it is put in place.
pub fn label_file(
    path: &Path,
    vertex_names: &Names,
    labels: &[usize],
    label_names: &Names,
) -> Result<OutputFile> {
    CoreError::check_length("labels", labels.len(), vertex_names.len())?;
    labels
        .iter()
        .try_for_each(|&l| CoreError::check_index("label", l, label_names.len(), "names"))?;
    check_label_path(path)?;
    let separator = Separator::for_path(path);
    let [vertex_names, label_names] =
        [vertex_names, label_names].map(|names| Spellings::new(names, Style::line(separator)));
    let mut file = OutputFile::create(path)?;
    let mut line = Vec::new();
    for (vertex, &label) in labels.iter().enumerate() {
        line.clear();
        vertex_names.push(&mut line, vertex);
        line.push(separator.byte());
        label_names.push(&mut line, label);
        line.push(b'\n');
        file.write_all(&line).map_err(|error| Error::from(error).in_file(file.label()))?;
    }
    Ok(file)
}

/// A table with a header, and a row of `scores` for each vertex, before it is put in place.
pub fn score_file<'a>(
    path: &Path,
    vertex_names: &Names,
    scores: impl Iterator<Item = &'a [f64]>,
    label_names: &Names,
) -> Result<OutputFile> {
    check_label_path(path)?;
    let separator = Separator::for_path(path);
    let [vertices, labels] =
        [vertex_names, label_names].map(|names| Spellings::new(names, Style::line(separator)));
    let mut file = OutputFile::create(path)?;
    let mut line = b"vertex".to_vec();
    for label in 0..label_names.len() {
        line.push(separator.byte());
        labels.push(&mut line, label);
    }
    line.push(b'\n');
    for (vertex, row) in scores.enumerate() {
        vertices.push(&mut line, vertex);
        for &score in row {
            line.push(separator.byte());
            push_number(&mut line, score);
        }
        line.push(b'\n');
        file.write_all(&line).map_err(|error| Error::from(error).in_file(file.label()))?;
        line.clear();
    }
    Ok(file)
}

/// Puts all of the `files` in place, or none.
pub fn commit_together(files: Vec<OutputFile>) -> Result<()> {
    OutputFile::commit_together(files)
}

/// Checks that the extension of `path` promises nothing but lines of plain text.
///
/// # Errors
/// If it stands for a format of hypergraphs, or for one that is not supported.
#[doc(hidden)]
pub fn check_label_path(path: &Path) -> Result<()> {
    let Some(format) = Format::from_output_path(path)?.filter(|&format| format != Format::List)
    else {
        return Ok(());
    };
    let cause = format!(
        "its extension stands for {format}, and this is plain text; use .txt, .csv or .tsv"
    );
    Err(Error::new(cause).in_file(path.display()))
}
