//! Reads files with one `vertex label` pair a line.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use hypergraph_core::Vertex;

use crate::blocks::Blocks;
use crate::decode::Text;
use crate::list::{Separator, Token, Tokens, without_padding};
use crate::text::excerpt;
use crate::{Error, Name, Names, Result, Warning};

/// First words that mark a header line, unless they name a vertex.
const HEADINGS: [&str; 8] =
    ["vertex", "node", "id", "name", "vertexid", "nodeid", "vertexname", "nodename"];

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

/// Reads one `vertex label` pair a line, from standard input if `path` is `-`. Encodings, comments,
/// separators and quotes are those of a list. A header such as `vertex,label` is skipped, and a
/// pair may repeat.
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
    let path = path.as_ref();
    if path == Path::new("-") {
        return parse(io::stdin(), None, vertex_names).map_err(|e| e.in_file("standard input"));
    }
    let file = File::open(path).map_err(Error::from);
    file.and_then(|file| parse(file, Some(path), vertex_names))
        .map_err(|error| error.in_file(path.display()))
}

fn parse(reader: impl Read, path: Option<&Path>, vertex_names: &Names) -> Result<KnownLabels> {
    let text = Text::new(reader)?;
    let is_legacy = text.is_legacy();
    let (mut blocks, find) = (Blocks::new(text), vertex_names.finder());
    let mut found = std::collections::BTreeMap::<Vertex, (String, u64)>::new();
    let (mut separator, mut is_first) = (None, true);
    while let Some(block) = blocks.next_block()? {
        for (number, line) in block.content() {
            let separator = *separator.get_or_insert_with(|| Separator::detect(&block, path));
            let at_line = |cause| Error::at(number, cause);
            let Some([name, label]) = pair(line, separator).map_err(at_line)? else { continue };
            let may_be_header = std::mem::take(&mut is_first);
            let Some(vertex) = find(&name) else {
                if may_be_header && is_heading(&name) {
                    continue;
                }
                return Err(at_line(format!("the hypergraph has no vertex {}", shown(&name))));
            };
            let (first, first_line) =
                found.entry(vertex as Vertex).or_insert_with(|| (label.clone(), number));
            if *first != label {
                let [name, label, first] = [&name, &label, &*first].map(|text| shown(text));
                return Err(at_line(format!(
                    "vertex {name} has the label {label} here, but {first} on line {first_line}"
                )));
            }
        }
    }
    if found.is_empty() {
        return Err(Error::new("it has no `vertex label` pair"));
    }
    let mut labels: Vec<Name<'_>> = found.values().map(|(label, _)| Name::parse(label)).collect();
    labels.sort_unstable();
    labels.dedup();
    let index = |label| labels.partition_point(|other| *other < Name::parse(label));
    let pairs = found.iter().map(|(&vertex, (label, _))| (vertex, index(label))).collect();
    let legacy = || Warning::new("it is not UTF-8, so it was read as Windows-1252");
    let warnings = is_legacy.get().then(legacy).into_iter().collect();
    Ok(KnownLabels { pairs, names: Names::from_distinct(labels), warnings })
}

/// The two names of a line, or none if it is blank.
fn pair(line: &[u8], separator: Separator) -> Result<Option<[String; 2]>, String> {
    let not_a_pair = |advice| format!("{} is not a `vertex label` pair; {advice}", excerpt(line));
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
        1 => Err(not_a_pair("give both, and leave out vertices whose label is not known")),
        2 => Ok(names.try_into().ok()),
        _ => Err(not_a_pair("keep two columns, and quote a name that has spaces")),
    }
}

fn is_heading(name: &str) -> bool {
    HEADINGS.contains(&name.to_lowercase().replace([' ', '_', '-'], "").as_str())
}

fn shown(name: &str) -> String {
    excerpt(name.as_bytes())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &[u8]) -> Result<KnownLabels> {
        parse(text, None, &Names::new(["7", "b b", "zoë"])?)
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
