//! The pair of files of Benson's data sets: the size of each simplex, and all their vertices.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use hypergraph_core::{Hypergraph, Kind, Vertex};

use crate::blocks::Blocks;
use crate::job::Job;
use crate::names::NameTable;
use crate::text::{excerpt, split_word, words};
use crate::{Attributes, Document, Error, Name, Names, Result, Warning};

const SIZES: &str = "-nverts.txt";
const PINS: &str = "-simplices.txt";
const LABELS: &str = "-node-labels.txt";

/// The name of the data set and the ending, if the path names one file of a pair.
fn split_name(path: &Path) -> Option<(&str, &'static str)> {
    let name = path.file_name()?.to_str()?;
    let lower = name.to_ascii_lowercase();
    let lower = lower.strip_suffix(".gz").unwrap_or(&lower);
    let split = |ending| Some((&name[..lower.strip_suffix(ending)?.len()], ending));
    [SIZES, PINS].into_iter().find_map(split)
}

/// Whether the path has the name of one file of a pair.
pub(crate) fn is_member(path: &Path) -> bool {
    split_name(path).is_some()
}

/// The file of the same data set with this ending, gzipped or not, in any letter case.
fn beside(path: &Path, stem: &str, ending: &str) -> Option<PathBuf> {
    let names = [format!("{stem}{ending}"), format!("{stem}{ending}.gz")];
    names.iter().map(|name| path.with_file_name(name)).find(|path| path.exists()).or_else(|| {
        let entries = path.with_file_name(".").read_dir().ok()?.flatten();
        let found = entries.map(|entry| entry.file_name());
        let found = found.filter(|file| names.iter().any(|name| file.eq_ignore_ascii_case(name)));
        found.min().map(|name| path.with_file_name(name))
    })
}

/// The files of the data set that `path` is one of.
pub(crate) fn parts(path: &Path) -> Vec<PathBuf> {
    let find = |ending| beside(path, split_name(path)?.0, ending);
    [SIZES, PINS, LABELS].into_iter().filter_map(find).collect()
}

pub(crate) fn read(blocks: Blocks<'_>, job: Job<'_, '_>) -> Result<Document> {
    let Job { path, options, warnings, .. } = job;
    let Some((path, (stem, ending))) = path.and_then(|path| Some((path, split_name(path)?))) else {
        let cause = format!("the benson format is two files, NAME{SIZES} and NAME{PINS}; name one");
        return Err(Error::new(cause));
    };
    let other_ending = if ending == SIZES { PINS } else { SIZES };
    let other = beside(path, stem, other_ending).ok_or_else(|| {
        let advice = "if this is one hyperedge a line, set the format to list";
        Error::new(format_args!("{stem}{other_ending} must be beside it; {advice}"))
    })?;
    let other_blocks = Blocks::open(&other).map_err(|error| error.in_file(other.display()))?;
    let (given, found) = ((blocks, path), (other_blocks, other.as_path()));
    let (sizes, members) = if ending == SIZES { (given, found) } else { (found, given) };

    let (mut offsets, mut total) = (vec![0], 0_usize);
    each_integer(sizes, |size| {
        let sum = usize::try_from(size).ok().and_then(|size| total.checked_add(size));
        total = sum.ok_or_else(|| format!("invalid size {size}: it is out of range"))?;
        offsets.push(total);
        Ok(())
    })?;
    let (mut table, mut pins, members_path) = (NameTable::default(), Vec::new(), members.1);
    each_integer(members, |id| {
        if pins.len() == total {
            return Err(format!("it has more vertices than the {total} that the sizes add up to"));
        }
        pins.push(table.intern(Name::Integer(id)) as Vertex);
        options.check_vertex_count(table.names().len())
    })?;
    if pins.len() < total {
        let cause = format!("it has {} vertices, but the sizes add up to {total}", pins.len());
        return Err(Error::new(cause).in_file(members_path.display()));
    }

    let mut sorted: Vec<(Name<'_>, usize)> = table.names().iter().zip(0..).collect();
    sorted.sort_unstable();
    let mut vertices = vec![0; sorted.len()];
    sorted.iter().zip(0..).for_each(|(&(_, place), vertex)| vertices[place] = vertex);
    pins.iter_mut().for_each(|pin| *pin = vertices[*pin as usize]);
    let weights = vec![1.0; offsets.len() - 1];
    let graph = Hypergraph::from_parts(Kind::Undirected, sorted.len(), offsets, pins, weights)?;

    // Labels may repeat, so they are attributes and the ids stay the names.
    let vertex_of = |id| sorted.binary_search_by_key(&id, |&(name, _)| name).ok();
    let labels = beside(path, stem, LABELS).map(|path| {
        read_labels(&path, vertex_of).unwrap_or_else(|error| {
            let error = error.in_file(path.display());
            warnings.push(Warning::new(format!("the labels were left out: {error}")));
            BTreeMap::new()
        })
    });
    Document::new(graph)
        .with_vertex_names(Names::from_distinct(sorted.iter().map(|&(name, _)| name)))?
        .with_vertex_attributes(labels.unwrap_or_default())
}

fn parse_integer(word: &[u8]) -> Result<i64, String> {
    let number = str::from_utf8(word).ok().and_then(|word| word.parse().ok());
    number.ok_or_else(|| format!("{} is not an integer of 64 bits", excerpt(word)))
}

fn each_integer(
    (mut blocks, path): (Blocks<'_>, &Path),
    mut take: impl FnMut(i64) -> Result<(), String>,
) -> Result<()> {
    let mut run = || {
        while let Some(block) = blocks.next_block()? {
            for (number, line) in block.content() {
                let taken = words(line).try_for_each(|word| take(parse_integer(word)?));
                taken.map_err(|cause| Error::at(number, cause))?;
            }
        }
        Ok(())
    };
    run().map_err(|error: Error| error.in_file(path.display()))
}

/// Reads lines of an id and its label. Ids that are in no simplex are skipped.
fn read_labels<'a>(
    path: &Path,
    vertex_of: impl Fn(Name<'a>) -> Option<usize>,
) -> Result<BTreeMap<Vertex, Attributes>> {
    let (mut blocks, mut labels) = (Blocks::open(path)?, BTreeMap::new());
    while let Some(block) = blocks.next_block()? {
        for (number, line) in block.content() {
            let (id, label) = split_word(line);
            let id = parse_integer(id).map_err(|cause| Error::at(number, cause))?;
            if let Some(vertex) = vertex_of(Name::Integer(id)).filter(|_| !label.is_empty()) {
                let label = String::from_utf8_lossy(label.trim_ascii()).into();
                labels.insert(vertex as Vertex, Attributes::from_iter([("label".into(), label)]));
            }
        }
    }
    Ok(labels)
}
