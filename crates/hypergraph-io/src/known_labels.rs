//! Reads the labels of vertices: pairs, a table with headings, or one label a line.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use hypergraph_core::Vertex;

use crate::blocks::Blocks;
use crate::decode::{Text, legacy_warning};
use crate::detect::{self, Clues, LabelLayout};
use crate::list::{Separator, Token, Tokens, without_padding};
use crate::naming::whole_float;
use crate::part_file::number_parts;
use crate::spelling::read_name;
use crate::table::Record;
use crate::text::{excerpt, parse_number};
use crate::{Error, Name, Names, Result, Warning};

/// The labels of some vertices.
#[derive(Clone, Debug)]
pub struct KnownLabels {
    pairs: Vec<(Vertex, usize)>,
    names: Names,
    warnings: Vec<Warning>,
}

impl KnownLabels {
    /// Each labelled vertex once, rising, with the index of its label in [`Self::names`].
    pub fn pairs(&self) -> &[(Vertex, usize)] {
        &self.pairs
    }

    /// The distinct labels, sorted, so that the order of the lines does not matter.
    pub fn names(&self) -> &Names {
        &self.names
    }

    /// What was guessed.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }
}

/// Reads labels, from standard input if `path` is `-`. The file has one of three layouts:
///
/// - One `vertex label` pair a line, with the comments, separators and quotes of a list.
/// - A table whose headings tell the two columns, as in `label,note,vertex`. It may have titles.
/// - One label a line, for every vertex in order.
///
/// A pair may repeat. In the last two layouts, an empty cell, `NA` or `nan` is no label.
///
/// # Errors
/// If the file cannot be read or has no pair, a line is not a pair, a vertex is not among
/// `vertex_names`, or a vertex has two labels.
///
/// ```
/// use hypergraph_io::{Names, read_labels};
/// # let directory = tempfile::tempdir()?;
/// # let path = directory.path().join("known.txt");
/// std::fs::write(&path, "cy red\n\"bob b\" blue\n")?;
/// let known = read_labels(&path, &Names::new(["ann", "bob b", "cy"])?)?;
/// assert_eq!(known.pairs(), [(1, 0), (2, 1)]);
/// assert_eq!(known.names().find("red"), Some(1));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn read_labels(path: impl AsRef<Path>, vertex_names: &Names) -> Result<KnownLabels> {
    read_label_columns(path, vertex_names, None, None)
}

/// As [`read_labels`], with the columns of the vertices and the labels given by heading, by number
/// from 1, or as `last`.
///
/// # Errors
/// As [`read_labels`], and if the file has no such column.
pub fn read_label_columns(
    path: impl AsRef<Path>,
    vertex_names: &Names,
    vertex_column: Option<&str>,
    label_column: Option<&str>,
) -> Result<KnownLabels> {
    let chosen = [vertex_column, label_column];
    with_reader(path.as_ref(), |reader, path| {
        parse(reader, path, vertex_names, chosen, Use::Classes)
    })
}

/// What the labels are for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Use {
    /// They are classes, so a column of labels that all differ is something else.
    Classes,
    /// They are only copied.
    Copies,
    /// They are the parts of a partition, which as a rule are numbers.
    Parts,
}

/// Calls `parse` with the file or with standard input, and names that in an error.
pub(crate) fn with_reader<T>(
    path: &Path,
    parse: impl FnOnce(&mut dyn Read, Option<&Path>) -> Result<T>,
) -> Result<T> {
    if path == Path::new("-") {
        return parse(&mut io::stdin(), None).map_err(|error| error.in_file("standard input"));
    }
    let file = File::open(path).map_err(Error::from);
    file.and_then(|mut file| parse(&mut file, Some(path)))
        .map_err(|error| error.in_file(path.display()))
}

/// Each vertex's label, and the line that gave it.
#[derive(Default)]
struct Found(BTreeMap<Vertex, (String, u64)>);

impl Found {
    fn add(
        &mut self,
        vertex: Option<usize>,
        name: &str,
        label: &str,
        line: u64,
    ) -> Result<(), String> {
        let vertex =
            vertex.ok_or_else(|| format!("the hypergraph has no vertex {}", shown(name)))?;
        let (first, first_line) =
            self.0.entry(vertex as Vertex).or_insert_with(|| (label.into(), line));
        if first == label {
            return Ok(());
        }
        let [name, label, first] = [name, label, first].map(shown);
        Err(format!("vertex {name} has the label {label} here, but {first} on line {first_line}"))
    }

    fn into_labels(self, warnings: Vec<Warning>) -> Result<KnownLabels> {
        if self.0.is_empty() {
            return Err(Error::new("it has no `vertex label` pair"));
        }
        let mut labels: Vec<Name<'_>> =
            self.0.values().map(|(label, _)| Name::parse(label)).collect();
        labels.sort_unstable();
        labels.dedup();
        let index = |label| labels.partition_point(|other| *other < Name::parse(label));
        let pairs = self.0.iter().map(|(&vertex, (label, _))| (vertex, index(label))).collect();
        Ok(KnownLabels { pairs, names: Names::from_distinct(labels), warnings })
    }
}

pub(crate) fn parse(
    reader: impl Read,
    path: Option<&Path>,
    names: &Names,
    chosen: [Option<&str>; 2],
    purpose: Use,
) -> Result<KnownLabels> {
    let (all, place) = names.with_the_left_out();
    let find = vertex_finder(all);
    let (mut found, mut alone) = (Found::default(), Vec::new());
    let is_vertex = |cell: &str| find(cell).is_some();
    let is_partition = purpose == Use::Parts;
    let clues =
        Clues { is_data: &is_vertex, may_be_vertex: &is_vertex, is_map: false, is_partition };
    let mut warnings = scan(reader, path, clues, chosen, |line, entry| match entry {
        Entry::Row(_, label) if is_unknown(&label) => Ok(()),
        Entry::Pair(_, label) if is_partition && is_unknown(&label) => Ok(()),
        Entry::Pair(name, label) | Entry::Row(name, label) => {
            found.add(find(&name), &name, &label, line)
        }
        Entry::Alone(label) => {
            alone.push((line, label));
            Ok(())
        }
    })?;
    refuse_joined_pairs(&alone, &find)?;
    // One label a line may be for a component or for the whole.
    if (1..all.len()).contains(&alone.len()) {
        in_order(&alone, names, purpose, &mut found, &mut warnings)?;
    } else {
        in_order(&alone, all, purpose, &mut found, &mut warnings)?;
        let had_labels = !found.0.is_empty();
        let placed = |(vertex, label): (Vertex, _)| Some((place(vertex as usize)?, label));
        found.0 = found.0.into_iter().filter_map(placed).collect();
        if had_labels && found.0.is_empty() {
            return Err(Error::new("none of its vertices is in the largest component"));
        }
    }
    if is_partition {
        warnings.extend(number_parts(found.0.values_mut()));
    }
    found.into_labels(warnings)
}

/// As [`Names::finder`], where `7.0` is the vertex 7 too.
pub(crate) fn vertex_finder(names: &Names) -> impl Fn(&str) -> Option<usize> {
    let exactly = names.finder();
    move |name| exactly(name).or_else(|| exactly(&whole_float(name)?.to_string()))
}

/// One line of a file of labels.
pub(crate) enum Entry {
    /// A vertex and its label, as in a list.
    Pair(String, String),
    /// The same from a table, where a cell may be empty.
    Row(String, String),
    /// A label without its vertex.
    Alone(String),
}

/// Gives `take` each entry with its line, and returns what was guessed.
pub(crate) fn scan(
    reader: impl Read,
    path: Option<&Path>,
    clues: Clues<'_>,
    chosen: [Option<&str>; 2],
    mut take: impl FnMut(u64, Entry) -> Result<(), String>,
) -> Result<Vec<Warning>> {
    let text = Text::new(reader)?;
    let is_legacy = text.is_legacy();
    let (mut blocks, mut warnings) = (Blocks::new(text), Vec::new());
    match detect::label_layout(&mut blocks, path, clues, chosen, &mut warnings)? {
        LabelLayout::Pairs { after, separator } => {
            blocks.skip_through(after)?;
            while let Some(block) = blocks.next_block()? {
                for (number, line) in block.content() {
                    let add = |[name, label]: [String; 2]| take(number, Entry::Pair(name, label));
                    let added =
                        pair(line, separator, clues).and_then(|pair| pair.map_or(Ok(()), add));
                    added.map_err(|cause| Error::at(number, cause))?;
                }
            }
        }
        LabelLayout::Table { ruling, vertex, label } => {
            Record::new(ruling).scan_all(blocks, |row| {
                row.check_width(ruling.width)?;
                take(row.line, Entry::Row(cell(row, vertex), cell(row, label)))
            })?
        }
        LabelLayout::Ragged { ruling, vertex } => Record::new(ruling).scan_all(blocks, |row| {
            let last = row.length().checked_sub(1).filter(|&last| last > vertex);
            let label = last.map_or_else(String::new, |last| cell(row, last));
            take(row.line, Entry::Row(cell(row, vertex), label))
        })?,
        LabelLayout::InOrder(ruling) => Record::new(ruling).scan_all(blocks, |row| {
            row.check_width(1)?;
            take(row.line, Entry::Alone(cell(row, 0)))
        })?,
    }
    warnings.extend(is_legacy.get().then(legacy_warning));
    Ok(warnings)
}

pub(crate) fn cell(row: &Record, column: usize) -> String {
    read_name(&String::from_utf8_lossy(row.cell(column)), &mut String::new()).to_string()
}

pub(crate) fn is_unknown(label: &str) -> bool {
    matches!(label, "" | "NA" | "nan" | "NaN" | "<NA>")
}

/// Lines such as `4: x` and `4=x` look like labels alone, but each starts with another vertex.
fn refuse_joined_pairs(
    lines: &[(u64, String)],
    find: impl Fn(&str) -> Option<usize>,
) -> Result<()> {
    let mut seen = foldhash::HashSet::default();
    let is_pair = |(_, text): &(u64, String)| {
        let vertex = text.split_once([':', '=']).and_then(|(name, _)| find(name.trim()));
        vertex.is_some_and(|vertex| seen.insert(vertex))
    };
    match lines.first() {
        Some((line, first)) if lines.iter().all(is_pair) => Err(Error::at(
            *line,
            format_args!(
                "{} is not a `vertex label` pair; write a blank in place of the `:` or `=`",
                shown(first)
            ),
        )),
        _ => Ok(()),
    }
}

/// Whether the word `first` is a header however many `others` follow: a usual one, or above numbers.
fn is_surely_header(first: &str, others: &[(u64, String)]) -> bool {
    let is_number = |label: &str| parse_number(label.as_bytes()).is_some();
    let mut known = others.iter().filter(|other| !is_unknown(&other.1)).peekable();
    let is_above_numbers = known.peek().is_some() && known.all(|other| is_number(&other.1));
    detect::is_label_heading(first) || (is_above_numbers && !is_unknown(first) && !is_number(first))
}

/// Takes one label for each vertex. A single line more is a header.
fn in_order(
    lines: &[(u64, String)],
    names: &Names,
    purpose: Use,
    found: &mut Found,
    warnings: &mut Vec<Warning>,
) -> Result<()> {
    let Some((line, first)) = lines.first() else { return Ok(()) };
    let is_word =
        first.contains(char::is_alphabetic) && lines[1..].iter().all(|other| other.1 != *first);
    if is_word && lines.len() == names.len() && is_surely_header(first, &lines[1..]) {
        return Err(Error::at(
            *line,
            format_args!(
                "{} looks like a header, and {} labels follow it, for {} vertices; write `NA` for a \
                 label that is not known, or give `vertex label` pairs",
                shown(first),
                lines.len() - 1,
                names.len()
            ),
        ));
    }
    let labels = &lines[usize::from(is_word && lines.len() == names.len() + 1)..];
    let distinct = foldhash::HashSet::from_iter(labels.iter().map(|label| &label.1)).len();
    let is_no_classes = purpose == Use::Classes && distinct == labels.len() && distinct > 2;
    if labels.len() != names.len() || is_no_classes {
        let (count, vertices) = (lines.len(), names.len());
        return Err(Error::at(
            *line,
            format_args!(
                "{} is not a `vertex label` pair, and the file is not one label for each vertex either: \
             it has {count} lines with {distinct} labels, for {vertices} vertices",
                shown(first)
            ),
        ));
    }
    if purpose != Use::Classes && labels.len() < lines.len() {
        warnings.push(Warning::new(format!("line {line} was read as a header")));
    }
    if !names.is_numbered() {
        warnings.push(guessed_order("labels", names));
    }
    let known = (0..).zip(labels).filter(|(_, (_, label))| !is_unknown(label));
    found.0.extend(known.map(|(vertex, (line, label))| (vertex, (label.clone(), *line))));
    Ok(())
}

/// Says that the `things` of a file went to the vertices by their position.
pub(crate) fn guessed_order(things: &str, names: &Names) -> Warning {
    let order =
        Vec::from_iter(names.iter().take(3).map(|name| shown(&name.to_string()))).join(", ");
    Warning::new(format!(
        "it names no vertices, so its {things} were given to them in the order {order} and so on"
    ))
}

/// The two names of a line, or none if it is blank.
fn pair(
    line: &[u8],
    separator: Separator,
    clues: Clues<'_>,
) -> Result<Option<[String; 2]>, String> {
    let not_a_pair =
        |advice: &str| format!("{} is not a `vertex label` pair; {advice}", excerpt(line));
    let mut tokens = Tokens::new(separator);
    tokens.start(without_padding(line));
    let mut names = Vec::new();
    while let Some(token) = tokens.next_token()? {
        match token {
            Token::Name(Name::Text(text)) => names.push(text.to_owned()),
            Token::Name(Name::Integer(value)) => names.push(value.to_string()),
            _ => return Err(not_a_pair("leave out the `:` or `->`, or quote the name")),
        }
    }
    match names.len() {
        0 => Ok(None),
        1 if clues.is_map => Err(not_a_pair("give the vertex and its coarse vertex")),
        1 => Err(not_a_pair("give both, and leave out vertices whose label is not known")),
        2 => Ok(names.try_into().ok()),
        _ if clues.is_map => Err(not_a_pair(&format!(
            "quote a name that has spaces, and {}",
            Clues::KEEP_TWO_COLUMNS
        ))),
        _ => Err(not_a_pair(
            "quote a name that has spaces, or choose --label-vertex-column and --label-column",
        )),
    }
}

pub(crate) fn shown(name: &str) -> String {
    excerpt(name.as_bytes())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &[u8]) -> Result<KnownLabels> {
        parse(text, None, &Names::new(["7", "b b", "zoë"])?, [None; 2], Use::Classes)
    }

    #[test]
    fn spellings_of_one_file_agree() {
        let utf16 = "\u{feff}zoë\tx\r\nb b\t10\r\n".encode_utf16().flat_map(u16::to_le_bytes);
        for text in [
            "# known\n\"b b\" 10\nzoë x # sure\nzoë x".as_bytes(),
            "Node ID;Class\n;\nb b;10;\nzoë;x;\n".as_bytes(),
            b"zo\xeb,x\nb b,10\n",
            &utf16.collect::<Vec<_>>(),
        ] {
            let known = read(text).unwrap();
            assert_eq!(known.pairs(), [(1, 0), (2, 1)]);
            assert!(known.names().iter().eq([Name::Integer(10), Name::Text("x")]));
        }
    }

    #[test]
    fn errors_name_line_and_cause() {
        for (text, message) in [
            ("07 x\n", "line 1: the hypergraph has no vertex `07`"),
            ("7 x\nnode y\n", "line 2: the hypergraph has no vertex `node`"),
            ("7 x\n\n7 y\n", "line 3: vertex `7` has the label `y` here, but `x` on line 1"),
            ("7\n", "line 1: `7` is not a `vertex label` pair"),
            ("b b x\n", "line 1: `b b x` is not a `vertex label` pair"),
            ("# nothing\n", "it has no"),
        ] {
            let error = read(text.as_bytes()).unwrap_err().to_string();
            assert!(error.starts_with(message), "{error}");
        }
    }
}
