//! The file that gives each vertex its coarse vertex, and the labels that go with it.

use std::path::Path;

use crate::detect::Clues;
use crate::known_labels::{self, Entry, Use, scan, shown, with_reader};
use crate::names::NameTable;
use crate::naming::whole_float;
use crate::{Error, KnownLabels, Name, Names, Result, Warning};

/// One `vertex number` pair a line, where the numbers run from 1 to the count of coarse vertices.
#[derive(Clone, Debug)]
pub struct VertexMap {
    /// The vertices, in the order of the file.
    pub names: Names,
    /// The coarse vertex of each, from 0.
    pub clusters: Vec<usize>,
    /// The number of coarse vertices.
    pub count: usize,
    /// What was guessed.
    pub warnings: Vec<Warning>,
}

fn number(text: &str) -> Option<usize> {
    text.parse().ok().or_else(|| whole_float(text)?.try_into().ok())
}

impl VertexMap {
    /// Reads it in any layout of a file of labels that names the vertices.
    ///
    /// # Errors
    /// If a line is no such pair, a vertex repeats, or a number is left out.
    pub fn read(path: &Path) -> Result<Self> {
        with_reader(path, |reader, path| {
            let (mut names, mut clusters, mut lines) =
                (NameTable::default(), Vec::new(), Vec::new());
            let is_number = |cell: &str| number(cell).is_some();
            let clues = Clues {
                is_data: &is_number,
                may_be_vertex: &|_| true,
                is_map: true,
                is_partition: false,
            };
            let warnings = scan(reader, path, clues, [None; 2], |line, entry| {
                let (Entry::Pair(name, label) | Entry::Row(name, label)) = entry else {
                    return Err("a map has a vertex and its coarse vertex on each line".into());
                };
                let Some(cluster) = number(&label).and_then(|number| number.checked_sub(1)) else {
                    let label = shown(&label);
                    return Err(format!(
                        "{label} is no coarse vertex, as those are numbered from 1"
                    ));
                };
                if let Some(first) = lines.get(names.intern(Name::parse(&name))) {
                    return Err(format!("vertex {} is on line {first} too", shown(&name)));
                }
                clusters.push(cluster);
                lines.push(line);
                Ok(())
            })?;
            let count = count_without_gaps(&clusters)?;
            Ok(Self { names: names.into_names(), clusters, count, warnings })
        })
    }

    /// Reads labels of the coarse vertices, in any layout of [`read_labels`](crate::read_labels).
    ///
    /// # Errors
    /// As that function.
    pub fn read_labels(&self, path: &Path, columns: [Option<&str>; 2]) -> Result<KnownLabels> {
        let names = Names::numbered(self.count);
        with_reader(path, |reader, path| {
            known_labels::parse(reader, path, &names, columns, Use::Copies)
        })
    }

    /// Whether `labels` look like those of a smaller hypergraph: they cover the first coarse vertices
    /// without a gap, and no others.
    pub fn is_longer_than(&self, labels: &KnownLabels) -> bool {
        let found = labels.pairs().len();
        found < self.count && labels.pairs().last().is_some_and(|last| last.0 as usize + 1 == found)
    }

    /// The vertices whose coarse vertex has one of the `labels`, and the index of each one's label.
    pub fn lift(&self, labels: &KnownLabels) -> (Names, Vec<usize>) {
        let mut of_coarse = vec![None; self.count];
        labels.pairs().iter().for_each(|&(vertex, label)| of_coarse[vertex as usize] = Some(label));
        let lifted = || self.clusters.iter().map(|&cluster| of_coarse[cluster]);
        let names = self.names.iter().zip(lifted()).filter_map(|(name, label)| label.map(|_| name));
        (Names::from_distinct(names), lifted().flatten().collect())
    }
}

/// The number of `clusters`, which must be numbered from 0 without a gap.
fn count_without_gaps(clusters: &[usize]) -> Result<usize> {
    let last = clusters.iter().max().ok_or_else(|| Error::new("it has no vertex"))?;
    let mut is_used = vec![false; clusters.len() + 1];
    clusters.iter().filter(|&&one| one < clusters.len()).for_each(|&one| is_used[one] = true);
    let count = is_used.iter().take_while(|&&is_used| is_used).count();
    if count <= *last {
        return Err(Error::new(format_args!(
            "it has the coarse vertex {} but not {}, so it is not a whole map",
            last + 1,
            count + 1
        )));
    }
    Ok(count)
}
